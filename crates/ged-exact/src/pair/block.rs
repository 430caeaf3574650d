//! One block: from its top and left borders to its bottom and right.

use std::ops::Range;

use ged_core::{Control, Result};

use crate::block_trace::Trail;
use crate::borders::Borders;
use crate::kernel::{ROWS, Run};
use crate::skip::{Depths, skip};
use crate::table::Table;

/// Where paths must end, and the most that they may cost. A cell is live if a path through it can.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Goal {
    diagonal: isize,
    limit: f64,
    gap: f64,
}

impl Goal {
    pub(crate) fn new(table: &Table<'_>, (row, column): (usize, usize), cost: f64) -> Self {
        // The margin is far above any rounding, so no cell of a best path is ever lost.
        Self {
            diagonal: column as isize - row as isize,
            limit: cost * (1.0 + 1e-10),
            gap: table.gap,
        }
    }

    /// Each diagonal between a cell and the goal costs one gap.
    #[inline]
    pub(crate) fn is_live(self, cost: f64, diagonal: isize) -> bool {
        cost + self.gap * (self.diagonal - diagonal).abs() as f64 <= self.limit
    }
}

/// Live diagonals of a block, as column less row within it. Costs never fall along a diagonal, so
/// one that has died stays dead.
struct Live {
    low: isize,
    high: isize,
    goal: Goal,
}

impl Live {
    fn on(borders: &Borders, goal: Goal) -> Option<Self> {
        let Borders {
            rows,
            columns,
            base,
            row,
            column,
        } = borders;
        let first_diagonal = columns.start as isize - rows.start as isize;
        let goal = Goal {
            diagonal: goal.diagonal - first_diagonal,
            limit: goal.limit - base,
            ..goal
        };
        let cell = |diagonal: isize| {
            if diagonal < 0 {
                column[-diagonal as usize]
            } else {
                row[diagonal as usize]
            }
        };
        let mut live = (-(rows.len() as isize)..=columns.len() as isize)
            .filter(|&diagonal| goal.is_live(cell(diagonal), diagonal));
        let low = live.next()?;
        Some(Self {
            low,
            high: live.next_back().unwrap_or(low),
            goal,
        })
    }

    /// Drops the outer diagonals that are dead in `cells`: the row at `depth`, from column `first`.
    fn narrow(&mut self, cells: &[f64], depth: usize, first: usize) {
        let (goal, first_diagonal) = (self.goal, first as isize - depth as isize);
        let is_dead = |diagonal: isize| {
            let cell = usize::try_from(diagonal - first_diagonal)
                .ok()
                .and_then(|index| cells.get(index));
            cell.is_some_and(|&cost| !goal.is_live(cost, diagonal))
        };
        while self.low <= self.high && is_dead(self.low) {
            self.low += 1;
        }
        while self.low <= self.high && is_dead(self.high) {
            self.high -= 1;
        }
    }

    /// The columns in which the strip below `depth` meets a live diagonal.
    fn window(&self, depth: usize, columns: &Range<usize>) -> Range<usize> {
        let column =
            |offset: isize| columns.start + offset.clamp(0, columns.len() as isize) as usize;
        if self.low > self.high {
            0..0
        } else {
            column(depth as isize + self.low)..column((depth + ROWS) as isize + self.high)
        }
    }
}

/// Turns the top and left borders into the bottom and right ones, exact in every live cell and
/// never too low in the others. Returns the cells computed, or `None` if none is live.
pub(crate) fn compute(
    table: &Table<'_>,
    borders: &mut Borders,
    goal: Goal,
    mut trail: Option<&mut Trail>,
    control: &Control,
) -> Result<Option<u64>> {
    let Some(mut live) = Live::on(borders, goal) else {
        return Ok(None);
    };
    let Borders {
        rows,
        columns,
        row,
        column,
        ..
    } = borders;
    let width = columns.len();
    let mut kernel = table.kernel(rows.clone(), columns.clone());
    let (mut runs, mut depths, mut cells) = (Vec::new(), Depths::default(), 0);
    let (mut top_left, mut top_right) = (column[0], row[width]);
    column[0] = top_right;

    for (index, column) in column[1..].as_chunks_mut::<ROWS>().0.iter_mut().enumerate() {
        let (depth, bottom_left) = (index * ROWS, column[ROWS - 1]);
        table.runs(rows.start + depth, live.window(depth, columns), &mut runs);
        let mut done = 0;
        if let (Some(first), Some(last)) = (runs.first(), runs.last()) {
            control.check()?;
            let first = first.start - columns.start;
            let last = depths.lower(
                table,
                row,
                (first, last.end - columns.start),
                depth,
                top_left,
            );
            kernel.load(table.problem.a(), rows.start + depth);
            for run in &runs {
                let (start, end) = (run.start - columns.start, run.end - columns.start);
                let corner = row[start];
                if start > first {
                    skip(table, &mut row[done + 1..=start], ROWS, column[ROWS - 1]);
                }
                skip(table, column, start - done, corner);
                let row = &mut row[start + 1..=end];
                let steps = match &mut trail {
                    Some(trail) => trail.add_run((depth, start), row, column),
                    None => &mut [],
                };
                cells += kernel.compute(Run {
                    columns: run.clone(),
                    corner,
                    row,
                    column,
                    steps,
                });
                done = end;
            }
            skip(table, &mut row[done + 1..=last], ROWS, column[ROWS - 1]);
            depths.note(first, depth + ROWS);
            live.high = live.high.min(width as isize - (depth + ROWS) as isize);
            live.narrow(&row[first + 1..=last], depth + ROWS, first + 1);
        }
        skip(table, column, width - done, top_right);
        (top_left, top_right) = (bottom_left, column[ROWS - 1]);
    }
    depths.lower(table, row, (0, width), column.len() - 1, top_left);
    Ok(Some(cells))
}
