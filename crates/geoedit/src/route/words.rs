//! A verdict in words, the same for the command, the pictures and Python.

use std::fmt;

use ged_core::Side;
use ged_core::text::{Unit, count, duration, grouped, percent, percent_at_least};

use super::tuning::SAME;
use super::verdict::{Detour, DetourKind, Direction, Split, Verdict};

/// The most detours in the displayed verdict.
const LISTED: usize = 5;
/// Below this share of either track, the two only touch, and their times say nothing.
const SHARED: f64 = 0.2;

/// The phrases of a verdict. Each starts in lower case and has no full stop.
#[derive(Debug, Clone, Copy)]
pub struct Words<'a> {
    verdict: &'a Verdict,
    unit: Unit,
}

impl<'a> Words<'a> {
    /// The phrases of this verdict.
    pub fn of(verdict: &'a Verdict) -> Self {
        let unit = Unit::new(verdict.courses[0].points.is_geographic());
        Self { verdict, unit }
    }

    /// Whether the tracks share enough ground for their direction and times to mean something.
    pub fn share_ground(self) -> bool {
        self.verdict.a.on_course.max(self.verdict.b.on_course) >= SHARED
    }

    /// The answer, such as "the same route, in the opposite direction".
    pub fn headline(self) -> String {
        let Verdict { a, b, .. } = self.verdict;
        let mut words = String::from(match (a.on_course >= SAME, b.on_course >= SAME) {
            (true, true) => "the same route",
            (true, false) => "not the same route: a covers only part of b",
            (false, true) => "not the same route: b covers only part of a",
            _ if self.share_ground() => "not the same route, but partly shared",
            _ => return "different routes".into(),
        });
        if self.verdict.direction == Direction::Reversed {
            words += ", in the opposite direction";
        }
        if self.verdict.start_shift > 0.0 {
            let shift = self.unit.rough(self.verdict.start_shift);
            words += &format!(", begun elsewhere: a starts {shift} along b");
        }
        words
    }

    /// The share of each on course.
    pub fn shares(self) -> String {
        // Rounded down, so that 89.96% never reads as the 90% of the same route.
        let [a, b] = [&self.verdict.a, &self.verdict.b].map(|side| match side.on_course {
            ..0.001 => percent(side.on_course),
            share => percent_at_least(share),
        });
        let tolerance = self.unit.exact(self.verdict.tolerance);
        format!("{a} of a and {b} of b, within {tolerance}")
    }

    /// How far apart they are where they are on course.
    pub fn offset(self) -> Option<String> {
        let offset = self.verdict.offset.filter(|_| self.share_ground())?;
        let [median, p95] = [offset.median, offset.p95].map(|length| match self.unit {
            Unit::Metres => self.unit.rough((length * 10.0).round() / 10.0),
            Unit::Plain => self.unit.rough(length),
        });
        Some(format!(
            "typically {median} where on course, and seldom over {p95}"
        ))
    }

    /// What happens at a detour, and where along the tracks.
    pub fn detour(self, detour: &Detour) -> String {
        let (side, other) = (detour.side, detour.side.other());
        let length = |side| self.unit.rough(detour.stretch(side).length);
        let (own, others) = (length(side), length(other));
        let off = self.unit.rough(detour.max_offset);
        let is_alone = detour.stretch(other).length == 0.0;
        let place = |side| {
            format!(
                "at {} of {side}",
                self.unit.rough(detour.stretch(side).along)
            )
        };
        let both = format!(
            "a goes {} and b {}, up to {off} apart",
            length(Side::A),
            length(Side::B)
        );
        match detour.kind {
            DetourKind::Dropout if is_alone => {
                format!("{}: {side} has no fixes for {own}", place(side))
            }
            DetourKind::Dropout => format!(
                "{}: {side} has no fixes while {other} goes {others}",
                place(side)
            ),
            DetourKind::Start if is_alone => {
                format!("at the start: {side} goes {own} more, up to {off} away")
            }
            DetourKind::Finish if is_alone => {
                format!("at the finish: {side} goes {own} more, up to {off} away")
            }
            DetourKind::Start => format!("at the start: {both}"),
            DetourKind::Finish => format!("at the finish: {both}"),
            DetourKind::Detour if is_alone => {
                format!("{}: {side} leaves for {own}, up to {off} away", place(side))
            }
            DetourKind::Detour => format!("{}: {both}", place(Side::A)),
        }
    }

    /// The latitude and longitude of a detour, to about a metre, as a map's search box takes them.
    pub fn coordinates(self, detour: &Detour) -> Option<String> {
        let position = detour.position?;
        Some(format!(
            "{:.5}, {:.5}",
            position.latitude, position.longitude
        ))
    }

