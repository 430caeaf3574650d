//! Many short pairs at once, one pair in each lane of a vector.
//!
//! A short table is mostly ramps to a skewed strip. Here every lane has a table of its own, all
//! with the same query down the side, so no lane waits for another.

#[path = "batch/sweep.rs"]
mod kernel;
mod layout;

use std::ops::Range;
use std::sync::OnceLock;

use ged_core::{Control, Error, Gap, Problem, Result, Sequence, Work};

use crate::Engine;
use kernel::Tables;
use layout::{Extent, Group, Lanes, Strips, WIDTH};

/// Sequences made ready to be compared with any number of queries, from any number of threads.
///
/// Each run of [`WIDTH`](Self::WIDTH) members is computed together, in the time of its longest, so
/// sort them by length first. A run is copied into vector layout when it is first needed. A pair
/// with a side longer than [`SHORT`](Self::SHORT) goes to [`Engine::distance`] instead.
///
/// Every distance agrees with [`Engine::distance`] within 1e-12. Its bits depend on the pair and
/// the back end alone: not on the other members, the cutoff, or which of the two is the query.
///
/// ```
/// use ged_core::{Gap, Sequence};
/// use ged_exact::{Batch, Engine};
///
/// let members = [Sequence::new(vec![0.0, 1.0], 1)?, Sequence::new(vec![5.0], 1)?];
/// let batch = Batch::new(&members, Gap::new(1.0)?)?;
/// let (engine, sequence) = (Engine::new(), Sequence::new(vec![0.0, 1.0, 2.0], 1)?);
/// let mut query = batch.query(&engine, &sequence)?;
/// assert_eq!(query.distances(0..2)?, [1.0, 4.0]);
/// assert_eq!(query.distances_within(0..2, |_member| 3.0)?, [Some(1.0), None]);
/// # Ok::<(), ged_core::Error>(())
/// ```
#[derive(Debug)]
pub struct Batch<'a> {
    members: Vec<&'a Sequence>,
    /// The first member that has points; all the others go with it.
    typical: Option<&'a Sequence>,
    groups: Vec<OnceLock<Group>>,
    /// For each member, once a long pair needs it.
    extents: Vec<OnceLock<Extent>>,
    gap: Gap,
}

impl<'a> Batch<'a> {
    /// How many members are computed together. The value may change between releases.
    pub const WIDTH: usize = WIDTH;

    /// The most points that a sequence may have and still share a vector. The value may change
    /// between releases.
    pub const SHORT: usize = 512;

    /// Borrows the members, in O(1) each. Fails with [`Error::InSequence`] on one that cannot be
    /// compared with the others.
    pub fn new(members: impl IntoIterator<Item = &'a Sequence>, gap: Gap) -> Result<Self> {
        let members: Vec<_> = members.into_iter().collect();
        let typical = members.iter().copied().find(|member| !member.is_empty());
        for (index, member) in members.iter().enumerate() {
            Problem::new(typical.unwrap_or(member), member, gap).map_err(|cause| {
                Error::InSequence {
                    index,
                    cause: Box::new(cause),
                }
            })?;
        }
        let groups = members.chunks(WIDTH).map(|_| OnceLock::new()).collect();
        Ok(Self {
            extents: members.iter().map(|_| OnceLock::new()).collect(),
            members,
            typical,
            groups,
            gap,
        })
    }

    /// Prepares a sequence for comparison with the members, in O(its length), under the engine's
    /// options. Fails if it cannot be compared with them.
    pub fn query<'q>(&'q self, engine: &Engine, sequence: &'q Sequence) -> Result<Query<'q>> {
        Problem::new(sequence, self.typical.unwrap_or(sequence), self.gap)?;
        Ok(Query {
            batch: self,
            engine: engine.clone(),
            sequence,
            strips: is_short(sequence).then(|| Strips::new(sequence.points())),
            extent: None,
            row: Vec::new(),
            work: Work::default(),
        })
    }

    fn group(&self, index: usize) -> &Group {
        self.groups[index].get_or_init(|| {
            let members = self.members[index * WIDTH..].iter().take(WIDTH);
            let lanes = members.map(|member| is_short(member).then(|| member.points()));
            Group::new(lanes, self.typical.map_or(1, Sequence::dimension))
        })
    }
}

fn is_short(sequence: &Sequence) -> bool {
    sequence.len() <= Batch::SHORT
}

/// One sequence against the members of a [`Batch`], with the scratch memory for it.
#[derive(Debug)]
pub struct Query<'a> {
    batch: &'a Batch<'a>,
    engine: Engine,
    sequence: &'a Sequence,
    strips: Option<Strips>,
    extent: Option<Extent>,
    row: Vec<Lanes>,
    work: Work,
}

