//! The few pairs that a best matching may use, and the savings in double precision over those alone.
//!
//! A table's saving is the greatest of its matchings' sums, each added up from first pair to last.
//! So any list of pairs that includes a best matching gives the bits of the whole table.

use fearless_simd::{Simd, SimdBase, f64x8};
use ged_core::Work;

use super::layout::SHORT;
use super::tables::Tables;
use crate::kernel::batch::coarse::Moves;
use crate::kernel::batch::{TILE_HEIGHT, TILE_WIDTH, losses};
use crate::simd::{LANES, Lanes};

/// Some cells in one row of a tile: a byte for each column, and in it a bit for each lane.
type Cells = u64;
const _: () = assert!(TILE_WIDTH == 8 && LANES == 8);

/// For each point of the query, a bit for each column that it may be matched with in some lane.
#[derive(Debug, Default)]
pub(super) struct Shortlist(Vec<[u64; SHORT / 64]>);

impl Shortlist {
    /// Lists the pairs on every path of tight moves into the last cell of one of `lanes`.
    #[inline(always)]
    pub(super) fn trace(&mut self, tables: &Tables<'_>, moves: &[[Moves; TILE_HEIGHT]], lanes: u8) {
        let tiles = tables.group.width / TILE_WIDTH;
        // The cells of a row that such paths leave it from. All lie in the tiles `first..end`.
        let mut exits: [Cells; _] = [0; SHORT / TILE_WIDTH];
        let (mut first, mut end) = (tiles, 0);
        for lane in (0..LANES).filter(|lane| lanes >> lane & 1 == 1) {
            let column = tables.group.lengths.0[lane] as usize - 1;
            let tile = column / TILE_WIDTH;
            exits[tile] |= 1 << (column % TILE_WIDTH * LANES + lane);
            (first, end) = (first.min(tile), end.max(tile + 1));
        }
        self.0.clear();
        self.0.resize(tables.query.len, Default::default());
        for (row, listed) in self.0.iter_mut().enumerate().rev() {
            let strip = &moves[row / TILE_HEIGHT * tiles..][..tiles];
            // What the tile to the right leads back to: in this row, and in the one above.
            let (mut beside, mut over) = (0, 0);
            let mut tile = end;
            while tile > 0 && (tile > first || beside | over != 0) {
                tile -= 1;
                let moves = &strip[tile][row % TILE_HEIGHT];
                let left = Cells::from_le_bytes(moves.left);
                let cells = spread(exits[tile] | beside, left);
                let pairs = cells & Cells::from_le_bytes(moves.diagonal);
                exits[tile] = (cells & Cells::from_le_bytes(moves.above)) | pairs >> 8 | over;
                (beside, over) = ((cells & left) << 56, pairs << 56);
                listed[tile / 8] |= columns_of(pairs) << (tile % 8 * 8);
            }
            first = tile;
            while end > first && exits[end - 1] == 0 {
                end -= 1;
            }
        }
    }

    /// The saving of the best matching of listed pairs, in each lane.
    #[inline(always)]
    pub(super) fn savings<S: Simd>(
        &self,
        simd: S,
        tables: &Tables<'_>,
        dimension: usize,
        row: &mut Vec<Lanes>,
        work: &mut Work,
    ) -> Lanes {
        let (query, group) = (tables.query, tables.group);
        row.clear();
        row.resize(group.width + 1, Lanes([0.0; LANES]));
        let row = &mut row[..];
        // Savings have been carried to the right as far as this cell.
        let (mut carried, mut pairs) = (0, 0);
        for (index, listed) in self.0.iter().enumerate() {
            let strip = &query.coordinates[index / TILE_HEIGHT * dimension..][..dimension];
            // From right to left, so that each pair reads a cell that still belongs to the row above.
            for word in (0..group.width.div_ceil(64)).rev() {
                let mut bits = listed[word];
                while let Some(bit) = bits.checked_ilog2() {
                    bits ^= 1 << bit;
                    let column = word * 64 + bit as usize;
                    if carried < column {
                        carry(simd, &mut row[carried..=column]);
                    }
                    carried = column;
                    let point = &group.coordinates[column * dimension..][..dimension];
                    let [loss] = losses(
                        simd,
                        strip,
                        index % TILE_HEIGHT,
                        point,
                        column,
                        tables.reach,
                    );
                    let matched = row[column].load(simd) - loss;
                    row[column + 1] = Lanes(*matched.max(row[column + 1].load(simd)));
                    pairs += 1;
                }
            }
        }
        work.cells += pairs * LANES as u64;
        Lanes(*carry(simd, &mut row[carried..]))
    }
}

/// Raises each cell to the greatest before it, and returns the last.
#[inline(always)]
fn carry<S: Simd>(simd: S, cells: &mut [Lanes]) -> f64x8<S> {
    let mut greatest = f64x8::splat(simd, 0.0);
    for cell in cells {
        greatest = greatest.max(cell.load(simd));
        *cell = Lanes(*greatest);
    }
    greatest
}

/// Adds the cells that lead to `cells` by tight moves from the left: one column, two, then four.
#[inline(always)]
fn spread(mut cells: Cells, mut left: Cells) -> Cells {
    for shift in [8, 16, 32] {
        cells |= (cells & left) >> shift;
        left &= left << shift;
    }
    cells
}

/// A bit for each column that has a cell in any lane.
#[inline(always)]
fn columns_of(cells: Cells) -> u64 {
    const LOW: u64 = 0x7f7f_7f7f_7f7f_7f7f;
    // The sum sets the top bit of each byte that is not zero, and the product gathers those bits.
    let tops = (((cells & LOW) + LOW) | cells) & !LOW;
    tops.wrapping_mul(0x0002_0408_1020_4081) >> 56
}
