//! Resampling, in the plane and over the Earth.

use geoedit::{Error, Position, Resampling, Sequence, euclidean, length};
use proptest::prelude::{prop, proptest};

use crate::{at_gap, line, plane, seeded, track};

fn by_step(step: f64, sequence: &Sequence) -> Sequence {
    Resampling::step(step).unwrap().apply(sequence).unwrap()
}

fn by_count(count: usize, sequence: &Sequence) -> Sequence {
    Resampling::count(count).unwrap().apply(sequence).unwrap()
}

/// The point at a distance along the curve, found afresh.
fn point_at(points: &[[f64; 2]], mut along: f64) -> [f64; 2] {
    for leg in points.windows(2) {
        let length = euclidean(&leg[0], &leg[1]);
        if along < length {
            return [0, 1].map(|k| leg[0][k] + along / length * (leg[1][k] - leg[0][k]));
        }
        along -= length;
    }
    points[points.len() - 1]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn points_are_even_and_the_ends_are_kept(lattice in prop::collection::vec([0..4i32, 0..4i32], 1..30), count in 2..60usize, step in 0.1..9.0) {
        let points: Vec<_> = lattice.iter().map(|point| point.map(f64::from)).collect();
        let sequence = plane(points.clone());
        let (counted, stepped, total) = (by_count(count, &sequence), by_step(step, &sequence), length(&sequence));
        assert_eq!((counted.len(), stepped.len()), (count, (total / step).ceil() as usize + 1));
        for even in [counted.points(), stepped.points()] {
            let legs = even.len() - 1;
            assert_eq!((even.point(0), even.point(legs)), (&points[0][..], &points[points.len() - 1][..]));
            for k in 1..legs {
                assert!(euclidean(even.point(k), &point_at(&points, total * k as f64 / legs as f64)) < 1e-9);
            }
        }
    }
}

#[test]
fn the_sampling_rate_stops_counting() {
    let sparse = plane([[0.0, 0.0], [100.0, 0.0]]);
    let dense = plane((0..=10).map(|i| [10.0 * f64::from(i), 0.0]));
    let distance = |a: &Sequence, b: &Sequence| at_gap(1.0).distance(a, b).unwrap().distance;
    assert_eq!(distance(&sparse, &dense), 9.0);
    assert_eq!(
        distance(&by_step(10.0, &sparse), &by_step(10.0, &dense)),
        0.0
    );
}

#[test]
fn rounding_in_the_length_adds_no_point() {
    let tenths = line(&(0..=30).map(|i| 0.1 * f64::from(i)).collect::<Vec<_>>());
    assert_eq!(by_step(0.1, &tenths).len(), 31);
}

#[test]
fn geographic_points_go_the_short_way_over_the_surface() {
    let positions =
        |sequence: Sequence| (0..sequence.len()).map(move |i| sequence.position(i).unwrap());
    let across = by_step(5.0, &track([[0.0, 179.9999], [0.0, -179.9999]]));
    assert_eq!(across.len(), 6);
    assert!(positions(across).all(|at| at.longitude.abs() > 179.9998));

    let over_the_pole = by_count(3, &track([[80.0, 0.0], [80.0, 180.0]]));
    assert!(over_the_pole.position(1).unwrap().latitude > 89.999_999);

    for ends in [
        [[51.5, 0.0], [40.7, -74.0]],
        [[0.0, 0.0], [0.0, 180.0]],
        [[90.0, 0.0], [-90.0, 0.0]],
    ] {
        let flight = by_count(100, &track(ends));
        let step = length(&track(ends)) / 99.0;
        let hop = |i| euclidean(flight.points().point(i), flight.points().point(i + 1));
        assert!(
            (0..99).all(|i| (hop(i) / step - 1.0).abs() < 0.005),
            "{ends:?}"
        );
        assert!(positions(flight).all(|at| at.elevation.abs() < 1e-6));
    }
    assert!((length(&track([[0.0, 0.0], [0.0, 90.0]])) - 10_018_754.17).abs() < 0.01);
}

#[test]
fn elevation_is_interpolated() {
    let climb = [(46.0, 0.0), (46.1, 2000.0)]
        .map(|(lat, height)| Position::new(lat, 7.0).with_elevation(height));
    let middle = by_count(3, &Sequence::from_positions(climb).unwrap())
        .position(1)
        .unwrap();
    assert!((middle.elevation - 1000.0).abs() < 0.01);
}

#[test]
fn times_come_along_through_pauses_and_holes() {
    let sequence = line(&[0.0, 0.0, 2.0, 2.0, 4.0, 6.0]);
    let times = [0.0, 10.0, 12.0, 50.0, 52.0, f64::NAN];
    let (_, carried) = Resampling::step(1.0)
        .unwrap()
        .apply_with_times(&sequence, &times)
        .unwrap();
    assert_eq!(carried[..5], [0.0, 11.0, 50.0, 51.0, 52.0]);
    assert!(carried[5].is_nan() && carried[6].is_nan());
    assert!(
        Resampling::count(2)
            .unwrap()
            .apply_with_times(&sequence, &[0.0])
            .is_err()
    );
}

#[test]
fn empty_and_single_sequences_pass() {
    assert_eq!(by_count(3, &line(&[])), line(&[]));
    assert_eq!(by_count(3, &line(&[7.0])), line(&[7.0; 3]));
    assert_eq!(by_step(1.0, &line(&[7.0, 7.0])), line(&[7.0]));
}

#[test]
fn absurd_rules_are_refused_at_once() {
    for step in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(Resampling::step(step).is_err());
    }
    assert!(
        [0, 1, usize::MAX]
            .into_iter()
            .all(|count| Resampling::count(count).is_err())
    );
    for rule in [
        Resampling::step(1e-9),
        Resampling::step(5e-324),
        Resampling::count(2_000_000_000),
    ] {
        let refused = rule.unwrap().apply(&line(&[0.0, 100.0]));
        assert!(matches!(
            refused,
            Err(Error::Option {
                name: "resampling",
                ..
            })
        ));
    }
}
