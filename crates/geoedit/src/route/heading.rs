//! Telling, without an alignment, that two lines over the same ground run in opposite directions.

use ged_core::euclidean;

use super::cleaned::Line;

/// The places of one line at which its heading is compared with the other's.
const SAMPLES: usize = 16;
/// A heading is taken over this many legs, a tolerance in all, so that noise does not turn it.
const LEGS: usize = 3;

/// Numbers that change sign when a line is reversed: the area that it sweeps and the way from its
/// start to its finish, on the first three axes.
pub(super) struct Sense([f64; 6]);

impl Sense {
    pub(super) fn of(line: &Line) -> Self {
        let (mut sums, mut last) = ([0.0; 6], [0.0; 3]);
        for index in 1..line.len() {
            let mut next = [0.0; 3];
            (next.iter_mut().zip(step(line, 0, index))).for_each(|(next, x)| *next = x);
            for (axis, area) in sums[..3].iter_mut().enumerate() {
                *area += last[axis] * next[(axis + 1) % 3] - next[axis] * last[(axis + 1) % 3];
            }
            last = next;
        }
        // Scaled to an area, like the rest.
        sums[3..].copy_from_slice(&last.map(|x| x * euclidean(&last, &[0.0; 3])));
        Self(sums)
    }

    /// A hint in constant time, which [`are_opposed`] has to confirm.
    pub(super) fn seems_opposed(&self, other: &Self) -> bool {
        self.0.iter().zip(other.0).map(|(x, y)| x * y).sum::<f64>() < 0.0
    }
}

/// Whether, at over two thirds of the sampled places of `a` that `b` comes within `reach` of, `b`
/// only ever heads the other way. Two tracks that are the same route never do.
pub(super) fn are_opposed([a, b]: [&Line; 2], reach: f64) -> bool {
    let (mut shared, mut opposed) = (0, 0);
    let starts = |line: &Line| 0..line.len().saturating_sub(LEGS);
    for i in starts(a).step_by(a.len() / SAMPLES + 1) {
        let near = (starts(b).step_by(2)).filter(|&j| euclidean(a.point(i), b.point(j)) <= reach);
        let agreement = |j: usize| -> f64 {
            let headings = step(a, i, i + LEGS).zip(step(b, j, j + LEGS));
            headings.map(|(x, y)| x * y).sum()
        };
        if let Some(best) = near.map(agreement).reduce(f64::max) {
            shared += 1;
            opposed += usize::from(best < 0.0);
        }
    }
    shared >= SAMPLES / 2 && 3 * opposed > 2 * shared
}

fn step(line: &Line, from: usize, to: usize) -> impl Iterator<Item = f64> {
    (line.point(to).iter().zip(line.point(from))).map(|(to, from)| to - from)
}

#[cfg(test)]
mod tests {
    use ged_core::Sequence;

    use super::super::course::Course;
    use super::super::track::Track;
    use super::{Sense, are_opposed};

    #[test]
    fn only_a_way_that_is_never_taken_forwards_is_opposed() {
        let line = |corners: &[[f64; 2]]| {
            let sequence = Sequence::from_points(corners).unwrap();
            Course::new(Track::new(&sequence), 30.0).unwrap().line
        };
        let [p, q, r] = [[0.0, 0.0], [900.0, 0.0], [0.0, 700.0]];
        for (a, b, expected) in [
            (&[p, q, r, p][..], &[p, r, q, p][..], true),
            (&[p, q], &[q, p], true),
            (&[p, q, r, p], &[q, r, p, q], false),
            (&[p, q, p], &[q, p, q], false),
        ] {
            let (a, b) = (line(a), line(b));
            assert_eq!(are_opposed([&a, &b], 60.0), expected);
            assert_eq!(Sense::of(&a).seems_opposed(&Sense::of(&b)), expected);
        }
    }
}
