//! Faults that tools of this kind are known for, in every method.

use ged_approx::{Alignment, Approximator, Matching};
use ged_testkit::workloads::Workload;

use crate::{METHODS, assert_certified, assert_sound};

/// Each method's answer, checked in both orders against the right one.
fn check(workload: &Workload, optimum: f64) -> [Alignment; 3] {
    let problem = workload.problem();
    let answers = METHODS.map(|(name, method)| {
        let [found, exchanged] = [problem, problem.swapped()]
            .map(|problem| method(&Approximator::new(), &problem).unwrap().alignment);
        assert_sound(&problem, &found, optimum);
        assert_eq!(found.distance, exchanged.distance, "{name}");
        assert_eq!(found.matching, exchanged.matching.swapped(), "{name}");
        found
    });
    assert_certified(&problem, &answers[0], optimum);
    assert!(answers[0].is_exact());
    answers
}

fn line(a: &[f64], b: &[f64], gap: f64) -> Workload {
    Workload::new(a.to_vec(), b.to_vec(), 1, gap)
}

fn assert_all_find(workload: &Workload, optimum: f64, pairs: usize) {
    for found in check(workload, optimum) {
        assert_eq!((found.distance, found.matching.len()), (optimum, pairs));
    }
}

#[test]
fn empty_or_single() {
    let plane = |a: &[f64], b: &[f64], gap| Workload::new(a.to_vec(), b.to_vec(), 2, gap);
    assert_all_find(&plane(&[], &[0.0, 0.0, 1.0, 1.0], 1.0), 2.0, 0);
    assert_all_find(&plane(&[], &[], 1.0), 0.0, 0);
    assert_all_find(&plane(&[0.0, 0.0], &[3.0, 4.0], 1.0), 2.0, 0);
    assert_all_find(&plane(&[0.0, 0.0], &[3.0, 4.0], 3.0), 5.0, 1);
}

#[test]
fn first_points_count() {
    assert_all_find(&line(&[9.0, 9.0, 9.0, 0.0, 1.0], &[0.0, 1.0], 1.0), 3.0, 2);
}

#[test]
fn cells_outside_a_band_stay_out() {
    let rising: Vec<f64> = (1..=8).map(f64::from).collect();
    check(&line(&rising, &[10.0; 8], 100.0), 44.0);
    check(&line(&rising, &[10.0; 8], 1.0), 16.0);
}

#[test]
fn the_order_of_arguments_does_not_matter() {
    let rising: Vec<f64> = (0..10).map(f64::from).collect();
    assert_all_find(&line(&rising, &rising[..5], 1.0), 5.0, 5);
}

#[test]
fn matching_and_cost_agree() {
    let workload = line(&[0.0, 10.0, 20.0, 30.0], &[0.5, 20.0, 30.25, 50.0], 1.0);
    let [found, ..] = check(&workload, 2.75);
    assert_eq!(Ok(found.matching), Matching::new([(0, 0), (2, 1), (3, 2)]));
}

#[test]
fn huge_values_never_match_falsely() {
    assert_all_find(&line(&[1e19, 2e19], &[3e19, 4e19], 1.0), 4.0, 0);
    assert_all_find(&line(&[1e150, -1e150], &[-1e150], 1e-150), 1e-150, 1);
    check(&line(&[1e150, -1e150, 0.0], &[-1e150], 1e150), 2e150);
}

#[test]
fn a_huge_gap_keeps_its_precision() {
    let a: Vec<f64> = (0..1000).map(f64::from).collect();
    let b: Vec<f64> = a.iter().map(|x| x + 0.001).collect();
    for found in check(&line(&a, &b, 1e12), 1.0) {
        assert!((found.distance - 1.0).abs() < 1e-9 && found.is_exact());
    }
}

#[test]
fn long_input_comes_with_its_matching() {
    let points = |y: f64, is_kept: fn(&i32) -> bool| {
        let kept = (0..120_000).filter(is_kept);
        kept.flat_map(|i| [10.0 * f64::from(i), y]).collect()
    };
    let (a, b) = (points(0.0, |_| true), points(0.25, |i| i % 100 != 0));
    let workload = Workload::new(a, b, 2, 1.0);
    let found = Approximator::new().align(&workload.problem()).unwrap();
    assert_certified(&workload.problem(), &found.alignment, 30_900.0);
    assert!(found.alignment.is_exact());
}
