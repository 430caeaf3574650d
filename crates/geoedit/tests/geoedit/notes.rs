//! Each note appears when it should, its advice works, and healthy pairs get none.

use ged_testkit::workloads::{self, Workload};
use geoedit::{Method, Note, Resampling, Sequence};

use crate::{at_gap, line, plane, track};

fn notes(a: &Sequence, b: &Sequence, gap: f64) -> Vec<Note> {
    let score = at_gap(gap).distance(a, b).unwrap();
    at_gap(gap).notes(a, b, &score).unwrap()
}

fn similarity(a: &Sequence, b: &Sequence, gap: f64) -> f64 {
    at_gap(gap).distance(a, b).unwrap().similarity
}

fn points(sequence: &Sequence) -> impl DoubleEndedIterator<Item = [f64; 2]> {
    sequence.points().iter().map(|point| [point[0], point[1]])
}

fn resampled(step: f64, sequence: &Sequence) -> Sequence {
    Resampling::step(step).unwrap().apply(sequence).unwrap()
}

#[test]
fn healthy_pairs_get_none() {
    for name in workloads::NAMES {
        let Workload { a, b, gap } = workloads::named(name, 3000, 1);
        assert_eq!(notes(&a, &b, gap.get()), [], "{name}");
    }
}

#[test]
fn uneven_spacing_names_a_step_that_helps() {
    let Workload { a, b, .. } = workloads::route(2000, 1);
    let b = plane(points(&b).step_by(4));
    let [
        Note::SpacingDiffers {
            a: dense,
            b: sparse,
            step,
            ..
        },
    ] = notes(&a, &b, 10.0)[..]
    else {
        panic!("{:?}", notes(&a, &b, 10.0));
    };
    assert!(sparse > 3.0 * dense && step == 5.0);
    assert!(
        similarity(&resampled(step, &a), &resampled(step, &b), 10.0)
            > 2.0 * similarity(&a, &b, 10.0)
    );
}

#[test]
fn spacing_must_differ_by_more_than_half() {
    let every = |step: f64| plane((0..100).map(|i| [step * f64::from(i), 0.0]));
    assert_eq!(notes(&every(2.0), &every(3.0), 10.0), []);
    assert!(matches!(
        notes(&every(3.1), &every(2.0), 10.0)[..],
        [Note::SpacingDiffers { .. }]
    ));
}

#[test]
fn reversal_is_found_at_any_length_and_on_laps() {
    for Workload { a, b, .. } in [
        workloads::route(100, 1),
        workloads::route(30_000, 2),
        workloads::laps(5000, 3),
    ] {
        assert_eq!(notes(&a, &plane(points(&b).rev()), 10.0), [Note::Reversed]);
    }
}

#[test]
fn swapped_axes_are_found_on_either_side() {
    let Workload { a, b, .. } = workloads::route(3000, 1);
    assert_eq!(
        notes(&a, &plane(points(&b).map(|[x, y]| [y, x])), 10.0),
        [Note::AxesSwapped]
    );

    let degrees = |[x, y]: [f64; 2]| [46.0 + y / 111e3, 7.0 + x / 77e3];
    let right = track(points(&a).map(degrees));
    let wrong = track(points(&b).map(degrees).map(|[lat, lon]| [lon, lat]));
    assert_eq!(notes(&right, &wrong, 10.0), [Note::AxesSwapped]);
    assert_eq!(notes(&wrong, &right, 10.0), [Note::AxesSwapped]);
}

#[test]
fn a_small_gap_names_one_that_helps() {
    for (name, points) in [
        ("route", 200),
        ("route", 20_000),
        ("laps", 3000),
        ("cloud", 2000),
    ] {
        let Workload { a, b, .. } = workloads::named(name, points, 1);
        let [Note::GapTooSmall { gap, .. }] = notes(&a, &b, 0.01)[..] else {
            panic!("{name}: {:?}", notes(&a, &b, 0.01));
        };
        assert!(
            gap.get() <= 20.0 && similarity(&a, &b, gap.get()) > 0.4,
            "{name}: {gap:?}"
        );
    }
}

#[test]
fn sparse_points_on_one_curve_call_for_resampling() {
    let from = |start: f64| plane((0..40).map(|i| [start + 100.0 * f64::from(i), 0.0]));
    assert!(matches!(
        notes(&from(0.0), &from(50.0), 10.0)[..],
        [Note::Sparse { step: 5.0, .. }]
    ));
}

#[test]
fn distant_sequences_say_how_far() {
    let a = plane([[0.0, 0.0], [1.0, 0.0], [2.0, 0.0]]);
    let b = plane(points(&a).map(|[x, y]| [x, y + 500.0]));
    assert!(matches!(
        notes(&a, &b, 1.0)[..],
        [Note::FarApart {
            distance: 500.0,
            ..
        }]
    ));
}

#[test]
fn the_papers_methods_own_up() {
    let Workload { a, b, .. } = workloads::route(3000, 1);
    let comparer = at_gap(10.0).method(Method::Sqrt);
    let score = comparer.distance(&a, &b).unwrap();
    assert_eq!(
        comparer.notes(&a, &b, &score).unwrap(),
        [Note::EmptyMatching]
    );

    for (alpha, is_clamped) in [(0.5, true), (8.0, false), (1000.0, true)] {
        let comparer = at_gap(10.0).method(Method::Alpha).alpha(alpha);
        let score = comparer.distance(&a, &b).unwrap();
        let notes = comparer.notes(&a, &b, &score).unwrap();
        assert_eq!(
            notes
                .iter()
                .any(|note| matches!(note, Note::AlphaClamped { .. })),
            is_clamped
        );
        assert_eq!(score.alpha != Some(alpha), is_clamped);
    }
}

#[test]
fn extreme_input_does_not_fail() {
    let extremes = [
        &[][..],
        &[0.0],
        &[5.0; 40],
        &[-1e150, 1e150],
        &[1e-300, 2e-300],
        &[1e150; 3],
    ];
    let mut sequences: Vec<_> = extremes.iter().map(|values| line(values)).collect();
    sequences.push(line(&[-1e150, 1e150].repeat(2000)));
    for gap in [1e-150, 1.0, 1e150] {
        for a in &sequences {
            for b in &sequences {
                assert!(notes(a, b, gap).len() <= 2);
            }
        }
    }
}
