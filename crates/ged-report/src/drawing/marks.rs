//! What is pinned to a place and keeps its size under a zoom: ends, poles and numbers.

use ged_core::{Position, Side, euclidean};

use super::curves::Detail;
use super::frame::Frame;
use super::projection::Projection;
use super::room::Room;
use super::{LISTED, NUMBERED, label, pin, signs};
use crate::markup::put;
use crate::style::{DIVERGENCE, QUIET, colour};
use crate::{Report, findings};

pub(super) fn draw(
    out: &mut String,
    report: &Report<'_>,
    frame: &Frame,
    detail: Detail,
    room: &mut Room<'_>,
) {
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
                // A reversed b finishes under the start of a, and has to show through it.
                let covers = |last: &[f64; 2]| euclidean(last, &first) < 8.0;
                let is_open = side == Side::A
                    && report.route.is_some()
                    && frame.pixels(Side::B).last().is_some_and(covers);
                let fill = if is_open { "none" } else { "white" };
                pin(out, "", first, |out| start(out, colour(side), fill, size));
            }
        }
    }
    // The numbers choose their places first, and lie on top.
    let numbers = numbers(report, frame, detail, room);
    if let Some(verdict) = report.route {
        for pixels in [Side::A, Side::B].map(|side| frame.pixels(side)) {
            room.take(pixels[0]);
            room.take(pixels[pixels.len() - 1]);
        }
        signs::stops(out, verdict, frame, room);
        signs::distances(out, report.unit(), verdict, frame, room);
    }
    out.push_str(&numbers);
}

/// The legend of the marks at the ends, in two rows.
pub(super) fn key(out: &mut String, [x, y]: [f64; 2], row: f64) {
    put!(out, r#"<g transform="translate({x} {y})">"#);
    start(out, QUIET, "white", 1.0);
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
    frame.is_inside(at, 0.0).then_some((name, at))
}

fn numbers(report: &Report<'_>, frame: &Frame, detail: Detail, room: &mut Room<'_>) -> String {
    let most = if detail == Detail::Page {
        LISTED
    } else {
        NUMBERED
    };
    let (mut pins, mut out) = (Vec::new(), String::new());
    for (finding, number) in findings::first(report, most).iter().zip(1..) {
        let at = frame.pixels(finding.mark.0)[finding.mark.1];
        let [dx, dy] = room.for_badge(at);
        if number <= NUMBERED {
            room.take([at[0] + dx, at[1] + dy]);
        }
        pins.push((number, at, [dx, dy]));
    }
    // The first is drawn last, so that nothing covers it.
    for (number, at, [dx, dy]) in pins.into_iter().rev() {
        let minor = if number > NUMBERED { " minor" } else { "" };
        pin(&mut out, &format!(" number-{number}{minor}"), at, |out| {
            put!(out, r#"<path d="M0 0l{dx} {dy}" stroke="{DIVERGENCE}"/>"#);
            badge(out, number, [dx, dy]);
        });
    }
    out
}

pub(super) fn start(out: &mut String, colour: &str, fill: &str, size: f64) {
    put!(
        out,
        r#"<circle r="{:.1}" fill="{fill}" stroke="{colour}" stroke-width="2.5"/>"#,
        4.5 * size
    );
}

pub(super) fn finish(out: &mut String, colour: &str, size: f64) {
    let (half, side) = (5.5 * size, 11.0 * size);
    put!(
        out,
        r#"<path d="M-{half:.1}-{half:.1}h{side:.1}v{side:.1}h-{side:.1}z" fill="{colour}" stroke="white"/>"#
    );
}
