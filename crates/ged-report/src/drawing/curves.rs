//! The sequences, with their detours, or with their divergences and the links between matched points.

use std::ops::Range;

use ged_core::{Side, euclidean};
use geoedit::route::Verdict;

use super::frame::Frame;
use super::thin::{self, Strokes};
use crate::markup::put;
use crate::style::{DETOUR, DIVERGENCE, LINK, UNKNOWN, colour};
use crate::{Report, findings};

/// The widths of a divergence's dark outline, and of the sequence's own colour within it.
pub(super) const CASING: f64 = 8.0;
pub(super) const CORE: f64 = 3.5;
/// The width of the band behind a detour.
pub(super) const HALO: f64 = 15.0;
/// The dots across a dropout.
pub(super) const DOT: f64 = 2.6;
pub(super) const DOT_SPACING: f64 = 6.5;
/// Up to this many points, each is marked on its line.
const FEW_POINTS: usize = 100;

/// How closely the drawing will be looked at.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    /// At about its own size.
    Picture,
    /// Under a zoom.
    Page,
}

impl Detail {
    /// Paths are written in whole steps, this many to a pixel.
    pub(super) fn steps(self) -> f64 {
        match self {
            Self::Picture => 10.0,
            Self::Page => 1000.0,
        }
    }

    /// The most points in one sequence's line, in its divergences, and in the links. Divergences
    /// are written twice, and a point takes at most 14 bytes, which keeps all of it under 2 MB.
    fn budgets(self) -> [usize; 3] {
        match self {
            Self::Picture => [20_000, 8_000, 4_000],
            Self::Page => [32_000, 8_000, 20_000],
        }
    }
}

/// Draws them, and tells whether a zoom would show that points are left out.
pub(super) fn draw(out: &mut String, report: &Report<'_>, frame: &Frame, detail: Detail) -> bool {
    let pen = Pen { frame, detail };
    put!(
        out,
        "<g class=\"world\"><g transform=\"scale({})\" fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n",
        1.0 / detail.steps()
    );
    match report.route {
        Some(verdict) => routes(out, report, verdict, &pen),
        None => sequences(out, report, &pen),
    }
    out.push_str("</g></g>\n");
    let is_thinned = |side| report.drawn(side).len() > detail.budgets()[0];
    detail == Detail::Page && (is_thinned(Side::A) || is_thinned(Side::B))
}

/// From the widest stroke to the narrowest, so that none hides another.
fn routes(out: &mut String, report: &Report<'_>, verdict: &Verdict, pen: &Pen<'_>) {
    let [line_budget, detour_budget, _] = pen.detail.budgets();
    let path = |side, runs: Vec<Range<usize>>, budget| {
        let unbroken = |run| pen.frame.unbroken(report, side, run);
        let runs: Vec<_> = runs.into_iter().flat_map(unbroken).collect();
        pen.path(side, &pen.thin(side, &runs, budget))
    };
    for side in [Side::A, Side::B] {
        let unjudged = path(side, findings::unjudged(report, side), detour_budget / 2);
        pen.stroke(out, &format!("dropouts-{side}"), UNKNOWN, HALO, &unjudged);
    }
    for side in [Side::A, Side::B] {
        let detours = path(side, findings::off_course(report, side), detour_budget);
        pen.stroke(out, &format!("detours-{side}"), DETOUR, HALO, &detours);
    }
    for side in [Side::A, Side::B] {
        let (unseen, width) = (findings::unseen(verdict, side), pen.frame.line_width(side));
        let (mut seen, mut from) = (Vec::new(), 0);
        for run in &unseen {
            seen.push(from..run.start + 1);
            from = run.end - 1;
        }
        seen.push(from..report.drawn(side).len());
        pen.stroke(
            out,
            side.name(),
            colour(side),
            width,
            &path(side, seen, line_budget),
        );
        put!(
            out,
            r#"<g stroke-dasharray="0 {}">"#,
            pen.length(DOT_SPACING)
        );
        let dots = path(side, unseen, detour_budget / 2);
        pen.stroke(out, &format!("unseen-{side}"), colour(side), DOT, &dots);
        out.push_str("</g>\n");
    }
}

