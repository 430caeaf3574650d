//! The sentences that the picture and the page share.

use ged_core::{Divergence, Side};

use crate::Report;
use crate::text::{count, counted, shortened};

pub(crate) fn title(report: &Report<'_>) -> String {
    let [a, b] = [Side::A, Side::B].map(|s| shortened(report.name_of(s).unwrap_or(s.name()), 100));
    format!("{a} and {b}: {}", likeness(report))
}

pub(crate) fn likeness(report: &Report<'_>) -> String {
    let percent = 100.0 * report.problem.similarity(report.distance);
    // Only equal sequences are called 100% alike.
    let most = if report.distance > 0.0 { 99.9 } else { 100.0 };
    let at_least = report.open_bound().map_or("", |_| "At least ");
    format!("{at_least}{:.1}% alike", percent.min(most))
}

pub(crate) fn figures(report: &Report<'_>) -> String {
    let unit = report.unit();
    let from = report
        .open_bound()
        .map_or(String::new(), |bound| format!("{} to ", unit.cost(bound)));
    format!(
        "Distance {from}{} at gap {}; {}; {}",
        unit.cost(report.distance),
        unit.cost(report.problem.gap().get()),
        counted(report.matching.len(), "matched pair"),
        counted(report.divergences.len(), "divergence"),
    )
}

pub(crate) fn size(report: &Report<'_>, side: Side, length: f64) -> String {
    let points = counted(report.points(side).len(), "point");
    if report.is_signal() {
        points
    } else {
        format!("{points} over {}", report.unit().length(length))
    }
}

/// A divergence in a few phrases, the most telling first.
pub(crate) fn divergence(report: &Report<'_>, run: &Divergence) -> Vec<String> {
    let (unit, side, points) = (report.unit(), run.side, run.end - run.start);
    let offset = unit.length(run.max_offset);
    let extent = if report.is_signal() || points == 1 {
        counted(points, "point")
    } else {
        unit.length(run.length)
    };
    let mut phrases = vec![if run.max_offset.is_finite() {
        format!(
            "{side} is up to {offset} from {} for {extent}",
            side.other()
        )
    } else {
        format!("{side} is alone for {extent}")
    }];
    if !report.is_signal() {
        phrases.push(format!("starting {} along", unit.length(run.along)));
    }
    if let Some((first, _)) = report.clock(run) {
        let (date, time) = (first.date(), first.clock());
        phrases.push(format!("at {time} UTC on {date}"));
    }
    phrases.push(match points {
        1 => format!("point {}", count(run.start)),
        _ => format!("points {} to {}", count(run.start), count(run.end - 1)),
    });
    phrases
}
