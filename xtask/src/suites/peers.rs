//! The exact engine beside the Python packages that a user would otherwise pick.

use std::f64::consts::TAU;

use anyhow::{Result, ensure};
use ged_core::{Gap, Problem, Sequence, Threads};
use ged_harness::{Bench, Cell, Suite};
use ged_testkit::random::Random;
use ged_testkit::{textbook, workloads};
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
const WHOLE_TABLE_POINTS: usize = 2_000;
/// And on one in so many of the pen drawings.
const WHOLE_TABLE_STRIDE: usize = 8;
/// The series of `waves`, and the points of each: the shape of Libras, in the UEA archive.
const WAVES: (usize, usize) = (360, 45);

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
         thread, and give the distance alone. Their answers cannot be compared with ours: we \
         check that each is finite and positive, and that a sequence is at distance zero from itself.",
    );
    bench.text(
        "DTW is also timed with a window of 10% of the length, as a careful user runs it. That leaves it a fifth of \
         the table, and may change its answer; ours has no window. For a matrix, dtaidistance takes one window, \
         which is 10% of the mean length.",
    );
    bench.text(format!(
        "aeon's ERP and traj-dist-rs fill the whole table whatever the input, and aeon keeps it in memory, so \
         both are timed on the first {} points and scaled by the number of cells. tsdistances takes one dimension \
         only; traj-dist-rs takes two, and is given `ecg` with a second coordinate of zero. A collection goes \
         through each package's own call for a matrix. On `pens`, the calls without a window are timed on one \
         drawing in {WHOLE_TABLE_STRIDE}, and scaled likewise.",
        Cell::Count(WHOLE_TABLE_POINTS),
    ));
    bench.text(
        "The collections after `pens` are short series of one length, with the standard deviation of their \
         coordinates as the gap, so that next to nothing can be skipped. `waves` is generated in the shape of the \
         UEA archive's Libras: each axis is a sine of random phase and rate. The rest are the sets of the UCR and \
         UEA archives that come with aeon. A label gives series × points × \
         dimensions. Only the windowed DTW is timed on these.",
    );
    for (name, points) in PAIRS {
        if let Some(case) = Case::named(bench, name, points) {
            pair(bench, &case)?;
        }
    }
    if bench.wants("pens") {
        pens(bench)?;
    }
    short_series(bench, "`waves`", waves()?)?;
    let bundled: Vec<(String, Vec<Vec<Vec<f64>>>)> = bench.python("bundled.py", json!({}))?;
    for (name, series) in bundled {
        let sequence = |points: &Vec<Vec<f64>>| Sequence::new(points.concat(), points[0].len());
        let sequences = series.iter().map(sequence).collect::<Result<_, _>>()?;
        short_series(bench, &name, sequences)?;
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
    let label = "`pens`, all pairs";
    let ours = matrix(bench, label, &pens, Gap::new(workloads::PENS_GAP)?)?;
    let mut request = files::joined(bench, &pens)?;
    request["whole_table_stride"] = WHOLE_TABLE_STRIDE.into();
    rows(bench, label, ours, request)
}

fn waves() -> Result<Vec<Sequence>> {
    let ((count, points), mut random) = (WAVES, Random::new(1));
    let wave = |_| {
        let axes = [(); 2].map(|()| (TAU * random.uniform(), 3.0 + 12.0 * random.uniform()));
        let point = |i| axes.map(|(phase, rate)| (phase + rate * i as f64 / points as f64).sin());
        Ok(Sequence::new((0..points).flat_map(point).collect(), 2)?)
    };
    (0..count).map(wave).collect()
}

fn short_series(bench: &mut Bench, name: &str, mut series: Vec<Sequence>) -> Result<()> {
    series.truncate(bench.size(usize::MAX, 12));
    let (count, points, axes) = (
        Cell::Count(series.len()),
        series[0].len(),
        series[0].dimension(),
    );
    let label = format!("{name}, all pairs of {count} × {points} × {axes}");
    if !bench.wants(&label) {
        return Ok(());
    }
    let ours = matrix(bench, &label, &series, Gap::new(deviation(&series))?)?;
    rows(bench, &label, ours, files::joined(bench, &series)?)
}

/// The standard deviation of all coordinates.
fn deviation(series: &[Sequence]) -> f64 {
    let values = || series.iter().flat_map(|own| own.points().coordinates());
    let count = values().count() as f64;
    let mean = values().sum::<f64>() / count;
    (values().map(|x| (x - mean).powi(2)).sum::<f64>() / count).sqrt()
}

/// Our seconds for all pairs. The first row is held to the textbook table.
fn matrix(bench: &Bench, label: &str, sequences: &[Sequence], gap: Gap) -> Result<f64> {
    let comparer = Comparer::new().gap(gap).threads(Threads::ONE);
    let all = || many::matrix(&comparer, sequences, Measure::Distance);
    let first = all()?;
    for (found, other) in first.row(0).zip(sequences) {
        check_distance(
            found,
            textbook::distance(&Problem::new(&sequences[0], other, gap)?),
        )?;
    }
    let expected = bench.agreed(label, first.values().iter().sum())?;
    bench.time(label, all, |found| {
        check_distance(found?.values().iter().sum(), expected)
    })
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
