//! The signs along a route: direction arrows, distance marks and stops.

use ged_core::text::{Unit, duration, round_down};
use ged_core::{Side, euclidean};
use geoedit::route::Verdict;

use super::curves::Detail;
use super::frame::Frame;
use super::room::Room;
use super::{LISTED, NUMBERED, label, pin};
use crate::findings;
use crate::markup::put;
use crate::style::{colour, ink};

const SIDES: [Side; 2] = [Side::A, Side::B];
/// The least pixels between two arrows of one track that point the same way, and between any two.
const ARROW_SPACING: f64 = 170.0;
const ARROW_ROOM: f64 = 45.0;
/// The most places at which a track is tried for an arrow. A page shows them all under a zoom.
const ARROW_PLACES: f64 = 200.0;
/// How far an arrow stands to the right of its track, so each leg of an out-and-back has its own.
const ASIDE: f64 = 12.0;

/// Arrows beside each track, in its direction of travel.
pub(super) fn arrows(
    out: &mut String,
    verdict: &Verdict,
    frame: &Frame,
    detail: Detail,
    room: &mut Room<'_>,
) {
    let mut shown: Vec<(Side, [f64; 2], f64)> = Vec::new();
    for (side, phase) in SIDES.into_iter().zip([0.5, 1.0]) {
        let (unseen, length) = (findings::unseen(verdict, side), length(verdict, side));
        let step = (30.0 * frame.x.per_pixel).max(length / ARROW_PLACES);
        let places = (0..).map(|count| (f64::from(count) + phase) * step);
        for along in places.take_while(|&along| along < length) {
            let index = point_at(verdict, side, along);
            if unseen.iter().any(|run| run.contains(&index)) {
                continue;
            }
            let at = frame.pixels(side)[index];
            let spot = |angle: f64| aside(at, angle);
            let is_free = |&angle: &f64| {
                shown.iter().all(|&(of, other, heading)| {
                    let (is_along, is_own) = ((heading - angle).cos() > -0.5, of == side);
                    let needed = match (is_along, is_own) {
                        (true, true) => ARROW_SPACING,
                        (true, false) => ARROW_ROOM,
                        (false, _) => 1.5 * ASIDE,
                    };
                    euclidean(&other, &spot(angle)) > needed
                })
            };
            if let Some(angle) = heading(verdict, frame, side, along, 10.0).filter(is_free) {
                shown.push((side, spot(angle), angle));
                room.take(spot(angle));
                arrow(out, side, "", at, angle);
            } else if detail == Detail::Page
                && let Some(angle) = heading(verdict, frame, side, along, 2.0)
            {
                arrow(out, side, " minor", at, angle);
            }
        }
    }
}

/// The angle of a track over so many pixels either way, unless it turns too much to have one.
fn heading(verdict: &Verdict, frame: &Frame, side: Side, along: f64, pixels: f64) -> Option<f64> {
    let reach = pixels * frame.x.per_pixel;
    let chord = findings::around(verdict, side, along - reach..along + reach);
    let [from, to] = [chord.start, chord.end - 1].map(|index| frame.pixels(side)[index]);
    (euclidean(&from, &to) > 1.7 * pixels).then(|| (to[1] - from[1]).atan2(to[0] - from[0]))
}

/// The middle of the arrow for a place on a track that runs at this angle.
pub(super) fn aside(at: [f64; 2], angle: f64) -> [f64; 2] {
    [at[0] - ASIDE * angle.sin(), at[1] + ASIDE * angle.cos()]
}

pub(super) fn arrow(out: &mut String, side: Side, class: &str, at: [f64; 2], angle: f64) {
    pin(out, &format!(" arrow-{side}{class}"), at, |out| {
        put!(
            out,
            r#"<path transform="rotate({:.0})" d="M-9 {ASIDE}H9m-5-3.5 5 3.5-5 3.5" fill="none" stroke="{}" stroke-width="1.8"/>"#,
            angle.to_degrees(),
            colour(side)
        );
    });
}

/// Marks the stops. The longest are larger, and have their time where there is room.
pub(super) fn stops(out: &mut String, verdict: &Verdict, frame: &Frame, room: &mut Room<'_>) {
    let mut stops: Vec<_> = verdict.stops.iter().collect();
    stops.sort_by(|x, y| y.seconds.total_cmp(&x.seconds));
    // Both often stop at one spot, so the mark of a is the larger and goes below.
    for (side, radius) in SIDES.into_iter().zip([8.0, 5.0]) {
        let ranked = stops.iter().take(LISTED).enumerate();
        for (rank, stop) in ranked.filter(|(_, stop)| stop.side == side) {
            let at = frame.pixels(side)[point_at(verdict, side, stop.along)];
            let (text, is_long) = (format!("stop {}", duration(stop.seconds)), rank < NUMBERED);
            let step = is_long.then(|| room.for_text(at, &text)).flatten();
            pin(out, &format!(" stop-{side}"), at, |out| {
                diamond(
                    out,
                    colour(side),
                    if is_long { radius } else { radius - 2.0 },
                );
                words(out, side, step, &text);
            });
        }
    }
}

/// Marks round distances along each track, where there is room to say which they are.
pub(super) fn distances(
    out: &mut String,
    unit: Unit,
    verdict: &Verdict,
    frame: &Frame,
    room: &mut Room<'_>,
) {
    let longest = verdict.a.length.max(verdict.b.length);
    let interval = round_down((longest / 5.0).max(100.0 * frame.x.per_pixel));
    let mut marked: Vec<(f64, [f64; 2])> = Vec::new();
    for side in SIDES {
        let unseen = findings::unseen(verdict, side);
        let marks = (1..).map(|count| f64::from(count) * interval);
        for along in marks.take_while(|&along| along < length(verdict, side)) {
            let index = point_at(verdict, side, along);
            let (at, text) = (frame.pixels(side)[index], unit.rough(along));
            // Where the two agree, one mark serves both.
            let is_same =
                |other: &(f64, [f64; 2])| other.0 == along && euclidean(&at, &other.1) < 30.0;
            if marked.iter().any(is_same) || unseen.iter().any(|run| run.contains(&index)) {
                continue;
            }
            if let Some(step) = room.for_text(at, &text) {
                marked.push((along, at));
                pin(out, &format!(" distance-{side}"), at, |out| {
                    put!(
                        out,
                        r#"<circle r="3.2" fill="{}" stroke="white"/>"#,
                        ink(side)
                    );
                    words(out, side, Some(step), &text);
                });
            }
        }
    }
}

/// The mark of a stop. It is hollow, so that the tracks show through it.
pub(super) fn diamond(out: &mut String, colour: &str, radius: f64) {
    for (colour, width) in [("white", 3.5), (colour, 2.0)] {
        put!(
            out,
            r#"<path d="M0-{radius} {radius} 0 0 {radius}-{radius} 0z" fill="none" stroke="{colour}" stroke-width="{width}"/>"#
        );
    }
}

fn words(out: &mut String, side: Side, step: Option<[f64; 2]>, text: &str) {
    if let Some([dx, dy]) = step {
        let style = format!(
            r#" class="tag" text-anchor="middle" font-size="12" fill="{}""#,
            ink(side)
        );
        label(out, [dx, dy + 4.0], &style, text);
    }
}

fn point_at(verdict: &Verdict, side: Side, along: f64) -> usize {
    findings::around(verdict, side, along..along).start
}

fn length(verdict: &Verdict, side: Side) -> f64 {
    [&verdict.a, &verdict.b][side as usize].length
}
