//! The kernels' cells a cycle, beside what the processor's instruction throughput allows.

use anyhow::Result;
use ged_core::Matching;
use ged_exact::{Backend, Corridor};
use ged_harness::{Bench, Cell, Suite, Table};
use ged_testkit::{textbook, workloads};

use crate::measure::throughput::Instruction::{self, Add, Minimum, Multiply, Root, SingleRoot};
use crate::measure::{check_matching, engine, throughput};

pub(crate) const SUITE: Suite = Suite {
    name: "kernel",
    title: "Cells a cycle",
    needs_python: false,
    run,
};

/// Both kernels compute this many cells in a step.
const STEP: f64 = 32.0;

fn run(bench: &mut Bench) -> Result<()> {
    let mut table = Table::new([
        "Kernel",
        "Vector unit",
        "Dimension",
        "Cells a cycle",
        "Throughput allows",
        "Share of that",
    ]);
    let (mut exact_rows, mut coarse_rows) = (Vec::new(), Vec::new());
    for dimension in 1..=3 {
        let workload = workloads::cloud_in(dimension, bench.size(16_384, 200), 1);
        let problem = workload.problem();
        let optimum = textbook::distance(&problem);
        let whole_table = Corridor::around(&problem, &Matching::default(), usize::MAX)?;
        for backend in engine::backends() {
            let (engine, mut cells) = (engine::single().backend(backend), 0.0);
            let row = |name: &str, cells_a_second: f64, step: &[(Instruction, usize)]| {
                let clock = throughput::clock(bench)?;
                let allowed = STEP / throughput::seconds(bench, backend, step)?;
                anyhow::Ok([
                    name.into(),
                    engine::title(backend).into(),
                    Cell::Count(dimension),
                    Cell::Number(cells_a_second / clock),
                    Cell::Number(allowed / clock),
                    Cell::Share(cells_a_second / allowed),
                ])
            };
            let seconds = bench.time(
                || engine.align_in(&problem, &whole_table),
                |found| {
                    let found = found?;
                    cells = found.work.cells as f64;
                    check_matching(&problem, &found.matching, optimum)
                },
            )?;
            let step = exact_step(backend, dimension);
            exact_rows.push(row("Exact", cells / seconds, &step)?);
            let timing = engine::distance(bench, &engine, &problem, optimum)?;
            let step = coarse_step(backend, dimension);
            coarse_rows.push(row("Screen", timing.cells / timing.seconds, &step)?);
        }
    }
    for row in exact_rows.into_iter().chain(coarse_rows) {
        table.row(row);
    }
    bench.text(format!(
        "Whole calls on `cloud` at 16,384 points, so borders and bookkeeping count against the kernel. \
         *Exact* is the double-precision kernel made to fill the whole table and trace the matching. \
         *Screen* is an ordinary call for the distance: most of its cells are the \
         [single-precision screen's](engine.md#the-screen), and the rest are the slower exact ones. The limit is \
         measured, by issuing one step's additions, minima, multiplications and roots with nothing to wait for; \
         it leaves out loads, shuffles and integer work, so it cannot be reached. Cycles are counted by a chain of \
         one-cycle instructions, which ran at {:.2} GHz.",
        throughput::clock(bench)? / 1e9
    ));
    bench.table(table);
    Ok(())
}

/// The arithmetic of a step of `ged-exact`'s `strip.rs`: four vectors of eight cells.
fn exact_step(backend: Backend, dimension: usize) -> [(Instruction, usize); 4] {
    // A refined root takes an addition and seven multiplications, the last of which also adds.
    let (roots, refined) = match (dimension, backend.name()) {
        (1, _) => (0, 0),
        (_, "avx512") => (1, 3),
        _ => (4, 0),
    };
    let squares = if dimension == 1 { 0 } else { 4 * dimension };
    [
        (Add, 4 * dimension + 9),
        (Minimum, 8),
        (Multiply, squares + 7 * refined),
        (Root, roots),
    ]
}

/// The same for `screen/kernel.rs`: two vectors of sixteen cells.
fn coarse_step(backend: Backend, dimension: usize) -> [(Instruction, usize); 3] {
    let (adds, multiplies, roots) = match (dimension, backend.name()) {
        (1, _) => (6, 0, 0),
        (_, "avx512") => (2 * dimension + 2, 2 * dimension + 4, 0),
        _ => (2 * dimension + 4, 2 * dimension, 2),
    };
    [(Add, adds), (Multiply, multiplies), (SingleRoot, roots)]
}
