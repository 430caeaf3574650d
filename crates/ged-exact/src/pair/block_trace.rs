//! The best path through one block, read backwards from its recorded cells.

use std::ops::Range;

use crate::borders::Borders;
use crate::kernel::ROWS;
use crate::lanes::least;
use crate::strip::{LAG, Step, recorded};

/// A cell within a block: rows down, columns across.
type Cell = (usize, usize);

/// Every cell that was computed in one block. It is reused from block to block.
#[derive(Default)]
pub(crate) struct Trail {
    runs: Vec<RecordedRun>,
    /// The top and then the left border of each run.
    borders: Vec<f64>,
    /// Never shrinks, which saves clearing it.
    steps: Vec<Step>,
}

struct RecordedRun {
    corner: Cell,
    width: usize,
    borders: usize,
    steps: Range<usize>,
}

impl Trail {
    pub(crate) fn clear(&mut self) {
        self.runs.clear();
        self.borders.clear();
    }

    /// Notes a run's borders, and returns the room for its steps.
    pub(crate) fn add_run(&mut self, corner: Cell, top: &[f64], left: &[f64; ROWS]) -> &mut [Step] {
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
            self.steps.resize(steps.end, Step::default());
        }
        &mut self.steps[steps]
    }

    /// Follows the best path from the last cell of `entry`, the block's top and left borders, back
    /// to one of them. Adds the pairs on the way, last first, and returns the cell reached.
    pub(crate) fn walk_back(&self, entry: &Borders, gap: f64, pairs: &mut Vec<[u32; 2]>) -> Cell {
        let mut cell = (entry.rows.len(), entry.columns.len());
        let mut runs = &self.runs[..];
        while cell.0 > 0 && cell.1 > 0 {
            runs = &runs[..runs.partition_point(|run| run.corner < cell && run.corner.0 < cell.0)];
            let mut reaching = runs.iter().rev().filter(|run| run.corner.1 < cell.1);
            match reaching
                .clone()
                .next()
                .filter(|run| run.clamp(cell) == cell)
            {
                Some(run) => {
                    let origin = (
                        entry.rows.start + run.corner.0,
                        entry.columns.start + run.corner.1,
                    );
                    let add = |i, j| pairs.push([(origin.0 + i) as u32, (origin.1 + j) as u32]);
                    cell = self.walk_run(run, cell, gap, add);
                }
                // Nothing matches here: the path came by gaps from a run or a border.
                None => {
                    let via = |from: Cell, cost: f64| {
                        (
                            from,
                            cost + gap * (cell.0 - from.0 + cell.1 - from.1) as f64,
                        )
                    };
                    let cheaper = |x: (Cell, f64), y: (Cell, f64)| if y.1 < x.1 { y } else { x };
                    let border = cheaper(
                        via((0, cell.1), entry.row[cell.1]),
                        via((cell.0, 0), entry.column[cell.0]),
                    );
                    let exits = reaching.by_ref().map(|run| {
                        let (i, j) = run.clamp(cell);
                        via(
                            (i, j),
                            recorded(
                                &self.steps[run.steps.clone()],
                                i - run.corner.0 - 1,
                                j - run.corner.1 - 1,
                            ),
                        )
                    });
                    cell = exits.fold(border, cheaper).0;
                }
            }
        }
        cell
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
