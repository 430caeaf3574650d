//! The coarse kernel: single precision, an estimated root, and a known error.
//!
//! Each of 16 lanes owns two neighbouring rows, and every row runs one column behind the one
//! above. Lengths are in gaps. Cells hold what the best path from the run's corner saves over
//! leaving every point out, so a far point changes nothing and the ramps need no masks.

use std::ops::Range;

use fearless_simd::{Bytes, Simd, SimdBase, SimdFloat, f32x16, i32x16};
use ged_core::{Points, Problem};

use crate::Backend;
use crate::kernel::{Kernel, ROWS, Run};
use crate::lanes::{dispatch, greatest, least, subtract_coarse_root};

const LAG: usize = ROWS - 1;
/// Coordinates are clamped to this many gaps from a point of the block, which bounds their
/// rounding. It can only bring points closer, so it never raises a cost.
const REACH: f64 = 2048.0;
const FAR: f32 = 4.0 * REACH as f32;
/// Added to every cell, to keep it positive through any rounding.
const FLOOR: f64 = 1.0;

/// The most, in gaps, by which this kernel can overstate the cost of a path through the table.
pub(crate) fn error_bound(problem: &Problem<'_>, side: usize) -> f64 {
    let (m, n, dimension) = (
        problem.a().len() as f64,
        problem.b().len() as f64,
        problem.dimension() as f64,
    );
    let rounding = f64::from(f32::EPSILON) / 2.0;
    let cell = (2 * (side + ROWS) + 1) as f64 * rounding;
    let coordinates = REACH * rounding * dimension.sqrt();
    // A pair worth matching is under two gaps apart, and the estimate is good to 14 bits.
    let root = 2.0 * (2f64.powi(-14) + (dimension + 4.0) * rounding) + 1e-6;
    // Gaps add nothing. A path also rounds as it enters a run, at most once in eight steps.
    m.min(n) * (cell + coordinates + root) + (m + n + 32.0) / 8.0 * cell
}

/// One value for each row, as the vectors hold them.
type Pair = [[f32; 16]; 2];

/// The points of one block, in single precision.
pub(crate) struct CoarseStrip<'a> {
    problem: Problem<'a>,
    backend: Backend,
    origin: &'a [f64],
    first_column: usize,
    points: Vec<f32>,
    /// A point that matches nothing.
    far: Vec<f32>,
    /// One for each axis.
    rows: Vec<Pair>,
    columns: Vec<Pair>,
    savings: Vec<f32>,
}

impl<'a> CoarseStrip<'a> {
    pub(crate) fn new(
        problem: Problem<'a>,
        backend: Backend,
        rows: Range<usize>,
        columns: Range<usize>,
    ) -> Self {
        let (origin, dimension) = (problem.a().point(rows.end - 1), problem.dimension());
        let (exact, scale) = (
            problem.b().slice(columns.clone()).coordinates(),
            problem.gap().get().recip(),
        );
        let mut points = vec![0.0; exact.len()];
        for (axis, &origin) in origin.iter().enumerate() {
            for (coarse, &exact) in points[axis..]
                .iter_mut()
                .zip(&exact[axis..])
                .step_by(dimension)
            {
                *coarse = coarsen(exact, origin, scale);
            }
        }
        Self {
            problem,
            backend,
            origin,
            first_column: columns.start,
            points,
            far: vec![FAR; dimension],
            rows: vec![Pair::default(); dimension],
            columns: Vec::new(),
            savings: vec![0.0; columns.len() + LAG],
        }
    }
}

#[inline(always)]
fn coarsen(coordinate: f64, origin: f64, scale: f64) -> f32 {
    greatest(least((coordinate - origin) * scale, REACH), -REACH) as f32
}

impl Kernel for CoarseStrip<'_> {
    fn load(&mut self, a: Points<'_>, row: usize) {
        let scale = self.problem.gap().get().recip();
        let (dimension, last) = (a.dimension(), a.len() - 1 - row);
        let coordinates = &a.coordinates()[row * dimension..];
        for (axis, (rows, &origin)) in self.rows.iter_mut().zip(self.origin).enumerate() {
            for row in 0..ROWS {
                rows[row % 2][15 - row / 2] =
                    coarsen(coordinates[row.min(last) * dimension + axis], origin, scale);
            }
        }
    }

    fn compute(&mut self, run: Run<'_>) -> u64 {
        let (width, dimension) = (run.columns.len(), self.rows.len());
        let job = Job {
            rows: &self.rows,
            points: &self.points[(run.columns.start - self.first_column) * dimension..]
                [..width * dimension],
            far: &self.far,
            savings: &mut self.savings[..width + LAG],
            gap: self.problem.gap().get(),
            run,
        };
        let far = [[FAR; 16]; 2];
        match dimension {
            1 => dispatch!(self.backend, simd => compute(simd, &mut [far; 1], job)),
            2 => dispatch!(self.backend, simd => compute(simd, &mut [far; 2], job)),
            3 => dispatch!(self.backend, simd => compute(simd, &mut [far; 3], job)),
            _ => {
                self.columns.clear();
                self.columns.resize(dimension, far);
                dispatch!(self.backend, simd => compute(simd, &mut self.columns, job));
            }
        }
        ((width + LAG) * ROWS) as u64
    }
}

