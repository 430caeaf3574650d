//! A comparison in a few lines for a person.

use std::io::{self, Write};

use geoedit::{Divergence, Method, Score, Side};

use super::Outcome;
use crate::output::Out;
use crate::words::{self, count, rough};

/// The most divergences that are listed.
const LISTED: usize = 5;

pub(super) fn write(out: &mut Out<'_>, outcome: &Outcome) -> io::Result<()> {
    for side in [Side::A, Side::B] {
        let input = outcome.side(side);
        let resampled = if input.is_resampled() {
            " after resampling"
        } else {
            ""
        };
        writeln!(
            out,
            "{side}              {}: {} long, {}{resampled}",
            input.name,
            rough(geoedit::length(input.sequence()), outcome.unit),
            count(input.sequence().len(), "point"),
        )?;
    }
    match &outcome.score {
        Some(score) => write_score(out, outcome, score)?,
        None => write_exceeded(out, outcome)?,
    }
    if let Some(detail) = &outcome.detail {
        write_divergences(out, outcome, &detail.divergences)?;
    }
    outcome
        .stats
        .as_ref()
        .map_or(Ok(()), |stats| stats.write(out))
}

fn write_score(out: &mut Out<'_>, outcome: &Outcome, score: &Score) -> io::Result<()> {
    let unit = outcome.unit;
    let at_least = if score.is_exact() { "" } else { "at least " };
    write!(
        out,
        "Similarity     {at_least}{}",
        words::percent(score.similarity)
    )?;
    if let Some(detail) = &outcome.detail {
        write!(
            out,
            ", with {} matched",
            count(detail.matching.len(), "pair")
        )?;
    }
    writeln!(out)?;

    let (distance, gap) = (
        words::distance(score.distance, unit),
        words::exact(score.gap.get(), unit),
    );
    let method = score.method;
    write!(out, "Edit distance  {distance} ")?;
    if method == Method::Exact {
        writeln!(out, "(exact, gap {gap})")
    } else if score.is_exact() {
        writeln!(out, "(exact, by {method}, gap {gap})")
    } else {
        let lower_bound = words::lower_bound(score.lower_bound, unit);
        writeln!(
            out,
            "({method}, gap {gap}); the optimum is between {lower_bound} and {distance}"
        )
    }
}

fn write_exceeded(out: &mut Out<'_>, outcome: &Outcome) -> io::Result<()> {
    let max_distance = words::exact(outcome.max_distance.unwrap_or(f64::INFINITY), outcome.unit);
    let (method, gap) = (
        outcome.method,
        words::exact(outcome.gap.get(), outcome.unit),
    );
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
    let unit = outcome.unit;
    match divergences.len() {
        0 => {
            let reach = words::exact(2.0 * outcome.gap.get(), unit);
            writeln!(
                out,
                "Divergences    none: they stay within {reach} of each other"
            )
        }
        1 => writeln!(out, "Divergences    1"),
        all @ ..=LISTED => writeln!(out, "Divergences    {all}, longest first"),
        all => writeln!(
            out,
            "Divergences    {}; the {LISTED} longest:",
            words::grouped(all as u64)
        ),
    }?;
    for divergence in divergences.iter().take(LISTED) {
        let &Divergence {
            side, start, end, ..
        } = divergence;
        write!(
            out,
            "  {side} leaves {} at {}",
            side.other(),
            rough(divergence.along, unit)
        )?;
        if let Some(time) = outcome.side(side).time(start) {
            write!(out, " ({} UTC)", time.clock())?;
        }
        let (length, offset) = (
            rough(divergence.length, unit),
            rough(divergence.max_offset, unit),
        );
        if end - start == 1 {
            writeln!(out, " for one point, {offset} away (point {start})")?;
        } else {
            writeln!(
                out,
                " for {length}, up to {offset} away (points {start}..{end})"
            )?;
        }
    }
    Ok(())
}
