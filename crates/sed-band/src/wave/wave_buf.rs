//! One wave, and the recurrence that gives the next.
//!
//! A row that would leave the table is clamped to the end of its diagonal. That happens only beside
//! a diagonal that has already met the border, from where the last cell is reached sooner than from
//! the clamped one. So no clamped row bears on the distance or lies on the traced path.

use fearless_simd::prelude::{Simd, SimdBase};
use fearless_simd::{Level, dispatch, u32x16};

use super::{Opening, Wave};
use crate::{Edit, Metric};

/// Stand-ins for the two diagonals below a wave and the two above it. Neither wins a maximum: those
/// above are only ever read with one added, which wraps to zero.
const BELOW: [u32; PAD] = [0; PAD];
const ABOVE: [u32; PAD] = [u32::MAX; PAD];
const PAD: usize = 2;

/// The recurrence runs in whole groups of this many rows, so that it needs no scalar tail.
const GROUP: usize = 16;

/// The diagonal to be reached, and the last wave that may reach it. Diagonals too far from it to
/// arrive in time are left out, so the waves narrow towards it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Goal {
    pub(crate) diagonal: isize,
    pub(crate) edits: usize,
}

/// The furthest rows after a number of edits, on a range of diagonals.
#[derive(Debug, Clone, Default)]
pub(crate) struct Front {
    pub(crate) edits: usize,
    first_diagonal: isize,
    step: usize,
    len: usize,
    /// `BELOW`, the rows, `ABOVE`, and at least a group of entries that mean nothing.
    padded: Vec<u32>,
}

impl Front {
    /// Becomes wave 0, before its slide.
    pub(super) fn start(&mut self, metric: Metric) {
        self.reshape(0, 0, metric.step(), 1);
        self.padded[PAD] = 0;
        self.seal();
    }

    /// Becomes the last forward wave of an opening.
    pub(super) fn resume(&mut self, metric: Metric, opening: &Opening) {
        let (edits, step) = (opening.forward.edits, metric.step());
        self.reshape(edits, -(edits as isize), step, 2 * edits / step + 1);
        for index in 0..self.len {
            self.padded[PAD + index] = opening
                .forward
                .row(self.first_diagonal + (index * step) as isize);
        }
        self.seal();
    }

    fn reshape(&mut self, edits: usize, first_diagonal: isize, step: usize, len: usize) {
        (self.edits, self.first_diagonal, self.step, self.len) = (edits, first_diagonal, step, len);
        let needed = len + 2 * PAD + GROUP;
        if self.padded.len() < needed {
            self.padded.resize(needed + 8 * GROUP, 0);
        }
    }

    fn seal(&mut self) {
        self.padded[..PAD].copy_from_slice(&BELOW);
        self.padded[PAD + self.len..][..PAD].copy_from_slice(&ABOVE);
    }

    pub(super) fn rows(&self) -> &[u32] {
        &self.padded[PAD..PAD + self.len]
    }

