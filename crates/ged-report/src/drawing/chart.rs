//! The chart under the frame: each sequence's offset from the other along its own length, one
//! rising and one hanging, with the matching strung between them, or the numbers of the detours.

use std::ops::Range;

use ged_core::Side;
use ged_core::text::{Unit, round_down};

use super::frame::{Axis, INNER_WIDTH};
use super::peaks::{self, Peak};
use super::scales::{Ticks, ticks};
use super::{LEFT, NUMBERED, RIGHT, label, marks};
use crate::markup::put;
use crate::style::{DIVERGENCE, FAINT, LINK, QUIET, UNKNOWN, colour};
use crate::{Report, findings};

/// The height of each sequence's strip, and of the links between the two.
const STRIP: f64 = 56.0;
const BETWEEN_STRIPS: f64 = 36.0;
/// The most links that are drawn.
const LINKS: usize = 170;
/// With a verdict, offsets are cut off at this many tolerances, or one detour would flatten the rest.
const TOLERANCES: f64 = 3.0;

pub(crate) struct Chart {
    top: f64,
    pub(super) x: Axis,
    /// The offset at the outer edge of a strip.
    ceiling: f64,
    positions: [Vec<f64>; 2],
    peaks: [Vec<Peak>; 2],
}

impl Chart {
    pub(super) fn new(report: &Report<'_>, top: f64) -> Self {
        let sides = [Side::A, Side::B];
        let positions = sides.map(|side| peaks::positions(report, side));
        let longest = positions.iter().filter_map(|side| side.last());
        let longest = longest.fold(0.0, |most, &length| length.max(most));
        let column = if longest > 1e-200 { longest } else { 1.0 } / INNER_WIDTH;
        let peaks = sides.map(|s| peaks::peaks(report, s, &positions[s as usize], column));

        let highest = peaks.iter().flatten().fold(0.0, |m, p| p.offset.max(m));
        // The line at twice the gap is kept in sight, unless that would flatten the offsets.
        let above_line = 2.5 * report.problem.gap().get();
        let needed = if highest > 1e-6 * above_line {
            highest.max(above_line.min(10.0 * highest))
        } else {
            above_line
        };
        let step = round_down(needed / 4.0);
        Self {
            top,
            x: Axis::new(0.0, 0.0, column),
            ceiling: report
                .route
                .map_or((needed / step).ceil() * step, |verdict| {
                    TOLERANCES * verdict.tolerance
                }),
            positions,
            peaks,
        }
    }

    pub(super) fn bottom(&self) -> f64 {
        self.top + 2.0 * STRIP + BETWEEN_STRIPS
    }

    pub(super) fn length(&self, side: Side) -> f64 {
        *self.positions[side as usize].last().unwrap_or(&0.0)
    }

    pub(crate) fn peaks(&self, side: Side) -> &[Peak] {
        &self.peaks[side as usize]
    }

    pub(crate) fn position(&self, side: Side, index: usize) -> f64 {
        self.positions[side as usize][index]
    }

    /// Where on the sheet a point of a sequence is charted, at some offset.
    pub(crate) fn place(&self, side: Side, index: usize, offset: f64) -> [f64; 2] {
        let x = LEFT + self.x.pixel(self.position(side, index));
        [x, self.row(side, offset)]
    }

    fn row(&self, side: Side, offset: f64) -> f64 {
        let height = STRIP * (offset / self.ceiling).min(1.0);
        match side {
            Side::A => self.top + STRIP - height,
            Side::B => self.top + STRIP + BETWEEN_STRIPS + height,
        }
    }

    pub(super) fn draw(&self, out: &mut String, report: &Report<'_>) {
        let heading = if report.is_signal() {
            "Offset from the other signal, by index"
        } else {
            "Offset from the other track, by distance along each"
        };
        label(
            out,
            [LEFT, self.top - 10.0],
            r#" font-weight="bold""#,
            heading,
        );
        match report.route {
            Some(_) => self.numbers(out, report),
            None => self.links(out, report),
        }
        for side in [Side::A, Side::B] {
            self.strip(out, report, side);
        }
        self.border(out, report, "chart", self.top..self.bottom());
    }

    /// A box round some rows of the sheet, with this chart's ticks below it.
    pub(super) fn border(
        &self,
        out: &mut String,
        report: &Report<'_>,
        class: &str,
        rows: Range<f64>,
    ) {
        let kind = match report.unit() {
            Unit::Metres => Ticks::Metres(rows.end),
            Unit::Plain if report.is_signal() => Ticks::Index(rows.end),
            Unit::Plain => Ticks::Bottom(rows.end),
        };
        put!(
            out,
            "<g class=\"{class}\"><rect x=\"{LEFT}\" y=\"{}\" width=\"{INNER_WIDTH}\" height=\"{}\" fill=\"none\" stroke=\"{FAINT}\"/>\n",
            rows.start,
            rows.end - rows.start
        );
        ticks(out, kind, self.x, 0.0..INNER_WIDTH, 160.0);
        out.push_str("</g>\n");
    }

