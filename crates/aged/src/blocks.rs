//! The geometric slide: match pairs down a diagonal until they would cost more than two gaps.

use std::cell::Cell;

use fearless_simd::{Level, dispatch};
use ged_core::{Problem, Work};
use sed_band::wave::{Slide, Wave};

use crate::arc_length::Odometer;
use crate::equal_runs::EqualRuns;

/// Pairs measured at once. Most slides end within their first block, and then take no branch.
const BLOCK: usize = 4;
/// Entries of a wave that slide together. A group, or a span of them, is passed over when all its
/// pairs are far apart.
const GROUP: usize = 32;
const SPAN: usize = 8 * GROUP;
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
    fn slide_groups(&mut self, first_diagonal: isize, rows: &mut [u32], dimension: usize) -> u64 {
        let mut cells = 0;
        for (index, span) in rows.chunks_mut(SPAN).enumerate() {
            let diagonal = first_diagonal + (2 * SPAN * index) as isize;
            if self.are_all_apart(diagonal, span) {
                continue;
            }
            for (index, group) in span.chunks_mut(GROUP).enumerate() {
                let diagonal = diagonal + (2 * GROUP * index) as isize;
                if !self.are_all_apart(diagonal, group) {
                    self.slide_group(diagonal, group, dimension, &mut cells);
                }
            }
        }
        cells
    }

    #[inline(always)]
    fn are_all_apart(&self, first_diagonal: isize, rows: &[u32]) -> bool {
        match &self.odometer {
            Some(odometer) => odometer.are_all_apart(&self.problem, first_diagonal, rows),
            None => false,
        }
    }

    /// Takes the first block of every slide at once, one slide to a lane, then finishes the long ones.
    #[inline(always)]
    fn slide_group(
        &mut self,
        first_diagonal: isize,
        rows: &mut [u32],
        dimension: usize,
        cells: &mut u64,
    ) {
        let (a, b) = (
            self.problem.a().coordinates(),
            self.problem.b().coordinates(),
        );
        let budget = 2.0 * self.problem.gap().get();
        let column =
            |x: usize, row: u32| (row as usize + 2 * x).wrapping_add_signed(first_diagonal);
        let mut blocks = [[0.0; BLOCK]; GROUP];
        for (x, (block, &row)) in blocks.iter_mut().zip(&*rows).enumerate() {
            *block = measure(a, b, row as usize, column(x, row), dimension);
        }
        let (mut sums, mut lens) = ([0.0; GROUP], [0; GROUP]);
        for x in 0..GROUP {
            (sums[x], lens[x]) = spend(0.0, blocks[x], budget, dimension);
        }
        *cells += (BLOCK * rows.len()) as u64;
        for (x, row) in rows.iter_mut().enumerate() {
            let (mut sum, mut passed) = (sums[x], lens[x]);
            *row += passed as u32;
            while passed == BLOCK {
                let before = sum;
                (sum, passed) = spend(
                    sum,
                    measure(a, b, *row as usize, column(x, *row), dimension),
                    budget,
                    dimension,
                );
                *row += passed as u32;
                *cells += BLOCK as u64;
                if sum == before {
                    *row += self.equal_runs.len(*row as usize, column(x, *row), cells) as u32;
                }
            }
        }
    }
}

/// The squared distances of a block of pairs, or in one dimension their distances; infinite past
/// an end. The operations are those of [`ged_core::euclidean`], in the same order.
#[inline(always)]
fn measure(a: &[f64], b: &[f64], i: usize, j: usize, dimension: usize) -> [f64; BLOCK] {
    let (a, b) = (&a[i * dimension..], &b[j * dimension..]);
    let (Some(a), Some(b)) = (a.get(..BLOCK * dimension), b.get(..BLOCK * dimension)) else {
        return measure_last(a, b, dimension);
    };
    let mut block = [0.0; BLOCK];
    for (pair, size) in block.iter_mut().enumerate() {
        *size = measure_pair(&a[pair * dimension..], &b[pair * dimension..], dimension);
    }
    block
}

#[cold]
fn measure_last(a: &[f64], b: &[f64], dimension: usize) -> [f64; BLOCK] {
    let mut pairs = a.chunks_exact(dimension).zip(b.chunks_exact(dimension));
    std::array::from_fn(|_| {
        pairs
            .next()
            .map_or(f64::INFINITY, |(p, q)| measure_pair(p, q, dimension))
    })
}

#[inline(always)]
fn measure_pair(p: &[f64], q: &[f64], dimension: usize) -> f64 {
    let first = p[0] - q[0];
    if dimension == 1 {
        return first.abs();
    }
    let mut square = first * first;
    for axis in 1..dimension {
        square += (p[axis] - q[axis]) * (p[axis] - q[axis]);
    }
    square
}

/// Adds a block's distances to a sum, and counts those within the budget. They are added in order,
/// so that a slide ends exactly where a plain loop would.
#[inline(always)]
fn spend(mut sum: f64, block: [f64; BLOCK], budget: f64, dimension: usize) -> (f64, usize) {
    let mut passed = 0;
    for size in block {
        sum += if dimension == 1 { size } else { size.sqrt() };
        passed += usize::from(sum <= budget);
    }
    (sum, passed)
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
