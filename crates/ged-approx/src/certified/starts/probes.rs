//! A start for noise, laps and long cuts: a few rows of the table stand in for those around them.
//!
//! Averaging points, as coarse-to-fine does, destroys noise-like signals and blurs one lap into the
//! next. A probe keeps every point of `b`, and so sees the diagonal on which they fit. The table is
//! cut into square blocks, each worth what the best of its diagonals saves in the nearest probe.
//! The chain of blocks that saves most guides a finer level, with more probes over fewer columns.

use ged_core::{Alignment, Control, Matching, Problem, Result};
use ged_exact::Engine;

use super::chain::Chain;
use super::measure::Prober;
use crate::certified::refine::around;
use crate::certified::tuning::{self, COARSENING, FINEST_SIDE, PROBE, REACH, ROWS_PER_PROBE};

/// The best matching around the finest chain, in O(N log N).
pub(super) fn start(
    engine: &Engine,
    problem: &Problem<'_>,
    control: &Control,
) -> Result<Alignment> {
    let (guide, cells) = guide(problem, control)?;
    let mut start = around(engine, problem, &guide, tuning::PROBED_RADIUS)?;
    start.work.cells += cells;
    Ok(start)
}

/// The corners of the finest chain's blocks, and the cells that were measured.
fn guide(problem: &Problem<'_>, control: &Control) -> Result<(Matching, u64)> {
    let (m, n) = (problem.a().len(), problem.b().len());
    let mut prober = Prober::new(problem);
    let mut side = FINEST_SIDE;
    while 2 * REACH * side < n && m / (COARSENING * side) >= ROWS_PER_PROBE {
        side *= COARSENING;
    }
    let (mut path, mut cells) = (None::<Vec<_>>, 0);
    let mut savings = Vec::new();
    while side >= FINEST_SIDE {
        // Rows and columns are those of blocks, from here on.
        let (rows, columns) = (m / side, n / side);
        let mut chain = Chain::new(columns);
        for top in (0..rows).step_by(ROWS_PER_PROBE) {
            control.check()?;
            let height = ROWS_PER_PROBE.min(rows - top);
            let near = path.as_deref().map_or(0..columns, |path| {
                let column = |row: usize| crossing(path, row * side, (m, n)) / side;
                column(top).saturating_sub(REACH)..columns.min(column(top + height) + REACH)
            });
            // Entry x is for the diagonal through column `near.start + x` of the last of these rows.
            let probe = (top * side + height * side / 2).min(m - PROBE);
            let lead = (probe + near.start * side) as isize - ((top + height - 1) * side) as isize;
            savings.resize(near.len() + height - 1, 0);
            prober.measure(probe, lead - side as isize / 2, side, &mut savings);
            if side > FINEST_SIDE {
                // The best of many diagonals saves much by luck alone. Squaring discounts that.
                savings.iter_mut().for_each(|saving| *saving *= *saving);
            }
            cells += (savings.len() * side * PROBE) as u64;
            for below in (0..height).rev() {
                chain.push_row(near.start, &savings[below..][..near.len()]);
            }
        }
        path = Some(chain.blocks().map(|(i, j)| (i * side, j * side)).collect());
        side /= COARSENING;
    }
    Ok((Matching::new(path.unwrap_or_default())?, cells))
}

/// The column at which a path of cells, joined by straight lines from `(0, 0)` to `end`, crosses a row.
fn crossing(path: &[(usize, usize)], row: usize, end: (usize, usize)) -> usize {
    let (before, after) = path.split_at(path.partition_point(|&(i, _)| i < row));
    let (from, to) = (
        before.last().unwrap_or(&(0, 0)),
        after.first().unwrap_or(&end),
    );
    let (rise, run) = ((to.1 - from.1) as u64, (to.0 - from.0).max(1) as u64);
    from.1 + (rise * (row - from.0) as u64 / run) as usize
}
