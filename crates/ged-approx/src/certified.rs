//! The certified approximation, from first bound to last refinement.

mod anchors;
mod refine;
mod starts;
mod time_limit;

use std::time::Instant;

use ged_core::{Alignment, Control, Error, Matching, Problem, Result, Threads, Work};
use ged_exact::Engine;

use self::refine::FIRST_RADIUS;
use crate::Approximator;
use crate::waves::{self, Search, size};

/// A table this small is solved exactly before anything else: it takes a tenth of a millisecond.
const TINY_TABLE: u64 = 1 << 18;
/// Exact work that nobody waits for, in cells: some tens of milliseconds.
const CHEAP_CELLS: u64 = 1 << 25;
/// Exact is taken at once up to this many estimated cells a point. The starts and their refinement
/// take as long as 7,000 on a cloud, and 20,000 on laps, where the estimate is high.
const CELLS_OF_STARTS: u64 = 12_000;
/// The same under a time limit, where an unfinished exact pass would leave nothing to return.
const CELLS_OF_ONE_START: u64 = 1500;
/// Exact is taken instead of wider corridors up to this many cells a point.
const CELLS_OF_CORRIDORS: u64 = 3000;
/// And instead of the windows of a near copy, up to this many.
const CELLS_OF_WINDOWS: u64 = 100;
/// A track takes about 100 cells a point, and few of the pairs around its matching are near.
const CELLS_OF_TRACK: u64 = 400;
const TRACK_SHARE: f64 = 0.05;
/// The engine tries this distance before the starts. A failure dies early, at about a tenth of
/// their time, and at 150,000 points proves four times as much as the waves.
const GAPS_RULED_OUT: f64 = 12_000.0;
/// The waves searched first and, if exact is not cheap, second, in multiples of √N. The first are
/// enough for the certificate, and the second take a tenth of the time of the starts.
const ROOTS: [usize; 2] = [2, 8];

/// The best matching and bound so far. Every step only improves them.
struct State<'a> {
    problem: Problem<'a>,
    threads: Threads,
    /// With the time limit, if there is one.
    control: Control,
    has_time_limit: bool,
    /// Its lower bound and work are those of the whole search.
    best: Alignment,
    /// The widest corridor in which `best` has been refined.
    radius: usize,
}

/// Approximates from starts of its own, and from `given`.
pub(crate) fn run(
    options: &Approximator,
    problem: &Problem<'_>,
    given: Option<&Matching>,
) -> Result<Alignment> {
    let began = Instant::now();
    let deadline = options
        .time_limit
        .and_then(|limit| began.checked_add(limit));
    let mut state = State::new(options, problem, given.cloned().unwrap_or_default())?;
    if problem.a().len() as u64 * problem.b().len() as u64 <= TINY_TABLE {
        state.solve_exactly()?;
        state.control.report(1.0);
        return Ok(state.best);
    }
    let is_near_copy = state.take(waves::rationed(problem, ROOTS[0], &state.quiet()));

    state.control = deadline.map_or(state.control, |deadline| options.control.until(deadline));
    let mut outcome = state.improve(is_near_copy, given.is_some());
    if outcome.is_ok() && state.has_time_limit {
        outcome = state.tighten(began, deadline);
    }
    state.control = options.control.clone();
    match outcome {
        // The time is up, unless the caller's own control says otherwise.
        Err(Error::Cancelled) => {
            state.control.check()?;
            state.offer(starts::straight_line(problem)?);
        }
        outcome => outcome?,
    }
    state.certify()?;
    state.control.report(1.0);
    Ok(state.best)
}

impl<'a> State<'a> {
    fn new(options: &Approximator, problem: &Problem<'a>, start: Matching) -> Result<Self> {
        Ok(Self {
            problem: *problem,
            threads: options.threads,
            control: options.control.clone(),
            has_time_limit: options.time_limit.is_some(),
            best: Alignment::new(problem, start, 0.0, Work::default())?,
            radius: 0,
        })
    }

    /// All that is done without a time limit.
    fn improve(&mut self, is_near_copy: bool, is_given: bool) -> Result<()> {
        if self.best.is_exact() {
            return Ok(());
        }
        if is_near_copy {
            return self.improve_near_copy();
        }
        let per_point = if self.has_time_limit {
            CELLS_OF_ONE_START
        } else {
            CELLS_OF_STARTS
        };
        if self.is_exact_within(CHEAP_CELLS.max(self.cells(per_point)))? {
            return self.solve_exactly();
        }
        if self.has_time_limit {
            self.try_quickest_start()?;
        }
        if self.take(waves::rationed(&self.problem, ROOTS[1], &self.quiet())) {
            return self.improve_near_copy();
        }
        if !self.has_time_limit {
            let max_distance = GAPS_RULED_OUT * self.problem.gap().get();
            self.rule_out(max_distance.min(self.best.distance), self.quiet())?;
            if self.best.is_exact() {
                return Ok(());
            }
        }
        self.report(0.1);
        if is_given {
            self.widen(FIRST_RADIUS)?;
        }
        self.try_starts()?;
        self.report(0.6);
        self.polish()
    }

