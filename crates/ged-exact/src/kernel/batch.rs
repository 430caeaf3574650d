//! The batch kernel: one tile of eight tables at once, each in a lane of its own.
//!
//! The tables share their rows, a query, and differ in their columns. A cell holds a *saving*: the
//! most that a matching of two prefixes saves on leaving every point out. With `reach = 2 * gap`,
//!
//! ```text
//!   saving[i][j] = max(saving[i-1][j], saving[i][j-1], saving[i-1][j-1] + reach - distance)
//! ```
//!
//! A pair out of reach changes no bit, so padding is just far points. The [`coarse`] kernel does
//! the same in single precision.

pub(crate) mod coarse;

use fearless_simd::{Simd, SimdBase, SimdFloat, SimdMask, f64x8};

use crate::simd::{Lanes, add_root};

/// The rows of a tile.
pub(crate) const TILE_HEIGHT: usize = 4;
/// The columns of a tile.
pub(crate) const TILE_WIDTH: usize = 8;

/// Moves right along a strip of tiles, holding the column left of the next one.
pub(crate) struct BatchKernel<S: Simd> {
    /// The cell above `left`.
    corner: f64x8<S>,
    left: [f64x8<S>; TILE_HEIGHT],
}

impl<S: Simd> BatchKernel<S> {
    /// Starts at a column in which no row has saved more than the cell above the strip.
    #[inline(always)]
    pub(crate) fn level(saving: f64x8<S>) -> Self {
        Self {
            corner: saving,
            left: [saving; TILE_HEIGHT],
        }
    }

    /// The last cell of the column.
    #[inline(always)]
    pub(crate) fn bottom(&self) -> f64x8<S> {
        self.left[TILE_HEIGHT - 1]
    }

    /// Turns `cells` from the row above a tile into its last row. The points of `rows` are by axis,
    /// and those of `columns` by point and then by axis.
    #[inline(always)]
    pub(crate) fn compute(
        &mut self,
        rows: &[[f64; TILE_HEIGHT]],
        columns: &[Lanes],
        reach: f64,
        cells: &mut [Lanes; TILE_WIDTH],
    ) {
        let dimension = rows.len();
        // A zip of chunks is not always inlined, and its call spills every register.
        for (index, two) in cells.as_chunks_mut::<2>().0.iter_mut().enumerate() {
            let points = &columns[2 * index * dimension..][..2 * dimension];
            self.step::<0>(rows, &points[..dimension], reach, &mut two[0]);
            self.step::<1>(rows, &points[dimension..], reach, &mut two[1]);
        }
    }

    #[inline(always)]
    fn step<const PARITY: usize>(
        &mut self,
        rows: &[[f64; TILE_HEIGHT]],
        point: &[Lanes],
        reach: f64,
        cell: &mut Lanes,
    ) {
        let simd = self.corner.simd;
        let losses = losses::<S, TILE_HEIGHT>(simd, rows, 0, point, PARITY, reach);
        let mut above = cell.load(simd);
        let mut diagonal = std::mem::replace(&mut self.corner, above);
        for (left, loss) in self.left.iter_mut().zip(losses) {
            above = (diagonal - loss).max(*left).max(above);
            diagonal = std::mem::replace(left, above);
        }
        *cell = Lanes(*above);
    }

    /// Whether the strip has saved more than the next cell of the row above it, in any lane.
    #[inline(always)]
    pub(crate) fn raises(&self, cell: &Lanes) -> bool {
        let above = cell.load(self.corner.simd);
        self.bottom().simd_gt(above).any_true()
    }

    /// As [`compute`](Self::compute), for a tile in which nothing matches.
    #[inline(always)]
    pub(crate) fn skip(&mut self, cells: &mut [Lanes; TILE_WIDTH]) {
        let simd = self.corner.simd;
        let mut top = self.corner;
        for cell in cells {
            top = top.max(cell.load(simd));
            *cell = Lanes(*top.max(self.bottom()));
        }
        self.corner = top;
        for left in &mut self.left {
            *left = left.max(top);
        }
    }
}

/// `distance - reach`, from `N` points of a strip, starting at `first`, to a point in each lane.
/// `column` is that point's index, of which only the parity counts.
#[inline(always)]
pub(crate) fn losses<S: Simd, const N: usize>(
    simd: S,
    rows: &[[f64; TILE_HEIGHT]],
    first: usize,
    point: &[Lanes],
    column: usize,
    reach: f64,
) -> [f64x8<S>; N] {
    let mut sums = [point[0].load(simd); N];
    for (sum, &own) in sums.iter_mut().zip(&rows[0][first..]) {
        let difference = *sum - own;
        *sum = if rows.len() == 1 {
            difference.abs()
        } else {
            difference * difference
        };
    }
    for (axis, other) in rows[1..].iter().zip(&point[1..]) {
        for (sum, &own) in sums.iter_mut().zip(&axis[first..]) {
            let difference = other.load(simd) - own;
            *sum = difference.mul_add(difference, *sum);
        }
    }
    let base = f64x8::splat(simd, -reach);
    for (row, sum) in (first..).zip(&mut sums) {
        // Half the roots go to the divider and half to the multipliers, which round differently.
        // They alternate as on a chessboard, so exchanging the sequences changes no bit.
        *sum = match rows.len() {
            1 => base + *sum,
            _ if (row + column).is_multiple_of(2) => base + sum.sqrt(),
            _ => add_root(base, *sum),
        };
    }
    sums
}
