//! The picture, as SVG. It has no ids and no style sheet, so that many can share one page; its
//! classes and `data-` attributes are for the script of [`page`](crate::page).

mod chart;
mod curves;
mod frame;
mod marks;
mod peaks;
mod principal;
mod projection;
mod scales;
mod thin;

use ged_core::Side;
use ged_core::text::grouped;

use crate::markup::{escaped, put, shortened, wrapped};
use crate::style::{DIVERGENCE, LINK, QUIET, colour};
use crate::{Report, words};

pub(crate) use chart::Chart;
pub(crate) use curves::Detail;
pub(crate) use frame::Frame;

const WIDTH: f64 = 960.0;
/// Where the frame and the chart begin and end; to the left are the labels of their axes.
const LEFT: f64 = 76.0;
const RIGHT: f64 = 936.0;
/// The top of the frame, under the heading and the legend.
const TOP: f64 = 124.0;
/// Divergences that are numbered and described in the picture.
pub(crate) const NUMBERED: usize = 5;
/// Divergences that are numbered and listed on the page.
pub(crate) const LISTED: usize = 200;

/// A report laid out on the sheet.
pub(crate) struct Drawing<'a> {
    report: &'a Report<'a>,
    pub(crate) frame: Frame,
    pub(crate) chart: Chart,
}

impl<'a> Drawing<'a> {
    pub(crate) fn new(report: &'a Report<'a>) -> Self {
        let frame = Frame::new(report);
        let chart = Chart::new(report, TOP + frame.height + 62.0);
        Self {
            report,
            frame,
            chart,
        }
    }

    /// The whole `svg` element, with `footer` as the lines of text at its foot.
    pub(crate) fn svg(&self, detail: Detail, footer: &[(Option<usize>, String)]) -> String {
        let Self {
            report,
            frame,
            chart,
        } = self;
        let foot = chart.bottom() + 50.0;
        let height = foot + 22.0 * footer.len() as f64 - 12.0;
        let mut out = String::new();
        put!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" role="img" aria-label="{}" font-family="Helvetica, Arial, 'Liberation Sans', sans-serif" font-size="13" fill="{DIVERGENCE}">
<rect width="{WIDTH}" height="{height}" fill="white"/>
"#,
            escaped(&words::title(report))
        );
        self.heading(&mut out);
        put!(
            out,
            "<svg class=\"frame\" x=\"{LEFT}\" y=\"{TOP}\" width=\"{}\" height=\"{}\">\n",
            frame::INNER_WIDTH,
            frame.height
        );
        let thinned = curves::draw(&mut out, report, frame, detail);
        marks::draw(&mut out, report, frame, detail);
        scales::inside(&mut out, report, frame);
        out.push_str("</svg>\n");
        scales::around(&mut out, frame, thinned);
        chart.draw(&mut out, report);
        for (row, (number, line)) in footer.iter().enumerate() {
            let y = foot + 22.0 * row as f64;
            let mut x = LEFT;
            if let Some(number) = number {
                marks::badge(&mut out, *number, [x + 9.0, y - 4.5]);
                x += 26.0;
            }
            label(&mut out, [x, y], "", line);
        }
        out.push_str("</svg>\n");
        out
    }

    fn heading(&self, out: &mut String) {
        let report = self.report;
        let bold = r#" font-size="22" font-weight="bold""#;
        label(out, [LEFT, 36.0], bold, &words::likeness(report));
        let quiet = format!(r#" fill="{QUIET}""#);
        label(out, [LEFT, 58.0], &quiet, &words::figures(report));
        for (side, y) in [(Side::A, 86.0), (Side::B, 108.0)] {
            curves::swatch(
                out,
                [LEFT, y - 4.5],
                self.frame.line_width(side),
                colour(side),
            );
            let name = report.name_of(side).map(|name| shortened(name, 48));
            let name = name.map_or(String::new(), |name| format!("{name}, "));
            let size = words::size(report, side, self.chart.length(side));
            label(out, [LEFT + 34.0, y], "", &format!("{side}: {name}{size}"));
        }
        let x = RIGHT - 212.0;
        curves::swatch(out, [x, 81.5], curves::CASING, DIVERGENCE);
        curves::swatch(out, [x, 81.5], curves::CORE, "white");
        label(out, [x + 34.0, 86.0], "", "divergence");
        curves::swatch(out, [x, 103.5], 1.0, LINK);
        label(out, [x + 34.0, 108.0], "", "matched pair");
        if !report.is_signal() {
            marks::key(out, [RIGHT - 62.0, 81.5], 22.0);
        }
    }
}

/// The picture that stands alone, with the first divergences and the notes at its foot.
pub(crate) fn picture(report: &Report<'_>) -> String {
    let numbered = report.divergences.iter().take(NUMBERED).zip(1..);
    let mut footer: Vec<_> = numbered
        .map(|(run, number)| (Some(number), words::divergence(report, run).join(", ")))
        .collect();
    if let Some(more @ 1..) = report.divergences.len().checked_sub(NUMBERED) {
        footer.push((None, format!("and {} more", grouped(more as u64))));
    }
    let lines = report.notes.iter().flat_map(|note| wrapped(note, 130));
    footer.extend(lines.map(|line| (None, line)));
    Drawing::new(report).svg(Detail::Picture, &footer)
}

/// Writes text at a place; `attributes` is empty or starts with a space.
fn label(out: &mut String, [x, y]: [f64; 2], attributes: &str, text: &str) {
    put!(
        out,
        "<text x=\"{x:.1}\" y=\"{y:.1}\"{attributes}>{}</text>\n",
        escaped(text)
    );
}
