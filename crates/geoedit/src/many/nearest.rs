//! The exact k nearest.
//!
//! Two sequences are at least `gap` times the difference of their lengths apart. So the search
//! starts among the sequences of the query's length and works outwards, until that bound passes the
//! k-th best so far. The same cutoff goes to the engine, which drops most of each table.

use std::ops::Range;
use std::sync::Mutex;

use ged_core::{Gap, Result, Sequence, Work};
use ged_exact::Batch;

use super::collection::{Sorted, check_search, checked_gap};
use super::ranking::{Cutoff, Ranking};
use super::workers::{Workers, lock};
use super::{Measure, Neighbour, memory};
use crate::Comparer;

/// The neighbours of one query.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Nearest {
    /// The nearest first, and the lower index first on a tie.
    pub neighbours: Vec<Neighbour>,
    /// The gap that was used.
    pub gap: Gap,
    /// What it took.
    pub work: Work,
}

/// The `k` sequences nearest to a query, or all of them if there are fewer.
///
/// The answer is what sorting a row of [`cross_matrix`](super::cross_matrix) would give, in a
/// fraction of its time and in memory linear in the input and the answer. Fails unless the method
/// is exact and `k` is at least 1.
pub fn nearest(
    comparer: &Comparer,
    query: &Sequence,
    sequences: &[Sequence],
    k: usize,
    measure: Measure,
) -> Result<Nearest> {
    let queries = std::slice::from_ref(query);
    Ok(nearest_each(comparer, queries, sequences, k, measure)?.remove(0))
}

/// As [`nearest`], for each of many queries. The collection is checked and prepared only once.
pub fn nearest_each(
    comparer: &Comparer,
    queries: &[Sequence],
    sequences: &[Sequence],
    k: usize,
    measure: Measure,
) -> Result<Vec<Nearest>> {
    search(comparer, Some(queries), sequences, k, measure)
}

/// Leave-one-out: as [`nearest`], for each sequence among the others of its own collection.
pub fn nearest_others(
    comparer: &Comparer,
    sequences: &[Sequence],
    k: usize,
    measure: Measure,
) -> Result<Vec<Nearest>> {
    search(comparer, None, sequences, k, measure)
}

/// Without `queries`, the sequences are their own.
fn search(
    comparer: &Comparer,
    queries: Option<&[Sequence]>,
    sequences: &[Sequence],
    k: usize,
    measure: Measure,
) -> Result<Vec<Nearest>> {
    check_search(comparer, k)?;
    let gap = checked_gap(comparer, queries.unwrap_or_default(), sequences)?;
    let (leave_one_out, queries) = (queries.is_none(), Sorted::new(queries.unwrap_or(sequences)));
    let kept = k.min(sequences.len()) as u128;
    let bytes = queries.len() as u128 * kept * size_of::<Neighbour>() as u128;
    memory::check(bytes, || {
        format!("a list of {kept} neighbours for {} queries", queries.len())
    })?;

    let members = Sorted::new(sequences);
    let searcher = Searcher {
        batch: members.batch(gap)?,
        members: &members,
        gap,
        k,
        measure,
    };
    let cells = |query| members.cells(queries.points(query), 0..members.len());
    let total: f64 = (0..queries.len()).map(cells).sum();
    let workers = Workers::new(comparer, queries.len(), total)?;
    let queue = Mutex::new(0..queries.len());
    let nothing = Nearest {
        neighbours: Vec::new(),
        gap,
        work: Work::default(),
    };
    let found = Mutex::new((vec![nothing; queries.len()], 0.0));
    workers.run(|| {
        let mut done = 0.0;
        while let Some(query) = { lock(&queue).next() } {
            let options = workers.comparer(done / total..(done + cells(query)) / total);
            let (index, sequence) = (queries.index(query), queries.sequence(query));
            let left_out = leave_one_out.then_some(index);
            let nearest = searcher.search(&options, sequence, left_out)?;
            let (all, cells_done) = &mut *lock(&found);
            all[index] = nearest;
            *cells_done += cells(query);
            done = *cells_done;
            comparer.control.report(done / total);
        }
        Ok(())
    })?;
    comparer.control.report(1.0);
    let (all, _) = found
        .into_inner()
        .expect("a worker's panic has been passed on");
    Ok(all)
}

