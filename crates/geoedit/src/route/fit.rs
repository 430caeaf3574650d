//! Aligning two courses, and finding what is off course.

use std::ops::Range;

use ged_core::{Divergence, Error, Gap, Matching, Problem, Result, Sequence, Side, euclidean};

use super::cleaned::Line;
use super::course::spacing;
use super::tuning::{CELLS_PER_POINT, LONG, TOLERANCE};
use crate::compare::{Comparer, Method, Offsets};

/// The options of a route question, with its tolerance settled.
#[derive(Clone)]
pub(super) struct Judge {
    /// Exact, with a gap of half the tolerance, so that its divergences are what is off course.
    pub(super) comparer: Comparer,
    pub(super) tolerance: f64,
    pub(super) gap: Gap,
}

/// Two courses aligned.
pub(super) struct Fit {
    /// Both points of every pair are on course.
    pub(super) matching: Matching,
    pub(super) off_course: Vec<Divergence>,
    /// For each side, the length of those runs.
    pub(super) off: [f64; 2],
    /// For each side, the share of its length that is in none of them.
    pub(super) shares: [f64; 2],
}

impl Judge {
    /// For input like `typical`. Fails on a tolerance that is out of range, or needed and not set.
    pub(super) fn new(options: &Comparer, typical: &Sequence) -> Result<Self> {
        let refusal = |reason: String| Error::Option {
            name: "tolerance",
            reason,
        };
        let tolerance = (options.tolerance)
            .or(typical.is_geographic().then_some(TOLERANCE))
            .ok_or_else(|| refusal("must be given, as the input is not geographic".into()))?;
        let gap = Gap::new(tolerance / 2.0)
            .map_err(|_| refusal(format!("must be a positive length, not {tolerance}")))?;
        let comparer = Comparer::new().gap(gap).threads(options.threads);
        Ok(Self {
            comparer: comparer.control(options.control.clone()),
            tolerance,
            gap,
        })
    }

    /// The same options for a part of the work.
    pub(super) fn part(&self, progress: Range<f64>) -> Self {
        let mut part = self.clone();
        part.comparer.control = self.comparer.control.part(progress);
        part
    }

    /// The gap at which two courses are aligned. It is wider than ours only if both have a wide
    /// step, whose points would otherwise be too far apart to match.
    pub(super) fn gap_for(&self, [a, b]: [&Line; 2]) -> f64 {
        self.gap.get().max(1.4 * spacing(a).min(spacing(b)))
    }

    /// A best matching, or nearly so where finding it would take quadratic time.
    pub(super) fn comparer_for(&self, a: &Sequence, b: &Sequence, gap: f64) -> Result<Comparer> {
        let gap = Gap::new(gap.min(ged_core::MAX_MAGNITUDE))?;
        let (comparer, points) = (self.comparer.clone().gap(gap), a.len() + b.len());
        let estimator = self.part(0.0..0.0).comparer.engine();
        let is_dense = points > LONG
            && estimator.estimate_cells(&Problem::new(a, b, gap)?)?
                > CELLS_PER_POINT * points as u64;
        Ok(comparer.method(if is_dense {
            Method::Approx
        } else {
            Method::Exact
        }))
    }

    pub(super) fn fit(&self, lines: [&Line; 2]) -> Result<Fit> {
        self.fit_leading(lines, lines.map(Line::len))
    }

    /// The fit in which only so many leading points of each line may be matched.
    pub(super) fn fit_leading(&self, lines: [&Line; 2], points: [usize; 2]) -> Result<Fit> {
        let [a, b] = lines.map(|line| &line.points);
        let gap = self.gap_for(lines);
        let comparer = self.comparer_for(a, b, gap)?;
        let leading = |sequence: &Sequence, points: usize| sequence.pick(0..points);
        let mut matching = if points == lines.map(Line::len) {
            comparer.align(a, b)?.matching
        } else {
            comparer
                .align(&leading(a, points[0]), &leading(b, points[1]))?
                .matching
        };
        if gap > self.gap.get() || comparer.method != Method::Exact {
            matching = self.pairs_on_course([a, b], &matching)?;
        }
        let off_course = self.comparer.divergences(a, b, &matching)?;
        let sides = [Side::A, Side::B];
        let runs = |side: Side| off_course.iter().filter(move |run| run.side == side);
        let off = sides.map(|side| runs(side).map(|run| length_of(run, lines)).sum());
        let shares = sides.map(|side| match lines[side as usize].length() {
            0.0 => f64::from(runs(side).next().is_none()),
            length => f64::max(1.0 - off[side as usize] / length, 0.0),
        });
        Ok(Fit {
            matching,
            off_course,
            off,
            shares,
        })
    }

    /// Under a wider gap a pair may be beyond the tolerance, so its points need measuring.
    fn pairs_on_course(&self, sequences: [&Sequence; 2], matching: &Matching) -> Result<Matching> {
        let (control, tolerance) = (&self.comparer.control, self.tolerance);
        let [mut from_a, mut from_b] = [Side::A, Side::B]
            .map(|side| Offsets::new(sequences, matching, self.gap, side, control));
        let [a, b] = sequences.map(Sequence::points);
        let apart = |(i, j): (usize, usize)| euclidean(a.point(i), b.point(j));
        // Without any pair, each point would be measured from all of the other, in no order.
        let closest = matching
            .iter()
            .min_by(|&x, &y| apart(x).total_cmp(&apart(y)));
        let mut kept = Vec::new();
        for (i, j) in matching.iter() {
            if Some((i, j)) == closest
                || apart((i, j)) <= tolerance
                || from_a.above(i, tolerance)?.max(from_b.above(j, tolerance)?) <= tolerance
            {
                kept.push((i, j));
            }
        }
        Matching::new(kept)
    }
}

/// The stretch that some points of a line stand for: they own half of the leg at either end.
pub(super) fn extent(line: &Line, points: Range<usize>) -> Range<f64> {
    let (along, last) = (&line.along, points.end - 1);
    let (before, after) = (
        points.start.saturating_sub(1),
        points.end.min(line.len() - 1),
    );
    along[before].midpoint(along[points.start])..along[last].midpoint(along[after])
}

pub(super) fn length_of(run: &Divergence, lines: [&Line; 2]) -> f64 {
    let along = extent(lines[run.side as usize], run.start..run.end);
    along.end - along.start
}
