//! `sed-band` beside the other Rust crates for edit distance.

use anyhow::Result;
use ged_harness::{Bench, Cell, Goal, Suite, Table, geometric_mean};
use sed_band::Metric;

use crate::cases::{Case, KINDS};
use crate::peers;

pub(crate) const SUITE: Suite = Suite {
    name: "strings",
    title: "`sed-band`",
    needs_python: false,
    run,
};

/// Lengths, each with the percentages of places that are edited.
const GENERATED: [(usize, &[f64]); 6] = [
    (10, &[20.0]),
    (100, &[3.0, 20.0]),
    (1000, &[0.3, 3.0, 20.0]),
    (10_000, &[0.03, 0.3, 3.0, 20.0]),
    (100_000, &[0.03, 0.3, 3.0, 20.0]),
    (1_000_000, &[0.03]),
];

fn run(bench: &mut Bench) -> Result<()> {
    bench.versions(&["rapidfuzz", "editdistancek", "bio", "triple_accel"])?;
    let mut cases = Case::real(bench);
    for kind in KINDS {
        for (len, percentages) in GENERATED {
            let generate = |&percent| Case::generated(bench, kind, len, percent);
            cases.extend(percentages.iter().map(generate));
        }
    }
    cases.retain(|case| bench.wants(&case.label));
    bench.text(
        "The real pairs are mitochondrial genomes, coronaviruses, and revisions of *Frankenstein*. A generated row \
         gives the kind of string, its length, and the share of places at which its copy has an insertion, a \
         deletion or a substitution; in a one-letter string these bring in a second letter. Short strings are \
         timed in batches of different pairs. Times are for one pair, and no program is told a bound.",
    );
    levenshtein(bench, &cases)?;
    indel(bench, &cases)
}

fn levenshtein(bench: &mut Bench, cases: &[Case]) -> Result<()> {
    let metric = Metric::Levenshtein;
    let mut table = Table::new([
        "Pair",
        "Distance",
        "`sed-band`",
        "`rapidfuzz`",
        "`editdistancek`",
        "Faster of these over ours",
        "`bio`",
        "`triple_accel`",
    ]);
    let mut ratios = Vec::new();
    for case in cases {
        let ours = case.time_distance(bench, metric)?;
        let rivals = [
            peers::rapidfuzz(bench, case, metric)?,
            peers::editdistancek(bench, case)?,
        ];
        let others = [peers::bio(bench, case)?, peers::triple_accel(bench, case)?];
        let ratio = rivals[0].min(rivals[1]) / ours;
        let mut row = case.heading(metric);
        row.extend([ours, rivals[0], rivals[1]].map(Cell::Seconds));
        row.push(Cell::Times(ratio));
        row.extend(others.map(|seconds| seconds.map_or(Cell::Missing, Cell::Seconds)));
        table.row(row);
        ratios.push(ratio);
        let fastest = others
            .into_iter()
            .flatten()
            .chain(rivals)
            .fold(f64::INFINITY, f64::min);
        note_any_loss(bench, case, "Levenshtein distance", fastest / ours);
    }
    bench.heading("Levenshtein distance");
    bench.text(
        "`rapidfuzz` is given the faster of its plain call and a band that doubles. `bio` calls `editdistancek`, and \
         its `simd` variant calls `triple_accel`; a dash marks where they would take seconds.",
    );
    bench.table(table);
    targets(
        bench,
        "the faster of `rapidfuzz` and `editdistancek` over our Levenshtein distance",
        &ratios,
    );
    Ok(())
}

fn indel(bench: &mut Bench, cases: &[Case]) -> Result<()> {
    let metric = Metric::Indel;
    let mut table = Table::new([
        "Pair",
        "Distance",
        "`sed-band`",
        "`rapidfuzz`",
        "That over ours",
    ]);
    let mut ratios = Vec::new();
    for case in cases {
        let ours = case.time_distance(bench, metric)?;
        let theirs = peers::rapidfuzz(bench, case, metric)?;
        let mut row = case.heading(metric);
        row.extend([
            Cell::Seconds(ours),
            Cell::Seconds(theirs),
            Cell::Times(theirs / ours),
        ]);
        table.row(row);
        ratios.push(theirs / ours);
        note_any_loss(bench, case, "insert/delete distance", theirs / ours);
    }
    bench.heading("Insert/delete distance");
    bench.text("Of the peers only `rapidfuzz` offers it. Here we double its cutoff for it.");
    bench.table(table);
    targets(
        bench,
        "`rapidfuzz` over our insert/delete distance",
        &ratios,
    );
    Ok(())
}

/// `ratio` is the fastest peer's time over ours.
pub(crate) fn note_any_loss(bench: &mut Bench, case: &Case, job: &str, ratio: f64) {
    if ratio < 1.0 {
        let (times, label) = (Cell::Times(1.0 / ratio), &case.label);
        bench.loss(format!("`sed-band` takes {times} as long as the fastest peer for the {job} of the pair \"{label}\"."));
    }
}

fn targets(bench: &mut Bench, what: &str, ratios: &[f64]) {
    let least = ratios.iter().copied().fold(f64::INFINITY, f64::min);
    for (how, ratio, goal) in [
        ("on the worst pair", least, 1.0),
        ("as a geometric mean", geometric_mean(ratios), 1.5),
    ] {
        bench.target(
            format!("`sed-band`: {what}, {how}"),
            Cell::Times(ratio),
            Goal::AtLeast(goal),
        );
    }
}
