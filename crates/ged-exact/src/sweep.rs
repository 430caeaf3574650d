//! One pass over the table, wave by wave of blocks.
//!
//! A skipped block costs O(1), because borders are not carried through it. A block's top border is
//! rebuilt when needed from the last row computed in its panel and the best block corner up and to
//! the left; its left border likewise.

use std::sync::Arc;

use ged_core::{Control, Pool, Result};

use crate::block::{self, Borders, Goal};
use crate::lanes::least;
use crate::strip::ROWS;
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

    #[inline]
    pub(crate) fn or_cheaper(self, other: Self, row: usize, column: usize, gap: f64) -> Self {
        if other.cost_at(row, column, gap) < self.cost_at(row, column, gap) {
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

impl Inputs {
    /// The top and left borders of the block, as far as a cell of the table.
    pub(crate) fn borders(&self, table: &Table<'_>, last: (usize, usize)) -> Borders {
        let rows = table.rows(self.block.band).start..last.0;
        let columns = table.columns(self.block.panel).start..last.1;
        let corner = self.corner.cost_at(rows.start, columns.start, table.gap);
        let line = |edge: &Option<Arc<Edge>>, at: usize, cells: usize, padded: usize| {
            let mut line = Vec::with_capacity(padded + 1);
            line.push(corner);
            line.extend(edge.as_ref().map_or(&[][..], |edge| &edge.costs[..cells]));
            line.resize(padded + 1, f64::INFINITY);
            block::skip(
                table,
                &mut line[1..],
                edge.as_ref().map_or(0, |edge| at - edge.line),
                corner,
            );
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

fn lowest(costs: &[f64]) -> f64 {
    let (vectors, rest) = costs.as_chunks::<8>();
    let lanes = vectors.iter().fold([f64::INFINITY; 8], |low, next| {
        std::array::from_fn(|lane| least(low[lane], next[lane]))
    });
    lanes.iter().chain(rest).copied().fold(f64::INFINITY, least)
}

struct Outputs {
    bottom: Option<Arc<Edge>>,
    right: Option<Arc<Edge>>,
    corner: Anchor,
    cells: u64,
}

/// What a pass knows between two waves. A clone shares the edges.
#[derive(Debug, Clone)]
pub(crate) struct Frontier {
    /// The next wave.
    pub(crate) wave: usize,
    /// For each panel, the last row computed in it, while any of its cells may be live.
    above: Vec<Option<Arc<Edge>>>,
    /// For each band, the last column likewise.
    before: Vec<Option<Arc<Edge>>>,
    /// For each diagonal of blocks, the cheapest way to the end of the last block visited on it.
    corners: Vec<Anchor>,
}

/// What stays the same through a pass.
pub(crate) struct Sweep<'a> {
    pub(crate) table: &'a Table<'a>,
    pub(crate) goal: Goal,
    pub(crate) pool: &'a Pool,
    pub(crate) control: Control,
    pub(crate) cells: u64,
}

impl Frontier {
    pub(crate) fn start(table: &Table<'_>) -> Self {
        let last = table.last_block();
        Self {
            wave: 0,
            above: vec![None; last.panel + 1],
            before: vec![None; last.band + 1],
            corners: vec![Anchor::default(); last.wave() + 3],
        }
    }

    fn diagonal(&self, block: Block) -> usize {
        block.panel + self.before.len() - block.band
    }
}

impl Sweep<'_> {
    /// Runs the waves from `frontier` on, over the blocks that `last` depends on. After each wave,
    /// `observe` gets the inputs of the blocks computed. Returns the cheapest way to the end of
    /// `last`, or `None` once nothing is live.
    pub(crate) fn run(
        &mut self,
        mut frontier: Frontier,
        last: Block,
        mut observe: impl FnMut(Vec<Inputs>, &Frontier),
    ) -> Result<Option<Anchor>> {
        let (table, gap) = (self.table, self.table.gap);
        let all_blocks: usize = (0..=last.wave())
            .map(|wave| table.near_bands(wave).len())
            .sum();
        let mut passed_blocks = 0;
        for wave in frontier.wave..=last.wave() {
            self.control.check()?;
            let bands = wave.saturating_sub(last.panel)..=wave.min(last.band);
            let blocks = bands.clone().map(|band| Block {
                band,
                panel: wave - band,
            });
            if !blocks
                .clone()
                .any(|block| self.may_be_live(&frontier, block))
            {
                return Ok(None);
            }
            let near = table
                .near_bands(wave)
                .iter()
                .map(|&band| band as usize)
                .filter(|band| bands.contains(band));
            let due = near
                .map(|band| Block {
                    band,
                    panel: wave - band,
                })
                .filter(|&block| self.may_be_live(&frontier, block))
                .collect::<Vec<_>>();
            let due = due.into_iter().map(|block| Inputs {
                block,
                corner: frontier.corners[frontier.diagonal(block)],
                above: frontier.above[block.panel].take(),
                before: frontier.before[block.band].take(),
            });
            let (goal, control) = (self.goal, &self.control);
            let results = self.pool.map(due.collect(), |inputs| {
                (compute(table, &inputs, goal, control), inputs)
            });

            for block in blocks {
                let (at, row, column) = (
                    frontier.diagonal(block),
                    table.rows(block.band).end,
                    table.columns(block.panel).end,
                );
                frontier.corners[at] =
                    frontier.corners[at - 1].or_cheaper(frontier.corners[at + 1], row, column, gap);
            }
            let mut computed = Vec::with_capacity(results.len());
            for (outputs, inputs) in results {
                let Some(Outputs {
                    bottom,
                    right,
                    corner,
                    cells,
                }) = outputs?
                else {
                    continue;
                };
                let at = frontier.diagonal(inputs.block);
                frontier.corners[at] = corner;
                frontier.above[inputs.block.panel] = bottom;
                frontier.before[inputs.block.band] = right;
                self.cells += cells;
                computed.push(inputs);
            }
            frontier.wave = wave + 1;
            observe(computed, &frontier);
            passed_blocks += table.near_bands(wave).len();
            self.control
                .report(passed_blocks as f64 / all_blocks.max(1) as f64);
        }
        Ok(Some(frontier.corners[frontier.diagonal(last)]))
    }

    fn may_be_live(&self, frontier: &Frontier, block: Block) -> bool {
        let (row, column) = (
            self.table.rows(block.band).start,
            self.table.columns(block.panel).start,
        );
        let corner =
            frontier.corners[frontier.diagonal(block)].cost_at(row, column, self.table.gap);
        frontier.above[block.panel].is_some()
            || frontier.before[block.band].is_some()
            || self.goal.is_live(corner, column as isize - row as isize)
    }
}

/// Computes one block; `None` if no cell of it is live.
fn compute(
    table: &Table<'_>,
    inputs: &Inputs,
    goal: Goal,
    control: &Control,
) -> Result<Option<Outputs>> {
    let (row, column) = (
        table.rows(inputs.block.band).end,
        table.columns(inputs.block.panel).end,
    );
    let mut borders = inputs.borders(table, (row, column));
    let Some(cells) = block::compute(table, &mut borders, goal, None, control)? else {
        return Ok(None);
    };
    let (height, base) = (borders.rows.len(), borders.base);
    let last_diagonal = column as isize - row as isize;
    // Read backwards, both edges lead away from the last cell's diagonal, in opposite directions.
    let edge = |mut costs: Vec<f64>, cells: usize, line: usize, direction: isize| {
        costs.truncate(cells + 1);
        costs.remove(0);
        costs.iter_mut().for_each(|cost| *cost += base);
        let live = costs
            .iter()
            .rev()
            .zip(0..)
            .any(|(&cost, back)| goal.is_live(cost, last_diagonal + direction * back));
        live.then(|| Arc::new(Edge { line, costs }))
    };
    let corner = Anchor {
        row,
        column,
        cost: base + borders.column[height],
    };
    // The last band's bottom row may lie in the padding, and nothing reads it.
    let bottom = if row < table.a.len() {
        edge(borders.row, borders.columns.len(), row, -1)
    } else {
        None
    };
    Ok(Some(Outputs {
        bottom,
        right: edge(borders.column, height, column, 1),
        corner,
        cells,
    }))
}
