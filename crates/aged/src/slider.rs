//! The geometric slide: match pairs down a diagonal until they would cost more than two gaps.

use std::cell::Cell;

use fearless_simd::{Level, dispatch};
use ged_core::{Problem, Work, euclidean};
use sed_band::wave::{Slide, Wave};

use crate::equal_runs::EqualRuns;
use crate::odometer::Odometer;

/// Pairs measured at once. Most slides end within their first block, and then take no branch.
const BLOCK: usize = 4;
/// Entries of a wave that are passed over together when all their pairs are far apart.
const GROUP: usize = 32;
/// The odometer is built once there have been this many slides for each point.
const SLIDES_BEFORE_ODOMETER: u64 = 2;

/// One problem, as the waves see it.
pub(crate) struct Slider<'a> {
    problem: Problem<'a>,
    level: Level,
    /// Pairs looked at. It is shared with the check that runs between waves.
    cells: &'a Cell<u64>,
    slides: u64,
    waves: usize,
    end_reached_by: Option<usize>,
    equal_runs: EqualRuns<'a>,
    odometer: Option<Odometer>,
}

impl<'a> Slider<'a> {
    pub(crate) fn new(problem: &Problem<'a>, cells: &'a Cell<u64>) -> Self {
        Self {
            problem: *problem,
            level: Level::new(),
            cells,
            slides: 0,
            waves: 0,
            end_reached_by: None,
            equal_runs: EqualRuns::new(problem),
            odometer: None,
        }
    }

    /// The first wave in which a slide reached the last cell.
    pub(crate) fn end_reached_by(&self) -> Option<usize> {
        self.end_reached_by
    }

    pub(crate) fn work(&self) -> Work {
        let mut work = Work::default();
        work.cells = self.cells.get();
        work.slides = self.slides;
        work.oracles = u64::from(self.equal_runs.has_oracle());
        work
    }

    /// Slides from each row, on diagonals two apart.
    fn slide_rows(&mut self, first_diagonal: isize, rows: &mut [u32]) {
        let cells = dispatch!(self.level, _ => match self.problem.dimension() {
            1 => self.slide_groups(first_diagonal, rows, 1),
            2 => self.slide_groups(first_diagonal, rows, 2),
            3 => self.slide_groups(first_diagonal, rows, 3),
            dimension => self.slide_groups(first_diagonal, rows, dimension),
        });
        self.cells.set(self.cells.get() + cells);
    }

    #[inline(always)]
    fn slide_groups(&mut self, mut diagonal: isize, rows: &mut [u32], dimension: usize) -> u64 {
        let (a, b) = (
            self.problem.a().coordinates(),
            self.problem.b().coordinates(),
        );
        let budget = 2.0 * self.problem.gap().get();
        let mut cells = 0;
        for group in rows.chunks_mut(GROUP) {
            if let Some(odometer) = &self.odometer
                && odometer.are_all_apart(&self.problem, diagonal, group)
            {
                diagonal += 2 * GROUP as isize;
                cells += 1;
                continue;
            }
            for row in group {
                let (i, j) = (*row as usize, (*row as usize).wrapping_add_signed(diagonal));
                let (mut len, mut sum) = (0, 0.0);
                loop {
                    let (a, b) = (&a[(i + len) * dimension..], &b[(j + len) * dimension..]);
                    let distances = block_distances(a, b, dimension);
                    // Added in order, so that the slide ends exactly where a plain loop would.
                    let (before, mut passed) = (sum, 0);
                    for distance in distances {
                        sum += distance;
                        passed += usize::from(sum <= budget);
                    }
                    len += passed;
                    cells += BLOCK as u64;
                    if passed < BLOCK {
                        break;
                    }
                    if sum == before {
                        len += self.equal_runs.len(i + len, j + len, &mut cells);
                    }
                }
                *row += len as u32;
                diagonal += 2;
            }
        }
        cells
    }
}

/// The distances of the first pairs, with the bits of [`euclidean`]; infinite past an end.
#[inline(always)]
fn block_distances(a: &[f64], b: &[f64], dimension: usize) -> [f64; BLOCK] {
    let (Some(a), Some(b)) = (a.get(..BLOCK * dimension), b.get(..BLOCK * dimension)) else {
        return last_distances(a, b, dimension);
    };
    let mut distances = [0.0; BLOCK];
    for (pair, distance) in distances.iter_mut().enumerate() {
        let step = |axis: usize| a[pair * dimension + axis] - b[pair * dimension + axis];
        *distance = if dimension == 1 {
            step(0).abs()
        } else {
            (1..dimension).fold(step(0) * step(0), |sum, axis| sum + step(axis) * step(axis))
        };
    }
    if dimension > 1 {
        for distance in &mut distances {
            *distance = distance.sqrt();
        }
    }
    distances
}

#[cold]
fn last_distances(a: &[f64], b: &[f64], dimension: usize) -> [f64; BLOCK] {
    let mut pairs = a.chunks_exact(dimension).zip(b.chunks_exact(dimension));
    std::array::from_fn(|_| pairs.next().map_or(f64::INFINITY, |(p, q)| euclidean(p, q)))
}

impl Slide for Slider<'_> {
    fn lengths(&self) -> (usize, usize) {
        (self.problem.a().len(), self.problem.b().len())
    }

    fn slide(&mut self, i: usize, j: usize) -> usize {
        let mut row = [i as u32];
        self.slide_rows(j as isize - i as isize, &mut row);
        row[0] as usize - i
    }

    fn slide_wave(&mut self, mut wave: Wave<'_>) {
        let (m, n) = self.lengths();
        if self.odometer.is_none() && self.slides > SLIDES_BEFORE_ODOMETER * (m + n) as u64 {
            self.odometer = Some(Odometer::new(&self.problem));
        }
        let (first_diagonal, rows) = (wave.first_diagonal(), wave.rows_mut());
        self.slide_rows(first_diagonal, rows);
        self.slides += rows.len() as u64;

        let to_last_diagonal = usize::try_from(n as isize - m as isize - first_diagonal);
        if to_last_diagonal.is_ok_and(|to| to % 2 == 0 && rows.get(to / 2) == Some(&(m as u32))) {
            self.end_reached_by.get_or_insert(self.waves);
        }
        self.waves += 1;
    }
}

#[cfg(test)]
mod tests {
    use ged_testkit::random::Random;
    use ged_testkit::workloads::Workload;

    use super::{Cell, Level, Slide, Slider};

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
            let (problem, cells) = (workload.problem(), Cell::new(0));
            let mut slider = Slider {
                level,
                ..Slider::new(&problem, &cells)
            };
            for (i, j) in (0..=23).flat_map(|i| (0..=30).map(move |j| (i, j))) {
                let plain = ged_testkit::paper::geometric_slide(&problem, i, j);
                assert_eq!(slider.slide(i, j), plain, "{level:?}");
            }
        }
    }
}
