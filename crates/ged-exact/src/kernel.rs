//! The vector kernels, which compute cells and prune nothing.
//!
//! The [`exact`] and [`coarse`] kernels compute a *run*: some neighbouring columns of a *strip* of
//! [`ROWS`] rows. Their lanes hold different rows, each a little behind the one above, so a run
//! begins and ends with a *ramp* of steps in which some lanes idle. The [`batch`] kernel has a
//! table in each lane instead, and no ramps.

pub(crate) mod batch;
pub(crate) mod coarse;
pub(crate) mod exact;
mod step;

use std::ops::Range;

use ged_core::{Points, Result, Sequence};

pub(crate) use step::ROWS;

/// The cells of one step of the exact kernel.
pub(crate) type ExactStep = step::Step<f64, 4, 8>;

/// The borders of one run. Going in they are its top and left; coming out, its bottom and right.
pub(crate) struct Run<'a> {
    pub(crate) columns: Range<usize>,
    /// The cell where top and left meet, which neither includes.
    pub(crate) corner: f64,
    pub(crate) row: &'a mut [f64],
    pub(crate) column: &'a mut [f64; ROWS],
    /// Receives each step of the exact kernel, as far as it has room.
    pub(crate) steps: &'a mut [ExactStep],
}

/// What the exact and the coarse kernel have in common.
pub(crate) trait Kernel {
    /// Takes the strip from this row on. Past the end the last point repeats, and the cells of
    /// those rows mean nothing.
    fn load(&mut self, row: usize);

    /// Computes a run of the strip, and returns the cells that took, ramps included.
    fn compute(&mut self, run: Run<'_>) -> u64;
}

/// [`dispatch`](crate::simd::dispatch), with `$columns` a slice of one `$blank` for each axis. Up
/// to three axes it is an array, so the loops over it unroll and it lives in registers.
macro_rules! dispatch_axes {
    ($backend:expr, $axes:expr, $blank:expr, $spare:expr, |$simd:ident, $columns:ident| $body:expr) => {
        match $axes {
            1 => dispatch!($backend, $simd => { let $columns = &mut [$blank; 1]; $body }),
            2 => dispatch!($backend, $simd => { let $columns = &mut [$blank; 2]; $body }),
            3 => dispatch!($backend, $simd => { let $columns = &mut [$blank; 3]; $body }),
            axes => {
                $spare.resize(axes, $blank);
                dispatch!($backend, $simd => { let $columns = &mut $spare[..]; $body })
            }
        }
    };
}
use dispatch_axes;

/// The points last first, for a pass from the far end. Points with every coordinate `far` go before
/// them to make `len` in all.
pub(crate) fn reversed(points: Points<'_>, len: usize, far: f64) -> Result<Sequence> {
    let mut coordinates = Vec::with_capacity(len * points.dimension());
    coordinates.resize((len - points.len()) * points.dimension(), far);
    coordinates.extend(points.iter().rev().flatten());
    Sequence::new(coordinates, points.dimension())
}
