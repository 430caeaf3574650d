//! The traceback: the matching, in linear memory.
//!
//! A pass keeps the inputs of its latest blocks, up to a budget, and a few evenly spaced frontiers.
//! The path is then followed backwards, recomputing the blocks on it. When it leaves the kept
//! blocks, the pass is run again from the nearest frontier, over just the blocks that lead to it.

use std::collections::VecDeque;

use ged_core::{Control, Matching, Result};

use super::block;
use super::block_trace::BlockTrace;
use super::borders::{Inputs, KnownCell};
use super::frontier::Frontier;
use super::pass::Pass;
use super::table::Block;
use crate::prune::upper_bound::Goal;

/// What passes have left behind for the way back.
pub(super) struct History {
    /// The blocks of the latest anti-diagonals, oldest first, each by rising row.
    latest: VecDeque<Vec<Inputs>>,
    /// The anti-diagonal after the last of those.
    end: usize,
    /// Oldest first.
    frontiers: Vec<Frontier>,
}

impl History {
    pub(super) fn new(last: Block) -> Self {
        Self {
            latest: VecDeque::new(),
            end: 0,
            frontiers: vec![Frontier::start(last)],
        }
    }

    /// [`Pass::run`], from the latest frontier before `last`.
    pub(super) fn record(&mut self, pass: &mut Pass<'_>, last: Block) -> Result<Option<KnownCell>> {
        let (table, end) = (pass.table, last.anti_diagonal() + 1);
        let costs = table.sizes.budget / size_of::<f64>();
        let most_blocks = costs / (2 * table.sizes.side);
        let most_frontiers = (costs / (table.m + table.n)).max(2);
        self.frontiers.retain(|frontier| frontier.next < end);
        let start = self.frontiers[self.frontiers.len() - 1].clone();
        let (first, mut blocks) = (start.next, 0);
        let spacing = (end - first).div_ceil(most_frontiers).max(2);
        self.latest.clear();
        self.end = end;
        pass.run(start, last, |computed, frontier| {
            blocks += computed.len();
            self.latest.push_back(computed);
            while blocks > most_blocks && self.latest.len() > 1 {
                blocks -= self.latest.pop_front().map_or(0, |oldest| oldest.len());
            }
            if (frontier.next - first).is_multiple_of(spacing) && frontier.next < end {
                self.frontiers.push(frontier.clone());
            }
        })
    }

    fn kept(&self, block: Block) -> Option<&Inputs> {
        let index = (block.anti_diagonal() + self.latest.len()).checked_sub(self.end)?;
        let blocks = self.latest.get(index)?;
        let found = blocks.binary_search_by_key(&block.row, |inputs| inputs.block.row);
        found.ok().map(|index| &blocks[index])
    }

    /// The matching of the path that ends at `end`.
    pub(super) fn matching(
        mut self,
        pass: &mut Pass<'_>,
        end: KnownCell,
        control: &Control,
    ) -> Result<Matching> {
        let table = pass.table;
        pass.control = control.part(0.0..0.0);
        let (mut at, mut trace) = (end, BlockTrace::default());
        let mut pairs = Vec::with_capacity(table.m.min(table.n));
        while at.row > 0 && at.column > 0 {
            let cell = (at.row, at.column);
            let block = table.block_of(cell);
            // The cost here is known, which leaves few cells live on the way to it.
            pass.goal = Goal::new(cell, at.cost, table.gap);
            if self.kept(block).is_none() {
                self.record(pass, block)?;
            }
            let inputs = self.kept(block).expect("a live block is computed");
            let entry = inputs.borders(table, cell);
            let mut exit = entry.clone();
            trace.clear();
            let cells = block::compute(table, &mut exit, pass.goal, Some(&mut trace), control)?;
            pass.work.cells += cells.unwrap_or(0);
            at = inputs.source_of(table, trace.walk_back(&entry, table.gap, &mut pairs));
            control.report(1.0 - (at.row + at.column) as f64 / (end.row + end.column) as f64);
        }
        drop(self);
        Matching::new(pairs.iter().rev().map(|&[i, j]| (i as usize, j as usize)))
    }
}
