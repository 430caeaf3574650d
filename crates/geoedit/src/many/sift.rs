//! A search through the grid's lists.
//!
//! A pair saves at most two gaps, and only points within two gaps can pair. So if the lists allow
//! c pairs between sequences of m and n points, their distance is at least `gap * (m + n - 2c)`.
//! Members are aligned in the order of that bound, until it passes the cutoff.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Mutex;

use ged_core::{Control, Gap, Points, Result, Sequence, Threads, Work};
use ged_exact::Batch;

use super::Measure;
use super::collection::Sorted;
use super::lists::{Buffers, Counts, Lists};
use super::ranking::{Among, Ranking};
use super::workers::lock;
use crate::Comparer;

/// The side of a cell, in gaps. Smaller cells give tighter bounds, and longer lists to read.
const SIDE: f64 = 16.0;

/// With fewer members than this, a scan is over before the lists are made.
const FEWEST: usize = 48;

/// The lists are made only if, in a sample, a point's cell is visited by under this share of the
/// other members. Above it they rule out too little to repay laying the rest out for each query.
const CROWDED: f64 = 0.25;
const SAMPLE: usize = 24;

#[derive(Debug)]
pub(super) struct Sifter {
    pub(super) lists: Lists,
    /// The points of each member, close together in memory.
    lengths: Vec<u32>,
    /// Scratch memory as large as the collection, kept between queries.
    spare: Mutex<Vec<(Buffers, Counts)>>,
}

impl Sifter {
    /// `None` where a scan would do better.
    pub(super) fn new(sequences: &[Sequence], gap: Gap, control: &Control) -> Result<Option<Self>> {
        if !(FEWEST..u32::MAX as usize).contains(&sequences.len()) {
            return Ok(None);
        }
        // The margin keeps a rounding from hiding a pair that is just within reach.
        let (side, reach) = (SIDE * gap.get(), 2.0 * gap.get() * (1.0 + 1e-9));
        let lists = |stride: usize| {
            let members: Vec<Points<'_>> = sequences
                .iter()
                .step_by(stride)
                .map(Sequence::points)
                .collect();
            Lists::new(&members, side, reach, control)
        };
        if lists(sequences.len() / SAMPLE)?.crowding() > CROWDED * SAMPLE as f64 {
            return Ok(None);
        }
        Ok(Some(Self {
            lists: lists(1)?,
            lengths: sequences
                .iter()
                .map(|sequence| sequence.len() as u32)
                .collect(),
            spare: Mutex::default(),
        }))
    }

    /// Offers every member that might enter the ranking.
    pub(super) fn search(
        &self,
        comparer: &Comparer,
        members: &Sorted<'_>,
        query: &Sequence,
        among: Among,
        ranking: &mut Ranking,
    ) -> Result<Work> {
        comparer.control.check()?;
        let (mut buffers, mut counts) = lock(&self.spare).pop().unwrap_or_default();
        counts.reset(members.len());
        let first = if let Among::After(index) = among {
            index + 1
        } else {
            0
        };
        for (list, most) in self.lists.near(query.points(), &mut buffers) {
            counts.add(
                &list[list.partition_point(|entry| (entry.member as usize) < first)..],
                most,
            );
        }
        let is_wanted = |index: usize| index >= first && among != Among::Except(index);
        let candidates = self.candidates(&counts, query.len(), is_wanted, ranking);
        self.offer_strangers(
            members,
            query.len(),
            |index| is_wanted(index) && counts.get(index) == 0,
            ranking,
        );
        lock(&self.spare).push((buffers, counts));
        self.align(comparer, members, query, candidates, ranking)
    }

