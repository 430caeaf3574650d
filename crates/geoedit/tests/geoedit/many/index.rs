//! The index against the matrix.

use std::ops::ControlFlow;

use ged_testkit::archive::on_earth;
use ged_testkit::random::Random;
use ged_testkit::workloads::{self, CITY_GAP};
use geoedit::many::{self, Index, Measure, Neighbour, Threshold};
use geoedit::{Comparer, Control, Error, Gap, Sequence, Threads};

fn comparer(gap: f64) -> Comparer {
    Comparer::new().gap(Gap::new(gap).unwrap())
}

/// Short walks on a lattice, so that ties abound, from a few far-flung places. Some are empty, some
/// are copies, and a few are too long for a batch.
fn walks(
    random: &mut Random,
    count: usize,
    dimension: usize,
    (scale, origin): (f64, f64),
) -> Vec<Sequence> {
    let mut all: Vec<Sequence> = Vec::new();
    for index in 0..count {
        let mut place = Random::new(random.below(14) as u64);
        let mut point = Vec::from_iter((0..dimension).map(|_| 16.0 * place.below(60) as f64));
        let length = if index % 40 == 7 {
            520
        } else {
            random.below(9)
        };
        let mut coordinates = Vec::new();
        for _ in 0..length {
            point[random.below(dimension)] += random.below(5) as f64 - 2.0;
            coordinates.extend(point.iter().map(|x| origin + scale * x));
        }
        all.push(match index % 9 {
            8 => all[random.below(index)].clone(),
            _ => Sequence::new(coordinates, dimension).unwrap(),
        });
    }
    all
}

type Found = (usize, f64, f64);

fn plain(neighbours: &[Neighbour]) -> Vec<Found> {
    neighbours
        .iter()
        .map(|own| (own.index, own.distance, own.similarity))
        .collect()
}

/// Checks every kind of call, and says whether the index made lists.
fn check(comparer: &Comparer, members: &[Sequence], queries: &[Sequence], case: &str) -> bool {
    let index = Index::new(comparer, members).unwrap();
    let gap = index.gap();
    let rows = |queries: &[Sequence]| -> Vec<Vec<Found>> {
        let matrix = many::cross_matrix(comparer, queries, members, Measure::Distance).unwrap();
        let row = |(at, query): (usize, &Sequence)| {
            let entry = |(other, distance): (usize, f64)| {
                (
                    other,
                    distance,
                    gap.similarity(distance, query.len() + members[other].len()),
                )
            };
            matrix.row(at).enumerate().map(entry).collect()
        };
        queries.iter().enumerate().map(row).collect()
    };
    let sorted = |row: &[Found], measure| {
        let key = |found: &Found| {
            if measure == Measure::Distance {
                found.1
            } else {
                -found.2
            }
        };
        let mut row = row.to_vec();
        row.sort_by(|x, y| key(x).total_cmp(&key(y)));
        row
    };
    let (cross, own) = (rows(queries), rows(members));
    for measure in [Measure::Distance, Measure::Similarity] {
        for k in [1, 5, 30, 1000] {
            for (query, row) in queries.iter().zip(&cross) {
                let found = plain(&index.nearest(query, k, measure).unwrap().neighbours);
                assert_eq!(found, sorted(row, measure)[..k.min(row.len())], "{case}");
            }
        }
        let others = many::nearest_others(comparer, members, 3, measure).unwrap();
        for (at, (found, row)) in others.iter().zip(&own).enumerate() {
            let mut row = sorted(row, measure);
            row.retain(|entry| entry.0 != at);
            assert_eq!(plain(&found.neighbours), row[..3], "{case}");
        }
    }
    let distances =
        [0.0, 3.0, 9.0, f64::INFINITY].map(|gaps| Threshold::MaxDistance(gaps * gap.get()));
    for threshold in distances
        .into_iter()
        .chain([0.0, 0.01, 0.5, 1.0].map(Threshold::MinSimilarity))
    {
        let (measure, is_within): (_, &dyn Fn(&Found) -> bool) = match threshold {
            Threshold::MaxDistance(most) => (Measure::Distance, &move |found| {
                found.1 <= most * (1.0 + 1e-12)
            }),
            Threshold::MinSimilarity(least) => (Measure::Similarity, &move |found| {
                1.0 - found.2 <= (1.0 - least) * (1.0 + 1e-12)
            }),
            _ => unreachable!(),
        };
        for (query, row) in queries.iter().zip(&cross) {
            let expected = Vec::from_iter(sorted(row, measure).into_iter().filter(is_within));
            assert_eq!(
                plain(&index.within(query, threshold).unwrap().neighbours),
                expected,
                "{case}, {threshold:?}"
            );
        }
        for (against, rows) in [(None, &own), (Some(queries), &cross)] {
            let all =
                (0..members.len()).flat_map(|a| (0..rows.len()).map(move |b| (b, rows[b][a])));
            let expected =
                all.filter(|(b, found)| is_within(found) && (against.is_some() || found.0 < *b));
            let found = index.join(against, threshold).unwrap().into_iter();
            assert!(
                found
                    .map(|pair| (pair.b, (pair.a, pair.distance, pair.similarity)))
                    .eq(expected),
                "{case}, {threshold:?}"
            );
        }
    }
    index.bytes() > 0
}

