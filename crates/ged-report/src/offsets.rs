//! How far each part of a sequence lies from the other sequence, at the resolution of a chart.

use std::ops::Range;

use ged_core::{Points, Side, euclidean};

use crate::Report;

/// Points measured in each column of the chart.
const SAMPLES: usize = 32;
/// Segments searched one by one; a longer stretch is narrowed down first.
const SCAN: usize = 256;

/// The point of one column that lies farthest from the other sequence.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Peak {
    pub(crate) index: usize,
    pub(crate) offset: f64,
}

/// Where each point stands on the chart: its distance along the sequence, or a signal's index.
pub(crate) fn positions(report: &Report<'_>, side: Side) -> Vec<f64> {
    let points = report.points(side);
    let mut along = 0.0;
    let position = |index: usize| {
        if report.is_signal() {
            return index as f64;
        }
        along += euclidean(points.point(index.saturating_sub(1)), points.point(index));
        along
    };
    (0..points.len()).map(position).collect()
}

/// The peak of each column that holds a point, in order; none if the other sequence is empty.
pub(crate) fn peaks(report: &Report<'_>, side: Side, positions: &[f64], column: f64) -> Vec<Peak> {
    if report.points(side.other()).is_empty() {
        return Vec::new();
    }
    // Even sampling would step over a short divergence.
    let runs = report.divergences.iter().filter(|run| run.side == side);
    let mut middles: Vec<_> = runs.take(1000).map(|r| r.start.midpoint(r.end)).collect();
    middles.sort_unstable();

    let mut peaks = Vec::new();
    let mut start = 0;
    while start < positions.len() {
        let this = (positions[start] / column).floor();
        let rest = &positions[start + 1..];
        let end = start + 1 + rest.partition_point(|at| (at / column).floor() <= this);
        let [from, to] = [start, end].map(|edge| middles.partition_point(|&at| at < edge));
        let sample = (start..end).step_by((end - start).div_ceil(SAMPLES));
        let measured = sample
            .chain(middles[from..to].iter().copied())
            .map(|index| Peak {
                index,
                offset: offset(report, side, index),
            });
        peaks.extend(measured.max_by(|p, q| p.offset.total_cmp(&q.offset)));
        start = end;
    }
    peaks
}

/// The distance from a point to the other polyline between the matched pairs before and after it.
fn offset(report: &Report<'_>, side: Side, index: usize) -> f64 {
    let pair = |rank: usize| {
        let (a, b) = report.matching.get(rank)?;
        Some(if side == Side::A { (a, b) } else { (b, a) })
    };
    let (mut rank, mut above) = (0, report.matching.len());
    while rank < above {
        let middle = rank.midpoint(above);
        if pair(middle).is_some_and(|(own, _)| own < index) {
            rank = middle + 1;
        } else {
            above = middle;
        }
    }
    let other = report.points(side.other());
    let is_matched = pair(rank).is_some_and(|(own, _)| own == index);
    let first = rank.checked_sub(1).and_then(pair).map_or(0, |(_, at)| at);
    let end = pair(rank + usize::from(is_matched)).map_or(other.len(), |(_, at)| at + 1);
    to_polyline(report.points(side).point(index), other, first..end)
}

/// Exact for up to [`SCAN`] points. Beyond that it searches around the nearest of evenly spread
/// points, which bounds the time and can only overstate the distance.
fn to_polyline(point: &[f64], line: Points<'_>, mut range: Range<usize>) -> f64 {
    while range.len() > SCAN {
        let stride = range.len().div_ceil(SCAN).max(2);
        let spread = range.clone().step_by(stride);
        let nearest = spread
            .map(|at| (euclidean(point, line.point(at)), at))
            .min_by(|p, q| p.0.total_cmp(&q.0))
            .map_or(range.start, |(_, at)| at);
        range =
            nearest.saturating_sub(stride).max(range.start)..range.end.min(nearest + stride + 1);
    }
    let last = range.end - 1;
    range
        .map(|at| to_segment(point, line.point(at), line.point(last.min(at + 1))))
        .fold(f64::INFINITY, f64::min)
}

/// The distance from a point to the nearest point of a segment.
#[inline]
pub(crate) fn to_segment(point: &[f64], from: &[f64], to: &[f64]) -> f64 {
    let terms = || (point.iter().zip(from).zip(to)).map(|((p, f), t)| (p - f, t - f));
    let (along, squared) = terms().fold((0.0, 0.0), |(x, y), (p, t)| (x + p * t, y + t * t));
    let share = if squared > 0.0 {
        f64::clamp(along / squared, 0.0, 1.0)
    } else {
        0.0
    };
    let away = terms().map(|(p, t)| (p - share * t) * (p - share * t));
    away.sum::<f64>().sqrt()
}
