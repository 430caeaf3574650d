//! `lower_bound <= optimum <= distance` for every method, on input chosen to break it.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use ged_approx::{Approximator, Problem};
use ged_exact::Engine;
use ged_testkit::random::Random;
use ged_testkit::workloads::{self, Workload};
use ged_testkit::{adversarial, textbook};

use super::answers::{check_approximations, check_certified, check_exact};

/// Lengths at which every method is held to the textbook table.
const LENGTHS: [usize; 4] = [1, 33, 600, 2000];
/// A length at which `approx` stops being exact on dense input. It is held to the exact engine.
const LONG: usize = 30_000;
const RANDOM_CASES: u64 = 3000;

pub(super) fn run() -> Result<()> {
    let mut worst = vec![[1.0f64; 3]; inputs(1, 0).len()];
    for (seed, n) in (1..).zip(LENGTHS) {
        for ((name, workload), worst) in inputs(n, seed).into_iter().zip(&mut worst) {
            let ratios = check_short(&workload.problem(), seed)
                .with_context(|| format!("{name}, {n} points"))?;
            *worst = [0, 1, 2].map(|method| worst[method].max(ratios[method]));
        }
    }
    println!(
        "  {:<28}  approx     sqrt    alpha",
        "Worst cost over optimum"
    );
    let mut inexact = 0;
    for ((name, workload), [approx, sqrt, alpha]) in inputs(LONG, 0).into_iter().zip(worst) {
        let problem = workload.problem();
        let optimum = Engine::new().distance(&problem)?.distance;
        let found = Approximator::new().align(&problem)?.alignment;
        let ratio = check_certified(&problem, &found, optimum)
            .with_context(|| format!("{name}, {LONG} points"))?;
        inexact += usize::from(!found.is_exact());
        println!(
            "  {name:<28}{:8.3} {sqrt:8.2} {alpha:8.2}",
            approx.max(ratio)
        );
    }
    ensure!(inexact > 0, "no input was long enough to be approximated");

    for seed in 0..RANDOM_CASES {
        let workload = random_case(seed);
        check_short(&workload.problem(), seed).with_context(|| format!("{workload:?}"))?;
    }
    println!("  The bounds also hold on {RANDOM_CASES} short random pairs.");
    Ok(())
}

fn inputs(n: usize, seed: u64) -> Vec<(&'static str, Workload)> {
    let mut inputs = adversarial::all(n, seed);
    inputs.extend(workloads::NAMES.map(|name| (name, workloads::named(name, n, seed))));
    inputs
}

fn check_short(problem: &Problem<'_>, seed: u64) -> Result<[f64; 3]> {
    let (optimum, options) = (textbook::distance(problem), Approximator::new().seed(seed));
    check_exact(problem, optimum).context("exact")?;
    let hurried = options.clone().time_limit(Duration::ZERO).align(problem)?;
    check_certified(problem, &hurried.alignment, optimum).context("approx, with no time")?;
    check_approximations(problem, &options, optimum)
}

/// Few distinct values, so that ties abound, in any lengths from zero.
fn random_case(seed: u64) -> Workload {
    let mut random = Random::new(seed);
    let (dimension, gap) = (1 + random.below(4), (1 + random.below(8)) as f64 / 4.0);
    let mut points = || {
        let count = random.below(20) * dimension;
        (0..count).map(|_| random.below(5) as f64 - 2.0).collect()
    };
    Workload::new(points(), points(), dimension, gap)
}