    /// How often and how long each stopped.
    pub fn stops(self) -> Option<String> {
        let of = |side: Side| {
            let stops = self.verdict.stops.iter().filter(|stop| stop.side == side);
            let longest = stops
                .clone()
                .max_by(|x, y| x.seconds.total_cmp(&y.seconds))?;
            let (seconds, place) = (duration(longest.seconds), self.unit.rough(longest.along));
            let total = duration(stops.clone().map(|stop| stop.seconds).sum());
            Some(match stops.count() {
                1 => format!("{side} for {seconds} at {place}"),
                times => format!("{side} {times} times for {total} in all, longest at {place}"),
            })
        };
        of_both(of)
    }

    /// The stray fixes that were left out.
    pub fn strays(self) -> Option<String> {
        of_both(|side| {
            let strays = &[&self.verdict.a, &self.verdict.b][side as usize].strays;
            let points = count(strays.len(), "stray point");
            Some(format!(
                "{points} of {side}, from point {}",
                strays.first()?
            ))
        })
    }

    /// Who was faster over the shared ground.
    pub fn time(self) -> Option<String> {
        let last = self.verdict.splits.last().filter(|_| self.share_ground())?;
        let [a, b] = [last.a_seconds, last.b_seconds].map(f64::round);
        let [from, to] = [self.verdict.splits_from, last.along].map(|along| self.unit.rough(along));
        let is_all = last.along - self.verdict.splits_from >= SAME * self.verdict.a.length;
        let ground = if is_all {
            String::new()
        } else {
            format!(" from {from} to {to} of a")
        };
        let takes_own_way = |detour: &Detour| detour.kind == DetourKind::Detour;
        let has_detours = self.verdict.detours.iter().any(takes_own_way);
        let ground = ground
            + if has_detours {
                ", detours included"
            } else {
                ""
            };
        let faster = if a < b { Side::A } else { Side::B };
        Some(if a == b {
            format!("both took {}{ground}", duration(a))
        } else {
            let [by, a, b] = [(a - b).abs(), a, b].map(duration);
            format!("{faster} was {by} faster{ground}: a took {a} and b {b}")
        })
    }

    /// Where each gained the most on the other.
    pub fn gains(self) -> Option<String> {
        let splits = &self.verdict.splits;
        if splits.len() < 2 || !self.share_ground() {
            return None;
        }
        let start = Split {
            along: self.verdict.splits_from,
            a_seconds: 0.0,
            b_seconds: 0.0,
        };
        of_both(|side| {
            let lead =
                |split: &Split| (split.b_seconds - split.a_seconds) * [1.0, -1.0][side as usize];
            let legs = std::iter::once(&start).chain(splits).zip(splits);
            let gains = legs.map(|(from, to)| (lead(to) - lead(from), from.along, to.along));
            let (gain, from, to) = gains.max_by(|x, y| x.0.total_cmp(&y.0))?;
            let [from, to] = [from, to].map(|along| self.unit.rough(along.max(0.0)));
            // Less than this is the error of placing two tracks side by side.
            (gain >= 3.0).then(|| {
                format!(
                    "{side} gained most from {from} to {to} ({})",
                    duration(gain)
                )
            })
        })
    }
}

fn of_both(of: impl Fn(Side) -> Option<String>) -> Option<String> {
    let both = [Side::A, Side::B].into_iter().filter_map(of);
    both.reduce(|a, b| format!("{a}; {b}"))
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = Words::of(self);
        write!(f, "{:15}{}", "Route", words.headline())?;
        let mut row = |label: &str, text: Option<String>| {
            text.map_or(Ok(()), |text| write!(f, "\n{label:15}{text}"))
        };
        row("On course", Some(words.shares()))?;
        row("Apart", words.offset())?;
        if words.share_ground() {
            let summary = match self.detours.len() {
                0 => "none".into(),
                1 => "1".into(),
                all @ ..=LISTED => format!("{all}, longest first"),
                all => format!("{}; the {LISTED} longest:", grouped(all as u64)),
            };
            row("Detours", Some(summary))?;
            for detour in self.detours.iter().take(LISTED) {
                let place = words.coordinates(detour).map(|place| format!(" ({place})"));
                row("", Some(words.detour(detour) + &place.unwrap_or_default()))?;
            }
        }
        row("Stops", words.stops())?;
        row("Faster", words.time())?;
        row("", words.gains())?;
        row("Left out", words.strays())
    }
}
