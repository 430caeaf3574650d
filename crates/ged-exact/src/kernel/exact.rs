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
//! Cells hold costs, not savings of `2 * gap - distance`, which lose the distance under a huge gap.

use std::ops::Range;

use fearless_simd::{Select, Simd, SimdBase, SimdFloat};
use ged_core::Points;

use super::{ExactStep as Step, Kernel, ROWS, Run, dispatch_axes};
use crate::simd::backend::Backend;
use crate::simd::{add_root, dispatch, first_lane};

/// Steps that the last row runs behind the first; a run takes this many more than its columns.
pub(crate) const LAG: usize = ROWS / 2 - 1;

/// Adds a run after the others. Crossing a short break is cheaper than the ramps of a new run.
#[inline(always)]
pub(crate) fn push_run(runs: &mut Vec<Range<usize>>, run: Range<usize>) {
    match runs.last_mut() {
        Some(last) if run.start <= last.end + LAG + 1 => last.end = run.end,
        _ => runs.push(run),
    }
}

/// The cell of a recorded run after `row + 1` rows and `column + 1` columns.
#[inline]
pub(crate) fn recorded(steps: &[Step], row: usize, column: usize) -> f64 {
    steps[column + row / 2].row(row % ROWS)
}

/// One coordinate of the column points that the two halves of a step are at.
type Columns = [[f64; 8]; 2];

/// The kernel for the table with `a` down the side and `b` across.
pub(crate) struct ExactKernel<'a> {
    a: Points<'a>,
    b: Points<'a>,
    gap: f64,
    backend: Backend,
    /// The points of the strip, by axis.
    rows: Vec<Step>,
    /// Scratch memory for more than three dimensions.
    columns: Vec<Columns>,
}

impl<'a> ExactKernel<'a> {
    pub(crate) fn new(a: Points<'a>, b: Points<'a>, gap: f64, backend: Backend) -> Self {
        Self {
            a,
            b,
            gap,
            backend,
            rows: vec![Step::filled(0.0); b.dimension()],
            columns: Vec::new(),
        }
    }
}

impl Kernel for ExactKernel<'_> {
    fn load(&mut self, row: usize) {
        let coordinates = &self.a.coordinates()[row * self.a.dimension()..];
        Step::set_points(&mut self.rows, coordinates);
    }

    fn compute(&mut self, run: Run<'_>) -> u64 {
        let (gap, rows, width) = (self.gap, &self.rows[..], run.columns.len());
        let points = self.b.slice(run.columns.clone()).coordinates();
        let (axes, blank) = (rows.len(), Columns::default());
        dispatch_axes!(self.backend, axes, blank, self.columns, |simd, columns| {
            compute(simd, rows, columns, points, gap, run)
        });
        ((width + LAG) * ROWS) as u64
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

#[inline(always)]
fn compute<S: Simd>(
    simd: S,
    rows: &[Step],
    columns: &mut [Columns],
    points: &[f64],
    gap: f64,
    mut run: Run<'_>,
) {
    let mut side = Step::filled(0.0);
    (0..ROWS).for_each(|row| side.set_row(row, run.column[row]));
    for part in 0..8 / S::f64s::LEN {
        let top = 4 * S::f64s::LEN * part;
        sweep(simd, (rows, points), columns, gap, &mut run, &mut side, top);
    }
    (0..ROWS).for_each(|row| run.column[row] = side.row(row));
}

/// Takes one part of the rows, from `top`, across the run. `side` holds their left border going
/// in, and their right coming out.
#[inline(always)]
fn sweep<S: Simd>(
    simd: S,
    (rows, points): (&[Step], &[f64]),
    columns: &mut [Columns],
    gap: f64,
    run: &mut Run<'_>,
    side: &mut Step,
    top: usize,
) {
    let (row, steps) = (
        &mut *run.row,
        run.steps.get_mut(top / 2..).unwrap_or_default(),
    );
    let (width, dimension, lag) = (row.len(), columns.len(), 2 * S::f64s::LEN - 1);
    let (rows, lane) = (&rows[..dimension], 8 - S::f64s::LEN - top / 4);
    let corner = top.checked_sub(1).map_or(run.corner, |row| run.column[row]);
    let cells: Vectors<S> = side.load(simd, lane);
    let mut front = Front::<S> {
        cells,
        gapped: cells,
        diagonal: [cells[3].slide::<1>(corner), cells[1]],
        gap: S::f64s::splat(simd, gap),
    };
    front.advance(cells, None, lane);
    // `reached` is the column that each lane's first two rows are at; the other two are one behind.
    let lags = S::f64s::from_fn(simd, |lane| (lag - 1 - 2 * lane) as f64);
    let (mut reached, end) = (-lags, S::f64s::splat(simd, width as f64));
    let mut behind = reached.simd_gt(0.0);

    // Distances are begun a step early: the processor cannot look far enough ahead by itself.
    let mut begun = begin_distances(simd, rows, lane, columns, &points[..dimension]);
    let mut step = 0;
    while step < width + lag {
        // Between the ramps every row is at work, and no masks are needed.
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
    side.store(lane, front.cells);
}

impl<S: Simd> Front<S> {
    /// The cells one column on, where the first row is under the cell `top`.
    #[inline(always)]
    fn next(&mut self, begun: Vectors<S>, dimension: usize, top: f64) -> Vectors<S> {
        let (cells, gapped, gap) = (self.cells, self.gapped, self.gap);
        let diagonal = [self.diagonal[0], cells[0], self.diagonal[1], cells[2]];
        let matched = finish_distances::<S>(begun, dimension, diagonal);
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
            record.store(lane, cells);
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
        let own = rows[axis].load(simd, lane);
        let [w, x, y, z] = differences(simd, own, &mut columns[axis], point[axis]);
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

/// Moves the columns on by one coordinate, and returns how far each row is from its column.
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
