//! What a picture outlines, numbers and lists: a verdict's detours, or else the divergences.

use std::ops::Range;

use ged_core::{Divergence, Side, euclidean};
use geoedit::route::{Detour, DetourKind, Verdict, Words};

use crate::markup::capitalised;
use crate::{Report, words};

/// One entry of the list. Its indices are of the [drawn](Report::drawn) points.
pub(crate) struct Finding {
    /// The sequence that it is about.
    pub(crate) side: Side,
    /// The point that gets the number.
    pub(crate) mark: (Side, usize),
    /// On each side, the points that a close view of it holds.
    pub(crate) shown: [Range<usize>; 2],
    /// How far around them that view reaches at least.
    pub(crate) margin: f64,
    /// The most telling first.
    pub(crate) phrases: Vec<String>,
}

/// How many there are.
pub(crate) fn count(report: &Report<'_>) -> usize {
    (report.route).map_or(report.divergences.len(), |verdict| detours(verdict).len())
}

/// The first few, in the order of their numbers.
pub(crate) fn first(report: &Report<'_>, most: usize) -> Vec<Finding> {
    if let Some(verdict) = report.route {
        let detours = detours(verdict).iter().take(most);
        return detours.map(|detour| of_detour(verdict, detour)).collect();
    }
    let runs = report.divergences.iter().take(most);
    runs.map(|run| of_divergence(report, run)).collect()
}

/// The points of one side that are in any of them, dropouts aside.
pub(crate) fn off_course(report: &Report<'_>, side: Side) -> Vec<Range<usize>> {
    if let Some(verdict) = report.route {
        return stretches(verdict, side, |detour| detour.kind != DetourKind::Dropout);
    }
    let own = report.divergences.iter().filter(|run| run.side == side);
    own.map(|run| run.start..run.end).collect()
}

/// The points of one side that cannot be judged, because either track has no fixes there.
pub(crate) fn unjudged(report: &Report<'_>, side: Side) -> Vec<Range<usize>> {
    report.route.map_or(Vec::new(), |verdict| {
        stretches(verdict, side, |detour| detour.kind == DetourKind::Dropout)
    })
}

/// The points of a course that only bridge a dropout, in order.
pub(crate) fn unseen(verdict: &Verdict, side: Side) -> Vec<Range<usize>> {
    let is_own = |detour: &Detour| detour.kind == DetourKind::Dropout && detour.side == side;
    let mut runs = stretches(verdict, side, is_own);
    runs.sort_by_key(|run| run.start);
    runs
}

/// The points of a course from the last at or before a stretch of it to the first at or after it.
pub(crate) fn around(verdict: &Verdict, side: Side, stretch: Range<f64>) -> Range<usize> {
    let (_, along) = verdict.course(side);
    let first = along.partition_point(|&at| at <= stretch.start).max(1) - 1;
    let last = along.partition_point(|&at| at < stretch.end);
    first..last.clamp(first, along.len() - 1) + 1
}

/// The points of a course that span a detour.
pub(crate) fn span(verdict: &Verdict, side: Side, detour: &Detour) -> Range<usize> {
    let stretch = detour.stretch(side);
    around(verdict, side, stretch.along..stretch.along + stretch.length)
}

/// Different routes have nothing to make a detour from.
fn detours(verdict: &Verdict) -> &[Detour] {
    if Words::of(verdict).share_ground() {
        &verdict.detours
    } else {
        &[]
    }
}

fn stretches(verdict: &Verdict, side: Side, keep: impl Fn(&Detour) -> bool) -> Vec<Range<usize>> {
    let kept = (detours(verdict).iter()).filter(|d| d.stretch(side).length > 0.0 && keep(d));
    kept.map(|detour| span(verdict, side, detour)).collect()
}

fn of_detour(verdict: &Verdict, detour: &Detour) -> Finding {
    let (sides, words) = ([Side::A, Side::B], Words::of(verdict));
    let shown = sides.map(|side| span(verdict, side, detour));
    let points = |side: Side| shown[side as usize].clone().map(move |index| (side, index));
    let away = |&(side, index): &(Side, usize)| {
        euclidean(verdict.course(side).0.points().point(index), &detour.point)
    };
    let mark = (sides.into_iter().flat_map(points)).min_by(|p, q| away(p).total_cmp(&away(q)));
    let mut phrases = vec![capitalised(words.detour(detour))];
    phrases.extend(
        words
            .coordinates(detour)
            .map(|place| format!("near {place}")),
    );
    Finding {
        side: detour.side,
        mark: mark.expect("a span has a point"),
        shown,
        // The close view holds both ways already, and needs no margin to find the other.
        margin: detour.max_offset.min(3.0 * verdict.tolerance),
        phrases,
    }
}

fn of_divergence(report: &Report<'_>, run: &Divergence) -> Finding {
    // With the points on either side, the view shows where it leaves and where it returns.
    let mut shown = [0..0, 0..0];
    shown[run.side as usize] =
        run.start.saturating_sub(1)..report.points(run.side).len().min(run.end + 1);
    Finding {
        side: run.side,
        mark: (run.side, run.start.midpoint(run.end)),
        shown,
        margin: Some(run.max_offset)
            .filter(|offset| offset.is_finite())
            .unwrap_or(0.0),
        phrases: words::divergence(report, run),
    }
}