/// A collection made ready for any number of queries.
struct Searcher<'a> {
    members: &'a Sorted<'a>,
    batch: Batch<'a>,
    gap: Gap,
    k: usize,
    measure: Measure,
}

impl Searcher<'_> {
    fn search(
        &self,
        comparer: &Comparer,
        sequence: &Sequence,
        left_out: Option<usize>,
    ) -> Result<Nearest> {
        let (members, points) = (self.members, sequence.len());
        let total = members.cells(points, 0..members.len());
        let workers = Workers::new(comparer, members.len(), total)?;
        let engine = workers.comparer(0.0..0.0).engine();
        let start = members.place_of(points);
        let shared = Mutex::new((start..start, Ranking::new(self.k, self.measure, self.gap)));
        let work = workers.run(|| {
            let mut query = self.batch.query(&engine, sequence)?;
            let mut guard = lock(&shared);
            loop {
                let (visited, ranking) = &mut *guard;
                let cutoff = ranking.cutoff();
                let before = members.cells(points, visited.clone());
                let Some(places) = self.widen(visited, points, cutoff) else {
                    return Ok(query.work());
                };
                drop(guard);
                comparer.control.report(before / total);
                let max_distance = |place| match left_out {
                    Some(index) if index == members.index(place) => -1.0,
                    _ => cutoff.max_distance(points + members.points(place)),
                };
                let distances = query.distances_within(places.clone(), max_distance)?;
                guard = lock(&shared);
                for (place, distance) in places.zip(distances) {
                    if let Some(distance) = distance {
                        guard.1.offer(
                            members.index(place),
                            distance,
                            points + members.points(place),
                        );
                    }
                }
            }
        })?;
        let (_, ranking) = shared
            .into_inner()
            .expect("a worker's panic has been passed on");
        Ok(Nearest {
            neighbours: ranking.into_neighbours(),
            gap: self.gap,
            work: work.into_iter().sum(),
        })
    }

    /// Widens the visited places on the more promising side, and returns those gained; `None` once
    /// length alone rules out all that are left.
    fn widen(
        &self,
        visited: &mut Range<usize>,
        points: usize,
        cutoff: Cutoff,
    ) -> Option<Range<usize>> {
        let members = self.members;
        // How far off length alone puts a member, unless that is beyond the cutoff.
        let remoteness = |place: usize| {
            let other = members.points(place);
            let bound = self.gap.get() * points.abs_diff(other) as f64;
            let scale = match self.measure {
                Measure::Distance => 1.0,
                Measure::Similarity => (points + other).max(1) as f64,
            };
            (bound <= cutoff.max_distance(points + other)).then_some((bound / scale, place))
        };
        let longer = visited.start.checked_sub(1).and_then(remoteness);
        let shorter = Some(visited.end)
            .filter(|&end| end < members.len())
            .and_then(remoteness);
        let (_, place) = shorter
            .into_iter()
            .chain(longer)
            .min_by(|x, y| x.0.total_cmp(&y.0))?;
        // Long pairs do not share a vector, so they go one at a time, each under the latest cutoff.
        let long = points.max(members.points(place)) > Batch::SHORT;
        let width = if long { 1 } else { Batch::WIDTH };
        let group = place / width * width..members.len().min((place / width + 1) * width);
        let gained = if visited.start == visited.end {
            group.start.min(visited.start)..group.end.max(visited.end)
        } else if place < visited.start {
            group.start..visited.start
        } else {
            visited.end..group.end
        };
        *visited = visited.start.min(gained.start)..visited.end.max(gained.end);
        Some(gained)
    }
}
