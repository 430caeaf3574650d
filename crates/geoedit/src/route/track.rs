//! What a route question is asked about.

use ged_core::{Error, Result, Sequence};

/// A sequence and, if it has them, the times of its points. Both are borrowed.
#[derive(Debug, Clone, Copy)]
pub struct Track<'a> {
    pub(super) sequence: &'a Sequence,
    pub(super) times: &'a [f64],
}

impl<'a> Track<'a> {
    /// A track without times, such as a planned route. It has no stops, dropouts, splits or efforts.
    pub fn new(sequence: &'a Sequence) -> Self {
        Self {
            sequence,
            times: &[],
        }
    }

    /// A track with the time of each point in seconds, NaN where it is unknown; or with none, if
    /// `times` is `None`. Fails, in O(1), unless there is one time for each point.
    pub fn timed(sequence: &'a Sequence, times: Option<&'a [f64]>) -> Result<Self> {
        match times {
            None => Ok(Self::new(sequence)),
            Some(times) if times.len() == sequence.len() => Ok(Self { sequence, times }),
            Some(times) => Err(Error::Option {
                name: "times",
                reason: format!("has {} values for {} points", times.len(), sequence.len()),
            }),
        }
    }

    /// A time for every point, never falling; or none, if most are unknown or no time passes.
    /// Unknown times are interpolated, and those of a track that was reversed are mirrored.
    pub(super) fn clock(self) -> Vec<f64> {
        let known =
            || (self.times.iter().copied().enumerate()).filter(|(_, time)| time.is_finite());
        let (Some((_, first)), Some((_, last))) = (known().next(), known().next_back()) else {
            return Vec::new();
        };
        if first == last || 2 * known().count() < self.times.len() {
            return Vec::new();
        }
        let (start, end) = (first.min(last), first.max(last));
        let mut clock = Vec::with_capacity(self.times.len());
        let mut before = start;
        for (point, time) in known() {
            let time = if first < last {
                time
            } else {
                first + (last - time)
            };
            // One time far in the future must not hold back the clock for all that follow it.
            let time = if time > end { before } else { time.max(before) };
            let steps = point + 1 - clock.len();
            clock.extend(
                (1..steps).map(|step| before + (time - before) * step as f64 / steps as f64),
            );
            clock.push(time);
            before = time;
        }
        clock.resize(self.times.len(), before);
        clock
    }
}
