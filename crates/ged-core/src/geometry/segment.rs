//! From a point to a straight segment.

use super::{larger, smaller};

/// The segment's nearest point, as a share from 0 to 1 of the way along it, and the squared
/// distance to it.
#[inline(always)]
pub fn nearest_on_segment(point: &[f64], from: &[f64], to: &[f64]) -> (f64, f64) {
    let point = &point[..from.len()];
    let axes = || (point.iter().zip(from).zip(to)).map(|((x, p), q)| (x - p, q - p));
    let (along, span) = axes().fold((0.0, 0.0), |(along, span), (offset, leg)| {
        (along + offset * leg, span + leg * leg)
    });
    // A segment of no length gives NaN here, which `larger` turns into 0.
    let share = smaller(larger(along / span, 0.0), 1.0);
    let squares = axes().map(|(offset, leg)| (offset - share * leg).powi(2));
    (share, squares.sum())
}

/// The squared distance to the segment's nearest point.
#[inline(always)]
pub fn squared_distance_to_segment(point: &[f64], from: &[f64], to: &[f64]) -> f64 {
    nearest_on_segment(point, from, to).1
}
