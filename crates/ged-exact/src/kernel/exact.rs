//! The exact kernel: 32 rows of the table at once, over a run of columns.
//!
//! Each of 8 lanes owns 4 neighbouring rows, one in each of 4 vectors, so only one value a step
//! moves between lanes. Every second row runs one column behind, which lets the two halves of a
//! step overlap in the processor:
//!
//! ```text
//!   rows 0, 1   lane 7, vectors 0, 1   . . . . . x      x: the cells of one step
//!   rows 2, 3   lane 7, vectors 2, 3   . . . . x
//!   rows 4, 5   lane 6, vectors 0, 1   . . . x
//! ```
//!
//! Vectors of fewer lanes take the rows in parts, one part after the other: all 32 rows at once
//! overflow the registers of AVX2.
//!
//! Cells hold costs, not weights `2 * gap - distance`, which lose the distance under a huge gap.

use fearless_simd::{Select, Simd, SimdBase, SimdFloat};
use ged_core::Points;

use crate::Backend;
use crate::kernel::{Kernel, ROWS, Run, each_coordinate};
use crate::lanes::{add_root, dispatch, first_lane};

/// Steps that the last row runs behind the first; a run takes this many more than its columns.
pub(crate) const LAG: usize = ROWS / 2 - 1;

/// One value for each row, as the vectors hold them.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
pub(crate) struct Step([[f64; 8]; 4]);

impl Step {
    #[inline(always)]
    fn from_fn(mut of_row: impl FnMut(usize) -> f64) -> Self {
        let mut step = Self::default();
        for row in 0..ROWS {
            step.0[row % 4][7 - row / 4] = of_row(row);
        }
        step
    }

    #[inline(always)]
    fn row(&self, row: usize) -> f64 {
        self.0[row % 4][7 - row / 4]
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S, lane: usize) -> Vectors<S> {
        let ([v0, v1, v2, v3], end) = (&self.0, lane + S::f64s::LEN);
        [
            S::f64s::from_slice(simd, &v0[lane..end]),
            S::f64s::from_slice(simd, &v1[lane..end]),
            S::f64s::from_slice(simd, &v2[lane..end]),
            S::f64s::from_slice(simd, &v3[lane..end]),
        ]
    }

    #[inline(always)]
    fn store<S: Simd>(&mut self, lane: usize, vectors: Vectors<S>) {
        for (values, vector) in self.0.iter_mut().zip(vectors) {
            vector.store_slice(&mut values[lane..lane + S::f64s::LEN]);
        }
    }
}

/// The cell of a recorded run after `row + 1` rows and `column + 1` columns.
#[inline]
pub(crate) fn recorded(steps: &[Step], row: usize, column: usize) -> f64 {
    steps[column + row / 2].row(row % ROWS)
}

/// One coordinate of the column points that the two halves of a step are at.
type Columns = [[f64; 8]; 2];

/// The points of one strip, laid out for the kernel.
pub(crate) struct Strip<'a> {
    /// The points of the columns.
    b: Points<'a>,
    gap: f64,
    backend: Backend,
    /// One for each axis.
    rows: Vec<Step>,
    columns: Vec<Columns>,
}

impl<'a> Strip<'a> {
    pub(crate) fn new(b: Points<'a>, gap: f64, backend: Backend) -> Self {
        let rows = vec![Step::default(); b.dimension()];
        Self {
            b,
            gap,
            backend,
            rows,
            columns: Vec::new(),
        }
    }
}

impl Kernel for Strip<'_> {
    fn load(&mut self, a: Points<'_>, row: usize) {
        let coordinates = &a.coordinates()[row * a.dimension()..];
        let rows = &mut self.rows[..];
        each_coordinate(coordinates, rows.len(), |axis, row, value| {
            rows[axis].0[row % 4][7 - row / 4] = value;
        });
    }

    fn compute(&mut self, run: Run<'_>) -> u64 {
        let (gap, rows) = (self.gap, &self.rows[..]);
        let points = self.b.slice(run.columns.clone()).coordinates();
        let cells = (run.columns.len() + LAG) * ROWS;
        // With a fixed dimension the loop over axes unrolls, and the columns live in registers.
        let blank = Columns::default();
        match rows.len() {
            1 => {
                dispatch!(self.backend, simd => compute(simd, rows, &mut [blank; 1], points, gap, run))
            }
            2 => {
                dispatch!(self.backend, simd => compute(simd, rows, &mut [blank; 2], points, gap, run))
            }
            3 => {
                dispatch!(self.backend, simd => compute(simd, rows, &mut [blank; 3], points, gap, run))
            }
            dimension => {
                self.columns.resize(dimension, blank);
                dispatch!(self.backend, simd => compute(simd, rows, &mut self.columns, points, gap, run));
            }
        }
        cells as u64
    }
}

