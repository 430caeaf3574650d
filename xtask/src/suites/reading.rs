//! Reading files: each format beside a general parser, and growth to ten million points.

mod peers;
mod samples;

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use ged_core::Sequence;
use ged_harness::{Bench, Cell, Goal, Suite, Table, output_of, release_binary};
use ged_io::Reader;
use ged_testkit::data;

use self::samples::{Outing, Sample};
use crate::measure::process::{Usage, WATCH};

pub(crate) const SUITE: Suite = Suite {
    name: "reading",
    title: "Reading files",
    needs_python: false,
    run,
};

const REAL_FILES: [&str; 6] = [
    "tracks/run60k_polar.gpx",
    "tracks/marathon_activity.gpx",
    "tracks/long_edge500_ride.fit",
    "tracks/liverpool_bus14.csv",
    "series/ecg_mitbih100.csv",
    "series/imu9_xio.csv",
];

fn run(bench: &mut Bench) -> Result<()> {
    let outing = Outing::new(bench.size(100_000, 100));
    formats(bench, &outing)?;
    growth(bench, &outing)?;
    bench.versions(&["csv", "quick-xml", "serde_json"])
}

fn formats(bench: &mut Bench, outing: &Outing) -> Result<()> {
    let mut table = Table::new([
        "File",
        "Points",
        "Size",
        "Time",
        "MB/s",
        "Peer",
        "Its time over ours",
    ]);
    for sample in samples::ALL {
        if !bench.wants(sample.name) {
            continue;
        }
        let path = bench.scratch("sample")?;
        sample.write(&path, outing, 1)?;
        let expected = outing.sequence(sample.is_geographic)?;
        let (mut row, seconds) = row(bench, sample.name, &path, &expected)?;
        if let Some(peer) = sample.peer {
            let theirs = bench.time(|| (peer.read)(&path), |found| check(&found?, &expected))?;
            row.extend([peer.name.into(), Cell::Times(theirs / seconds)]);
            if theirs < seconds {
                bench.loss(format!("{} reads {} faster.", peer.name, sample.name));
            }
        }
        row.resize(7, Cell::Missing);
        table.row(row);
    }
    for file in REAL_FILES {
        if let Some(folder) = data::folder().filter(|_| bench.wants(file)) {
            let path = folder.join(file);
            let first = Reader::new().read(&path)?.into_sequence();
            let (mut row, _) = row(bench, &format!("`{file}`"), &path, &first)?;
            row.resize(7, Cell::Missing);
            table.row(row);
        }
    }
    bench.text(
        "One thread takes a file from the system's cache to checked points, with their times, and positions made \
         Earth-centred. The generated files hold one `route`, with seven decimals of a degree. Each peer is a \
         general parser, which is told the layout and leaves the times unread.",
    );
    bench.table(table);
    Ok(())
}

fn row(
    bench: &mut Bench,
    name: &str,
    path: &Path,
    expected: &Sequence,
) -> Result<(Vec<Cell>, f64)> {
    let reader = Reader::new();
    let seconds = bench.time(
        || reader.read(path),
        |found| check(found?.sequence(), expected),
    )?;
    let bytes = path.metadata()?.len() as f64;
    let rate = Cell::Number(bytes / 1e6 / seconds);
    if ["gpx", "csv"]
        .iter()
        .any(|format| name.to_lowercase().contains(format))
    {
        bench.target(
            format!("Reading {name}, in MB/s"),
            rate.clone(),
            Goal::AtLeast(100.0),
        );
    }
    let row = vec![
        name.into(),
        Cell::Count(expected.len()),
        Cell::Bytes(bytes),
        Cell::Seconds(seconds),
        rate,
    ];
    Ok((row, seconds))
}

/// NMEA rounds its minutes, so points may differ by a millimetre.
fn check(found: &Sequence, expected: &Sequence) -> Result<()> {
    let [found, expected] = [found, expected].map(|it| it.points().coordinates());
    let is_near = |(a, b): (&f64, &f64)| (a - b).abs() < 2e-3;
    ensure!(
        found.len() == expected.len() && found.iter().zip(expected).all(is_near),
        "got other points"
    );
    Ok(())
}

fn growth(bench: &mut Bench, outing: &Outing) -> Result<()> {
    let mut table = Table::new(["File", "Points", "Size", "Time", "Peak memory"]);
    for sample in [samples::GPX, samples::CSV] {
        if !bench.wants(&format!("growth {}", sample.name)) {
            continue;
        }
        let mut measure = |laps| info(bench, &sample, outing, laps, &mut table);
        let [_, short, long] = [measure(1)?, measure(10)?, measure(100)?];
        let what = format!("`ged info` on {}, at ten times the points", sample.name);
        let time = Cell::Times(long.seconds / short.seconds);
        bench.target(format!("{what}: time"), time, Goal::AtMost(15.0));
        if let (Cell::Bytes(long), Cell::Bytes(short)) = (long.memory(), short.memory()) {
            bench.target(
                format!("{what}: peak memory"),
                Cell::Times(long / short),
                Goal::AtMost(11.0),
            );
        }
    }
    bench.text("`ged info FILE` from start to exit, on the same route repeated.");
    bench.table(table);
    Ok(())
}

fn info(
    bench: &Bench,
    sample: &Sample,
    outing: &Outing,
    laps: usize,
    table: &mut Table,
) -> Result<Usage> {
    let (path, points) = (bench.scratch("sample")?, laps * outing.len());
    sample.write(&path, outing, laps)?;
    let mut command = Command::new(std::env::current_exe()?);
    command
        .arg(WATCH)
        .arg(release_binary("ged-cli", "ged", &[])?);
    command.args(["info", "--json", "--quiet"]).arg(&path);
    let mut usage = Usage::default();
    usage.seconds = bench.median_of(|| {
        let printed = output_of(&mut command)?;
        let (info, used) = printed.trim_end().rsplit_once('\n').context("no answer")?;
        ensure!(
            serde_json::from_str::<serde_json::Value>(info)?["points"] == points,
            "got {info}"
        );
        usage = serde_json::from_str(used)?;
        Ok(usage.seconds)
    })?;
    table.row([
        sample.name.into(),
        Cell::Count(points),
        Cell::Bytes(path.metadata()?.len() as f64),
        Cell::Seconds(usage.seconds),
        usage.memory(),
    ]);
    Ok(usage)
}
