//! The first few waves for strings, on the stack.
//!
//! They are too narrow for vectors, and texts that differ in a few places need no others. Sliding
//! each row as it is computed, with nothing allocated, takes less than half the time here.

use std::hint::cold_path;

use fearless_simd::{Simd, dispatch};

use super::front::furthest;
use super::{Slide, Slider};
use crate::Metric;
use crate::compare::{GLANCE, one_vector};
use crate::symbols::Unit;

/// The last wave that an opening can hold.
pub(crate) const LAST: usize = 22;

/// The index of diagonal 0.
const MIDDLE: usize = LAST + 1;

/// A wave that did not reach the last cell.
#[derive(Debug)]
pub(crate) struct Opening {
    pub(super) edits: usize,
    /// By diagonal. One not yet reached is 0 below the middle and all ones above, as beside a front.
    rows: [u32; 2 * MIDDLE + 1],
}

impl Opening {
    #[inline]
    pub(crate) fn new() -> Self {
        let rows = const {
            let mut rows = [0; 2 * MIDDLE + 1];
            let mut index = MIDDLE;
            while index < rows.len() {
                rows[index] = u32::MAX;
                index += 1;
            }
            rows
        };
        Self { edits: 0, rows }
    }

    /// The distance, if it is at most `last`, which must not exceed `LAST` or either length.
    pub(crate) fn run<S: Unit>(
        &mut self,
        metric: Metric,
        slider: &mut Slider<'_, S>,
        last: usize,
    ) -> Option<usize> {
        let level = slider.level;
        match metric {
            Metric::Indel => dispatch!(level, simd => self.run_with::<_, S, 2>(simd, slider, last)),
            Metric::Levenshtein => {
                dispatch!(level, simd => self.run_with::<_, S, 1>(simd, slider, last))
            }
        }
    }

    #[inline(always)]
    fn run_with<V: Simd, S: Unit, const STEP: usize>(
        &mut self,
        simd: V,
        slider: &mut Slider<'_, S>,
        last: usize,
    ) -> Option<usize> {
        let texts = slider.texts;
        let (m, n) = slider.lengths();
        let goal = (MIDDLE + n).wrapping_sub(m);
        for edits in 0..=last.min(LAST) {
            self.edits = edits;
            slider.work.waves += 1;
            slider.work.slides += (2 * edits / STEP + 1) as u64;
            let (mut lower, mut diagonal) = (0, (edits as u32).wrapping_neg());
            let rows = &mut self.rows[MIDDLE - edits..MIDDLE + edits + 2];
            let mut index = 0;
            while index + 1 < rows.len() {
                let (same, higher) = (rows[index], rows[index + 1]);
                let i = furthest::<STEP>(lower, same, higher);
                rows[index] =
                    match one_vector::<V, S, GLANCE>(simd, texts, i, i.wrapping_add(diagonal)) {
                        Some(agreed) => i + agreed,
                        None => {
                            cold_path();
                            let i = i.min(m as u32).min((n as u32).wrapping_sub(diagonal));
                            i + slider.slide_by_blocks(
                                simd,
                                i as usize,
                                i.wrapping_add(diagonal) as usize,
                            ) as u32
                        }
                    };
                lower = if STEP == 1 { same } else { higher };
                (index, diagonal) = (index + STEP, diagonal.wrapping_add(STEP as u32));
            }
            if self.rows.get(goal) == Some(&(m as u32)) {
                return Some(edits);
            }
        }
        None
    }

    /// The row on a diagonal of the wave.
    pub(super) fn row(&self, diagonal: isize) -> u32 {
        self.rows[MIDDLE.wrapping_add_signed(diagonal)]
    }
}