type Vectors<S> = [<S as Simd>::f64s; 4];

/// What the next step reads.
struct Front<S: Simd> {
    cells: Vectors<S>,
    /// The cells up and left of the next ones in vectors 0 and 2.
    diagonal: [S::f64s; 2],
    /// `cells` plus the gap, which serves both the cell below and the cell to the right.
    gapped: Vectors<S>,
    gap: S::f64s,
}

/// The rows that one sweep over the columns takes.
struct Part<'a> {
    /// Where its lanes begin in a [`Step`].
    lane: usize,
    corner: f64,
    /// Its left border going in, and its right coming out.
    cells: &'a mut Step,
    row: &'a mut [f64],
    steps: &'a mut [Step],
}

#[inline(always)]
fn compute<S: Simd>(
    simd: S,
    rows: &[Step],
    columns: &mut [Columns],
    points: &[f64],
    gap: f64,
    run: Run<'_>,
) {
    let (lanes, column) = (S::f64s::LEN, run.column);
    let mut cells = Step::from_fn(|row| column[row]);
    for part in 0..8 / lanes {
        let top = 4 * lanes * part;
        let part = Part {
            lane: 8 - lanes * (part + 1),
            corner: if top == 0 {
                run.corner
            } else {
                column[top - 1]
            },
            cells: &mut cells,
            row: run.row,
            steps: run.steps.get_mut(top / 2..).unwrap_or_default(),
        };
        sweep(simd, rows, columns, points, gap, part);
    }
    for (row, cell) in column.iter_mut().enumerate() {
        *cell = cells.row(row);
    }
}

#[inline(always)]
fn sweep<S: Simd>(
    simd: S,
    rows: &[Step],
    columns: &mut [Columns],
    points: &[f64],
    gap: f64,
    part: Part<'_>,
) {
    let Part {
        lane, row, steps, ..
    } = part;
    let (width, dimension, lag) = (row.len(), columns.len(), 2 * S::f64s::LEN - 1);
    let rows = &rows[..dimension];
    let cells = part.cells.load(simd, lane);
    let mut front = Front::<S> {
        cells,
        gapped: cells,
        diagonal: [cells[3].slide::<1>(part.corner), cells[1]],
        gap: S::f64s::splat(simd, gap),
    };
    front.advance(cells, None, lane);
    let lags = S::f64s::from_fn(simd, |lane| (lag - 1 - 2 * lane) as f64);
    let (mut reached, end) = (-lags, S::f64s::splat(simd, width as f64));
    let mut behind = reached.simd_gt(0.0);

    // Distances are begun a step early: the processor cannot look far enough ahead by itself.
    let mut begun = begin_distances(simd, rows, lane, columns, &points[..dimension]);
    let mut step = 0;
    while step < width + lag {
        if step == lag && step + 1 < width {
            for point in points[(lag + 1) * dimension..width * dimension].chunks_exact(dimension) {
                let next = front.next(begun, dimension, row[step]);
                begun = begin_distances(simd, rows, lane, columns, point);
                front.advance(next, steps.get_mut(step), lane);
                row[step - lag] = first_lane(next[3]);
                step += 1;
            }
            reached = S::f64s::splat(simd, step as f64) - lags;
        }
        // On the ramps, a row that has not started or has finished keeps its cell.
        let [n0, n1, n2, n3] = front.next(begun, dimension, row[step.min(width - 1)]);
        let point = &points[(step + 1).min(width - 1) * dimension..][..dimension];
        begun = begin_distances(simd, rows, lane, columns, point);
        let ahead = reached.simd_ge(0.0) & reached.simd_lt(end);
        let [c0, c1, c2, c3] = front.cells;
        let next = [
            ahead.select(n0, c0),
            ahead.select(n1, c1),
            behind.select(n2, c2),
            behind.select(n3, c3),
        ];
        front.advance(next, steps.get_mut(step), lane);
        if step >= lag {
            row[step - lag] = first_lane(next[3]);
        }
        (behind, reached) = (ahead, reached + 1.0);
        step += 1;
    }
    part.cells.store::<S>(lane, front.cells);
}

