//! The distance of two strings by waves, unless the band is seen to be cheaper.
//!
//! Once the waves have cost as much as reversing the texts, a second search starts from the far
//! end. Two searches of k/2 waves make half the slides of one of k.

use fearless_simd::{Level, dispatch};

use super::cost::{Costs, Progress};
use crate::bit_parallel::Forecast;
use crate::stop::{Check, Stopped};
use crate::symbols::Unit;
use crate::wave::{Frontier, Goal, Opening, Slider};
use crate::{Metric, Work};

/// Reversing this many bytes takes about as long as a slide.
const BYTES_PER_SLIDE: usize = 8;

/// The slides that take as long as setting up the second search.
const SECOND_SEARCH: usize = 2000;

/// What the waves made of a pair.
pub(super) enum Outcome {
    Settled(Option<usize>),
    ForTheBand { forecast: Forecast, bound: usize },
}

/// The buffers of the two searches.
#[derive(Debug, Clone)]
pub(super) struct Search {
    level: Level,
    forward: Frontier,
    backward: Frontier,
}

/// What is known between two waves.
struct State {
    costs: Costs,
    /// The wave, counting those of both searches, after which the choice of method is weighed next.
    review: usize,
    /// As of the latest review.
    progress: Progress,
}

impl Search {
    #[inline]
    pub(super) fn new(metric: Metric, level: Level) -> Self {
        Self {
            level,
            forward: Frontier::new(metric, level),
            backward: Frontier::new(metric, level),
        }
    }

    /// Goes on from an opening that ended before the bound. Adds all work but the slider's to `work`.
    #[inline(never)]
    pub(super) fn run<S: Unit>(
        &mut self,
        opening: &Opening,
        slider: &mut Slider<'_, S>,
        costs: Costs,
        work: &mut Work,
        check: Check<'_>,
    ) -> Result<Outcome, Stopped> {
        for bound in costs.narrow_bounds() {
            let state = State::new(Costs { bound, ..costs }, usize::MAX);
            self.forward.resume(opening);
            let outcome = self.one_way(slider, state, u64::MAX, work, check);
            *work += self.forward.work;
            if let Outcome::Settled(Some(distance)) = outcome? {
                return Ok(Outcome::Settled(Some(distance)));
            }
        }
        let patience = (costs.m + costs.n) * S::WIDTH / BYTES_PER_SLIDE + SECOND_SEARCH;
        self.forward.resume(opening);
        let outcome = self.one_way(
            slider,
            State::new(costs, costs.first_review()),
            patience as u64,
            work,
            check,
        );
        *work += self.forward.work;
        outcome
    }

    /// Searches from the start alone, until its slides and blocks number `patience`.
    fn one_way<S: Unit>(
        &mut self,
        slider: &mut Slider<'_, S>,
        mut state: State,
        patience: u64,
        work: &mut Work,
        check: Check<'_>,
    ) -> Result<Outcome, Stopped> {
        while self.forward.work.slides + slider.work.compared_blocks < patience {
            let front = &self.forward.front;
            if front.row(state.goal().diagonal) == Some(state.costs.m) {
                return Ok(Outcome::Settled(Some(front.edits)));
            }
            if let Some(outcome) = state.give_up(&[(&self.forward, slider.work)]) {
                return Ok(outcome);
            }
            check()?;
            self.forward.advance(slider, state.goal());
        }
        let (a, b) = (
            reversed(self.level, slider.texts.0),
            reversed(self.level, slider.texts.1),
        );
        let mut from_the_end = Slider::new(self.level, &a, &b);
        self.backward.start(&mut from_the_end);
        let outcome = self.two_ways(slider, &mut from_the_end, state, check);
        *work += self.backward.work;
        *work += from_the_end.work;
        outcome
    }

    fn two_ways<S: Unit>(
        &mut self,
        from_the_start: &mut Slider<'_, S>,
        from_the_end: &mut Slider<'_, S>,
        mut state: State,
        check: Check<'_>,
    ) -> Result<Outcome, Stopped> {
        let Self {
            level,
            forward,
            backward,
        } = self;
        while !forward
            .front
            .meets(*level, &backward.front, (state.costs.m, state.costs.n))
        {
            if let Some(outcome) = state.give_up(&[
                (forward, from_the_start.work),
                (backward, from_the_end.work),
            ]) {
                return Ok(outcome);
            }
            check()?;
            if forward.front.edits <= backward.front.edits {
                forward.advance(from_the_start, state.goal());
            } else {
                backward.advance(from_the_end, state.goal());
            }
        }
        Ok(Outcome::Settled(Some(
            forward.front.edits + backward.front.edits,
        )))
    }
}

impl State {
    fn new(costs: Costs, review: usize) -> Self {
        let progress = Progress::default();
        Self {
            costs,
            review,
            progress,
        }
    }

    /// The same from either end.
    fn goal(&self) -> Goal {
        Goal {
            diagonal: (self.costs.n - self.costs.m) as isize,
            edits: self.costs.bound,
        }
    }

    /// Given searches that have not yet found the distance, with their sliders' work: why they
    /// should end, if they should.
    #[inline]
    fn give_up(&mut self, searches: &[(&Frontier, Work)]) -> Option<Outcome> {
        let edits = searches.iter().map(|(search, _)| search.front.edits).sum();
        if edits >= self.costs.bound {
            return Some(Outcome::Settled(None));
        }
        if edits < self.review {
            return None;
        }
        self.review = edits + edits / 4 + 8;
        let (costs, mut covered, mut work) = (&mut self.costs, 0, Work::default());
        for &(search, sliding) in searches {
            // From the furthest cell the rest can be edited away, which may beat the bound.
            let (i, j) = search.front.furthest_cell();
            let rest = costs.metric.ceiling(costs.m - i, costs.n - j);
            costs.bound = costs.bound.min(search.front.edits + rest);
            covered += i + j;
            work += search.work;
            work += sliding;
        }
        let before = std::mem::replace(&mut self.progress, Progress { edits, covered });
        let forecast = costs.hand_over(before, self.progress, work)?;
        Some(Outcome::ForTheBand {
            forecast,
            bound: costs.bound,
        })
    }
}

fn reversed<S: Unit>(level: Level, text: &[S]) -> Vec<S> {
    let mut copy = text.to_vec();
    dispatch!(level, _ => copy.reverse());
    copy
}
