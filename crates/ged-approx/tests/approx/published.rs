//! The tuned `sqrt` and `alpha` against the paper's loops, written plainly.

use ged_approx::{Approximator, Matching, Problem};
use ged_testkit::workloads::{self, Workload};
use ged_testkit::{adversarial, paper, textbook};
use grid_hash::Grid;
use proptest::prelude::ProptestConfig;
use proptest::test_runner::RngSeed;
use proptest::{collection, proptest};

use crate::{assert_sound, on_threads, size};

/// The guess that succeeded, and the matching.
type Outcome = (Option<f64>, Matching);

/// Both algorithms' loops: every guess, every round, in order.
fn plain_loops(
    problem: &Problem<'_>,
    seed: u64,
    last_guess: f64,
    side: impl Fn(f64) -> f64,
    trial: impl Fn(&Grid, f64) -> Option<(usize, Matching)>,
) -> Outcome {
    let (m, n) = (problem.a().len(), problem.b().len());
    if m.min(n) == 0 || (m == n && paper::geometric_slide(problem, 0, 0) == n) {
        return (None, Matching::new((0..m.min(n)).map(|i| (i, i))).unwrap());
    }
    for exponent in 0..=last_guess.log2().ceil() as u64 {
        let guess = (1u64 << exponent) as f64;
        for round in 0..size(problem).log2().ceil().max(1.0) as u64 {
            let seed = seed
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                .wrapping_add((exponent << 32) + round);
            let side = side(guess) * problem.gap().get();
            let grid = Grid::random(side, problem.dimension(), seed).unwrap();
            if let Some((_, matching)) = trial(&grid, guess) {
                return (Some(guess), matching);
            }
        }
    }
    (None, Matching::default())
}

fn corners(grid: &Grid, problem: &Problem<'_>) -> [Vec<f64>; 2] {
    [problem.a(), problem.b()].map(|points| grid.snap(points.coordinates()).unwrap())
}

fn plain_sqrt(problem: &Problem<'_>, seed: u64) -> Outcome {
    let (root, dimension) = (size(problem).sqrt(), problem.dimension());
    let factor = (4.0 * (dimension as f64).sqrt()).max(12.0);
    let trial = |grid: &Grid, guess: f64| {
        let corners = corners(grid, problem);
        let [s, t] = [0, 1].map(|side| corners[side].chunks(dimension).collect::<Vec<_>>());
        paper::sed(&s, &t, (factor * root + 2.0 * guess) as usize)
    };
    plain_loops(problem, seed, root, |guess| guess / root, trial)
}

fn plain_alpha(problem: &Problem<'_>, seed: u64, alpha: f64) -> Outcome {
    let (n, dimension) = (size(problem), problem.dimension());
    let factor = (2.0 * (dimension as f64).sqrt()).max(4.0 * 2f64.sqrt() + 6.0);
    let trial = |grid: &Grid, guess: f64| {
        let [a, b] = corners(grid, problem);
        let snapped = Workload::new(a, b, dimension, problem.gap().get());
        paper::aged(&snapped.problem(), (factor * guess) as usize)
    };
    plain_loops(problem, seed, n / alpha, |guess| guess * alpha / n, trial)
}

/// Checks both algorithms in both orders, and gives the guesses that succeeded.
fn check(workload: &Workload, seed: u64, alpha: f64) -> [Option<f64>; 2] {
    let mut problem = workload.problem();
    let (a, b) = (problem.a(), problem.b());
    if (a.len(), a.coordinates()) > (b.len(), b.coordinates()) {
        problem = problem.swapped();
    }
    let optimum = textbook::distance(&problem);
    let options = Approximator::new().seed(seed).alpha(alpha);
    [Approximator::align_sqrt, Approximator::align_alpha].map(|method| {
        let found = method(&options, &problem).unwrap();
        assert_sound(&problem, &found.alignment, optimum);
        let (guess, matching) = match found.alpha {
            None => plain_sqrt(&problem, seed),
            Some(alpha) => plain_alpha(&problem, seed, alpha),
        };
        assert_eq!((found.guess, &found.alignment.matching), (guess, &matching));
        assert!(!found.fell_back || (matching.is_empty() && guess.is_none()));
        let exchanged = method(&options, &problem.swapped()).unwrap();
        assert_eq!(exchanged.alignment.matching.swapped(), matching);
        guess
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(4), ..Default::default() })]

    #[test]
    fn short_input_gives_the_published_result(
        a in collection::vec([-3..3i8, -3..3i8], 0..25),
        b in collection::vec([-3..3i8, -3..3i8], 0..25),
        gap in 0.1..30.0,
        seed: u64,
        alpha in 1.0..4.0,
    ) {
        let [a, b] = [a, b].map(|points| points.into_iter().flatten().map(f64::from).collect());
        check(&Workload::new(a, b, 2, gap), seed, alpha);
    }
}

