//! The exact engine on real GPS tracks.

use std::path::{Path, PathBuf};

use anyhow::Result;
use ged_core::Gap;
use ged_harness::{Bench, Cell, Suite};
use ged_io::Reader;
use ged_testkit::workloads::{self, Workload};
use ged_testkit::{data, textbook};

use crate::measure::case::Case;
use crate::measure::files::Format;
use crate::measure::{check_distance, engine, process};

pub(crate) const SUITE: Suite = Suite {
    name: "tracks",
    title: "Real tracks",
    needs_python: false,
    run,
};

const GAP: f64 = 10.0;

fn run(bench: &mut Bench) -> Result<()> {
    let ged = bench.program("ged-cli", "ged")?;
    bench.text(
        "The everyday job: two recordings of one outing, or a recording and its planned route, at a gap of 10 m. \
         The engine computes only cells whose two points lie near each other, so the gain grows with the length \
         of the tracks. The textbook table is filled in full here. The whole process is `ged A B` with its \
         default threads: it starts, reads both files, aligns them, finds the divergences and gives the route verdict.",
    );
    for (index, (case, files, distance)) in pairs(bench)?.into_iter().enumerate() {
        let (label, problem) = (&case.label, case.problem());
        if !bench.wants(label) {
            continue;
        }
        let check = |found| check_distance(found, distance);
        let textbook = bench.time_peer(|| textbook::distance(&problem), check)?;
        let (alone, cells) = engine::distance(bench, label, &engine::single(), &case, distance)?;
        let aligned = engine::align(bench, label, &engine::single(), &case, distance)?;
        let (whole, flags) = (format!("{label}, whole process"), format!("--gap {GAP}"));
        let process = process::time(bench, &whole, &ged, &files, &flags, distance)?;
        let [m, n] = [problem.a(), problem.b()].map(|side| Cell::Count(side.len()));
        if index == 0 {
            let job = format!("Two tracks, of {m} and {n} points");
            bench.headline(&job, aligned, "textbook", textbook);
            let job = "The whole command on their files";
            bench.headline(job, process.seconds, "textbook", textbook);
        }
        bench.row([
            ("Pair", case.label.as_str().into()),
            ("Points", format!("{m} × {n}").into()),
            ("Textbook", Cell::Seconds(textbook)),
            ("Distance alone", Cell::Seconds(alone)),
            ("With the matching", Cell::Seconds(aligned)),
            ("Textbook over that", Cell::Times(textbook / aligned)),
            ("Cells computed", Cell::Share(cells / case.cells())),
            ("Whole process", Cell::Seconds(process.seconds)),
        ]);
    }
    Ok(())
}

/// Each pair with its files and its distance.
fn pairs(bench: &Bench) -> Result<Vec<(Case, [PathBuf; 2], f64)>> {
    let Some(real) = data::track_pairs() else {
        let (m, n) = bench.size((27_000, 6_000), (270, 60));
        let case = Case::new(
            "a generated route".into(),
            workloads::route_at_two_rates(m, n, 1),
        );
        let files = Format::Csv.write_pair(bench, &case.workload)?;
        let distance = case.reference(bench)?;
        return Ok(vec![(case, files, distance)]);
    };
    let read = |path: &Path| Reader::new().read(path).map(|read| read.into_sequence());
    let stem = |path: &Path| path.file_stem().unwrap_or_default().display().to_string();
    let mut pairs = Vec::new();
    for pair in real.into_iter().filter(|pair| pair.gap == GAP) {
        let (a, b, gap) = (read(&pair.a)?, read(&pair.b)?, Gap::new(GAP)?);
        if !bench.is_smoke() || a.len() < 2_000 {
            let label = format!("`{}`, `{}`", stem(&pair.a), stem(&pair.b));
            let case = Case::new(label, Workload { a, b, gap });
            pairs.push((case, [pair.a, pair.b], pair.distance));
        }
    }
    Ok(pairs)
}
