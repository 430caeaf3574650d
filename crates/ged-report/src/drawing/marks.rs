//! What is pinned to a place and keeps its size under a zoom: ends, poles and numbers.

use ged_core::{Position, Side, euclidean};

use super::curves::Detail;
use super::frame::{Frame, INNER_WIDTH};
use super::projection::Projection;
use super::{LISTED, NUMBERED, label};
use crate::Report;
use crate::markup::put;
use crate::style::{DIVERGENCE, QUIET, colour};

/// How far a number stands from its divergence.
const REACH: f64 = 26.0;

pub(super) fn draw(out: &mut String, report: &Report<'_>, frame: &Frame, detail: Detail) {
    if let Some((name, at)) = pole(frame) {
        pin(out, "", at, |out| {
            put!(out, r#"<path d="M-5 0h10M0-5v10" stroke="{QUIET}"/>"#);
            label(out, [8.0, -6.0], &format!(r#" fill="{QUIET}""#), name);
        });
    }
    if !frame.is_signal() && !frame.scattered {
        // Larger below smaller, since all four often lie on one spot.
        for (side, size) in [(Side::A, 1.4), (Side::B, 1.0)] {
            if let Some(&last) = frame.pixels(side).last() {
                pin(out, "", last, |out| finish(out, colour(side), size));
            }
        }
        for (side, size) in [(Side::A, 1.4), (Side::B, 0.9)] {
            if let Some(&first) = frame.pixels(side).first() {
                pin(out, "", first, |out| start(out, colour(side), size));
            }
        }
    }
    numbers(out, report, frame, detail);
}

/// The legend of the marks at the ends, in two rows.
pub(super) fn key(out: &mut String, [x, y]: [f64; 2], row: f64) {
    put!(out, r#"<g transform="translate({x} {y})">"#);
    start(out, QUIET, 1.0);
    label(out, [14.0, 4.5], "", "start");
    put!(out, r#"</g><g transform="translate({x} {})">"#, y + row);
    finish(out, QUIET, 1.0);
    label(out, [14.0, 4.5], "", "finish");
    out.push_str("</g>\n");
}

pub(super) fn badge(out: &mut String, number: usize, [x, y]: [f64; 2]) {
    let radius = if number < 100 { 9.5 } else { 12.0 };
    put!(
        out,
        r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" stroke="white"/>"#
    );
    let style = r#" text-anchor="middle" font-size="12" font-weight="bold" fill="white""#;
    label(out, [x, y + 4.2], style, &number.to_string());
}

/// The pole that lies in the frame, if one does, and where.
pub(super) fn pole(frame: &Frame) -> Option<(&'static str, [f64; 2])> {
    let Projection::Earth(map) = &frame.projection else {
        return None;
    };
    let (name, latitude) = if map.centre.latitude >= 0.0 {
        ("North Pole", 90.0)
    } else {
        ("South Pole", -90.0)
    };
    let [x, y] = map.project(Position::new(latitude, 0.0).to_earth_centred());
    let at = [frame.x.pixel(x), frame.y[0].pixel(y)];
    is_inside(frame, at, 0.0).then_some((name, at))
}

fn numbers(out: &mut String, report: &Report<'_>, frame: &Frame, detail: Detail) {
    let drawn = [Side::A, Side::B].map(|side| frame.pixels(side));
    let sample = |points: &'_ [[f64; 2]]| {
        let spread = points.iter().step_by(points.len() / 1000 + 1);
        spread.copied().collect::<Vec<_>>()
    };
    let lines = drawn.map(sample).concat();
    let mut placed: Vec<[f64; 2]> = Vec::new();
    let most = if detail == Detail::Page {
        LISTED
    } else {
        NUMBERED
    };
    let mut pins = Vec::new();
    for (run, number) in report.divergences.iter().take(most).zip(1..) {
        let at = frame.pixels(run.side)[run.start.midpoint(run.end)];
        let clearance = |[dx, dy]: [f64; 2]| {
            let spot = [at[0] + dx, at[1] + dy];
            let nearest = |others: &[[f64; 2]]| {
                let distances = others.iter().map(|other| euclidean(other, &spot));
                distances.fold(REACH, f64::min)
            };
            let inside = f64::from(is_inside(frame, spot, 11.0));
            1000.0 * inside + 10.0 * nearest(&placed).min(21.0) + nearest(&lines)
        };
        let around = (0..12).map(|hour| {
            let (sin, cos) = (f64::from(hour) * 30.0).to_radians().sin_cos();
            [(REACH * sin).round(), (-REACH * cos).round()]
        });
        let best = around
            .rev()
            .max_by(|p, q| clearance(*p).total_cmp(&clearance(*q)));
        let [dx, dy] = best.unwrap_or_default();
        if number <= NUMBERED {
            placed.push([at[0] + dx, at[1] + dy]);
        }
        pins.push((number, at, [dx, dy]));
    }
    // The first is drawn last, so that nothing covers it.
    for (number, at, [dx, dy]) in pins.into_iter().rev() {
        let minor = if number > NUMBERED { " minor" } else { "" };
        pin(out, &format!(" number-{number}{minor}"), at, |out| {
            put!(out, r#"<path d="M0 0l{dx} {dy}" stroke="{DIVERGENCE}"/>"#);
            badge(out, number, [dx, dy]);
        });
    }
}

fn is_inside(frame: &Frame, [x, y]: [f64; 2], margin: f64) -> bool {
    (margin..INNER_WIDTH - margin).contains(&x) && (margin..frame.height - margin).contains(&y)
}

fn pin(out: &mut String, classes: &str, [x, y]: [f64; 2], content: impl FnOnce(&mut String)) {
    put!(
        out,
        r#"<g class="pin{classes}" transform="translate({x:.3} {y:.3})">"#
    );
    content(out);
    out.push_str("</g>\n");
}

fn start(out: &mut String, colour: &str, size: f64) {
    put!(
        out,
        r#"<circle r="{:.1}" fill="white" stroke="{colour}" stroke-width="2.5"/>"#,
        4.5 * size
    );
}

fn finish(out: &mut String, colour: &str, size: f64) {
    let (half, side) = (5.5 * size, 11.0 * size);
    put!(
        out,
        r#"<path d="M-{half:.1}-{half:.1}h{side:.1}v{side:.1}h-{side:.1}z" fill="{colour}" stroke="white"/>"#
    );
}
