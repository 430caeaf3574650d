//! A query against one group: which tiles the batch kernel computes, a strip at a time.
//!
//! A tile is skipped if its boxes are out of reach in every lane. A cell is *live* if matching all
//! remaining points at no cost would reach the saving needed. Every cell on a good enough path is
//! live, so a strip starts at the first live column above it and stops when nothing live is left.
//! Cells outside keep older savings, which are too low and do no harm.

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, SimdMask, f64x8};
use ged_core::{Control, Result, Work};

use super::layout::{Group, SHORT, STRIPS_A_BOX, Strips};
use crate::kernel::batch::{BatchKernel, TILE_HEIGHT, TILE_WIDTH};
use crate::prune::boxes::{OneBox, Spans, squares_apart};
use crate::simd::backend::Backend;
use crate::simd::{LANES, Lanes, dispatch};

/// One bit for each tile of a strip.
type Tiles = u64;
const _: () = assert!(SHORT / TILE_WIDTH <= Tiles::BITS as usize);

/// A query against a group.
pub(super) struct Tables<'a> {
    pub(super) query: &'a Strips,
    pub(super) group: &'a Group,
    pub(super) reach: f64,
    /// The least saving of interest; infinite in a lane that is not wanted.
    pub(super) needed: Lanes,
    pub(super) control: &'a Control,
}

impl Tables<'_> {
    /// The saving of the best matching in each lane, or less where that is below the saving needed.
    pub(super) fn savings(
        &self,
        backend: Backend,
        row: &mut Vec<Lanes>,
        work: &mut Work,
    ) -> Result<Lanes> {
        row.clear();
        match self.query.dimension {
            1 => dispatch!(backend, simd => self.sweep(simd, 1, row, work)),
            2 => dispatch!(backend, simd => self.sweep(simd, 2, row, work)),
            3 => dispatch!(backend, simd => self.sweep(simd, 3, row, work)),
            dimension => dispatch!(backend, simd => self.sweep(simd, dimension, row, work)),
        }?;
        let last = |lane| {
            row.get(self.group.lengths.0[lane] as usize)
                .map_or(0.0, |cell| cell.0[lane])
        };
        Ok(Lanes(std::array::from_fn(last)))
    }

    /// Leaves the last row in `row`, which stays empty if no lane is worth a table.
    #[inline(always)]
    fn sweep<S: Simd>(
        &self,
        simd: S,
        dimension: usize,
        row: &mut Vec<Lanes>,
        work: &mut Work,
    ) -> Result<()> {
        let (query, group) = (self.query, self.group);
        let members = group.whole.vector(0, dimension);
        let apart = squares_apart(simd, query.whole.get(0, dimension), members);
        let filter = Filter::new(self, apart);
        if !apart.simd_lt(filter.near).any_true() {
            return Ok(());
        }
        let (width, chunk) = (group.width, |tile| group.chunks.vector(tile, dimension));
        row.resize(width + 1, Lanes([0.0; LANES]));
        // Only the columns from `first` to `last` of the row may be live.
        let (mut first, mut last) = (0, width);
        let (mut candidates, mut tiles) = (0, 0);
        for (index, strip) in query.coordinates.chunks_exact(dimension).enumerate() {
            if index.is_multiple_of(STRIPS_A_BOX) {
                let strips = query.tall_strips.get(index / STRIPS_A_BOX, dimension);
                candidates = 0;
                if filter.is_near(strips, members) {
                    for tile in 0..width / TILE_WIDTH {
                        candidates |= Tiles::from(filter.is_near(strips, chunk(tile))) << tile;
                    }
                }
            }
            if candidates == 0 {
                continue;
            }
            let strip_box = query.strips.get(index, dimension);
            if !filter.is_near(strip_box, members) {
                continue;
            }
            self.control.check()?;
            let rows_left = query.len - index * TILE_HEIGHT;
            while first <= last && !filter.is_live(row[first].load(simd), rows_left, first) {
                first += 1;
            }
            if first > last {
                break;
            }
            while !filter.is_live(row[last].load(simd), rows_left, last) {
                last -= 1;
            }
            let mut at = first - first % TILE_WIDTH;
            let mut kernel = BatchKernel::level(row[at].load(simd));
            while at < width && (at <= last || filter.is_live(kernel.bottom(), rows_left, at)) {
                let cells = row[at + 1..].first_chunk_mut().expect("whole tiles");
                let ahead = candidates >> (at / TILE_WIDTH);
                if ahead & 1 == 1 && filter.is_near(strip_box, chunk(at / TILE_WIDTH)) {
                    let points = &group.coordinates[at * dimension..][..TILE_WIDTH * dimension];
                    kernel.compute(strip, points, self.reach, cells);
                    tiles += 1;
                } else if kernel.raises(&cells[0]) {
                    kernel.skip(cells);
                } else {
                    // Nothing changes before the next candidate, and nothing is live after `last`.
                    let next = at + (1 + (ahead >> 1).trailing_zeros() as usize) * TILE_WIDTH;
                    at = next.min(last.next_multiple_of(TILE_WIDTH).max(at + TILE_WIDTH));
                    kernel = BatchKernel::level(row[at].load(simd));
                    continue;
                }
                at += TILE_WIDTH;
            }
            last = at;
        }
        work.cells += tiles * (TILE_HEIGHT * TILE_WIDTH * LANES) as u64;
        Ok(())
    }
}

/// The two tests that a tile must pass, in any one lane.
struct Filter<S: Simd> {
    /// Boxes are within reach if the square of their distance is below this.
    near: f64x8<S>,
    lengths: f64x8<S>,
    needed: f64x8<S>,
    reach: f64,
}

impl<S: Simd> Filter<S> {
    /// `apart` is the squared distance from the query's box to each member's. A lane fails both
    /// tests throughout if pairs that far apart cannot add up to the saving needed.
    #[inline(always)]
    fn new(tables: &Tables<'_>, apart: f64x8<S>) -> Self {
        let (simd, reach) = (apart.simd, tables.reach);
        let (lengths, needed) = (tables.group.lengths.load(simd), tables.needed.load(simd));
        // The margins keep a rounding from hiding a pair that would have changed a bit.
        let best_pair = (f64x8::splat(simd, reach) - apart.sqrt() * (1.0 - 1e-9)).max(0.0);
        let near = f64x8::splat(simd, reach * reach * (1.0 + 1e-9));
        let wanted = (lengths.min(tables.query.len as f64) * best_pair).simd_ge(needed);
        Self {
            near: wanted.select(near, f64x8::splat(simd, 0.0)),
            lengths,
            needed: wanted.select(needed, f64x8::splat(simd, f64::INFINITY)),
            reach,
        }
    }

    #[inline(always)]
    fn is_near(&self, one: OneBox<'_>, others: &[Spans]) -> bool {
        let squares = squares_apart(self.near.simd, one, others);
        squares.simd_lt(self.near).any_true()
    }

    #[inline(always)]
    fn is_live(&self, saving: f64x8<S>, rows_left: usize, column: usize) -> bool {
        let pairs_left = (self.lengths - f64::from(column as u32)).min(f64::from(rows_left as u32));
        let at_most = pairs_left.mul_add(self.reach, saving);
        at_most.simd_ge(self.needed).any_true()
    }
}
