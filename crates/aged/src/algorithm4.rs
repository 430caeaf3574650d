//! Algorithm 4 of Fox and Li: match pairs down a diagonal until they would cost over two gaps.
//!
//! The paper's `L[h, e]` is the furthest row reached on diagonal `h` with `e` points left out, and
//! all those of one `e` make a wave. `sed_band::wave` leaves one more point out, as it does for
//! strings, and [`Slider::slide`] is the rest of the algorithm:
//!
//! ```text
//! r       = max(L[h - 1, e - 1], L[h + 1, e - 1] + 1)
//! L[h, e] = r + slide(r, r + h)
//! ```
//!
//! [`Slider::slide_wave`] gives the same rows for a whole wave, by the speed-ups of [`Blocks`].

use std::cell::Cell;

use ged_core::{Problem, Work, euclidean};
use sed_band::wave::{Slide, Wave};

use crate::blocks::Blocks;

/// One problem, as the waves see it.
pub(crate) struct Slider<'a> {
    problem: Problem<'a>,
    blocks: Blocks<'a>,
    /// The work so far. It is shared with the check that runs between waves.
    work: &'a Cell<Work>,
    waves: usize,
    /// The first wave in which a slide reached the last cell.
    pub(crate) end_reached_by: Option<usize>,
}

impl Slide for Slider<'_> {
    fn lengths(&self) -> (usize, usize) {
        (self.problem.a().len(), self.problem.b().len())
    }

    /// The slide as published: how many pairs from `a[i]` and `b[j]` on cost at most two gaps in all.
    fn slide(&mut self, i: usize, j: usize) -> usize {
        let (a, b) = (self.problem.a(), self.problem.b());
        let mut sum = 0.0;
        let is_affordable = |&(i, j): &(usize, usize)| {
            sum += euclidean(a.point(i), b.point(j));
            sum <= 2.0 * self.problem.gap().get()
        };
        let pairs = (i..a.len()).zip(j..b.len());
        pairs.take_while(is_affordable).count()
    }

    fn slide_wave(&mut self, mut wave: Wave<'_>) {
        let (first_diagonal, rows) = (wave.first_diagonal(), wave.rows_mut());
        let mut work = self.work.get();
        self.blocks.slide(first_diagonal, rows, &mut work);
        self.work.set(work);

        let (m, n) = self.lengths();
        let to_last_diagonal = usize::try_from(n as isize - m as isize - first_diagonal);
        if to_last_diagonal.is_ok_and(|to| to % 2 == 0 && rows.get(to / 2) == Some(&(m as u32))) {
            self.end_reached_by.get_or_insert(self.waves);
        }
        self.waves += 1;
    }
}

impl<'a> Slider<'a> {
    pub(crate) fn new(problem: &Problem<'a>, work: &'a Cell<Work>) -> Self {
        Self {
            problem: *problem,
            blocks: Blocks::new(problem, fearless_simd::Level::new()),
            work,
            waves: 0,
            end_reached_by: None,
        }
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::Level;
    use ged_testkit::random::Random;
    use ged_testkit::workloads::Workload;

    use super::{Blocks, Cell, Slide, Slider, Work};

    #[test]
    fn every_back_end_slides_as_a_plain_loop() {
        #[allow(unused_mut)]
        let mut levels = vec![Level::new(), Level::baseline()];
        #[cfg(target_arch = "x86_64")]
        levels.extend(Level::new().as_avx2().map(Level::Avx2));
        let mut random = Random::new(1);
        for (level, dimension) in levels
            .into_iter()
            .flat_map(|level| (1..6).map(move |d| (level, d)))
        {
            let mut points = |len| {
                (0..len * dimension)
                    .map(|_| random.below(3) as f64 / 4.0)
                    .collect()
            };
            let workload = Workload::new(points(23), points(30), dimension, 2.0);
            let (problem, work) = (workload.problem(), Cell::default());
            let mut blocks = Blocks::new(&problem, level);
            for (i, j) in (0..=23).flat_map(|i| (0..=30).map(move |j| (i, j))) {
                let plain = ged_testkit::paper::geometric_slide(&problem, i, j);
                assert_eq!(Slider::new(&problem, &work).slide(i, j), plain);
                let mut row = [i as u32];
                blocks.slide(j as isize - i as isize, &mut row, &mut Work::default());
                assert_eq!(row[0] as usize - i, plain, "{level:?}");
            }
        }
    }
}
