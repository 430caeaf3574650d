//! The page: the drawing, a list of findings, and the script that moves the view.

use ged_core::Side;
use ged_core::geometry::Bounds;
use ged_core::text::grouped;
use geoedit::route::Words;

use crate::drawing::{Detail, Drawing, LISTED};
use crate::findings::{self, Finding};
use crate::markup::{capitalised, escaped, put};
use crate::style::colour;
use crate::{Report, words};

const TILE_SERVER: &str = "https://tile.openstreetmap.org";

pub(crate) fn page(report: &Report<'_>) -> String {
    let drawing = Drawing::new(report);
    let mut aside = String::new();
    for note in words::remarks(report) {
        put!(aside, "<p class=\"note\">{}</p>\n", escaped(&note));
    }
    let noun = report.route.map_or("divergence", |_| "detour");
    put!(aside, "<h2>{}s</h2>\n", capitalised(noun.into()));
    match findings::count(report) {
        0 if report
            .route
            .is_some_and(|verdict| !Words::of(verdict).share_ground()) =>
        {
            aside.push_str("<p>The two share too little to have any.</p>\n");
        }
        0 => aside.push_str("<p>None.</p>\n"),
        1..=LISTED => {}
        all => put!(
            aside,
            "<p>The first {LISTED} of {}.</p>\n",
            grouped(all as u64)
        ),
    }
    aside.push_str("<ol>\n");
    for (finding, number) in findings::first(report, LISTED).iter().zip(1..) {
        item(&mut aside, &drawing, finding, number);
    }
    let [switch, streets, allowed] = streets(report, &drawing).unwrap_or_default();
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'{allowed}">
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
<p class="hint">Drag to pan, scroll to zoom. Click a {noun} or the chart to go there.</p>
{switch}{aside}</ol>
</aside>
<script id="peaks" type="application/json">[{a},{b}]</script>
<script>
{script}{streets}</script>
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

fn item(out: &mut String, drawing: &Drawing<'_>, finding: &Finding, number: usize) {
    let shown = |side| &drawing.frame.pixels(side)[finding.shown[side as usize].clone()];
    let Bounds { low, high } = Bounds::around(2, shown(Side::A).iter().chain(shown(Side::B)));
    let [left, top, right, bottom] = [low[0], low[1], high[0], high[1]];
    put!(
        out,
        "<li><button data-number=\"{number}\" data-box=\"{left:.3} {top:.3} {right:.3} {bottom:.3}\" data-offset=\"{:e}\" style=\"border-color:{}\"><b>{number}</b><span>{}<small>{}</small></span></button></li>\n",
        finding.margin,
        colour(finding.side),
        escaped(&finding.phrases[0]),
        escaped(&finding.phrases[1..].join(", ")),
    );
}

/// The switch for the street map, its script, and what the page's policy must allow for it.
fn streets(report: &Report<'_>, drawing: &Drawing<'_>) -> Option<[String; 3]> {
    let map = report.route.and(drawing.frame.map_as_json())?;
    let switch = format!(
        r#"<p><label><input id="streets" type="checkbox" autocomplete="off" data-tiles="{TILE_SERVER}/{{z}}/{{x}}/{{y}}.png"> Street map</label>
<small>It comes from OpenStreetMap, which then learns the area that you look at.</small></p>
<p id="trouble" class="note" role="status" hidden></p>
"#
    );
    let script = format!("const map = {map};\n{}", include_str!("streets.js"));
    Some([switch, script, format!("; connect-src {TILE_SERVER}")])
}

/// For each column of the chart: where it is charted, where it is in the frame, and its reading.
fn peaks(report: &Report<'_>, drawing: &Drawing<'_>, side: Side) -> String {
    let (unit, unjudged) = (report.unit(), findings::unjudged(report, side));
    let rows = drawing.chart.peaks(side).iter().map(|peak| {
        let [chart_x, chart_y] = drawing.chart.place(side, peak.index, peak.offset);
        let [x, y] = drawing.frame.pixels(side)[peak.index];
        let place = if report.is_signal() {
            grouped(peak.index as u64)
        } else {
            unit.rough(drawing.chart.position(side, peak.index))
        };
        let reading = if unjudged.iter().any(|run| run.contains(&peak.index)) {
            "unknown, in a dropout".into()
        } else {
            format!("{} off", unit.rough(peak.offset))
        };
        format!(r#"[{chart_x:.1},{chart_y:.1},{x:.3},{y:.3},"{side} at {place}: {reading}"]"#)
    });
    format!("[{}]", rows.collect::<Vec<_>>().join(","))
}
