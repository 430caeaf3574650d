//! What the suites of the geometric edit distance share: inputs, baselines and checked timings.

pub(crate) mod case;
pub(crate) mod engine;
pub(crate) mod files;
pub(crate) mod method;
pub(crate) mod process;

use anyhow::{Result, ensure};
use ged_core::{Matching, Problem, Threads};
use ged_testkit::textbook;

/// How closely an exact distance must agree with the table, relatively.
const TOLERANCE: f64 = 1e-9;

/// A count of threads, as the calls take it.
pub(crate) fn threads(count: usize) -> Threads {
    Threads::new(count).expect("at least one thread")
}

/// Fails unless a distance is the expected one.
pub(crate) fn check_distance(found: f64, expected: f64) -> Result<()> {
    let agree = textbook::close(found, expected, TOLERANCE);
    ensure!(agree, "got the distance {found}, not {expected}");
    Ok(())
}

/// Fails unless a matching, added up afresh, costs this much.
pub(crate) fn check_matching(problem: &Problem<'_>, matching: &Matching, cost: f64) -> Result<()> {
    check_distance(textbook::score(problem, matching), cost)
}

/// Fails unless the bounds of an answer enclose the optimum.
pub(crate) fn check_bounds(lower_bound: f64, optimum: f64, distance: f64) -> Result<()> {
    let slack = optimum * TOLERANCE;
    ensure!(
        lower_bound <= optimum + slack && optimum - slack <= distance,
        "the optimum {optimum} is not between {lower_bound} and {distance}"
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use ged_core::Matching;
    use ged_testkit::workloads::Workload;

    use super::{check_bounds, check_distance, check_matching};

    #[test]
    fn wrong_answers_are_refused() {
        assert!(check_distance(1.0 + 1e-12, 1.0).is_ok());
        assert!(check_distance(1.0 + 1e-8, 1.0).is_err());
        assert!(check_distance(f64::NAN, 1.0).is_err());
        assert!(check_bounds(1.0, 2.0, 2.0).is_ok());
        assert!(check_bounds(2.1, 2.0, 3.0).is_err());
        assert!(check_bounds(1.0, 2.0, 1.9).is_err());
        let workload = Workload::new(vec![0.0], vec![0.5], 1, 1.0);
        let matching = Matching::new([(0, 0)]).unwrap();
        assert!(check_matching(&workload.problem(), &matching, 0.5).is_ok());
        assert!(check_matching(&workload.problem(), &matching, 2.0).is_err());
    }
}
