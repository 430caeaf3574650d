//! The results against the paper's transcription and the textbook table.

use aged::{Aged, Control, Error, Problem};
use ged_testkit::workloads::{self, Workload};
use ged_testkit::{paper, textbook};
use proptest::prelude::{ProptestConfig, Strategy};
use proptest::test_runner::RngSeed;
use proptest::{collection, prop_oneof, proptest};

/// Checks every guarantee, and gives the label and the cost.
fn check(problem: &Problem<'_>) -> (usize, f64) {
    let mut aged = Aged::new();
    let found = aged.align_within(problem, usize::MAX).unwrap().unwrap();
    let (label, alignment) = (found.label, found.alignment);
    assert_eq!(
        paper::aged(problem, label),
        Some((label, alignment.matching.clone()))
    );

    let (gap, optimum, slack) = (
        problem.gap().get(),
        textbook::distance(problem),
        1.0 + 1e-12,
    );
    let cost = textbook::score(problem, &alignment.matching);
    assert!(textbook::close(cost, alignment.distance, 1e-12));
    assert!(label as f64 * gap <= optimum * slack && alignment.lower_bound <= optimum * slack);
    assert!(cost <= (3 * label + 2) as f64 * gap * slack && cost <= 3.0 * optimum * slack);

    let tight = aged.align_within(problem, label).unwrap().unwrap();
    assert_eq!(tight.alignment.matching, alignment.matching);
    assert_eq!(
        aged.label_within(&problem.swapped(), label),
        Ok(Some(label))
    );
    if label > 0 {
        assert_eq!(aged.label_within(problem, label - 1), Ok(None));
        assert_eq!(aged.lower_bound(), label as f64 * gap);
    }
    (label, cost)
}

fn line(a: &[f64], b: &[f64], gap: f64) -> (usize, f64) {
    check(&Workload::new(a.to_vec(), b.to_vec(), 1, gap).problem())
}

#[test]
fn small_cases() {
    assert_eq!(line(&[], &[], 1.0), (0, 0.0));
    assert_eq!(line(&[], &[0.0, 1.0], 1.0), (2, 2.0));
    assert_eq!(line(&[0.0], &[5.0], 1.0), (2, 2.0));
    assert_eq!(line(&[0.0], &[5.0], 3.0), (0, 5.0));
    assert_eq!(line(&[9.0, 9.0, 9.0, 0.0, 1.0], &[0.0, 1.0], 1.0), (3, 3.0));
    assert_eq!(line(&[1e19, 2e19], &[3e19, 4e19], 1.0), (4, 4.0));
    assert_eq!(line(&[1e150, -1e150], &[-1e150], 1e-150), (1, 1e-150));
}

#[test]
fn the_factor_of_three_is_tight() {
    let (a, b) = ([4.0, 3.0, 5.0], [4.0, 1.0, 0.0, 3.0, 5.0]);
    assert_eq!(line(&a, &b, 1.0).1.max(line(&b, &a, 1.0).1), 6.0);
}

#[test]
fn workloads_match_the_transcription() {
    for name in workloads::NAMES {
        check(&workloads::named(name, 700, 3).problem());
    }
}

#[test]
fn a_stopped_search_keeps_a_true_bound() {
    let workload = workloads::cloud(300, 1);
    let problem = workload.problem();
    let mut unlimited = Aged::new();
    let found = unlimited.align_within(&problem, 600).unwrap().unwrap();
    let mut bounds = Vec::new();
    // The last of these stop within the traceback.
    for max_cells in (0..unlimited.work().cells).step_by(200) {
        let mut aged = Aged::new().max_cells(max_cells);
        if aged.align_within(&problem, 600) == Err(Error::Cancelled) {
            bounds.push(aged.lower_bound());
        }
    }
    assert!(bounds.is_sorted() && bounds[0] > 0.0);
    assert_eq!(bounds.last(), Some(&found.alignment.lower_bound));

    let control = Control::new();
    control.cancel();
    assert_eq!(
        Aged::new().control(control).label_within(&problem, 600),
        Err(Error::Cancelled)
    );
}

fn coordinates() -> impl Strategy<Value = Vec<f64>> {
    prop_oneof![
        collection::vec((0..6).prop_map(f64::from), 0..40),
        collection::vec((0..20).prop_map(|x| f64::from(x / 18)), 0..200),
        collection::vec(-3.0..3.0, 0..60),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(3), ..Default::default() })]

    #[test]
    fn guarantees_hold(
        mut a in coordinates(),
        mut b in coordinates(),
        dimension in 1..6usize,
        gap in prop_oneof![(1..5).prop_map(|x| f64::from(x) / 2.0), 0.1..20.0],
    ) {
        a.truncate(a.len() - a.len() % dimension);
        b.truncate(b.len() - b.len() % dimension);
        check(&Workload::new(a, b, dimension, gap).problem());
    }
}
