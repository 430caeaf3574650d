//! `sed-band` beside edlib and WFA2, which are called through their Python bindings.

use anyhow::Result;
use ged_harness::{Bench, Cell, Suite, Table};
use sed_band::Metric;
use serde::Deserialize;
use serde_json::json;

use crate::cases::{Case, KINDS};
use crate::strings::note_any_loss;

pub(crate) const SUITE: Suite = Suite {
    name: "string-peers",
    title: "`sed-band` beside edlib and WFA2",
    needs_python: true,
    run,
};

/// Long enough that a call from Python adds little.
const LEN: usize = 100_000;
const PERCENTAGES: [f64; 4] = [0.03, 0.3, 3.0, 20.0];

/// One peer's figures for one job.
#[derive(Deserialize)]
struct Timed {
    seconds: f64,
    distance: usize,
}

/// edlib's, then WFA2's.
#[derive(Deserialize)]
struct Reply {
    distance: [Timed; 2],
    alignment: [Timed; 2],
}

fn run(bench: &mut Bench) -> Result<()> {
    bench.versions(&["edlib", "pywfa"])?;
    let mut cases = Case::real(bench);
    for kind in KINDS {
        cases.extend(PERCENTAGES.map(|percent| Case::generated(bench, kind, LEN, percent)));
    }
    cases.retain(|case| bench.wants(&case.label));

    let metric = Metric::Levenshtein;
    let columns = [
        "Pair",
        "Distance",
        "`sed-band`",
        "edlib",
        "WFA2",
        "Faster peer over ours",
    ];
    let (mut distances, mut alignments) = (Table::new(columns), Table::new(columns));
    for case in &cases {
        let reply = ask(bench, case)?;
        let [distance] = case.race(bench, metric, [Some(sed_band::levenshtein)])?;
        let jobs = [
            (
                &mut distances,
                "Levenshtein distance",
                distance,
                reply.distance,
            ),
            (
                &mut alignments,
                "alignment",
                case.time_alignment(bench)?,
                reply.alignment,
            ),
        ];
        for (table, job, ours, [edlib, wfa]) in jobs {
            case.check(metric, edlib.distance)?;
            case.check(metric, wfa.distance)?;
            let ratio = edlib.seconds.min(wfa.seconds) / ours;
            let mut row = case.heading(metric);
            row.extend([ours, edlib.seconds, wfa.seconds].map(Cell::Seconds));
            row.push(Cell::Times(ratio));
            table.row(row);
            note_any_loss(bench, case, job, ratio);
        }
    }
    bench.text(
        "The Levenshtein distance alone, on pairs of the section above. WFA2 runs with its edit metric and no \
         heuristic. The peers' times include their bindings, which copy each string; on the closest pairs that \
         is much of the time, and flatters us.",
    );
    bench.table(distances);
    bench.text("The alignment. All three keep to linear memory, WFA2 in its bidirectional mode.");
    bench.table(alignments);
    Ok(())
}

fn ask(bench: &Bench, case: &Case) -> Result<Reply> {
    let (a, b) = (bench.scratch("a")?, bench.scratch("b")?);
    std::fs::write(&a, &case.pairs[0].0)?;
    std::fs::write(&b, &case.pairs[0].1)?;
    let request = json!({ "a": a, "b": b, "budget": bench.size(0.2, 0.0) });
    bench.python("strings.py", &request)
}
