//! The Rust peers of `sed-band`, each in the calls that need no bound from its user.

use rapidfuzz::distance::{indel, levenshtein};
use sed_band::Metric;

use crate::cases::{Case, Distance};

/// Beyond this length `rapidfuzz` takes seconds to fill its whole table, and a band always wins.
const LONGEST_FOR_WHOLE_TABLE: usize = 40_000;

/// Beyond this length times distance `triple_accel` takes seconds.
const MOST_CELLS_FOR_TRIPLE_ACCEL: usize = 150_000_000;

/// Beyond this distance `bio` would spend seconds on repeating the figure of `editdistancek`.
const FARTHEST_FOR_BIO: usize = 5000;

/// The plain call, unless it is hopeless.
pub(crate) fn rapidfuzz_whole(case: &Case, metric: Metric) -> Option<Distance> {
    (case.symbols() <= LONGEST_FOR_WHOLE_TABLE).then_some(match metric {
        Metric::Indel => |a, b| indel::distance(a.iter().copied(), b.iter().copied()),
        _ => |a, b| levenshtein::distance(a.iter().copied(), b.iter().copied()),
    })
}

pub(crate) fn rapidfuzz_levenshtein_band(a: &[u8], b: &[u8]) -> usize {
    let args = levenshtein::Args::default().score_hint(1);
    levenshtein::distance_with_args(a.iter().copied(), b.iter().copied(), &args)
}

/// This distance ignores hints, but narrows its band to a cutoff.
pub(crate) fn rapidfuzz_indel_band(a: &[u8], b: &[u8]) -> usize {
    let mut cutoff = a.len().abs_diff(b.len()) + 64;
    loop {
        let args = indel::Args::default().score_cutoff(cutoff);
        match indel::distance_with_args(a.iter().copied(), b.iter().copied(), &args) {
            Some(distance) => return distance,
            None => cutoff *= 2,
        }
    }
}

pub(crate) fn bio(case: &Case) -> Option<Distance> {
    let is_quick = case.distance(Metric::Levenshtein) <= FARTHEST_FOR_BIO;
    is_quick.then_some(|a, b| bio::alignment::distance::levenshtein(a, b) as usize)
}

pub(crate) fn triple_accel(case: &Case) -> Option<Distance> {
    let cells = case
        .symbols()
        .saturating_mul(case.distance(Metric::Levenshtein));
    let is_quick = cells <= MOST_CELLS_FOR_TRIPLE_ACCEL;
    is_quick.then_some(|a, b| triple_accel::levenshtein_exp(a, b) as usize)
}
