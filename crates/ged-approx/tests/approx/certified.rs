//! `align` and `refine` on input too long for them to be exact.

use ged_approx::{Alignment, Approximator, Gap, Matching, refine};
use ged_exact::Engine;
use ged_testkit::adversarial;
use ged_testkit::workloads::{self, Workload};

use crate::{assert_certified, on_threads};

/// The checked answer, and its cost over the optimum.
fn check(workload: &Workload) -> (Alignment, f64) {
    let problem = workload.problem();
    let optimum = Engine::new().distance(&problem).unwrap().distance;
    let found = Approximator::new().align(&problem).unwrap().alignment;
    assert_certified(&problem, &found, optimum);
    let ratio = found.distance / optimum;
    (found, ratio)
}

#[test]
fn cheap_input_is_solved_exactly() {
    for name in workloads::NAMES {
        assert!(
            check(&workloads::named(name, 2000, 2)).0.is_exact(),
            "{name}"
        );
    }
    assert!(check(&workloads::route(50_000, 2)).0.is_exact());
}

#[test]
fn a_near_copy_of_a_track_is_solved_exactly() {
    let a = workloads::route(150_000, 3).a.into_coordinates();
    let kept = a.chunks(2).enumerate().filter(|(i, _)| i % 300 != 0);
    let b = kept
        .flat_map(|(_, point)| [point[0] + 0.01, point[1]])
        .collect();
    assert!(check(&Workload::new(a, b, 2, 10.0)).0.is_exact());
}

#[test]
fn dense_input_is_within_two_percent_in_linear_work() {
    for (name, n) in [("cloud", 32_000), ("ecg", 60_000)] {
        let (found, ratio) = check(&workloads::named(name, n, 2));
        assert!(!found.is_exact() && ratio <= 1.02, "{name}: {ratio}");
        assert!(found.distance < 4.0 * found.lower_bound, "{name}");
        assert!(
            found.work.cells < 7000 * n as u64,
            "{name}: {:?}",
            found.work
        );
    }
}

#[test]
fn a_near_copy_is_certified_closely_and_needs_no_starts() {
    let (found, ratio) = check(&workloads::copy(150_000, 2));
    assert!(ratio <= 1.02 && found.distance <= 3.1 * found.lower_bound);
    assert!(found.work.cells < 100 * 150_000, "{:?}", found.work);
}

#[test]
fn a_huge_gap_leaves_a_near_copy_no_false_anchors() {
    let mut workload = workloads::copy(400_000, 2);
    workload.gap = Gap::new(2500.0).unwrap();
    let (_, ratio) = check(&workload);
    assert!(ratio <= 1.01, "{ratio}");
}

#[test]
fn a_long_shift_in_noise_is_found() {
    let noise = workloads::cloud(48_000, 3).a.into_coordinates();
    let shifted = Workload::new(noise[..80_000].into(), noise[16_000..].into(), 2, 10.0);
    let (_, ratio) = check(&shifted);
    assert!(ratio <= 1.02, "{ratio}");
}

#[test]
fn awkward_input_is_certified() {
    for (name, workload) in adversarial::all(3000, 2) {
        println!("{name}");
        check(&workload);
    }
}

#[test]
fn neither_threads_nor_the_order_change_the_answer() {
    let workload = workloads::cloud(32_000, 4);
    let problem = workload.problem();
    let alone = on_threads(1).align(&problem).unwrap().alignment;
    let shared = on_threads(3).align(&problem.swapped()).unwrap().alignment;
    assert!(!alone.is_exact() && alone.matching == shared.matching.swapped());
    assert_eq!(
        (alone.distance, alone.lower_bound),
        (shared.distance, shared.lower_bound)
    );
}

#[test]
fn refining_keeps_the_best_matching_and_mends_bad_ones() {
    let workload = workloads::cloud(32_000, 5);
    let problem = workload.problem();
    let best = Engine::new().align(&problem).unwrap();
    let astray = Matching::new((0..5000).map(|i| (i, i + 27_000))).unwrap();
    for given in [best.matching, astray] {
        let refined = refine(&problem, &given).unwrap();
        assert_certified(&problem, &refined, best.distance);
        assert!(refined.distance <= problem.cost(&given).unwrap());
        assert!(refined.distance <= 1.02 * best.distance);
    }
}
