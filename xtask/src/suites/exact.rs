//! The exact engine on long and hard input, on each vector unit.

use anyhow::Result;
use ged_harness::{Bench, Cell, Suite};
use ged_testkit::workloads;

use crate::measure::case::Case;
use crate::measure::{self, engine};

pub(crate) const SUITE: Suite = Suite {
    name: "exact",
    title: "The exact engine",
    needs_python: false,
    run,
};

const CASES: [(&str, usize); 6] = [
    ("route", 1_000_000),
    ("copy", 650_000),
    ("laps", 100_000),
    ("ecg", 50_000),
    ("signal", 50_000),
    ("cloud", 20_000),
];

/// Further clouds, as dimension and points.
const CLOUDS: [(usize, usize); 3] = [(3, 8000), (9, 4000), (256, 800)];

fn run(bench: &mut Bench) -> Result<()> {
    bench.text(
        "`route` is merely long. The others defeat the skipping of distant pairs, and leave the work to pruning \
         by an upper bound and to the vector kernel. Speed is the product of the last two columns: the share of \
         the table that the distance alone computes, and how fast it goes through those cells, all other work \
         included. The engine picks the first vector unit by itself. The time on two threads includes the matching.",
    );
    for (name, points) in CASES {
        if let Some(case) = Case::named(bench, name, points) {
            let seconds = rows(bench, &case)?;
            case.headline(bench, &case.label, seconds)?;
        }
    }
    for (dimension, points) in CLOUDS {
        let count = Cell::Count(points);
        let label = format!("`cloud`, {count}, in {dimension} dimensions");
        if bench.wants(&label) {
            let workload = workloads::cloud_in(dimension, bench.size(points, points / 40), 1);
            rows(bench, &Case::new(label, workload))?;
        }
    }
    bench.text(
        "One, two and three dimensions have kernels of their own, and one vectorised kernel serves the rest; there \
         the textbook table also loops over the coordinates at run time. The clouds are scaled to keep the mean \
         square distance between points.",
    );
    Ok(())
}

/// Adds a row for each vector unit, and gives the time with the matching on the first.
fn rows(bench: &mut Bench, case: &Case) -> Result<f64> {
    let (expected, textbook) = (case.reference(bench)?, case.textbook_seconds(bench)?);
    let mut times = Vec::new();
    for backend in engine::backends() {
        let unit = engine::title(backend);
        let one = engine::single().backend(backend);
        let label = format!("{}, {unit}", case.label);
        let (alone, cells) = engine::distance(bench, &label, &one, case, expected)?;
        let aligned = engine::align(bench, &label, &one, case, expected)?;
        let (label, pair) = (label + ", two threads", one.threads(measure::threads(2)));
        let two = engine::align(bench, &label, &pair, case, expected)?;
        bench.row([
            ("Workload", case.label.as_str().into()),
            ("Vector unit", unit.into()),
            ("Textbook", Cell::Seconds(textbook)),
            ("Distance alone", Cell::Seconds(alone)),
            ("With the matching", Cell::Seconds(aligned)),
            ("Textbook over that", Cell::Times(textbook / aligned)),
            ("On two threads", Cell::Seconds(two)),
            ("Cells computed", Cell::Share(cells / case.cells())),
            ("Billion cells a second", Cell::Number(cells / alone / 1e9)),
        ]);
        times.push(aligned);
    }
    Ok(times[0])
}
