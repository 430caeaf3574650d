//! The whole `ged` process on long input: time and peak memory.

use anyhow::Result;
use ged_harness::{Bench, Cell, Suite};

use crate::measure::case::Case;
use crate::measure::files::Format;
use crate::measure::process;

pub(crate) const SUITE: Suite = Suite {
    name: "command",
    title: "Whole-process time and memory",
    needs_python: false,
    run,
};

/// Workload, points a side, files and threads.
const CASES: [(&str, usize, Format, usize); 5] = [
    ("route", 100_000, Format::Npy, 1),
    ("route", 1_000_000, Format::Npy, 1),
    ("route", 1_000_000, Format::Csv, 1),
    ("copy", 650_000, Format::Npy, 2),
    ("ecg", 50_000, Format::Npy, 2),
];

fn run(bench: &mut Bench) -> Result<()> {
    let ged = bench.program("ged-cli", "ged")?;
    bench.text(
        "`ged A B --json` from start to exit: reading both files, the exact distance with its matching, and the \
         divergences. The textbook table is charged for the distance alone, with its points already in memory. \
         The CSV files carry every digit of each coordinate.",
    );
    for (name, points, format, threads) in CASES {
        let Some(case) = Case::named(bench, name, points) else {
            continue;
        };
        let label = format!("{}, from {}", case.label, format.name());
        let files = format.write_pair(bench, &case.workload)?;
        let flags = format!("--gap {} --threads {threads}", case.workload.gap.get());
        let usage = process::time(bench, &label, &ged, &files, &flags, case.optimum(bench)?)?;
        bench.row([
            ("Workload", case.label.as_str().into()),
            ("Files", format.name().into()),
            ("Threads", Cell::Count(threads)),
            ("Time", Cell::Seconds(usage.seconds)),
            (
                "Textbook over that",
                Cell::Times(case.textbook_seconds(bench)? / usage.seconds),
            ),
            ("Peak memory", usage.memory()),
        ]);
        if format == Format::Csv {
            let job = format!("The whole command on {label}, in {}", usage.memory());
            case.headline(bench, &job, usage.seconds)?;
        }
    }
    Ok(())
}
