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
    pub(crate) fn over_optimum(&self, bench: &Bench, case: &Case) -> Result<f64> {
        let (optimum, score) = (case.optimum(bench)?, self.score);
        check_bounds(score.lower_bound, optimum, score.distance)
            .with_context(|| format!("{} on {}", score.method, case.label))?;
        Ok(score.distance / optimum)
    }
}

/// Times a method with its matching, on one thread; `None` if a call was stopped after `cap` seconds.
pub(crate) fn time(
    bench: &Bench,
    method: Method,
    case: &Case,
    cap: Option<f64>,
) -> Result<Option<Outcome>> {
    let (workload, mut answer) = (&case.workload, None);
    let comparer = Comparer::new()
        .method(method)
        .threads(Threads::ONE)
        .gap(workload.gap);
    let align = || {
        let deadline = cap.map(|cap| Instant::now() + Duration::from_secs_f64(cap));
        let control = deadline.map_or_else(Control::new, |end| Control::new().until(end));
        comparer
            .clone()
            .control(control)
            .align(&workload.a, &workload.b)
    };
    let mut label = format!("{}, `{method}`", case.label);
    // Giving up is quick, and its time must not be taken for a speed.
    if bench.takes_turns() && method == Method::Sqrt && align()?.matching.is_empty() {
        label += " giving up, with nothing matched";
    }
    let timed = bench.time(&label, align, |found| {
        let found = found?;
        check_matching(&case.problem(), &found.matching, found.score.distance)?;
        check_certificate(&found.score, case.points())?;
        answer = Some((found.score, found.matching.len()));
        Ok(())
    });
    match timed {
        Ok(seconds) => Ok(answer.map(|(score, matched)| Outcome {
            seconds,
            score,
            matched,
        })),
        Err(error) if matches!(error.downcast_ref(), Some(Error::Cancelled)) => Ok(None),
        Err(error) => Err(error),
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
