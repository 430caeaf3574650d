//! `sed-band` beside the other Rust crates for edit distance.

use anyhow::Result;
use ged_harness::{Bench, Cell, Goal, Suite, Table, geometric_mean};
use ged_testkit::strings::Kind;
use sed_band::Metric;

use crate::cases::{Case, Distance, KINDS};
use crate::peers;

pub(crate) const SUITE: Suite = Suite {
    name: "strings",
    title: "`sed-band`",
    needs_python: false,
    run,
};

/// Lengths, each with the percentages of places that are edited.
const GENERATED: [(usize, &[f64]); 7] = [
    (10, &[20.0]),
    (100, &[3.0, 20.0]),
    (250, &[3.0, 20.0]),
    (1000, &[0.3, 3.0, 20.0]),
    (10_000, &[0.03, 0.3, 3.0, 20.0]),
    (100_000, &[0.03, 0.3, 3.0, 20.0]),
    (1_000_000, &[0.03]),
];

/// The lengths of text that is edited at every place.
const REWRITTEN: [usize; 4] = [30, 100, 200, 1000];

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
         timed in batches of different pairs. Times are for one pair, and no program is told a bound. \
         The programs take five short turns each, of which the median counts; the slowest calls are made once.",
    );
    levenshtein(bench, &cases)?;
    indel(bench, &cases)?;
    rewritten(bench)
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
        let programs: [Option<Distance>; _] = [
            Some(sed_band::levenshtein),
            peers::rapidfuzz_whole(case, metric),
            Some(peers::rapidfuzz_levenshtein_band),
            Some(editdistancek::edit_distance),
            peers::bio(case),
            peers::triple_accel(case),
        ];
        let [ours, whole, band, waves, bio, triple] = case.race(bench, metric, programs)?;
        let rival = whole.min(band).min(waves);
        let mut row = case.heading(metric);
        row.extend([ours, whole.min(band), waves].map(Cell::Seconds));
        row.extend([
            Cell::Times(rival / ours),
            Cell::Seconds(bio),
            Cell::Seconds(triple),
        ]);
        table.row(row);
        ratios.push(rival / ours);
        let fastest = rival.min(bio).min(triple);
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
        let programs: [Option<Distance>; _] = [
            Some(sed_band::indel),
            peers::rapidfuzz_whole(case, metric),
            Some(peers::rapidfuzz_indel_band),
        ];
        let [ours, whole, band] = case.race(bench, metric, programs)?;
        let theirs = whole.min(band);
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

fn rewritten(bench: &mut Bench) -> Result<()> {
    let mut table = Table::new([
        "Pair",
        "Distance",
        "Metric",
        "`sed-band`",
        "`rapidfuzz`",
        "That over ours",
    ]);
    let jobs: [(_, _, Distance); 2] = [
        (Metric::Levenshtein, "Levenshtein", sed_band::levenshtein),
        (Metric::Indel, "insert/delete", sed_band::indel),
    ];
    for len in REWRITTEN {
        let case = Case::generated(bench, Kind::Text, len, 100.0);
        for (metric, name, distance) in jobs {
            if !bench.wants(&case.label) {
                continue;
            }
            let programs = [Some(distance), peers::rapidfuzz_whole(&case, metric)];
            let [ours, theirs] = case.race(bench, metric, programs)?;
            let mut row = case.heading(metric);
            row.extend([
                name.into(),
                Cell::Seconds(ours),
                Cell::Seconds(theirs),
                Cell::Times(theirs / ours),
            ]);
            table.row(row);
            note_any_loss(bench, &case, &format!("{name} distance"), theirs / ours);
        }
    }
    bench.heading("Strings with little in common");
    bench.text("No target covers these. They are where a plain table of bits, as in `rapidfuzz`, is at its best.");
    bench.table(table);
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
