//! What each method would cost on a pair, in processor cycles.
//!
//! The constants were measured on AVX-512. They are the same on every processor, so that the work
//! counters and the choice among equally cheap alignments are too.

use crate::band::{Forecast, HEIGHT, scale};
use crate::{Metric, Work};

/// A wave, apart from its slides.
const WAVE: f64 = 60.0;
/// A slide that ends in its first word.
const SLIDE: f64 = 3.0;
/// A block compared by a longer one, with its share of mispredicted branches.
const BLOCK: f64 = 8.0;
/// Setting up a sweep of the band, and each of its rows.
const SWEEP: f64 = 600.0;
const ROW: f64 = 5.0;

/// Waves go on until they are sure to cost this share of the band's least cost. So a wrong estimate
/// loses a constant factor at most, and O(n + k²) holds whichever method finishes.
const PATIENCE: f64 = 0.25;

/// The shape of a problem.
#[derive(Debug, Clone, Copy)]
pub(super) struct Costs {
    pub(super) metric: Metric,
    pub(super) m: usize,
    pub(super) n: usize,
    /// At least the difference in length.
    pub(super) bound: usize,
}

impl Costs {
    /// For the waves up to number `edits`.
    fn waves(self, edits: usize, per_slide: f64) -> f64 {
        let (edits, bound) = (edits.min(self.bound) as f64, self.bound as f64);
        let difference = self.m.abs_diff(self.n) as f64;
        // Each side of the waves stops widening, and narrows, from the wave at which it is pruned.
        let pruned = |from: f64| (edits - from / 2.0).max(0.0).powi(2);
        let diagonals = edits * edits - pruned(bound - difference) - pruned(bound + difference);
        edits * WAVE + diagonals / self.metric.step() as f64 * per_slide
    }

    /// For a sweep whose bound is just above `distance`, or is the problem's own and fails.
    fn band(self, distance: usize) -> f64 {
        let per_step = match self.metric {
            Metric::Indel => 10.0,
            Metric::Levenshtein => 14.0,
        };
        let (difference, bound) = (self.m.abs_diff(self.n), distance.min(self.bound));
        let rows = scale(self.m, bound - difference + 1, distance - difference + 1);
        let width = (bound.midpoint(difference) + HEIGHT + HEIGHT / 4).min(self.n);
        SWEEP + rows as f64 * ROW + rows.div_ceil(HEIGHT) as f64 * width as f64 * per_step
    }

    /// After wave `edits` has failed: what to tell the band, if it should take over.
    ///
    /// `covered` gives the most symbols, of both texts together, that the waves have passed.
    pub(super) fn hand_over(
        self,
        edits: usize,
        work: Work,
        covered: impl FnOnce() -> usize,
    ) -> Option<Forecast> {
        let lower_bound = (edits + 1).max(self.m.abs_diff(self.n));
        // The cap keeps the cost of a slide constant, as the oracle would.
        let blocks_a_slide = (work.compared_blocks as f64 / work.slides.max(1) as f64).min(32.0);
        let per_slide = SLIDE + BLOCK * blocks_a_slide;
        let unbounded = Self {
            bound: usize::MAX,
            ..self
        };
        if self.waves(lower_bound, per_slide) < PATIENCE * unbounded.band(lower_bound) {
            return None;
        }
        let ceiling = self.metric.ceiling(self.m, self.n);
        let estimate = scale(edits, self.m + self.n, covered())
            .min(ceiling)
            .max(lower_bound);
        let to_come = self.waves(estimate, per_slide) - self.waves(edits, per_slide);
        (to_come > self.band(estimate)).then_some(Forecast {
            lower_bound,
            estimate,
        })
    }

    /// With the distance as the bound: whether to halve the problem before waves align it.
    /// That halves their cost, for the price of one sweep.
    pub(super) fn is_worth_splitting(self) -> bool {
        self.waves(self.bound, SLIDE) / 2.0
            > self.band(self.bound) + self.bound as f64 * WAVE / 2.0 + SWEEP
    }
}
