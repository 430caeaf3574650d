//! Divergences against their definition, written out.

use ged_testkit::random::Random;
use ged_testkit::workloads;
use geoedit::{Control, Error, Matching, Resampling, Sequence, Side, euclidean};
use proptest::prelude::{any, proptest};

use crate::{at_gap, line, plane, seeded, track};

fn to_leg(x: &[f64], p: &[f64], q: &[f64]) -> f64 {
    let dot: f64 = (0..x.len()).map(|k| (x[k] - p[k]) * (q[k] - p[k])).sum();
    let share = if p == q {
        0.0
    } else {
        (dot / euclidean(p, q).powi(2)).clamp(0.0, 1.0)
    };
    let foot: Vec<_> = p.iter().zip(q).map(|(p, q)| p + share * (q - p)).collect();
    euclidean(x, &foot)
}

/// Start, end and largest offset of each run of `own`.
fn by_definition(
    own: &Sequence,
    other: &Sequence,
    matching: &Matching,
    gap: f64,
) -> Vec<(usize, usize, f64)> {
    let (own, other) = (own.points(), other.points());
    let mut runs: Vec<(usize, usize, f64)> = Vec::new();
    for i in (0..own.len()).filter(|&i| matching.iter().all(|pair| pair.0 != i)) {
        let first = matching
            .iter()
            .rfind(|pair| pair.0 < i)
            .map_or(0, |pair| pair.1);
        let last = matching
            .iter()
            .find(|pair| pair.0 > i)
            .map_or(other.len() - 1, |pair| pair.1);
        let offset = (first..=last)
            .map(|j| to_leg(own.point(i), other.point(j), other.point(last.min(j + 1))))
            .fold(f64::INFINITY, f64::min);
        match runs.last_mut() {
            _ if offset <= 2.0 * gap => {}
            Some(run) if run.1 == i => *run = (run.0, i + 1, run.2.max(offset)),
            _ => runs.push((i, i + 1, offset)),
        }
    }
    runs
}

fn check(a: &Sequence, b: &Sequence, matching: &Matching, gap: f64) -> usize {
    let found = at_gap(gap).divergences(a, b, matching).unwrap();
    assert!(found.is_sorted_by(|x, y| x.length >= y.length));
    let swapped = matching.clone().swapped();
    for (side, own, other, matching) in [(Side::A, a, b, matching), (Side::B, b, a, &swapped)] {
        let mut ours: Vec<_> = found
            .iter()
            .filter(|divergence| divergence.side == side)
            .collect();
        ours.sort_by_key(|divergence| divergence.start);
        let expected = by_definition(own, other, matching, gap);
        assert_eq!(ours.len(), expected.len());
        let along = |to: usize| {
            (0..to)
                .map(|i| euclidean(own.points().point(i), own.points().point(i + 1)))
                .sum::<f64>()
        };
        for (ours, (start, end, offset)) in ours.into_iter().zip(expected) {
            assert_eq!((ours.start, ours.end), (start, end));
            assert!(
                (ours.max_offset - offset).abs() <= 1e-9 * offset,
                "{ours:?} against {offset}"
            );
            assert!((ours.along - along(start)).abs() < 1e-6);
            assert!((ours.length - (along(end - 1) - along(start))).abs() < 1e-6);
        }
    }
    found.len()
}

/// A walk with pauses and leaps, so that legs of all lengths occur.
fn walk(random: &mut Random, points: usize, dimension: usize) -> Sequence {
    let mut at = vec![0.0; dimension];
    let mut coordinates = Vec::new();
    for _ in 0..points {
        let stride = [0.0, 1.0, 1.0, 1.0, 1.0, 20.0][random.below(6)];
        at.iter_mut()
            .filter(|_| stride > 0.0)
            .for_each(|x| *x = 0.98 * *x + random.normal(stride));
        coordinates.extend(&at);
    }
    Sequence::new(coordinates, dimension).unwrap()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn equal_the_definition(seed in any::<u64>(), m in 1..200usize, n in 1..200usize, dimension in 1..6usize, gap in 0.05..15.0) {
        let mut random = Random::new(seed);
        let (a, b) = (walk(&mut random, m, dimension), walk(&mut random, n, dimension));
        check(&a, &b, &at_gap(gap).align(&a, &b).unwrap().matching, gap);
        check(&a, &b, &Matching::default(), gap);
    }
}

