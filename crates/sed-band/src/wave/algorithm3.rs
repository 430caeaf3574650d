//! The latest wave of a search, and the step to the next.

use fearless_simd::Level;

use super::wave_buf::{Front, Goal};
use super::{Opening, Slide};
use crate::{Metric, Work};

#[derive(Debug, Clone)]
pub(crate) struct Frontier {
    metric: Metric,
    level: Level,
    pub(crate) front: Front,
    spare: Front,
    /// The waves and slides since the start.
    pub(crate) work: Work,
}

impl Frontier {
    #[inline]
    pub(crate) fn new(metric: Metric, level: Level) -> Self {
        let (front, spare, work) = Default::default();
        Self {
            metric,
            level,
            front,
            spare,
            work,
        }
    }

    /// Becomes wave 0.
    pub(crate) fn start(&mut self, slide: &mut (impl Slide + ?Sized)) {
        self.work = Work::default();
        self.front.start(self.metric);
        self.slide(slide);
    }

    /// Becomes the last wave of an opening.
    pub(crate) fn resume(&mut self, opening: &Opening) {
        self.work = Work::default();
        self.front.resume(self.metric, opening);
    }

    /// Becomes the next wave, which must not be past the goal's.
    pub(crate) fn advance(&mut self, slide: &mut (impl Slide + ?Sized), goal: Goal) {
        std::mem::swap(&mut self.front, &mut self.spare);
        self.front
            .follow(self.level, &self.spare, goal, slide.lengths());
        self.slide(slide);
    }

    fn slide(&mut self, slide: &mut (impl Slide + ?Sized)) {
        self.work.waves += 1;
        self.work.slides += self.front.rows().len() as u64;
        slide.slide_wave(self.front.as_wave());
    }
}
