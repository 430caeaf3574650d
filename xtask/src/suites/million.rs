//! The join of a million trips. It takes minutes and gigabytes, so it runs only when named.

use anyhow::Result;
use ged_harness::{Bench, Cell, Suite, stopwatch};
use ged_testkit::workloads;
use geoedit::many::{Index, Threshold};

use super::index::{Baseline, SIMILARITY, comparer};
use crate::measure::process;

pub(crate) const SUITE: Suite = Suite {
    name: "million",
    title: "A million trips",
    needs_python: false,
    run,
};

fn run(bench: &mut Bench) -> Result<()> {
    let (trips, comparer) = (workloads::city(bench.size(1_000_000, 300), 1), comparer(2)?);
    let (index, building) = stopwatch(|| Index::new(&comparer, &trips));
    let index = index?;
    let (pairs, joining) = stopwatch(|| index.join(None, Threshold::MinSimilarity(SIMILARITY)));
    let (pairs, peak) = (pairs?, process::peak_bytes(false));

    let baseline = Baseline::new(bench, &comparer, &trips)?;
    baseline.check(&pairs)?;

    let job = format!(
        "The join of `city`, {}, two threads",
        Cell::Count(trips.len())
    );
    bench.headline(
        &job,
        building + joining,
        "our own matrix, scaled up",
        baseline.scaled_up,
    );
    bench.text(format!(
        "The join of `city` at similarity {SIMILARITY}, on two threads, timed once, and checked as in \
         [`index`](index.md). The city does not grow with its trips, so its streets are ten times as crowded as there."
    ));
    let points: usize = trips
        .iter()
        .map(|trip| size_of_val(trip.points().coordinates()))
        .sum();
    bench.row([
        ("Trips", Cell::Count(trips.len())),
        ("Pairs", Cell::Count(pairs.len())),
        ("Building", Cell::Seconds(building)),
        ("Joining", Cell::Seconds(joining)),
        ("Points", Cell::Bytes(points as f64)),
        ("Lists", Cell::Bytes(index.bytes() as f64)),
        ("Peak memory", peak.map_or(Cell::Missing, Cell::Bytes)),
    ]);
    Ok(())
}
