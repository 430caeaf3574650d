//! Reading files: each format beside a general parser, and real files.

mod peers;
mod samples;

use std::path::Path;

use anyhow::{Result, ensure};
use ged_core::Sequence;
use ged_harness::{Bench, Cell, Suite};
use ged_io::Reader;
use ged_testkit::data;

use self::peers::Peer;
use self::samples::Outing;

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
    bench.versions(&["csv", "quick-xml", "serde_json"])?;
    bench.text(
        "One thread takes a file from the system's cache to checked points, with their times, and positions made \
         Earth-centred. The generated files hold one `route`, with seven decimals of a degree. Each peer is a \
         general parser, which is told the layout and leaves the times unread.",
    );
    for sample in samples::ALL {
        if bench.wants(sample.name) {
            let path = bench.scratch("sample")?;
            sample.write(&path, &outing)?;
            let expected = outing.sequence(sample.is_geographic)?;
            row(bench, sample.name, &path, &expected, sample.peer)?;
        }
    }
    for file in REAL_FILES {
        if let Some(folder) = data::folder().filter(|_| bench.wants(file)) {
            let path = folder.join(file);
            let first = Reader::new().read(&path)?.into_sequence();
            bench.agreed(
                file,
                first.points().coordinates().iter().map(|x| x.abs()).sum(),
            )?;
            row(bench, &format!("`{file}`"), &path, &first, None)?;
        }
    }
    Ok(())
}

fn row(
    bench: &mut Bench,
    name: &str,
    path: &Path,
    expected: &Sequence,
    peer: Option<Peer>,
) -> Result<()> {
    let read = || Reader::new().read(path);
    let seconds = bench.time(name, read, |found| check(found?.sequence(), expected))?;
    let (bytes, mut theirs) = (path.metadata()?.len() as f64, f64::NAN);
    if let Some(peer) = peer {
        theirs = bench.time_peer(|| (peer.read)(path), |found| check(&found?, expected))?;
        bench.note_any_loss(&format!("Reading {name}"), seconds, peer.name, theirs);
        bench.headline(name, seconds, peer.name, theirs);
    }
    bench.row([
        ("File", name.into()),
        ("Points", Cell::Count(expected.len())),
        ("Size", Cell::Bytes(bytes)),
        ("Time", Cell::Seconds(seconds)),
        ("MB/s", Cell::Number(bytes / 1e6 / seconds)),
        ("Peer", peer.map_or(Cell::Missing, |peer| peer.name.into())),
        ("Its time over ours", Cell::Times(theirs / seconds)),
    ]);
    Ok(())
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
