//! The certified approximation, from first bound to last refinement.

mod anchors;
mod corridor;
mod merge;
mod starts;
mod tighten;

use std::time::Instant;

use ged_core::{Alignment, Control, Error, Matching, Problem, Result, Threads, Work};
use ged_exact::Engine;

use crate::Approximator;
use crate::waves::{self, Search, size};

/// A table this small is solved exactly before anything else: it takes a tenth of a millisecond.
const TINY_TABLE: u64 = 1 << 18;
/// Exact work that nobody waits for, in cells: some tens of milliseconds.
const CHEAP_CELLS: u64 = 1 << 26;
/// The cells, for each point, that the starts and their refinement would take instead.
const CELLS_OF_STARTS: u64 = 1500;
/// The same for a near copy, which needs no starts.
const CELLS_OF_NEAR_COPY: u64 = 200;
/// The waves searched first and, if exact is not cheap, second, in multiples of √N. The first are
/// enough for the certificate, and the second take a tenth of the time of the starts.
const ROOTS: [usize; 2] = [2, 8];

/// The best matching and bound so far. Every step only improves them.
struct State<'a> {
    problem: Problem<'a>,
    threads: Threads,
    /// With the time limit, if there is one.
    control: Control,
    /// Its lower bound and work are those of the whole search.
    best: Alignment,
    /// The widest corridor in which `best` has been refined.
    radius: usize,
}

/// Approximates from `given`, or else from starts of its own.
pub(crate) fn run(
    options: &Approximator,
    problem: &Problem<'_>,
    given: Option<&Matching>,
) -> Result<Alignment> {
    let began = Instant::now();
    let deadline = options
        .time_limit
        .and_then(|limit| began.checked_add(limit));
    let mut state = State {
        problem: *problem,
        threads: options.threads,
        control: options.control.clone(),
        best: Alignment::new(
            problem,
            given.cloned().unwrap_or_default(),
            0.0,
            Work::default(),
        )?,
        radius: 0,
    };
    if problem.a().len() as u64 * problem.b().len() as u64 <= TINY_TABLE {
        state.solve_exactly()?;
        return Ok(state.best);
    }
    let is_near_copy = state.take(waves::rationed(problem, ROOTS[0], &state.quiet()));

    state.control = deadline.map_or(state.control, |deadline| options.control.until(deadline));
    let mut outcome = state.improve(is_near_copy, given.is_some());
    if outcome.is_ok() && options.time_limit.is_some() {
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

impl State<'_> {
    /// All that is done without a time limit.
    fn improve(&mut self, mut is_near_copy: bool, has_start: bool) -> Result<()> {
        if self.best.is_exact() {
            return Ok(());
        }
        let n = size(&self.problem) as u64;
        // The engine keeps to a band as wide as the distance, in gaps.
        let band = n.saturating_mul((self.best.distance / self.problem.gap().get()) as u64);
        let is_cheap = if is_near_copy {
            band <= CHEAP_CELLS.max(CELLS_OF_NEAR_COPY * n)
        } else {
            self.engine(self.quiet()).estimate_cells(&self.problem)?
                <= CHEAP_CELLS.max(CELLS_OF_STARTS * n)
        };
        if is_cheap {
            return self.solve_exactly();
        }
        if !is_near_copy {
            is_near_copy = self.take(waves::rationed(&self.problem, ROOTS[1], &self.quiet()));
        }
        if is_near_copy {
            return self.refine_between_anchors();
        }
        if !has_start {
            self.try_starts()?;
        }
        self.widen_while_it_pays()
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
        let exact = self
            .engine(self.control.clone())
            .align_within(&self.problem, self.best.distance)?;
        self.offer(exact.expect("the best matching so far is within its own cost"));
        self.raise(f64::INFINITY);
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

    /// A control that can stop a step but does not hear its progress.
    fn quiet(&self) -> Control {
        self.control.part(0.0..0.0)
    }
}
