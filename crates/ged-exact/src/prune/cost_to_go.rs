//! A cheap pass from the far end, which leaves the exact pass only the blocks near a best path.
//!
//! The coarse kernel sweeps the reversed sequences, so its cells are the costs from each cell to
//! the end. Less its error bound they are never too high along a best path. The exact pass then
//! drops every block in which the cost so far and the cost to go exceed the bound all along the top
//! and left borders.

#[path = "../kernel/coarse.rs"]
mod kernel;

use ged_core::{Control, MAX_MAGNITUDE, Points, Problem, Result, Sequence, Threads, Work};

pub(crate) use self::kernel::CoarseStrip;
use crate::block::Goal;
use crate::borders::{Edge, Inputs, lowest};
use crate::sweep::{Frontier, Sweep};
use crate::table::{Block, Table};

/// A border is remembered as the least cost in each of this many parts, so memory is linear.
const PARTS: usize = 16;

/// Least costs to go, in gaps, from a block's top and from its left border.
type Remainders = [[f32; PARTS]; 2];

pub(crate) struct Screen {
    /// For each wave, the blocks that were live, by falling band.
    waves: Vec<Vec<(u32, Remainders)>>,
    /// What the stored costs may exceed the true ones by: the padding and the kernel's error.
    excess: f64,
    /// At least the distance, unless clamping has lowered it.
    pub(crate) likely_bound: f64,
}

/// The most by which the screen can be off.
pub(crate) fn error_bound(table: &Table<'_>) -> f64 {
    table.gap * kernel::error_bound(&table.problem, table.layout.side)
}

impl Screen {
    /// `None` if the distance is surely above `bound`.
    pub(crate) fn new(
        table: &Table<'_>,
        bound: f64,
        threads: Threads,
        control: Control,
        work: &mut Work,
    ) -> Result<Option<Self>> {
        let (side, gap, last) = (table.layout.side, table.gap, table.last_block());
        let a = reversed(table.problem.a(), side, MAX_MAGNITUDE)?;
        let b = reversed(table.problem.b(), side, -MAX_MAGNITUDE)?;
        let (m, n) = (a.len(), b.len());
        let padding = gap * (m + n - table.problem.a().len() - table.problem.b().len()) as f64;
        let error = error_bound(table);
        let mirror = Table::new(
            Problem::new(&a, &b, table.problem.gap())?,
            None,
            table.backend,
            table.layout,
        )
        .coarse();
        let goal = Goal::new(&mirror, (m, n), bound + padding + error);

        let mut waves = vec![Vec::new(); last.wave() + 1];
        let mut sweep = Sweep {
            table: &mirror,
            goal,
            screen: None,
            threads,
            control,
            cells: 0,
        };
        let end = sweep.run(Frontier::start(&mirror), last, |computed, frontier| {
            let remainders = |Inputs { block, .. }| {
                (
                    (last.band - block.band) as u32,
                    frontier.edges(block).map(|edge| summarise(edge, gap)),
                )
            };
            waves[last.wave() + 1 - frontier.wave] = computed.into_iter().map(remainders).collect();
        })?;
        work.cells += sweep.cells;
        work.passes += 1;
        let distance = end
            .map(|end| end.cost_at(m, n, gap) - padding)
            .filter(|&distance| distance <= bound + error);
        Ok(distance.map(|distance| Self {
            waves,
            excess: padding + error,
            likely_bound: distance + error,
        }))
    }

    fn remainders(&self, block: Block) -> Option<&Remainders> {
        let wave = &self.waves[block.wave()];
        let found = wave.binary_search_by(|&(band, _)| block.band.cmp(&(band as usize)));
        found.ok().map(|index| &wave[index].1)
    }

    /// Whether a path of at most `bound` may match anything in the block.
    pub(crate) fn admits(&self, table: &Table<'_>, inputs: &Inputs, bound: f64) -> bool {
        let Some([from_top, from_left]) = self.remainders(inputs.block) else {
            return false;
        };
        let (gap, part) = (table.gap, table.layout.side / PARTS);
        let (row, column) = (
            table.rows(inputs.block.band).start,
            table.columns(inputs.block.panel).start,
        );
        let corner = inputs.corner.cost_at(row, column, gap);
        let enters = |edge: Option<&Edge>, line: usize, remainders: &[f32; PARTS]| {
            remainders.iter().enumerate().any(|(index, &remainder)| {
                let allowed = bound + self.excess - gap * f64::from(remainder);
                let from_edge = |edge: &Edge| {
                    // An edge starts at the border's second cell.
                    let at = |cell: usize| cell.saturating_sub(1).min(edge.costs.len());
                    let costs = &edge.costs[at(index * part)..at((index + 1) * part)];
                    lowest(costs) + gap * (line - edge.line) as f64 <= allowed
                };
                corner + gap * (index * part) as f64 <= allowed || edge.is_some_and(from_edge)
            })
        };
        enters(inputs.above.as_deref(), row, from_top)
            || enters(inputs.before.as_deref(), column, from_left)
    }
}

/// The points last first, behind enough far points to make whole blocks, so that the blocks of
/// both directions coincide.
fn reversed(points: Points<'_>, side: usize, far: f64) -> Result<Sequence> {
    let padded = points.len().next_multiple_of(side);
    let mut coordinates = Vec::with_capacity(padded * points.dimension());
    coordinates.resize((padded - points.len()) * points.dimension(), far);
    coordinates.extend(points.iter().rev().flatten());
    Sequence::new(coordinates, points.dimension())
}

/// The least cost in each part of an edge of the mirrored table, in the order of the true one.
fn summarise(edge: Option<&Edge>, gap: f64) -> [f32; PARTS] {
    let mut parts = [f32::INFINITY; PARTS];
    if let Some(Edge { costs, .. }) = edge {
        for (least, costs) in parts.iter_mut().zip(costs.rchunks(costs.len() / PARTS)) {
            *least = ((lowest(costs) / gap) as f32).next_down();
        }
    }
    parts
}

#[cfg(test)]
#[path = "../pair/coarse_pass/tests.rs"]
mod tests;