impl Query<'_> {
    /// Replaces the engine's control, so that each call can have a part of the progress to itself.
    #[must_use]
    pub fn control(mut self, control: Control) -> Self {
        self.engine.control = control;
        self
    }

    /// The distance to each member in a range, in O(mn) each at worst. Fails only when cancelled.
    /// Panics past the last member, as a slice does.
    pub fn distances(&mut self, members: Range<usize>) -> Result<Vec<f64>> {
        let distances = self.distances_within(members, |_| f64::INFINITY)?;
        Ok(distances.into_iter().flatten().collect())
    }

    /// As [`distances`](Self::distances), with `None` for each that is not at most
    /// `max_distance(index of the member)`. The lower the cutoffs, the less is computed; a negative
    /// one leaves its member out.
    pub fn distances_within(
        &mut self,
        members: Range<usize>,
        max_distance: impl Fn(usize) -> f64,
    ) -> Result<Vec<Option<f64>>> {
        let mut distances = Vec::with_capacity(self.batch.members[members.clone()].len());
        for group in members.start / WIDTH..members.end.div_ceil(WIDTH) {
            let first = group * WIDTH;
            let asked = members.start.max(first)..members.end.min(first + WIDTH);
            let mut cutoffs = [-1.0; WIDTH];
            asked
                .clone()
                .for_each(|member| cutoffs[member - first] = max_distance(member));
            self.compare_group(group, asked, &cutoffs, &mut distances)?;
        }
        Ok(distances)
    }

    /// The work of all calls so far, but for long pairs that passed their cutoff.
    pub fn work(&self) -> Work {
        self.work
    }

    fn compare_group(
        &mut self,
        group: usize,
        asked: Range<usize>,
        cutoffs: &[f64; WIDTH],
        distances: &mut Vec<Option<f64>>,
    ) -> Result<()> {
        self.engine.control.check()?;
        let (batch, gap, m) = (self.batch, self.batch.gap.get(), self.sequence.len());
        // The kernel finds weights: what a matching saves on leaving every point out.
        let all_gaps = |member: &Sequence| gap * (m + member.len()) as f64;
        let mut needed = Lanes([f64::INFINITY; WIDTH]);
        for index in asked.clone() {
            let (member, lane) = (batch.members[index], index % WIDTH);
            if is_short(member) && cutoffs[lane] >= 0.0 {
                needed.0[lane] = all_gaps(member) * (1.0 - ROUNDING) - cutoffs[lane];
            }
        }
        let mut weights = Lanes([0.0; WIDTH]);
        if let Some(strips) = &self.strips
            && m > 0
            && batch.typical.is_some()
            && needed.0.iter().any(|&needed| needed < f64::INFINITY)
        {
            let tables = Tables {
                strips,
                group: batch.group(group),
                reach: 2.0 * gap,
                needed,
                control: &self.engine.control,
            };
            weights = tables.heaviest(self.engine.backend, &mut self.row, &mut self.work)?;
        }
        for index in asked {
            let (member, lane) = (batch.members[index], index % WIDTH);
            let (weight, cutoff) = (weights.0[lane], cutoffs[lane]);
            let distance = all_gaps(member) - weight;
            let found = if self.strips.is_none() || !is_short(member) {
                if cutoff >= 0.0 && self.is_out_of_reach(index) {
                    Some(all_gaps(member))
                } else {
                    self.alone(member, cutoff)?
                }
            } else if weight < needed.0[lane] {
                None
            } else if weight == 0.0 || distance >= least_reliable(m.min(member.len()), gap) {
                Some(distance)
            } else {
                self.alone(member, cutoff)?
            };
            distances.push(found.filter(|&distance| distance <= cutoff));
        }
        Ok(())
    }

    /// Whether nothing can match. The engine would take linear time to see that.
    fn is_out_of_reach(&mut self, index: usize) -> bool {
        let (batch, sequence) = (self.batch, self.sequence);
        let other = batch.extents[index].get_or_init(|| Extent::new(batch.members[index].points()));
        let own = (self.extent).get_or_insert_with(|| Extent::new(sequence.points()));
        own.is_beyond(other, 2.0 * batch.gap.get())
    }

    /// One pair, by the engine.
    fn alone(&mut self, member: &Sequence, cutoff: f64) -> Result<Option<f64>> {
        let problem = Problem::new(self.sequence, member, self.batch.gap)?;
        if cutoff.is_nan() || cutoff < 0.0 {
            return Ok(None);
        }
        let found = self.engine.distance_within(&problem, cutoff)?;
        self.work += found.map(|found| found.work).unwrap_or_default();
        Ok(found.map(|found| found.distance))
    }
}

/// Far more than a short table can lose to rounding, as a share of its largest value.
const ROUNDING: f64 = 1e-11;

/// The least distance that a weight gives within 5e-13, when up to `pairs` points are matched.
///
/// The t-th addition rounds by at most 2⁻⁵³ of `2 * gap * t`. That is nothing beside an ordinary
/// distance, but it swamps the distance of near copies, or any distance under a huge gap.
fn least_reliable(pairs: usize, gap: f64) -> f64 {
    gap * ((pairs + 3) * (pairs + 3)) as f64 * (0.5 * f64::EPSILON / 5e-13)
}

#[cfg(test)]
mod tests;
