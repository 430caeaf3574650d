//! A start that finds long shifts: a few rows of the table are measured in full, and stand in for
//! the rows around them.
//!
//! Averaging points, as coarse-to-fine does, destroys noise-like signals and blurs one lap into the
//! next. A probe keeps every point of `b`, and so sees the diagonal on which they fit. The table is
//! cut into square blocks, each worth what the best of its diagonals saves in the nearest probe.
//! The richest chain of blocks guides a finer level, with more probes over a narrower band.

use ged_core::{Control, Matching, Problem, Result};

use super::chain::Chain;
use super::measure::{PROBE, Planes};

/// The side of a block at the finest level, and the ratio from each level to the next.
const FINEST_SIDE: usize = 8;
const COARSENING: usize = 8;
/// Rows of blocks that share a probe.
const ROWS_PER_PROBE: usize = 8;
/// Blocks looked at on each side of the coarser path. A level then takes 512 cells a point.
const REACH: usize = 256;

/// Way-points of a promising path, and the cells that were measured, in O(N log N).
pub(super) fn guide(problem: &Problem<'_>, control: &Control) -> Result<(Matching, u64)> {
    let (m, n) = (problem.a().len(), problem.b().len());
    let mut planes = Planes::new(problem);
    let mut side = FINEST_SIDE;
    while 2 * REACH * side < n && m / (COARSENING * side) >= ROWS_PER_PROBE {
        side *= COARSENING;
    }
    let (mut path, mut cells) = (None, 0);
    let mut savings = Vec::new();
    while side >= FINEST_SIDE {
        let (rows, columns) = (m / side, n / side);
        let mut chain = Chain::new(columns);
        for top in (0..rows).step_by(ROWS_PER_PROBE) {
            control.check()?;
            let height = ROWS_PER_PROBE.min(rows - top);
            let band = match &path {
                None => 0..columns,
                Some(path) => {
                    let column = |row: usize| crossing(path, row * side, (m, n)) / side;
                    column(top).saturating_sub(REACH)..columns.min(column(top + height) + REACH)
                }
            };
            // Entry x is for the diagonal through column `band.start + x` of the last of these rows.
            let probe = (top * side + height * side / 2).min(m - PROBE);
            let lead = (probe + band.start * side) as isize - ((top + height - 1) * side) as isize;
            savings.resize(band.len() + height - 1, 0);
            planes.measure(probe, lead - side as isize / 2, side, &mut savings);
            if side > FINEST_SIDE {
                // The best of many diagonals saves much by luck alone. Squaring discounts that.
                savings.iter_mut().for_each(|saving| *saving *= *saving);
            }
            cells += (savings.len() * side * PROBE) as u64;
            for below in (0..height).rev() {
                chain.push_row(band.start, &savings[below..][..band.len()]);
            }
        }
        path = Some(Matching::new(
            chain
                .blocks()
                .map(|(row, column)| (row * side, column * side)),
        )?);
        side /= COARSENING;
    }
    Ok((path.unwrap_or_default(), cells))
}

/// The column at which a path of way-points, joined by straight lines, crosses a row.
fn crossing(path: &Matching, row: usize, end: (usize, usize)) -> usize {
    let (mut passed, mut ahead) = (0, path.len());
    while passed < ahead {
        let middle = passed.midpoint(ahead);
        if path.get(middle).is_some_and(|(i, _)| i < row) {
            passed = middle + 1;
        } else {
            ahead = middle;
        }
    }
    let from = passed
        .checked_sub(1)
        .and_then(|index| path.get(index))
        .unwrap_or((0, 0));
    let to = path.get(ahead).unwrap_or(end);
    from.1
        + ((to.1 - from.1) as u64 * (row - from.0) as u64 / (to.0 - from.0).max(1) as u64) as usize
}
