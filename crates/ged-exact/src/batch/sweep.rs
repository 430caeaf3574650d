//! A query against one group in double precision: the near and live tiles, a strip at a time.

use fearless_simd::Simd;
use ged_core::{Result, Work};

use super::layout::{SHORT, STRIPS_A_BOX};
use super::tables::{Filter, Tables, trim};
use crate::kernel::batch::{BatchKernel, TILE_HEIGHT, TILE_WIDTH};
use crate::simd::{LANES, Lanes};

/// One bit for each tile of a strip.
type Tiles = u64;
const _: () = assert!(SHORT / TILE_WIDTH <= Tiles::BITS as usize);

/// The saving of the best matching in each lane, or less where that is below the saving needed.
#[inline(always)]
pub(super) fn sweep<S: Simd>(
    simd: S,
    tables: &Tables<'_>,
    filter: &Filter<S>,
    dimension: usize,
    row: &mut Vec<Lanes>,
    work: &mut Work,
) -> Result<Lanes> {
    let (query, group, live) = (tables.query, tables.group, &filter.live);
    let members = group.whole.vector(0, dimension);
    let (width, chunk) = (group.width, |tile| group.chunks.vector(tile, dimension));
    row.clear();
    row.resize(width + 1, Lanes([0.0; LANES]));
    let mut between = (0, width);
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
        tables.control.check()?;
        let rows_left = query.len - index * TILE_HEIGHT;
        let Some((first, last)) = trim(
            between,
            #[inline(always)]
            |column| live.any(row[column].load(simd), rows_left, column),
        ) else {
            break;
        };
        let mut at = first - first % TILE_WIDTH;
        let mut kernel = BatchKernel::level(row[at].load(simd));
        while at < width && (at <= last || live.any(kernel.bottom(), rows_left, at)) {
            let cells = row[at + 1..].first_chunk_mut().expect("whole tiles");
            let ahead = candidates >> (at / TILE_WIDTH);
            if ahead & 1 == 1 && filter.is_near(strip_box, chunk(at / TILE_WIDTH)) {
                let points = &group.coordinates[at * dimension..][..TILE_WIDTH * dimension];
                kernel.compute(strip, points, tables.reach, cells);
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
        between = (first, at);
    }
    work.cells += tiles * (TILE_HEIGHT * TILE_WIDTH * LANES) as u64;
    let last_cell = |lane| row[group.lengths.0[lane] as usize].0[lane];
    Ok(Lanes(std::array::from_fn(last_cell)))
}
