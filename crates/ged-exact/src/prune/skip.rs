//! Carrying costs over cells in which nothing matches.

use fearless_simd::{Simd, SimdBase, f64x8};

use crate::lanes::{dispatch, least};
use crate::table::Table;

/// Moves a row down, or a column right, over `distance` lines. `before` is the cell just ahead of
/// its first, at the new place.
#[inline]
pub(crate) fn skip(table: &Table<'_>, line: &mut [f64], distance: usize, before: f64) {
    if !line.is_empty() {
        let (gap, across) = (table.gap, table.gap * distance as i64 as f64);
        dispatch!(table.backend, simd => skip_with(simd, line, across, before, gap));
    }
}

#[inline(always)]
fn skip_with<S: Simd>(simd: S, line: &mut [f64], across: f64, before: f64, gap: f64) {
    let (vectors, rest) = line.as_chunks_mut::<8>();
    let mut along = f64x8::load_array(simd, [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]);
    for cells in vectors {
        *cells = *(f64x8::load_array_ref(simd, cells) + across).min(along * gap + before);
        along += 8.0;
    }
    for (cell, along) in rest.iter_mut().zip(*along) {
        *cell = least(*cell + across, along * gap + before);
    }
}

/// How far down each part of a block's row has been moved. A strip moves only the part from its
/// first run to the rightmost run so far, so a thin path through a wide block stays cheap.
#[derive(Default)]
pub(crate) struct Depths {
    /// The first cell and the depth of each part, left to right. They start at cell 1.
    parts: Vec<(usize, usize)>,
    /// The last cell of the last part. The cells beyond still hold the top border.
    end: usize,
}

impl Depths {
    /// Brings the cells from `start` to at least `end` to `depth`, where the left border is `left`.
    /// Returns the last cell brought there.
    pub(crate) fn lower(
        &mut self,
        table: &Table<'_>,
        row: &mut [f64],
        (start, end): (usize, usize),
        depth: usize,
        left: f64,
    ) -> usize {
        row[0] = left;
        let from = start.min(self.end).max(1);
        let mut until = self.end + 1;
        while let Some(&(first, part_depth)) = self.parts.last() {
            // Nothing has matched left of a part since it was left behind.
            let cells = first.max(from)..until;
            if part_depth < depth {
                let before = left + table.gap * (cells.start - 1) as i64 as f64;
                skip(table, &mut row[cells.clone()], depth - part_depth, before);
            }
            if first < from {
                break;
            }
            self.parts.pop();
            until = cells.start;
        }
        if end > self.end {
            let before = row[self.end];
            skip(table, &mut row[self.end + 1..=end], depth, before);
            self.end = end;
        }
        self.parts.push((from, depth));
        self.end
    }

    /// Notes that the cells after `start` have been computed down to `depth`.
    pub(crate) fn note(&mut self, start: usize, depth: usize) {
        self.parts.push((start + 1, depth));
    }
}
