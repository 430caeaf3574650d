//! The search from wave to wave, and the way back.

use fearless_simd::Level;

use super::traceback::Checkpoints;
use super::wave_buf::Goal;
use super::{Frontier, Slide};
use crate::stop::{Check, Stopped, with_check};
use crate::{Alignment, Edit, Metric, Work};

/// Rows and diagonals are 32 bits wide.
pub(crate) const MAX_LEN: usize = i32::MAX as usize;

/// The wave method over any [`Slide`], with buffers that are kept from call to call.
///
/// A distance of k takes at most (k + 1)² slides and O(k) memory. There are half as many slides
/// without substitutions, and half as many again when `max_distance` is near k. An alignment
/// repeats a few in a hundred of them when k is large, and also takes O(k) memory.
#[derive(Debug, Clone)]
pub struct Waves {
    metric: Metric,
    frontier: Frontier,
    checkpoints: Checkpoints,
}

/// Whether a search leaves checkpoints for the way back.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Distance,
    Path,
}

impl Waves {
    /// Holds no memory yet. O(1).
    pub fn new(metric: Metric) -> Self {
        Self::with_level(metric, Level::new())
    }

    #[inline]
    pub(crate) fn with_level(metric: Metric, level: Level) -> Self {
        Self {
            metric,
            frontier: Frontier::new(metric, level),
            checkpoints: Checkpoints::default(),
        }
    }

    /// The number of the first wave that reaches the last cell, if it is at most `max_distance`.
    /// `check` is called before each wave but the first.
    ///
    /// # Errors
    /// The first error of `check`.
    ///
    /// # Panics
    /// If a length is 2³¹ or more.
    pub fn try_distance_within<E>(
        &mut self,
        slide: &mut impl Slide,
        max_distance: usize,
        check: impl FnMut() -> Result<(), E>,
    ) -> Result<Option<usize>, E> {
        with_check(check, |check| {
            self.search(slide, max_distance, Wanted::Distance, check)
        })
    }

    /// The same distance with the path that reaches it, on which each slide is a run of
    /// [`Edit::Match`]. The path does not depend on `max_distance`.
    ///
    /// # Errors
    /// The first error of `check`.
    ///
    /// # Panics
    /// If a length is 2³¹ or more, and possibly if the slide breaks the rules of [`Slide::slide`].
    pub fn try_align_within<E>(
        &mut self,
        slide: &mut impl Slide,
        max_distance: usize,
        check: impl FnMut() -> Result<(), E>,
    ) -> Result<Option<Alignment>, E> {
        let mut alignment = Alignment::empty();
        let found = with_check(check, |check| {
            self.append(slide, max_distance, &mut alignment, check)
        })?;
        Ok(found.map(|_| alignment))
    }

    /// The waves and slides of the latest call. O(1).
    pub fn work(&self) -> Work {
        self.frontier.work
    }

    /// The distance; if there is one, its path is added to the end of `alignment`.
    pub(crate) fn append(
        &mut self,
        slide: &mut dyn Slide,
        max_distance: usize,
        alignment: &mut Alignment,
        check: Check<'_>,
    ) -> Result<Option<usize>, Stopped> {
        let found = self.search(slide, max_distance, Wanted::Path, check)?;
        if let Some(distance) = found {
            for (edit, len) in self.trace(slide, distance, check)?.into_iter().rev() {
                alignment.push(edit, len as usize);
            }
        }
        Ok(found)
    }

    fn search(
        &mut self,
        slide: &mut dyn Slide,
        max_distance: usize,
        wanted: Wanted,
        check: Check<'_>,
    ) -> Result<Option<usize>, Stopped> {
        let (m, n) = slide.lengths();
        assert!(
            m.max(n) <= MAX_LEN,
            "waves take at most {MAX_LEN} symbols a side"
        );
        let Self {
            metric,
            frontier,
            checkpoints,
        } = self;
        frontier.work = Work::default();
        checkpoints.clear();
        let Some(edits) = metric.tighten(m, n, max_distance) else {
            return Ok(None);
        };
        let goal = Goal {
            diagonal: n as isize - m as isize,
            edits,
        };
        let mut spacing = 1;
        frontier.start(slide);
        while frontier.front.row(goal.diagonal) != Some(m) {
            if frontier.front.edits == goal.edits {
                return Ok(None);
            }
            if wanted == Wanted::Path && frontier.front.edits.is_multiple_of(spacing) {
                checkpoints.push(&frontier.front, goal);
                checkpoints.thin(&mut spacing);
            }
            check()?;
            frontier.advance(slide, goal);
        }
        Ok(Some(frontier.front.edits))
    }

    /// The path of a successful search, from its end to its start.
    fn trace(
        &mut self,
        slide: &mut dyn Slide,
        distance: usize,
        check: Check<'_>,
    ) -> Result<Vec<(Edit, u32)>, Stopped> {
        let (mut row, n) = slide.lengths();
        let mut at = Goal {
            diagonal: n as isize - row as isize,
            edits: distance,
        };
        let mut path = Vec::with_capacity(2 * distance + 1);
        while at.edits > 0 {
            let kept = self.checkpoints.latest_before(at.edits);
            if kept.edits + 1 < at.edits {
                self.frontier.front.copy_from(kept, at);
                self.sweep_to(slide, at, check)?;
                continue;
            }
            let (edit, diagonal, start) = kept.entry_to(at.diagonal);
            path.extend([(Edit::Match, (row - start) as u32), (edit, 1)]);
            row = start - usize::from(edit != Edit::Insert);
            at = Goal {
                diagonal,
                edits: kept.edits,
            };
        }
        path.push((Edit::Match, row as u32));
        Ok(path)
    }

    /// Repeats the waves between the present one and the goal's, and keeps some, with the last.
    fn sweep_to(
        &mut self,
        slide: &mut dyn Slide,
        goal: Goal,
        check: Check<'_>,
    ) -> Result<(), Stopped> {
        let waves = goal.edits - 1 - self.frontier.front.edits;
        let spacing = Checkpoints::spacing(waves);
        for left in (0..waves).rev() {
            check()?;
            self.frontier.advance(slide, goal);
            if left.is_multiple_of(spacing) {
                self.checkpoints.push(&self.frontier.front, goal);
            }
        }
        Ok(())
    }
}
