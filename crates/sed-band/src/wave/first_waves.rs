//! The first few waves for strings, from both ends and on the stack.
//!
//! They are too narrow for vectors, and texts that differ in a few places need no others. Sliding
//! each row as it is computed, with nothing allocated or reversed, takes a third of the time here.
//! No diagonal is compared twice, so an opening takes O(n) time without an oracle.

use std::hint::cold_path;

use fearless_simd::{Level, Simd, dispatch};

use super::wave_buf::furthest;
use crate::compare::{BLOCK, one_block, one_block_back, prefix_bytes, suffix_bytes};
use crate::symbols::Unit;
use crate::{Metric, Work};

/// The most edits that an opening can find, half of them from each end.
pub(crate) const LAST: usize = 60;

/// The index of diagonal 0.
const MIDDLE: usize = LAST / 2 + 1;

/// The edits that may come close together without counting against the pace.
const GRACE: usize = 2;

/// When an opening ends without an answer.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Limits {
    /// After this many edits: at most `LAST`, and less than twice either length.
    pub(crate) last: usize,
    /// Or once its pace points to a distance beyond this.
    pub(crate) affordable: usize,
}

/// The latest wave from each end.
#[derive(Debug)]
pub(crate) struct Opening {
    pub(super) forward: Side,
    /// As if over the reversed texts.
    backward: Side,
    pub(crate) work: Work,
}

#[derive(Debug)]
pub(super) struct Side {
    pub(super) edits: usize,
    furthest: u32,
    /// By diagonal. One not yet reached is 0 below the middle and all ones above, as beside a front.
    rows: [u32; 2 * MIDDLE + 1],
}

impl Opening {
    /// Wave 0 of two texts whose first symbols differ, as do their last.
    #[inline]
    pub(crate) fn new() -> Self {
        Self {
            forward: Side::FIRST,
            backward: Side::FIRST,
            work: Work::default(),
        }
    }

    /// Without an answer, the distance is greater than this.
    pub(crate) fn edits(&self) -> usize {
        self.forward.edits + self.backward.edits
    }

    /// The rows passed from both ends together.
    pub(crate) fn rows_passed(&self) -> usize {
        self.forward.furthest as usize + self.backward.furthest as usize
    }

    /// The distance, unless a limit comes first.
    pub(crate) fn run<S: Unit>(
        &mut self,
        level: Level,
        metric: Metric,
        texts: (&[S], &[S]),
        limits: Limits,
    ) -> Option<usize> {
        match metric {
            Metric::Indel => {
                dispatch!(level, simd => self.run_with::<_, S, 2>(simd, texts, limits))
            }
            Metric::Levenshtein => {
                dispatch!(level, simd => self.run_with::<_, S, 1>(simd, texts, limits))
            }
        }
    }

    #[inline(always)]
    fn run_with<V: Simd, S: Unit, const STEP: usize>(
        &mut self,
        simd: V,
        texts: (&[S], &[S]),
        limits: Limits,
    ) -> Option<usize> {
        let (m, n) = (texts.0.len(), texts.1.len());
        for edits in 1..=limits.last {
            if edits % 2 == 1 {
                self.forward
                    .advance::<V, S, STEP, true>(simd, texts, &mut self.work);
            } else {
                self.backward
                    .advance::<V, S, STEP, false>(simd, texts, &mut self.work);
            }
            let passed = self.rows_passed();
            if passed >= m && self.sides_meet(m, n) {
                return Some(edits);
            }
            let counted = edits.saturating_sub(GRACE * STEP) as u64;
            if counted * m as u64 > limits.affordable as u64 * (passed as u64 + 1) {
                break;
            }
        }
        None
    }

    /// Diagonal h from the start is n - m - h from the end.
    #[inline]
    fn sides_meet(&self, m: usize, n: usize) -> bool {
        let (ours, theirs) = (self.forward.edits as isize, self.backward.edits as isize);
        let goal = n as isize - m as isize;
        ((goal - theirs).max(-ours)..(goal + theirs).min(ours) + 1)
            .any(|h| self.forward.row(h) as usize + self.backward.row(goal - h) as usize >= m)
    }
}

impl Side {
    const FIRST: Self = {
        let mut rows = [0; 2 * MIDDLE + 1];
        let mut index = MIDDLE + 1;
        while index < rows.len() {
            rows[index] = u32::MAX;
            index += 1;
        }
        Self {
            edits: 0,
            furthest: 0,
            rows,
        }
    };

    /// The row on a diagonal of the wave. Without substitutions, every second one is a wave older.
    #[inline]
    pub(super) fn row(&self, diagonal: isize) -> u32 {
        self.rows[MIDDLE.wrapping_add_signed(diagonal)]
    }

    #[inline(always)]
    fn advance<V: Simd, S: Unit, const STEP: usize, const FORWARD: bool>(
        &mut self,
        simd: V,
        texts: (&[S], &[S]),
        work: &mut Work,
    ) {
        let edits = (self.edits + 1).min(LAST / 2);
        work.waves += 1;
        work.slides += (2 * edits / STEP + 1) as u64;
        let (mut lower, mut index, mut best) = (0, MIDDLE - edits, self.furthest);
        while index <= MIDDLE + edits {
            let (same, higher) = (self.rows[index], self.rows[index + 1]);
            let i = furthest::<STEP>(lower, same, higher);
            let diagonal = (index as u32).wrapping_sub(MIDDLE as u32);
            let j = i.wrapping_add(diagonal);
            let agreed = if FORWARD {
                one_block(simd, texts, i, j)
            } else {
                one_block_back(simd, texts, i, j)
            };
            let row = match agreed {
                Some(agreed) => i + agreed,
                None => {
                    cold_path();
                    slide_far::<V, S, FORWARD>(simd, texts, i, diagonal, work)
                }
            };
            (self.rows[index], best) = (row, best.max(row));
            lower = if STEP == 1 { same } else { higher };
            index += STEP;
        }
        (self.edits, self.furthest) = (edits, best);
    }
}

/// The row at which a slide ends that is long, or near the end of a text.
#[inline(always)]
fn slide_far<V: Simd, S: Unit, const FORWARD: bool>(
    simd: V,
    (a, b): (&[S], &[S]),
    row: u32,
    diagonal: u32,
    work: &mut Work,
) -> u32 {
    let end = (a.len() as u32).min((b.len() as u32).wrapping_sub(diagonal));
    let (row, len) = (row.min(end), end.saturating_sub(row) as usize * S::WIDTH);
    let (i, j) = (end as usize, end.wrapping_add(diagonal) as usize);
    let bytes = bytemuck::cast_slice::<S, u8>;
    let agreed = if FORWARD {
        prefix_bytes(simd, bytes(&a[..i]), bytes(&b[..j]), len)
    } else {
        suffix_bytes(
            simd,
            bytes(&a[a.len() - i..]),
            bytes(&b[b.len() - j..]),
            len,
        )
    };
    work.compared_blocks += (agreed / BLOCK + 1) as u64;
    row + (agreed / S::WIDTH) as u32
}
