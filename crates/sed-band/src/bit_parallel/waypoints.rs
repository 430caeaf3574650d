//! Cells on a cheapest path, which cut an alignment into small ones.
//!
//! A sweep is exact on every cheapest path and too high elsewhere. So a cell is on such a path just
//! when its cost from the start and its cost to the end add up to the distance, whatever the band.

use super::masks::Direction;
use super::row::Row;
use super::{Band, HEIGHT, Sweep, strip};
use crate::stop::{Check, Stopped};
use crate::symbols::{Unit, number};

/// Rows are kept a strip further apart for every so many edits. They then take 4 bytes a symbol.
const EDITS_PER_STRIP: usize = 8192;

/// Cell `(i, j)`, and the edits up to it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Waypoint {
    pub(crate) i: usize,
    pub(crate) j: usize,
    pub(crate) edits: usize,
}

impl Band {
    /// Given the distance: cells of one cheapest path, from the last cell back to the first. At
    /// least one lies between them if `a` has two symbols or more.
    pub(crate) fn waypoints<S: Unit>(
        &mut self,
        a: &[S],
        b: &[S],
        distance: usize,
        check: Check<'_>,
    ) -> Result<Vec<Waypoint>, Stopped> {
        if self.masks.is_too_sparse(a, b) {
            let (a, b, _) = number(a, b);
            return self.waypoints(&a, &b, distance, check);
        }
        let m = a.len();
        let spacing = (HEIGHT * distance.div_ceil(EDITS_PER_STRIP).max(1)).min(m.div_ceil(2));
        let spacing = if spacing > HEIGHT {
            spacing / HEIGHT * HEIGHT
        } else {
            spacing
        };
        let sweep = Sweep {
            rows: m - spacing,
            bound: distance,
            lower_bound: distance,
        };
        let mut kept = Vec::new();
        self.sweep(a, b, sweep, check, &mut |i, row| {
            if i > 0 && (m - i).is_multiple_of(spacing) {
                kept.push((i, row.clone()));
            }
        })?;

        let mut at = Waypoint {
            i: m,
            j: b.len(),
            edits: distance,
        };
        let mut path = vec![at];
        for (i, row) in kept.into_iter().rev() {
            at = self.step_back(&a[i..at.i], b, (i, &row), at, check)?;
            path.push(at);
        }
        path.push(Waypoint::default());
        Ok(path)
    }

    /// The last cell of row `i` on a cheapest path to `to`, across the `rows` between them.
    fn step_back<S: Unit>(
        &mut self,
        rows: &[S],
        b: &[S],
        (i, from_start): (usize, &Row),
        to: Waypoint,
        check: Check<'_>,
    ) -> Result<Waypoint, Stopped> {
        let widest = to.j - from_start.start();
        let mut width = rows.len() + rows.len() / 8;
        loop {
            width = width.min(widest);
            self.sweep_back(rows, &b[to.j - width..to.j], check)?;
            let (mut j, mut before, mut after) = (to.j, from_start.value(to.j), rows.len());
            while before + after != to.edits && j > to.j - width {
                // The sum falls by at most two a column.
                let stride = ((before + after - to.edits) / 2).clamp(1, j - (to.j - width));
                before = before.wrapping_add_signed(-from_start.rise(j - stride..j));
                after = after.wrapping_add_signed(self.row.rise(to.j - j..to.j - j + stride));
                j -= stride;
            }
            if before + after == to.edits {
                return Ok(Waypoint {
                    i,
                    j,
                    edits: before,
                });
            }
            assert!(width < widest, "a cheapest path crosses every row");
            width *= 4;
        }
    }

    /// Leaves in `self.row` the distances from `a` to each suffix of `b`.
    fn sweep_back<S: Unit>(&mut self, a: &[S], b: &[S], check: Check<'_>) -> Result<(), Stopped> {
        self.row.reset();
        // Only the first strip may be short.
        for rows in a.chunks(HEIGHT).rev() {
            check()?;
            self.steps += b.len() as u64;
            self.masks.load(rows, b, Direction::Backward);
            strip::descend(self.level, self.metric, &self.masks, &mut self.row);
        }
        Ok(())
    }
}
