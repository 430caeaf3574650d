//! What a block asks of a vector kernel.

use std::ops::Range;

use ged_core::Points;

use crate::strip::Step;

/// Rows in a strip.
pub(crate) const ROWS: usize = 32;

/// The borders of one run. Going in they are its top and left; coming out, its bottom and right.
pub(crate) struct Run<'a> {
    pub(crate) columns: Range<usize>,
    /// The cell where top and left meet, which neither includes.
    pub(crate) corner: f64,
    pub(crate) row: &'a mut [f64],
    pub(crate) column: &'a mut [f64; ROWS],
    /// Receives each step of the exact kernel, as far as it has room.
    pub(crate) steps: &'a mut [Step],
}

pub(crate) trait Kernel {
    /// Takes the strip from this row on. Past the end the last point repeats, and the cells of
    /// those rows mean nothing.
    fn load(&mut self, a: Points<'_>, row: usize);

    /// Computes a run of the strip, and returns the cells that took, ramps included.
    fn compute(&mut self, run: Run<'_>) -> u64;
}
