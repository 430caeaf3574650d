//! The kernel: 32 rows of the table at once, over a run of columns.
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
//! Cells hold costs, not weights `2 * gap - distance`, which lose the distance under a huge gap.

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, f64x8};
use ged_core::Points;

use crate::Backend;
use crate::lanes::{add_root, dispatch};

/// Rows in a strip.
pub(crate) const ROWS: usize = 32;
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
}

/// The cell of a recorded run after `row + 1` rows and `column + 1` columns.
#[inline]
pub(crate) fn recorded(steps: &[Step], row: usize, column: usize) -> f64 {
    steps[column + row / 2].row(row % ROWS)
}

/// One coordinate of the strip's points, and of the column points that its two halves are at.
#[derive(Debug, Clone, Copy, Default)]
struct Axis {
    rows: Step,
    ahead: [f64; 8],
    behind: [f64; 8],
}

/// The borders of one run. Going in they are its top and left; coming out, its bottom and right.
pub(crate) struct Run<'a> {
    /// The points of the columns.
    pub(crate) points: Points<'a>,
    /// The cell where top and left meet, which neither includes.
    pub(crate) corner: f64,
    pub(crate) row: &'a mut [f64],
    pub(crate) column: &'a mut [f64; ROWS],
    /// Receives each step, as far as it has room.
    pub(crate) steps: &'a mut [Step],
}

/// The points of one strip, laid out for the kernel.
pub(crate) struct Strip {
    backend: Backend,
    gap: f64,
    axes: Vec<Axis>,
}

impl Strip {
    pub(crate) fn new(backend: Backend, dimension: usize, gap: f64) -> Self {
        Self {
            backend,
            gap,
            axes: vec![Axis::default(); dimension],
        }
    }

    /// Takes the rows from `start` on. Past the end the last point repeats, and those rows' cells
    /// mean nothing.
    pub(crate) fn load(&mut self, points: Points<'_>, start: usize) {
        let (dimension, last) = (points.dimension(), points.len() - 1 - start);
        let coordinates = &points.coordinates()[start * dimension..];
        for (index, axis) in self.axes.iter_mut().enumerate() {
            axis.rows = Step::from_fn(|row| coordinates[row.min(last) * dimension + index]);
        }
    }

    pub(crate) fn compute(&mut self, run: Run<'_>) {
        let gap = self.gap;
        // A copy of fixed length lives in registers.
        match self.axes[..] {
            [x] => dispatch!(self.backend, simd => compute(simd, &mut [x], gap, run)),
            [x, y] => dispatch!(self.backend, simd => compute(simd, &mut [x, y], gap, run)),
            [x, y, z] => dispatch!(self.backend, simd => compute(simd, &mut [x, y, z], gap, run)),
            _ => dispatch!(self.backend, simd => compute(simd, &mut self.axes, gap, run)),
        }
    }
}

/// The cells that the next step reads.
struct Front<S: Simd> {
    cells: [f64x8<S>; 4],
    /// `cells` plus the gap, which serves both the cell below and the cell to the right.
    gapped: [f64x8<S>; 4],
    /// The cells up and left of the next ones in vectors 0 and 2.
    diagonal: [f64x8<S>; 2],
    gap: f64x8<S>,
}

#[inline(always)]
fn compute<S: Simd>(simd: S, axes: &mut [Axis], gap: f64, run: Run<'_>) {
    let Run {
        points,
        corner,
        row,
        column,
        steps,
    } = run;
    let (width, dimension) = (row.len(), axes.len());
    let gap = f64x8::splat(simd, gap);
    let left = Step::from_fn(|row| column[row]);
    let [c0, c1, c2, c3] = &left.0;
    let cells = [
        load(simd, c0),
        load(simd, c1),
        load(simd, c2),
        load(simd, c3),
    ];
    let gapped = [
        cells[0] + gap,
        cells[1] + gap,
        cells[2] + gap,
        cells[3] + gap,
    ];
    let mut front = Front {
        cells,
        gapped,
        diagonal: [cells[3].slide::<1>(corner), cells[1]],
        gap,
    };
    let coordinates = points.coordinates();
    let lags = load(simd, &[14.0, 12.0, 10.0, 8.0, 6.0, 4.0, 2.0, 0.0]);

    let mut step = 0;
    while step < width + LAG {
        if (LAG..width).contains(&step) {
            for point in coordinates[LAG * dimension..width * dimension].chunks_exact(dimension) {
                let next = front.next(axes, point, row[step]);
                front.advance(next, steps.get_mut(step));
                row[step - LAG] = next[3][0];
                step += 1;
            }
        }
        // On the ramps, a row that has not started or has finished keeps its cell.
        let at = step.min(width - 1);
        let next = front.next(axes, &coordinates[at * dimension..][..dimension], row[at]);
        let reached = f64x8::splat(simd, step as f64) - lags;
        let ahead = reached.simd_ge(0.0) & reached.simd_lt(width as f64);
        let behind = reached.simd_gt(0.0) & reached.simd_le(width as f64);
        let [c0, c1, c2, c3] = front.cells;
        let next = [
            ahead.select(next[0], c0),
            ahead.select(next[1], c1),
            behind.select(next[2], c2),
            behind.select(next[3], c3),
        ];
        front.advance(next, steps.get_mut(step));
        if step >= LAG {
            row[step - LAG] = next[3][0];
        }
        step += 1;
    }
    let right = front.step();
    for (row, cell) in column.iter_mut().enumerate() {
        *cell = right.row(row);
    }
}