struct Job<'a, 'b> {
    rows: &'a [Pair],
    points: &'a [f32],
    far: &'a [f32],
    /// Each step reads its top cell here, and leaves its bottom cell in the same place.
    savings: &'a mut [f32],
    gap: f64,
    run: Run<'b>,
}

/// What the next step reads.
struct Front<S: Simd> {
    cells: [f32x16<S>; 2],
    diagonal: [f32x16<S>; 2],
}

#[inline(always)]
fn compute<S: Simd>(simd: S, columns: &mut [Pair], job: Job<'_, '_>) {
    let Job {
        rows,
        points,
        far,
        savings,
        gap,
        run: Run {
            corner,
            row,
            column,
            ..
        },
    } = job;
    let (width, dimension, scale) = (row.len(), columns.len(), gap.recip());
    let (rows, far) = (&rows[..dimension], &far[..dimension]);
    let saving = |cost: f64, steps: usize| {
        (FLOOR + f64::from(steps as i32) - (cost - corner) * scale) as f32
    };
    let cost = |saving: f32, steps: usize| {
        corner + gap * (FLOOR + f64::from(steps as i32) - f64::from(saving))
    };

    let (top, ramp) = savings.split_at_mut(width);
    for (index, (top, &cost)) in top.iter_mut().zip(&*row).enumerate() {
        *top = saving(cost, index + 1);
    }
    let mut left = Pair::default();
    for (row, &cost) in column.iter().enumerate() {
        left[row % 2][15 - row / 2] = saving(cost, row + 1);
    }
    let cells = [load(simd, &left[0]), load(simd, &left[1])];
    let mut front = Front {
        cells,
        diagonal: [cells[1].slide::<1>(FLOOR as f32), cells[0]],
    };
    let last_top = top[width - 1];
    for (cell, point) in top.iter_mut().zip(points.chunks_exact(dimension)) {
        *cell = front.advance(weights(simd, rows, columns, point), *cell);
    }
    for cell in ramp {
        *cell = front.advance(weights(simd, rows, columns, far), last_top);
    }

    for (index, (cell, &saving)) in row.iter_mut().zip(&savings[LAG..]).enumerate() {
        *cell = cost(saving, ROWS + index + 1);
    }
    let right = [*front.cells[0], *front.cells[1]];
    for (row, cell) in column.iter_mut().enumerate() {
        *cell = cost(right[row % 2][15 - row / 2], width + row + 1);
    }
}

impl<S: Simd> Front<S> {
    /// Takes one step, and returns the last row's new cell.
    #[inline(always)]
    fn advance(&mut self, weights: [f32x16<S>; 2], top: f32) -> f32 {
        let above = [self.cells[1].slide::<1>(top), self.cells[0]];
        self.cells = [
            larger(
                larger(self.diagonal[0] + weights[0], self.cells[0]),
                above[0],
            ),
            larger(
                larger(self.diagonal[1] + weights[1], self.cells[1]),
                above[1],
            ),
        ];
        self.diagonal = above;
        self.cells[1][0]
    }
}

/// Against a positive number, floats order as their bits do, and integers compare twice as fast.
#[inline(always)]
fn larger<S: Simd>(any: f32x16<S>, positive: f32x16<S>) -> f32x16<S> {
    any.bitcast::<i32x16<S>>()
        .max(positive.bitcast::<i32x16<S>>())
        .bitcast()
}

/// Moves the columns on to `point`, and returns what each row saves by matching.
#[inline(always)]
fn weights<S: Simd>(simd: S, rows: &[Pair], columns: &mut [Pair], point: &[f32]) -> [f32x16<S>; 2] {
    let two = f32x16::splat(simd, 2.0);
    // Not zero, whose inverse root is infinite.
    let mut sums = [f32x16::splat(simd, 1e-14); 2];
    for axis in 0..columns.len() {
        let (ahead, behind) = (
            load(simd, &columns[axis][1]).slide::<1>(point[axis]),
            load(simd, &columns[axis][0]),
        );
        columns[axis] = [*ahead, *behind];
        let (x, y) = (
            ahead - load(simd, &rows[axis][0]),
            behind - load(simd, &rows[axis][1]),
        );
        if columns.len() == 1 {
            return [two - x.abs(), two - y.abs()];
        }
        sums = [x.mul_add(x, sums[0]), y.mul_add(y, sums[1])];
    }
    [
        subtract_coarse_root(two, sums[0]),
        subtract_coarse_root(two, sums[1]),
    ]
}

#[inline(always)]
fn load<S: Simd>(simd: S, values: &[f32; 16]) -> f32x16<S> {
    f32x16::load_array_ref(simd, values)
}
