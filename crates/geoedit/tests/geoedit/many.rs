//! Matrices, nearest neighbours and windows.

mod index;
mod matrix;
mod nearest;
mod public_api;

use std::thread;

use ged_testkit::random::Random;
use ged_testkit::workloads;
use geoedit::many::{self, Matrix, Measure};
use geoedit::{Comparer, Control, Error, Method, Result, Sequence, Threads};

use crate::{at_gap, line, plane, track};

fn on(threads: usize, comparer: &Comparer) -> Comparer {
    comparer.clone().threads(Threads::new(threads).unwrap())
}

fn rows(matrix: &Matrix) -> Vec<Vec<f64>> {
    (0..matrix.rows())
        .map(|row| matrix.row(row).collect())
        .collect()
}

/// Stretches of two recordings of the same laps, on both sides of the length that shares a vector.
fn stretches(count: usize) -> Vec<Sequence> {
    let (laps, mut random) = (workloads::laps(3000, 1), Random::new(2));
    let stretch = |index: usize| {
        let len = if index % 9 == 4 {
            450 + random.below(300)
        } else {
            random.below(150)
        };
        let (start, side) = (random.below(2000), [&laps.a, &laps.b][index % 2]);
        Sequence::new(
            side.points()
                .slice(start..start + len)
                .coordinates()
                .to_vec(),
            2,
        )
        .unwrap()
    };
    let mut sequences: Vec<_> = (0..count).map(stretch).collect();
    // Exact ties, short and long.
    sequences.extend([1, 4, 1, 4].map(|index| sequences[index].clone()));
    sequences
}

#[test]
fn a_matrix_too_large_is_refused_and_nearest_still_works() -> Result<()> {
    let sequences: Vec<_> = (0..2_200_000)
        .map(|index| line(&[f64::from(index)]))
        .collect();
    let comparer = Comparer::new();
    let error = many::matrix(&comparer, &sequences, Measure::Distance).unwrap_err();
    assert!(matches!(
        error,
        Error::TooLarge {
            bytes: 19_359_991_200_000,
            ..
        }
    ));
    assert!(error.to_string().contains("2200000 by 2200000"), "{error}");
    let everyone = many::nearest_others(&comparer, &sequences, usize::MAX, Measure::Distance);
    assert!(matches!(everyone, Err(Error::TooLarge { .. })));
    let nearest = many::nearest(
        &comparer,
        &line(&[2_100_000.25]),
        &sequences,
        2,
        Measure::Distance,
    )?;
    let found: Vec<_> = nearest
        .neighbours
        .iter()
        .map(|one| (one.index, one.distance))
        .collect();
    assert_eq!(found, [(2_100_000, 0.25), (2_100_001, 0.75)]);
    Ok(())
}

#[test]
fn input_is_checked_before_any_work() {
    let mut sequences = vec![line(&[1.0, 2.0]); 1000];
    sequences[0] = plane([]);
    sequences[999] = plane([[1.0, 2.0]]);
    let control = Control::new();
    let (comparer, measure) = (Comparer::new().control(control.clone()), Measure::Distance);
    let mismatch = Error::DimensionMismatch { a: 1, b: 2 };
    let last = Some(Error::InSequence {
        index: 999,
        cause: Box::new(mismatch.clone()),
    });
    let (good, bad) = sequences.split_at(999);
    assert_eq!(many::matrix(&comparer, &sequences, measure).err(), last);
    assert_eq!(
        many::cross_matrix(&comparer, good, &sequences, measure).err(),
        last
    );
    assert_eq!(
        many::nearest_each(&comparer, &sequences, good, 1, measure).err(),
        last
    );
    assert_eq!(
        many::nearest_others(&comparer, &sequences, 1, measure).err(),
        last
    );
    assert_eq!(
        many::cross_matrix(&comparer, good, bad, measure).err(),
        Some(mismatch.clone())
    );
    assert_eq!(
        many::find(&comparer, &good[1], &bad[0], 1).err(),
        Some(mismatch)
    );
    let place = track([[1.0, 2.0]]);
    let mixed = many::nearest(&comparer, &place, good, 1, measure);
    assert_eq!(mixed.err(), Some(Error::GeographicMismatch));

    let refused = |error: Option<Error>| match error {
        Some(Error::Option { name, .. }) => name,
        other => panic!("{other:?}"),
    };
    let approximate = comparer.clone().method(Method::Approx);
    assert_eq!(
        refused(many::nearest_others(&comparer, good, 0, measure).err()),
        "k"
    );
    assert_eq!(refused(many::find(&comparer, &place, &place, 0).err()), "k");
    assert_eq!(
        refused(many::nearest_others(&approximate, good, 1, measure).err()),
        "method"
    );
    assert_eq!(
        refused(many::find(&approximate, &place, &place, 1).err()),
        "method"
    );
    assert_eq!(
        refused(many::matrix(&approximate.alpha(2.0), &[], measure).err()),
        "alpha"
    );
    assert_eq!(control.progress(), 0.0);
}

