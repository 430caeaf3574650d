//! The page: the drawing, a list of divergences, and the script that moves the view.

use ged_core::geometry::Bounds;
use ged_core::text::grouped;
use ged_core::{Divergence, Side};

use crate::drawing::{Detail, Drawing, LISTED};
use crate::markup::{escaped, put};
use crate::style::colour;
use crate::{Report, words};

pub(crate) fn page(report: &Report<'_>) -> String {
    let drawing = Drawing::new(report);
    let mut aside = String::new();
    for note in &report.notes {
        put!(aside, "<p class=\"note\">{}</p>\n", escaped(note));
    }
    aside.push_str("<h2>Divergences</h2>\n");
    match report.divergences.len() {
        0 => aside.push_str("<p>None.</p>\n"),
        1..=LISTED => {}
        all => put!(
            aside,
            "<p>The first {LISTED} of {}.</p>\n",
            grouped(all as u64)
        ),
    }
    aside.push_str("<ol>\n");
    for (run, number) in report.divergences.iter().take(LISTED).zip(1..) {
        item(&mut aside, report, &drawing, run, number);
    }
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<main tabindex="0" data-zoom="{zoom}">
{svg}</main>
<aside>
<nav>
<button id="zoom-in" aria-label="Zoom in">+</button>
<button id="zoom-out" aria-label="Zoom out">−</button>
<button id="show-all">Show all</button>
</nav>
<p class="hint">Drag to pan, scroll to zoom. Click a divergence or the chart to go there.</p>
{aside}</ol>
</aside>
<script id="peaks" type="application/json">[{a},{b}]</script>
<script>
{script}</script>
</body>
</html>
"#,
        title = escaped(&words::title(report)),
        style = include_str!("page.css"),
        zoom = if report.is_signal() { "x" } else { "xy" },
        svg = drawing.svg(Detail::Page, &[]),
        a = peaks(report, &drawing, Side::A),
        b = peaks(report, &drawing, Side::B),
        script = include_str!("page.js"),
    )
}

fn item(
    out: &mut String,
    report: &Report<'_>,
    drawing: &Drawing<'_>,
    run: &Divergence,
    number: usize,
) {
    // With the points on either side, the view shows where it leaves and where it returns.
    let pixels = drawing.frame.pixels(run.side);
    let shown = &pixels[run.start.saturating_sub(1)..pixels.len().min(run.end + 1)];
    let Bounds { low, high } = Bounds::around(2, shown);
    let [left, top, right, bottom] = [low[0], low[1], high[0], high[1]];
    let phrases = words::divergence(report, run);
    put!(
        out,
        "<li><button data-number=\"{number}\" data-box=\"{left:.3} {top:.3} {right:.3} {bottom:.3}\" data-offset=\"{:e}\" style=\"border-color:{}\"><b>{number}</b><span>{}<small>{}</small></span></button></li>\n",
        if run.max_offset.is_finite() {
            run.max_offset
        } else {
            0.0
        },
        colour(run.side),
        escaped(&phrases[0]),
        escaped(&phrases[1..].join(", ")),
    );
}

/// For each column of the chart: where it is charted, where it is in the frame, and its reading.
fn peaks(report: &Report<'_>, drawing: &Drawing<'_>, side: Side) -> String {
    let unit = report.unit();
    let rows = drawing.chart.peaks(side).iter().map(|peak| {
        let [chart_x, chart_y] = drawing.chart.place(side, peak.index, peak.offset);
        let [x, y] = drawing.frame.pixels(side)[peak.index];
        let place = if report.is_signal() {
            grouped(peak.index as u64)
        } else {
            unit.rough(drawing.chart.position(side, peak.index))
        };
        let offset = unit.rough(peak.offset);
        format!(r#"[{chart_x:.1},{chart_y:.1},{x:.3},{y:.3},"{side} at {place}: {offset} off"]"#)
    });
    format!("[{}]", rows.collect::<Vec<_>>().join(","))
}
