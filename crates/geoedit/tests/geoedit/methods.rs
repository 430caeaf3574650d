//! Every call keeps its promise in every method.

use std::time::Duration;

use ged_core::Problem;
use ged_testkit::{textbook, workloads};
use geoedit::{Comparer, Control, Error, Method, Sequence, Threads};
use proptest::prelude::{prop, proptest};

use crate::{at_gap, line, plane, seeded, track};

/// Runs all four calls, checks them against the table and each other, and returns the distance.
fn check(a: &Sequence, b: &Sequence, gap: f64, method: Method) -> f64 {
    let comparer = at_gap(gap).method(method);
    let (aligned, alone) = (
        comparer.align(a, b).unwrap(),
        comparer.distance(a, b).unwrap(),
    );
    let problem = Problem::new(a, b, alone.gap).unwrap();
    let (score, optimum) = (aligned.score, textbook::distance(&problem));
    assert!(textbook::close(
        score.distance,
        textbook::score(&problem, &aligned.matching),
        1e-12
    ));
    assert!(textbook::close(score.distance, alone.distance, 1e-12));
    assert!(
        score.lower_bound <= optimum * (1.0 + 1e-9) && optimum <= score.distance * (1.0 + 1e-9)
    );
    assert!(score.is_exact() || method != Method::Exact);
    assert_eq!(
        (score.method, score.similarity),
        (method, problem.similarity(score.distance))
    );

    assert!(
        comparer
            .distance_within(a, b, score.distance)
            .unwrap()
            .is_some()
    );
    assert!(
        comparer
            .align_within(a, b, alone.distance)
            .unwrap()
            .is_some()
    );
    if score.distance > 0.0 {
        assert_eq!(
            comparer
                .distance_within(a, b, 0.999 * score.distance)
                .unwrap(),
            None
        );
        assert_eq!(
            comparer.align_within(a, b, 0.999 * score.distance).unwrap(),
            None
        );
    }
    score.distance
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn calls_agree(a in prop::collection::vec([0..5i32, 0..5i32], 0..30), b in prop::collection::vec([0..5i32, 0..5i32], 0..30), gap in 0.1..4.0) {
        let [a, b] = [a, b].map(|points| plane(points.into_iter().map(|point| point.map(f64::from))));
        for &method in Method::ALL {
            check(&a, &b, gap, method);
        }
    }
}

#[test]
fn empty_and_single_sequences_in_every_method() {
    let (empty, two) = (line(&[]), plane([[0.0, 0.0], [1.0, 1.0]]));
    let (origin, away) = (plane([[0.0, 0.0]]), plane([[3.0, 4.0]]));
    for &method in Method::ALL {
        assert_eq!(check(&empty, &two, 1.0, method), 2.0, "{method}");
        assert_eq!(check(&two, &empty, 1.0, method), 2.0, "{method}");
        assert_eq!(check(&empty, &empty, 1.0, method), 0.0, "{method}");
        assert_eq!(check(&origin, &away, 1.0, method), 2.0, "{method}");
        assert_eq!(check(&origin, &away, 3.0, method), 5.0, "{method}");
    }
    assert_eq!(
        Comparer::new().distance(&empty, &empty).unwrap().similarity,
        1.0
    );
}

#[test]
fn the_default_gap_follows_the_input() {
    let gap = |a: &Sequence, b: &Sequence| Comparer::new().distance(a, b).unwrap().gap.get();
    let place = track([[46.0, 7.0]]);
    assert_eq!(
        [
            gap(&line(&[1.0]), &line(&[2.0])),
            gap(&place, &place),
            gap(&line(&[]), &place)
        ],
        [1.0, 10.0, 10.0]
    );
}

#[test]
fn bad_options_are_named() {
    let one = line(&[1.0]);
    let refused =
        |comparer: Comparer, max_distance| match comparer.align_within(&one, &one, max_distance) {
            Err(Error::Option { name, .. }) => name,
            other => panic!("{other:?}"),
        };
    assert_eq!(refused(Comparer::new().alpha(2.0), 1.0), "alpha");
    assert_eq!(
        refused(Comparer::new().method(Method::Alpha).alpha(f64::NAN), 1.0),
        "alpha"
    );
    assert_eq!(
        refused(Comparer::new().time_limit(Duration::ZERO), 1.0),
        "time_limit"
    );
    assert_eq!(refused(Comparer::new(), -1.0), "max_distance");
    assert_eq!(
        refused(Comparer::new().method(Method::Sqrt), f64::NAN),
        "max_distance"
    );
    assert!(
        Comparer::new()
            .distance_within(&one, &one, f64::INFINITY)
            .unwrap()
            .is_some()
    );
    assert!(
        "fast"
            .parse::<Method>()
            .unwrap_err()
            .to_string()
            .contains("exact, approx, sqrt, alpha")
    );
}

#[test]
fn threads_change_nothing_and_cancellation_stops_every_method() {
    let workloads::Workload { a, b, .. } = workloads::laps(3000, 1);
    for &method in Method::ALL {
        let comparer = at_gap(10.0).method(method).seed(7);
        let [one, three] = [1, 3].map(|count| {
            let found = comparer
                .clone()
                .threads(Threads::new(count).unwrap())
                .align(&a, &b)
                .unwrap();
            (
                found.score.distance,
                found.score.lower_bound,
                found.matching,
            )
        });
        assert_eq!(one, three, "{method}");
        let control = Control::new();
        control.cancel();
        assert_eq!(
            comparer.control(control).align(&a, &b),
            Err(Error::Cancelled),
            "{method}"
        );
    }
}

#[test]
fn refining_mends_the_matching_of_any_method() {
    let workloads::Workload { a, b, .. } = workloads::route(1000, 1);
    let comparer = at_gap(10.0).method(Method::Alpha).alpha(5.0);
    let rough = comparer.align(&a, &b).unwrap();
    let refined = comparer.refine(&a, &b, &rough.matching).unwrap().score;
    let optimum = at_gap(10.0).distance(&a, &b).unwrap().distance;
    assert!(rough.score.distance > 1.1 * optimum && refined.distance < 1.02 * optimum);
    assert_eq!((refined.method, refined.alpha), (Method::Approx, None));
}
