//! Bad input is refused at the entrance, and good input keeps its meaning.

use ged_core::{Error, Gap, Matching, Position, Problem, Sequence, euclidean};
use geographiclib_rs::{Geodesic, InverseGeodesic};

fn gap(value: f64) -> Gap {
    Gap::new(value).unwrap()
}

#[test]
fn unusable_coordinates_name_their_point() {
    for value in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 2e150] {
        let error = Sequence::new(vec![0.0, 0.0, 1.0, value], 2).unwrap_err();
        assert!(
            matches!(error, Error::Coordinate { point: 1, .. }),
            "{error}"
        );
    }
}

#[test]
fn shapes_and_gaps_are_checked() {
    assert_eq!(Sequence::new(vec![], 0), Err(Error::Dimension(0)));
    assert_eq!(Sequence::new(vec![], 4097), Err(Error::Dimension(4097)));
    assert_eq!(
        Sequence::new(vec![0.0; 3], 2),
        Err(Error::PartialPoint {
            coordinates: 3,
            dimension: 2
        })
    );
    for value in [0.0, -1.0, f64::NAN, f64::INFINITY, 2e150, 1e-151] {
        assert!(Gap::new(value).is_err(), "{value}");
    }
}

#[test]
fn only_like_sequences_make_a_problem() {
    let line = Sequence::new(vec![0.0; 10], 1).unwrap();
    let space = Sequence::new(vec![0.0; 30], 3).unwrap();
    let earth = Sequence::from_positions([Position::new(0.0, 0.0)]).unwrap();
    let empty = Sequence::new(vec![], 1).unwrap();
    assert_eq!(
        Problem::new(&line, &space, gap(1.0)).unwrap_err(),
        Error::DimensionMismatch { a: 1, b: 3 }
    );
    assert_eq!(
        Problem::new(&space, &earth, gap(1.0)).unwrap_err(),
        Error::GeographicMismatch
    );
    assert_eq!(
        Problem::new(&empty, &earth, gap(1.0)).unwrap().dimension(),
        3
    );
}

#[test]
fn matchings_rise_and_stay_in_range() {
    assert_eq!(
        Matching::new([(0, 1), (1, 1)]),
        Err(Error::Pair { a: 1, b: 1 })
    );
    let line = Sequence::new(vec![0.0; 2], 1).unwrap();
    let problem = Problem::new(&line, &line, gap(1.0)).unwrap();
    assert_eq!(
        problem.cost(&Matching::new([(0, 2)]).unwrap()),
        Err(Error::Pair { a: 0, b: 2 })
    );
}

#[test]
fn a_swapped_latitude_is_suggested() {
    let error = Sequence::from_positions([Position::new(122.0, 37.0)]).unwrap_err();
    assert!(error.to_string().contains("swapped"));
}

#[test]
fn short_chords_equal_geodesics_even_across_the_antimeridian_and_a_pole() {
    let cases = [
        [0.0, 179.9999, 0.0, -179.9999],
        [89.9999, 0.0, 89.9999, 180.0],
        [46.75, 7.62, 46.751, 7.621],
    ];
    for [lat_a, lon_a, lat_b, lon_b] in cases {
        let geodesic: f64 = Geodesic::wgs84().inverse(lat_a, lon_a, lat_b, lon_b);
        let chord = euclidean(
            &Position::new(lat_a, lon_a).to_earth_centred(),
            &Position::new(lat_b, lon_b).to_earth_centred(),
        );
        assert!(
            (chord - geodesic).abs() < 1e-6,
            "{chord} against {geodesic}"
        );
    }
}

#[test]
fn positions_survive_the_round_trip() {
    for latitude in [-90.0, -45.5, 0.0, 12.25, 89.99, 90.0] {
        for elevation in [-1e5, 0.0, 8848.0, 1e5] {
            let there = Position::new(latitude, -180.09)
                .with_elevation(elevation)
                .to_earth_centred();
            let back = Position::from_earth_centred(there);
            assert!(
                euclidean(&there, &back.to_earth_centred()) < 1e-6,
                "{back:?}"
            );
            // A pole is one point, whatever its longitude.
            assert!(f64::abs(latitude) == 90.0 || (back.longitude - 179.91).abs() < 1e-9);
        }
    }
}
