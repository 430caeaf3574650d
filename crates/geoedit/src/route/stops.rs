//! The points of a recording that are not travel: stray fixes, and stops.

use std::ops::Range;

use ged_core::{Points, euclidean};

use super::tuning::{
    MOST_STRAYS, ORDINARY_LEG, STOP_SECONDS, STRAY_JUMP, STRAY_SPEED, STRAY_TRACKS,
};

/// The legs that are looked at to say what is usual.
const SAMPLE: usize = 200;

/// A value that this share of some values lie below; zero if there are none.
pub(super) fn quantile(values: &mut [f64], share: f64) -> f64 {
    if values.is_empty() {
        return 0.0;
    }
    let rank = ((values.len() - 1) as f64 * share).round() as usize;
    *values.select_nth_unstable_by(rank, f64::total_cmp).1
}

/// How a track was recorded. Without times, the interval and the speed are zero.
pub(super) struct Usual {
    leg: f64,
    pub(super) interval: f64,
    pub(super) speed: f64,
}

impl Usual {
    pub(super) fn of(points: Points<'_>, clock: &[f64]) -> Self {
        let (mut legs, mut intervals, mut speeds) = (Vec::new(), Vec::new(), Vec::new());
        for to in (1..points.len()).step_by(points.len() / SAMPLE + 1) {
            let leg = euclidean(points.point(to - 1), points.point(to));
            let interval = clock.get(to).map_or(0.0, |time| time - clock[to - 1]);
            legs.extend((leg > 0.0).then_some(leg));
            intervals.extend((interval > 0.0).then_some(interval));
            speeds.extend((leg > 0.0 && interval > 0.0).then_some(leg / interval));
        }
        Self {
            leg: quantile(&mut legs, 0.5),
            interval: quantile(&mut intervals, 0.5),
            // Above the median, which stops would pull down.
            speed: quantile(&mut speeds, 0.75),
        }
    }
}

/// The indices, rising, of the few points at a time that no one can have travelled to.
pub(super) fn strays(
    points: Points<'_>,
    clock: &[f64],
    usual: &Usual,
    tolerance: f64,
) -> Vec<usize> {
    let apart = |from: usize, to: usize| euclidean(points.point(from), points.point(to));
    let (mut jumps, mut ordinary) = (Vec::new(), 0.0);
    for to in 1..points.len() {
        let leg = apart(to - 1, to);
        ordinary += if leg <= ORDINARY_LEG * usual.leg {
            leg
        } else {
            0.0
        };
        if leg > STRAY_JUMP * tolerance {
            jumps.push((to, leg));
        }
    }
    let mut strays: Vec<usize> = Vec::new();
    for (to, jump) in jumps {
        let is_huge = jump > STRAY_TRACKS * ordinary;
        let is_too_fast = usual.speed > 0.0
            && jump > STRAY_SPEED * usual.speed * (clock[to] - clock[to - 1]).max(usual.interval);
        let is_way_back = strays.last().is_some_and(|&last| last + 1 >= to);
        if is_way_back || !(is_huge || is_too_fast) {
            continue;
        }
        let soon = to + 1..points.len().min(to + 1 + MOST_STRAYS);
        let (before, after) = (to, points.len() - to);
        if let Some(back) = soon.into_iter().find(|&at| apart(to - 1, at) < jump / 4.0) {
            strays.extend(to..back);
        } else if is_huge && before.min(after) <= MOST_STRAYS {
            // A receiver's first fix is often where it was last switched on, or at 0, 0.
            strays.extend(if before < after {
                0..to
            } else {
                to..points.len()
            });
        }
    }
    strays.sort_unstable();
    strays.dedup();
    strays
}

/// The points of each stop, in order, and the mean of each.
pub(super) fn stops(
    points: Points<'_>,
    clock: &[f64],
    usual: &Usual,
    tolerance: f64,
) -> Vec<(Range<usize>, Vec<f64>)> {
    // At a slow pace or under a wide tolerance, ordinary travel stays near one place for a minute.
    let crossing = if usual.speed > 0.0 {
        3.0 * tolerance / usual.speed
    } else {
        0.0
    };
    let seconds = STOP_SECONDS.max(crossing);
    let mut stops = Vec::new();
    let (mut free, mut first, mut last) = (0, 0, 0);
    while first < clock.len() {
        while last < clock.len() && clock[last] < clock[first] + seconds {
            last += 1;
        }
        if last == clock.len() {
            break;
        }
        // Only four points are asked to be near, as a fix that stands still has outliers.
        let is_near =
            |at: usize| euclidean(points.point(first), points.point(at)) < tolerance / 1.5;
        let at_share = |share: f64| {
            first
                + clock[first..last].partition_point(|&time| time < clock[first] + share * seconds)
        };
        let is_still = is_near(last) && is_near(at_share(0.33)) && is_near(at_share(0.67));
        let stop = is_still.then(|| grown(points, first..last + 1, free, tolerance));
        match stop
            .flatten()
            .filter(|stop| clock[stop.end - 1] - clock[stop.start] >= seconds)
        {
            Some(stop) => {
                (free, first) = (stop.end, stop.end.max(first + 1));
                stops.push((stop.clone(), mean(points.slice(stop))));
            }
            // Going on by a share of the window keeps the time linear when many windows fail.
            None if is_still => first += (last - first) / 8 + 1,
            None => first += 1,
        }
    }
    stops
}

/// The whole visit to the place of some points: from the first point close to it to the last, with
/// none far from it between them. It starts no earlier than `free`.
fn grown(
    points: Points<'_>,
    seed: Range<usize>,
    free: usize,
    tolerance: f64,
) -> Option<Range<usize>> {
    let place = mean(points.slice(seed.clone()));
    let off = |at: &usize| euclidean(&place, points.point(*at));
    let stays = |at: &usize| off(at) < 2.0 * tolerance;
    let start = (free..=seed.start).rev().take_while(stays).last()?;
    let end = (seed.start..points.len()).take_while(stays).last()?;
    let mut close = (start..=end).filter(|at| off(at) < tolerance / 2.0);
    Some(close.next()?..close.next_back()? + 1)
}

fn mean(points: Points<'_>) -> Vec<f64> {
    let sum = |axis: usize| points.iter().map(|point| point[axis]).sum::<f64>();
    (0..points.dimension())
        .map(|axis| sum(axis) / points.len() as f64)
        .collect()
}