#[test]
fn each_seed_gives_the_published_result_at_early_and_late_guesses() {
    let mut guesses = Vec::new();
    for seed in 0..12 {
        let (dimension, moved) = ([1, 2, 3, 40][seed % 4], [3.0, 12.0, 30.0][seed % 3]);
        let workload = adversarial::near_copy(150, dimension, seed, moved, seed as u64);
        guesses.push(check(&workload, seed as u64, 3.0 + seed as f64 / 4.0));
    }
    for method in 0..2 {
        let is_late = |guesses: &[Option<f64>; 2]| guesses[method] >= Some(4.0);
        assert!(guesses.iter().any(is_late) && !guesses.iter().all(is_late));
    }
}

#[test]
fn awkward_input_gives_the_published_result() {
    for (name, workload) in adversarial::all(80, 1) {
        println!("{name}");
        check(&workload, 5, 3.0);
    }
    check(&workloads::route(150, 1), 0, 4.0);
}

#[test]
fn threads_change_nothing_and_seeds_do() {
    let workload = adversarial::near_copy(2500, 2, 6, 40.0, 1);
    for method in [Approximator::align_sqrt, Approximator::align_alpha] {
        let run = |threads, seed| {
            let found = method(&on_threads(threads).seed(seed), &workload.problem()).unwrap();
            let alignment = found.alignment;
            (found.guess, alignment.lower_bound, alignment.matching)
        };
        let alone = [0, 1, 2, 3].map(|seed| run(1, seed));
        assert!(alone.iter().any(|other| *other != alone[0]));
        for (seed, alone) in (0..).zip(alone) {
            assert!(run(2, seed) == alone && run(5, seed) == alone, "{seed}");
        }
    }
}

#[test]
fn near_copies_are_matched_within_the_proven_cost() {
    let workload = adversarial::near_copy(5000, 2, 3, 2.0, 2);
    let problem = workload.problem();
    let (optimum, root_2) = (textbook::distance(&problem), 2f64.sqrt());
    for seed in 0..5 {
        let options = Approximator::new().seed(seed);
        let sqrt = options.align_sqrt(&problem).unwrap();
        let alpha = options.align_alpha(&problem).unwrap();
        let factors = [
            (2.0 * root_2 + 12.0) * size(&problem).sqrt() + 4.0,
            2.0 * root_2 * alpha.alpha.unwrap() + 6.0 * (4.0 * root_2 + 6.0) + 2.0,
        ];
        for (found, factor) in [sqrt, alpha].into_iter().zip(factors) {
            assert!(!found.fell_back && found.alignment.matching.len() > 4500);
            assert!(found.alignment.distance <= factor * optimum);
        }
    }
}

#[test]
fn hopeless_trials_run_no_waves_and_the_fallback_is_told() {
    let workload = workloads::route(10_000, 1);
    let found = on_threads(1).align_sqrt(&workload.problem()).unwrap();
    assert!(found.fell_back && found.alignment.matching.is_empty());
    // One trial's waves would take 36 slides a point.
    let work = found.alignment.work;
    assert!(work.trials > 100 && work.slides < 36 * 10_000, "{work:?}");
}

#[test]
fn the_failure_probability_sets_the_trials_of_each_guess() {
    let workload = workloads::cloud(1024, 1);
    let trials = |options: Approximator| {
        let found = options.align_sqrt(&workload.problem()).unwrap();
        assert!(found.fell_back);
        found.alignment.work.trials
    };
    let at = |chance| trials(Approximator::new().failure_probability(chance));
    // The guesses are 1 to 32.
    assert_eq!([at(0.5), at(0.2), trials(Approximator::new())], [6, 18, 60]);
}
