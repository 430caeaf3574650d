//! The matching, in linear memory.
//!
//! A pass keeps the inputs of its latest blocks, up to a budget, and a few frontiers from before
//! them. The path is then followed backwards, recomputing the blocks on it. When it leaves the kept
//! blocks, the pass is run again from the nearest frontier, over just the blocks that lead to it.

use std::collections::HashMap;

use ged_core::{Matching, Result};

use crate::block::{self, Goal};
use crate::block_trace::Trail;
use crate::sweep::{Anchor, Frontier, Inputs, Sweep};
use crate::table::Block;

/// What passes have left behind for the way back.
pub(crate) struct History {
    blocks: HashMap<Block, Inputs>,
    /// Rising by wave.
    frontiers: Vec<Frontier>,
}

impl History {
    /// Runs a whole pass, and returns the cheapest way to the end as [`Sweep::run`] does.
    pub(crate) fn record(sweep: &mut Sweep<'_>) -> Result<(Option<Anchor>, Self)> {
        let mut history = Self {
            blocks: HashMap::new(),
            frontiers: vec![Frontier::start(sweep.table)],
        };
        Ok((history.replay(sweep, sweep.table.last_block())?, history))
    }

    /// Runs the pass from the last frontier before `last`.
    fn replay(&mut self, sweep: &mut Sweep<'_>, last: Block) -> Result<Option<Anchor>> {
        let table = sweep.table;
        let most_blocks = table.layout.budget / (2 * table.layout.side * size_of::<f64>());
        let most_frontiers =
            (table.layout.budget / ((table.a.len() + table.b.len()) * size_of::<f64>())).max(4);
        self.frontiers.truncate(
            self.frontiers
                .partition_point(|frontier| frontier.wave <= last.wave()),
        );
        self.blocks.clear();
        let (start, mut kept) = (self.frontiers[self.frontiers.len() - 1].clone(), Vec::new());
        let (mut overflows, mut stride) = (0usize, 1);
        let end = sweep.run(start, last, |computed, frontier| {
            self.blocks
                .extend(computed.into_iter().map(|inputs| (inputs.block, inputs)));
            if self.blocks.len() <= most_blocks || frontier.wave > last.wave() {
                return;
            }
            self.blocks.clear();
            overflows += 1;
            if overflows.is_multiple_of(stride) {
                kept.push((overflows, frontier.clone()));
            }
            if kept.len() > most_frontiers {
                stride *= 2;
                kept.retain(|(overflow, _)| overflow.is_multiple_of(stride));
            }
        })?;
        self.frontiers
            .extend(kept.into_iter().map(|(_, frontier)| frontier));
        Ok(end)
    }

    /// The matching of the path that ends at `end`.
    pub(crate) fn matching(mut self, sweep: &mut Sweep<'_>, end: Anchor) -> Result<Matching> {
        let table = sweep.table;
        let progress = std::mem::replace(&mut sweep.control, ged_core::Control::new());
        sweep.control = progress.part(0.0..0.0);
        let (mut at, mut trail) = (end, Trail::default());
        let mut pairs = Vec::with_capacity(table.a.len().min(table.b.len()));
        while at.row > 0 && at.column > 0 {
            let block = Block {
                band: (at.row - 1) / table.layout.side,
                panel: (at.column - 1) / table.layout.side,
            };
            if !self.blocks.contains_key(&block) {
                self.replay(sweep, block)?;
            }
            let inputs = &self.blocks[&block];
            let entry = inputs.borders(table, (at.row, at.column));
            // The cost at the exit is known, which leaves little of the block live.
            let goal = Goal::new(table, (at.row, at.column), at.cost);
            trail.clear();
            sweep.cells +=
                block::compute(table, &mut entry.clone(), goal, Some(&mut trail), &progress)?
                    .unwrap_or(0);
            let (down, across) = trail.walk_back(&entry, table.gap, &mut pairs);
            let (row, column) = (entry.rows.start + down, entry.columns.start + across);
            let from_edge = match (down, across) {
                (0, 0) => None,
                (0, _) => inputs.above.as_ref().map(|edge| Anchor {
                    row: edge.line,
                    column,
                    cost: edge.costs[across - 1],
                }),
                _ => inputs.before.as_ref().map(|edge| Anchor {
                    row,
                    column: edge.line,
                    cost: edge.costs[down - 1],
                }),
            };
            at = from_edge.map_or(inputs.corner, |anchor| {
                anchor.or_cheaper(inputs.corner, row, column, table.gap)
            });
            progress.report(1.0 - (at.row + at.column) as f64 / (end.row + end.column) as f64);
        }
        drop(self);
        Matching::new(pairs.iter().rev().map(|&[i, j]| (i as usize, j as usize)))
    }
}
