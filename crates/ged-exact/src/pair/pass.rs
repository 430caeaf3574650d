//! One pass over the table, wave by wave of blocks.

use std::ops::RangeInclusive;
use std::sync::Arc;

use ged_core::{Control, Result, Threads};

use crate::block::{self, Goal};
use crate::borders::{Anchor, Edge, Inputs};
use crate::crew::run_rounds;
use crate::kernel::ROWS;
use crate::screen::Screen;
use crate::table::{Block, Table};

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

    /// The edges above and before a block; just after its wave, its own bottom and right.
    pub(crate) fn edges(&self, block: Block) -> [Option<&Edge>; 2] {
        [
            self.above[block.panel].as_deref(),
            self.before[block.band].as_deref(),
        ]
    }

    fn diagonal(&self, block: Block) -> usize {
        block.panel + self.before.len() - block.band
    }

    fn corner(&self, block: Block) -> Anchor {
        self.corners[self.diagonal(block)]
    }

    /// The bands of the next wave's blocks that `last` depends on.
    fn bands(&self, last: Block) -> RangeInclusive<usize> {
        self.wave.saturating_sub(last.panel)..=self.wave.min(last.band)
    }

    fn block(&self, band: usize) -> Block {
        Block {
            band,
            panel: self.wave - band,
        }
    }

    fn take_inputs(&mut self, block: Block) -> Inputs {
        Inputs {
            block,
            corner: self.corner(block),
            above: self.above[block.panel].take(),
            before: self.before[block.band].take(),
        }
    }

    /// Ends the wave, as if nothing matched in it.
    fn pass_wave(&mut self, last: Block, gap: f64) {
        let bands = self.bands(last);
        let (first, end) = (
            self.diagonal(self.block(*bands.end())),
            self.diagonal(self.block(*bands.start())),
        );
        let corners = &mut self.corners[first - 1..=end + 1];
        for at in (1..corners.len() - 1).step_by(2) {
            corners[at] = corners[at - 1].or_cheaper(corners[at + 1], gap);
        }
        self.wave += 1;
    }

    fn store(&mut self, block: Block, outputs: Outputs) {
        let at = self.diagonal(block);
        self.corners[at] = outputs.corner;
        self.above[block.panel] = outputs.bottom;
        self.before[block.band] = outputs.right;
    }
}

/// What stays the same through a pass.
pub(crate) struct Sweep<'a> {
    pub(crate) table: &'a Table<'a>,
    pub(crate) goal: Goal,
    /// With the most that a whole path may cost.
    pub(crate) screen: Option<(&'a Screen, f64)>,
    pub(crate) threads: Threads,
    pub(crate) control: Control,
    pub(crate) cells: u64,
}

impl Sweep<'_> {
    /// Runs the waves from `frontier` on, over the blocks that `last` depends on. After each wave,
    /// `observe` gets the inputs of the blocks computed, by rising band. Returns the cheapest way
    /// to the end of `last`, or `None` once nothing is live.
    pub(crate) fn run(
        &mut self,
        mut frontier: Frontier,
        last: Block,
        mut observe: impl FnMut(Vec<Inputs>, &Frontier) + Send,
    ) -> Result<Option<Anchor>> {
        let table = self.table;
        let near_blocks = |wave| table.near_bands(wave).len();
        let all_blocks = (0..=last.wave()).map(near_blocks).sum::<usize>().max(1);
        let (mut passed_blocks, mut cells, mut started, mut outcome) = (0, 0, false, Ok(()));
        let mut next_wave = |mut results: Vec<(Inputs, Result<Option<Outputs>>)>| {
            if std::mem::replace(&mut started, true) {
                passed_blocks += near_blocks(frontier.wave);
                frontier.pass_wave(last, table.gap);
                results.sort_unstable_by_key(|(inputs, _)| inputs.block.band);
                let mut computed = Vec::with_capacity(results.len());
                for (inputs, outputs) in results {
                    let Some(outputs) = outputs? else { continue };
                    cells += outputs.cells;
                    frontier.store(inputs.block, outputs);
                    computed.push(inputs);
                }
                observe(computed, &frontier);
                self.control
                    .report(passed_blocks as f64 / all_blocks as f64);
            }
            self.control.check()?;
            Ok(if frontier.wave > last.wave() {
                None
            } else {
                self.due(&mut frontier, last)
            })
        };
        let next_round = |results| {
            next_wave(results).unwrap_or_else(|error| {
                outcome = Err(error);
                None
            })
        };
        run_rounds(self.threads, next_round, |inputs: Inputs| {
            let outputs = self.compute(&inputs);
            (inputs, outputs)
        });
        self.cells += cells;
        outcome.map(|()| (frontier.wave > last.wave()).then(|| frontier.corner(last)))
    }

    /// The blocks of the next wave that need computing; `None` if no path crosses the wave.
    fn due(&self, frontier: &mut Frontier, last: Block) -> Option<Vec<Inputs>> {
        let (bands, mut due) = (frontier.bands(last), Vec::new());
        for &band in self.table.near_bands(frontier.wave) {
            let block = frontier.block(band as usize);
            if bands.contains(&block.band) && self.may_be_live(frontier, block) {
                due.push(frontier.take_inputs(block));
            }
        }
        if due.is_empty() {
            return bands
                .into_iter()
                .any(|band| self.may_be_live(frontier, frontier.block(band)))
                .then_some(due);
        }
        // The outer blocks are the quickest, so they go last, to even out the threads.
        due.rotate_right(1);
        Some(due)
    }

    fn may_be_live(&self, frontier: &Frontier, block: Block) -> bool {
        let (row, column) = (
            self.table.rows(block.band).start,
            self.table.columns(block.panel).start,
        );
        let corner = frontier.corner(block).cost_at(row, column, self.table.gap);
        frontier.edges(block).iter().any(Option::is_some)
            || self.goal.is_live(corner, column as isize - row as isize)
    }

    /// Computes one block; `None` if no cell of it is live.
    fn compute(&self, inputs: &Inputs) -> Result<Option<Outputs>> {
        let Self { table, goal, .. } = *self;
        if self
            .screen
            .is_some_and(|(screen, bound)| !screen.admits(table, inputs, bound))
        {
            return Ok(None);
        }
        let (row, column) = (
            table.rows(inputs.block.band).end,
            table.columns(inputs.block.panel).end,
        );
        let mut borders = inputs.borders(table, (row, column));
        let Some(cells) = block::compute(table, &mut borders, goal, None, &self.control)? else {
            return Ok(None);
        };
        let (height, base) = (borders.rows.len(), borders.base);
        let last_diagonal = column as isize - row as isize;
        // Read backwards, both edges lead away from the last cell's diagonal, in opposite directions.
        let edge = |costs: &[f64], line: usize, direction: isize| {
            let mut cells = costs.iter().rev().zip(0..);
            let live = cells
                .any(|(&cost, back)| goal.is_live(base + cost, last_diagonal + direction * back));
            live.then(|| {
                Arc::new(Edge {
                    line,
                    costs: costs.iter().map(|cost| base + cost).collect(),
                })
            })
        };
        // Below a last strip that is not whole, the row lies in the padding; nothing reads it.
        let bottom = if height.is_multiple_of(ROWS) {
            edge(&borders.row[1..], row, -1)
        } else {
            None
        };
        let right = edge(&borders.column[1..=height], column, 1);
        Ok(Some(Outputs {
            bottom,
            right,
            corner: Anchor {
                row,
                column,
                cost: base + borders.column[height],
            },
            cells,
        }))
    }
}
