//! Checked timings of the exact engine.

use anyhow::Result;
use ged_core::{Problem, Threads};
use ged_exact::{Backend, Engine};
use ged_harness::Bench;

use super::{check_distance, check_matching};

/// The median time of a call, and the cells that it computed.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Timing {
    pub(crate) seconds: f64,
    pub(crate) cells: f64,
}

/// The engine on one thread and the best vector unit.
pub(crate) fn single() -> Engine {
    Engine::new().threads(Threads::ONE)
}

/// The vector unit that the engine picks, followed by AVX2 if that is another and is there.
pub(crate) fn backends() -> Vec<Backend> {
    let all = Backend::available().enumerate();
    let shown = all.filter(|&(rank, backend)| rank == 0 || backend.name() == "avx2");
    shown.map(|(_, backend)| backend).collect()
}

/// A vector unit as its makers write it.
pub(crate) fn title(backend: Backend) -> String {
    match backend.name() {
        "avx512" => "AVX-512".to_owned(),
        "portable" => "portable".to_owned(),
        name => name.to_uppercase(),
    }
}

/// Times the distance alone.
pub(crate) fn distance(
    bench: &Bench,
    engine: &Engine,
    problem: &Problem<'_>,
    expected: f64,
) -> Result<Timing> {
    let mut cells = 0.0;
    let seconds = bench.time(
        || engine.distance(problem),
        |found| {
            let found = found?;
            cells = found.work.cells as f64;
            check_distance(found.distance, expected)
        },
    )?;
    Ok(Timing { seconds, cells })
}

/// Times the distance with its matching.
pub(crate) fn align(
    bench: &Bench,
    engine: &Engine,
    problem: &Problem<'_>,
    expected: f64,
) -> Result<Timing> {
    let mut cells = 0.0;
    let seconds = bench.time(
        || engine.align(problem),
        |found| {
            let found = found?;
            cells = found.work.cells as f64;
            check_distance(found.distance, expected)?;
            check_matching(problem, &found.matching, expected)
        },
    )?;
    Ok(Timing { seconds, cells })
}
