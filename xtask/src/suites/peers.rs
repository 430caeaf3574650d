//! The exact engine beside the Python packages that a user would otherwise pick.

use anyhow::{Result, ensure};
use ged_core::{Gap, Threads};
use ged_harness::{Bench, Cell, Suite};
use ged_testkit::workloads;
use geoedit::Comparer;
use geoedit::many::{self, Measure};
use serde::Deserialize;
use serde_json::json;

use crate::measure::case::Case;
use crate::measure::files::{self, Format};
use crate::measure::{check_distance, engine};

pub(crate) const SUITE: Suite = Suite {
    name: "peers",
    title: "Beside other packages",
    needs_python: true,
    run,
};

const PAIRS: [(&str, usize); 5] = [
    ("ecg", 20_000),
    ("route", 20_000),
    ("laps", 20_000),
    ("cloud", 20_000),
    ("copy", 20_000),
];
/// Peers that fill the whole table whatever the input are timed on this many points a side.
const WHOLE_TABLE_POINTS: usize = 4_000;

/// One line of the script's reply.
#[derive(Deserialize)]
struct Timed {
    package: String,
    measure: String,
    seconds: f64,
    /// The distance, or the sum of a matrix.
    answer: f64,
}

fn run(bench: &mut Bench) -> Result<()> {
    bench.versions(&["aeon", "dtaidistance", "traj-dist-rs", "tsdistances"])?;
    bench.text(
        "**None of these packages computes the geometric edit distance.** They are timed on its neighbours: \
         dynamic time warping (DTW), edit distance with real penalty (ERP) and edit distance on real sequences \
         (EDR), which fill a table of the same shape. All get the same points in double precision and one \
         thread, use no window, and give the distance alone. Their answers cannot be compared with ours: we \
         check that each is finite and positive, and that a sequence is at distance zero from itself.",
    );
    bench.text(format!(
        "aeon and traj-dist-rs fill the whole table of a pair whatever the input, and aeon keeps it in memory, so \
         both are timed on the first {} points and scaled by the number of cells. tsdistances takes one dimension \
         only; traj-dist-rs takes two, and is given `ecg` with a second coordinate of zero. `pens` goes through \
         each package's own call for a matrix.",
        Cell::Count(WHOLE_TABLE_POINTS),
    ));
    for (name, points) in PAIRS {
        if let Some(case) = Case::named(bench, name, points) {
            pair(bench, &case)?;
        }
    }
    if bench.wants("pens") {
        pens(bench)?;
    }
    Ok(())
}

fn pair(bench: &mut Bench, case: &Case) -> Result<()> {
    let optimum = case.optimum(bench)?;
    let (ours, _) = engine::distance(bench, &case.label, &engine::single(), case, optimum)?;
    let request = json!({
        "pair": Format::Npy.write_pair(bench, &case.workload)?,
        "gap": case.workload.gap.get(),
        "whole_table_points": WHOLE_TABLE_POINTS,
    });
    rows(bench, &case.label, ours, request)
}

fn pens(bench: &mut Bench) -> Result<()> {
    let mut pens = workloads::pens();
    pens.truncate(bench.size(usize::MAX, 12));
    let comparer = Comparer::new()
        .gap(Gap::new(workloads::PENS_GAP)?)
        .threads(Threads::ONE);
    // The suite `many` holds this matrix to the textbook table.
    let sum =
        || many::matrix(&comparer, &pens, Measure::Distance).map(|all| all.values().iter().sum());
    let label = "`pens`, all pairs";
    let expected = bench.agreed(label, sum()?)?;
    let ours = bench.time(label, sum, |found| check_distance(found?, expected))?;
    rows(bench, label, ours, files::joined(bench, &pens)?)
}

/// Times the peers on a request, and adds their rows under ours.
fn rows(bench: &mut Bench, label: &str, ours: f64, request: serde_json::Value) -> Result<()> {
    let peers: Vec<Timed> = bench.python("distances.py", request)?;
    let mut row = |package: &str, measure: &str, seconds| {
        bench.row([
            ("Workload", label.into()),
            ("Package", package.into()),
            ("Measure", measure.into()),
            ("Time", Cell::Seconds(seconds)),
            ("Over ours", Cell::Times(seconds / ours)),
        ]);
    };
    row("**geoedit**", "GED", ours);
    for peer in &peers {
        let (package, answer) = (&peer.package, peer.answer);
        ensure!(answer > 0.0, "{package} gave {answer} on {label}");
        row(package, &peer.measure, peer.seconds);
    }
    if let Some(fastest) = peers.iter().min_by(|x, y| x.seconds.total_cmp(&y.seconds)) {
        let name = format!("{}'s {}", fastest.package, fastest.measure);
        bench.headline(label, ours, &name, fastest.seconds);
        bench.note_any_loss(label, ours, &name, fastest.seconds);
    }
    Ok(())
}
