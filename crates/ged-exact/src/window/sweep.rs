//! The table of a search, swept down the long sequence with one row in memory.
//!
//! ```text
//!                       the query
//!                 +---------+---------+
//!   the long      |  block  |         |  -> the cost of the best window that ends at each point
//!   sequence      +---------+---------+
//!                 ^ the cost of starting at each point
//! ```
//!
//! A cell is computed only if its points may be within reach and it may be *live*, which here means
//! that it costs no more than the upper bound. Only the first test decides how a cost is added up,
//! so costs within the bound have the same bits under any bound. Others are only known to be above.

use std::ops::Range;

use fearless_simd::Simd;
use ged_core::geometry::smaller;
use ged_core::{Points, Result, Work};

use crate::engine::Engine;
use crate::kernel::exact::{ExactKernel, push_run};
use crate::kernel::{ROWS, Run};
use crate::prune::boxes::Boxes;
use crate::prune::skip::skip_rectangle;
use crate::simd::backend::Backend;
use crate::simd::{dispatch, least_of};

/// The side of a block. One whose points are all out of reach costs only its borders.
pub(super) const SIDE: usize = 1024;
/// The query's points in one box: as many as a run spends on its ramps.
const CHUNK: usize = 16;

/// A query with its bounding boxes.
pub(super) struct Columns<'a> {
    points: Points<'a>,
    gap: f64,
    chunks: Boxes,
    blocks: Boxes,
}

impl<'a> Columns<'a> {
    pub(super) fn new(points: Points<'a>, gap: f64) -> Self {
        let chunks = Boxes::new(points, CHUNK);
        Self {
            points,
            gap,
            blocks: chunks.merged(SIDE),
            chunks,
        }
    }

    /// About what share of the table with `long` is within reach, from a sample of its strips.
    pub(super) fn near_share(&self, backend: Backend, long: Points<'_>) -> f64 {
        const SAMPLES: usize = 64;
        let (all, mut near) = (0..self.points.len(), 0);
        for top in (0..SAMPLES).map(|sample| long.len() / SAMPLES * sample) {
            let strip = Boxes::new(long.slice(top..long.len().min(top + ROWS)), ROWS);
            let (reach, add) = (2.0 * self.gap, |run: Range<usize>| near += run.len());
            dispatch!(backend, simd => self.chunks.near(simd, (&strip, 0), all.clone(), reach, add));
        }
        near as f64 / (SAMPLES * all.len()) as f64
    }
}

/// A sweep in progress.
pub(super) struct Sweep<'a> {
    engine: &'a Engine,
    long: Points<'a>,
    query: &'a Columns<'a>,
    kernel: ExactKernel<'a>,
    /// The cost of the empty prefix of the query, and then that of each other prefix.
    corner: f64,
    row: Vec<f64>,
    pub(super) work: Work,
}

/// The left border of the cells still to come in a strip.
struct Left {
    corner: f64,
    column: [f64; ROWS],
}

impl<'a> Sweep<'a> {
    pub(super) fn new(engine: &'a Engine, long: Points<'a>, query: &'a Columns<'a>) -> Self {
        let left_out = |points: usize| points as f64 * query.gap;
        Self {
            engine,
            long,
            query,
            kernel: ExactKernel::new(long, query.points, query.gap, engine.backend),
            corner: 0.0,
            row: (1..=query.points.len()).map(left_out).collect(),
            work: Work::default(),
        }
    }

    /// Goes on over the rows from `first`, one for each of `costs`, which must fill whole strips
    /// unless they are the last. Going in, `costs` is the left border; coming out, the right.
    pub(super) fn advance(&mut self, first: usize, costs: &mut [f64], bound: f64) -> Result<()> {
        for (top, costs) in (first..).step_by(SIDE).zip(costs.chunks_mut(SIDE)) {
            dispatch!(self.engine.backend, simd => self.row_of_blocks(simd, top, costs, bound))?;
        }
        Ok(())
    }

    #[inline(always)]
    fn row_of_blocks<S: Simd>(
        &mut self,
        simd: S,
        top: usize,
        costs: &mut [f64],
        bound: f64,
    ) -> Result<()> {
        self.engine.control.check()?;
        let (query, reach) = (self.query, 2.0 * self.query.gap);
        let strips = Boxes::new(self.long.slice(top..top + costs.len()), ROWS);
        let (whole, mut runs) = (strips.merged(SIDE), Vec::new());
        let mut next_corner = std::mem::replace(&mut self.corner, costs[costs.len() - 1]);
        for start in (0..query.points.len()).step_by(SIDE) {
            let end = query.points.len().min(start + SIDE);
            let row = &mut self.row[start..end];
            let mut corner = std::mem::replace(&mut next_corner, row[row.len() - 1]);
            let mut is_near = false;
            (query.blocks).near(simd, (&whole, 0), start..end, reach, |_| is_near = true);
            if !is_near || smaller(corner, smaller(least_of(row), least_of(costs))) > bound {
                skip_rectangle(simd, query.gap, row, costs);
                continue;
            }
            for (strip, costs) in costs.chunks_mut(ROWS).enumerate() {
                self.engine.control.check()?;
                let mut column = [f64::INFINITY; ROWS];
                column[..costs.len()].copy_from_slice(costs);
                let mut left = Left { corner, column };
                corner = costs[costs.len() - 1];
                let add = |run| push_run(&mut runs, run);
                (query.chunks).near(simd, (&strips, strip), start..end, reach, add);
                if !runs.is_empty() {
                    self.kernel.load(top + strip * ROWS);
                }
                let mut reached = start;
                for run in runs.drain(..) {
                    self.skip(simd, &mut left, reached..run.start);
                    reached = run.end;
                    self.cross_run(simd, &mut left, run, bound);
                }
                self.skip(simd, &mut left, reached..end);
                costs.copy_from_slice(&left.column[..costs.len()]);
            }
        }
        Ok(())
    }

    /// Computes the chunks of a run that a live path may enter, and skips the others.
    #[inline(always)]
    fn cross_run<S: Simd>(&mut self, simd: S, left: &mut Left, run: Range<usize>, bound: f64) {
        let mut at = run.start;
        while at < run.end {
            let has_live_top =
                |at: usize| least_of(&self.row[at..run.end.min(at + CHUNK)]) <= bound;
            let mut end = at + CHUNK;
            if smaller(left.corner, least_of(&left.column)) <= bound || has_live_top(at) {
                // Paths drift right, so the first chunk with a dead top is computed too.
                while end < run.end && (has_live_top(end) || has_live_top(end - CHUNK)) {
                    end += CHUNK;
                }
                self.compute(left, at..end.min(run.end));
            } else {
                while end < run.end && !has_live_top(end) {
                    end += CHUNK;
                }
                self.skip(simd, left, at..end.min(run.end));
            }
            at = end;
        }
    }

    #[inline(always)]
    fn compute(&mut self, left: &mut Left, columns: Range<usize>) {
        self.work.cells += (ROWS * columns.len()) as u64;
        self.kernel.compute(Run {
            columns: columns.clone(),
            corner: std::mem::replace(&mut left.corner, self.row[columns.end - 1]),
            row: &mut self.row[columns],
            column: &mut left.column,
            ways: &mut [],
        });
    }

    #[inline(always)]
    fn skip<S: Simd>(&mut self, simd: S, left: &mut Left, columns: Range<usize>) {
        let row = &mut self.row[columns];
        if let Some(&last) = row.last() {
            left.corner = last;
            skip_rectangle(simd, self.query.gap, row, &mut left.column);
        }
    }
}
