//! The matching, in linear memory.
//!
//! A pass keeps the inputs of its latest blocks, up to a budget, and a few evenly spaced frontiers.
//! The path is then followed backwards, recomputing the blocks on it. When it leaves the kept
//! blocks, the pass is run again from the nearest frontier, over just the blocks that lead to it.

use std::collections::VecDeque;

use ged_core::{Control, Matching, Result};

use crate::block::{self, Goal};
use crate::block_trace::Trail;
use crate::borders::{Anchor, Inputs};
use crate::sweep::{Frontier, Sweep};
use crate::table::Block;

/// What passes have left behind for the way back.
pub(crate) struct History {
    /// The latest waves, oldest first, each by rising band.
    waves: VecDeque<Vec<Inputs>>,
    /// The wave after the last of those.
    end: usize,
    /// Rising by wave.
    frontiers: Vec<Frontier>,
}

impl History {
    /// Runs a whole pass, and returns the cheapest way to the end as [`Sweep::run`] does.
    pub(crate) fn record(sweep: &mut Sweep<'_>) -> Result<(Option<Anchor>, Self)> {
        let mut history = Self {
            waves: VecDeque::new(),
            end: 0,
            frontiers: vec![Frontier::start(sweep.table)],
        };
        Ok((history.replay(sweep, sweep.table.last_block())?, history))
    }

    /// Runs the pass from the last frontier before `last`.
    fn replay(&mut self, sweep: &mut Sweep<'_>, last: Block) -> Result<Option<Anchor>> {
        let (problem, layout) = (sweep.table.problem, sweep.table.layout);
        let most_blocks = layout.budget / (2 * layout.side * size_of::<f64>());
        let most_frontiers =
            (layout.budget / ((problem.a().len() + problem.b().len()) * size_of::<f64>())).max(2);
        self.frontiers
            .retain(|frontier| frontier.wave <= last.wave());
        let start = self.frontiers[self.frontiers.len() - 1].clone();
        let (first, mut blocks) = (start.wave, 0);
        let spacing = (last.wave() + 1 - first).div_ceil(most_frontiers).max(2);
        self.waves.clear();
        self.end = last.wave() + 1;
        sweep.run(start, last, |computed, frontier| {
            blocks += computed.len();
            self.waves.push_back(computed);
            while blocks > most_blocks && self.waves.len() > 1 {
                blocks -= self.waves.pop_front().map_or(0, |wave| wave.len());
            }
            if (frontier.wave - first).is_multiple_of(spacing) && frontier.wave <= last.wave() {
                self.frontiers.push(frontier.clone());
            }
        })
    }

    fn kept(&self, block: Block) -> Option<&Inputs> {
        let wave = self
            .waves
            .get((block.wave() + self.waves.len()).checked_sub(self.end)?)?;
        wave.binary_search_by_key(&block.band, |inputs| inputs.block.band)
            .ok()
            .map(|index| &wave[index])
    }

    /// The matching of the path that ends at `end`.
    pub(crate) fn matching(
        mut self,
        sweep: &mut Sweep<'_>,
        end: Anchor,
        control: &Control,
    ) -> Result<Matching> {
        let table = sweep.table;
        sweep.control = control.part(0.0..0.0);
        let (mut at, mut trail) = (end, Trail::default());
        let mut pairs = Vec::with_capacity(table.problem.a().len().min(table.problem.b().len()));
        while at.row > 0 && at.column > 0 {
            let block = Block {
                band: (at.row - 1) / table.layout.side,
                panel: (at.column - 1) / table.layout.side,
            };
            // The cost here is known, which leaves few cells live on the way to it.
            sweep.goal = Goal::new(table, (at.row, at.column), at.cost);
            if self.kept(block).is_none() {
                self.replay(sweep, block)?;
            }
            let inputs = self
                .kept(block)
                .expect("a block with a live cell is computed");
            let entry = inputs.borders(table, (at.row, at.column));
            trail.clear();
            sweep.cells += block::compute(
                table,
                &mut entry.clone(),
                sweep.goal,
                Some(&mut trail),
                control,
            )?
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
                anchor.or_cheaper(inputs.corner, table.gap)
            });
            control.report(1.0 - (at.row + at.column) as f64 / (end.row + end.column) as f64);
        }
        drop(self);
        Matching::new(pairs.iter().rev().map(|&[i, j]| (i as usize, j as usize)))
    }
}
