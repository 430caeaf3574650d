//! A comparison in a few lines for a person.

use std::io::{self, Write};

use ged_core::text::{Unit, count, grouped, percent, percent_at_least, printable};
use geoedit::{Divergence, Method, Score, Side};

use super::Outcome;
use crate::output::Out;

/// The most divergences that are listed.
const LISTED: usize = 5;

pub(super) fn write(out: &mut Out<'_>, outcome: &Outcome) -> io::Result<()> {
    for side in [Side::A, Side::B] {
        let input = outcome.side(side);
        let name = printable(&format!("{}{}", input.name, outcome.remarks[side as usize]));
        write!(out, "{side:15}{name}: ")?;
        if !is_signal(outcome) {
            let length = geoedit::length(input.sequence());
            write!(out, "{} long, ", outcome.unit.rough(length))?;
        }
        write!(out, "{}", count(input.sequence().len(), "point"))?;
        if input.is_resampled() {
            write!(out, " after resampling")?;
        }
        writeln!(out)?;
    }
    if let Some(verdict) = &outcome.route {
        writeln!(out, "\n{verdict}\n")?;
    }
    match &outcome.score {
        Some(score) => write_score(out, outcome, score)?,
        None => write_exceeded(out, outcome)?,
    }
    // Detours tell the same, without the many divergences that sampling and drift make.
    if let (Some(detail), None) = (&outcome.detail, &outcome.route) {
        write_divergences(out, outcome, &detail.divergences)?;
    }
    outcome
        .stats
        .as_ref()
        .map_or(Ok(()), |stats| stats.write(out))
}

/// The distance has no unit here: in metres, it would be taken for a length on the map.
fn write_score(out: &mut Out<'_>, outcome: &Outcome, score: &Score) -> io::Result<()> {
    let is_track = outcome.unit == Unit::Metres || outcome.route.is_some();
    let (method, gap) = (score.method, outcome.unit.exact(score.gap.get()));
    let (distance, lower_bound) = (
        Unit::Plain.distance(score.distance),
        Unit::Plain.lower_bound(score.lower_bound),
    );
    let what = if is_track {
        ": a cost summed over points, not a length"
    } else {
        ""
    };
    let how = if method == Method::Exact {
        format!("(exact, gap {gap})")
    } else if score.is_exact() {
        format!("(exact, by {method}, gap {gap})")
    } else {
        format!("({method}, gap {gap}); the optimum is between {lower_bound} and {distance}")
    };
    let distance = format!("Edit distance  {distance} {how}{what}");

    let mut similarity = if score.is_exact() {
        format!("Similarity     {}", percent(score.similarity))
    } else {
        format!(
            "Similarity     {} or more",
            percent_at_least(score.similarity)
        )
    };
    if is_track {
        similarity += " point by point, which depends on how each was sampled";
        return writeln!(out, "{distance}\n{similarity}");
    }
    if let Some(detail) = &outcome.detail {
        similarity += &format!(", with {} matched", count(detail.matching.len(), "pair"));
    }
    writeln!(out, "{similarity}\n{distance}")
}

fn write_exceeded(out: &mut Out<'_>, outcome: &Outcome) -> io::Result<()> {
    let max_distance = Unit::Plain.exact(outcome.max_distance.unwrap_or(f64::INFINITY));
    let (method, gap) = (outcome.method, outcome.unit.exact(outcome.gap.get()));
    let caveat = if method == Method::Exact {
        ""
    } else {
        "; the optimum may not"
    };
    writeln!(
        out,
        "Edit distance  exceeds {max_distance} ({method}, gap {gap}){caveat}"
    )
}

fn write_divergences(
    out: &mut Out<'_>,
    outcome: &Outcome,
    divergences: &[Divergence],
) -> io::Result<()> {
    let reach = outcome.unit.exact(2.0 * outcome.gap.get());
    // Only an optimal matching is sure to have no pair farther apart than that.
    let is_optimal = outcome.score.is_some_and(|score| score.is_exact());
    let summary = match divergences.len() {
        0 if is_optimal => format!("none: they stay within {reach} of each other"),
        0 => "none".into(),
        1 => "1".into(),
        all @ ..=LISTED => format!("{all}, longest first"),
        all => format!("{}; the {LISTED} longest:", grouped(all as u64)),
    };
    writeln!(out, "Divergences    {summary}")?;
    let mut listed = divergences.iter().take(LISTED);
    listed.try_for_each(|divergence| writeln!(out, "  {}", describe(outcome, divergence)))
}

fn describe(outcome: &Outcome, divergence: &Divergence) -> String {
    let Divergence {
        side, start, end, ..
    } = *divergence;
    let [along, length, offset] = [divergence.along, divergence.length, divergence.max_offset]
        .map(|value| outcome.unit.rough(value));
    let points = count(end - start, "point");
    let (place, extent, indices) = if is_signal(outcome) {
        (format!("point {start}"), points, String::new())
    } else if end - start == 1 {
        (along, points, format!(" (point {start})"))
    } else {
        (along, length, format!(" (points {start}..{end})"))
    };
    let place = if start == 0 { "the start" } else { &place };
    let time = outcome.side(side).time(start);
    let time = time.map_or_else(String::new, |time| format!(" ({} UTC)", time.clock()));
    let other = side.other();
    format!("{side} leaves {other} at {place}{time} for {extent}, up to {offset} away{indices}")
}

/// People place things in a signal by index; the length of its curve tells them nothing.
fn is_signal(outcome: &Outcome) -> bool {
    outcome.a.sequence().dimension() == 1
}
