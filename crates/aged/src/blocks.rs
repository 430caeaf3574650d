//! A speed-up of Algorithm 4: many slides at once, each measuring a block of pairs at a time.
//!
//! It also calls the other two speed-ups, [`ArcLengths`] before a slide and [`EqualRuns`] within one.

use fearless_simd::{Level, dispatch};
use ged_core::{Problem, Work};

use crate::arc_length::ArcLengths;
use crate::equal_runs::EqualRuns;

/// Pairs measured at once. Most slides end within their first block, and then take no branch.
const BLOCK: usize = 4;
/// Slides that are made together, one to a vector lane.
const GROUP: usize = 32;
/// Slides that are first tested together for pairs that are all far apart. Then each group is.
const SPAN: usize = 8 * GROUP;
/// Arc lengths take a pass over the points, so they wait for this many slides for each point.
const SLIDES_BEFORE_ARC_LENGTHS: u64 = 2;

pub(crate) struct Blocks<'a> {
    problem: Problem<'a>,
    level: Level,
    equal_runs: EqualRuns<'a>,
    arc_lengths: Option<ArcLengths>,
}

impl<'a> Blocks<'a> {
    pub(crate) fn new(problem: &Problem<'a>, level: Level) -> Self {
        Self {
            problem: *problem,
            level,
            equal_runs: EqualRuns::new(problem),
            arc_lengths: None,
        }
    }

    /// Moves each row to the end of its slide. The rows lie on diagonals two apart.
    pub(crate) fn slide(&mut self, first_diagonal: isize, rows: &mut [u32], work: &mut Work) {
        let points = (self.problem.a().len() + self.problem.b().len()) as u64;
        if self.arc_lengths.is_none() && work.slides > SLIDES_BEFORE_ARC_LENGTHS * points {
            self.arc_lengths = Some(ArcLengths::new(&self.problem));
        }
        work.cells += dispatch!(self.level, _ => match self.problem.dimension() {
            1 => self.slide_groups(first_diagonal, rows, 1),
            2 => self.slide_groups(first_diagonal, rows, 2),
            3 => self.slide_groups(first_diagonal, rows, 3),
            dimension => self.slide_groups(first_diagonal, rows, dimension),
        });
        work.slides += rows.len() as u64;
        work.oracles = u64::from(self.equal_runs.has_oracle());
    }

    /// Returns the number of pairs that it looked at.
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
        match &self.arc_lengths {
            Some(lengths) => lengths.are_all_apart(&self.problem, first_diagonal, rows),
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
                let block = measure(a, b, *row as usize, column(x, *row), dimension);
                (sum, passed) = spend(sum, block, budget, dimension);
                *row += passed as u32;
                *cells += BLOCK as u64;
                // A block that cost nothing may begin a long run of equal points.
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
