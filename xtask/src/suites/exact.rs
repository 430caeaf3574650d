//! The exact engine on long and hard input, on each vector unit.

use anyhow::Result;
use ged_exact::Engine;
use ged_harness::{Bench, Cell, Goal, Suite, Table};

use crate::measure::case::Case;
use crate::measure::{self, engine};

pub(crate) const SUITE: Suite = Suite {
    name: "exact",
    title: "The exact engine",
    needs_python: false,
    run,
};

/// A count of threads, and how many times the textbook table the distance alone should reach.
type Setting = (usize, Option<f64>);

const CASES: [(&str, usize, &[Setting]); 5] = [
    ("route", 1_000_000, &[(1, None), (2, None)]),
    ("copy", 650_000, &[(1, Some(1000.0)), (2, None)]),
    ("laps", 100_000, &[(1, Some(25.0)), (2, None)]),
    ("ecg", 50_000, &[(1, Some(12.0)), (2, None)]),
    ("cloud", 20_000, &[(1, Some(5.0)), (2, Some(8.5))]),
];

/// How many times as long as the distance alone the matching may take.
const MATCHING_ALLOWANCE: f64 = 2.5;

fn run(bench: &mut Bench) -> Result<()> {
    let mut table = Table::new([
        "Workload",
        "Threads",
        "Vector unit",
        "Textbook",
        "Distance alone",
        "Textbook over that",
        "With the matching",
        "Textbook over that",
        "Cells computed",
        "Billion cells a second",
    ]);
    for (name, points, settings) in CASES {
        if let Some(case) = Case::named(bench, name, points) {
            rows(bench, &case, settings, &mut table)?;
        }
    }
    bench.text(
        "`route` is merely long. The other four defeat the skipping of distant pairs, and leave the work to \
         pruning by an upper bound and to the vector kernel. Speed is the product of the last two columns: the \
         share of the table that the distance alone computes, and how fast it goes through those cells, all \
         other work included. Targets are judged on the first vector unit, which the engine picks by itself.",
    );
    bench.table(table);
    Ok(())
}

fn rows(bench: &mut Bench, case: &Case, settings: &[Setting], table: &mut Table) -> Result<()> {
    let (problem, expected) = (case.problem(), case.reference()?);
    let textbook = case.textbook_seconds(bench)?;
    for &(threads, goal) in settings {
        // A row that has no target is there to show threads, not vector units.
        let units = if threads == 1 || goal.is_some() {
            usize::MAX
        } else {
            1
        };
        for (rank, backend) in engine::backends().into_iter().take(units).enumerate() {
            let engine = Engine::new()
                .threads(measure::threads(threads))
                .backend(backend);
            let alone = engine::distance(bench, &engine, &problem, expected)?;
            let aligned = engine::align(bench, &engine, &problem, expected)?;
            let speed = Cell::Times(textbook / alone.seconds);
            if let (0, Some(goal)) = (rank, goal) {
                let on = if threads == 1 {
                    "one thread"
                } else {
                    "two threads"
                };
                let what = format!("Exact on {}, {on}", case.label);
                bench.target(
                    format!("{what}, against the textbook table"),
                    speed.clone(),
                    Goal::AtLeast(goal),
                );
                bench.target(
                    format!("{what}: time with the matching over the distance alone"),
                    Cell::Times(aligned.seconds / alone.seconds),
                    Goal::AtMost(MATCHING_ALLOWANCE),
                );
            }
            table.row([
                case.label.as_str().into(),
                Cell::Count(threads),
                engine::title(backend).into(),
                Cell::Seconds(textbook),
                Cell::Seconds(alone.seconds),
                speed,
                Cell::Seconds(aligned.seconds),
                Cell::Times(textbook / aligned.seconds),
                Cell::Share(alone.cells / case.cells()),
                Cell::Number(alone.cells / alone.seconds / 1e9),
            ]);
        }
    }
    Ok(())
}
