//! Checked timings of the exact engine.

use anyhow::Result;
use ged_core::Threads;
use ged_exact::{Backend, Engine};
use ged_harness::Bench;

use super::case::Case;
use super::{check_distance, check_matching};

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

/// The seconds of the distance alone, and the cells that it computed.
pub(crate) fn distance(
    bench: &Bench,
    label: &str,
    engine: &Engine,
    case: &Case,
    expected: f64,
) -> Result<(f64, f64)> {
    let (problem, mut cells) = (case.problem(), 0.0);
    let seconds = bench.time(
        &format!("{label}, distance alone"),
        || engine.distance(&problem),
        |found| {
            let found = found?;
            cells = found.work.cells as f64;
            check_distance(found.distance, expected)
        },
    )?;
    Ok((seconds, cells))
}

/// The seconds of the distance with its matching.
pub(crate) fn align(
    bench: &Bench,
    label: &str,
    engine: &Engine,
    case: &Case,
    expected: f64,
) -> Result<f64> {
    let problem = case.problem();
    bench.time(
        &format!("{label}, with the matching"),
        || engine.align(&problem),
        |found| {
            let found = found?;
            check_distance(found.distance, expected)?;
            check_matching(&problem, &found.matching, expected)
        },
    )
}
