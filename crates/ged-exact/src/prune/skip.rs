//! Carrying costs across parts of the table in which nothing matches.
//!
//! Every step there costs one gap, and no cell of a border costs more than a gap over the one before
//! it. So the best path to the far side of such a rectangle goes straight across, or round by the
//! corner, and the cells inside need not be computed.

use fearless_simd::{Simd, SimdBase, f64x8};
use ged_core::geometry::smaller;

use crate::simd::backend::Backend;
use crate::simd::dispatch;

/// Turns the top and left of a rectangle into its bottom and right. Neither may be empty.
#[inline(always)]
pub(crate) fn skip_rectangle<S: Simd>(simd: S, gap: f64, row: &mut [f64], column: &mut [f64]) {
    let (top_right, bottom_left) = (row[row.len() - 1], column[column.len() - 1]);
    skip_with(simd, gap, row, column.len(), bottom_left);
    skip_with(simd, gap, column, row.len(), top_right);
}

/// Moves a row down, or a column right, by `lines`. `before` is the cell just ahead of its first,
/// at the new place.
#[inline]
pub(crate) fn skip(backend: Backend, gap: f64, line: &mut [f64], lines: usize, before: f64) {
    if !line.is_empty() {
        dispatch!(backend, simd => skip_with(simd, gap, line, lines, before));
    }
}

#[inline(always)]
fn skip_with<S: Simd>(simd: S, gap: f64, line: &mut [f64], lines: usize, before: f64) {
    let across = gap * lines as i64 as f64;
    let (vectors, rest) = line.as_chunks_mut::<8>();
    let mut along = f64x8::load_array(simd, [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]);
    for cells in vectors {
        *cells = *(f64x8::load_array_ref(simd, cells) + across).min(along * gap + before);
        along += 8.0;
    }
    for (cell, along) in rest.iter_mut().zip(*along) {
        *cell = smaller(*cell + across, along * gap + before);
    }
}

/// A row on its way down a block, whose cells move only when they are needed. That keeps a thin
/// path through a wide block cheap. A *depth* is a number of rows below the block's top.
///
/// ```text
///   depth 0                   ........     beyond `end`: still the top border
///   depth 32   ....                        a part that the path has left behind
///   depth 64       ...........             the latest strip's runs, and on to `end`
/// ```
pub(crate) struct LazyRow<'a> {
    /// The first is on the block's left border.
    pub(crate) cells: &'a mut [f64],
    backend: Backend,
    gap: f64,
    /// The first cell and the depth of each part, left to right. They start at cell 1.
    parts: Vec<(usize, usize)>,
    /// The last cell of the last part.
    end: usize,
}

impl<'a> LazyRow<'a> {
    pub(crate) fn new(backend: Backend, gap: f64, cells: &'a mut [f64]) -> Self {
        Self {
            cells,
            backend,
            gap,
            parts: Vec::new(),
            end: 0,
        }
    }

    /// Brings the cells from `start` to at least `end` down to `depth`, where the left border
    /// costs `left`. Returns the last cell brought there.
    pub(crate) fn lower(&mut self, start: usize, end: usize, depth: usize, left: f64) -> usize {
        let (backend, gap, row) = (self.backend, self.gap, &mut *self.cells);
        row[0] = left;
        let from = start.min(self.end).max(1);
        let mut until = self.end + 1;
        while let Some(&(first, at)) = self.parts.last() {
            let cells = first.max(from)..until;
            if at < depth {
                // Nothing has matched left of this part since it last moved.
                let before = left + gap * (cells.start - 1) as i64 as f64;
                skip(backend, gap, &mut row[cells.clone()], depth - at, before);
            }
            if first < from {
                break;
            }
            self.parts.pop();
            until = cells.start;
        }
        if end > self.end {
            let before = row[self.end];
            skip(backend, gap, &mut row[self.end + 1..=end], depth, before);
            self.end = end;
        }
        self.parts.push((from, depth));
        self.end
    }

    /// Notes that the caller has moved the cells after `start`, as far as `end`, down to `depth`.
    pub(crate) fn moved(&mut self, start: usize, depth: usize) {
        self.parts.push((start + 1, depth));
    }
}
