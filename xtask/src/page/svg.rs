//! Draws a plot as SVG: panels in rows of three, and one legend.

use std::fmt::{self, Write};

use ged_harness::{Axis, Panel, Plot, plain};

use super::scale::Scale;

const COLUMNS: usize = 3;
const FRAME_WIDTH: f64 = 230.0;
const FRAME_HEIGHT: f64 = 190.0;
/// Room round a frame for its title, ticks and labels.
const LEFT: f64 = 72.0;
const ABOVE: f64 = 30.0;
const BELOW: f64 = 48.0;
const HEADER: f64 = 62.0;
/// Leaves room for the legend.
const NARROWEST: f64 = 560.0;

/// Okabe and Ito's colours, which colour-blind readers can tell apart, each with its own marker.
/// The markers are hollow and differ in outline, so that coinciding series stay visible.
const STYLES: [(&str, &str); 6] = [
    ("#0072b2", "m-4.5 -4.5h9v9h-9z"),
    ("#d55e00", "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0 -6 0"),
    ("#009e73", "m0 -4.5l4.5 8h-9z"),
    ("#cc79a7", "m0 -5l5 5l-5 5l-5 -5z"),
    ("#666666", "m-3 -3l6 6m0 -6l-6 6"),
    ("#e69f00", "m-4 0h8m-4 -4v8"),
];

pub(super) fn draw(plot: &Plot) -> Result<String, fmt::Error> {
    let series = || plot.panels.iter().flat_map(|panel| &panel.series);
    let points = || series().flat_map(|series| &series.points);
    let mut canvas = Canvas {
        svg: String::new(),
        plot,
        x: Scale::covering(points().map(|point| point.0)),
        y: Scale::covering(points().map(|point| point.1)),
        names: Vec::new(),
    };
    for series in series() {
        if !canvas.names.contains(&series.name.as_str()) {
            canvas.names.push(&series.name);
        }
    }
    canvas.whole()?;
    Ok(canvas.svg)
}

struct Canvas<'a> {
    svg: String,
    plot: &'a Plot,
    x: Scale,
    y: Scale,
    /// The series' names, in the order of their styles.
    names: Vec<&'a str>,
}

impl Canvas<'_> {
    fn whole(&mut self) -> fmt::Result {
        let (across, down) = (LEFT + FRAME_WIDTH, ABOVE + FRAME_HEIGHT + BELOW);
        let width = (self.plot.panels.len().min(COLUMNS) as f64 * across + 24.0).max(NARROWEST);
        let height = HEADER + self.plot.panels.len().div_ceil(COLUMNS) as f64 * down;
        writeln!(
            self.svg,
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12" fill="#222">
<title>{}</title>
<rect width="100%" height="100%" fill="#fff"/>"##,
            escaped(&self.plot.title)
        )?;
        let style = r#"font-size="16" font-weight="bold""#;
        self.text((LEFT, 24.0), style, &self.plot.title)?;
        let mut x = LEFT;
        for name in self.names.clone() {
            self.line(name, &[(x, 46.0), (x + 24.0, 46.0)])?;
            self.text((x + 34.0, 50.0), r#"font-size="13""#, name)?;
            x += 64.0 + 7.5 * name.chars().count() as f64;
        }
        for (index, panel) in self.plot.panels.iter().enumerate() {
            let x = LEFT + (index % COLUMNS) as f64 * across;
            let y = HEADER + ABOVE + (index / COLUMNS) as f64 * down;
            writeln!(self.svg, r#"<g transform="translate({x} {y})">"#)?;
            self.panel(panel)?;
            if index % COLUMNS == 0 {
                let style = r#"text-anchor="middle" transform="rotate(-90)""#;
                self.text((-FRAME_HEIGHT / 2.0, -56.0), style, label(&self.plot.y))?;
            }
            writeln!(self.svg, "</g>")?;
        }
        writeln!(self.svg, "</svg>")
    }

    fn panel(&mut self, panel: &Panel) -> fmt::Result {
        let (x_scale, y_scale) = (self.x, self.y);
        let across = move |value| FRAME_WIDTH * x_scale.share(value);
        let down = move |value| FRAME_HEIGHT * (1.0 - y_scale.share(value));
        let (centred, mut grid) = (r#"text-anchor="middle""#, String::new());
        for tick in x_scale.ticks() {
            write!(grid, "M{:.1} 0v{FRAME_HEIGHT}", across(tick))?;
            let text = tick_text(&self.plot.x, tick);
            self.text((across(tick), FRAME_HEIGHT + 16.0), centred, &text)?;
        }
        for tick in y_scale.ticks() {
            write!(grid, "M0 {:.1}h{FRAME_WIDTH}", down(tick))?;
            let text = tick_text(&self.plot.y, tick);
            self.text((-6.0, down(tick) + 4.0), r#"text-anchor="end""#, &text)?;
        }
        writeln!(
            self.svg,
            r##"<path d="{grid}" stroke="#e2e2e2"/>
<rect width="{FRAME_WIDTH}" height="{FRAME_HEIGHT}" fill="none" stroke="#888"/>"##
        )?;
        let style = r#"font-size="14" font-weight="bold""#;
        self.text((0.0, -8.0), style, &panel.title)?;
        let under = (FRAME_WIDTH / 2.0, FRAME_HEIGHT + 34.0);
        self.text(under, centred, label(&self.plot.x))?;
        for series in &panel.series {
            let points = series.points.iter().map(|&(x, y)| (across(x), down(y)));
            self.line(&series.name, &points.collect::<Vec<_>>())?;
        }
        Ok(())
    }

    fn line(&mut self, name: &str, points: &[(f64, f64)]) -> fmt::Result {
        let index = self.names.iter().position(|known| *known == name);
        let (colour, marker) = STYLES[index.unwrap_or(0) % STYLES.len()];
        let (mut line, mut markers) = (String::new(), String::new());
        for (x, y) in points {
            let verb = if line.is_empty() { 'M' } else { 'L' };
            write!(line, "{verb}{x:.1} {y:.1}")?;
            write!(markers, "M{x:.1} {y:.1}{marker}")?;
        }
        writeln!(
            self.svg,
            r#"<path d="{line}{markers}" fill="none" stroke="{colour}" stroke-width="1.6"/>"#
        )
    }

    fn text(&mut self, (x, y): (f64, f64), style: &str, text: &str) -> fmt::Result {
        let text = escaped(text);
        writeln!(
            self.svg,
            r#"<text x="{x:.1}" y="{y:.1}" {style}>{text}</text>"#
        )
    }
}

fn label(axis: &Axis) -> &str {
    let (Axis::Seconds(label) | Axis::Number(label)) = axis;
    label
}

fn tick_text(axis: &Axis, tick: f64) -> String {
    match axis {
        Axis::Seconds(_) if tick < 0.999e-3 => format!("{} µs", plain(tick * 1e6)),
        Axis::Seconds(_) if tick < 0.999 => format!("{} ms", plain(tick * 1e3)),
        Axis::Seconds(_) => format!("{} s", plain(tick)),
        Axis::Number(_) => plain(tick),
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}
