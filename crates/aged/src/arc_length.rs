//! A speed-up of Algorithm 4: arc lengths prove whole groups of pairs too far apart to match.
//!
//! On a track most diagonals pair places that lie kilometres apart. A stretch of a sequence lies in
//! a ball around its middle point, whose radius is the arc length to the further end. If the balls
//! of two stretches are over two gaps apart, so is every pair of their points.

use ged_core::geometry::Curve;
use ged_core::{Points, Problem, euclidean};

/// A bound on the relative rounding error of an arc length, which is a sum of up to 2³¹ steps.
const ROUNDING: f64 = 1e-6;

/// The length of each sequence up to each of its points.
pub(crate) struct ArcLengths {
    a: Vec<f64>,
    b: Vec<f64>,
}

impl ArcLengths {
    pub(crate) fn new(problem: &Problem<'_>) -> Self {
        // A pair costs the straight distance between its points, geographic or not.
        let geographic = false;
        let lengths = |points| Curve { points, geographic }.along().collect();
        Self {
            a: lengths(problem.a()),
            b: lengths(problem.b()),
        }
    }

    /// True only if no slide can start from these rows, which lie on diagonals two apart.
    #[inline(always)]
    pub(crate) fn are_all_apart(
        &self,
        problem: &Problem<'_>,
        first_diagonal: isize,
        rows: &[u32],
    ) -> bool {
        let (mut top, mut bottom, mut left, mut right) = (u32::MAX, 0, u32::MAX, 0);
        for (x, &i) in rows.iter().enumerate() {
            let j = i
                .wrapping_add(first_diagonal as u32)
                .wrapping_add(2 * x as u32);
            (top, bottom) = (top.min(i), bottom.max(i));
            (left, right) = (left.min(j), right.max(j));
        }
        match (
            ball(problem.a(), &self.a, top, bottom),
            ball(problem.b(), &self.b, left, right),
        ) {
            (Some((p, around_p)), Some((q, around_q))) => {
                euclidean(p, q) * (1.0 - ROUNDING) > 2.0 * problem.gap().get() + around_p + around_q
            }
            _ => false,
        }
    }
}

/// The centre and radius of a ball around the points `first..=last`; `None` past the end.
#[inline(always)]
fn ball<'a>(
    points: Points<'a>,
    lengths: &[f64],
    first: u32,
    last: u32,
) -> Option<(&'a [f64], f64)> {
    let (first, middle, last) = (first as usize, first.midpoint(last) as usize, last as usize);
    let at_last = *lengths.get(last)?;
    let radius = (lengths[middle] - lengths[first]).max(at_last - lengths[middle]);
    Some((points.point(middle), radius + ROUNDING * at_last))
}
