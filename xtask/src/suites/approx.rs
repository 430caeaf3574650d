//! The certified approximation on long input: its time, and how near the optimum it comes.

use anyhow::{Context, Result};
use ged_harness::{Bench, Cell, Suite};
use ged_testkit::workloads;
use geoedit::Method;

use crate::measure::case::Case;
use crate::measure::method;

pub(crate) const SUITE: Suite = Suite {
    name: "approx",
    title: "Approximation",
    needs_python: false,
    run,
};

const POINTS: usize = 150_000;
/// The exact engine would take minutes on a `cloud` this long.
const BEYOND_EXACT: usize = 1_000_000;

fn run(bench: &mut Bench) -> Result<()> {
    bench.text(
        "`--method approx`, with its matching. The optimum comes from the exact engine, and is not computed for \
         the longest `cloud`. The last column is what a user can be sure of without knowing the optimum; where it \
         is 1, the answer is exact.",
    );
    let cases = workloads::NAMES.map(|name| (name, POINTS)).into_iter();
    for (name, points) in cases.chain([("copy", 650_000), ("cloud", BEYOND_EXACT)]) {
        let Some(case) = Case::named(bench, name, points) else {
            continue;
        };
        let outcome =
            method::time(bench, Method::Approx, &case, None)?.context("it was stopped")?;
        let over_optimum = match points {
            BEYOND_EXACT => Cell::Missing,
            _ => Cell::Factor(outcome.over_optimum(bench, &case)?),
        };
        let certified = Cell::Factor(outcome.score.distance / outcome.score.lower_bound);
        match (name, points) {
            (_, BEYOND_EXACT) => case.headline(bench, &case.label, outcome.seconds)?,
            ("cloud" | "ecg" | "copy", _) => {
                let job = format!("{}, at {over_optimum} times the optimum", case.label);
                case.headline(bench, &job, outcome.seconds)?;
            }
            _ => {}
        }
        bench.row([
            ("Workload", case.label.as_str().into()),
            ("Time", Cell::Seconds(outcome.seconds)),
            (
                "Textbook over that",
                Cell::Times(case.textbook_seconds(bench)? / outcome.seconds),
            ),
            ("Cost over optimum", over_optimum),
            ("Cost over its lower bound", certified),
        ]);
    }
    Ok(())
}