impl<S: Simd> Front<S> {
    /// The cells one column on, where the first row is under the cell `top`.
    #[inline(always)]
    fn next(&mut self, begun: Vectors<S>, dimension: usize, top: f64) -> Vectors<S> {
        let Self {
            cells,
            gapped,
            diagonal,
            gap,
        } = *self;
        let matched = finish_distances::<S>(
            begun,
            dimension,
            [diagonal[0], cells[0], diagonal[1], cells[2]],
        );
        let above = cells[3].slide::<1>(top);
        self.diagonal = [above, cells[1]];
        let first = matched[0].min(gapped[0]).min(above + gap);
        let second = matched[1].min(gapped[1]).min(first + gap);
        let third = matched[2].min(gapped[2]).min(gapped[1]);
        let fourth = matched[3].min(gapped[3]).min(third + gap);
        [first, second, third, fourth]
    }

    #[inline(always)]
    fn advance(&mut self, cells: Vectors<S>, record: Option<&mut Step>, lane: usize) {
        let gap = self.gap;
        self.cells = cells;
        self.gapped = [
            cells[0] + gap,
            cells[1] + gap,
            cells[2] + gap,
            cells[3] + gap,
        ];
        if let Some(record) = record {
            record.store::<S>(lane, cells);
        }
    }
}

/// Moves the columns on to `point`. Returns each row's distance, but in more than one dimension
/// the last three vectors are still squares: the divider finishes only one in a step.
#[inline(always)]
fn begin_distances<S: Simd>(
    simd: S,
    rows: &[Step],
    lane: usize,
    columns: &mut [Columns],
    point: &[f64],
) -> Vectors<S> {
    let [w, x, y, z] = differences(simd, rows[0].load(simd, lane), &mut columns[0], point[0]);
    if columns.len() == 1 {
        return [w.abs(), x.abs(), y.abs(), z.abs()];
    }
    let mut sums = [w * w, x * x, y * y, z * z];
    for axis in 1..columns.len() {
        let [w, x, y, z] = differences(
            simd,
            rows[axis].load(simd, lane),
            &mut columns[axis],
            point[axis],
        );
        sums = [
            w.mul_add(w, sums[0]),
            x.mul_add(x, sums[1]),
            y.mul_add(y, sums[2]),
            z.mul_add(z, sums[3]),
        ];
    }
    [sums[0].sqrt(), sums[1], sums[2], sums[3]]
}

/// Adds the distances to `bases`. The remaining roots run on the multipliers.
#[inline(always)]
fn finish_distances<S: Simd>(
    [w, x, y, z]: Vectors<S>,
    dimension: usize,
    bases: Vectors<S>,
) -> Vectors<S> {
    if dimension == 1 {
        [bases[0] + w, bases[1] + x, bases[2] + y, bases[3] + z]
    } else {
        [
            bases[0] + w,
            add_root(bases[1], x),
            add_root(bases[2], y),
            add_root(bases[3], z),
        ]
    }
}

#[inline(always)]
fn differences<S: Simd>(
    simd: S,
    [r0, r1, r2, r3]: Vectors<S>,
    [first, second]: &mut Columns,
    entering: f64,
) -> Vectors<S> {
    let (first, second) = (&mut first[..S::f64s::LEN], &mut second[..S::f64s::LEN]);
    let ahead = S::f64s::from_slice(simd, second).slide::<1>(entering);
    let behind = S::f64s::from_slice(simd, first);
    ahead.store_slice(first);
    behind.store_slice(second);
    [ahead - r0, ahead - r1, behind - r2, behind - r3]
}
