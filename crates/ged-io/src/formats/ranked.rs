//! The kinds of geometry in one file, of which the best that has points is taken.

use ged_core::text::count;

use crate::error::{Error, Result};
use crate::log::Log;
use crate::options::Options;
use crate::track::{Fix, Track};

/// Points of one kind. A fault is kept for later: a bad waypoint does not spoil a good track.
#[derive(Default)]
pub(super) struct Candidate {
    pub(super) track: Track,
    /// The segments, lines or rings that gave points.
    parts: usize,
    len_at_part: usize,
    fault: Option<Error>,
}

impl Candidate {
    #[inline]
    pub(super) fn push(&mut self, fix: Result<Fix>, options: &Options, line: impl FnOnce() -> u64) {
        if self.fault.is_none()
            && let Err(fault) = fix.and_then(|fix| self.track.push_fix(fix, options))
        {
            self.fault = Some(fault.at(line()));
        }
    }

    pub(super) fn end_part(&mut self) {
        self.parts += usize::from(self.track.len() > self.len_at_part);
        self.len_at_part = self.track.len();
    }

    pub(super) fn append(&mut self, mut other: Self) -> Result<()> {
        other.end_part();
        self.parts += other.parts;
        self.fault = self.fault.take().or(other.fault);
        self.track.append(other.track)?;
        self.len_at_part = self.track.len();
        Ok(())
    }

    /// Fails at once, for the best kind, whose faults always count.
    #[inline]
    pub(super) fn check(&mut self) -> Result<()> {
        self.fault.take().map_or(Ok(()), Err)
    }
}

/// What a kind's points and parts are called. The second is empty if it has no parts.
pub(super) type Names = (&'static str, &'static str);

/// Takes the first candidate that has records, and notes the others.
pub(super) fn choose<const N: usize>(
    candidates: [Candidate; N],
    names: [Names; N],
    lacking: &str,
    log: &mut Log,
) -> Result<Track> {
    let mut chosen: Option<Track> = None;
    let mut without_points = Track::default();
    for (mut candidate, (point, part)) in candidates.into_iter().zip(names) {
        candidate.end_part();
        if chosen.is_some() {
            log.skipped(candidate.track.len(), point, "");
            continue;
        }
        candidate.check()?;
        if candidate.track.len() == 0 {
            without_points.append(candidate.track)?;
            continue;
        }
        log.note(if candidate.parts > 1 && !part.is_empty() {
            format!("{point}s of {}, joined", count(candidate.parts, part))
        } else {
            format!("{point}s")
        });
        chosen = Some(candidate.track);
    }
    let mut track = chosen.unwrap_or_default();
    track.append(without_points)?;
    track.require_points(lacking)
}
