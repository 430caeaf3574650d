//! Pruning by the cost to go: a lower bound on the cost from a cell to the end of the table.
//!
//! A path that matches anything in a block enters it by its top or its left border. It cannot enter
//! where the cost so far plus the cost to go is too high. If that is everywhere, the block is dropped.

use super::upper_bound::{Passage, with_margin};
use crate::simd::backend::Backend;
use crate::simd::{dispatch, least_sloped};

/// A border is remembered as the least cost in each of this many parts, so memory is linear.
const PARTS: usize = 16;

/// The costs to go from the borders of blocks. A block is its row and column, counted in blocks.
pub(crate) struct CostToGo {
    pub(crate) backend: Backend,
    /// The cells on a side of a block.
    pub(crate) side: usize,
    pub(crate) gap: f64,
    /// The most by which a stored cost can exceed the true one.
    pub(crate) excess: f64,
    /// About what a path pays for a point, in gaps, and at most one. Along a border the cost so far
    /// rises by that much a cell and the cost to go falls. Both are levelled by it, which keeps their
    /// sum and makes the least of a part a far closer bound.
    pub(crate) slope: f64,
    /// By falling key. A block that is missing lies on no path within the bound.
    pub(crate) blocks: Vec<BlockToGo>,
}

/// The costs to go from one block, in gaps.
pub(crate) struct BlockToGo {
    key: [u32; 2],
    /// From the top and from the left border.
    borders: [[f32; PARTS]; 2],
    /// From any cell.
    least: f32,
}

/// Orders blocks by anti-diagonal and then by row, as a pass visits them.
fn key((row, column): (usize, usize)) -> [u32; 2] {
    [(row + column) as u32, row as u32]
}

impl CostToGo {
    /// Adds a block, with the costs from its top and left borders, each last cell first, and the
    /// least from any cell. They are those of a table with this `gap`. Blocks must come last first
    /// too. An empty border lies on no path within the bound.
    pub(crate) fn push(
        &mut self,
        block: (usize, usize),
        borders: [&[f64]; 2],
        least: f64,
        gap: f64,
    ) {
        let (width, slope, scale) = (self.side / PARTS, self.slope * gap, gap.recip());
        let in_gaps = |cost: f64| ((cost * scale) as f32).next_down();
        let mut parts = [[f32::INFINITY; PARTS]; 2];
        dispatch!(self.backend, simd => for (parts, costs) in parts.iter_mut().zip(borders) {
            for (least, costs) in parts.iter_mut().zip(costs.rchunks(width)) {
                *least = in_gaps(least_sloped(simd, costs, -slope) + slope * (width - 1) as f64);
            }
        });
        self.blocks.push(BlockToGo {
            key: key(block),
            borders: parts,
            least: in_gaps(least),
        });
    }

    /// How paths that cost at most `bound` may pass through a block; `None` if none enters it.
    ///
    /// A border is reached by gaps, either from the block's first cell, which costs `corner`, or
    /// from a parallel line of cells. `lines` gives those of the top and the left border: their
    /// costs from the second cell on, and how many rows or columns away they lie.
    pub(crate) fn passage(
        &self,
        block: (usize, usize),
        corner: f64,
        lines: [(&[f64], usize); 2],
        bound: f64,
    ) -> Option<Passage> {
        let found = self.blocks.binary_search_by(|at| key(block).cmp(&at.key));
        let (found, gap, width) = (&self.blocks[found.ok()?], self.gap, self.side / PARTS);
        let (slope, bound) = (self.slope * gap, with_margin(bound + self.excess));
        let first_entry = |border: usize| {
            let (costs, away) = lines[border];
            let index = |cell: usize| cell.saturating_sub(1).min(costs.len());
            (0..self.side).step_by(width).find(|&first| {
                let allowed = bound - gap * f64::from(found.borders[border][first / width]);
                let part = &costs[index(first)..index(first + width)];
                let line = dispatch!(self.backend, simd => least_sloped(simd, part, -slope));
                let start = if first == 0 { slope } else { 0.0 };
                corner + gap * first as f64 <= allowed
                    || line - start + gap * away as f64 <= allowed
            })
        };
        let (down, across) = match (first_entry(0), first_entry(1)) {
            (None, None) => return None,
            (Some(across), None) => (0, across),
            (None, Some(down)) => (down, 0),
            (Some(_), Some(_)) => (0, 0),
        };
        Some(Passage {
            first: (down, across),
            ceiling: bound - gap * f64::from(found.least),
        })
    }
}
