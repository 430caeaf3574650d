//! The sentences that the picture and the page share.

use ged_core::text::{Unit, count, grouped, percent, percent_at_least};
use ged_core::{Divergence, Side};
use geoedit::route::{Verdict, Words};

use crate::Report;
use crate::markup::shortened;

pub(crate) fn title(report: &Report<'_>) -> String {
    let [a, b] = [Side::A, Side::B].map(|s| shortened(report.name_of(s).unwrap_or(s.name()), 100));
    let answer = report.route.map(|verdict| Words::of(verdict).headline());
    format!(
        "{a} and {b}: {}",
        answer.unwrap_or_else(|| likeness(report))
    )
}

/// The lines under a verdict's headline.
pub(crate) fn summary(verdict: &Verdict) -> Vec<String> {
    let words = Words::of(verdict);
    labelled([
        ("On course", Some(words.shares())),
        ("Apart", words.offset()),
        ("Time", words.time()),
    ])
}

/// What else the verdict says, if there is one, and then the notes.
pub(crate) fn remarks(report: &Report<'_>) -> Vec<String> {
    let mut lines = report.route.map(Words::of).map_or(Vec::new(), |words| {
        labelled([
            ("Stops", words.stops()),
            ("Splits", words.gains()),
            ("Left out", words.strays()),
        ])
    });
    lines.extend(report.notes.iter().cloned());
    lines
}

fn labelled(rows: [(&str, Option<String>); 3]) -> Vec<String> {
    let row = |(label, text): (&str, Option<String>)| Some(format!("{label}: {}", text?));
    rows.into_iter().filter_map(row).collect()
}

/// Beside a verdict the distance has no unit: in metres, it would be taken for a length on the map.
pub(crate) fn edit_distance(report: &Report<'_>) -> String {
    format!(
        "Edit distance {} at gap {}: a sum over the points, not a length on the map",
        distance(report, Unit::Plain),
        report.unit().exact(report.problem.gap().get()),
    )
}

fn distance(report: &Report<'_>, unit: Unit) -> String {
    let from = report.open_bound().map_or(String::new(), |bound| {
        format!("{} to ", unit.lower_bound(bound))
    });
    from + &unit.distance(report.distance)
}

pub(crate) fn likeness(report: &Report<'_>) -> String {
    let similarity = report.problem.similarity(report.distance);
    match report.open_bound() {
        Some(_) => format!("At least {} alike", percent_at_least(similarity)),
        None => format!("{} alike", percent(similarity)),
    }
}

pub(crate) fn figures(report: &Report<'_>) -> String {
    let unit = report.unit();
    format!(
        "Distance {} at gap {}; {}; {}",
        distance(report, unit),
        unit.exact(report.problem.gap().get()),
        count(report.matching.len(), "matched pair"),
        count(report.divergences.len(), "divergence"),
    )
}

pub(crate) fn size(report: &Report<'_>, side: Side, length: f64) -> String {
    let points = count(report.points(side).len(), "point");
    if report.is_signal() {
        points
    } else {
        format!("{points} over {}", report.unit().rough(length))
    }
}

/// A divergence in a few phrases, the most telling first.
pub(crate) fn divergence(report: &Report<'_>, run: &Divergence) -> Vec<String> {
    let (unit, side, points) = (report.unit(), run.side, run.end - run.start);
    let offset = unit.rough(run.max_offset);
    let extent = if report.is_signal() || points == 1 {
        count(points, "point")
    } else {
        unit.rough(run.length)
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
        phrases.push(format!("starting {} along", unit.rough(run.along)));
    }
    if let Some((first, _)) = report.clock(run) {
        let (date, time) = (first.date(), first.clock());
        phrases.push(format!("at {time} UTC on {date}"));
    }
    phrases.push(match points {
        1 => format!("point {}", grouped(run.start as u64)),
        _ => format!(
            "points {} to {}",
            grouped(run.start as u64),
            grouped(run.end as u64 - 1)
        ),
    });
    phrases
}