#[test]
fn equal_the_definition_on_laps_and_clouds_at_a_tiny_gap() {
    for workload in [workloads::laps(1200, 1), workloads::cloud(600, 1)] {
        assert!(check(&workload.a, &workload.b, &Matching::default(), 0.03) > 20);
    }
}

#[test]
fn do_not_depend_on_the_sampling_rate() {
    let direct = plane([[0.0, 0.0], [3000.0, 0.0]]);
    let detour = plane([
        [0.0, 0.0],
        [1000.0, 0.0],
        [1000.0, 300.0],
        [1500.0, 300.0],
        [1500.0, 0.0],
        [3000.0, 0.0],
    ]);
    for (step_a, step_b) in [(1.0, 1.0), (1.0, 10.0), (100.0, 2.0), (3000.0, 5.0)] {
        let resample = |step, sequence| Resampling::step(step).unwrap().apply(sequence).unwrap();
        let (a, b) = (resample(step_a, &direct), resample(step_b, &detour));
        let matching = at_gap(10.0).align(&a, &b).unwrap().matching;
        let found = at_gap(10.0).divergences(&a, &b, &matching).unwrap();
        assert_eq!(
            found
                .iter()
                .filter(|divergence| divergence.side == Side::B)
                .count(),
            1
        );
        // The detour is 1,100 long, and up to twice the gap and a step at each end is still on course.
        assert!(
            (1040.0..=1100.0).contains(&found[0].length.round()),
            "{found:?}"
        );
        assert!(
            (1000.0..=1030.0).contains(&found[0].along.round()),
            "{found:?}"
        );
        assert!((found[0].max_offset - 300.0).abs() < 1.0);
    }
}

#[test]
fn a_long_leg_follows_the_surface() {
    let planned = track([[50.0, 1.0], [51.0, 1.0]]);
    let sailed = track((0..=1000).map(|i| [50.0 + f64::from(i) / 1000.0, 1.0]));
    let matching = at_gap(10.0).align(&planned, &sailed).unwrap().matching;
    assert_eq!(
        at_gap(10.0)
            .divergences(&planned, &sailed, &matching)
            .unwrap(),
        []
    );
}

#[test]
fn exactly_twice_the_gap_is_on_course() {
    let (a, b) = (line(&[0.0]), line(&[2.0]));
    assert_eq!(check(&a, &b, &Matching::default(), 1.0), 0);
    assert_eq!(check(&a, &b, &Matching::default(), 0.999), 2);
}

#[test]
fn everything_is_off_the_course_of_an_empty_sequence() {
    let (empty, two) = (line(&[]), plane([[0.0, 0.0], [3.0, 4.0]]));
    let found = at_gap(1.0)
        .divergences(&empty, &two, &Matching::default())
        .unwrap();
    let summary: Vec<_> = found
        .iter()
        .map(|d| (d.side, d.start, d.end, d.length, d.max_offset))
        .collect();
    assert_eq!(summary, [(Side::B, 0, 2, 5.0, f64::INFINITY)]);
    assert_eq!(
        at_gap(1.0)
            .divergences(&empty, &empty, &Matching::default())
            .unwrap(),
        []
    );
}

#[test]
fn refuse_a_foreign_matching_and_obey_cancellation() {
    let (a, b) = (line(&[0.0]), line(&[9.0]));
    let foreign = Matching::new([(0, 1)]).unwrap();
    assert_eq!(
        at_gap(1.0).divergences(&a, &b, &foreign),
        Err(Error::Pair { a: 0, b: 1 })
    );
    let control = Control::new();
    control.cancel();
    let cancelled = at_gap(1.0)
        .control(control)
        .divergences(&a, &b, &Matching::default());
    assert_eq!(cancelled, Err(Error::Cancelled));
}
