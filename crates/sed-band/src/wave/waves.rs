//! The search from wave to wave, and the way back.

use fearless_simd::Level;

use super::Slide;
use super::checkpoints::Checkpoints;
use super::front::{Front, Goal};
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
    level: Level,
    front: Front,
    spare: Front,
    checkpoints: Checkpoints,
    work: Work,
}

/// What is known between two waves.
pub(crate) struct Progress<'a, S: ?Sized> {
    front: &'a Front,
    pub(crate) slides: u64,
    pub(crate) slide: &'a S,
}

impl<S: ?Sized> Progress<'_, S> {
    /// The distance is greater than this.
    pub(crate) fn edits(&self) -> usize {
        self.front.edits
    }

    /// The most symbols, of both texts together, that so many edits cover. O(k).
    pub(crate) fn covered(&self) -> usize {
        self.front.furthest()
    }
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
            level,
            front: Front::default(),
            spare: Front::default(),
            checkpoints: Checkpoints::default(),
            work: Work::default(),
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
            self.search(slide, max_distance, None, |_| check())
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
        self.work
    }

    /// The distance, unless `watch` stops the search.
    pub(crate) fn watch<S: Slide>(
        &mut self,
        slide: &mut S,
        max_distance: usize,
        watch: impl FnMut(Progress<'_, S>) -> Result<(), Stopped>,
    ) -> Result<Option<usize>, Stopped> {
        self.search(slide, max_distance, None, watch)
    }

    /// The distance; if there is one, its path is added to the end of `alignment`.
    pub(crate) fn append(
        &mut self,
        slide: &mut dyn Slide,
        max_distance: usize,
        alignment: &mut Alignment,
        check: Check<'_>,
    ) -> Result<Option<usize>, Stopped> {
        let found = self.search(slide, max_distance, Some(1), |_| check())?;
        if let Some(distance) = found {
            for (edit, len) in self.trace(slide, distance, check)?.into_iter().rev() {
                alignment.push(edit, len as usize);
            }
        }
        Ok(found)
    }

    /// With a first `spacing`, it leaves checkpoints.
    fn search<S: Slide + ?Sized>(
        &mut self,
        slide: &mut S,
        max_distance: usize,
        mut spacing: Option<usize>,
        mut watch: impl FnMut(Progress<'_, S>) -> Result<(), Stopped>,
    ) -> Result<Option<usize>, Stopped> {
        let (m, n) = slide.lengths();
        assert!(
            m.max(n) <= MAX_LEN,
            "waves take at most {MAX_LEN} symbols a side"
        );
        self.work = Work::default();
        self.checkpoints.clear();
        let Some(edits) = self.metric.tighten(m, n, max_distance) else {
            return Ok(None);
        };
        let goal = Goal {
            diagonal: n as isize - m as isize,
            edits,
        };
        self.front.start(self.metric);
        self.slide_front(slide);
        while self.front.row(goal.diagonal) != Some(m) {
            if self.front.edits == goal.edits {
                return Ok(None);
            }
            if let Some(spacing) = &mut spacing
                && self.front.edits.is_multiple_of(*spacing)
            {
                self.checkpoints.push(&self.front, goal);
                self.checkpoints.thin(spacing);
            }
            watch(Progress {
                front: &self.front,
                slides: self.work.slides,
                slide,
            })?;
            self.advance(slide, goal);
        }
        Ok(Some(self.front.edits))
    }

    fn advance<S: Slide + ?Sized>(&mut self, slide: &mut S, goal: Goal) {
        std::mem::swap(&mut self.front, &mut self.spare);
        self.front
            .follow(self.level, &self.spare, goal, slide.lengths());
        self.slide_front(slide);
    }

    fn slide_front<S: Slide + ?Sized>(&mut self, slide: &mut S) {
        self.work.waves += 1;
        self.work.slides += self.front.rows().len() as u64;
        slide.slide_wave(self.front.as_wave());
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
                self.front.copy_from(kept, at);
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
        let waves = goal.edits - 1 - self.front.edits;
        let spacing = Checkpoints::spacing(waves);
        for left in (0..waves).rev() {
            check()?;
            self.advance(slide, goal);
            if left.is_multiple_of(spacing) {
                self.checkpoints.push(&self.front, goal);
            }
        }
        Ok(())
    }
}
