//! The whole `ged` process on long input: time and peak memory.

use anyhow::Result;
use ged_harness::{Bench, Cell, Goal, Suite, Table};

use crate::measure::case::Case;
use crate::measure::check_distance;
use crate::measure::files::Format;
use crate::measure::process::{Ged, Usage};

pub(crate) const SUITE: Suite = Suite {
    name: "command",
    title: "Whole-process time and memory",
    needs_python: false,
    run,
};

const MEMORY: Goal = Goal::AtMost(250e6);

struct Runs {
    ged: Ged,
    table: Table,
}

fn run(bench: &mut Bench) -> Result<()> {
    let mut runs = Runs {
        ged: Ged::build()?,
        table: Table::new([
            "Workload",
            "Files",
            "Threads",
            "Time",
            "Textbook over that",
            "Peak memory",
        ]),
    };
    let routes = [100_000, 1_000_000].map(|points| Case::named(bench, "route", points));
    if let [Some(short), Some(long)] = routes {
        for format in [Format::Npy, Format::Csv] {
            let before = runs.row(bench, &short, format, 1)?;
            let usage = runs.row(bench, &long, format, 1)?;
            let what = format!("`ged` on {}, from {}", long.label, format.name());
            let speed = Cell::Times(long.textbook_seconds(bench)? / usage.seconds);
            let growth = Cell::Times(usage.seconds / before.seconds);
            bench.target(
                format!("{what}, against the textbook table"),
                speed,
                Goal::AtLeast(5000.0),
            );
            bench.target(format!("{what}: peak memory"), usage.memory(), MEMORY);
            bench.target(
                format!("{what}: time over that of a tenth the length"),
                growth,
                Goal::AtMost(15.0),
            );
        }
    }
    for (name, points) in [
        ("copy", 650_000),
        ("laps", 100_000),
        ("ecg", 50_000),
        ("cloud", 100_000),
    ] {
        if let Some(case) = Case::named(bench, name, points) {
            let usage = runs.row(bench, &case, Format::Npy, 2)?;
            if name == "cloud" {
                bench.target(
                    format!("`ged` on {}: peak memory", case.label),
                    usage.memory(),
                    MEMORY,
                );
            }
        }
    }
    bench.text(
        "`ged A B --json` from start to exit: reading both files, the exact distance with its matching, and the \
         divergences. The textbook table is charged for the distance alone, with its points already in memory. \
         The CSV files carry every digit of each coordinate.",
    );
    bench.table(runs.table);
    Ok(())
}

impl Runs {
    fn row(&mut self, bench: &Bench, case: &Case, format: Format, threads: usize) -> Result<Usage> {
        let files = format.write_pair(bench, &case.workload)?;
        let flags = format!("--gap {} --threads {threads}", case.workload.gap.get());
        let optimum = case.optimum()?;
        let usage = self.ged.time(bench, &files, &flags, |answer| {
            check_distance(answer.distance, optimum)
        })?;
        self.table.row([
            case.label.as_str().into(),
            format.name().into(),
            Cell::Count(threads),
            Cell::Seconds(usage.seconds),
            Cell::Times(case.textbook_seconds(bench)? / usage.seconds),
            usage.memory(),
        ]);
        Ok(usage)
    }
}