    fn numbers(&self, out: &mut String, report: &Report<'_>) {
        let mut taken: Vec<f64> = Vec::new();
        for (finding, number) in findings::first(report, NUMBERED).iter().zip(1..) {
            let x = self.place(finding.mark.0, finding.mark.1, 0.0)[0];
            if taken.iter().all(|other| (other - x).abs() > 19.0) {
                marks::badge(out, number, [x, self.top.midpoint(self.bottom())]);
                taken.push(x);
            }
        }
    }

    fn links(&self, out: &mut String, report: &Report<'_>) {
        let mut path = String::new();
        let mut last = f64::NEG_INFINITY;
        for (i, j) in report.matching.iter() {
            let ([x, y], [to_x, to_y]) = (self.place(Side::A, i, 0.0), self.place(Side::B, j, 0.0));
            if x + to_x - last >= 2.0 * INNER_WIDTH / LINKS as f64 {
                put!(path, "M{x:.1} {y} {to_x:.1} {to_y}");
                last = x + to_x;
            }
        }
        put!(
            out,
            "<path class=\"band\" d=\"{path}\" fill=\"none\" stroke=\"{LINK}\" stroke-width=\"0.8\"/>\n"
        );
        let style = format!(r#" text-anchor="end" font-size="12" fill="{QUIET}""#);
        let middle = self.top + STRIP + BETWEEN_STRIPS / 2.0 + 4.0;
        label(out, [LEFT - 7.0, middle], &style, "matching");
    }

    fn strip(&self, out: &mut String, report: &Report<'_>, side: Side) {
        let (unit, base, edge) = (
            report.unit(),
            self.row(side, 0.0),
            self.row(side, self.ceiling),
        );
        if let [first, .., last] | [first @ last] = self.peaks(side) {
            let mut path = format!("M{:.1} {base}", self.place(side, first.index, 0.0)[0]);
            for peak in self.peaks(side) {
                let [x, y] = self.place(side, peak.index, peak.offset);
                put!(path, " {x:.1} {y:.1}");
            }
            put!(
                out,
                "<path class=\"offsets {side}\" d=\"{path} {:.1} {base}z\" fill=\"{colour}\" fill-opacity=\"0.55\" stroke=\"{colour}\" stroke-linejoin=\"round\"/>\n",
                self.place(side, last.index, 0.0)[0],
                colour = colour(side)
            );
        }
        // What is measured from the leg across a dropout means nothing, so it is covered.
        let unjudged = findings::unjudged(report, side);
        if !unjudged.is_empty() {
            put!(
                out,
                "<path class=\"unjudged {side}\" d=\"{}\" stroke=\"{UNKNOWN}\" stroke-width=\"{}\"/>\n",
                self.bars(&unjudged, side, base.midpoint(edge)),
                STRIP + 2.0
            );
        }
        let inwards = if side == Side::A { 2.0 } else { -2.0 };
        let bars = self.bars(&findings::off_course(report, side), side, base + inwards);
        put!(
            out,
            "<path d=\"{bars}\" stroke=\"{DIVERGENCE}\" stroke-width=\"4\"/>\n"
        );

        let quiet = format!(r#" text-anchor="end" font-size="12" fill="{QUIET}""#);
        let (name, limit) = match report.route {
            Some(verdict) => ("the tolerance", verdict.tolerance),
            None => ("twice the gap", 2.0 * report.problem.gap().get()),
        };
        if (0.05..1.0).contains(&(limit / self.ceiling)) {
            let y = self.row(side, limit);
            put!(
                out,
                "<path d=\"M{LEFT} {y:.1}H{RIGHT}\" stroke=\"{QUIET}\" stroke-width=\"0.7\" stroke-dasharray=\"4 3\"/>\n"
            );
            if side == Side::A {
                let text = format!("dashed: {name}, {}", unit.rough(limit));
                label(out, [RIGHT, self.top - 10.0], &quiet, &text);
            }
        }
        let is_judged = |peak: &&Peak| !unjudged.iter().any(|run| run.contains(&peak.index));
        let mut judged = self.peaks(side).iter().filter(is_judged);
        let is_cut = judged.any(|peak| peak.offset > 1.001 * self.ceiling);
        let ceiling = format!(
            "{}{}",
            if is_cut { "≥ " } else { "" },
            unit.rough(self.ceiling)
        );
        label(out, [LEFT - 7.0, edge + 4.0], &quiet, &ceiling);
        let bold = r#" text-anchor="end" font-weight="bold""#;
        label(
            out,
            [LEFT - 7.0, base.midpoint(edge) + 4.0],
            bold,
            side.name(),
        );
    }

    /// A level line along some runs of a sequence, in whole pixels.
    fn bars(&self, runs: &[Range<usize>], side: Side, y: f64) -> String {
        let mut covered = [false; INNER_WIDTH as usize + 1];
        for run in runs {
            let column = |index| self.x.pixel(self.position(side, index)) as usize;
            covered[column(run.start)..=column(run.end - 1)].fill(true);
        }
        let (mut path, mut x) = (String::new(), LEFT as usize);
        for stretch in covered.chunk_by(|p, q| p == q) {
            if stretch[0] {
                put!(path, "M{x} {y}h{}", stretch.len());
            }
            x += stretch.len();
        }
        path
    }
}
