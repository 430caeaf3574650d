//! Every pair within a threshold.

use std::ops::{ControlFlow, Range};

use ged_core::{Error, Result, Sequence, Threads, Work};

use super::collection::checked_gap;
use super::ranking::{Among, Ranking};
use super::{Index, Nearest, Threshold, memory};

/// A round of queries aims at about this many pairs, which is all that a join holds at once.
const ROUND_PAIRS: usize = 1 << 20;
/// The most queries in a round: enough that starting threads and waiting for the last do not show.
const ROUND_QUERIES: usize = 2048;
/// From this many pairs on, the size of the whole answer is estimated from a sample of the queries.
const LARGE: usize = 1 << 21;
const SAMPLE: usize = 64;

/// Two sequences that a join found.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Pair {
    /// An index into the indexed collection.
    pub a: usize,
    /// An index into the other collection; without one, a higher index into the same.
    pub b: usize,
    /// Their exact distance.
    pub distance: f64,
    /// The [similarity](crate::Gap::similarity) that this amounts to.
    pub similarity: f64,
}

impl Index<'_> {
    /// Every pair within a threshold, sorted by `a` and then `b`: of the indexed collection with
    /// another, or with itself if `against` is `None`.
    ///
    /// It takes one search for each sequence, and 32 bytes a pair. An answer that would not fit in
    /// memory fails early with [`Error::TooLarge`] and its estimated size;
    /// [`join_each`](Self::join_each) holds none.
    pub fn join(&self, against: Option<&[Sequence]>, threshold: Threshold) -> Result<Vec<Pair>> {
        let (mut pairs, mut is_estimated) = (Vec::new(), false);
        let outcome = self.join_each(against, threshold, |found| {
            let held = pairs.len() + found.len();
            let mut room = || {
                if held > LARGE && !std::mem::replace(&mut is_estimated, true) {
                    check_room(self.estimate_pairs(against, threshold)?)?;
                }
                if held > pairs.capacity() {
                    check_room(held as u128)?;
                    pairs
                        .try_reserve(found.len())
                        .map_err(|_| too_large(held as u128))?;
                }
                Ok(())
            };
            room().map_or_else(ControlFlow::Break, |()| {
                pairs.extend_from_slice(found);
                ControlFlow::Continue(())
            })
        })?;
        if let ControlFlow::Break(error) = outcome {
            return Err(error);
        }
        pairs.sort_unstable_by_key(|pair: &Pair| (pair.a, pair.b));
        Ok(pairs)
    }

    /// As [`join`](Self::join), handing the pairs to `take` as they are found, until it breaks.
    /// Their order depends on the input alone. Gives what `take` broke with, or else the work.
    pub fn join_each<B>(
        &self,
        against: Option<&[Sequence]>,
        threshold: Threshold,
        mut take: impl FnMut(&[Pair]) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B, Work>> {
        let members = self.parts.members.sequences;
        checked_gap(&self.comparer, members, against.unwrap_or_default())?;
        Ranking::within(threshold, self.gap())?;
        let queries = against.unwrap_or(members).len();
        let (mut round, mut work, mut pairs) = (0..queries.min(16), Work::default(), Vec::new());
        while !round.is_empty() {
            let mut held = 1;
            for (query, found) in
                round
                    .clone()
                    .zip(self.rows(against, threshold, round.clone(), 1)?)
            {
                work += found.work;
                pairs.clear();
                pairs.extend(found.neighbours.iter().map(|neighbour| {
                    let is_first = against.is_some() || neighbour.index < query;
                    let (a, b) = if is_first {
                        (neighbour.index, query)
                    } else {
                        (query, neighbour.index)
                    };
                    Pair {
                        a,
                        b,
                        distance: neighbour.distance,
                        similarity: neighbour.similarity,
                    }
                }));
                pairs.sort_unstable_by_key(|pair| (pair.a, pair.b));
                held += pairs.len();
                if let ControlFlow::Break(reason) = take(&pairs) {
                    return Ok(ControlFlow::Break(reason));
                }
            }
            self.comparer
                .control
                .report(round.end as f64 / queries as f64);
            let size =
                (ROUND_PAIRS * round.len() / held).clamp(2, ROUND_QUERIES.min(2 * round.end));
            round = round.end..queries.min(round.end + size);
        }
        self.comparer.control.report(1.0);
        Ok(ControlFlow::Continue(work))
    }

    /// The partners of every `stride`-th query in a range.
    fn rows(
        &self,
        against: Option<&[Sequence]>,
        threshold: Threshold,
        queries: Range<usize>,
        stride: usize,
    ) -> Result<Vec<Nearest>> {
        let sequences = against.unwrap_or(self.parts.members.sequences);
        // With too few queries for the threads, those go to work within each search instead.
        let (mut across, mut within) = (self.comparer.threads, Threads::ONE);
        if sequences.len() < across.count() {
            std::mem::swap(&mut across, &mut within);
        }
        let options =
            (self.comparer.clone().threads(within)).control(self.comparer.control.part(0.0..0.0));
        let row = |query: usize| {
            let among = against.map_or(Among::After(query), |_| Among::All);
            self.search(
                &options,
                &sequences[query],
                among,
                Ranking::within(threshold, self.gap())?,
            )
        };
        across
            .map(queries.step_by(stride).collect(), row)
            .into_iter()
            .collect()
    }

    fn estimate_pairs(&self, against: Option<&[Sequence]>, threshold: Threshold) -> Result<u128> {
        let queries = against.unwrap_or(self.parts.members.sequences).len();
        let stride = queries.div_ceil(SAMPLE);
        let sample = self.rows(against, threshold, stride / 2..queries, stride)?;
        Ok(sample
            .iter()
            .map(|row| row.neighbours.len() as u128)
            .sum::<u128>()
            * stride as u128)
    }
}

fn what(pairs: u128) -> String {
    format!("a join of about {pairs} pairs")
}

fn too_large(pairs: u128) -> Error {
    Error::TooLarge {
        what: what(pairs),
        bytes: pairs * size_of::<Pair>() as u128,
    }
}

fn check_room(pairs: u128) -> Result<()> {
    memory::check(pairs * size_of::<Pair>() as u128, || what(pairs))
}
