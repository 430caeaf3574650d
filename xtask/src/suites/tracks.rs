//! The exact engine on real GPS tracks.

use std::path::{Path, PathBuf};

use anyhow::Result;
use ged_core::Gap;
use ged_harness::{Bench, Cell, Goal, Suite, Table};
use ged_io::Reader;
use ged_testkit::workloads::{self, Workload};
use ged_testkit::{data, textbook};

use crate::measure::case::Case;
use crate::measure::files::Format;
use crate::measure::process::Ged;
use crate::measure::{check_distance, engine};

pub(crate) const SUITE: Suite = Suite {
    name: "tracks",
    title: "Real tracks",
    needs_python: false,
    run,
};

const GAP: f64 = 10.0;

struct Pair {
    case: Case,
    files: [PathBuf; 2],
    distance: f64,
}

fn run(bench: &mut Bench) -> Result<()> {
    let ged = Ged::build()?;
    let mut table = Table::new([
        "Pair",
        "Points",
        "Textbook",
        "Distance alone",
        "With the matching",
        "Textbook over that",
        "Cells computed",
        "Whole process",
    ]);
    for (index, pair) in pairs(bench)?.iter().enumerate() {
        let Pair {
            case,
            files,
            distance,
        } = pair;
        if !bench.wants(&case.label) {
            continue;
        }
        let (problem, check) = (case.problem(), |found| check_distance(found, *distance));
        let textbook = bench.time(|| textbook::distance(&problem), check)?;
        let alone = engine::distance(bench, &engine::single(), &problem, *distance)?;
        let aligned = engine::align(bench, &engine::single(), &problem, *distance)?;
        let process = ged.time(bench, files, &format!("--gap {GAP}"), |answer| {
            check(answer.distance)
        })?;
        let speed = Cell::Times(textbook / aligned.seconds);
        if index == 0 {
            let what = format!(
                "Exact with its matching on {}, against the textbook table",
                case.label
            );
            bench.target(what, speed.clone(), Goal::AtLeast(100.0));
        }
        let [m, n] = [problem.a(), problem.b()].map(|side| Cell::Count(side.len()));
        table.row([
            case.label.as_str().into(),
            format!("{m} × {n}").into(),
            Cell::Seconds(textbook),
            Cell::Seconds(alone.seconds),
            Cell::Seconds(aligned.seconds),
            speed,
            Cell::Share(alone.cells / case.cells()),
            Cell::Seconds(process.seconds),
        ]);
    }
    bench.text(
        "The everyday job: two recordings of one outing, or a recording and its planned route, at a gap of 10 m. \
         The engine computes only cells whose two points lie near each other, so the gain grows with the length \
         of the tracks. The textbook table is filled in full here. The whole process is `ged A B` with its \
         default threads: it starts, reads both files, aligns them and finds the divergences.",
    );
    bench.table(table);
    Ok(())
}

fn pairs(bench: &Bench) -> Result<Vec<Pair>> {
    let Some(real) = data::track_pairs() else {
        let (m, n) = bench.size((27_000, 6_000), (270, 60));
        let case = Case::new(
            "a generated route".into(),
            workloads::route_at_two_rates(m, n, 1),
        );
        let files = Format::Csv.write_pair(bench, &case.workload)?;
        let distance = case.reference()?;
        return Ok(vec![Pair {
            case,
            files,
            distance,
        }]);
    };
    let read = |path: &Path| Reader::new().read(path).map(|read| read.into_sequence());
    let stem = |path: &Path| path.file_stem().unwrap_or_default().display().to_string();
    let mut pairs = Vec::new();
    for pair in real.into_iter().filter(|pair| pair.gap == GAP) {
        let (a, b, gap) = (read(&pair.a)?, read(&pair.b)?, Gap::new(GAP)?);
        if !bench.is_smoke() || a.len() < 2_000 {
            let label = format!("`{}`, `{}`", stem(&pair.a), stem(&pair.b));
            pairs.push(Pair {
                case: Case::new(label, Workload { a, b, gap }),
                files: [pair.a, pair.b],
                distance: pair.distance,
            });
        }
    }
    Ok(pairs)
}
