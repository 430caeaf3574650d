//! The table of a search, swept down the long sequence with one row in memory.
//!
//! ```text
//!                 query, in panels of 1,024 points and blocks of 16
//!              +---------+---------+
//!   long, in   |  tile   |         |  -> the cost of the best window that ends at each point
//!   bands of   +---------+---------+
//!   1,024      ^ the cost of starting at each point
//! ```
//!
//! A cell is computed only if its points may be near and a path within the cutoff may reach it.
//! Only the first test decides how a cost is added up, so costs within the cutoff have the same
//! bits under any cutoff. Costs beyond it are merely known to be beyond it.

use std::ops::Range;

use fearless_simd::Simd;
use ged_core::{Points, Result, Work};

use super::ends::least_of;
use crate::Engine;
use crate::boxes::Boxes;
use crate::kernel::{Kernel, ROWS, Run};
use crate::lanes::{dispatch, least};
use crate::strip::Strip;

/// The side of a tile. One whose points are all far apart costs only its borders.
pub(super) const SIDE: usize = 1024;
/// The query's points in one box: as many as a run spends on its ramps.
const BLOCK: usize = 16;

/// A query with its bounding boxes.
pub(super) struct Columns<'a> {
    points: Points<'a>,
    gap: f64,
    blocks: Boxes,
    panels: Boxes,
    /// The cost of leaving out 1, 2, 3... points.
    ramp: Vec<f64>,
}

impl<'a> Columns<'a> {
    pub(super) fn new(points: Points<'a>, gap: f64) -> Self {
        let blocks = Boxes::new(points, BLOCK);
        Self {
            points,
            gap,
            panels: blocks.merged(SIDE / BLOCK),
            blocks,
            ramp: (1..=SIDE.max(points.len()))
                .map(|count| count as f64 * gap)
                .collect(),
        }
    }
}

/// A sweep in progress.
pub(super) struct Sweep<'a> {
    engine: &'a Engine,
    query: &'a Columns<'a>,
    strip: Strip<'a>,
    /// The cost of each prefix of the query, and before it that of the empty prefix.
    row: Vec<f64>,
    corner: f64,
    runs: Vec<Range<usize>>,
    cells: u64,
}

/// The left border of the cells still to come in a strip.
struct Edge {
    corner: f64,
    column: [f64; ROWS],
}

impl<'a> Sweep<'a> {
    pub(super) fn new(engine: &'a Engine, query: &'a Columns<'a>) -> Self {
        Self {
            engine,
            query,
            strip: Strip::new(query.points, query.gap, engine.backend),
            row: query.ramp[..query.points.len()].to_vec(),
            corner: 0.0,
            runs: Vec::new(),
            cells: 0,
        }
    }

    pub(super) fn work(&self) -> Work {
        let mut work = Work::default();
        work.cells = self.cells;
        work
    }

    /// Goes on over `points`, which must fill whole strips unless they are the last. Going in,
    /// `costs` is the left border; coming out, the right.
    pub(super) fn advance(
        &mut self,
        points: Points<'_>,
        costs: &mut [f64],
        cutoff: f64,
    ) -> Result<()> {
        for (band, costs) in costs.chunks_mut(SIDE).enumerate() {
            let points = points.slice(band * SIDE..band * SIDE + costs.len());
            dispatch!(self.engine.backend, simd => self.band(simd, points, costs, cutoff))?;
        }
        Ok(())
    }

