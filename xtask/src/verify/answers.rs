//! What each method promises of a single answer.

use anyhow::{Context, Result, ensure};
use ged_approx::{Alignment, Approximator, Problem};
use ged_exact::Engine;

use crate::measure::{check_bounds, check_distance, check_matching};

/// The longer length, N.
pub(super) fn size(problem: &Problem<'_>) -> f64 {
    problem.a().len().max(problem.b().len()) as f64
}

/// Fails unless the matching adds up to the distance and the bounds enclose the optimum. Gives the
/// cost over the optimum.
pub(super) fn check_sound(problem: &Problem<'_>, found: &Alignment, optimum: f64) -> Result<f64> {
    check_matching(problem, &found.matching, found.distance)?;
    check_bounds(found.lower_bound, optimum, found.distance)?;
    Ok(if found.distance == optimum {
        1.0
    } else {
        found.distance / optimum
    })
}

/// As [`check_sound`], and `distance <= 2√N * lower_bound`.
pub(super) fn check_certified(
    problem: &Problem<'_>,
    found: &Alignment,
    optimum: f64,
) -> Result<f64> {
    let (distance, lower_bound) = (found.distance, found.lower_bound);
    ensure!(
        distance <= 2.0 * size(problem).sqrt() * lower_bound,
        "the lower bound {lower_bound} does not certify {distance}"
    );
    check_sound(problem, found, optimum)
}

/// Fails unless the exact engine finds the optimum, with a matching that adds up to it.
pub(super) fn check_exact(problem: &Problem<'_>, optimum: f64) -> Result<Alignment> {
    let found = Engine::new().align(problem)?;
    check_distance(Engine::new().distance(problem)?.distance, optimum)?;
    check_distance(found.distance, optimum)?;
    check_matching(problem, &found.matching, optimum)?;
    Ok(found)
}

/// The cost over the optimum of `approx`, `sqrt` and `alpha`. The last two are also refined.
pub(super) fn check_approximations(
    problem: &Problem<'_>,
    options: &Approximator,
    optimum: f64,
) -> Result<[f64; 3]> {
    let check_published = |found: Alignment| {
        let refined = options.refine(problem, &found.matching)?;
        ensure!(refined.distance <= found.distance, "refining made it worse");
        check_certified(problem, &refined, optimum).context("refined")?;
        check_sound(problem, &found, optimum)
    };
    Ok([
        check_certified(problem, &options.align(problem)?.alignment, optimum).context("approx")?,
        check_published(options.align_sqrt(problem)?.alignment).context("sqrt")?,
        check_published(options.align_alpha(problem)?.alignment).context("alpha")?,
    ])
}

#[cfg(test)]
mod tests {
    use ged_approx::{Alignment, Matching, Work};
    use ged_testkit::workloads::Workload;

    use super::{check_certified, check_exact, check_sound};

    #[test]
    fn broken_promises_are_caught() {
        let workload = Workload::new(vec![0.0], vec![0.5], 1, 1.0);
        let problem = workload.problem();
        let empty = |lower_bound| {
            Alignment::new(&problem, Matching::default(), lower_bound, Work::default()).unwrap()
        };
        assert_eq!(check_sound(&problem, &empty(0.5), 0.5).unwrap(), 4.0);
        assert!(check_sound(&problem, &empty(0.6), 0.5).is_err());
        assert!(check_certified(&problem, &empty(0.5), 0.5).is_err());
        assert!(check_exact(&problem, 0.5).is_ok() && check_exact(&problem, 0.6).is_err());
    }
}
