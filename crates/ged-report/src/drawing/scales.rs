//! What tells the size and place of the drawing: scale bar, north arrow, axes and caption.

use std::ops::Range;

use ged_core::Side;
use ged_core::text::{number, round_down, rounded};

use super::frame::{Axis, Frame, INNER_WIDTH};
use super::projection::Projection;
use super::{LEFT, RIGHT, TOP, label, marks};
use crate::Report;
use crate::markup::{capitalised, put};
use crate::style::{DIVERGENCE, FAINT, QUIET};

/// The longest scale bar, and the most room between ticks, in pixels.
const BAR: f64 = 160.0;
const TICK_ROOM: f64 = 200.0;

/// The scale bar and the north arrow.
pub(super) fn inside(out: &mut String, report: &Report<'_>, frame: &Frame) {
    if frame.is_signal() {
        return;
    }
    let per_pixel = frame.x.per_pixel;
    let length = round_down(BAR * per_pixel);
    let is_map = matches!(frame.projection, Projection::Earth(_));
    put!(
        out,
        r#"<g class="scale" data-per-pixel="{per_pixel:.6e}" data-unit="{}" transform="translate(14 {})"><path d="M0-5v5h{:.1}v-5" fill="none" stroke="{DIVERGENCE}" stroke-width="1.5"/>"#,
        if is_map { "m" } else { "" },
        frame.height - 12.0,
        length / per_pixel,
    );
    label(out, [6.0, -6.0], "", &report.unit().rough(length));
    out.push_str("</g>\n");
    if is_map && marks::pole(frame).is_none() {
        let x = INNER_WIDTH - 20.0;
        put!(out, r#"<path d="M{x} 12l6 18-6-5-6 5z" fill="{QUIET}"/>"#);
        let style = format!(r#" text-anchor="middle" fill="{QUIET}""#);
        label(out, [x, 44.0], &style, "N");
    }
}

/// The frame's border, its axes, and a line on how the points were laid flat.
pub(super) fn around(out: &mut String, frame: &Frame, thinned: bool) {
    let bottom = TOP + frame.height;
    put!(
        out,
        "<rect class=\"border\" x=\"{LEFT}\" y=\"{TOP}\" width=\"{INNER_WIDTH}\" height=\"{}\" fill=\"none\" stroke=\"{FAINT}\"/>\n",
        frame.height
    );
    let across = 0.0..INNER_WIDTH;
    let mut remarks = Vec::new();
    let mut caption_at = bottom + 17.0;
    match &frame.projection {
        Projection::Signal => {
            ticks(out, Ticks::Index(bottom), frame.x, across, TICK_ROOM);
            for side in [Side::A, Side::B] {
                ticks(
                    out,
                    Ticks::Left,
                    frame.y[side as usize],
                    frame.lane(side),
                    70.0,
                );
            }
            remarks.push("Value against index".into());
            caption_at += 16.0;
        }
        Projection::Plane => {
            ticks(out, Ticks::Bottom(bottom), frame.x, across, TICK_ROOM);
            ticks(out, Ticks::Left, frame.y[0], 0.0..frame.height, TICK_ROOM);
            caption_at += 16.0;
        }
        Projection::Principal(plane) => remarks.push(format!(
            "Seen on the two principal axes, which show {:.0}% of the variance",
            100.0 * plane.kept
        )),
        Projection::Earth(map) => {
            let degrees = |value: f64, [positive, negative]: [char; 2]| {
                let letter = if value > -5e-5 { positive } else { negative };
                format!("{:.4}° {letter}", value.abs())
            };
            remarks.push(format!(
                "Around {}, {}",
                degrees(map.centre.latitude, ['N', 'S']),
                degrees(map.centre.longitude, ['E', 'W'])
            ));
            if frame.x.per_pixel * INNER_WIDTH > 3e6 {
                remarks.push("scale and north hold there".into());
            }
        }
    }
    if frame.scattered {
        remarks.push("scattered points, shown by a sample without lines".into());
    } else if thinned {
        remarks.push("thinned, so a close zoom does not show every point".into());
    }
    if !remarks.is_empty() {
        let caption = capitalised(remarks.join("; "));
        let style = format!(r#" text-anchor="end" font-size="12" fill="{QUIET}""#);
        label(out, [RIGHT, caption_at], &style, &caption);
    }
}

/// Where ticks stand, and what they count.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Ticks {
    Left,
    Bottom(f64),
    /// At the bottom, on whole numbers only.
    Index(f64),
    /// At the bottom, in metres or kilometres.
    Metres(f64),
}

/// Round values along an axis, at most `room` pixels apart.
pub(super) fn ticks(out: &mut String, kind: Ticks, axis: Axis, pixels: Range<f64>, room: f64) {
    let (from, to) = (axis.value(pixels.start), axis.value(pixels.end));
    let (class, least, align) = match kind {
        Ticks::Left => ("y", 0.0, "end"),
        Ticks::Index(_) => ("x", 1.0, "middle"),
        Ticks::Bottom(_) | Ticks::Metres(_) => ("x", 0.0, "middle"),
    };
    let step = round_down(room * axis.per_pixel.abs()).max(least);
    put!(
        out,
        "<g class=\"ticks {class}\" data-from=\"{from:e}\" data-to=\"{to:e}\" data-least=\"{least}\" text-anchor=\"{align}\" font-size=\"12\" fill=\"{QUIET}\">\n"
    );
    let first = (from.min(to) / step).ceil();
    // Counted, because adding a step to a huge value may not change it.
    for value in (0..20).map(|taken| (first + f64::from(taken)) * step) {
        let at = axis.pixel(value);
        if !(pixels.start - 0.01..pixels.end + 0.01).contains(&at) {
            break;
        }
        let digits = ((value.abs() / step).max(1.0).log10() as i32 + 1).min(17);
        let text = match kind {
            Ticks::Metres(_) if step >= 500.0 => {
                format!("{} km", number(rounded(value / 1e3, digits + 1)))
            }
            Ticks::Metres(_) => format!("{} m", number(rounded(value, digits + 1))),
            _ => number(rounded(value, digits + 1)),
        };
        let (mark, place) = match kind {
            Ticks::Left => (
                format!("M{LEFT} {:.1}h-4", TOP + at),
                [LEFT - 7.0, TOP + at + 4.0],
            ),
            Ticks::Bottom(y) | Ticks::Index(y) | Ticks::Metres(y) => {
                (format!("M{:.1} {y}v4", LEFT + at), [LEFT + at, y + 17.0])
            }
        };
        put!(out, r#"<path d="{mark}" stroke="{QUIET}"/>"#);
        label(out, place, "", &text);
    }
    out.push_str("</g>\n");
}
