//! The coarse pass by itself: its error, what it rules out, and input that strains single precision.

use ged_core::{Control, Threads, Work};
use ged_testkit::random::Random;
use ged_testkit::textbook::{self, close};
use ged_testkit::workloads::{self, Workload};

use super::{error_bound, run};
use crate::Backend;
use crate::pair::{Sizes, Solver, Table, Wanted};

/// Runs under the tightest bound there is. Returns the coarse estimate less the distance, in error
/// bounds, and the share of the table that the exact pass still computed.
fn check(workload: &Workload, backend: Backend, side: usize) -> (f64, f64) {
    let problem = workload.problem();
    let distance = textbook::distance(&problem);
    let bound = distance * (1.0 + 1e-12);
    let table = Table::new(
        problem,
        None,
        backend,
        Sizes {
            side,
            budget: 16 << 10,
        },
    );
    let (cost_to_go, estimate) = run(
        &table,
        bound,
        Threads::ONE,
        Control::new(),
        &mut Work::default(),
    )
    .unwrap()
    .unwrap();
    let pass = |wanted| {
        Solver::new(&table, Threads::ONE, wanted)
            .exact_pass(bound, Some(&cost_to_go), &Control::new())
            .unwrap()
            .unwrap()
    };
    assert!(close(
        textbook::score(&problem, &pass(Wanted::Matching).matching),
        distance,
        1e-12
    ));
    let solution = pass(Wanted::Distance);
    assert!(close(solution.distance, distance, 1e-12));
    let cells = (problem.a().len() * problem.b().len()) as f64;
    (
        (estimate - distance) / error_bound(&table) - 1.0,
        solution.work.cells as f64 / cells,
    )
}

#[test]
fn every_back_end_stays_within_the_error_bound_and_keeps_a_best_path() {
    let mut random = Random::new(1);
    for backend in Backend::available() {
        for case in 0..150 {
            let dimension = [1, 2, 3, 5, 12][case % 5];
            let (offset, gap) = ([0.0, 6.4e6][case % 2], [0.3, 1.0, 7.0][case % 3]);
            let [a, b] = [(); 2].map(|()| {
                let coordinates = 0..(1 + random.below(260)) * dimension;
                let round = |x: f64| if case % 4 == 0 { x.round() } else { x };
                coordinates
                    .map(|_| offset + round(random.normal(1.0)))
                    .collect()
            });
            let (error, _) = check(
                &Workload::new(a, b, dimension, gap),
                backend,
                32 << (case % 3),
            );
            assert!(
                error.abs() <= 1.0,
                "case {case} on {}: {error}",
                backend.name()
            );
        }
    }
}

#[test]
fn points_beyond_the_clamp_only_lower_the_estimate() {
    let mut random = Random::new(2);
    let [a, b] = [(); 2].map(|()| {
        (0..400)
            .map(|_| 1e5 * random.below(4) as f64 + random.normal(1.0))
            .collect()
    });
    let (error, _) = check(&Workload::new(a, b, 1, 1.0), Backend::default(), 64);
    assert!(error < -1.0);
}

#[test]
fn little_of_a_cloud_is_left_for_the_exact_kernel() {
    let (_, share) = check(&workloads::cloud(2000, 1), Backend::default(), 64);
    assert!(share < 0.15, "{share}");
}
