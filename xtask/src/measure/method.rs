//! Checked timings of any method, through the front door.

use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use ged_core::{Control, Error, Threads};
use ged_harness::Bench;
use geoedit::{Comparer, Method, Score};

use super::case::Case;
use super::{check_bounds, check_matching};

/// The median time of a method, and what it answered.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Outcome {
    pub(crate) seconds: f64,
    pub(crate) score: Score,
    /// How many pairs its matching has.
    pub(crate) matched: usize,
}

impl Outcome {
    /// The cost over the optimum, which the answer's bounds must enclose.
    pub(crate) fn over_optimum(&self, case: &Case) -> Result<f64> {
        let (optimum, score) = (case.optimum()?, self.score);
        check_bounds(score.lower_bound, optimum, score.distance)
            .with_context(|| format!("{} on {}", score.method, case.label))?;
        Ok(score.distance / optimum)
    }

    /// The factor that the answer certifies by itself.
    pub(crate) fn over_lower_bound(&self) -> f64 {
        self.score.distance / self.score.lower_bound
    }
}

/// A method on one thread.
pub(crate) fn single(method: Method) -> Comparer {
    Comparer::new().method(method).threads(Threads::ONE)
}

/// Times a method with its matching.
pub(crate) fn time(bench: &Bench, comparer: &Comparer, case: &Case) -> Result<Outcome> {
    const HOUR: f64 = 3600.0;
    let outcome = time_capped(bench, comparer, case, HOUR)?;
    outcome.with_context(|| format!("{} took over an hour", case.label))
}

/// As [`time`], or `None` if a call had to be stopped after `cap` seconds.
pub(crate) fn time_capped(
    bench: &Bench,
    comparer: &Comparer,
    case: &Case,
    cap: f64,
) -> Result<Option<Outcome>> {
    let (workload, mut answer) = (&case.workload, None);
    let comparer = comparer.clone().gap(workload.gap);
    let timed = bench.time(
        || {
            let control = Control::new().until(Instant::now() + Duration::from_secs_f64(cap));
            comparer
                .clone()
                .control(control)
                .align(&workload.a, &workload.b)
        },
        |found| {
            let found = found?;
            check_matching(&case.problem(), &found.matching, found.score.distance)?;
            check_certificate(&found.score, case.points())?;
            answer = Some((found.score, found.matching.len()));
            Ok(())
        },
    );
    match timed {
        Ok(seconds) => Ok(answer.map(|(score, matched)| Outcome {
            seconds,
            score,
            matched,
        })),
        Err(error) if matches!(error.downcast_ref(), Some(Error::Cancelled)) => Ok(None),
        Err(error) => Err(error.context(case.label.clone())),
    }
}

fn check_certificate(score: &Score, points: usize) -> Result<()> {
    let promised = 2.0 * (points as f64).sqrt() * score.lower_bound;
    let certified = score.method != Method::Approx || score.distance <= promised;
    ensure!(
        score.lower_bound <= score.distance && certified,
        "unsound bounds in {score:?}"
    );
    Ok(())
}
