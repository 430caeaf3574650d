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

/// The rank of a member's bound, its index, and the points that the bound leaves unmatched.
type Candidate = Reverse<(u64, usize, usize)>;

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
        let first = if let Among::After(index) = among {
            index + 1
        } else {
            0
        };
        let mut lists = self.lists.near(query.points(), &mut buffers);
        for (list, _) in &mut lists {
            *list = &list[list.partition_point(|entry| (entry.member as usize) < first)..];
        }
        let is_wanted = |index: usize| index >= first && among != Among::Except(index);
        // The few members that lie along half of the query go first. The cutoff that they set mostly
        // dismisses the thousands that only cross it, without a look at any of them.
        let (points, mut work) = (query.len(), Work::default());
        let half = if ranking.k < members.len() {
            points / 2
        } else {
            0
        };
        let mut ceiling = usize::MAX;
        for least in [half, 0] {
            let fewest = fewest_pairs(points, ranking).max(least);
            if fewest >= ceiling {
                break;
            }
            let candidates =
                counts.tally(members.len(), &lists, fewest.max(1), |counts, reached| {
                    if fewest == 0 {
                        let is_stranger = |index| is_wanted(index) && counts[index] == 0;
                        self.offer_strangers(members, points, is_stranger, ranking);
                    }
                    let counted = reached
                        .iter()
                        .map(|&index| (index as usize, counts[index as usize] as usize));
                    let counted =
                        counted.filter(|&(index, pairs)| pairs < ceiling && is_wanted(index));
                    counted
                        .filter_map(|counted| self.candidate(counted, points, ranking))
                        .collect()
                });
            work += self.align(comparer, members, query, candidates, ranking)?;
            ceiling = fewest;
        }
        lock(&self.spare).push((buffers, counts));
        Ok(work)
    }

    /// A member that may have so many pairs with the query, unless that puts it beyond the cutoff.
    fn candidate(
        &self,
        (index, pairs): (usize, usize),
        points: usize,
        ranking: &Ranking,
    ) -> Option<Candidate> {
        let all = points + self.lengths[index] as usize;
        let unmatched = all - 2 * pairs.min(points);
        let rank = match ranking.measure {
            Measure::Distance => unmatched as f64,
            Measure::Similarity => unmatched as f64 / all as f64,
        };
        let is_within = ranking.gap.get() * unmatched as f64 <= ranking.cutoff().max_distance(all);
        // The bits of numbers that are not negative order as the numbers do.
        is_within.then_some(Reverse((rank.to_bits(), index, unmatched)))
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
        mut candidates: BinaryHeap<Candidate>,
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

/// The fewest pairs with which any member can enter the ranking. It has at least as many points.
fn fewest_pairs(points: usize, ranking: &Ranking) -> usize {
    let (cutoff, gap) = (ranking.cutoff(), ranking.gap.get());
    let is_enough =
        |&pairs: &usize| gap * (points - pairs) as f64 <= cutoff.max_distance(points + pairs);
    (0..points).find(is_enough).unwrap_or(points)
}
