//! The table of one problem, cut into blocks, and where in it points can match.
//!
//! Cell (i, j) is the distance between the first i points of `a` (the rows) and the first j of `b`
//! (the columns). Square blocks form bands (of rows) and panels (of columns); a block is computed
//! in strips of rows, and a strip in runs of columns.

use std::ops::Range;

use ged_core::Problem;

use crate::boxes::Boxes;
use crate::kernel::{Kernel, ROWS};
use crate::lanes::dispatch;
use crate::screen::CoarseStrip;
use crate::strip::{LAG, Strip};
use crate::{Backend, Corridor};

/// Columns under one bounding box.
const CHUNK: usize = 8;

/// A block's place in the table.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Block {
    pub(crate) band: usize,
    pub(crate) panel: usize,
}

impl Block {
    /// Blocks of one wave do not depend on each other.
    pub(crate) fn wave(self) -> usize {
        self.band + self.panel
    }
}

/// Sizes that never change an answer. Tests shrink them to reach every edge on small input.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Layout {
    /// Rows and columns of a block, a multiple of [`ROWS`].
    pub(crate) side: usize,
    /// Bytes of block borders that a traceback keeps at once.
    pub(crate) budget: usize,
}

impl Layout {
    pub(crate) fn of(problem: &Problem<'_>) -> Self {
        let (m, n) = (problem.a().len(), problem.b().len());
        // A side near the root of the length keeps the visits to skipped blocks linear in number.
        let side = m.max(n).isqrt().next_power_of_two().max(512);
        Self {
            side,
            budget: (m + n).saturating_mul(32).saturating_add(32 << 20),
        }
    }
}

/// A problem with neither sequence empty, ready for sweeps.
pub(crate) struct Table<'a> {
    pub(crate) problem: Problem<'a>,
    pub(crate) gap: f64,
    pub(crate) backend: Backend,
    pub(crate) layout: Layout,
    corridor: Option<&'a Corridor>,
    strips: Boxes,
    chunks: Boxes,
    /// One box for each `CHUNK` chunks.
    groups: Boxes,
    is_coarse: bool,
    /// For each wave, the bands of its blocks in which something may match, rising.
    near_bands: Vec<Vec<u32>>,
    /// Strips in those blocks would be computed over about this many cells.
    pub(crate) near_cells: f64,
}

impl<'a> Table<'a> {
    pub(crate) fn new(
        problem: Problem<'a>,
        corridor: Option<&'a Corridor>,
        backend: Backend,
        layout: Layout,
    ) -> Self {
        let (a, b) = (problem.a(), problem.b());
        let (strips, chunks) = (Boxes::new(a, ROWS), Boxes::new(b, CHUNK));
        let gap = problem.gap().get();
        let mut table = Self {
            problem,
            groups: chunks.merged(CHUNK),
            is_coarse: false,
            gap,
            backend,
            layout,
            corridor,
            strips,
            chunks,
            near_bands: Vec::new(),
            near_cells: 0.0,
        };
        table.find_near_blocks();
        table
    }

    /// The same table, to be computed by the coarse kernel.
    pub(crate) fn coarse(self) -> Self {
        Self {
            is_coarse: true,
            ..self
        }
    }

    pub(crate) fn kernel(&self, rows: Range<usize>, columns: Range<usize>) -> Box<dyn Kernel + '_> {
        if self.is_coarse {
            Box::new(CoarseStrip::new(self.problem, self.backend, rows, columns))
        } else {
            Box::new(Strip::new(self.problem.b(), self.gap, self.backend))
        }
    }

    fn find_near_blocks(&mut self) {
        /// The estimate looks at one strip in this many, and in each at about so many blocks.
        const SAMPLE: usize = 16;
        const SAMPLED_BLOCKS: usize = 16;
        let side = self.layout.side;
        let (bands, panels) = (
            self.strips.merged(side / ROWS),
            self.chunks.merged(side / CHUNK),
        );
        let mut near_bands = vec![Vec::new(); bands.len() + panels.len() - 1];
        let stride = SAMPLE.max(self.strips.len() / 256) | 1;
        let (mut sampled_columns, mut runs, mut near) = (0, Vec::new(), Vec::new());
        for band in 0..bands.len() {
            let rows = self.rows(band);
            let allowed = self.allowed(rows.start).start / side
                ..self.allowed(rows.end - 1).end.div_ceil(side);
            near.clear();
            dispatch!(self.backend, simd => bands.near(simd, band, &panels, allowed, 2.0 * self.gap, |stretch| near.extend(stretch)));
            for &panel in &near {
                near_bands[band + panel].push(band as u32);
            }
            let step = (near.len() / SAMPLED_BLOCKS).max(1);
            for row in (rows.start.next_multiple_of(stride * ROWS)..rows.end).step_by(stride * ROWS)
            {
                for &panel in near.iter().skip(band % step).step_by(step) {
                    self.runs(row, self.columns(panel), &mut runs);
                    sampled_columns += step * runs.iter().map(|run| run.len() + LAG).sum::<usize>();
                }
            }
        }
        self.near_bands = near_bands;
        self.near_cells = sampled_columns as f64 / self.strips.len().div_ceil(stride) as f64
            * self.problem.a().len() as f64;
    }

    pub(crate) fn rows(&self, band: usize) -> Range<usize> {
        band * self.layout.side..self.problem.a().len().min((band + 1) * self.layout.side)
    }

    pub(crate) fn columns(&self, panel: usize) -> Range<usize> {
        panel * self.layout.side..self.problem.b().len().min((panel + 1) * self.layout.side)
    }

    pub(crate) fn last_block(&self) -> Block {
        Block {
            band: (self.problem.a().len() - 1) / self.layout.side,
            panel: (self.problem.b().len() - 1) / self.layout.side,
        }
    }

    pub(crate) fn near_bands(&self, wave: usize) -> &[u32] {
        &self.near_bands[wave]
    }

    /// The columns that the corridor leaves to the strip of this row.
    fn allowed(&self, row: usize) -> Range<usize> {
        self.corridor.map_or(0..self.problem.b().len(), |corridor| {
            corridor.window(row / ROWS)
        })
    }

    /// Replaces `runs` by the columns of `window` that the strip of this row may match.
    pub(crate) fn runs(&self, row: usize, window: Range<usize>, runs: &mut Vec<Range<usize>>) {
        runs.clear();
        let allowed = self.allowed(row);
        let (start, end) = (window.start.max(allowed.start), window.end.min(allowed.end));
        if start >= end {
            return;
        }
        let mut add = |chunks: Range<usize>| {
            let run = start.max(chunks.start * CHUNK)..end.min(chunks.end * CHUNK);
            match runs.last_mut() {
                // Crossing a short break is cheaper than the ramps of a new run.
                Some(last) if run.start <= last.end + LAG + 1 => last.end = run.end,
                _ => runs.push(run),
            }
        };
        let (strip, reach) = (row / ROWS, 2.0 * self.gap);
        let (first, last) = (start / CHUNK, end.div_ceil(CHUNK));
        let among = first / CHUNK..last.div_ceil(CHUNK);
        dispatch!(self.backend, simd => {
            self.strips.near(simd, strip, &self.groups, among, reach, #[inline(always)] |groups| {
                let among = first.max(groups.start * CHUNK)..last.min(groups.end * CHUNK);
                self.strips.near(simd, strip, &self.chunks, among, reach, &mut add);
            });
        });
    }
}
