//! What blocks hand each other.
//!
//! A skipped block costs O(1), because nothing is carried through it. A block's top border is
//! rebuilt when needed from the last row computed in its panel and the best block corner up and to
//! the left; its left border likewise.

use std::ops::Range;
use std::sync::Arc;

use crate::kernel::ROWS;
use crate::lanes::least;
use crate::skip::skip;
use crate::table::{Block, Table};

/// A cell whose cost is known: the start of the table, or one on the bottom or right of a block.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Anchor {
    pub(crate) row: usize,
    pub(crate) column: usize,
    pub(crate) cost: f64,
}

impl Anchor {
    /// The cost of going on to a later cell by gaps alone.
    #[inline]
    pub(crate) fn cost_at(self, row: usize, column: usize, gap: f64) -> f64 {
        self.cost + gap * (row + column - self.row - self.column) as i64 as f64
    }

    /// The cheaper way to any cell that both lead to.
    #[inline]
    pub(crate) fn or_cheaper(self, other: Self, gap: f64) -> Self {
        let further = (other.row + other.column) as i64 - (self.row + self.column) as i64;
        if other.cost - self.cost < gap * further as f64 {
            other
        } else {
            self
        }
    }
}

/// The bottom row or right column of a computed block, without its first cell.
#[derive(Debug)]
pub(crate) struct Edge {
    /// Its row, or column, in the table.
    pub(crate) line: usize,
    pub(crate) costs: Vec<f64>,
}

/// All that a block is computed from.
#[derive(Debug, Clone)]
pub(crate) struct Inputs {
    pub(crate) block: Block,
    pub(crate) corner: Anchor,
    pub(crate) above: Option<Arc<Edge>>,
    pub(crate) before: Option<Arc<Edge>>,
}

/// A row and a column of a block. Both start with the cell in which they meet the other borders.
#[derive(Debug, Clone)]
pub(crate) struct Borders {
    pub(crate) rows: Range<usize>,
    pub(crate) columns: Range<usize>,
    /// Cells are kept less this, so that they round at the size of a block's cost, not the table's.
    pub(crate) base: f64,
    pub(crate) row: Vec<f64>,
    /// Padded to whole strips.
    pub(crate) column: Vec<f64>,
}

impl Inputs {
    /// The top and left borders of the block, as far as a cell of the table.
    pub(crate) fn borders(&self, table: &Table<'_>, last: (usize, usize)) -> Borders {
        let rows = table.rows(self.block.band).start..last.0;
        let columns = table.columns(self.block.panel).start..last.1;
        let corner = self.corner.cost_at(rows.start, columns.start, table.gap);
        let line = |edge: &Option<Arc<Edge>>, at: usize, cells: usize, padded: usize| {
            let (costs, distance) = edge
                .as_ref()
                .map_or((&[][..], 0), |edge| (&edge.costs[..cells], at - edge.line));
            let mut line = Vec::with_capacity(padded + 1);
            line.push(corner);
            line.extend_from_slice(costs);
            line.resize(padded + 1, f64::INFINITY);
            skip(table, &mut line[1..], distance, corner);
            line
        };
        let mut row = line(&self.above, rows.start, columns.len(), columns.len());
        let mut column = line(
            &self.before,
            columns.start,
            rows.len(),
            rows.len().next_multiple_of(ROWS),
        );
        let base = least(lowest(&row), lowest(&column));
        row.iter_mut().for_each(|cost| *cost -= base);
        column.iter_mut().for_each(|cost| *cost -= base);
        Borders {
            rows,
            columns,
            base,
            row,
            column,
        }
    }
}

/// The least of the costs; infinity if there are none.
pub(crate) fn lowest(costs: &[f64]) -> f64 {
    let (vectors, rest) = costs.as_chunks::<8>();
    let mut lanes = [f64::INFINITY; 8];
    for vector in vectors {
        lanes = std::array::from_fn(|lane| least(lanes[lane], vector[lane]));
    }
    lanes.iter().chain(rest).copied().fold(f64::INFINITY, least)
}
