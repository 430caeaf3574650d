//! Where one sequence leaves the other's course.

use std::fmt;
use std::ops::Range;

/// One of the two sequences of a comparison.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    /// The first.
    A,
    /// The second.
    B,
}

impl Side {
    /// `"a"` or `"b"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::A => "a",
            Self::B => "b",
        }
    }

    /// The opposite side.
    #[must_use]
    pub fn other(self) -> Self {
        match self {
            Self::A => Self::B,
            Self::B => Self::A,
        }
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A maximal run of points that are off course: unmatched, and more than twice the gap from the
/// other sequence's polyline between the matched pairs on either side of them.
///
/// Lengths are in the unit of the coordinates, which is metres for geographic sequences.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Divergence {
    /// The sequence that the points belong to.
    pub side: Side,
    /// Index of the first point of the run.
    pub start: usize,
    /// Index after the last point of the run.
    pub end: usize,
    /// Distance along the sequence from its first point to the first point of the run.
    pub along: f64,
    /// Distance along the sequence from the first point of the run to the last; zero for one point.
    pub length: f64,
    /// The farthest that a point of the run lies from that polyline; infinite if the other
    /// sequence is empty.
    pub max_offset: f64,
}

impl Divergence {
    /// Records a run, given as a range of indices and as the range of distances along its sequence
    /// from its first point to its last. Nothing is checked.
    pub fn new(side: Side, points: Range<usize>, along: Range<f64>, max_offset: f64) -> Self {
        Self {
            side,
            start: points.start,
            end: points.end,
            along: along.start,
            length: along.end - along.start,
            max_offset,
        }
    }
}
