//! What comparing two routes gives. Lengths are in the unit of the coordinates, which is metres for
//! geographic tracks, and run along a track without its strays and the drift of its stops.

use ged_core::{Control, Gap, Matching, Position, Result, Sequence, Side};

use super::arrangement::Arrangement;
use super::cleaned::Line;
use crate::compare::Offsets;

/// Whether two tracks are the same route, and how they differ. It displays as a few lines for a person.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// How far off still counted as on course.
    pub tolerance: f64,
    /// Whether at least 90% of each track is on course.
    pub same: bool,
    /// The direction of b, as seen from a.
    pub direction: Direction,
    /// If b is a loop that was begun elsewhere, how far along b it passes a's start; else zero.
    pub start_shift: f64,
    /// How much of the first track is on the second's course.
    pub a: Coverage,
    /// How much of the second track is on the first's course.
    pub b: Coverage,
    /// How far b lies from a where it is on course; `None` if it never is.
    pub offset: Option<Offset>,
    /// Where the two part, the longest first. Those that are short and barely past the tolerance
    /// lower the shares, but are not listed.
    pub detours: Vec<Detour>,
    /// The stops of a in order, then those of b.
    pub stops: Vec<Stop>,
    /// Both times at each kilometre of a that lies within the shared ground, and at the end of that
    /// ground. Empty unless both tracks have times. Plain input is split at a round length.
    pub splits: Vec<Split>,
    /// How far along a the first shared point is, from which the splits are timed.
    pub splits_from: f64,
    pub(super) courses: [Line; 2],
    pub(super) pairing: Pairing,
}

/// How the courses were lined up.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Pairing {
    pub(super) arrangement: Arrangement,
    /// The course of b in that order, unless it is the recorded one.
    pub(super) arranged: Option<Sequence>,
    pub(super) matching: Matching,
    pub(super) gap: Gap,
}

impl Verdict {
    /// A track as it was judged: evenly spaced points in recorded order, and how far along each is.
    #[doc(hidden)]
    pub fn course(&self, side: Side) -> (&Sequence, &[f64]) {
        let line = &self.courses[side as usize];
        (&line.points, &line.along)
    }

    /// [`Offsets::above`] for the points of a [course](Self::course), in the order that was judged.
    #[doc(hidden)]
    pub fn offsets<'a>(
        &'a self,
        side: Side,
        control: &'a Control,
    ) -> impl FnMut(usize, f64) -> Result<f64> + 'a {
        let ([a, b], pairing) = (&self.courses, &self.pairing);
        let sequences = [&a.points, pairing.arranged.as_ref().unwrap_or(&b.points)];
        let mut offsets = Offsets::new(sequences, &pairing.matching, pairing.gap, side, control);
        move |index, floor| match side {
            Side::A => offsets.above(index, floor),
            Side::B => offsets.above(pairing.arrangement.rank(index), floor),
        }
    }
}

/// Which way the second track goes along the first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// The same way. A route that is its own reverse, such as an out-and-back, gets this.
    Same,
    /// The opposite way.
    Reversed,
}

impl Direction {
    /// `"same"` or `"reversed"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Same => "same",
            Self::Reversed => "reversed",
        }
    }
}

/// One track's part in a [`Verdict`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Coverage {
    /// The share of its length, from 0 to 1, that is within the tolerance of the other track, in
    /// order. Dropouts count neither way, up to half of the length.
    pub on_course: f64,
    /// Its length.
    pub length: f64,
    /// The indices of the points that were left out, as no one can have travelled to them.
    pub strays: Vec<usize>,
}

/// The distance from the on-course points of b to a's polyline, from an even sample of them.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Offset {
    /// Half of them are nearer.
    pub median: f64,
    /// Nineteen in twenty are nearer.
    pub p95: f64,
}

/// One place where the tracks part.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Detour {
    /// Why they part.
    pub kind: DetourKind,
    /// The farthest that either gets from the other's way.
    pub max_offset: f64,
    /// Where it lies on the first track.
    pub a: Stretch,
    /// Where it lies on the second track.
    pub b: Stretch,
    /// The track that is off course for longer; for a dropout, the one that has no fixes.
    pub side: Side,
    /// The coordinates of the middle of its longest off-course stretch, as its sequence holds them.
    pub point: Vec<f64>,
    /// The same place as latitude and longitude, if the tracks are geographic.
    pub position: Option<Position>,
}

impl Detour {
    /// Where it lies on one of the tracks.
    pub fn stretch(&self, side: Side) -> Stretch {
        [self.a, self.b][side as usize]
    }
}

/// Why two tracks part.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum DetourKind {
    /// They take different ways.
    Detour,
    /// One has no fixes here, so its way is unknown.
    Dropout,
    /// One starts off the other's course.
    Start,
    /// One finishes off the other's course.
    Finish,
}

impl DetourKind {
    /// `"detour"`, `"dropout"`, `"start"` or `"finish"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Detour => "detour",
            Self::Dropout => "dropout",
            Self::Start => "start",
            Self::Finish => "finish",
        }
    }
}

/// Part of one track, in its recorded order.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Stretch {
    /// The index of the last point at or before its start.
    pub start: usize,
    /// The index after the first point at or past its end.
    pub end: usize,
    /// How far along the track it starts.
    pub along: f64,
    /// Its length; zero on a track that stays on course while the other leaves and comes back.
    pub length: f64,
}

/// A minute or more within about the tolerance of one place.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Stop {
    /// The track that stops.
    pub side: Side,
    /// The index of its first point.
    pub start: usize,
    /// The index after its last point.
    pub end: usize,
    /// How far along the track it is.
    pub along: f64,
    /// How long it lasts.
    pub seconds: f64,
    /// Its latitude and longitude, if the track is geographic.
    pub position: Option<Position>,
}

/// Each track's time at one place, since their first shared point and with its stops. Within a
/// detour, b is taken to be as far through its way as a is through its own.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Split {
    /// How far along a the place is.
    pub along: f64,
    /// The time of a.
    pub a_seconds: f64,
    /// The time of b. If b is reversed or begun elsewhere, it is b's time over the same ground.
    pub b_seconds: f64,
}
