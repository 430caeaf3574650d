//! The checks made before any work, and the order in which sequences are worked on.

use std::cmp::Reverse;

use ged_core::{Error, Gap, Problem, Result, Sequence};
use ged_exact::Batch;

use crate::{Comparer, Method, default_gap};

/// Checks the options and that all sequences can be compared, and settles the gap.
pub(super) fn checked_gap(comparer: &Comparer, a: &[Sequence], b: &[Sequence]) -> Result<Gap> {
    comparer.check_options()?;
    let (typical_a, typical_b) = (typical(a)?, typical(b)?);
    if let (Some(a), Some(b)) = (typical_a, typical_b) {
        Problem::new(a, b, default_gap(a))?;
    }
    let any = typical_a.or(typical_b).or(a.first()).or(b.first());
    comparer
        .gap
        .or(any.map(default_gap))
        .map_or(Gap::new(1.0), Ok)
}

/// The first sequence that has points, once all the others are known to go with it.
fn typical(sequences: &[Sequence]) -> Result<Option<&Sequence>> {
    let Some(first) = sequences.iter().find(|sequence| !sequence.is_empty()) else {
        return Ok(None);
    };
    let gap = default_gap(first);
    for (index, sequence) in sequences.iter().enumerate() {
        Problem::new(first, sequence, gap).map_err(|cause| Error::InSequence {
            index,
            cause: Box::new(cause),
        })?;
    }
    Ok(Some(first))
}

/// The checks that both searches add.
pub(super) fn check_search(comparer: &Comparer, k: usize) -> Result<()> {
    if comparer.method != Method::Exact {
        return Err(Error::Option {
            name: "method",
            reason: format!("must be exact for a search, not {}", comparer.method),
        });
    }
    if k == 0 {
        return Err(Error::Option {
            name: "k",
            reason: "must be at least 1".into(),
        });
    }
    Ok(())
}

/// A collection from its longest sequence to its shortest, so that those which share a vector are
/// of one length, and the longest tasks start first. A *place* is a position in this order.
#[derive(Debug)]
pub(super) struct Sorted<'a> {
    /// In the caller's order.
    pub(super) sequences: &'a [Sequence],
    indices: Vec<usize>,
    /// The number of points before each place, and in all.
    before: Vec<usize>,
}

impl<'a> Sorted<'a> {
    pub(super) fn new(sequences: &'a [Sequence]) -> Self {
        let mut keys: Vec<_> = (sequences.iter().map(|sequence| Reverse(sequence.len())))
            .zip(0..)
            .collect();
        keys.sort_unstable();
        let mut before = vec![0];
        before.extend(keys.iter().scan(0, |sum, (Reverse(points), _)| {
            *sum += points;
            Some(*sum)
        }));
        Self {
            sequences,
            indices: keys.into_iter().map(|(_, index)| index).collect(),
            before,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.indices.len()
    }

    /// Where the caller has the sequence at this place.
    pub(super) fn index(&self, place: usize) -> usize {
        self.indices[place]
    }

    pub(super) fn sequence(&self, place: usize) -> &'a Sequence {
        &self.sequences[self.indices[place]]
    }

    pub(super) fn points(&self, place: usize) -> usize {
        self.before[place + 1] - self.before[place]
    }

    /// The caller's indices from the shortest sequence to the longest, the lower first on a tie.
    pub(super) fn shortest_first(&self) -> impl Iterator<Item = usize> {
        let mut end = self.len();
        let next_length = move || {
            let places = self.place_of(self.points(end.checked_sub(1)?))..end;
            end = places.start;
            Some(&self.indices[places])
        };
        std::iter::from_fn(next_length).flatten().copied()
    }

    /// The first place whose sequence has at most this many points.
    pub(super) fn place_of(&self, points: usize) -> usize {
        (self.indices).partition_point(|&index| self.sequences[index].len() > points)
    }

    /// Roughly the work, in cells, of comparing this many points with each sequence in a range.
    pub(super) fn cells(&self, points: usize, places: std::ops::Range<usize>) -> f64 {
        // Even an empty pair takes time, as if each side were this much longer.
        const OVERHEAD: usize = 8;
        let columns = self.before[places.end] - self.before[places.start] + OVERHEAD * places.len();
        (points + OVERHEAD) as f64 * columns as f64
    }

    pub(super) fn batch(&self, gap: Gap) -> Result<Batch<'a>> {
        Batch::new((0..self.len()).map(|place| self.sequence(place)), gap)
    }
}