#[test]
fn answers_equal_the_matrix_in_any_dimension_and_at_any_scale() {
    let frames = [
        (1.0, 0.0),
        (0.1, -7e3),
        (1e-140, 0.0),
        (1e140, 1e145),
        (1.0, 1e15),
        (1.0, 16.0 * 2f64.powi(40) - 500.0),
    ];
    let mut with_lists = 0;
    for seed in 0..30 {
        let (mut random, dimension, frame) = (
            Random::new(seed),
            [1, 2, 3, 4, 9][seed as usize % 5],
            frames[seed as usize % 6],
        );
        let (members, queries) = (
            walks(&mut random, 70, dimension, frame),
            walks(&mut random, 10, dimension, frame),
        );
        let comparer = comparer(frame.0 * [1.0, 0.7][seed as usize % 4 / 2])
            .threads(Threads::new(1 + seed as usize % 2).unwrap());
        with_lists += usize::from(check(
            &comparer,
            &members,
            &queries,
            &format!("seed {seed}"),
        ));
    }
    // Both ways of searching are tested.
    assert!((15..30).contains(&with_lists), "{with_lists}");
}

#[test]
fn answers_equal_the_matrix_on_the_earth() {
    let trips = workloads::city(100, 1);
    let trips = Vec::from_iter(
        trips
            .iter()
            .map(|trip| on_earth(trip.points().coordinates().as_chunks().0)),
    );
    assert!(check(&Comparer::new(), &trips[8..], &trips[..8], "city"));
}

#[test]
fn collections_without_points_can_be_searched() {
    let (empty, one) = (
        Sequence::new(Vec::new(), 3).unwrap(),
        Sequence::new(vec![1.0; 2], 2).unwrap(),
    );
    check(
        &Comparer::new(),
        &vec![empty.clone(); 60],
        &[empty, one.clone()],
        "all empty",
    );
    let index = Index::new(&Comparer::new(), &[]).unwrap();
    assert_eq!(
        index
            .nearest(&one, 1, Measure::Distance)
            .unwrap()
            .neighbours,
        []
    );
    assert_eq!(index.join(None, Threshold::MinSimilarity(0.0)).unwrap(), []);
}

#[test]
fn few_trips_of_a_city_are_aligned() {
    let trips = workloads::city(5000, 2);
    let index = Index::new(&comparer(CITY_GAP), &trips).unwrap();
    let points: usize = trips.iter().map(Sequence::len).sum();
    assert!(index.bytes() < 16 * points / 5, "{}", index.bytes());
    let cells = |query: &Sequence| {
        index
            .nearest(query, 6, Measure::Similarity)
            .unwrap()
            .work
            .cells
    };
    // Under twenty whole tables a query.
    assert!(trips[..50].iter().map(cells).sum::<u64>() < 50 * 20 * 225 * 225);
    let pens = workloads::pens();
    assert_eq!(
        Index::new(&comparer(workloads::PENS_GAP), &pens)
            .unwrap()
            .bytes(),
        0
    );
}

#[test]
fn a_join_too_large_to_hold_is_refused_but_streams() {
    let dots = Vec::from_iter(
        (0..2_000_000).map(|at| Sequence::new(vec![f64::from(at % 1000) * 100.0], 1).unwrap()),
    );
    let (index, all) = (
        Index::new(&Comparer::new(), &dots[..200_000]).unwrap(),
        Threshold::MinSimilarity(0.0),
    );
    let Err(Error::TooLarge { bytes, .. }) = index.join(Some(&dots), all) else {
        panic!("it fits")
    };
    assert_eq!(bytes / 32, 400_000_000_000);
    let first = index.join_each(None, all, |pairs| ControlFlow::Break(pairs.len()));
    assert_eq!(first, Ok(ControlFlow::Break(199_999)));
}

#[test]
fn bad_calls_are_refused() {
    let (trips, line) = (
        workloads::city(100, 3),
        Sequence::new(vec![0.0], 1).unwrap(),
    );
    for index in [&trips[..3], &trips].map(|trips| Index::new(&comparer(CITY_GAP), trips).unwrap())
    {
        assert!(matches!(
            index.nearest(&line, 1, Measure::Distance),
            Err(Error::DimensionMismatch { .. })
        ));
        assert!(index.nearest(&trips[0], 0, Measure::Distance).is_err());
        for threshold in [
            Threshold::MaxDistance(-1.0),
            Threshold::MinSimilarity(50.0),
            Threshold::MinSimilarity(f64::NAN),
        ] {
            assert!(
                index.within(&trips[0], threshold).is_err()
                    && index.join(Some(&[]), threshold).is_err()
            );
        }
        let control = Control::new();
        control.cancel();
        assert_eq!(
            index
                .control(control)
                .join(None, Threshold::MinSimilarity(0.1)),
            Err(Error::Cancelled)
        );
    }
}

#[test]
fn leaving_one_out_equals_the_matrix_on_a_collection_large_enough_for_lists() {
    let (comparer, trips) = (comparer(workloads::CITY_GAP), workloads::city(420, 4));
    assert!(Index::new(&comparer, &trips).unwrap().bytes() > 0);
    for (measure, sign) in [(Measure::Distance, 1.0), (Measure::Similarity, -1.0)] {
        let matrix = many::matrix(&comparer, &trips, measure).unwrap();
        // More neighbours than a trip has on its course, so that strangers are ranked too.
        let found = many::nearest_others(&comparer, &trips, 25, measure).unwrap();
        for (own, nearest) in found.iter().enumerate() {
            let mut row = Vec::from_iter(matrix.row(own).enumerate().filter(|(at, _)| *at != own));
            row.sort_by(|x, y| (sign * x.1).total_cmp(&(sign * y.1)));
            let expected = Vec::from_iter(row[..25].iter().map(|entry| entry.0));
            let indices = Vec::from_iter(nearest.neighbours.iter().map(|one| one.index));
            assert_eq!(indices, expected, "{measure}, trip {own}");
        }
    }
}
