//! Every back end against a search that tries every window.

use std::ops::Range;

use ged_core::{Problem, Threads, Work, euclidean};
use ged_testkit::random::Random;
use ged_testkit::textbook;
use ged_testkit::workloads::{self, Workload};
use proptest::collection::vec;
use proptest::prelude::{ProptestConfig, proptest};
use proptest::test_runner::RngSeed;

use super::search::Search;
use crate::kernel::reversed;
use crate::{Backend, Engine};

/// The first end of the best window within `free`, by the table with a free start.
fn best_end(problem: &Problem<'_>, free: Range<usize>) -> (f64, usize) {
    let (query, gap) = (problem.a(), problem.gap().get());
    let mut row: Vec<_> = (0..=query.len()).map(|i| i as f64 * gap).collect();
    let mut best = (row[query.len()], 0);
    for j in free {
        let mut diagonal = 0.0;
        for (i, point) in query.iter().enumerate() {
            let matched = diagonal + euclidean(point, problem.b().point(j));
            diagonal = row[i + 1];
            row[i + 1] = matched.min(row[i].min(row[i + 1]) + gap);
        }
        if row[query.len()] < best.0 * (1.0 - 1e-12) {
            best = (row[query.len()], j + 1);
        }
    }
    best
}

/// Checks each window against the best of every stretch that the earlier ones leave free.
fn check(workload: &Workload, k: usize) {
    let problem = workload.problem();
    let (m, n) = (problem.a().len(), problem.b().len());
    let cost = |window| textbook::distance(&problem.slice(0..m, window));
    let search = |engine: Engine| engine.find(&problem, k).unwrap().windows;
    let windows = search(Engine::new().threads(Threads::ONE));
    assert_eq!(
        windows,
        search(Engine::new().threads(Threads::new(3).unwrap()))
    );
    assert!((1..=k).contains(&windows.len()));
    let mut stretches = vec![(0..n, best_end(&problem, 0..n))];
    for rank in 0..k {
        let least = stretches
            .iter()
            .map(|(_, best)| best.0)
            .fold(f64::INFINITY, f64::min);
        let at = stretches
            .iter()
            .position(|(_, best)| best.0 <= least * (1.0 + 1e-12))
            .unwrap();
        let (free, (distance, end)) = stretches[at].clone();
        if end == 0 && rank > 0 {
            assert_eq!(windows.len(), rank, "nothing more matches");
            break;
        }
        let window = windows[rank];
        assert!(
            textbook::close(window.distance, distance, 1e-11),
            "{window:?} for {distance}"
        );
        assert!(textbook::close(
            window.distance,
            cost(window.start..window.end),
            1e-11
        ));
        assert_eq!(window.end, end, "rank {rank}");
        if end > 0 {
            assert!(window.start >= free.start && cost(window.start + 1..end) > distance);
            let parts = [free.start..window.start, end..free.end];
            stretches.splice(
                at..=at,
                parts.map(|part| (part.clone(), best_end(&problem, part))),
            );
        }
    }
    for backend in Backend::available() {
        let other = search(Engine::new().backend(backend));
        assert_eq!(other.len(), windows.len(), "{}", backend.name());
        for (x, y) in other.iter().zip(&windows) {
            assert_eq!((x.start, x.end), (y.start, y.end), "{}", backend.name());
            assert!(
                textbook::close(x.distance, y.distance, 1e-12),
                "{}",
                backend.name()
            );
        }
    }
}

