//! The coarse kernel: single precision, an estimated root, and a known error.
//!
//! Each of 16 lanes owns two neighbouring rows, and every row runs one column behind the one
//! above. Lengths are in gaps. Cells hold *savings*: what the best path from the run's corner saves
//! on leaving every point out. So a far point changes nothing, and the ramps need no masks.
//! Vectors of fewer lanes take the rows in parts, as in the exact kernel.

use std::ops::Range;

use fearless_simd::{Bytes, Simd, SimdBase, SimdFloat};
use ged_core::{Points, Problem};

use super::{Kernel, ROWS, Run, dispatch_axes, step};
use crate::simd::backend::Backend;
use crate::simd::{dispatch, first_lane, greatest, least, subtract_coarse_root};

/// Steps that the last row runs behind the first.
const LAG: usize = ROWS - 1;
/// Coordinates are clamped to this many gaps from a point of the block, which bounds their
/// rounding. It can only bring points closer, so it never raises a cost.
const CLAMP: f64 = 2048.0;
/// A coordinate out of reach of every clamped one.
const FAR: f32 = 4.0 * CLAMP as f32;
/// Added to every cell, to keep it positive through any rounding.
const FLOOR: f64 = 1.0;

/// The most, in gaps, by which this kernel can overstate the cost of a path through the table.
pub(crate) fn error_bound(problem: &Problem<'_>, side: usize) -> f64 {
    let (m, n) = (problem.a().len() as f64, problem.b().len() as f64);
    let dimension = problem.dimension() as f64;
    let rounding = f64::from(f32::EPSILON) / 2.0;
    let cell = (2 * (side + ROWS) + 1) as f64 * rounding;
    let coordinates = CLAMP * rounding * dimension.sqrt();
    // A pair worth matching is under two gaps apart, and the estimate is good to 14 bits.
    let root = 2.0 * (2f64.powi(-14) + (dimension + 4.0) * rounding) + 1e-6;
    // Gaps add nothing. A path also rounds as it enters a run, at most once in eight steps.
    m.min(n) * (cell + coordinates + root) + (m + n + 32.0) / 8.0 * cell
}

type Step = step::Step<f32, 2, 16>;

/// The kernel for one block, with its points in single precision.
pub(crate) struct CoarseKernel {
    gap: f64,
    backend: Backend,
    /// The block's first row and column, and the points from there on.
    first_row: usize,
    first_column: usize,
    a: Vec<f32>,
    b: Vec<f32>,
    /// A point that matches nothing.
    far: Vec<f32>,
    /// One for each axis.
    rows: Vec<Step>,
    columns: Vec<Step>,
    savings: Vec<f32>,
}

impl CoarseKernel {
    pub(crate) fn new(
        problem: Problem<'_>,
        backend: Backend,
        rows: Range<usize>,
        columns: Range<usize>,
    ) -> Self {
        let (gap, dimension) = (problem.gap().get(), problem.dimension());
        let origins = problem.a().point(rows.end - 1).repeat(8);
        let coarse = |points: Points<'_>| {
            let mut coarse = vec![0.0; points.coordinates().len()];
            dispatch!(backend, _simd => coarsen(points.coordinates(), &origins, gap.recip(), &mut coarse));
            coarse
        };
        Self {
            gap,
            backend,
            first_row: rows.start,
            first_column: columns.start,
            savings: vec![0.0; columns.len() + LAG],
            a: coarse(problem.a().slice(rows)),
            b: coarse(problem.b().slice(columns)),
            far: vec![FAR; dimension],
            rows: vec![Step::filled(0.0); dimension],
            columns: Vec::new(),
        }
    }
}

/// `origins` is one point eight times over, so that it fills whole vectors in any dimension.
#[inline(always)]
fn coarsen(exact: &[f64], origins: &[f64], scale: f64, coarse: &mut [f32]) {
    let one = |x: f64, origin: f64| greatest(least((x - origin) * scale, CLAMP), -CLAMP) as f32;
    let (vectors, rest) = exact.as_chunks::<8>();
    let (coarse_vectors, coarse_rest) = coarse.as_chunks_mut::<8>();
    let mut origins = origins.as_chunks::<8>().0.iter().cycle();
    for ((coarse, &exact), &origins) in coarse_vectors.iter_mut().zip(vectors).zip(&mut origins) {
        *coarse = std::array::from_fn(|lane| one(exact[lane], origins[lane]));
    }
    for ((coarse, &exact), &origin) in coarse_rest.iter_mut().zip(rest).zip(origins.flatten()) {
        *coarse = one(exact, origin);
    }
}

impl Kernel for CoarseKernel {
    fn load(&mut self, row: usize) {
        let first = (row - self.first_row) * self.rows.len();
        Step::set_points(&mut self.rows, &self.a[first..]);
    }

    fn compute(&mut self, run: Run<'_>) -> u64 {
        let (width, dimension) = (run.columns.len(), self.rows.len());
        let job = Job {
            rows: &self.rows,
            points: &self.b[(run.columns.start - self.first_column) * dimension..]
                [..width * dimension],
            far: &self.far,
            savings: &mut self.savings[..width + LAG],
            gap: self.gap,
            run,
        };
        let (backend, far) = (self.backend, Step::filled(FAR));
        dispatch_axes!(backend, dimension, far, self.columns, |simd, columns| {
            compute(simd, columns, job)
        });
        ((width + LAG) * ROWS) as u64
    }
}

