//! What stands above the frame: the answer, the figures and the legend.

use ged_core::Side;
use geoedit::route::{Verdict, Words};

use super::curves::{CASING, CORE, DOT, DOT_SPACING, HALO, swatch};
use super::{Drawing, LEFT, RIGHT, label, marks, signs};
use crate::markup::{capitalised, put, shortened};
use crate::style::{DETOUR, DIVERGENCE, LINK, QUIET, UNKNOWN, colour};
use crate::{Report, words};

const BOLD: &str = r#" font-size="22" font-weight="bold""#;
/// The legend's two rows, and where its keys begin.
const ROWS: [f64; 2] = [86.0, 108.0];
const KEYS: f64 = RIGHT - 212.0;

/// Draws it, and tells the top row of the sheet. A verdict grows upwards past row zero, so that
/// everything below has one place.
pub(super) fn draw(out: &mut String, drawing: &Drawing<'_>) -> f64 {
    let report = drawing.report;
    let top = match report.route {
        Some(verdict) => answer(out, report, verdict),
        None => {
            label(out, [LEFT, 36.0], BOLD, &words::likeness(report));
            let quiet = format!(r#" fill="{QUIET}""#);
            label(out, [LEFT, 58.0], &quiet, &words::figures(report));
            0.0
        }
    };
    for (side, y) in [Side::A, Side::B].into_iter().zip(ROWS) {
        swatch(
            out,
            [LEFT, y - 4.5],
            drawing.frame.line_width(side),
            colour(side),
        );
        let name = report.name_of(side).map(|name| shortened(name, 48));
        let name = name.map_or(String::new(), |name| format!("{name}, "));
        let size = words::size(report, side, drawing.chart.length(side));
        label(out, [LEFT + 34.0, y], "", &format!("{side}: {name}{size}"));
    }
    match report.route {
        Some(_) => route_keys(out),
        None => matching_keys(out),
    }
    if !report.is_signal() {
        marks::key(out, [RIGHT - 62.0, ROWS[0] - 4.5], ROWS[1] - ROWS[0]);
    }
    top
}

fn answer(out: &mut String, report: &Report<'_>, verdict: &Verdict) -> f64 {
    let mut headline = vec![capitalised(Words::of(verdict).headline())];
    if let Some(comma) = headline[0].rfind(", ").filter(|_| headline[0].len() > 76) {
        let rest = headline[0].split_off(comma + 2);
        headline.push(rest);
    }
    let summary = words::summary(verdict);
    let top = 50.0 - 26.0 * headline.len() as f64 - 20.0 * summary.len() as f64 - 26.0;
    let mut y = top + 10.0;
    for line in headline {
        y += 26.0;
        label(out, [LEFT, y], BOLD, &line);
    }
    y += 4.0;
    for line in summary {
        y += 20.0;
        label(out, [LEFT, y], r#" font-size="15""#, &line);
    }
    let small = format!(r#" font-size="12" fill="{QUIET}""#);
    label(out, [LEFT, y + 20.0], &small, &words::edit_distance(report));
    top
}

fn matching_keys(out: &mut String) {
    let [upper, lower] = ROWS.map(|y| [KEYS, y - 4.5]);
    swatch(out, upper, CASING, DIVERGENCE);
    swatch(out, upper, CORE, "white");
    label(out, [KEYS + 34.0, ROWS[0]], "", "divergence");
    swatch(out, lower, 1.0, LINK);
    label(out, [KEYS + 34.0, ROWS[1]], "", "matched pair");
}

fn route_keys(out: &mut String) {
    let x = KEYS - 28.0;
    let [upper, lower] = ROWS.map(|y| [x, y - 4.5]);
    swatch(out, upper, HALO, DETOUR);
    label(out, [x + 38.0, ROWS[0]], "", "detour");
    swatch(out, lower, HALO, UNKNOWN);
    put!(out, r#"<g stroke-dasharray="0 {DOT_SPACING}">"#);
    swatch(out, lower, DOT, QUIET);
    out.push_str("</g>");
    label(out, [x + 38.0, ROWS[1]], "", "no fixes");
    put!(
        out,
        r#"<g transform="translate({} {})">"#,
        x + 112.0,
        upper[1]
    );
    signs::diamond(out, QUIET, 6.0);
    label(out, [14.0, 4.5], "", "stop");
    out.push_str("</g>\n");
}
