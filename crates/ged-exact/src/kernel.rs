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

/// Calls `put` with the axis, row and value of each coordinate of a strip. The points begin at its
/// first row, and the last repeats if they are too few.
#[inline(always)]
pub(crate) fn each_coordinate<T: Copy>(
    coordinates: &[T],
    dimension: usize,
    mut put: impl FnMut(usize, usize, T),
) {
    // With a constant dimension this is plain moves; the general loop is a tenth of a thin pass.
    macro_rules! whole {
        ($dimension:literal, $strip:ident) => {
            for axis in 0..$dimension {
                for row in 0..ROWS {
                    put(axis, row, $strip[row * $dimension + axis]);
                }
            }
        };
    }
    match (dimension, coordinates.get(..ROWS * dimension)) {
        (1, Some(strip)) => whole!(1, strip),
        (2, Some(strip)) => whole!(2, strip),
        (3, Some(strip)) => whole!(3, strip),
        _ => {
            let last = coordinates.len() / dimension - 1;
            for axis in 0..dimension {
                for row in 0..ROWS {
                    put(axis, row, coordinates[row.min(last) * dimension + axis]);
                }
            }
        }
    }
}
