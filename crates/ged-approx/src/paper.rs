//! Algorithms 1 and 2 of Fox and Li: the loops over guesses and random grids that both share.
//!
//! The paper's gap is 1, so its lengths are multiplied by the gap here. Its `n` is the longer
//! length, `g` is a guess, `Δ` is a grid's side and `k` is a trial's `max_edits`.

mod algorithm1;
mod algorithm2;
mod filter;

use std::sync::atomic::{AtomicUsize, Ordering};

use ged_core::{Alignment, Control, Matching, Problem, Result, Work, euclidean};
use grid_hash::Grid;

use crate::waves::{self, size};
use crate::{Approximation, Approximator};

/// Below this many points a trial is too short to be worth a thread.
const POINTS_WORTH_THREADS: usize = 2000;
/// Each thread has buffers the size of the input. Past two threads, all together hold at most this
/// many coordinates.
const BUFFERED_COORDINATES: usize = 1 << 24;

/// What sets one algorithm apart from the other. A value holds one thread's buffers.
trait Trial: Clone + Send {
    /// The guesses run from 1 to the first power of two that is at least this.
    fn last_guess(&self) -> f64;

    /// Δ, in gaps.
    fn side(&self, guess: f64) -> f64;

    /// k, before it is rounded down.
    fn max_edits(&self, guess: f64) -> f64;

    /// A cost, in gaps, that the matching of a successful trial cannot exceed.
    fn ceiling(&self, guess: f64) -> f64;

    /// The matching, or `None` for the paper's `false`.
    fn run(
        &mut self,
        grid: &Grid,
        max_edits: usize,
        control: &Control,
        work: &mut Work,
    ) -> Result<Option<Matching>>;
}

/// Algorithm 1.
pub(crate) fn sqrt(options: &Approximator, problem: &Problem<'_>) -> Result<Approximation> {
    run(options, problem, algorithm1::Strings::new(problem))
}

/// Algorithm 2.
pub(crate) fn alpha(options: &Approximator, problem: &Problem<'_>) -> Result<Approximation> {
    let n = size(problem) as f64;
    let lg = n.log2().max(1.0);
    // From 5 to 15 points the published range is empty.
    let (least, most) = (lg.sqrt(), (n / lg).max(lg).sqrt());
    let alpha = options.alpha.unwrap_or(most).clamp(least, most);
    Ok(Approximation {
        alpha: Some(alpha),
        alpha_clamped: options.alpha.is_some_and(|asked| asked != alpha),
        ..run(options, problem, algorithm2::Snapped::new(problem, alpha))?
    })
}

fn run(options: &Approximator, problem: &Problem<'_>, trial: impl Trial) -> Result<Approximation> {
    if let Some(matching) = shortcut(problem) {
        options.control.report(1.0);
        return Alignment::new(problem, matching, f64::INFINITY, Work::default())
            .map(Approximation::new);
    }
    let waves::Search {
        lower_bound,
        mut work,
        ..
    } = waves::rationed(problem, 2, &options.control.part(0.0..0.0));
    let winner = first_success(options, problem, trial, lower_bound, &mut work)?;
    let (guess, matching) = winner.unzip();
    options.control.check()?;
    options.control.report(1.0);
    Ok(Approximation {
        fell_back: guess.is_none(),
        guess,
        ..Approximation::new(Alignment::new(
            problem,
            matching.unwrap_or_default(),
            lower_bound,
            work,
        )?)
    })
}

/// An optimal matching that needs no search. Matching everything is optimal if it costs no more
/// than two gaps, since any other matching leaves two points out.
fn shortcut(problem: &Problem<'_>) -> Option<Matching> {
    let (a, b) = (problem.a(), problem.b());
    let mut sum = 0.0;
    let is_affordable = |(p, q)| {
        sum += euclidean(p, q);
        sum <= 2.0 * problem.gap().get()
    };
    let pairs = a.len().min(b.len());
    let applies = pairs == 0 || (a.len() == b.len() && a.iter().zip(b.iter()).all(is_affordable));
    applies.then(|| Matching::new((0..pairs).map(|i| (i, i))).expect("the pairs rise"))
}

/// The guess and the matching of the first trial, in the paper's order, that succeeds.
fn first_success<T: Trial>(
    options: &Approximator,
    problem: &Problem<'_>,
    trial: T,
    lower_bound: f64,
    work: &mut Work,
) -> Result<Option<(f64, Matching)>> {
    let (n, gap) = (size(problem), problem.gap().get());
    let rounds = match options.failure_probability {
        Some(chance) => -chance.log2().floor() as u64,
        None => u64::from(n.next_power_of_two().ilog2()).max(1),
    };
    let last_exponent = (trial.last_guess().ceil() as u64)
        .next_power_of_two()
        .ilog2();
    let unmatchable = problem.a().len().abs_diff(problem.b().len());
    let has_hope = |&exponent: &u32| {
        let guess = (1u64 << exponent) as f64;
        trial.max_edits(guess) >= unmatchable as f64 && trial.ceiling(guess) * gap >= lower_bound
    };
    let plan: Vec<(u32, u64)> = (0..=last_exponent)
        .filter(has_hope)
        .flat_map(|exponent| (0..rounds).map(move |round| (exponent, round)))
        .collect();

    // Threads take trials in order, and start none after a success. So every trial before the
    // first success is finished, as it would be on one thread.
    let (next, end) = (AtomicUsize::new(0), AtomicUsize::new(plan.len()));
    let take_trials = |mut trial: T| -> Result<_> {
        let (mut work, quiet) = (Work::default(), options.control.part(0.0..0.0));
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            if index >= end.load(Ordering::Relaxed) {
                return Ok((work, None));
            }
            options.control.check()?;
            options.control.report(index as f64 / plan.len() as f64);
            let (exponent, round) = plan[index];
            let guess = (1u64 << exponent) as f64;
            let seed = grid_seed(options.seed, exponent, round);
            let grid = Grid::random(trial.side(guess) * gap, problem.dimension(), seed)
                .expect("a gap's limits keep the side within a grid's");
            work.trials += 1;
            if let Some(matching) =
                trial.run(&grid, trial.max_edits(guess) as usize, &quiet, &mut work)?
            {
                end.fetch_min(index, Ordering::Relaxed);
                return Ok((work, Some((index, (guess, matching)))));
            }
        }
    };
    let most_threads = if n < POINTS_WORTH_THREADS {
        1
    } else {
        (BUFFERED_COORDINATES / (2 * n * problem.dimension())).max(2)
    };
    let buffers = vec![trial; options.threads.count().min(most_threads).min(plan.len())];
    let mut successes = Vec::new();
    for outcome in options.threads.map(buffers, take_trials) {
        let (done, success) = outcome?;
        *work += done;
        successes.extend(success);
    }
    Ok(successes
        .into_iter()
        .min_by_key(|(index, _)| *index)
        .map(|(_, winner)| winner))
}

/// Each trial's grid depends on its place in the loops alone, so trials can be skipped or reordered.
fn grid_seed(seed: u64, exponent: u32, round: u64) -> u64 {
    seed.wrapping_mul(0x9e37_79b9_7f4a_7c15)
        .wrapping_add(u64::from(exponent) << 32 | round)
}