/// One run, with what the kernel needs for it.
struct Job<'a, 'b> {
    rows: &'a [Step],
    points: &'a [f32],
    far: &'a [f32],
    /// Each step reads its top cell here, and leaves its bottom cell in the same place.
    savings: &'a mut [f32],
    gap: f64,
    run: Run<'b>,
}

/// What the next step reads.
struct Front<S: Simd> {
    cells: [S::f32s; 2],
    diagonal: [S::f32s; 2],
}

#[inline(always)]
fn compute<S: Simd>(simd: S, columns: &mut [Step], job: Job<'_, '_>) {
    let (corner, row, column) = (job.run.corner, job.run.row, job.run.column);
    let (points, savings, gap) = (job.points, job.savings, job.gap);
    let (width, dimension, scale) = (row.len(), columns.len(), gap.recip());
    let (rows, far) = (&job.rows[..dimension], &job.far[..dimension]);
    // The two forms of a cell that lies `steps` rows and columns from the corner.
    let saving = |cost: f64, steps: usize| {
        (FLOOR + f64::from(steps as i32) - (cost - corner) * scale) as f32
    };
    let cost = |saving: f32, steps: usize| {
        corner + gap * (FLOOR + f64::from(steps as i32) - f64::from(saving))
    };

    for (index, (top, &cost)) in savings.iter_mut().zip(&*row).enumerate() {
        *top = saving(cost, index + 1);
    }
    let left: [f32; ROWS] = std::array::from_fn(|row| saving(column[row], row + 1));
    // The left border going in, and the right coming out.
    let mut side = Step::filled(0.0);
    for (row, &saving) in left.iter().enumerate() {
        side.set_row(row, saving);
    }

    let lanes = S::f32s::LEN;
    let (parts, lag) = (16 / lanes, 2 * lanes - 1);
    for part in 0..parts {
        let (lane, first_row) = (16 - lanes * (part + 1), 2 * lanes * part);
        let corner = first_row
            .checked_sub(1)
            .map_or(FLOOR as f32, |row| left[row]);
        let cells: [S::f32s; 2] = side.load(simd, lane);
        let mut front = Front::<S> {
            cells,
            diagonal: [cells[1].slide::<1>(corner), cells[0]],
        };
        columns.fill(Step::filled(FAR));
        let (top, ramp) = savings[part * lag..][..width + lag].split_at_mut(width);
        let last_top = top[width - 1];
        for (cell, point) in top.iter_mut().zip(points.chunks_exact(dimension)) {
            *cell = front.advance(pair_savings(simd, rows, lane, columns, point), *cell);
        }
        for cell in ramp {
            *cell = front.advance(pair_savings(simd, rows, lane, columns, far), last_top);
        }
        side.store(lane, front.cells);
    }

    for (index, (cell, &saving)) in row.iter_mut().zip(&savings[parts * lag..]).enumerate() {
        *cell = cost(saving, ROWS + index + 1);
    }
    for (row, cell) in column.iter_mut().enumerate() {
        *cell = cost(side.row(row), width + row + 1);
    }
}

impl<S: Simd> Front<S> {
    /// Takes one step, and returns the last row's new cell.
    #[inline(always)]
    fn advance(&mut self, saved: [S::f32s; 2], top: f32) -> f32 {
        let Self { cells, diagonal } = *self;
        let above = [cells[1].slide::<1>(top), cells[0]];
        self.cells = [
            larger::<S>(larger::<S>(diagonal[0] + saved[0], cells[0]), above[0]),
            larger::<S>(larger::<S>(diagonal[1] + saved[1], cells[1]), above[1]),
        ];
        self.diagonal = above;
        first_lane(self.cells[1])
    }
}

/// Against a positive number, floats order as their bits do, and integers compare twice as fast.
#[inline(always)]
fn larger<S: Simd>(any: S::f32s, positive: S::f32s) -> S::f32s {
    any.bitcast::<S::i32s>()
        .max(positive.bitcast::<S::i32s>())
        .bitcast()
}

/// Moves the columns on to `point`, and returns what each row saves by matching.
#[inline(always)]
fn pair_savings<S: Simd>(
    simd: S,
    rows: &[Step],
    lane: usize,
    columns: &mut [Step],
    point: &[f32],
) -> [S::f32s; 2] {
    let two = S::f32s::splat(simd, 2.0);
    // Not zero, whose inverse root is infinite.
    let mut sums = [S::f32s::splat(simd, 1e-14); 2];
    for axis in 0..columns.len() {
        let [behind, last]: [S::f32s; 2] = columns[axis].load(simd, 0);
        let ahead = last.slide::<1>(point[axis]);
        columns[axis].store(0, [ahead, behind]);
        let [upper, lower]: [S::f32s; 2] = rows[axis].load(simd, lane);
        let (x, y) = (ahead - upper, behind - lower);
        if columns.len() == 1 {
            return [two - x.abs(), two - y.abs()];
        }
        sums = [x.mul_add(x, sums[0]), y.mul_add(y, sums[1])];
    }
    [
        subtract_coarse_root::<S>(two, sums[0]),
        subtract_coarse_root::<S>(two, sums[1]),
    ]
}
