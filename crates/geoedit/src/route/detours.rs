//! From the off-course runs of both sides to the few detours that a person would name.

use std::ops::Range;

use ged_core::{Divergence, Side};

use super::arrangement::Arrangement;
use super::cleaned::Line;
use super::course::Course;
use super::fit::{Fit, extent, length_of};
use super::tuning::{FAR_OFF, LONG_OFF, MERGED};
use super::verdict::{Detour, DetourKind, Stretch};

const SIDES: [Side; 2] = [Side::A, Side::B];

/// Two courses, and their fit with b in some arrangement.
pub(super) struct Aligned<'a> {
    pub(super) courses: [&'a Course; 2],
    pub(super) arrangement: Arrangement,
    /// The lines that were aligned: a's own, and b's as arranged.
    pub(super) lines: [&'a Line; 2],
    pub(super) fit: &'a Fit,
    pub(super) tolerance: f64,
}

/// Off-course runs that belong together.
struct Parting {
    runs: Vec<Divergence>,
    /// On each side, the matched point after them, or the last point.
    rejoins: [usize; 2],
    /// Whether no pair comes before them, and whether none comes after.
    is_outer: (bool, bool),
}

impl Aligned<'_> {
    /// The detours that matter, longest first, and the length on each side that dropouts explain.
    pub(super) fn detours(&self) -> (Vec<Detour>, [f64; 2]) {
        let (mut detours, mut excused) = (Vec::new(), [0.0; 2]);
        for parting in self.partings() {
            let off =
                SIDES.map(|side| parting.of(side).map(|run| length_of(run, self.lines)).sum());
            let detour = self.describe(&parting, off);
            if detour.kind == DetourKind::Dropout {
                excused = [excused[0] + off[0], excused[1] + off[1]];
            }
            if detour.max_offset >= FAR_OFF * self.tolerance
                || off[0].max(off[1]) >= LONG_OFF * self.tolerance
            {
                detours.push(detour);
            }
        }
        let length = |detour: &Detour| detour.a.length.max(detour.b.length);
        detours.sort_by(|x, y| length(y).total_cmp(&length(x)));
        (detours, excused)
    }

    fn partings(&self) -> Vec<Parting> {
        let matching = &self.fit.matching;
        let pair = |rank: usize| matching.get(rank).map(<[usize; 2]>::from);
        // The two ends of b are different places, so no parting goes over the seam between them.
        let seam = self.arrangement.seam().unwrap_or(usize::MAX);
        let mut runs = Vec::new();
        for &run in &self.fit.off_course {
            let rank = matching.rank(run.side, run.start);
            if run.side == Side::B && run.start < seam && seam < run.end {
                let (mut before, mut after) = (run, run);
                (before.end, after.start) = (seam, seam);
                runs.extend([(rank, before), (rank, after)]);
            } else {
                runs.push((rank, run));
            }
        }
        runs.sort_by_key(|&(rank, run)| (rank, run.side, run.start));

        let mut partings: Vec<Parting> = Vec::new();
        for (rank, run) in runs {
            let leaves = rank.checked_sub(1).and_then(pair).unwrap_or_default();
            let rejoins = pair(rank).unwrap_or(self.lines.map(|line| line.len() - 1));
            let is_near = |parting: &Parting| {
                let between = |k: usize| {
                    self.lines[k].along[leaves[k]] - self.lines[k].along[parting.rejoins[k]]
                };
                let is_over_seam = run.side == Side::B
                    && run.start >= seam
                    && parting
                        .of(Side::B)
                        .next()
                        .is_some_and(|first| first.start < seam);
                between(0).max(between(1)) < MERGED * self.tolerance && !is_over_seam
            };
            match partings.last_mut().filter(|last| is_near(last)) {
                Some(last) => {
                    last.runs.push(run);
                    last.rejoins = rejoins;
                    last.is_outer.1 = rank == matching.len();
                }
                None => partings.push(Parting {
                    runs: vec![run],
                    rejoins,
                    is_outer: (rank == 0, rank == matching.len()),
                }),
            }
        }
        partings
    }

    fn describe(&self, parting: &Parting, off: [f64; 2]) -> Detour {
        let spans = SIDES.map(|side| self.span(parting, side));
        let [a, b] = SIDES.map(|side| {
            let along = &spans[side as usize];
            let points = self.courses[side as usize].recorded(along);
            Stretch {
                start: points.start,
                end: points.end,
                along: along.start,
                length: along.end - along.start,
            }
        });
        let reaches = |end: fn(&Line) -> usize| {
            let reaches = |run: &Divergence| {
                self.recorded_order(run)
                    .contains(&end(self.lines[run.side as usize]))
            };
            parting.runs.iter().any(reaches)
        };
        let unseen = (SIDES.into_iter())
            .find(|&side| self.is_dropout(parting, side, &spans[side as usize], off));
        // The ends of a loop that was begun elsewhere lie between pairs.
        let ends = match parting.is_outer {
            (false, false) => (reaches(|_| 0), reaches(|line| line.len() - 1)),
            outer => outer,
        };
        let kind = match ends {
            (true, false) => DetourKind::Start,
            (false, true) => DetourKind::Finish,
            (false, false) if unseen.is_some() => DetourKind::Dropout,
            _ => DetourKind::Detour,
        };
        let longer = if off[0] > off[1] || parting.of(Side::B).next().is_none() {
            Side::A
        } else {
            Side::B
        };
        let by_length = |x: &&Divergence, y: &&Divergence| x.length.total_cmp(&y.length);
        let run = parting
            .of(longer)
            .max_by(by_length)
            .expect("that side has a run");
        let (line, middle) = (self.lines[longer as usize], run.start.midpoint(run.end));
        Detour {
            kind,
            max_offset: parting
                .runs
                .iter()
                .fold(0.0, |most, run| run.max_offset.max(most)),
            a,
            b,
            side: unseen
                .filter(|_| kind == DetourKind::Dropout)
                .unwrap_or(longer),
            point: line.point(middle).to_vec(),
            position: line.points.position(middle),
        }
    }

    /// Where a point that was aligned is in its own course.
    fn index(&self, side: Side, rank: usize) -> usize {
        match side {
            Side::A => rank,
            Side::B => self.arrangement.index(rank),
        }
    }

    fn recorded_order(&self, run: &Divergence) -> Range<usize> {
        let [p, q] = [run.start, run.end - 1].map(|rank| self.index(run.side, rank));
        p.min(q)..p.max(q) + 1
    }

    /// From where a side leaves to where it is back, along its own course.
    fn span(&self, parting: &Parting, side: Side) -> Range<f64> {
        let line = &self.courses[side as usize].line;
        let runs = parting.of(side).map(|run| self.recorded_order(run));
        match runs.reduce(|x, y| x.start.min(y.start)..x.end.max(y.end)) {
            Some(points) => extent(line, points),
            None => {
                let along = line.along[self.index(side, parting.rejoins[side as usize])];
                along..along
            }
        }
    }

    /// Whether this side's part in a parting is a leg without fixes, in whose time it could have
    /// gone the other's way.
    fn is_dropout(&self, parting: &Parting, side: Side, span: &Range<f64>, off: [f64; 2]) -> bool {
        let course = self.courses[side as usize];
        // A short leg can be within the tolerance of a way that is not within the tolerance of it.
        let around = (span.start - self.tolerance).max(0.0)..span.end + self.tolerance;
        let dropouts = course.dropouts(&around, self.tolerance);
        let mut unseen = 0.0;
        for run in parting.of(side) {
            let run = extent(&course.line, self.recorded_order(run));
            let overlap =
                |leg: &Range<f64>| (leg.end.min(run.end) - leg.start.max(run.start)).max(0.0);
            unseen += dropouts
                .iter()
                .map(|dropout| overlap(&dropout.along))
                .sum::<f64>();
        }
        // The first fixes after a dropout are often poor.
        let seen = off[side as usize] - unseen;
        let reach: f64 = dropouts.iter().map(|dropout| dropout.reach).sum();
        seen <= (FAR_OFF * self.tolerance).max(unseen / 4.0) && off[side.other() as usize] < reach
    }
}

impl Parting {
    fn of(&self, side: Side) -> impl Iterator<Item = &Divergence> {
        self.runs.iter().filter(move |run| run.side == side)
    }
}
