//! The best path through one block, read backwards from its recorded cells.

use std::ops::Range;

use super::borders::Borders;
use crate::kernel::exact::{LAG, recorded};
use crate::kernel::{ExactStep as Step, ROWS};
use crate::simd::least;

/// A cell within a block: rows down, columns across.
type Cell = (usize, usize);

/// Every cell that was computed in one block. It is reused from block to block.
#[derive(Default)]
pub(super) struct BlockTrace {
    runs: Vec<RecordedRun>,
    /// The top and then the left border of each run.
    borders: Vec<f64>,
    /// Never shrinks, which saves clearing it.
    steps: Vec<Step>,
}

struct RecordedRun {
    corner: Cell,
    width: usize,
    /// Where its borders start, and where its steps are, in the block's lists.
    borders: usize,
    steps: Range<usize>,
}

impl BlockTrace {
    pub(super) fn clear(&mut self) {
        self.runs.clear();
        self.borders.clear();
    }

    /// Notes a run's borders, and returns the room for its steps.
    pub(super) fn add_run(&mut self, corner: Cell, top: &[f64], left: &[f64; ROWS]) -> &mut [Step] {
        let start = self.runs.last().map_or(0, |run| run.steps.end);
        let steps = start..start + top.len() + LAG;
        self.runs.push(RecordedRun {
            corner,
            width: top.len(),
            borders: self.borders.len(),
            steps: steps.clone(),
        });
        self.borders.extend_from_slice(top);
        self.borders.extend_from_slice(left);
        if self.steps.len() < steps.end {
            self.steps.resize(steps.end, Step::filled(0.0));
        }
        &mut self.steps[steps]
    }

    /// Follows the best path from the last cell of `entry`, the block's top and left borders, back
    /// to one of them. Adds the pairs on the way, last first, and returns the cell reached.
    pub(super) fn walk_back(&self, entry: &Borders, gap: f64, pairs: &mut Vec<[u32; 2]>) -> Cell {
        let mut cell = (entry.rows.len(), entry.columns.len());
        let mut runs = &self.runs[..];
        while cell.0 > 0 && cell.1 > 0 {
            // Runs are in order, and one that starts at or below the cell cannot lead to it.
            runs = &runs[..runs.partition_point(|run| run.corner.0 < cell.0)];
            let leading = runs.iter().rev().filter(|run| run.corner.1 < cell.1);
            cell = match leading.clone().next() {
                Some(run) if run.clamp(cell) == cell => {
                    let top = entry.rows.start + run.corner.0;
                    let left = entry.columns.start + run.corner.1;
                    let add = |i, j| pairs.push([(top + i) as u32, (left + j) as u32]);
                    self.walk_run(run, cell, gap, add)
                }
                _ => self.walk_gaps(entry, leading, cell, gap),
            };
        }
        cell
    }

    /// Where the path to a cell outside every run comes from by gaps: a border, or one of `runs`.
    fn walk_gaps<'a>(
        &self,
        entry: &Borders,
        runs: impl Iterator<Item = &'a RecordedRun>,
        (row, column): Cell,
        gap: f64,
    ) -> Cell {
        let via = |(i, j): Cell, cost: f64| ((i, j), cost + gap * (row - i + column - j) as f64);
        let exits = runs.map(|run| {
            let ((i, j), steps) = (run.clamp((row, column)), &self.steps[run.steps.clone()]);
            let cost = recorded(steps, i - run.corner.0 - 1, j - run.corner.1 - 1);
            via((i, j), cost)
        });
        let cheaper = |x: (Cell, f64), y: (Cell, f64)| if y.1 < x.1 { y } else { x };
        let top = via((0, column), entry.row[column]);
        let left = via((row, 0), entry.column[row]);
        exits.fold(cheaper(top, left), cheaper).0
    }

    /// Follows the path to the run's top or left border. On a tie it leaves a point out.
    fn walk_run(
        &self,
        run: &RecordedRun,
        from: Cell,
        gap: f64,
        mut add: impl FnMut(usize, usize),
    ) -> Cell {
        let steps = &self.steps[run.steps.clone()];
        let (top, left) = self.borders[run.borders..].split_at(run.width);
        let (mut i, mut j) = (from.0 - run.corner.0, from.1 - run.corner.1);
        while i > 0 && j > 0 {
            let above = if i > 1 {
                recorded(steps, i - 2, j - 1)
            } else {
                top[j - 1]
            };
            let before = if j > 1 {
                recorded(steps, i - 1, j - 2)
            } else {
                left[i - 1]
            };
            if recorded(steps, i - 1, j - 1) < least(above, before) + gap {
                (i, j) = (i - 1, j - 1);
                add(i, j);
            } else if above <= before {
                i -= 1;
            } else {
                j -= 1;
            }
        }
        (run.corner.0 + i, run.corner.1 + j)
    }
}

impl RecordedRun {
    /// The run's last cell that is neither below nor right of `cell`.
    fn clamp(&self, cell: Cell) -> Cell {
        (
            cell.0.min(self.corner.0 + ROWS),
            cell.1.min(self.corner.1 + self.width),
        )
    }
}
