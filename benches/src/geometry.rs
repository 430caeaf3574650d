//! The geometric edit distance, on one thread.

use std::hint::black_box;
use std::path::Path;

use criterion::{Criterion, SamplingMode};
use ged_core::{Gap, Threads};
use ged_exact::{Backend, Engine};
use ged_io::Reader;
use ged_testkit::workloads::{self, Workload};
use ged_testkit::{data, textbook};
use geoedit::{Comparer, Method};

/// Two recordings of one long run: exact with its matching, against the textbook table.
pub(crate) fn run60k(criterion: &mut Criterion) {
    let (name, workload) = match data::track_pairs() {
        Some(pairs) => {
            let read = |path: &Path| Reader::new().read(path).unwrap().into_sequence();
            let (a, b, gap) = (
                read(&pairs[0].a),
                read(&pairs[0].b),
                Gap::new(pairs[0].gap).unwrap(),
            );
            ("run60k", Workload { a, b, gap })
        }
        None => {
            eprintln!("The folder of real data was not found: run60k is a generated stand-in.");
            (
                "run60k-stand-in",
                workloads::route_at_two_rates(27_077, 5_871, 1),
            )
        }
    };
    let (problem, engine) = (workload.problem(), Engine::new().threads(Threads::ONE));
    let cost = textbook::score(&problem, &engine.align(&problem).unwrap().matching);
    assert!(textbook::close(cost, textbook::distance(&problem), 1e-9));

    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat);
    group.bench_function("textbook", |b| {
        b.iter(|| textbook::distance(black_box(&problem)))
    });
    group.bench_function("align", |b| b.iter(|| engine.align(black_box(&problem))));
    group.bench_function("distance", |b| {
        b.iter(|| engine.distance(black_box(&problem)))
    });
}

/// Every workload on every vector unit.
pub(crate) fn exact(criterion: &mut Criterion) {
    for name in workloads::NAMES {
        let workload = workloads::named(name, 10_000, 1);
        let problem = workload.problem();
        let expected = textbook::distance(&problem);
        let mut group = criterion.benchmark_group(format!("exact/{name}"));
        for backend in Backend::available() {
            let engine = Engine::new().threads(Threads::ONE).backend(backend);
            group.bench_function(backend.name(), |b| {
                let found = engine.distance(&problem).unwrap().distance;
                assert!(textbook::close(found, expected, 1e-9));
                b.iter(|| engine.distance(black_box(&problem)));
            });
        }
    }
}

/// Every method with its matching, on a near copy: the input that suits them all.
pub(crate) fn methods(criterion: &mut Criterion) {
    let workload = workloads::copy(50_000, 1);
    let mut group = criterion.benchmark_group("methods/copy");
    group.sampling_mode(SamplingMode::Flat);
    for &method in Method::ALL {
        let comparer = Comparer::new()
            .gap(workload.gap)
            .method(method)
            .threads(Threads::ONE);
        let align = || comparer.align(black_box(&workload.a), &workload.b).unwrap();
        group.bench_function(method.name(), |b| {
            let found = align();
            let cost = textbook::score(&workload.problem(), &found.matching);
            assert!(textbook::close(cost, found.score.distance, 1e-9));
            b.iter(align);
        });
    }
}
