//! The exact engine beside the Python packages that a user would otherwise pick.

use anyhow::{Context, Result, ensure};
use ged_core::{Gap, Problem};
use ged_harness::{Bench, Cell, Goal, Suite, Table};
use ged_testkit::{textbook, workloads};
use geoedit::Comparer;
use geoedit::many::{self, Measure};
use serde::Deserialize;
use serde_json::json;

use crate::measure::case::Case;
use crate::measure::files::{self, Format};
use crate::measure::{self, check_distance, engine};

pub(crate) const SUITE: Suite = Suite {
    name: "peers",
    title: "Beside other packages",
    needs_python: true,
    run,
};

const SCRIPT: &str = "distances.py";
const PAIRS: [(&str, usize); 5] = [
    ("ecg", 50_000),
    ("route", 20_000),
    ("laps", 20_000),
    ("cloud", 20_000),
    ("copy", 20_000),
];
/// Peers that fill the whole table whatever the input are timed on this many points a side.
const WHOLE_TABLE_POINTS: usize = 8_000;

/// One line of the script's reply.
#[derive(Deserialize)]
struct Timed {
    package: String,
    measure: String,
    seconds: f64,
    /// Whether the time was scaled up from a shorter input.
    scaled: bool,
    /// The distance, or the sum of a matrix.
    answer: f64,
}

fn run(bench: &mut Bench) -> Result<()> {
    bench.versions(&["aeon", "dtaidistance", "traj-dist-rs", "tsdistances"])?;
    bench.text(
        "**None of these packages computes the geometric edit distance.** They are timed on its neighbours: \
         dynamic time warping (DTW), edit distance with real penalty (ERP) and edit distance on real sequences \
         (EDR), which fill a table of the same shape. All get the same points in double precision and the same \
         threads, use no window, and give the distance alone. Their answers cannot be compared with ours: we \
         check that each is finite and positive, and that a sequence is at distance zero from itself.",
    );
    pairs(bench)?;
    if bench.wants("pens") {
        pens(bench)?;
    }
    Ok(())
}

fn new_table(first: &str) -> Table {
    Table::new([first, "Package", "Measure", "Time", "Over ours"])
}

/// Adds our row and the peers', and gives the fastest peer's time over ours.
fn rows(
    bench: &mut Bench,
    table: &mut Table,
    label: &str,
    ours: f64,
    peers: &[Timed],
) -> Result<Cell> {
    table.row([
        label.into(),
        "**geoedit**".into(),
        "GED".into(),
        Cell::Seconds(ours),
        Cell::Missing,
    ]);
    for peer in peers {
        ensure!(
            peer.answer > 0.0,
            "{} gave {} on {label}",
            peer.package,
            peer.answer
        );
        let note = if peer.scaled { " (scaled)" } else { "" };
        table.row([
            "".into(),
            peer.package.as_str().into(),
            format!("{}{note}", peer.measure).into(),
            Cell::Seconds(peer.seconds),
            Cell::Times(peer.seconds / ours),
        ]);
        if peer.seconds < ours {
            let (package, measure, ratio) = (
                &peer.package,
                &peer.measure,
                Cell::Times(ours / peer.seconds),
            );
            bench.loss(format!(
                "On {label}, {package}'s {measure} is {ratio} as fast as our exact distance."
            ));
        }
    }
    let fastest = peers.iter().map(|peer| peer.seconds).reduce(f64::min);
    Ok(Cell::Times(fastest.context("no peer ran")? / ours))
}

fn pairs(bench: &mut Bench) -> Result<()> {
    let mut table = new_table("Workload");
    for (name, points) in PAIRS {
        let Some(case) = Case::named(bench, name, points) else {
            continue;
        };
        let ours = engine::distance(bench, &engine::single(), &case.problem(), case.optimum()?)?;
        let request = json!({
            "pair": Format::Npy.write_pair(bench, &case.workload)?,
            "gap": case.workload.gap.get(),
            "whole_table_points": WHOLE_TABLE_POINTS,
            "threads": 1,
            "budget": bench.size(0.2, 0.0),
        });
        let peers: Vec<Timed> = bench.python(SCRIPT, &request)?;
        let lead = rows(bench, &mut table, &case.label, ours.seconds, &peers)?;
        if name == "ecg" {
            let what = format!("Exact on {}, against the fastest Python peer", case.label);
            bench.target(what, lead, Goal::AtLeast(3.0));
        }
    }
    bench.text(format!(
        "One pair, on one thread. aeon and traj-dist-rs fill the whole table whatever the input, and aeon keeps \
         it in memory, so both are timed on the first {} points and scaled by the number of cells. tsdistances \
         takes one dimension only; traj-dist-rs takes two, and is given `ecg` with a second coordinate of zero.",
        Cell::Count(WHOLE_TABLE_POINTS),
    ));
    bench.table(table);
    Ok(())
}

fn pens(bench: &mut Bench) -> Result<()> {
    let mut pens = workloads::pens();
    pens.truncate(bench.size(usize::MAX, 12));
    let gap = Gap::new(workloads::PENS_GAP)?;
    let mut expected = 0.0;
    for (index, a) in pens.iter().enumerate() {
        for b in &pens[index + 1..] {
            expected += textbook::distance(&Problem::new(a, b, gap)?);
        }
    }
    let mut request = files::joined(bench, &pens)?;
    request["budget"] = bench.size(0.2, 0.0).into();
    let mut table = new_table("Workload");
    for (threads, label) in [(1, "`pens`, one thread"), (2, "`pens`, two threads")] {
        let comparer = Comparer::new().gap(gap).threads(measure::threads(threads));
        let ours = bench.time(
            || many::matrix(&comparer, &pens, Measure::Distance),
            |matrix| check_distance(matrix?.values().iter().sum(), expected),
        )?;
        request["threads"] = threads.into();
        let peers: Vec<Timed> = bench.python(SCRIPT, &request)?;
        rows(bench, &mut table, label, ours, &peers)?;
    }
    bench.text("All pairs of the pen drawings, through each package's own call for a matrix.");
    bench.table(table);
    Ok(())
}
