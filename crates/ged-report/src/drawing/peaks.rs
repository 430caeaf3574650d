//! How far each part of a sequence lies from the other sequence, at the resolution of a chart.

use ged_core::{Control, Result, Side};
use geoedit::Offsets;

use crate::{Report, findings};

/// Points measured in each column of the chart.
const SAMPLES: usize = 32;

/// The point of one column that lies farthest from the other sequence.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Peak {
    pub(crate) index: usize,
    pub(crate) offset: f64,
}

/// Where each point stands on the chart: its distance along the sequence, or a signal's index.
pub(crate) fn positions(report: &Report<'_>, side: Side) -> Vec<f64> {
    if let Some(verdict) = report.route {
        verdict.course(side).1.to_vec()
    } else if report.is_signal() {
        (0..report.points(side).len())
            .map(|index| index as f64)
            .collect()
    } else {
        report.sequence(side).curve().along().collect()
    }
}

/// The peak of each column that holds a point, in order; none if the other sequence is empty.
pub(crate) fn peaks(report: &Report<'_>, side: Side, positions: &[f64], column: f64) -> Vec<Peak> {
    if report.drawn(side.other()).is_empty() {
        return Vec::new();
    }
    // Even sampling would step over a short divergence.
    let runs = findings::off_course(report, side).into_iter();
    let mut middles: Vec<_> = runs.take(1000).map(|r| r.start.midpoint(r.end)).collect();
    middles.sort_unstable();

    let (gap, control) = (report.problem.gap(), Control::new());
    let mut above: Box<dyn FnMut(usize, f64) -> Result<f64>> = match report.route {
        Some(verdict) => Box::new(verdict.offsets(side, &control)),
        None => {
            let mut offsets = Offsets::new(report.sequences, report.matching, gap, side, &control);
            Box::new(move |index, floor| offsets.above(index, floor))
        }
    };
    let mut peaks = Vec::new();
    let mut start = 0;
    while start < positions.len() {
        let this = (positions[start] / column).floor();
        let rest = &positions[start + 1..];
        let end = start + 1 + rest.partition_point(|at| (at / column).floor() <= this);
        let [from, to] = [start, end].map(|edge| middles.partition_point(|&at| at < edge));
        let sample = (start..end).step_by((end - start).div_ceil(SAMPLES));
        let mut peak = Peak {
            index: start,
            offset: 0.0,
        };
        for index in sample.chain(middles[from..to].iter().copied()) {
            let offset = above(index, peak.offset);
            let offset = offset.expect("nothing can cancel this control");
            if offset > peak.offset {
                peak = Peak { index, offset };
            }
        }
        peaks.push(peak);
        start = end;
    }
    peaks
}
