//! The best neighbours so far, and the cutoff that they set.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use ged_core::{Gap, cutoff};

use super::Measure;

/// One sequence of a collection, seen from a query.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Neighbour {
    /// Its index in the collection.
    pub index: usize,
    /// Its exact distance from the query.
    pub distance: f64,
    /// The [similarity](Gap::similarity) that this amounts to.
    pub similarity: f64,
}

/// The best `k` of the neighbours offered, whatever their order.
pub(super) struct Ranking {
    k: usize,
    measure: Measure,
    gap: Gap,
    kept: BinaryHeap<Ranked>,
}

/// How good a neighbour has to be to enter a [`Ranking`].
#[derive(Clone, Copy)]
pub(super) struct Cutoff {
    fixed: f64,
    per_point: f64,
}

impl Cutoff {
    /// A distance beyond which a pair with this many points is sure to lose, even on a tie.
    pub(super) fn max_distance(self, points: usize) -> f64 {
        cutoff::with_slack(self.fixed + self.per_point * points as f64)
    }
}

impl Ranking {
    pub(super) fn new(k: usize, measure: Measure, gap: Gap) -> Self {
        Self {
            k,
            measure,
            gap,
            kept: BinaryHeap::new(),
        }
    }

    pub(super) fn offer(&mut self, index: usize, distance: f64, points: usize) {
        let similarity = self.gap.similarity(distance, points);
        let offered = Ranked {
            key: match self.measure {
                Measure::Distance => distance,
                Measure::Similarity => -similarity,
            },
            neighbour: Neighbour {
                index,
                distance,
                similarity,
            },
        };
        if self.kept.len() < self.k {
            self.kept.push(offered);
        } else if let Some(mut worst) = self.kept.peek_mut().filter(|worst| offered < **worst) {
            *worst = offered;
        }
    }

    pub(super) fn cutoff(&self) -> Cutoff {
        let worst = self.kept.peek().filter(|_| self.kept.len() == self.k);
        let (fixed, per_point) = match (worst.map(|worst| worst.neighbour), self.measure) {
            (None, _) => (f64::INFINITY, 0.0),
            (Some(worst), Measure::Distance) => (worst.distance, 0.0),
            // Near 1, many distances round to one similarity.
            (Some(worst), Measure::Similarity) => (
                0.0,
                (1.0 - worst.similarity + f64::EPSILON) * self.gap.get(),
            ),
        };
        Cutoff { fixed, per_point }
    }

    /// Best first.
    pub(super) fn into_neighbours(self) -> Vec<Neighbour> {
        let ranked = self.kept.into_sorted_vec();
        ranked.iter().map(|ranked| ranked.neighbour).collect()
    }
}

/// Orders by key, lower first, and then by index.
struct Ranked {
    key: f64,
    neighbour: Neighbour,
}

impl Ord for Ranked {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.key.total_cmp(&other.key)).then(self.neighbour.index.cmp(&other.neighbour.index))
    }
}

impl PartialOrd for Ranked {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ranked {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Ranked {}
