//! The Rust peers of `sed-band`, each called in the fastest way that needs no bound from its user.

use anyhow::Result;
use ged_harness::Bench;
use rapidfuzz::distance::{indel, levenshtein};
use sed_band::Metric;

use crate::cases::Case;

/// Beyond this length `rapidfuzz` takes seconds to fill its whole table, and a band always wins.
const LONGEST_FOR_WHOLE_TABLE: usize = 40_000;

/// Beyond this length times distance `triple_accel` takes seconds.
const MOST_CELLS_FOR_TRIPLE_ACCEL: usize = 150_000_000;

/// Beyond this distance `bio` would spend seconds on repeating the figure of `editdistancek`.
const FARTHEST_FOR_BIO: usize = 5000;

/// The faster of the plain call and a band that doubles.
pub(crate) fn rapidfuzz(bench: &Bench, case: &Case, metric: Metric) -> Result<f64> {
    type Distance = fn(&[u8], &[u8]) -> usize;
    let (whole, banded): (Distance, Distance) = match metric {
        Metric::Indel => (
            |a, b| indel::distance(a.iter().copied(), b.iter().copied()),
            indel_by_doubling,
        ),
        _ => (
            |a, b| levenshtein::distance(a.iter().copied(), b.iter().copied()),
            levenshtein_by_doubling,
        ),
    };
    let seconds = case.time(bench, metric, banded)?;
    if case.symbols() > LONGEST_FOR_WHOLE_TABLE {
        return Ok(seconds);
    }
    Ok(seconds.min(case.time(bench, metric, whole)?))
}

fn levenshtein_by_doubling(a: &[u8], b: &[u8]) -> usize {
    let args = levenshtein::Args::default().score_hint(1);
    levenshtein::distance_with_args(a.iter().copied(), b.iter().copied(), &args)
}

/// This distance ignores hints, but narrows its band to a cutoff.
fn indel_by_doubling(a: &[u8], b: &[u8]) -> usize {
    let mut cutoff = a.len().abs_diff(b.len()) + 64;
    loop {
        let args = indel::Args::default().score_cutoff(cutoff);
        match indel::distance_with_args(a.iter().copied(), b.iter().copied(), &args) {
            Some(distance) => return distance,
            None => cutoff *= 2,
        }
    }
}

pub(crate) fn editdistancek(bench: &Bench, case: &Case) -> Result<f64> {
    case.time(bench, Metric::Levenshtein, editdistancek::edit_distance)
}

pub(crate) fn bio(bench: &Bench, case: &Case) -> Result<Option<f64>> {
    let distance = |a: &[u8], b: &[u8]| bio::alignment::distance::levenshtein(a, b) as usize;
    let is_quick = case.distance(Metric::Levenshtein) <= FARTHEST_FOR_BIO;
    is_quick
        .then(|| case.time(bench, Metric::Levenshtein, distance))
        .transpose()
}

pub(crate) fn triple_accel(bench: &Bench, case: &Case) -> Result<Option<f64>> {
    let distance = |a: &[u8], b: &[u8]| triple_accel::levenshtein_exp(a, b) as usize;
    let cells = case
        .symbols()
        .saturating_mul(case.distance(Metric::Levenshtein));
    let is_quick = cells <= MOST_CELLS_FOR_TRIPLE_ACCEL;
    is_quick
        .then(|| case.time(bench, Metric::Levenshtein, distance))
        .transpose()
}
