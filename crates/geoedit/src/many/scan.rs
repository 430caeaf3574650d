//! A search without lists.
//!
//! Two sequences are at least `gap` times the difference of their lengths apart. So the search
//! starts among the sequences of the query's length and works outwards, until that bound passes the
//! cutoff. The same cutoff goes to the engine, which drops most of each table.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Mutex;

use ged_core::{Result, Sequence, Work};
use ged_exact::Batch;

use super::Measure;
use super::collection::Sorted;
use super::ranking::{Among, Ranking};
use super::workers::{Workers, lock};
use crate::Comparer;

/// Offers every member that might enter the ranking. `batch` holds the members in their order.
pub(super) fn search(
    comparer: &Comparer,
    members: &Sorted<'_>,
    batch: &Batch<'_>,
    sequence: &Sequence,
    among: Among,
    ranking: &mut Ranking,
) -> Result<Work> {
    let points = sequence.len();
    let is_wanted = |place: usize| match among {
        Among::All => true,
        Among::Except(index) => members.index(place) != index,
        // By place and not by index, so that the lanes of a vector are wanted together.
        Among::After(index) => {
            (Reverse(members.points(place)), members.index(place)) > (Reverse(points), index)
        }
    };
    let total = members.cells(points, 0..members.len());
    let workers = Workers::new(comparer, members.len(), total)?;
    let engine = workers.comparer(0.0..0.0).engine();
    let start = members.place_of(points);
    let longest = if matches!(among, Among::After(_)) {
        0
    } else {
        start
    };
    let shared = Mutex::new((longest..start, ranking));
    let work = workers.run(|| {
        let mut query = batch.query(&engine, sequence)?;
        let mut guard = lock(&shared);
        loop {
            let (visited, ranking) = &mut *guard;
            let cutoff = ranking.cutoff();
            let before = members.cells(points, visited.clone());
            let Some(places) = widen(members, ranking, visited, points) else {
                return Ok(query.work());
            };
            drop(guard);
            comparer.control.report(before / total);
            let max_distance = |place| match is_wanted(place) {
                true => cutoff.max_distance(points + members.points(place)),
                false => -1.0,
            };
            let distances = query.distances_within(places.clone(), max_distance)?;
            guard = lock(&shared);
            for (place, distance) in places.zip(distances) {
                let all = points + members.points(place);
                distance.inspect(|&distance| guard.1.offer(members.index(place), distance, all));
            }
        }
    })?;
    Ok(work.into_iter().sum())
}

/// Widens the visited places on the more promising side, and returns those gained; `None` once
/// length alone rules out all that are left.
fn widen(
    members: &Sorted<'_>,
    ranking: &Ranking,
    visited: &mut Range<usize>,
    points: usize,
) -> Option<Range<usize>> {
    let cutoff = ranking.cutoff();
    // How far off length alone puts a member, unless that is beyond the cutoff.
    let remoteness = |place: usize| {
        let other = members.points(place);
        let bound = ranking.gap.get() * points.abs_diff(other) as f64;
        let scale = match ranking.measure {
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
