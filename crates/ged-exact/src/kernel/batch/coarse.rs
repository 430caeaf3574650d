//! The batch kernel in single precision, which can also note the moves that may be best.
//!
//! Lengths are in *reaches* of two gaps, so a pair saves at most 1. A move into a cell is *tight* if
//! it gives the cell's saving within a tolerance.

use fearless_simd::{Simd, SimdBase, SimdFloat, SimdMask, f32x8};

use super::{TILE_HEIGHT, TILE_WIDTH};
use crate::simd::LANES;

/// [`Lanes`](crate::simd::Lanes) in single precision.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(32))]
pub(crate) struct CoarseLanes(pub(crate) [f32; LANES]);

impl CoarseLanes {
    #[inline(always)]
    pub(crate) fn load<S: Simd>(&self, simd: S) -> f32x8<S> {
        f32x8::load_array_ref(simd, &self.0)
    }
}

/// The tight moves into one row of a tile: a byte for each column, and in it a bit for each lane.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Moves {
    pub(crate) diagonal: [u8; TILE_WIDTH],
    pub(crate) above: [u8; TILE_WIDTH],
    pub(crate) left: [u8; TILE_WIDTH],
}

/// Moves right along a strip of tiles, as [`BatchKernel`](super::BatchKernel) does.
pub(crate) struct CoarseBatchKernel<S: Simd> {
    corner: f32x8<S>,
    left: [f32x8<S>; TILE_HEIGHT],
    /// Those of the next column. Roots are slow, so they are started a column before they are needed.
    distances: [f32x8<S>; TILE_HEIGHT],
    tolerance: f32,
}

impl<S: Simd> CoarseBatchKernel<S> {
    /// Starts at a column in which no row has saved more than the cell above the strip. `next`
    /// is the point of the column after it.
    #[inline(always)]
    pub(crate) fn level(
        saving: f32x8<S>,
        rows: &[[CoarseLanes; TILE_HEIGHT]],
        next: &[CoarseLanes],
        tolerance: f32,
    ) -> Self {
        Self {
            corner: saving,
            left: [saving; TILE_HEIGHT],
            distances: distances(saving.simd, rows, next),
            tolerance,
        }
    }

    /// The last cell of the column.
    #[inline(always)]
    pub(crate) fn bottom(&self) -> f32x8<S> {
        self.left[TILE_HEIGHT - 1]
    }

    /// Turns `cells` from the row above a tile, or the start of one, into its last row. `rows` are
    /// by axis, with a point in every lane, and `columns` by point and then by axis, with one
    /// point beyond the tile.
    #[inline(always)]
    pub(crate) fn compute(
        &mut self,
        rows: &[[CoarseLanes; TILE_HEIGHT]],
        columns: &[CoarseLanes],
        cells: &mut [CoarseLanes],
        mut moves: Option<&mut [Moves; TILE_HEIGHT]>,
    ) {
        let (simd, dimension) = (self.corner.simd, rows.len());
        for column in 0..cells.len().min(TILE_WIDTH) {
            let next = distances(
                simd,
                rows,
                &columns[(column + 1) * dimension..][..dimension],
            );
            let distances = std::mem::replace(&mut self.distances, next);
            let mut above = cells[column].load(simd);
            let mut diagonal = std::mem::replace(&mut self.corner, above);
            for (row, (left, distance)) in self.left.iter_mut().zip(distances).enumerate() {
                let matched = diagonal - (distance - 1.0);
                let saving = matched.max(*left).max(above);
                if let Some(moves) = &mut moves {
                    let least = saving - self.tolerance;
                    moves[row].diagonal[column] = matched.simd_ge(least).to_bitmask() as u8;
                    moves[row].above[column] = above.simd_ge(least).to_bitmask() as u8;
                    moves[row].left[column] = left.simd_ge(least).to_bitmask() as u8;
                }
                above = saving;
                diagonal = std::mem::replace(left, saving);
            }
            cells[column] = CoarseLanes(*above);
        }
    }
}

#[inline(always)]
fn distances<S: Simd>(
    simd: S,
    rows: &[[CoarseLanes; TILE_HEIGHT]],
    point: &[CoarseLanes],
) -> [f32x8<S>; TILE_HEIGHT] {
    let mut sums = [point[0].load(simd); TILE_HEIGHT];
    for (sum, own) in sums.iter_mut().zip(&rows[0]) {
        let difference = *sum - own.load(simd);
        *sum = difference * difference;
    }
    for (axis, other) in rows[1..].iter().zip(&point[1..]) {
        for (sum, own) in sums.iter_mut().zip(axis) {
            let difference = other.load(simd) - own.load(simd);
            *sum = difference.mul_add(difference, *sum);
        }
    }
    for sum in &mut sums {
        *sum = sum.sqrt();
    }
    sums
}
