//! The targets of the approximations: quality at 150,000 points, and speed at a million.

use anyhow::{Result, ensure};
use ged_harness::{Bench, Cell, Goal, Suite, Table};
use ged_testkit::workloads;
use geoedit::Method;

use crate::measure::case::Case;
use crate::measure::files::Format;
use crate::measure::method::{self, Outcome};
use crate::measure::process::{Ged, Usage};
use crate::measure::{check_bounds, engine};

pub(crate) const SUITE: Suite = Suite {
    name: "approx",
    title: "Approximation",
    needs_python: false,
    run,
};

const CERTIFIED_ON_COPY: Goal = Goal::AtMost(3.1);
const GROWTH: Goal = Goal::AtMost(20.0);

fn run(bench: &mut Bench) -> Result<()> {
    let mut table = Table::new([
        "Workload",
        "Time",
        "Textbook over that",
        "Cost over optimum",
        "Cost over its lower bound",
    ]);
    for name in workloads::NAMES {
        quality(bench, name, &mut table)?;
    }
    long_copy(bench, &mut table)?;
    long_cloud(bench, &mut table)?;
    bench.text(
        "`--method approx`, with its matching. The optimum comes from the exact engine, and is not computed for \
         the longest `cloud`. The last column is what a user can be sure of without knowing the optimum; where it \
         is 1, the answer is exact.",
    );
    bench.table(table);
    long_sqrt(bench)
}

/// Times `approx` and adds its row; gives its cost over the optimum too, if that is affordable.
fn row(bench: &Bench, case: &Case, table: &mut Table) -> Result<(Outcome, Cell)> {
    let outcome = method::time(bench, &method::single(Method::Approx), case)?;
    let over_optimum = match case.points() {
        ..1_000_000 => Cell::Factor(outcome.over_optimum(case)?),
        _ => Cell::Missing,
    };
    table.row([
        case.label.as_str().into(),
        Cell::Seconds(outcome.seconds),
        Cell::Times(case.textbook_seconds(bench)? / outcome.seconds),
        over_optimum.clone(),
        Cell::Factor(outcome.over_lower_bound()),
    ]);
    Ok((outcome, over_optimum))
}

fn quality(bench: &mut Bench, name: &str, table: &mut Table) -> Result<()> {
    let Some(case) = Case::named(bench, name, 150_000) else {
        return Ok(());
    };
    let (outcome, over_optimum) = row(bench, &case, table)?;
    let what = format!("`approx` on {}: cost over optimum", case.label);
    bench.target(what, over_optimum, Goal::AtMost(1.02));
    if name == "copy" {
        certified(bench, &case, &outcome);
    }
    Ok(())
}

fn certified(bench: &mut Bench, case: &Case, outcome: &Outcome) {
    let what = format!("`approx` on {}: cost over its lower bound", case.label);
    bench.target(
        what,
        Cell::Factor(outcome.over_lower_bound()),
        CERTIFIED_ON_COPY,
    );
}

fn long_copy(bench: &mut Bench, table: &mut Table) -> Result<()> {
    let Some(case) = Case::named(bench, "copy", 650_000) else {
        return Ok(());
    };
    let (outcome, _) = row(bench, &case, table)?;
    certified(bench, &case, &outcome);
    let exact = engine::align(bench, &engine::single(), &case.problem(), case.optimum()?)?;
    let what = format!(
        "`approx` on {}, against exact, both with the matching",
        case.label
    );
    bench.target(
        what,
        Cell::Times(exact.seconds / outcome.seconds),
        Goal::AtLeast(3.0),
    );
    Ok(())
}

fn long_cloud(bench: &mut Bench, table: &mut Table) -> Result<()> {
    let clouds = [100_000, 1_000_000].map(|points| Case::named(bench, "cloud", points));
    let [Some(short), Some(long)] = clouds else {
        return Ok(());
    };
    let before = row(bench, &short, table)?.0.seconds;
    let seconds = row(bench, &long, table)?.0.seconds;
    let what = format!("`approx` on {}", long.label);
    let speed = Cell::Times(long.textbook_seconds(bench)? / seconds);
    bench.target(
        format!("{what}, against the textbook table"),
        speed,
        Goal::AtLeast(500.0),
    );
    let growth = Cell::Times(seconds / before);
    bench.target(
        format!("{what}: time over that of a tenth the length"),
        growth,
        GROWTH,
    );
    Ok(())
}

fn long_sqrt(bench: &mut Bench) -> Result<()> {
    let routes = [100_000, 1_000_000].map(|points| Case::named(bench, "route", points));
    let [Some(short), Some(long)] = routes else {
        return Ok(());
    };
    let ged = Ged::build()?;
    let mut table = Table::new([
        "Workload",
        "Time",
        "Textbook over that",
        "Peak memory",
        "Pairs matched",
        "Cost over optimum",
    ]);
    let before = sqrt_row(bench, &ged, &short, &mut table)?;
    let usage = sqrt_row(bench, &ged, &long, &mut table)?;
    let what = format!("`sqrt` on {}, two threads", long.label);
    let speed = Cell::Times(long.textbook_seconds(bench)? / usage.seconds);
    let growth = Cell::Times(usage.seconds / before.seconds);
    bench.target(
        format!("{what}, against the textbook table"),
        speed,
        Goal::AtLeast(200.0),
    );
    bench.target(
        format!("{what}: peak memory"),
        usage.memory(),
        Goal::AtMost(400e6),
    );
    bench.target(
        format!("{what}: time over that of a tenth the length"),
        growth,
        GROWTH,
    );
    bench.text(
        "`ged --method sqrt --threads 2`, the whole process, from NPY files. With no pairs matched it has \
         tried every grid and fallen back on the empty matching. That is quick here, because the start of each \
         string is enough to reject a grid; a near copy takes longer.",
    );
    bench.table(table);
    Ok(())
}

fn sqrt_row(bench: &Bench, ged: &Ged, case: &Case, table: &mut Table) -> Result<Usage> {
    let files = Format::Npy.write_pair(bench, &case.workload)?;
    let flags = format!(
        "--gap {} --threads 2 --method sqrt",
        case.workload.gap.get()
    );
    let (optimum, mut first) = (case.optimum()?, None);
    let usage = ged.time(bench, &files, &flags, |answer| {
        let repeats = first.get_or_insert(answer).distance == answer.distance;
        ensure!(repeats, "one seed gave two distances");
        check_bounds(answer.lower_bound, optimum, answer.distance)
    })?;
    table.row([
        case.label.as_str().into(),
        Cell::Seconds(usage.seconds),
        Cell::Times(case.textbook_seconds(bench)? / usage.seconds),
        usage.memory(),
        first.map_or(Cell::Missing, |answer| Cell::Count(answer.matched)),
        first.map_or(Cell::Missing, |answer| {
            Cell::Factor(answer.distance / optimum)
        }),
    ]);
    Ok(usage)
}