#[test]
fn the_default_gap_follows_the_input() -> Result<()> {
    let (comparer, tracks) = (Comparer::new(), [line(&[]), track([[47.0, 8.0]])]);
    assert_eq!(
        many::matrix(&comparer, &tracks, Measure::Distance)?.values(),
        [10.0]
    );
    assert_eq!(
        many::nearest(&comparer, &tracks[0], &tracks[1..], 1, Measure::Distance)?
            .gap
            .get(),
        10.0
    );
    let nothing = many::matrix(&comparer, &[], Measure::Distance)?;
    assert_eq!(
        (nothing.rows(), nothing.gap().get(), nothing.get(0, 0)),
        (0, 1.0, None)
    );
    Ok(())
}

#[test]
fn only_long_pairs_within_reach_are_swept() -> Result<()> {
    let ramp = |from: f64| line(&(0..3000).map(|i| from + f64::from(i)).collect::<Vec<_>>());
    let sequences = [0.0, 0.5, 1e4, 1e4 + 0.5, 2e4].map(ramp);
    let one_pair = Comparer::new().distance(&sequences[0], &sequences[1])?;
    for threads in [1, 3] {
        let comparer = on(threads, &Comparer::new());
        let matrix = many::matrix(&comparer, &sequences, Measure::Distance)?;
        assert_eq!(matrix.work().passes, 2 * one_pair.work.passes);
        assert!(matrix.row(3).eq([6000.0, 6000.0, 1500.0, 0.0, 6000.0]));
    }
    Ok(())
}

#[test]
fn windows_of_a_short_line() -> Result<()> {
    let find = |query: &[f64], long: &[f64], k| -> Result<Vec<_>> {
        let windows = many::find(&Comparer::new(), &line(query), &line(long), k)?.windows;
        Ok(windows
            .iter()
            .map(|window| (window.start..window.end, window.distance))
            .collect())
    };
    assert_eq!(
        find(&[10.0, 20.0], &[0.0, 0.0, 10.0, 20.0, 0.0], 3)?,
        [(2..4, 0.0)]
    );
    assert_eq!(
        find(&[1.0, 1.0], &[1.0; 5], 9)?,
        [(0..2, 0.0), (2..4, 0.0), (4..5, 1.0)]
    );
    assert_eq!(find(&[0.0, 5.0, 9.0], &[5.0], 1)?, [(0..1, 2.0)]);
    assert_eq!(find(&[7.0, 7.0], &[0.0, 1.0], 2)?, [(0..0, 2.0)]);
    assert_eq!(find(&[7.0], &[], 1)?, [(0..0, 1.0)]);
    assert_eq!(find(&[], &[7.0], 1)?, [(0..0, 0.0)]);
    Ok(())
}

/// Each of these would take seconds, so it is far from done when its progress first moves.
#[test]
fn long_work_moves_the_progress_and_stops_when_cancelled() {
    let clouds = |count, points| {
        (0..count)
            .map(|seed| workloads::cloud(points, seed).a)
            .collect::<Vec<_>>()
    };
    let (short, long) = (clouds(200, 400), clouds(2, 60_000));
    let (query, longer) = (
        workloads::cloud(3000, 9).a,
        workloads::cloud(1_000_000, 9).b,
    );
    type Call<'a> = &'a (dyn Fn(&Comparer) -> Option<Error> + Sync);
    let calls: [Call<'_>; 4] = [
        &|comparer| many::matrix(comparer, &short, Measure::Distance).err(),
        &|comparer| many::matrix(comparer, &long, Measure::Distance).err(),
        &|comparer| many::nearest_others(comparer, &short, 1, Measure::Distance).err(),
        &|comparer| many::find(comparer, &query, &longer, 1).err(),
    ];
    for (index, call) in calls.into_iter().enumerate() {
        let control = Control::new();
        let comparer = on(2, &at_gap(10.0)).control(control.clone());
        thread::scope(|scope| {
            let worker = scope.spawn(|| call(&comparer));
            while control.progress() == 0.0 && !worker.is_finished() {
                thread::sleep(std::time::Duration::from_millis(1));
            }
            control.cancel();
            assert_eq!(
                worker.join().unwrap(),
                Some(Error::Cancelled),
                "call {index}"
            );
        });
        assert!(
            control.progress() > 0.0 && control.progress() < 0.9,
            "call {index}"
        );
    }
}
