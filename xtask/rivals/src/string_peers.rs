//! `sed-band` beside edlib and WFA2, which are called through their Python bindings.

use anyhow::Result;
use ged_harness::{Bench, Suite, geometric_mean};
use sed_band::Metric;
use serde::Deserialize;
use serde_json::json;

use crate::cases::{self, Case, KINDS};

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

fn run(bench: &mut Bench) -> Result<()> {
    bench.versions(&["edlib", "pywfa"])?;
    bench.set_budget(0.05);
    let mut cases = Case::real(bench);
    for kind in KINDS {
        let generate = |percent| Case::generated(bench, kind, LEN, percent);
        cases.extend(PERCENTAGES.into_iter().filter_map(generate));
    }

    let metric = Metric::Levenshtein;
    bench.text(
        "The Levenshtein distance and then the alignment, on pairs of the suite `strings`. WFA2 runs with its edit \
         metric and no heuristic. All three keep to linear memory, WFA2 in its bidirectional mode. The peers' times \
         include their bindings, which copy each string; on the closest pairs that is much of the time, and \
         flatters us.",
    );
    let (mut our_times, mut peer_times) = (Vec::new(), Vec::new());
    for case in &cases {
        let (distance, []) = case.race(bench, metric, [])?;
        let alignment = case.time_alignment(bench)?;
        if let [edlib, wfa, edlib_path, wfa_path] = ask(bench, case)?[..] {
            let peers = [("edlib", edlib), ("WFA2", wfa)];
            case.report(bench, cases::name(metric), distance, peers);
            let peers = [("edlib", edlib_path), ("WFA2", wfa_path)];
            peer_times.push(case.report(bench, "alignment", alignment, peers));
            our_times.push(alignment);
        }
    }
    let job = format!("`sed-band`: alignment, {} long pairs", cases.len());
    let (ours, theirs) = (geometric_mean(&our_times), geometric_mean(&peer_times));
    bench.headline(&job, ours, "edlib or WFA2, the faster", theirs);
    Ok(())
}

/// The checked seconds of edlib's distance and WFA2's, and then of their alignments.
fn ask(bench: &Bench, case: &Case) -> Result<Vec<f64>> {
    let (a, b) = (bench.scratch("a")?, bench.scratch("b")?);
    std::fs::write(&a, &case.pairs[0].0)?;
    std::fs::write(&b, &case.pairs[0].1)?;
    let replies: Vec<Timed> = bench.python("strings.py", json!({ "a": a, "b": b }))?;
    let checked = |reply: Timed| {
        case.check(Metric::Levenshtein, reply.distance)
            .map(|()| reply.seconds)
    };
    replies.into_iter().map(checked).collect()
}
