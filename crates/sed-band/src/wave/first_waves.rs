//! A speed-up of Algorithm 3 for strings: its first few waves, from both ends and on the stack.
//!
//! They are too narrow for vectors, and texts that differ in a few places need no others. Sliding
//! each row as it is computed, with nothing allocated or reversed, takes a third of the time here.
//! There are few diagonals and none is compared twice, so this takes O(n) time without an oracle.

use fearless_simd::{Simd, dispatch};

use super::algorithm3::start_row;
use super::wave_buf::{ABOVE, BELOW, WaveBuf};
use crate::compare::{BLOCK, common_len, one_block};
use crate::job::Job;
use crate::symbols::Unit;
use crate::tuning::{CHANCE_EDITS, FIRST_WAVES_EDITS};
use crate::{Metric, Work};

/// The index of diagonal 0.
const MIDDLE: usize = FIRST_WAVES_EDITS / 2 + 1;

/// When the first waves end without an answer.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Limits {
    /// After this many edits: at most `FIRST_WAVES_EDITS`, and less than twice either length.
    pub(crate) edits: usize,
    /// Or once the rate of edits so far points to a distance beyond this.
    pub(crate) estimate: usize,
}

/// The latest wave from each end.
#[derive(Debug)]
pub(crate) struct FirstWaves {
    forward: SmallWave,
    /// As if over the reversed texts.
    backward: SmallWave,
}

#[derive(Debug)]
struct SmallWave {
    edits: usize,
    furthest_row: u32,
    /// By diagonal. Without substitutions, every second one is a wave older.
    rows: [u32; 2 * MIDDLE + 1],
}

impl FirstWaves {
    /// Wave 0 of two texts whose first symbols differ, as do their last.
    pub(crate) const START: Self = Self {
        forward: SmallWave::START,
        backward: SmallWave::START,
    };

    /// Without an answer, the distance is greater than this.
    pub(crate) fn edits(&self) -> usize {
        self.forward.edits + self.backward.edits
    }

    /// The rows passed from both ends together.
    pub(crate) fn rows_passed(&self) -> usize {
        self.forward.furthest_row as usize + self.backward.furthest_row as usize
    }

    /// Copies the latest forward wave, for Algorithm 3 to go on from.
    pub(crate) fn copy_forward(&self, metric: Metric, to: &mut WaveBuf) {
        let (edits, step) = (self.forward.edits, metric.step());
        let (first, len) = (-(edits as isize), 2 * edits / step + 1);
        to.fill(edits, step, (first, len), |rows| {
            for (index, row) in rows[..len].iter_mut().enumerate() {
                *row = self.forward.row(first + (index * step) as isize);
            }
        });
    }

    /// The distance, unless a limit comes first.
    pub(crate) fn run<S: Unit>(
        &mut self,
        job: &mut Job<'_>,
        texts: (&[S], &[S]),
        limits: Limits,
    ) -> Option<usize> {
        let (level, work) = (job.level, &mut *job.work);
        match job.metric.step() {
            1 => dispatch!(level, simd => self.run_with::<_, S, 1>(simd, texts, limits, work)),
            _ => dispatch!(level, simd => self.run_with::<_, S, 2>(simd, texts, limits, work)),
        }
    }

    #[inline(always)]
    fn run_with<V: Simd, S: Unit, const STEP: usize>(
        &mut self,
        simd: V,
        texts: (&[S], &[S]),
        limits: Limits,
        work: &mut Work,
    ) -> Option<usize> {
        let (m, n) = (texts.0.len(), texts.1.len());
        for edits in 1..=limits.edits {
            match edits % 2 {
                1 => self.forward.advance::<V, S, STEP, true>(simd, texts, work),
                _ => self
                    .backward
                    .advance::<V, S, STEP, false>(simd, texts, work),
            }
            let passed = self.rows_passed();
            if passed >= m && self.have_met(m, n) {
                return Some(edits);
            }
            let counted = edits.saturating_sub(CHANCE_EDITS * STEP) as u64;
            if counted * m as u64 > limits.estimate as u64 * (passed as u64 + 1) {
                break;
            }
        }
        None
    }

    /// Diagonal h from the start is n - m - h from the end.
    #[inline]
    fn have_met(&self, m: usize, n: usize) -> bool {
        let (ours, theirs) = (self.forward.edits as isize, self.backward.edits as isize);
        let goal = n as isize - m as isize;
        ((goal - theirs).max(-ours)..(goal + theirs).min(ours) + 1)
            .any(|h| self.forward.row(h) as usize + self.backward.row(goal - h) as usize >= m)
    }
}

impl SmallWave {
    const START: Self = {
        let mut rows = [BELOW; 2 * MIDDLE + 1];
        let above = rows.split_at_mut(MIDDLE + 1).1;
        above.copy_from_slice(&[ABOVE; MIDDLE]);
        Self {
            edits: 0,
            furthest_row: 0,
            rows,
        }
    };

    #[inline]
    fn row(&self, diagonal: isize) -> u32 {
        self.rows[MIDDLE.wrapping_add_signed(diagonal)]
    }

    #[inline(always)]
    fn advance<V: Simd, S: Unit, const STEP: usize, const FORWARD: bool>(
        &mut self,
        simd: V,
        (a, b): (&[S], &[S]),
        work: &mut Work,
    ) {
        // The minimum changes nothing, but shows the compiler that every index is in range.
        let edits = (self.edits + 1).min(MIDDLE - 1);
        work.waves += 1;
        work.slides += (2 * edits / STEP + 1) as u64;
        let (mut lower, mut index, mut furthest) = (BELOW, MIDDLE - edits, self.furthest_row);
        while index <= MIDDLE + edits {
            let (same, higher) = (self.rows[index], self.rows[index + 1]);
            let i = start_row::<STEP>(lower, same, higher);
            let diagonal = (index as u32).wrapping_sub(MIDDLE as u32);
            let cell = (i, i.wrapping_add(diagonal));
            let row = if let Some(agreed) = one_block::<V, S, FORWARD>(simd, (a, b), cell) {
                i + agreed
            } else {
                // The slide is long, or near the end of a text.
                cold();
                let end = (a.len() as u32).min((b.len() as u32).wrapping_sub(diagonal));
                let i = i.min(end);
                let cell = (i as usize, i.wrapping_add(diagonal) as usize);
                let agreed = common_len::<V, S, FORWARD>(simd, (a, b), cell, (end - i) as usize);
                work.compared_blocks += (agreed * S::WIDTH / BLOCK + 1) as u64;
                i + agreed as u32
            };
            (self.rows[index], furthest) = (row, furthest.max(row));
            lower = if STEP == 1 { same } else { higher };
            index += STEP;
        }
        (self.edits, self.furthest_row) = (edits, furthest);
    }
}

/// Marks the branch that calls it as rare.
#[cold]
#[inline]
fn cold() {}
