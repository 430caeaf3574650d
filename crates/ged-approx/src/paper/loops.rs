//! The loops that Algorithms 1 and 2 share. They differ only in their guesses and their trial.
//!
//! ```text
//! if matching every point costs next to nothing: return that matching
//! for each guess g = 1, 2, 4, ...:
//!     repeat ⌈lg n⌉ times:
//!         if a trial on a new random grid finds a matching: return it
//! return the empty matching
//! ```
//!
//! Two speed-ups leave the result as it is: guesses that cannot succeed are skipped, and trials run
//! in parallel.

use std::sync::atomic::{AtomicUsize, Ordering};

use ged_core::{Alignment, Matching, Problem, Result, Work, euclidean};
use grid_hash::Grid;

use crate::approximator::{Approximation, Approximator};
use crate::{certified, size};

/// Below this many points a trial is too short to be worth a thread.
const POINTS_WORTH_THREADS: usize = 2000;
/// Each thread has buffers the size of the input. Past two threads, all together hold at most this
/// many coordinates.
const BUFFERED_COORDINATES: usize = 1 << 24;

/// A guess at the distance, and what its trials use. Lengths are in gaps.
pub(super) struct Guess {
    pub(super) g: f64,
    /// The paper's Δ.
    pub(super) side: f64,
    /// The most edits, before it is rounded down.
    pub(super) k: f64,
    /// The most that the matching of a successful trial can cost.
    pub(super) max_cost: f64,
}

/// 1, 2, 4 and so on, up to the first that is at least `last`.
pub(super) fn powers_of_two(last: f64) -> impl Iterator<Item = f64> {
    std::iter::successors(Some(1.0), move |&g| (g < last).then_some(2.0 * g))
}

/// Runs the loops. A `trial` takes a grid and k, adds to the work, and gives a matching or `None`
/// for the paper's `false`. Each thread has a clone of it, and so buffers of its own.
pub(super) fn run(
    options: &Approximator,
    problem: &Problem<'_>,
    guesses: impl Iterator<Item = Guess>,
    trial: impl FnMut(&Grid, usize, &mut Work) -> Result<Option<Matching>> + Clone + Send,
) -> Result<Approximation> {
    if let Some(matching) = shortcut(problem) {
        options.control.report(1.0);
        return Alignment::new(problem, matching, f64::INFINITY, Work::default())
            .map(Approximation::new);
    }
    let (lower_bound, mut work) = certified::lower_bound(options, problem)?;
    let unmatchable = problem.a().len().abs_diff(problem.b().len()) as f64;
    let can_succeed = |guess: &Guess| {
        guess.k >= unmatchable && guess.max_cost * problem.gap().get() >= lower_bound
    };
    let guesses: Vec<Guess> = guesses.filter(can_succeed).collect();
    let (guess, matching) = first_success(options, problem, &guesses, trial, &mut work)?.unzip();
    options.control.check()?;
    options.control.report(1.0);
    let alignment = Alignment::new(problem, matching.unwrap_or_default(), lower_bound, work)?;
    Ok(Approximation {
        fell_back: guess.is_none(),
        guess,
        ..Approximation::new(alignment)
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
fn first_success(
    options: &Approximator,
    problem: &Problem<'_>,
    guesses: &[Guess],
    trial: impl FnMut(&Grid, usize, &mut Work) -> Result<Option<Matching>> + Clone + Send,
    work: &mut Work,
) -> Result<Option<(f64, Matching)>> {
    let (n, gap) = (size(problem), problem.gap().get());
    let rounds = match options.failure_probability {
        Some(chance) => -chance.log2().floor() as usize,
        None => n.next_power_of_two().ilog2().max(1) as usize,
    };
    let trials = guesses.len() * rounds;
    let most_threads = if n < POINTS_WORTH_THREADS {
        1
    } else {
        (BUFFERED_COORDINATES / (2 * n * problem.dimension())).max(2)
    };
    let clones = vec![trial; options.threads.count().min(most_threads).min(trials)];

    // Threads take trials in order, and start none after a success. So every trial before the
    // first success is finished, as it would be on one thread.
    let (next, end) = (AtomicUsize::new(0), AtomicUsize::new(trials));
    let outcomes = options.threads.map(clones, |mut trial| -> Result<_> {
        let mut work = Work::default();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            if index >= end.load(Ordering::Relaxed) {
                return Ok((work, None));
            }
            options.control.check()?;
            options.control.report(index as f64 / trials as f64);
            let guess = &guesses[index / rounds];
            let seed = grid_seed(options.seed, guess.g, index % rounds);
            let grid = Grid::random(guess.side * gap, problem.dimension(), seed)
                .expect("a gap's limits keep the side within a grid's");
            work.trials += 1;
            if let Some(matching) = trial(&grid, guess.k as usize, &mut work)? {
                end.fetch_min(index, Ordering::Relaxed);
                return Ok((work, Some((index, (guess.g, matching)))));
            }
        }
    });
    let mut successes = Vec::new();
    for outcome in outcomes {
        let (done, success) = outcome?;
        *work += done;
        successes.extend(success);
    }
    let first = successes.into_iter().min_by_key(|(index, _)| *index);
    Ok(first.map(|(_, success)| success))
}

/// Each trial's grid depends on its place in the loops alone, so trials can be skipped or reordered.
fn grid_seed(seed: u64, g: f64, round: usize) -> u64 {
    let exponent = u64::from((g as u64).ilog2());
    seed.wrapping_mul(0x9e37_79b9_7f4a_7c15)
        .wrapping_add(exponent << 32 | round as u64)
}
