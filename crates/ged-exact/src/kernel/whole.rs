//! The whole-number kernel: one dimension in 16 bits, exact for points on a
//! [`Lattice`](super::lattice::Lattice).
//!
//! A cell's *saving* is what its best path saves on leaving every point out. That is never less
//! than the saving of the cell above or to the left, and never over two gaps more. So the kernel
//! keeps only those *rises*, which fit 16 bits however long the table is (Suzuki and Kasahara):
//!
//! ```text
//!     +--- top ---+      best   = max(2 * gap - distance, top, left)
//!    left       right    right  = best - top
//!     +-- bottom -+      bottom = best - left
//! ```
//!
//! Each of 32 lanes owns four neighbouring rows, one in each vector, and runs one column behind the
//! lane above. The first rows are in the last lane, so the columns of a step are a plain load. A
//! point that matches nothing hands both rises on unchanged, so the ramps need no masks.

use std::cell::Cell;

use fearless_simd::{Simd, SimdBase, i16x32};

use super::{Rectangle, nearest_integer};
use crate::simd::backend::Backend;
use crate::simd::{dispatch, first_lane};
use ged_core::geometry::{larger, smaller};

/// Narrower back ends take several registers for a vector, and those overlap in the processor.
const LANES: usize = 32;
const VECTORS: usize = 4;
const ROWS: usize = LANES * VECTORS;
/// Steps that the last lane runs behind the first.
const LAG: usize = LANES - 1;

/// One value for each row of a strip.
type Step = [[i16; LANES]; VECTORS];

#[repr(align(64))]
struct Aligned<T>(T);

/// The vector and the lane of a row.
fn place(row: usize) -> (usize, usize) {
    (row % VECTORS, LAG - row % ROWS / VECTORS)
}

