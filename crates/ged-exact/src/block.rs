//! One block: from its top and left borders to its bottom and right.

use std::ops::Range;

use fearless_simd::{Simd, SimdBase, f64x8};
use ged_core::{Control, Result};

use crate::block_trace::Trail;
use crate::lanes::{dispatch, least};
use crate::strip::{LAG, ROWS, Run, Strip};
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

    /// Drops the outer diagonals that are dead in `row`, which lies `depth` rows down.
    fn narrow(&mut self, row: &[f64], depth: usize) {
        let goal = self.goal;
        let is_dead = |diagonal: isize| {
            let cell = usize::try_from(diagonal + depth as isize)
                .ok()
                .and_then(|column| row.get(column));
            cell.is_some_and(|&cost| !goal.is_live(cost, diagonal))
        };
        self.high = self.high.min(row.len() as isize - 1 - depth as isize);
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
    let (gap, width) = (table.gap, columns.len());
    let mut strip = Strip::new(table.backend, table.a.dimension(), gap);
    let (mut runs, mut steps) = (Vec::new(), 0);
    // `row` is moved down only when a strip needs it.
    let mut row_depth = 0;
    let (mut top_left, mut top_right) = (column[0], row[width]);
    column[0] = top_right;

    for (index, column) in column[1..].as_chunks_mut::<ROWS>().0.iter_mut().enumerate() {
        let depth = index * ROWS;
        let bottom_left = column[ROWS - 1];
        table.runs(rows.start + depth, live.window(depth, columns), &mut runs);
        let mut done = 0;
        if !runs.is_empty() {
            control.check()?;
            if row_depth < depth {
                skip(table, &mut row[1..], depth - row_depth, top_left);
            }
            row[0] = top_left;
            strip.load(table.a, rows.start + depth);
            for run in &runs {
                let (start, end) = (run.start - columns.start, run.end - columns.start);
                let corner = row[start];
                skip(table, &mut row[done + 1..=start], ROWS, column[ROWS - 1]);
                skip(table, column, start - done, corner);
                let row = &mut row[start + 1..=end];
                let record = match &mut trail {
                    Some(trail) => trail.add_run((depth, start), row, column),
                    None => &mut [],
                };
                strip.compute(Run {
                    points: table.b.slice(run.clone()),
                    corner,
                    row,
                    column,
                    steps: record,
                });
                steps += run.len() + LAG;
                done = end;
            }
            skip(table, &mut row[done + 1..], ROWS, column[ROWS - 1]);
            row[0] = bottom_left;
            row_depth = depth + ROWS;
            live.narrow(row, row_depth);
        }
        skip(table, column, width - done, top_right);
        (top_left, top_right) = (bottom_left, column[ROWS - 1]);
    }
    skip(table, &mut row[1..], column.len() - 1 - row_depth, top_left);
    row[0] = top_left;
    Ok(Some((steps * ROWS) as u64))
}

/// Moves a row down, or a column right, over `distance` lines in which nothing matches. `before` is
/// the cell just ahead of its first, at the new place.
pub(crate) fn skip(table: &Table<'_>, line: &mut [f64], distance: usize, before: f64) {
    dispatch!(table.backend, simd => skip_with(simd, line, table.gap * distance as f64, before, table.gap));
}

#[inline(always)]
fn skip_with<S: Simd>(simd: S, line: &mut [f64], across: f64, before: f64, gap: f64) {
    let (vectors, rest) = line.as_chunks_mut::<8>();
    let mut along = f64x8::load_array(simd, [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]);
    for cells in vectors {
        *cells = *(f64x8::load_array_ref(simd, cells) + across).min(along * gap + before);
        along += 8.0;
    }
    for (cell, along) in rest.iter_mut().zip(*along) {
        *cell = least(*cell + across, along * gap + before);
    }
}