/// A range of one side of a workload as the query, in all of the other.
fn excerpt(workload: Workload, range: Range<usize>) -> Workload {
    let query = workload.a.points().slice(range).coordinates().to_vec();
    let dimension = workload.a.dimension();
    Workload::new(
        query,
        workload.b.into_coordinates(),
        dimension,
        workload.gap.get(),
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn small_lattices_follow_the_tie_rule(query in vec(0..5u8, 0..7), long in vec(0..5u8, 0..45), k in 1..9usize) {
        let line = |values: &[u8]| values.iter().map(|&value| f64::from(value)).collect();
        let workload = Workload::new(line(&query), line(&long), 1, 1.0);
        check(&workload, k);
        // The definition itself: no table with a free start.
        let problem = workload.problem();
        let every = (0..=long.len()).flat_map(|end| (0..=end).rev().map(move |start| start..end));
        let cost = |window: &Range<usize>| textbook::distance(&problem.slice(0..query.len(), window.clone()));
        let best = every.min_by(|x, y| cost(x).total_cmp(&cost(y))).unwrap();
        let found = Engine::new().find(&problem, 1).unwrap().windows[0];
        assert_eq!(found.start..found.end, best);
    }
}

#[test]
fn every_edge_of_strips_and_chunks() {
    let mut random = Random::new(2);
    for (case, m) in [1, 2, 15, 16, 17, 31, 32, 33, 47, 48, 49, 100]
        .into_iter()
        .enumerate()
    {
        for n in [1, 31, 32, 33, 64, 150, 1025] {
            let dimension = [1, 2, 3, 5, 11][(case + n) % 5];
            let mut cloud = |points| {
                (0..points * dimension)
                    .map(|_| random.normal(1.0))
                    .collect()
            };
            check(
                &Workload::new(
                    cloud(m),
                    cloud(n),
                    dimension,
                    0.6 * (dimension as f64).sqrt(),
                ),
                3,
            );
        }
    }
}

#[test]
fn queries_wider_than_a_block() {
    for name in ["route", "laps", "copy"] {
        check(&excerpt(workloads::named(name, 4200, 3), 2000..3100), 2);
    }
}

#[test]
fn pieces_and_upper_bounds_lose_no_window() {
    for name in workloads::NAMES {
        // The best windows of the near copies straddle the end of the first piece.
        let workload = excerpt(workloads::named(name, 70_000, 4), 32_740..32_790);
        check(&workload, 1);
        check(&workload, 4);
    }
}

#[test]
fn a_sieve_loses_no_window() {
    let mut random = Random::new(3);
    for (name, m) in [("ecg", 1100), ("signal", 300), ("cloud", 1030)] {
        check(&excerpt(workloads::named(name, 36_000, 5), 700..700 + m), 2);
    }
    // Copies that differ by less than a sieve can see: a few, and so many that it gives up.
    for (dimension, copies) in [(1, 5), (2, 5), (1, 100), (2, 100)] {
        let mut cloud = |points: usize, deviation| -> Vec<_> {
            let coordinates = 0..points * dimension;
            coordinates.map(|_| random.normal(deviation)).collect()
        };
        let (query, mut long) = (cloud(40, 1.0), cloud(8000, 1.0));
        for copy in long.chunks_mut(8000 / copies * dimension) {
            for ((x, own), noise) in copy.iter_mut().zip(&query).zip(cloud(40, 1e-7)) {
                *x = own + 0.1 + noise;
            }
        }
        check(&Workload::new(query, long, dimension, 1.0), 3);
    }
}

#[test]
fn equal_windows_come_in_order_wherever_they_lie() {
    let mut random = Random::new(5);
    let query: Vec<_> = (0..200)
        .map(|i| (i / 2) as f64 * 0.31 + random.normal(0.2))
        .collect();
    let noisy = query.iter().map(|value| value + random.normal(0.05));
    let period: Vec<_> = noisy.chain([1e3; 14]).collect();
    let workload = Workload::new(query, period.repeat(400), 2, 0.1);
    let found = Engine::new().find(&workload.problem(), 400).unwrap();
    let laps: Vec<_> = found
        .windows
        .iter()
        .map(|window| window.start / 107)
        .collect();
    assert_eq!(laps, (0..400).collect::<Vec<_>>());
}

#[test]
fn a_huge_gap_hides_no_difference() {
    let query: Vec<_> = (0..50).map(f64::from).collect();
    let moved = |by: f64| query.iter().map(move |value| value + by);
    let long = [0.002, 0.003, 0.001, 0.0011]
        .into_iter()
        .flat_map(moved)
        .collect();
    let workload = Workload::new(query, long, 1, 1e12);
    check(&workload, 4);
    assert_eq!(
        Engine::new().find(&workload.problem(), 1).unwrap().windows[0].start,
        100
    );
}

#[test]
fn tracks_and_close_matches_skip_most_cells() {
    let share = |workload: Workload| {
        let engine = Engine::new().threads(Threads::ONE);
        let cells = engine.find(&workload.problem(), 1).unwrap().work.cells;
        cells as f64 / (workload.a.len() * workload.b.len()) as f64
    };
    assert!(share(excerpt(workloads::route(100_000, 6), 90_000..95_000)) < 0.005);
    // Every pair of this cloud may be near, so without a sieve only the upper bound can save cells.
    let cloud = workloads::cloud(100_000, 6);
    let b = cloud.a.clone();
    let copy = excerpt(Workload { b, ..cloud }, 1000..1500);
    let (engine, problem) = (Engine::new().threads(Threads::ONE), copy.problem());
    let (backward, mut work) = (reversed(problem.a(), 500, 0.0).unwrap(), Work::default());
    let search = Search::new(&engine, &problem, backward.points(), 1);
    assert_eq!(search.run(None, &mut work).unwrap().unwrap()[0].start, 1000);
    assert!((work.cells as f64) < 0.15 * 500.0 * 100_000.0);
}
