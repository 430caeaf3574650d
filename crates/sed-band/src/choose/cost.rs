//! What each method would cost on a pair, in processor cycles.
//!
//! The constants were measured on AVX-512. They are the same on every processor, so that the work
//! counters and the choice among equally cheap alignments are too.

use std::iter::successors;

use crate::bit_parallel::{Forecast, HEIGHT, narrow, scale, short};
use crate::wave::first_waves::{self, Limits};
use crate::{Metric, Work};

/// A wave, apart from its slides.
const WAVE: f64 = 100.0;
/// A slide that one comparison settles.
const SLIDE: f64 = 5.5;
/// A block compared by a longer one, with its share of mispredicted branches.
const BLOCK: f64 = 8.0;
/// Setting up a sweep of the band, and each of its rows.
const SWEEP: f64 = 1200.0;
const ROW: f64 = 3.0;
/// A row on the way back from a sweep.
const WAY_BACK: f64 = 22.0;

/// Up to this length a narrow band costs less than the waves that follow the opening.
const PAGE: usize = 2048;

/// So many waves cost less than any sweep of the band.
const FIRST_REVIEW: usize = 44;

/// Waves go on until they have cost this share of the band's least cost. So a wrong estimate
/// loses a constant factor at most, and O(n + k²) holds whichever method finishes.
const PATIENCE: f64 = 0.5;

/// The shape of a problem.
#[derive(Debug, Clone, Copy)]
pub(super) struct Costs {
    pub(super) metric: Metric,
    pub(super) m: usize,
    pub(super) n: usize,
    /// At least the difference in length.
    pub(super) bound: usize,
}

/// How far the waves have come.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Progress {
    pub(super) edits: usize,
    /// The symbols passed, of both texts together.
    pub(super) covered: usize,
}

impl Costs {
    /// For so many waves, half of them from each end. With `edits` at the bound, it is also the cost
    /// of all from one end.
    fn waves(self, edits: usize, per_slide: f64) -> f64 {
        let (edits, bound) = (edits.min(self.bound) as f64, self.bound as f64);
        let difference = self.m.abs_diff(self.n) as f64;
        // The side that faces away from the goal is pruned from a certain wave on.
        let pruned = |from: f64| (edits - from).max(0.0).powi(2);
        let diagonals = (edits * edits - pruned(bound - difference)) / 2.0;
        edits * WAVE + diagonals / self.metric.step() as f64 * per_slide
    }

    /// For a sweep whose bound is just above `distance`, or is the problem's own and fails.
    fn band(self, distance: usize) -> f64 {
        let per_step = match self.metric {
            Metric::Indel => 11.0,
            Metric::Levenshtein => 15.0,
        };
        let (difference, bound) = (self.m.abs_diff(self.n), distance.min(self.bound));
        let rows = scale(self.m, bound - difference + 1, distance - difference + 1);
        let width = (bound.midpoint(difference) + HEIGHT + HEIGHT / 4).min(self.n);
        SWEEP + rows as f64 * ROW + rows.div_ceil(HEIGHT) as f64 * width as f64 * per_step
    }

    /// Whether the texts are so short that, after the opening, words are cheaper than more waves.
    #[inline]
    pub(super) fn suits_words(self) -> bool {
        self.m <= short::MAX_LEN || (self.n <= PAGE && self.n - self.m < narrow::WIDTHS[1])
    }

    /// The opening goes on while it promises to cost less than the words or waves that would follow.
    #[inline]
    pub(super) fn limits_of_opening(self) -> Limits {
        let affordable = if self.suits_words() {
            // In the shortest texts a block seldom fits, and slides take twice the time.
            ((self.n as f32).sqrt() as usize).min(self.n / 16)
        } else {
            first_waves::LAST
        };
        let last = (affordable + affordable / 2)
            .min(first_waves::LAST)
            .min(self.bound);
        Limits {
            last: if last < self.n - self.m { 0 } else { last },
            affordable,
        }
    }

    /// Bounds just above the difference in length, at which waves are so narrow that trying all of
    /// them adds little to a wider search. They settle texts that were mostly added to.
    pub(super) fn narrow_bounds(self) -> impl Iterator<Item = usize> {
        let difference = self.n - self.m;
        let budget = self.waves(difference, SLIDE).min(self.band(difference)) / 3.0;
        let one_pass = (self.m / 64) as f64 * BLOCK;
        let bounds = successors(Some(8usize), |slack| slack.checked_mul(4))
            .map(move |slack| difference + slack);
        bounds.take_while(move |&bound| {
            bound < self.bound && Self { bound, ..self }.waves(bound, SLIDE) + one_pass < budget
        })
    }

    /// The wave after which the choice of method is first worth weighing: at once if the lengths
    /// alone call for many waves.
    pub(super) fn first_review(self) -> usize {
        if self.n - self.m > FIRST_REVIEW / 2 {
            0
        } else {
            (self.m / 16).min(FIRST_REVIEW)
        }
    }

    /// The edits still to come after `now`, at the pace so far. If the pace since `before` is far
    /// slower, the waves are in a stretch that was rewritten, and that pace counts.
    fn edits_to_come(self, before: Progress, now: Progress) -> usize {
        let left = (self.m + self.n).saturating_sub(now.covered);
        let overall = scale(left, now.edits, now.covered);
        let gained = now.covered.saturating_sub(before.covered);
        let lately = scale(left, now.edits - before.edits, gained);
        if lately > 4 * overall {
            lately
        } else {
            overall
        }
    }

    /// What to tell the band, if it should take over from waves that have failed so far.
    pub(super) fn hand_over(self, before: Progress, now: Progress, work: Work) -> Option<Forecast> {
        let edits = now.edits;
        let lower_bound = (edits + 1).max(self.m.abs_diff(self.n));
        // The first few slides are long on any similar texts, so they are diluted. The cap keeps
        // the cost of a slide constant, as the oracle would.
        let blocks_a_slide = (work.compared_blocks as f64 / (work.slides + 1024) as f64).min(32.0);
        let per_slide = SLIDE + BLOCK * blocks_a_slide;
        let unbounded = Self {
            bound: usize::MAX,
            ..self
        };
        let least_band = unbounded.band(lower_bound);
        let spent = work.waves as f64 * WAVE + work.slides as f64 * per_slide;
        if spent < PATIENCE * least_band && self.waves(lower_bound, per_slide) < least_band {
            return None;
        }
        let ceiling = self.metric.ceiling(self.m, self.n);
        let estimate = (edits + self.edits_to_come(before, now))
            .min(ceiling)
            .max(lower_bound);
        let to_come = self.waves(estimate, per_slide) - self.waves(edits, per_slide);
        (to_come > self.band(estimate)).then_some(Forecast {
            lower_bound,
            estimate,
        })
    }

    /// With the distance as the bound: whether to cut the problem into pieces before waves align it.
    /// That takes one sweep, and a narrow one on the way back.
    pub(super) fn is_worth_splitting(self) -> bool {
        let pieces = self.m.div_ceil(HEIGHT).max(2) as f64;
        let saved =
            (self.waves(self.bound, SLIDE) - self.bound as f64 * WAVE) * (1.0 - 1.0 / pieces);
        saved > self.band(self.bound) + self.m as f64 * WAY_BACK + pieces * SWEEP
    }
}
