//! Distance or similarity, and a threshold on either.

use std::fmt;
use std::str::FromStr;

use ged_core::{Error, Gap, Result};

/// What a matrix holds, or what neighbours are ranked by.
///
/// It prints as, and parses from, `distance` or `similarity`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// The geometric edit distance. Lower is nearer, which favours short sequences.
    #[default]
    Distance,
    /// The [similarity](Gap::similarity), from 0 to 1. Higher is nearer, and length cancels out.
    Similarity,
}

/// How near two sequences must be. Both kinds are inclusive, with 1e-12 of slack for rounding.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Threshold {
    /// At this distance or less, which must not be negative.
    MaxDistance(f64),
    /// Of this similarity or more, which must be from 0 to 1.
    MinSimilarity(f64),
}

impl Measure {
    /// The value for a pair at this distance, with this many points between the two.
    pub(super) fn of(self, distance: f64, gap: Gap, points: usize) -> f64 {
        match self {
            Self::Distance => distance,
            Self::Similarity => gap.similarity(distance, points),
        }
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Distance => "distance",
            Self::Similarity => "similarity",
        })
    }
}

impl FromStr for Measure {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        [Self::Distance, Self::Similarity]
            .into_iter()
            .find(|measure| measure.to_string().eq_ignore_ascii_case(name))
            .ok_or_else(|| Error::Option {
                name: "measure",
                reason: format!("must be distance or similarity, not {name:?}"),
            })
    }
}
