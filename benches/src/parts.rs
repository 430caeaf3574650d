//! The crates that the paper's algorithms are built from.

use std::hint::black_box;

use criterion::Criterion;
use ged_testkit::random::Random;
use ged_testkit::strings::{self, Kind};
use ged_testkit::workloads;
use grid_hash::Grid;
use lcp_oracle::LcpOracle;

pub(crate) fn oracle(criterion: &mut Criterion) {
    let mut random = Random::new(1);
    let text = Kind::Dna.generate(200_000, &mut random);
    let mut place = || random.below(text.len());
    let queries: Vec<_> = (0..1000).map(|_| (place(), place())).collect();
    let oracle = LcpOracle::new(&text).unwrap();
    for &(i, j) in &queries {
        assert_eq!(
            oracle.lcp(i, j),
            strings::common_prefix(&text[i..], &text[j..])
        );
    }

    let mut group = criterion.benchmark_group("oracle");
    group.bench_function("build", |b| b.iter(|| LcpOracle::new(black_box(&text[..]))));
    group.bench_function("1000 queries", |b| {
        b.iter(|| {
            black_box(&queries)
                .iter()
                .map(|&(i, j)| oracle.lcp(i, j))
                .sum::<usize>()
        });
    });
}

pub(crate) fn strings(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("levenshtein");
    for edits in [5, 1000] {
        let (a, b) = Kind::Dna.pair(5_000, edits, 1);
        assert_eq!(sed_band::levenshtein(&a, &b), strings::levenshtein(&a, &b));
        group.bench_function(format!("{edits} edits"), |bencher| {
            bencher.iter(|| sed_band::levenshtein(black_box(&a), &b));
        });
    }
}

pub(crate) fn grid(criterion: &mut Criterion) {
    let route = workloads::route(100_000, 1);
    let points = route.a.points().coordinates();
    let grid = Grid::random(20.0, 2, 1).unwrap();
    let twice = grid.symbols(&[points, points]).unwrap();
    assert_eq!(twice.sequence(0), twice.sequence(1));
    criterion.bench_function("grid/symbols", |b| {
        b.iter(|| grid.symbols(&[black_box(points)]))
    });
}
