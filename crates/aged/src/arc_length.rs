//! Distances along each sequence, which prove whole groups of pairs too far apart to match.
//!
//! On a track most diagonals pair places that lie kilometres apart. By the triangle inequality, two
//! points are no nearer than their neighbours are, less the way travelled from those neighbours.

use ged_core::{Points, Problem, euclidean};

/// The share of a reading that covers its rounding, over 2³¹ additions.
const ROUNDING: f64 = 1e-6;

/// The length of each sequence up to each of its points.
pub(crate) struct Odometer {
    a: Vec<f64>,
    b: Vec<f64>,
}

impl Odometer {
    pub(crate) fn new(problem: &Problem<'_>) -> Self {
        let readings = |points: Points<'_>| {
            let mut travelled = 0.0;
            let steps = points.iter().zip(points.iter().skip(1)).map(|(p, q)| {
                travelled += euclidean(p, q);
                travelled
            });
            std::iter::once(0.0).chain(steps).collect()
        };
        Self {
            a: readings(problem.a()),
            b: readings(problem.b()),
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
    readings: &[f64],
    first: u32,
    last: u32,
) -> Option<(&'a [f64], f64)> {
    let (first, middle, last) = (first as usize, first.midpoint(last) as usize, last as usize);
    let at_last = *readings[..points.len()].get(last)?;
    let radius = (readings[middle] - readings[first]).max(at_last - readings[middle]);
    Some((points.point(middle), radius + ROUNDING * at_last))
}
