//! The options, the public calls and their result.

use std::time::Duration;

use ged_core::{Alignment, Control, Error, Matching, Problem, Result, Threads};

use crate::{certified, paper};

/// The options of every method; each method ignores those that it has no use for.
///
/// The same input and options give the same answer at any thread count and in either order of the
/// sequences, unless a time limit is set. Calls fail on a bad option, and when cancelled.
#[derive(Debug, Clone, Default)]
pub struct Approximator {
    pub(crate) seed: u64,
    pub(crate) alpha: Option<f64>,
    pub(crate) failure_probability: Option<f64>,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) threads: Threads,
    pub(crate) control: Control,
}

/// An answer, and how it came about.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Approximation {
    /// The matching, its cost and the lower bound.
    pub alignment: Alignment,
    /// Whether every trial of one of the paper's algorithms failed, so that it returned the empty
    /// matching.
    pub fell_back: bool,
    /// The guess at the distance, in gaps, with which such a trial succeeded: a power of two.
    pub guess: Option<f64>,
    /// The α that [`Approximator::align_alpha`] used.
    pub alpha: Option<f64>,
    /// Whether that α differs from the one asked for, which was out of range.
    pub alpha_clamped: bool,
}

impl Approximation {
    pub(crate) fn new(alignment: Alignment) -> Self {
        Self {
            alignment,
            fell_back: false,
            guess: None,
            alpha: None,
            alpha_clamped: false,
        }
    }
}

impl Approximator {
    /// Seed 0, the largest α, no time limit, and every core.
    pub fn new() -> Self {
        Self::default()
    }

    /// Seeds the random grids of the paper's algorithms.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the α of [`align_alpha`](Self::align_alpha): smaller promises a lower cost, and allows
    /// more time. It must be positive, and is clamped to `√lg N ..= √(N / lg N)`. The default is the
    /// upper end.
    #[must_use]
    pub fn alpha(self, alpha: f64) -> Self {
        Self {
            alpha: Some(alpha),
            ..self
        }
    }

    /// Sets the chance, between 0 and 1, that one of the paper's algorithms misses its promise. The
    /// default is 1 / N. Each halving adds one trial to each guess.
    #[must_use]
    pub fn failure_probability(self, failure_probability: f64) -> Self {
        Self {
            failure_probability: Some(failure_probability),
            ..self
        }
    }

    /// Makes [`align`](Self::align) and [`refine`](Self::refine) tighten both bounds until they
    /// meet or this much time has passed, and return the best so far. The few linear passes that
    /// certify an answer are made however short the limit.
    #[must_use]
    pub fn time_limit(self, time_limit: Duration) -> Self {
        Self {
            time_limit: Some(time_limit),
            ..self
        }
    }

    /// Limits the threads.
    #[must_use]
    pub fn threads(self, threads: Threads) -> Self {
        Self { threads, ..self }
    }

    /// Reports progress to `control`, and stops with [`Error::Cancelled`] when it is cancelled.
    #[must_use]
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// The certified approximation: `distance <= 2√N * lower_bound` on every input, and usually
    /// within 2% of the optimum. It is exact where that is cheap, and uses no randomness.
    ///
    /// Memory is O(N). Time is O(N log N), but for O(N√N) when the bound needs a search through
    /// long stretches in which all points are nearly, but not quite, equal.
    pub fn align(&self, problem: &Problem<'_>) -> Result<Approximation> {
        self.in_order(problem, |problem| {
            certified::run(self, problem, None).map(Approximation::new)
        })
    }

    /// As [`align`](Self::align), with `matching` as one more start. The result never costs more
    /// than it. Fails if a pair names a point that is not there.
    pub fn refine(&self, problem: &Problem<'_>, matching: &Matching) -> Result<Alignment> {
        self.check()?;
        certified::run(self, problem, Some(matching))
    }

    /// The paper's Algorithm 1, in O(N log² N) time and O(N) memory. In d dimensions, and but for
    /// the failure probability, the cost is at most `(2√d + max(12, 4√d)) √N + 4` times the optimum.
    pub fn align_sqrt(&self, problem: &Problem<'_>) -> Result<Approximation> {
        self.in_order(problem, |problem| paper::sqrt(self, problem))
    }

    /// The paper's Algorithm 2, in O(N² / α² · log N) time and O(N) memory. In d dimensions, and
    /// but for the failure probability, the cost is at most `2√d α + 6 max(4√2 + 6, 2√d) + 2` times
    /// the optimum.
    pub fn align_alpha(&self, problem: &Problem<'_>) -> Result<Approximation> {
        self.in_order(problem, |problem| paper::alpha(self, problem))
    }

    /// Solves with the shorter sequence first, so that exchanging the two changes nothing.
    fn in_order(
        &self,
        problem: &Problem<'_>,
        solve: impl FnOnce(&Problem<'_>) -> Result<Approximation>,
    ) -> Result<Approximation> {
        self.check()?;
        let (a, b) = (problem.a(), problem.b());
        if (a.len(), a.coordinates()) <= (b.len(), b.coordinates()) {
            return solve(problem);
        }
        let mut answer = solve(&problem.swapped())?;
        answer.alignment.matching = answer.alignment.matching.swapped();
        Ok(answer)
    }

    fn check(&self) -> Result<()> {
        if let Some(alpha) = self
            .alpha
            .filter(|alpha| !(*alpha > 0.0 && alpha.is_finite()))
        {
            return Err(Error::Option {
                name: "alpha",
                reason: format!("must be a positive number, not {alpha}"),
            });
        }
        if let Some(chance) = self
            .failure_probability
            .filter(|chance| !(*chance > 0.0 && *chance < 1.0))
        {
            return Err(Error::Option {
                name: "failure_probability",
                reason: format!("must be above 0 and below 1, not {chance}"),
            });
        }
        self.control.check()
    }
}

/// [`Approximator::refine`] with the default options: a matching that never costs more than the one
/// given, with a certified lower bound, in near-linear time.
pub fn refine(problem: &Problem<'_>, matching: &Matching) -> Result<Alignment> {
    Approximator::new().refine(problem, matching)
}