    #[inline(always)]
    fn band<S: Simd>(
        &mut self,
        simd: S,
        points: Points<'_>,
        costs: &mut [f64],
        cutoff: f64,
    ) -> Result<()> {
        self.engine.control.check()?;
        let (query, reach) = (self.query, 2.0 * self.query.gap);
        let strips = Boxes::new(points, ROWS);
        let whole = strips.merged(SIDE / ROWS);
        let mut corner = std::mem::replace(&mut self.corner, costs[costs.len() - 1]);
        for panel in 0..query.panels.len() {
            let columns = panel * SIDE..query.points.len().min((panel + 1) * SIDE);
            let mut is_near = false;
            whole.near(simd, 0, &query.panels, panel..panel + 1, reach, |_| {
                is_near = true
            });
            let row = &mut self.row[columns.clone()];
            let next_corner = row[row.len() - 1];
            if is_near && least(corner, least(least_of(row), least_of(costs))) <= cutoff {
                for (strip, costs) in costs.chunks_mut(ROWS).enumerate() {
                    self.engine.control.check()?;
                    let mut edge = Edge {
                        corner,
                        column: [f64::INFINITY; ROWS],
                    };
                    edge.column[..costs.len()].copy_from_slice(costs);
                    corner = costs[costs.len() - 1];
                    self.find_runs(simd, &strips, strip, columns.clone());
                    if !self.runs.is_empty() {
                        self.strip.load(points, strip * ROWS);
                    }
                    self.cross_panel(&mut edge, columns.clone(), cutoff);
                    costs.copy_from_slice(&edge.column[..costs.len()]);
                }
            } else {
                pass_over(row, costs, &query.ramp);
            }
            corner = next_corner;
        }
        Ok(())
    }

    /// The runs of columns that may be near a strip.
    #[inline(always)]
    fn find_runs<S: Simd>(&mut self, simd: S, strips: &Boxes, strip: usize, columns: Range<usize>) {
        let blocks = columns.start / BLOCK..columns.end.div_ceil(BLOCK);
        let runs = &mut self.runs;
        runs.clear();
        strips.near(
            simd,
            strip,
            &self.query.blocks,
            blocks,
            2.0 * self.query.gap,
            |blocks| {
                let near = blocks.start * BLOCK..columns.end.min(blocks.end * BLOCK);
                match runs.last_mut() {
                    Some(last) if last.end + BLOCK >= near.start => last.end = near.end,
                    _ => runs.push(near),
                }
            },
        );
    }

    #[inline(always)]
    fn cross_panel(&mut self, edge: &mut Edge, columns: Range<usize>, cutoff: f64) {
        let mut at = columns.start;
        for index in 0..=self.runs.len() {
            let run = self
                .runs
                .get(index)
                .cloned()
                .unwrap_or(columns.end..columns.end);
            self.skip(edge, at..run.start);
            at = run.start;
            while at < run.end {
                let is_live =
                    |at: usize| least_of(&self.row[at..run.end.min(at + BLOCK)]) <= cutoff;
                let enters = least(edge.corner, least_of(&edge.column)) <= cutoff;
                let mut end = at + BLOCK;
                if enters || is_live(at) {
                    // Paths drift right, so the run takes in the first block with a dead top too.
                    while end < run.end && (is_live(end) || is_live(end - BLOCK)) {
                        end += BLOCK;
                    }
                    self.compute(edge, at..end.min(run.end));
                } else {
                    while end < run.end && !is_live(end) {
                        end += BLOCK;
                    }
                    self.skip(edge, at..end.min(run.end));
                }
                at = end.min(run.end);
            }
        }
    }

    #[inline(always)]
    fn compute(&mut self, edge: &mut Edge, columns: Range<usize>) {
        self.cells += (ROWS * columns.len()) as u64;
        self.strip.compute(Run {
            columns: columns.clone(),
            corner: std::mem::replace(&mut edge.corner, self.row[columns.end - 1]),
            row: &mut self.row[columns],
            column: &mut edge.column,
            steps: &mut [],
        });
    }

    #[inline(always)]
    fn skip(&mut self, edge: &mut Edge, columns: Range<usize>) {
        let row = &mut self.row[columns];
        if let Some(&last) = row.last() {
            edge.corner = last;
            pass_over(row, &mut edge.column, &self.query.ramp);
        }
    }
}

/// Turns the top and left of a rectangle into its bottom and right, matching nothing inside.
///
/// No cell on a border costs more than a gap over the one before it, so the best path to a cell on
/// the far side goes straight across, or round by the corner.
#[inline(always)]
fn pass_over(row: &mut [f64], column: &mut [f64], ramp: &[f64]) {
    let (across, down) = (ramp[row.len() - 1], ramp[column.len() - 1]);
    let (top_right, bottom_left) = (row[row.len() - 1], column[column.len() - 1]);
    for (cost, gaps) in row.iter_mut().zip(ramp) {
        *cost = least(*cost + down, bottom_left + gaps);
    }
    for (cost, gaps) in column.iter_mut().zip(ramp) {
        *cost = least(*cost + across, top_right + gaps);
    }
}