fn sequences(out: &mut String, report: &Report<'_>, pen: &Pen<'_>) {
    let ([line_budget, divergence_budget, link_budget], frame) = (pen.detail.budgets(), pen.frame);
    pen.stroke(out, "links", LINK, 0.8, &pen.links(report, link_budget / 2));
    for side in [Side::A, Side::B] {
        let points = report.points(side).len();
        let runs = frame.unbroken(report, side, 0..points);
        let path = pen.path(side, &pen.thin(side, &runs, line_budget));
        pen.stroke(
            out,
            side.name(),
            colour(side),
            frame.line_width(side),
            &path,
        );
    }
    for side in [Side::A, Side::B] {
        let own = report.divergences.iter().filter(|run| run.side == side);
        let runs: Vec<_> = own
            .flat_map(|run| frame.unbroken(report, side, run.start..run.end))
            .collect();
        let strokes = pen.thin(side, &runs, divergence_budget);
        // Where there are very many, outlines of full width would hide everything else.
        let weight = if strokes.len() > 300 { 0.6 } else { 1.0 };
        let path = pen.path(side, &strokes);
        pen.stroke(out, "divergences", DIVERGENCE, CASING * weight, &path);
        pen.stroke(out, "cores", colour(side), CORE * weight, &path);
    }
    if report
        .points(Side::A)
        .len()
        .max(report.points(Side::B).len())
        <= FEW_POINTS
    {
        for side in [Side::A, Side::B] {
            let each: Strokes = (0..report.points(side).len()).map(|at| vec![at]).collect();
            let width = frame.line_width(side) + 3.0;
            pen.stroke(out, "points", colour(side), width, &pen.path(side, &each));
        }
    }
}

/// A short line for the legend.
pub(super) fn swatch(out: &mut String, [x, y]: [f64; 2], width: f64, colour: &str) {
    put!(
        out,
        "<path d=\"M{} {y}h20\" stroke=\"{colour}\" stroke-width=\"{width}\" stroke-linecap=\"round\"/>\n",
        x + 3.0
    );
}

struct Pen<'a> {
    frame: &'a Frame,
    detail: Detail,
}

impl Pen<'_> {
    fn thin(&self, side: Side, runs: &[Range<usize>], budget: usize) -> Strokes {
        let pixels = self.frame.pixels(side);
        if self.frame.scattered {
            thin::dots(pixels, runs, budget / 4)
        } else if self.frame.is_signal() {
            thin::signal(pixels, runs, budget)
        } else {
            thin::curve(pixels, runs, 1.0 / self.detail.steps(), budget)
        }
    }

    fn links(&self, report: &Report<'_>, budget: usize) -> String {
        let (a, b) = (self.frame.pixels(Side::A), self.frame.pixels(Side::B));
        // A signal's links span the frame, and more than these would be a grey wall.
        let budget = if self.frame.is_signal() { 150 } else { budget };
        let shortest = if self.detail == Detail::Page {
            0.0
        } else {
            1.0
        };
        let pairs = report.matching.iter();
        let links = pairs
            .step_by(report.matching.len().div_ceil(budget).max(1))
            .map(|(i, j)| [a[i], b[j]])
            .filter(|[p, q]| euclidean(p, q) > shortest);
        let mut path = Path::new(self.detail);
        let mut ink = 0.0;
        let links: Vec<_> = links.inspect(|[p, q]| ink += euclidean(p, q)).collect();
        // Long links are thinned further, to an amount of line that leaves the frame legible.
        let stride = (ink / 40_000.0) as usize + 1;
        links
            .into_iter()
            .step_by(stride)
            .for_each(|link| path.line(link));
        path.text
    }

    fn path(&self, side: Side, strokes: &Strokes) -> String {
        let pixels = self.frame.pixels(side);
        let mut path = Path::new(self.detail);
        for stroke in strokes {
            path.line(stroke.iter().map(|&index| pixels[index]));
        }
        path.text
    }

    /// A length along or across a stroke that is so many pixels on the screen.
    fn length(&self, pixels: f64) -> String {
        match self.detail {
            Detail::Picture => format!("{:.0}", pixels * self.detail.steps()),
            Detail::Page => format!("{pixels:.1}"),
        }
    }

    fn stroke(&self, out: &mut String, class: &str, colour: &str, pixels: f64, path: &str) {
        if path.is_empty() {
            return;
        }
        // Many viewers of SVG files lack `vector-effect`, so only the page relies on it.
        let effect = match self.detail {
            Detail::Picture => "",
            Detail::Page => r#" vector-effect="non-scaling-stroke""#,
        };
        let width = self.length(pixels);
        put!(
            out,
            "<path class=\"{class}\" stroke=\"{colour}\" stroke-width=\"{width}\"{effect} d=\"{path}\"/>\n"
        );
    }
}

/// Path data in whole steps, each relative to the last, which is short and does not drift.
pub(super) struct Path {
    pub(super) text: String,
    steps: f64,
    at: [i64; 2],
}

impl Path {
    pub(super) fn new(detail: Detail) -> Self {
        Self {
            text: String::new(),
            steps: detail.steps(),
            at: [0, 0],
        }
    }

    pub(super) fn line(&mut self, points: impl IntoIterator<Item = [f64; 2]>) {
        let mut written = 0;
        for point in points {
            let to = point.map(|x| (x * self.steps).round() as i64);
            if written == 0 {
                self.text.push('m');
            }
            for step in [to[0] - self.at[0], to[1] - self.at[1]] {
                if step >= 0 && !self.text.ends_with('m') {
                    self.text.push(' ');
                }
                put!(self.text, "{step}");
            }
            (self.at, written) = (to, written + 1);
        }
        if written == 1 {
            self.text.push_str("h0");
        }
    }
}
