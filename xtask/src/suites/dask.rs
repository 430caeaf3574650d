//! The Python package through Dask, and what its block rate means for a million sequences.

use std::collections::BTreeMap;
use std::process::Command;

use anyhow::Result;
use ged_core::Gap;
use ged_harness::{Bench, Cell, Suite, Table, output_of, root, target_folder};
use ged_testkit::workloads;
use geoedit::Comparer;
use geoedit::many::{self, Measure};

use crate::measure::{check_distance, files};

pub(crate) const SUITE: Suite = Suite {
    name: "dask",
    title: "Dask",
    needs_python: true,
    run,
};

/// The script's name for each way to get the matrix, and the page's.
const WAYS: [(&str, &str); 3] = [
    ("pdist", "`geoedit.pdist`, two threads"),
    ("threads", "`geoedit.dask.matrix`, two local threads"),
    ("cluster", "`geoedit.dask.matrix`, two worker processes"),
];

fn run(bench: &mut Bench) -> Result<()> {
    let mut pens = workloads::pens();
    pens.truncate(bench.size(usize::MAX, 12));
    let comparer = Comparer::new().gap(Gap::new(workloads::PENS_GAP)?);
    let matrix = many::matrix(&comparer, &pens, Measure::Distance)?;

    let install = root().join(".ci/python");
    ged_harness::run(Command::new("bash").arg(install).arg("install"))?;
    let mut request = files::joined(bench, &pens)?;
    request["gap"] = workloads::PENS_GAP.into();
    request["budget"] = bench.size(1.5, 0.0).into();
    let printed = output_of(
        Command::new(target_folder().join("python/bin/python"))
            .arg("-B")
            .arg(root().join("xtask/peers/dask_blocks.py"))
            .arg(request.to_string()),
    )?;
    let timed: BTreeMap<String, (f64, f64)> = serde_json::from_str(&printed)?;
    for &(_, sum) in timed.values() {
        check_distance(sum, matrix.values().iter().sum())?;
    }

    let mut table = Table::new(["All pairs of `pens`", "Time", "Over `pdist`"]);
    for (way, label) in WAYS {
        let seconds = timed[way].0;
        let ratio = Cell::Times(seconds / timed["pdist"].0);
        table.row([label.into(), Cell::Seconds(seconds), ratio]);
    }
    bench.text(
        "From Python, with checking the input and building the graph. The worker processes are a `distributed` \
         cluster on this machine. The job is so small that the times show mostly what scheduling costs.",
    );
    bench.table(table);
    projection(bench, pens.len(), timed["block"].0);
    Ok(())
}

fn projection(bench: &mut Bench, side: usize, seconds: f64) {
    let rate = (side * side) as f64 / seconds;
    bench.text(format!(
        "One block of {side} by {side} drawings takes {} on one core: a **block rate** of {} pairs a second. The \
         table is worked out from that rate for sequences like these, not measured.",
        Cell::Seconds(seconds),
        Cell::Number(rate),
    ));
    let mut table = Table::new([
        "Sequences",
        "Pairs",
        "Core hours",
        "Hours on 256 cores",
        "Square matrix, GB",
    ]);
    for count in [10_000, 100_000, 1_000_000] {
        let pairs = count * (count - 1) / 2;
        let hours = pairs as f64 / rate / 3600.0;
        table.row([
            Cell::Count(count),
            Cell::Count(pairs),
            Cell::Number(hours),
            Cell::Number(hours / 256.0),
            Cell::Number((count * count) as f64 * 8e-9),
        ]);
    }
    bench.table(table);
}
