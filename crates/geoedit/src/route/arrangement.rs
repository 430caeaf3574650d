//! The orders in which b may have covered a's ground: reversed, or begun elsewhere on a loop.

use ged_core::{Result, Sequence, euclidean};

use super::cleaned::Line;
use super::fit::Judge;
use super::tuning::{GAIN, LOOP_GAP, LOOP_GAP_SHARE};

/// Arrangements are compared on one point in so many, which is several times as fast.
const STRIDE: usize = 4;
/// The most places at which a loop is tried; a route seldom passes one spot more often.
const MOST_STARTS: usize = 4;

/// An order of the points of a line: from `first`, in one direction, going round at the end.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Arrangement {
    pub(super) reversed: bool,
    pub(super) first: usize,
    points: usize,
}

impl Arrangement {
    pub(super) fn as_recorded(line: &Line) -> Self {
        Self {
            reversed: false,
            first: 0,
            points: line.len(),
        }
    }

    /// The point of the line that comes at this rank.
    pub(super) fn index(self, rank: usize) -> usize {
        let ahead = if self.reversed {
            self.points - rank
        } else {
            rank
        };
        (self.first + ahead) % self.points
    }

    /// The rank at which a point of the line comes.
    pub(super) fn rank(self, index: usize) -> usize {
        let (from, to) = if self.reversed {
            (index, self.first)
        } else {
            (self.first, index)
        };
        (self.points + to - from) % self.points
    }

    /// The rank that follows the step from one end of the line to the other, if there is that step.
    pub(super) fn seam(self) -> Option<usize> {
        let rank = if self.reversed {
            self.first + 1
        } else {
            self.points - self.first
        };
        (rank < self.points).then_some(rank)
    }

    /// The line in this order. Its `along` and `clock` start at zero, and the seam adds to neither.
    pub(super) fn apply(self, line: &Line) -> Line {
        let running_total = |values: &[f64]| {
            let mut total = 0.0;
            let add = |rank: usize| {
                if rank > 0 && Some(rank) != self.seam() {
                    total += (values[self.index(rank)] - values[self.index(rank - 1)]).abs();
                }
                total
            };
            (0..values.len()).map(add).collect()
        };
        Line {
            points: self.thinned(line, 1),
            along: running_total(&line.along),
            clock: running_total(&line.clock),
        }
    }

    fn thinned(self, line: &Line, stride: usize) -> Sequence {
        let ranks = (0..self.points).step_by(stride);
        line.points.pick(ranks.map(|rank| self.index(rank)))
    }

    /// The arrangement of b that is most like a, if that is not the recorded one.
    pub(super) fn better(
        judge: &Judge,
        [a, b]: [&Line; 2],
        may_reverse: bool,
    ) -> Result<Option<Self>> {
        let recorded = Self::as_recorded(b);
        let arranged = |reversed, first| Self {
            reversed,
            first,
            ..recorded
        };
        let starts = starts(a, b, judge.tolerance);
        let mut others = Vec::from_iter(may_reverse.then(|| arranged(true, b.len() - 1)));
        others.extend(starts.iter().map(|&first| arranged(false, first)));
        others.extend((starts.iter().filter(|_| may_reverse)).map(|&first| arranged(true, first)));
        if others.is_empty() {
            return Ok(None);
        }
        let stride = STRIDE.min(a.len().min(b.len()) / 25 + 1);
        let gap = judge.gap_for([a, b]) * (stride as f64).sqrt();
        let thin_a = Self::as_recorded(a).thinned(a, stride);
        let similarity = |arrangement: Self| -> Result<f64> {
            let thin_b = arrangement.thinned(b, stride);
            let comparer = judge.comparer_for(&thin_a, &thin_b, gap)?;
            Ok(comparer.distance(&thin_a, &thin_b)?.similarity)
        };
        // The simpler arrangements come first, and a later one has to be clearly better.
        let mut best = (similarity(recorded)?, None);
        for other in others {
            let found = similarity(other)?;
            if found > best.0 + GAIN {
                best = (found, Some(other));
            }
        }
        Ok(best.1)
    }
}

/// If b is a loop, its points at which a may have joined it.
fn starts(a: &Line, b: &Line, tolerance: f64) -> Vec<usize> {
    let ends_apart = euclidean(b.point(0), b.point(b.len() - 1));
    if ends_apart > (LOOP_GAP * tolerance).max(LOOP_GAP_SHARE * b.length()) {
        return Vec::new();
    }
    // The way from a's door to the loop may be no part of b, so a's first tenth is searched.
    for percent in 0..=10 {
        let start = a.point(a.len() * percent / 100);
        let off = |at: &usize| euclidean(start, b.point(*at));
        let near: Vec<usize> = (0..b.len()).filter(|at| off(at) <= tolerance).collect();
        if near.is_empty() {
            continue;
        }
        let passes = near.chunk_by(|at, next| at + 1 == *next);
        let nearest = |pass: &[usize]| {
            pass.iter()
                .copied()
                .min_by(|p, q| off(p).total_cmp(&off(q)))
        };
        let is_inside = |&at: &usize| b.along[at].min(b.length() - b.along[at]) > tolerance;
        return passes
            .filter_map(nearest)
            .filter(is_inside)
            .take(MOST_STARTS)
            .collect();
    }
    Vec::new()
}