    pub(super) fn as_wave(&mut self) -> Wave<'_> {
        let rows = &mut self.padded[PAD..PAD + self.len];
        Wave {
            first_diagonal: self.first_diagonal,
            step: self.step,
            rows,
        }
    }

    /// How many entries a distance in diagonals spans, rounded down. The step is 1 or 2.
    fn entries(&self, diagonals: isize) -> isize {
        diagonals >> (self.step - 1)
    }

    /// The row on a diagonal, if the wave has that diagonal.
    #[inline]
    pub(crate) fn row(&self, diagonal: isize) -> Option<usize> {
        let offset = diagonal - self.first_diagonal;
        let index = self.entries(offset);
        let row = self.rows().get(usize::try_from(index).ok()?)?;
        (index * self.step as isize == offset).then_some(*row as usize)
    }

    /// A cell `(i, j)` of the wave with the greatest `i + j`.
    pub(crate) fn furthest_cell(&self) -> (usize, usize) {
        let (mut best, mut diagonal) = ((0, 0), self.first_diagonal);
        for &row in self.rows() {
            let (i, j) = (row as usize, (row as usize).wrapping_add_signed(diagonal));
            if i + j > best.0 + best.1 {
                best = (i, j);
            }
            diagonal += self.step as isize;
        }
        best
    }

    /// Whether on some diagonal this wave has reached or passed a wave over the reversed texts.
    pub(crate) fn meets(&self, level: Level, backward: &Self, (m, n): (usize, usize)) -> bool {
        // Diagonal h here is n - m - h there, so the entries that face each other sum to a constant.
        let between = n as isize - m as isize - self.first_diagonal - backward.first_diagonal;
        if between < 0 || between & (self.step as isize - 1) != 0 {
            return false;
        }
        let count = self.entries(between) as usize + 1;
        let ours = self
            .rows()
            .get(count.saturating_sub(backward.len)..count.min(self.len));
        let theirs = backward
            .rows()
            .get(count.saturating_sub(self.len)..count.min(backward.len));
        let (Some(ours), Some(theirs)) = (ours, theirs) else {
            return false;
        };
        dispatch!(level, simd => greatest_facing_sum(simd, ours, theirs)) as usize >= m
    }

    /// The first diagonal and the number of diagonals that wave `edits` needs for a goal, whose
    /// `edits` and `diagonal` must differ by a multiple of the step.
    fn span(&self, edits: usize, goal: Goal) -> (isize, usize) {
        let (spent, left) = (edits as isize, (goal.edits - edits) as isize);
        let (first, last) = (
            (goal.diagonal - left).max(-spent),
            (goal.diagonal + left).min(spent),
        );
        (first, self.entries(last - first) as usize + 1)
    }

    /// Becomes the part of `other` that the goal needs.
    pub(super) fn copy_from(&mut self, other: &Self, goal: Goal) {
        let (first, len) = other.span(other.edits, goal);
        self.reshape(other.edits, first, other.step, len);
        let skipped = other.entries(first - other.first_diagonal) as usize;
        self.padded[PAD..PAD + len].copy_from_slice(&other.rows()[skipped..skipped + len]);
        self.seal();
    }

    /// Becomes the wave after `before`, with its slides still to come. `m` and `n` are the lengths.
    pub(super) fn follow(
        &mut self,
        level: Level,
        before: &Self,
        goal: Goal,
        (m, n): (usize, usize),
    ) {
        let (first, len) = before.span(before.edits + 1, goal);
        self.reshape(before.edits + 1, first, before.step, len);
        let lower = (PAD as isize + before.entries(first - 1 - before.first_diagonal)) as usize;
        let from = &before.padded[lower..];
        let to = &mut self.padded[PAD..PAD + len.next_multiple_of(GROUP)];
        let last_rows = (m as u32, (n as isize - first) as u32);
        match before.step {
            1 => dispatch!(level, _ => recur::<1>(from, to, last_rows)),
            _ => dispatch!(level, _ => recur::<2>(from, to, last_rows)),
        }
        self.seal();
    }

    /// The edit by which the next wave enters a diagonal, the diagonal it comes from, and the row
    /// at which its slide starts.
    pub(super) fn entry_to(&self, diagonal: isize) -> (Edit, isize, usize) {
        let ways = [
            (Edit::Insert, -1, 0),
            (Edit::Delete, 1, 1),
            (Edit::Substitute, 0, 1),
        ];
        let open = ways.into_iter().filter_map(|(edit, side, gain)| {
            Some((edit, diagonal + side, self.row(diagonal + side)? + gain))
        });
        open.max_by_key(|&(_, _, row)| row)
            .expect("every diagonal of a wave has a neighbour before")
    }
}

/// The greatest sum of an entry of `ours` and the entry of `theirs` as far from the other end.
#[inline(always)]
fn greatest_facing_sum<V: Simd>(simd: V, ours: &[u32], theirs: &[u32]) -> u32 {
    let (Some(last), Some(first)) = (ours.last_chunk(), theirs.first_chunk()) else {
        return ours
            .iter()
            .zip(theirs.iter().rev())
            .map(|(x, y)| x + y)
            .fold(0, u32::max);
    };
    let mut greatest =
        u32x16::load_array_ref(simd, last) + u32x16::load_array_ref(simd, first).reverse();
    for (ours, theirs) in ours
        .as_chunks()
        .0
        .iter()
        .zip(theirs.as_rchunks().1.iter().rev())
    {
        greatest = greatest.max(
            u32x16::load_array_ref(simd, ours) + u32x16::load_array_ref(simd, theirs).reverse(),
        );
    }
    greatest.reduce_max()
}

/// The recurrence: the row at which a slide starts, from the rows that the wave before has on the
/// next diagonal down, the same one and the next one up. Substitutions count only if `STEP` is 1.
#[inline(always)]
pub(super) fn furthest<const STEP: usize>(lower: u32, same: u32, higher: u32) -> u32 {
    let row = lower.max(higher.wrapping_add(1));
    if STEP == 1 {
        row.max(same.wrapping_add(1))
    } else {
        row
    }
}

/// `from` starts one diagonal below `to`. Rows end at `m`, and on the first diagonal at `last_row`,
/// where it meets the last column.
#[inline(always)]
fn recur<const STEP: usize>(from: &[u32], to: &mut [u32], (m, mut last_row): (u32, u32)) {
    let neighbours = from.iter().zip(&from[1..]).zip(&from[2 / STEP..]);
    for (row, ((&lower, &same), &higher)) in to.iter_mut().zip(neighbours) {
        *row = furthest::<STEP>(lower, same, higher).min(m).min(last_row);
        last_row = last_row.wrapping_sub(STEP as u32);
    }
}