/// Turns the top and left borders into the bottom and right ones, and returns the cells that took.
///
/// The gap, the costs and the coordinates must be whole numbers. A coordinate must be at most
/// `i16::MAX - 3 * gap` in size, or else match nothing: hugely positive in `a`, or negative in `b`.
pub(crate) fn compute(backend: Backend, rectangle: Rectangle<'_>) -> u64 {
    dispatch!(backend, simd => sweep(simd, rectangle, #[inline(always)] |_| ()))
}

/// The way into every cell of one rectangle. It is reused from one to the next.
#[derive(Default)]
pub(crate) struct Trace {
    /// For each step: 0 where a best path comes from above, else 1 from the left, else 2.
    steps: Vec<Step>,
    width: usize,
}

impl Trace {
    /// [`compute`], keeping the ways.
    pub(crate) fn record(&mut self, backend: Backend, rectangle: Rectangle<'_>) -> u64 {
        self.steps.clear();
        self.width = rectangle.b.len();
        dispatch!(backend, simd => sweep(simd, rectangle, #[inline(always)] |rises| {
            let mut step = [[0; LANES]; VECTORS];
            for (ways, (right, bottom)) in step.iter_mut().zip(rises) {
                let is_not_above = right.min(1);
                *ways = *(is_not_above + bottom.min(is_not_above));
            }
            self.steps.push(step);
        }))
    }

    /// Follows the best path from a cell back to the top or left border, and returns where it ends.
    /// On a tie it leaves a point out.
    pub(crate) fn walk_back(
        &self,
        (mut i, mut j): (usize, usize),
        mut add: impl FnMut(usize, usize),
    ) -> (usize, usize) {
        while i > 0 && j > 0 {
            let (vector, lane) = place(i - 1);
            let step = (i - 1) / ROWS * (self.width + LAG) + j - 1 + LAG - lane;
            match self.steps[step][vector][lane] {
                0 => i -= 1,
                1 => j -= 1,
                _ => {
                    (i, j) = (i - 1, j - 1);
                    add(i, j);
                }
            }
        }
        (i, j)
    }
}

/// `observe` gets the right and bottom rises of each step.
#[inline(always)]
fn sweep<S: Simd>(
    simd: S,
    rectangle: Rectangle<'_>,
    mut observe: impl FnMut([(i16x32<S>, i16x32<S>); VECTORS]),
) -> u64 {
    let (gap, row, column) = (rectangle.gap, rectangle.row, rectangle.column);
    let (width, height) = (rectangle.b.len(), rectangle.a.len());
    let padded = height.next_multiple_of(ROWS);
    // Differences wrap round, which leaves `far` and `-far` more than two gaps apart.
    let far = i16::MAX - gap as i16;
    let (mut a, mut b) = (vec![far; padded], vec![-far; width + 2 * LAG]);
    narrow(rectangle.a.coordinates(), far, &mut a);
    narrow(rectangle.b.coordinates(), far, &mut b[LAG..]);
    let (mut tops, mut lefts) = (vec![0; width + 2 * LAG], vec![0; padded]);
    to_rises(row, gap, &mut tops[LAG..]);
    to_rises(column, gap, &mut lefts);

    let cells = Cell::from_mut(&mut tops[..]).as_slice_of_cells();
    let reach = i16x32::splat(simd, 2 * gap as i16);
    for (a, lefts) in a.as_chunks().0.iter().zip(lefts.as_chunks_mut().0) {
        let (points, mut sides) = (Aligned(load(simd, a)), load(simd, lefts));
        // AVX2 has no registers for these, and would otherwise spill them across cache lines.
        let points = std::hint::black_box(&points);
        let mut bottom = i16x32::splat(simd, 0);
        for (columns, tops) in b.windows(LANES).zip(cells.windows(LANES)) {
            let columns = i16x32::from_slice(simd, columns);
            // A step reads its top rise, and leaves a bottom rise where that was `LAG` steps ago.
            bottom = bottom.slide::<1>(tops[LAG].get());
            let mut rises = [(bottom, bottom); VECTORS];
            for vector in 0..VECTORS {
                let (top, left) = (bottom, sides[vector]);
                let best = (reach - (columns - points.0[vector]).abs())
                    .max(left)
                    .max(top);
                (sides[vector], bottom) = (best - top, best - left);
                rises[vector] = (sides[vector], bottom);
            }
            observe(rises);
            tops[0].set(first_lane(bottom));
        }
        store(sides, lefts);
    }

    (row[0], column[0]) = (column[height], row[width]);
    to_costs(&tops[LAG..], gap, row);
    to_costs(&lefts, gap, column);
    (padded * (width + LAG)) as u64
}

#[inline(always)]
fn narrow(coordinates: &[f64], far: i16, narrow: &mut [i16]) {
    let far = f64::from(far);
    for (narrow, &x) in narrow.iter_mut().zip(coordinates) {
        *narrow = nearest_integer(larger(smaller(x, far), -far)) as i16;
    }
}

#[inline(always)]
fn to_rises(costs: &[f64], gap: f64, rises: &mut [i16]) {
    for ((rise, before), cost) in rises.iter_mut().zip(costs).zip(&costs[1..]) {
        *rise = nearest_integer(before + gap - cost) as i16;
    }
}

/// Fills in the costs after the first.
#[inline(always)]
fn to_costs(rises: &[i16], gap: f64, costs: &mut [f64]) {
    let (first, gap, mut change) = (costs[0], gap as i32, 0);
    for (cost, &rise) in costs[1..].iter_mut().zip(rises) {
        change += gap - i32::from(rise);
        *cost = first + f64::from(change);
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, rows: &[i16; ROWS]) -> [i16x32<S>; VECTORS] {
    // Unzipping twice takes every fourth row.
    let part = |index: usize| &rows[index * LANES..][..LANES];
    let (a, b) = i16x32::from_slice(simd, part(0)).deinterleave(i16x32::from_slice(simd, part(1)));
    let (c, d) = i16x32::from_slice(simd, part(2)).deinterleave(i16x32::from_slice(simd, part(3)));
    let ((w, y), (x, z)) = (a.deinterleave(c), b.deinterleave(d));
    [w.reverse(), x.reverse(), y.reverse(), z.reverse()]
}

/// The inverse of [`load`].
#[inline(always)]
fn store<S: Simd>([w, x, y, z]: [i16x32<S>; VECTORS], rows: &mut [i16; ROWS]) {
    let (a, c) = w.reverse().interleave(y.reverse());
    let (b, d) = x.reverse().interleave(z.reverse());
    let ((first, second), (third, fourth)) = (a.interleave(b), c.interleave(d));
    for (part, vector) in rows
        .as_chunks_mut()
        .0
        .iter_mut()
        .zip([first, second, third, fourth])
    {
        *part = *vector;
    }
}
