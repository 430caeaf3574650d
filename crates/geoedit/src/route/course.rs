//! A cleaned track at even spacing, which is what gets aligned.

use std::ops::Range;

use ged_core::Result;

use super::cleaned::{Cleaned, Line, Station, value_at};
use super::stops::quantile;
use super::track::Track;
use super::tuning::{ALWAYS_AFFORDABLE, DROPOUT_INTERVALS, DROPOUT_SPEED, POINTS_PER_LEG, STEP};

pub(super) struct Course {
    pub(super) cleaned: Cleaned,
    /// Its `along` and `clock` are those of the cleaned track.
    pub(super) line: Line,
}

/// A leg that lasted so long that the way taken is unknown.
pub(super) struct Dropout {
    pub(super) along: Range<f64>,
    /// The longest way that could have been taken.
    pub(super) reach: f64,
}

impl Course {
    pub(super) fn new(track: Track<'_>, tolerance: f64) -> Result<Self> {
        let cleaned = Cleaned::new(track, tolerance)?;
        let whole = (0, 0.0)..(cleaned.line.len().saturating_sub(1), 0.0);
        let line = evenly(&cleaned.line, whole, tolerance)?;
        Ok(Self { cleaned, line })
    }

    /// The points of the cleaned track from the last at or before a stretch to the first at or after it.
    fn around(&self, along: &Range<f64>) -> Range<usize> {
        let all = &self.cleaned.line.along;
        let first = all.partition_point(|&at| at <= along.start) - 1;
        let last = all.partition_point(|&at| at < along.end);
        first..last.clamp(first, all.len() - 1) + 1
    }

    /// The recorded points that span a stretch.
    pub(super) fn recorded(&self, along: &Range<f64>) -> Range<usize> {
        let points = self.around(along);
        self.cleaned.sources[points.start]..self.cleaned.sources[points.end - 1] + 1
    }

    /// The most ground that its dropouts could explain.
    pub(super) fn unseen(&self, tolerance: f64) -> f64 {
        if self.line.clock.is_empty() {
            return 0.0;
        }
        let dropouts = self.dropouts(&(0.0..f64::INFINITY), tolerance);
        dropouts.iter().map(|dropout| dropout.reach).sum()
    }

    /// The dropouts that reach into a stretch.
    pub(super) fn dropouts(&self, along: &Range<f64>, tolerance: f64) -> Vec<Dropout> {
        let (Cleaned { line, usual, .. }, points) = (&self.cleaned, self.around(along));
        let dropout = |to: usize| {
            let seconds = line.clock.get(to)? - line.clock[to - 1];
            let along = line.along[to - 1]..line.along[to];
            let is_long = seconds >= DROPOUT_INTERVALS * usual.interval
                && along.end - along.start > tolerance;
            let reach = DROPOUT_SPEED * usual.speed * seconds;
            is_long.then_some(Dropout { along, reach })
        };
        points.skip(1).filter_map(dropout).collect()
    }
}

/// Part of a line, with a point every [`STEP`] and at both ends. If that would be too many, each
/// long leg gets its start and a fixed number of points.
pub(super) fn evenly(line: &Line, part: Range<Station>, tolerance: f64) -> Result<Line> {
    if line.len() == 0 {
        return Ok(line.clone());
    }
    let (start, end) = (
        value_at(&line.along, part.start),
        value_at(&line.along, part.end),
    );
    let legs = part.start.0..(part.end.0 + 1).min(line.len() - 1);
    let (step, budget) = (
        STEP * tolerance,
        ALWAYS_AFFORDABLE.max(POINTS_PER_LEG * legs.len()),
    );
    let is_affordable = (end - start) / step <= budget as f64;
    let most_in_a_leg = budget / if is_affordable { 1 } else { legs.len() };

    let mut stations = vec![part.start];
    let mut next = start + step;
    for leg in legs {
        let (from, to) = (line.along[leg], line.along[leg + 1]);
        let wide_step = (to.min(end) - from.max(start)) / most_in_a_leg as f64;
        if wide_step > step {
            next = if from > start {
                from
            } else {
                start + wide_step
            };
        }
        // Counted, because adding a step to a huge length may not change it.
        for _ in 0..most_in_a_leg {
            if next >= to.min(end) {
                break;
            }
            stations.push((leg, ((next - from) / (to - from)).max(0.0)));
            next += step.max(wide_step);
        }
        if wide_step > step {
            next = to;
        }
    }
    stations.extend((end > start).then_some(part.end));

    let mut coordinates = Vec::with_capacity(stations.len() * line.points.dimension());
    (stations.iter()).for_each(|&station| line.push_point(station, &mut coordinates));
    let values = |values: &[f64]| {
        let known = stations.iter().filter(|_| !values.is_empty());
        known.map(|&station| value_at(values, station)).collect()
    };
    Ok(Line {
        points: line.points.with_coordinates(coordinates)?,
        along: values(&line.along),
        clock: values(&line.clock),
    })
}

/// The usual distance between neighbours.
pub(super) fn spacing(line: &Line) -> f64 {
    let legs = line.along.windows(2).step_by(line.len() / 50 + 1);
    quantile(
        &mut legs.map(|leg| leg[1] - leg[0]).collect::<Vec<_>>(),
        0.5,
    )
}