impl<S: Simd> Front<S> {
    /// The cells one column on, where the first row meets `point` under the cell `top`.
    #[inline(always)]
    fn next(&mut self, axes: &mut [Axis], point: &[f64], top: f64) -> [f64x8<S>; 4] {
        let Self {
            cells,
            gapped,
            diagonal,
            gap,
        } = *self;
        let matched = add_distances(axes, point, [diagonal[0], cells[0], diagonal[1], cells[2]]);
        let above = cells[3].slide::<1>(top);
        self.diagonal = [above, cells[1]];
        let first = matched[0].min(gapped[0]).min(above + gap);
        let second = matched[1].min(gapped[1]).min(first + gap);
        let third = matched[2].min(gapped[2]).min(gapped[1]);
        let fourth = matched[3].min(gapped[3]).min(third + gap);
        [first, second, third, fourth]
    }

    #[inline(always)]
    fn advance(&mut self, cells: [f64x8<S>; 4], record: Option<&mut Step>) {
        self.cells = cells;
        self.gapped = [
            cells[0] + self.gap,
            cells[1] + self.gap,
            cells[2] + self.gap,
            cells[3] + self.gap,
        ];
        if let Some(record) = record {
            *record = self.step();
        }
    }

    #[inline(always)]
    fn step(&self) -> Step {
        Step([
            *self.cells[0],
            *self.cells[1],
            *self.cells[2],
            *self.cells[3],
        ])
    }
}

/// Moves the column points on by one, and adds each row's distance to `bases`.
#[inline(always)]
fn add_distances<S: Simd>(axes: &mut [Axis], point: &[f64], bases: [f64x8<S>; 4]) -> [f64x8<S>; 4] {
    let simd = bases[0].simd;
    let [w, x, y, z] = axes[0].differences(simd, point[0]);
    if axes.len() == 1 {
        return [
            bases[0] + w.abs(),
            bases[1] + x.abs(),
            bases[2] + y.abs(),
            bases[3] + z.abs(),
        ];
    }
    let mut sums = [w * w, x * x, y * y, z * z];
    for (axis, &coordinate) in axes[1..].iter_mut().zip(&point[1..]) {
        let [w, x, y, z] = axis.differences(simd, coordinate);
        sums = [
            w.mul_add(w, sums[0]),
            x.mul_add(x, sums[1]),
            y.mul_add(y, sums[2]),
            z.mul_add(z, sums[3]),
        ];
    }
    // One vector in four is as much as the divider finishes in a step.
    [
        bases[0] + sums[0].sqrt(),
        add_root(bases[1], sums[1]),
        add_root(bases[2], sums[2]),
        add_root(bases[3], sums[3]),
    ]
}

impl Axis {
    #[inline(always)]
    fn differences<S: Simd>(&mut self, simd: S, entering: f64) -> [f64x8<S>; 4] {
        let (ahead, behind) = (
            load(simd, &self.behind).slide::<1>(entering),
            load(simd, &self.ahead),
        );
        (self.ahead, self.behind) = (*ahead, *behind);
        let [r0, r1, r2, r3] = &self.rows.0;
        [
            load(simd, r0) - ahead,
            load(simd, r1) - ahead,
            load(simd, r2) - behind,
            load(simd, r3) - behind,
        ]
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, values: &[f64; 8]) -> f64x8<S> {
    f64x8::load_array_ref(simd, values)
}