    fn improve_near_copy(&mut self) -> Result<()> {
        // The engine's estimate takes longer than the windows do, so it is sought only for a track.
        let is_cheap = self.band_cells() <= self.cells(CELLS_OF_WINDOWS)
            || (self.near_share() < TRACK_SHARE
                && self.is_exact_within(self.cells(CELLS_OF_TRACK))?);
        if !is_cheap {
            self.refine_between_anchors()?;
        }
        if is_cheap || self.band_cells() <= CHEAP_CELLS {
            self.solve_exactly()?;
        }
        Ok(())
    }

    fn is_exact_within(&self, cells: u64) -> Result<bool> {
        Ok(self.band_cells() <= cells
            || self.engine(self.quiet()).estimate_cells(&self.problem)? <= cells)
    }

    /// Ends with the optimum if the best cost leaves the engine a narrow band, or else with corridors.
    fn polish(&mut self) -> Result<()> {
        if self.band_cells() <= self.cells(CELLS_OF_CORRIDORS) {
            self.solve_exactly()
        } else {
            self.widen_while_it_pays()
        }
    }

    /// About the most cells that the engine computes under the best cost. It keeps to a diagonal for
    /// each gap of that cost, and those beyond the difference in length die out as it is spent.
    fn band_cells(&self) -> u64 {
        let (m, n) = (self.problem.a().len(), self.problem.b().len());
        let diagonals =
            (self.best.distance / self.problem.gap().get()).midpoint(m.abs_diff(n) as f64);
        m.min(n) as u64 * (diagonals as u64).min(m.max(n) as u64)
    }

    fn cells(&self, per_point: u64) -> u64 {
        per_point * size(&self.problem) as u64
    }

    /// Makes `distance <= 2√N * lower_bound` hold, which a rationed search may have left open.
    ///
    /// If the waves fail, their number is the bound needed. If they succeed with label e, their
    /// matching costs at most 3e + 2 gaps, and is exact at e = 0; and 5 < 2√N beyond a tiny table.
    fn certify(&mut self) -> Result<()> {
        let ratio = 2.0 * (size(&self.problem) as f64).sqrt();
        if self.best.distance > ratio * self.best.lower_bound {
            let max_label = (self.best.distance / self.problem.gap().get() / ratio).ceil() as usize;
            self.take(waves::search(
                &self.problem,
                max_label,
                u64::MAX,
                &self.quiet(),
            ));
        }
        self.control.check()
    }

    fn solve_exactly(&mut self) -> Result<()> {
        self.rule_out(self.best.distance, self.control.clone())
    }

    /// Proves the distance greater than `max_distance`, or else finds it.
    fn rule_out(&mut self, max_distance: f64, control: Control) -> Result<()> {
        if max_distance > self.best.lower_bound {
            match self
                .engine(control)
                .align_within(&self.problem, max_distance)?
            {
                Some(exact) => {
                    self.offer(exact);
                    self.raise(f64::INFINITY);
                }
                None => self.raise(max_distance),
            }
        }
        Ok(())
    }

    /// Keeps what a search found and proved, and says whether it reached the end.
    fn take(&mut self, search: Search) -> bool {
        let reached_the_end = search.found.is_some();
        match search.found {
            Some(found) => self.offer(found),
            None => self.best.work += search.work,
        }
        self.raise(search.lower_bound);
        reached_the_end
    }

    /// Keeps a matching if it is cheaper, and counts its work either way.
    fn offer(&mut self, candidate: Alignment) {
        self.best.work += candidate.work;
        if candidate.distance < self.best.distance {
            (self.best.distance, self.best.matching) = (candidate.distance, candidate.matching);
        }
        self.raise(0.0);
    }

    fn raise(&mut self, lower_bound: f64) {
        self.best.lower_bound = self
            .best
            .lower_bound
            .max(lower_bound)
            .min(self.best.distance);
    }

    fn engine(&self, control: Control) -> Engine {
        Engine::new().threads(self.threads).control(control)
    }

    /// Under a time limit, progress is the share of it that has passed instead.
    fn report(&self, share: f64) {
        if !self.has_time_limit {
            self.control.report(share);
        }
    }

    /// A control that can stop a step but does not hear its progress.
    fn quiet(&self) -> Control {
        self.control.part(0.0..0.0)
    }
}

#[cfg(test)]
mod tests;