    /// The counted members whose bound is within the cutoff, each with its rank and its bound.
    fn candidates(
        &self,
        counts: &Counts,
        points: usize,
        is_wanted: impl Fn(usize) -> bool,
        ranking: &Ranking,
    ) -> BinaryHeap<Reverse<(u64, usize, usize)>> {
        let (cutoff, gap) = (ranking.cutoff(), ranking.gap.get());
        // A member has at least as many points as pairs, so most fail before their length is fetched.
        let fewest = (0..points)
            .find(|&pairs| gap * (points - pairs) as f64 <= cutoff.max_distance(points + pairs));
        let candidate = |(index, pairs): (usize, usize)| {
            let all = points + self.lengths[index] as usize;
            let unmatched = all - 2 * pairs.min(points);
            let rank = unmatched as f64
                / if ranking.measure == Measure::Similarity {
                    all as f64
                } else {
                    1.0
                };
            // The bits of numbers that are not negative order as the numbers do.
            (gap * unmatched as f64 <= cutoff.max_distance(all)).then_some(Reverse((
                rank.to_bits(),
                index,
                unmatched,
            )))
        };
        let counted = counts
            .iter()
            .filter(|&(index, pairs)| pairs >= fewest.unwrap_or(points) && is_wanted(index));
        counted.filter_map(candidate).collect()
    }

    /// Members that share no cell match nothing, so their distance needs no table. The shortest are
    /// the nearest; by similarity all are equal but an empty one, and the lowest indices win.
    fn offer_strangers(
        &self,
        members: &Sorted<'_>,
        points: usize,
        is_stranger: impl Fn(usize) -> bool,
        ranking: &mut Ranking,
    ) {
        let (cutoff, gap, k) = (ranking.cutoff(), ranking.gap.get(), ranking.k);
        let all = |index: usize| points + self.lengths[index] as usize;
        let is_within = |&index: &usize| gap * all(index) as f64 <= cutoff.max_distance(all(index));
        let shortest = members
            .shortest_first()
            .take_while(is_within)
            .filter(|&index| is_stranger(index));
        let mut strangers = Vec::from_iter(shortest.take(k));
        if ranking.measure == Measure::Similarity && k < members.len() {
            strangers.extend(
                (0..members.len())
                    .filter(|&index| is_stranger(index))
                    .take(k),
            );
            strangers.sort_unstable();
            strangers.dedup();
        }
        for index in strangers {
            ranking.offer(index, gap * all(index) as f64, all(index));
        }
    }

    fn align(
        &self,
        comparer: &Comparer,
        members: &Sorted<'_>,
        query: &Sequence,
        mut candidates: BinaryHeap<Reverse<(u64, usize, usize)>>,
        ranking: &mut Ranking,
    ) -> Result<Work> {
        let is_long = query.len() > Batch::SHORT;
        let threads = if is_long {
            comparer.threads
        } else {
            Threads::ONE
        };
        let engine = comparer
            .engine()
            .threads(threads)
            .control(comparer.control.part(0.0..0.0));
        let (gap, mut work) = (ranking.gap, Work::default());
        let all = |index: usize| query.len() + self.lengths[index] as usize;
        loop {
            // A fixed cutoff gains nothing from taking turns, so then all go together.
            let at_once = match (ranking.k >= members.len(), is_long) {
                (true, _) => usize::MAX,
                (_, true) => 1,
                _ => Batch::WIDTH,
            };
            let cutoff = ranking.cutoff();
            let next = std::iter::from_fn(|| candidates.pop()).map_while(
                |Reverse((_, index, unmatched))| {
                    (gap.get() * unmatched as f64 <= cutoff.max_distance(all(index)))
                        .then_some(index)
                },
            );
            let chosen = Vec::from_iter(next.take(at_once));
            if chosen.is_empty() {
                return Ok(work);
            }
            // The same kernel as a scan, so the distances have the same bits.
            let batch = Batch::new(chosen.iter().map(|&index| &members.sequences[index]), gap)?;
            let mut aligner = batch.query(&engine, query)?;
            let distances = aligner
                .distances_within(0..chosen.len(), |at| cutoff.max_distance(all(chosen[at])))?;
            work += aligner.work();
            for (&index, distance) in chosen.iter().zip(distances) {
                distance.inspect(|&distance| ranking.offer(index, distance, all(index)));
            }
        }
    }
}
