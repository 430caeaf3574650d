//! The coarse kernel: single precision, an estimated root, and a known error.
//!
//! Each of 16 lanes owns two neighbouring rows, and every row runs one column behind the one
//! above. Lengths are in gaps. Cells hold what the best path from the run's corner saves over
//! leaving every point out, so a far point changes nothing and the ramps need no masks.
//! Vectors of fewer lanes take the rows in parts, as in the exact kernel.

use std::ops::Range;

use fearless_simd::{Bytes, Simd, SimdBase, SimdFloat};
use ged_core::{Points, Problem};

use crate::Backend;
use crate::kernel::{Kernel, ROWS, Run, each_coordinate};
use crate::lanes::{dispatch, first_lane, greatest, least, subtract_coarse_root};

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
pub(crate) struct CoarseStrip {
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
    rows: Vec<Pair>,
    columns: Vec<Pair>,
    savings: Vec<f32>,
}

impl CoarseStrip {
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
            rows: vec![Pair::default(); dimension],
            columns: Vec::new(),
        }
    }
}

/// `origins` is one point eight times over, so that it fills whole vectors in any dimension.
#[inline(always)]
fn coarsen(exact: &[f64], origins: &[f64], scale: f64, coarse: &mut [f32]) {
    let one = |x: f64, origin: f64| greatest(least((x - origin) * scale, REACH), -REACH) as f32;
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

impl Kernel for CoarseStrip {
    fn load(&mut self, _: Points<'_>, row: usize) {
        let rows = &mut self.rows[..];
        let coordinates = &self.a[(row - self.first_row) * rows.len()..];
        each_coordinate(coordinates, rows.len(), |axis, row, value| {
            rows[axis][row % 2][15 - row / 2] = value;
        });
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
        let far = [[FAR; 16]; 2];
        match dimension {
            1 => dispatch!(self.backend, simd => compute(simd, &mut [far; 1], job)),
            2 => dispatch!(self.backend, simd => compute(simd, &mut [far; 2], job)),
            3 => dispatch!(self.backend, simd => compute(simd, &mut [far; 3], job)),
            _ => {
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
    cells: [S::f32s; 2],
    diagonal: [S::f32s; 2],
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

    for (index, (top, &cost)) in savings.iter_mut().zip(&*row).enumerate() {
        *top = saving(cost, index + 1);
    }
    let left: [f32; ROWS] = std::array::from_fn(|row| saving(column[row], row + 1));
    let mut edge = Pair::default();
    for (row, &saving) in left.iter().enumerate() {
        edge[row % 2][15 - row / 2] = saving;
    }

    let lanes = S::f32s::LEN;
    let (parts, lag) = (16 / lanes, 2 * lanes - 1);
    for part in 0..parts {
        let (lane, first_row) = (16 - lanes * (part + 1), 2 * lanes * part);
        let corner = first_row
            .checked_sub(1)
            .map_or(FLOOR as f32, |row| left[row]);
        let cells = load(simd, &edge, lane);
        let mut front = Front::<S> {
            cells,
            diagonal: [cells[1].slide::<1>(corner), cells[0]],
        };
        columns.fill([[FAR; 16]; 2]);
        let (top, ramp) = savings[part * lag..][..width + lag].split_at_mut(width);
        let last_top = top[width - 1];
        for (cell, point) in top.iter_mut().zip(points.chunks_exact(dimension)) {
            *cell = front.advance(weights(simd, rows, lane, columns, point), *cell);
        }
        for cell in ramp {
            *cell = front.advance(weights(simd, rows, lane, columns, far), last_top);
        }
        store::<S>(&mut edge, lane, front.cells);
    }

    for (index, (cell, &saving)) in row.iter_mut().zip(&savings[parts * lag..]).enumerate() {
        *cell = cost(saving, ROWS + index + 1);
    }
    for (row, cell) in column.iter_mut().enumerate() {
        *cell = cost(edge[row % 2][15 - row / 2], width + row + 1);
    }
}

impl<S: Simd> Front<S> {
    /// Takes one step, and returns the last row's new cell.
    #[inline(always)]
    fn advance(&mut self, weights: [S::f32s; 2], top: f32) -> f32 {
        let above = [self.cells[1].slide::<1>(top), self.cells[0]];
        self.cells = [
            larger::<S>(
                larger::<S>(self.diagonal[0] + weights[0], self.cells[0]),
                above[0],
            ),
            larger::<S>(
                larger::<S>(self.diagonal[1] + weights[1], self.cells[1]),
                above[1],
            ),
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
fn weights<S: Simd>(
    simd: S,
    rows: &[Pair],
    lane: usize,
    columns: &mut [Pair],
    point: &[f32],
) -> [S::f32s; 2] {
    let two = S::f32s::splat(simd, 2.0);
    // Not zero, whose inverse root is infinite.
    let mut sums = [S::f32s::splat(simd, 1e-14); 2];
    for axis in 0..columns.len() {
        let [behind, last] = load(simd, &columns[axis], 0);
        let ahead = last.slide::<1>(point[axis]);
        store::<S>(&mut columns[axis], 0, [ahead, behind]);
        let [upper, lower] = load(simd, &rows[axis], lane);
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

#[inline(always)]
fn load<S: Simd>(simd: S, [first, second]: &Pair, lane: usize) -> [S::f32s; 2] {
    let end = lane + S::f32s::LEN;
    [
        S::f32s::from_slice(simd, &first[lane..end]),
        S::f32s::from_slice(simd, &second[lane..end]),
    ]
}

#[inline(always)]
fn store<S: Simd>([first, second]: &mut Pair, lane: usize, vectors: [S::f32s; 2]) {
    let end = lane + S::f32s::LEN;
    vectors[0].store_slice(&mut first[lane..end]);
    vectors[1].store_slice(&mut second[lane..end]);
}
