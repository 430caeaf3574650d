//! Cells on a cheapest path, which cut an alignment into small ones.
//!
//! A sweep is exact on every cheapest path, and never too low. So a cell is on such a path just
//! when its cost from the start and its cost to the end add up to the distance, whatever the band.

use super::banded::Banded;
use super::row::Row;
use super::strip;
use crate::job::{Job, Stopped};
use crate::symbols::{Unit, number};
use crate::tuning::{EDITS_PER_STRIP, STRIP_HEIGHT, waypoint_widths};

/// Cell `(i, j)`, and the edits up to it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Waypoint {
    pub(crate) i: usize,
    pub(crate) j: usize,
    pub(crate) edits: usize,
}

impl Banded {
    /// Given the distance: cells of one cheapest path, from the last cell back to the first. At
    /// least one lies between them if `a` has two symbols or more.
    pub(crate) fn waypoints<S: Unit>(
        &mut self,
        job: &mut Job<'_>,
        (a, b): (&[S], &[S]),
        distance: usize,
    ) -> Result<Vec<Waypoint>, Stopped> {
        if self.masks.is_too_sparse(a, b) {
            let (a, b, _) = number(a, b);
            return self.waypoints(job, (&a, &b), distance);
        }
        let m = a.len();
        let strips = distance.div_ceil(EDITS_PER_STRIP).max(1);
        let mut spacing = (STRIP_HEIGHT * strips).min(m.div_ceil(2));
        if spacing > STRIP_HEIGHT {
            spacing -= spacing % STRIP_HEIGHT;
        }
        let (mut kept, bounds) = (Vec::new(), (distance, distance));
        self.sweep(job, (a, b), m - spacing, bounds, &mut |i, row| {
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
            at = self.step_back(job, (&a[i..at.i], b), (i, &row), at)?;
            path.push(at);
        }
        path.push(Waypoint::default());
        Ok(path)
    }

    /// The last cell of row `i` on a cheapest path to `to`, across the `rows` between them.
    fn step_back<S: Unit>(
        &mut self,
        job: &mut Job<'_>,
        (rows, b): (&[S], &[S]),
        (i, from_start): (usize, &Row),
        to: Waypoint,
    ) -> Result<Waypoint, Stopped> {
        let widest = to.j - from_start.start();
        for width in waypoint_widths(rows.len()).map(|width| width.min(widest)) {
            // Over the reversed texts, `self.row` becomes the cost from each cell of row `i` to
            // `to`.
            let first = to.j - width;
            self.row.reset();
            for rows in rows.chunks(STRIP_HEIGHT).rev() {
                let columns = b[first..to.j].iter().rev();
                self.masks.load(rows.iter().rev(), columns);
                strip::descend(job, &self.masks, &mut self.row)?;
            }
            let (mut j, mut edits, mut after) = (to.j, from_start.value(to.j), rows.len());
            while edits + after != to.edits && j > first {
                // The sum falls by at most two a column.
                let stride = ((edits + after - to.edits) / 2).clamp(1, j - first);
                edits = edits.wrapping_add_signed(-from_start.rise(j - stride..j));
                after = after.wrapping_add_signed(self.row.rise(to.j - j..to.j - j + stride));
                j -= stride;
            }
            if edits + after == to.edits {
                return Ok(Waypoint { i, j, edits });
            } else if width == widest {
                break;
            }
        }
        unreachable!("a cheapest path crosses every row")
    }
}
