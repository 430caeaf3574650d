//! The paper's theorems: over many seeds, each algorithm keeps its promise as often as it must.
//!
//! A run keeps it if a trial succeeds no later than the first guess that is at least the distance
//! (Lemmas 2 and 3), at no more than the proven cost (Theorems 1 and 2).

use std::f64::consts::SQRT_2;

use anyhow::{Context, Result, ensure};
use ged_approx::{Approximation, Approximator, Problem, Threads};
use ged_testkit::workloads::Workload;
use ged_testkit::{adversarial, textbook};

use super::answers::{check_sound, size};

const POINTS: usize = 3000;
const SEEDS: u64 = 100;
/// One trial for each guess, which is the lemmas' own claim; three; and the default.
const FAILURE_PROBABILITIES: [f64; 3] = [0.5, 0.125, 1.0 / POINTS as f64];
/// A count of misses is refused if a sound algorithm would reach it less often than this.
const SIGNIFICANCE: f64 = 1e-3;

type Method = fn(&Approximator, &Problem<'_>) -> ged_approx::Result<Approximation>;

const METHODS: [(&str, Method); 2] = [
    ("sqrt", Approximator::align_sqrt),
    ("alpha", Approximator::align_alpha),
];

pub(super) fn run() -> Result<()> {
    let allowed = FAILURE_PROBABILITIES.map(|chance| most_misses(SEEDS, chance));
    println!(
        "  Misses in {SEEDS} seeds at failure probabilities 1/2, 1/8 and 1/N; {allowed:?} are allowed."
    );
    for (input, workload) in inputs() {
        let problem = workload.problem();
        let optimum = textbook::distance(&problem);
        for (name, method) in METHODS {
            let label = format!("{name}, {input}");
            let (mut misses, mut worst, mut proven) = ([0; 3], 0.0f64, 0.0);
            for (misses, chance) in misses.iter_mut().zip(FAILURE_PROBABILITIES) {
                let options = Approximator::new()
                    .failure_probability(chance)
                    .threads(Threads::ONE);
                let answers = Threads::all().map((0..SEEDS).collect(), |seed| {
                    method(&options.clone().seed(seed), &problem)
                });
                for (seed, found) in answers.into_iter().enumerate() {
                    let found = found?;
                    let ratio = check_sound(&problem, &found.alignment, optimum)
                        .with_context(|| format!("{label}, seed {seed}"))?;
                    (worst, proven) = (worst.max(ratio), proven_factor(&problem, &found));
                    let is_in_time = found.guess.is_some_and(|guess| guess < 2.0 * optimum);
                    *misses += u64::from(!is_in_time || ratio > proven);
                }
            }
            println!(
                "  {label:<34}{misses:?}, at worst {worst:.1} times the optimum, of {proven:.0} proven"
            );
            ensure!(
                misses.iter().zip(allowed).all(|(&seen, most)| seen <= most),
                "{label}: too many misses"
            );
            ensure!(
                (workload.a.len() + workload.b.len()) as f64 > proven * optimum,
                "{label}: even the empty matching would pass"
            );
        }
    }
    Ok(())
}

/// All are a few gaps apart, at a gap of 1: any further, and Theorem 1 holds of every matching.
fn inputs() -> Vec<(&'static str, Workload)> {
    let near_copy =
        |dimension, lost, moved| adversarial::near_copy(POINTS, dimension, lost, moved, 1);
    let mut inputs = vec![
        ("a line, moved", near_copy(1, 0, 4.9)),
        ("a plane, moved and cut", near_copy(2, 2, 2.0)),
        ("12 dimensions", near_copy(12, 1, 2.9)),
    ];
    let awkward = ["periodic", "shifted by one", "on cell borders"];
    let all = adversarial::all(POINTS, 1).into_iter();
    inputs.extend(all.filter(|(name, _)| awkward.contains(name)));
    inputs
}

/// The factors that the documentation of `align_sqrt` and `align_alpha` states.
fn proven_factor(problem: &Problem<'_>, found: &Approximation) -> f64 {
    let root_d = (problem.dimension() as f64).sqrt();
    match found.alpha {
        None => (2.0 * root_d + (4.0 * root_d).max(12.0)) * size(problem).sqrt() + 4.0,
        Some(alpha) => 2.0 * root_d * alpha + 6.0 * (2.0 * root_d).max(4.0 * SQRT_2 + 6.0) + 2.0,
    }
}

/// The most misses that are not significant, by the binomial distribution.
fn most_misses(runs: u64, chance: f64) -> u64 {
    let (mut misses, mut exactly) = (0, (1.0 - chance).powi(runs as i32));
    let mut more = 1.0 - exactly;
    while more > SIGNIFICANCE {
        exactly *= (runs - misses) as f64 / (misses + 1) as f64 * chance / (1.0 - chance);
        (misses, more) = (misses + 1, more - exactly);
    }
    misses
}

#[cfg(test)]
mod tests {
    use super::most_misses;

    #[test]
    fn the_allowance_follows_the_binomial_tail() {
        // Ten heads in ten tosses has a chance of 1/1024, and nine or more of 11/1024.
        assert_eq!(most_misses(10, 0.5), 9);
        assert_eq!(most_misses(100, 0.5), 65);
        assert_eq!(most_misses(100, 1e-6), 0);
    }
}
