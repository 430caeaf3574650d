//! Pruning by the cost to go: a lower bound on the cost from a cell to the end of the table.
//!
//! A path that matches anything in a block enters it by its top or its left border. So the block
//! can be dropped if, all along both borders, the cost so far plus the cost to go is too high.

use crate::simd::least_of;

/// A border is remembered as the least cost in each of this many parts, so memory is linear.
const PARTS: usize = 16;

/// The costs to go from the borders of blocks. A block is its row and column, counted in blocks.
pub(crate) struct CostToGo {
    /// The cells on a side of a block.
    pub(crate) side: usize,
    pub(crate) gap: f64,
    /// The most by which a stored cost can exceed the true one.
    pub(crate) excess: f64,
    /// By falling [`key`], the costs in gaps from the top and from the left border. A block that
    /// is missing lies on no path within the bound.
    pub(crate) blocks: Vec<([u32; 2], [[f32; PARTS]; 2])>,
}

/// Orders blocks by anti-diagonal and then by row, as a pass visits them.
fn key((row, column): (usize, usize)) -> [u32; 2] {
    [(row + column) as u32, row as u32]
}

impl CostToGo {
    /// Adds a block, with the costs from its top and left borders, each last cell first. Blocks
    /// must come last first too. An empty border lies on no path within the bound.
    pub(crate) fn push(&mut self, block: (usize, usize), borders: [&[f64]; 2]) {
        let summarise = |costs: &[f64]| {
            let mut parts = [f32::INFINITY; PARTS];
            for (least, costs) in parts.iter_mut().zip(costs.rchunks(self.side / PARTS)) {
                *least = ((least_of(costs) / self.gap) as f32).next_down();
            }
            parts
        };
        self.blocks.push((key(block), borders.map(summarise)));
    }

    /// Whether a path that costs at most `bound` may enter the block.
    ///
    /// A border is reached by gaps, either from the block's first cell, which costs `corner`, or
    /// from a parallel line of cells. `lines` gives those of the top and the left border: their
    /// costs from the second cell on, and how many rows or columns away they lie.
    pub(crate) fn admits(
        &self,
        block: (usize, usize),
        corner: f64,
        lines: [(&[f64], usize); 2],
        bound: f64,
    ) -> bool {
        let Ok(found) = self.blocks.binary_search_by(|(at, _)| key(block).cmp(at)) else {
            return false;
        };
        let (gap, width) = (self.gap, self.side / PARTS);
        let mut borders = lines.iter().zip(&self.blocks[found].1);
        borders.any(|(&(costs, away), parts)| {
            let start = |part: usize| (part * width).saturating_sub(1).min(costs.len());
            parts.iter().enumerate().any(|(part, &to_go)| {
                let allowed = bound + self.excess - gap * f64::from(to_go);
                corner + gap * (part * width) as f64 <= allowed
                    || least_of(&costs[start(part)..start(part + 1)]) + gap * away as f64 <= allowed
            })
        })
    }
}
