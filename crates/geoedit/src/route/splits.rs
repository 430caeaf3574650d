//! Each track's time at the same places.

use ged_core::geometry::nearest_on_segment;
use ged_core::text::round_down;
use ged_core::{Matching, Side};

use super::cleaned::{Line, Station, value_at};
use super::stops::quantile;
use super::verdict::Split;

/// A matching may slide along the course by up to the tolerance, which is three points.
const SLIDE: usize = 4;

/// How far along a the first shared point is, and the splits from there.
pub(super) fn splits([a, b]: [&Line; 2], matching: &Matching, tolerance: f64) -> (f64, Vec<Split>) {
    let (Some(first), Some(last)) = (matching.iter().next(), matching.iter().next_back()) else {
        return (0.0, Vec::new());
    };
    // Where one track begins or ends before the other, only the shorter one's end is on both.
    let [start, end] = [first, last].map(|(i, j)| {
        let on_b = nearest(b, j, a, (i, 0.0)).0;
        [nearest(a, i, b, on_b).0, on_b]
    });
    let (from, to) = (value_at(&a.along, start[0]), value_at(&a.along, end[0]));
    if a.clock.is_empty() || b.clock.is_empty() || to <= from {
        return (from, Vec::new());
    }
    let split = |along: f64, [on_a, on_b]: [Station; 2]| Split {
        along,
        a_seconds: value_at(&a.clock, on_a) - value_at(&a.clock, start[0]),
        b_seconds: value_at(&b.clock, on_b) - value_at(&b.clock, start[1]),
    };
    let interval = if a.points.is_geographic() {
        1000.0
    } else {
        round_down((to - from) / 10.0)
    };
    // There are never many more splits than points.
    let interval = interval.max(round_down((to - from) / a.len() as f64));
    let marks =
        (1..=3 * a.len()).map(|count| ((from / interval).floor() + count as f64) * interval);
    let at = |along: f64| {
        let on_a = station(a, along);
        // The pairs on either side of it.
        let rank = matching.rank(Side::A, on_a.0 + 1);
        let (i, j) = rank
            .checked_sub(1)
            .and_then(|rank| matching.get(rank))
            .unwrap_or(first);
        let (next_i, next_j) = matching.get(rank).unwrap_or(last);
        let share = (along - a.along[i]) / (a.along[next_i] - a.along[i]).max(f64::MIN_POSITIVE);
        let guess = station(
            b,
            b.along[j] + share.clamp(0.0, 1.0) * (b.along[next_j] - b.along[j]),
        );
        let (on_b, offset) = nearest(b, guess.0, a, on_a);
        split(
            along,
            [on_a, if offset <= tolerance { on_b } else { guess }],
        )
    };
    // Where both stop at a mark, one stop may fall before it and the other after. That is no lead,
    // so the lead is the median of three places.
    let steady = |along: f64| {
        let three = [-2.0, 0.0, 2.0].map(|away| at((along + away * tolerance).clamp(from, to)));
        let mut leads = three.map(|split| split.b_seconds - split.a_seconds);
        Split {
            b_seconds: (three[1].a_seconds + quantile(&mut leads, 0.5)).max(0.0),
            ..three[1]
        }
    };
    let mut splits: Vec<Split> = marks.take_while(|&along| along < to).map(steady).collect();
    splits.push(split(to, end));
    (from, splits)
}

/// The place that is so far along a line.
fn station(line: &Line, along: f64) -> Station {
    let point = line.along.partition_point(|&at| at <= along).max(1) - 1;
    let share = |next: &f64| (along - line.along[point]) / (next - line.along[point]);
    (point, line.along.get(point + 1).map_or(0.0, share))
}

/// The place on a line, about one of its points, that is nearest to a place on another, and how near.
fn nearest(line: &Line, about: usize, other: &Line, place: Station) -> (Station, f64) {
    let mut point = Vec::new();
    other.push_point(place, &mut point);
    let legs = about.saturating_sub(SLIDE)..(about + SLIDE).min(line.len() - 1);
    let on_leg = |leg: usize| {
        let (share, squared) = nearest_on_segment(&point, line.point(leg), line.point(leg + 1));
        ((leg, share), squared.sqrt())
    };
    let best = legs.map(on_leg).min_by(|x, y| x.1.total_cmp(&y.1));
    best.unwrap_or(((about, 0.0), 0.0))
}
