//! The coarse pass, which finds the cost to go.
//!
//! It is an ordinary pass of the coarse kernel over the reversed sequences, so its cells are the
//! costs from each cell of the table to the end. Less the kernel's error bound, they are never too
//! high along a best path.

use ged_core::{Control, MAX_MAGNITUDE, Problem, Result, Threads, Work};

use super::frontier::Frontier;
use super::pass::Pass;
use super::table::Table;
use crate::kernel::{coarse, reversed};
use crate::prune::cost_to_go::CostToGo;

/// The most by which the coarse pass can overstate a cost.
pub(super) fn error_bound(table: &Table<'_>) -> f64 {
    table.gap * coarse::error_bound(&table.problem, table.sizes.side)
}

/// The cost to go, and an estimate that is at least the distance unless the coarse kernel has
/// clamped points. `None` if the distance is surely above `bound`.
pub(super) fn run(
    table: &Table<'_>,
    bound: f64,
    threads: Threads,
    control: Control,
    work: &mut Work,
) -> Result<Option<(CostToGo, f64)>> {
    let (side, gap, last) = (table.sizes.side, table.gap, table.last_block());
    // Points that match nothing fill up the last blocks, so the blocks of both directions coincide.
    let (m, n) = (
        table.m.next_multiple_of(side),
        table.n.next_multiple_of(side),
    );
    let a = reversed(table.problem.a(), m, MAX_MAGNITUDE)?;
    let b = reversed(table.problem.b(), n, -MAX_MAGNITUDE)?;
    let (padding, error) = (gap * (m + n - table.m - table.n) as f64, error_bound(table));
    let problem = Problem::new(&a, &b, table.problem.gap())?;
    let mut mirror = Table::new(problem, None, table.backend, table.sizes);
    mirror.is_coarse = true;

    let mut cost_to_go = CostToGo {
        side,
        gap,
        excess: padding + error,
        blocks: Vec::new(),
    };
    let mut pass = Pass::new(&mirror, bound + padding + error, threads, control);
    let end = pass.run(Frontier::start(last), last, |computed, frontier| {
        // The bottom and right of a mirrored block are the top and left of the true one.
        for block in computed.iter().map(|inputs| inputs.block) {
            let edges = frontier.edges(block);
            let borders = edges.map(|edge| edge.map_or(&[][..], |edge| &edge.costs));
            cost_to_go.push((last.row - block.row, last.column - block.column), borders);
        }
    })?;
    *work += pass.work;
    let distance = end.map(|end| end.cost_at((m, n), gap) - padding);
    let within = distance.filter(|&distance| distance <= bound + error);
    Ok(within.map(|distance| (cost_to_go, distance + error)))
}

#[cfg(test)]
mod tests;
