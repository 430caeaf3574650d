//! One block: from its top and left borders to its bottom and right.
//!
//! The block is computed from the top down, a strip at a time. In a strip the kernel computes the
//! runs of columns that are both within reach and live. The rest is crossed by gaps.
//!
//! ```text
//!        top_left  ---------------- row ----------------  top_right
//!         column  |  gaps  |  run  |  gaps  | run |  gaps  |       the column moves right,
//!     bottom_left  -------------------------------------           and the row moves down
//! ```

use std::ops::Range;

use ged_core::{Control, Result};

use super::block_trace::BlockTrace;
use super::borders::Borders;
use super::table::{Kernel, Table};
use crate::kernel::exact::ExactKernel;
use crate::kernel::{ROWS, Run, coarse, whole};
use crate::prune::skip::LazyRow;
use crate::prune::upper_bound::{Goal, LiveDiagonals};

/// Turns the top and left borders into the bottom and right ones, exact in every live cell and
/// never too low in the others. Returns the cells computed, or `None` if none is live.
pub(super) fn compute(
    table: &Table<'_>,
    borders: &mut Borders,
    goal: Goal,
    trace: Option<&mut BlockTrace>,
    control: &Control,
) -> Result<Option<u64>> {
    let (top, left) = (borders.rows.start, borders.columns.start);
    let height = borders.rows.len();
    let goal = goal.relative_to((top, left), borders.base);
    let Some(live) = LiveDiagonals::new(goal, &borders.row, &borders.column[..=height]) else {
        return Ok(None);
    };
    control.check()?;
    Ok(Some(match table.kernel {
        Kernel::Exact => exactly(table, borders, live, trace, control)?,
        Kernel::Whole => whole::compute(table.backend, borders.rectangle(table)),
        Kernel::Coarse => {
            coarse::compute(table.backend, borders.rectangle(table), |depth, runs| {
                let columns = live.columns(depth);
                table.runs(top + depth, left + columns.start..left + columns.end, runs);
                (runs.iter_mut()).for_each(|run| *run = run.start - left..run.end - left);
            })
        }
    }))
}

/// [`compute`] with the exact kernel.
fn exactly(
    table: &Table<'_>,
    borders: &mut Borders,
    mut live: LiveDiagonals,
    trace: Option<&mut BlockTrace>,
    control: &Control,
) -> Result<u64> {
    let (top, left, width) = (
        borders.rows.start,
        borders.columns.start,
        borders.columns.len(),
    );
    let (a, b) = (table.problem.a(), table.problem.b());
    let (mut top_left, mut top_right) = (borders.column[0], borders.row[width]);
    borders.column[0] = top_right;
    let mut strips = Strips {
        table,
        origin: (top, left),
        kernel: ExactKernel::new(a, b, table.gap, table.backend),
        row: LazyRow::new(table.backend, table.gap, &mut borders.row),
        trace,
        cells: 0,
    };
    let (mut depth, mut runs) = (0, Vec::new());
    for column in borders.column[1..].as_chunks_mut::<ROWS>().0 {
        let (bottom_left, columns) = (column[ROWS - 1], live.columns(depth));
        table.runs(
            top + depth,
            left + columns.start..left + columns.end,
            &mut runs,
        );
        let mut reached = 0;
        if let Some(last) = runs.last() {
            control.check()?;
            let moved = strips.compute(depth, &runs, top_left, column);
            live.narrow(
                &strips.row.cells[moved.clone()],
                (depth + ROWS, moved.start),
            );
            reached = last.end - left;
        }
        table.skip(column, width - reached, top_right);
        (top_left, top_right) = (bottom_left, column[ROWS - 1]);
        depth += ROWS;
    }
    strips.row.lower(0, width, depth, top_left);
    Ok(strips.cells)
}

/// What the strips of one block share.
struct Strips<'a> {
    table: &'a Table<'a>,
    /// The block's top left cell, in the table.
    origin: (usize, usize),
    kernel: ExactKernel<'a>,
    row: LazyRow<'a>,
    trace: Option<&'a mut BlockTrace>,
    cells: u64,
}

impl Strips<'_> {
    /// Computes the strip `depth` rows below the block's top, which must have a run. `column` moves
    /// from the left border to the end of the last run. Returns the cells of the row that moved
    /// down to the strip's bottom.
    fn compute(
        &mut self,
        depth: usize,
        runs: &[Range<usize>],
        top_left: f64,
        column: &mut [f64; ROWS],
    ) -> Range<usize> {
        let (table, (top, left)) = (self.table, self.origin);
        let (first, end) = (runs[0].start - left, runs[runs.len() - 1].end - left);
        let last = self.row.lower(first, end, depth, top_left);
        let (row, mut reached) = (&mut *self.row.cells, 0);
        self.kernel.load(top + depth);
        for run in runs {
            let (start, end) = (run.start - left, run.end - left);
            let corner = row[start];
            // The row moves down between runs, but stays behind before the first.
            if start > first {
                table.skip(&mut row[reached + 1..=start], ROWS, column[ROWS - 1]);
            }
            table.skip(column, start - reached, corner);
            let row = &mut row[start + 1..=end];
            let ways = match &mut self.trace {
                Some(trace) => trace.open_run((depth, start), row.len()),
                None => &mut [],
            };
            self.cells += self.kernel.compute(Run {
                columns: run.clone(),
                corner,
                row,
                column,
                ways,
            });
            if let Some(trace) = &mut self.trace {
                trace.close_run(row, column);
            }
            reached = end;
        }
        table.skip(&mut row[reached + 1..=last], ROWS, column[ROWS - 1]);
        self.row.moved(first, depth + ROWS);
        first + 1..last + 1
    }
}
