//! The kernel: one table of weights in each lane, a strip of the query at a time.
//!
//! A cell holds the most that a matching of two prefixes saves on leaving every point out:
//!
//! ```text
//!   weight[i][j] = max(weight[i-1][j], weight[i][j-1], weight[i-1][j-1] + reach - distance)
//! ```
//!
//! with `reach = 2 * gap`. A pair out of reach changes no bit, so padding is just far points, and
//! tiles whose boxes are far apart in every lane are passed over.
//!
//! A cell is *live* if matching all remaining points at no cost would reach the weight needed.
//! Every cell on a good enough path is live, so a strip starts at the first live column above it
//! and stops when nothing live is left. Cells outside keep older weights, which are too low and do
//! no harm.

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, SimdMask, f64x8};
use ged_core::{Control, Result, Work};

use super::layout::{BAND, COLUMNS, Group, Lanes, ROWS, Span, Strips, WIDTH};
use crate::lanes::{add_root, dispatch};
use crate::{Backend, Batch};

/// One bit for each block of a group.
type Blocks = u64;
const _: () = assert!(Batch::SHORT / COLUMNS <= Blocks::BITS as usize);

/// A query against a group.
pub(super) struct Tables<'a> {
    pub(super) strips: &'a Strips,
    pub(super) group: &'a Group,
    pub(super) reach: f64,
    /// The least weight of interest; infinite in a lane that is not wanted.
    pub(super) needed: Lanes,
    pub(super) control: &'a Control,
}

impl Tables<'_> {
    /// The weight of the best matching in each lane, or less where that is below the weight needed.
    pub(super) fn heaviest(
        &self,
        backend: Backend,
        row: &mut Vec<Lanes>,
        work: &mut Work,
    ) -> Result<Lanes> {
        row.clear();
        match self.strips.dimension {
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
        let (whole_query, strip_boxes) = self.strips.boxes.split_at(dimension);
        let (whole_group, block_boxes) = self.group.boxes.split_at(dimension);
        let mut goal = Goal {
            lengths: load(simd, &self.group.lengths),
            needed: load(simd, &self.needed),
            reach: self.reach,
        };
        // The margins keep a rounding from hiding a pair that would have changed a bit.
        let apart = squares_apart(simd, whole_query, whole_group);
        let best_pair = (f64x8::splat(simd, self.reach) - apart.sqrt() * (1.0 - 1e-9)).max(0.0);
        let wanted = (goal.lengths.min(self.strips.len as f64) * best_pair).simd_ge(goal.needed);
        goal.needed = wanted.select(goal.needed, f64x8::splat(simd, f64::INFINITY));
        let near = wanted.select(
            f64x8::splat(simd, self.reach * self.reach * (1.0 + 1e-9)),
            f64x8::splat(simd, 0.0),
        );
        if !apart.simd_lt(near).any_true() {
            return Ok(());
        }

        let blocks = block_boxes.len() / dimension;
        row.resize(blocks * COLUMNS + 1, Lanes([0.0; WIDTH]));
        let (mut first, mut last, mut tiles) = (0, blocks * COLUMNS, 0);
        let mut candidates = 0;
        let strips = self.strips.coordinates.chunks_exact(dimension);
        for (index, (strip, strip_box)) in
            strips.zip(strip_boxes.chunks_exact(dimension)).enumerate()
        {
            if index.is_multiple_of(BAND) {
                let band = &self.strips.band_boxes[(1 + index / BAND) * dimension..][..dimension];
                candidates = 0;
                if is_near(band, whole_group, near) {
                    for (block, other) in block_boxes.chunks_exact(dimension).enumerate() {
                        candidates |= Blocks::from(is_near(band, other, near)) << block;
                    }
                }
            }
            if candidates == 0 || !is_near(strip_box, whole_group, near) {
                continue;
            }
            self.control.check()?;
            let rows_left = self.strips.len - index * ROWS;
            while first <= last && !goal.is_live(load(simd, &row[first]), rows_left, first) {
                first += 1;
            }
            if first > last {
                break;
            }
            while !goal.is_live(load(simd, &row[last]), rows_left, last) {
                last -= 1;
            }
            let mut at = first - first % COLUMNS;
            let mut edge = Edge::level(load(simd, &row[at]));
            while at < blocks * COLUMNS
                && (at <= last || goal.is_live(edge.left[ROWS - 1], rows_left, at))
            {
                let cells = row[at + 1..].first_chunk_mut().expect("whole blocks");
                let block_box = &block_boxes[at / COLUMNS * dimension..][..dimension];
                let ahead = candidates >> (at / COLUMNS);
                if ahead & 1 == 1 && is_near(strip_box, block_box, near) {
                    let block = &self.group.coordinates[at * dimension..][..COLUMNS * dimension];
                    edge.compute(strip, block, self.reach, cells);
                    tiles += 1;
                } else if edge.raises(&cells[0]) {
                    edge.pass_over(cells);
                } else {
                    // Nothing changes before the next candidate, and nothing is live after `last`.
                    let next = at + (1 + (ahead >> 1).trailing_zeros() as usize) * COLUMNS;
                    at = next.min(last.next_multiple_of(COLUMNS).max(at + COLUMNS));
                    edge = Edge::level(load(simd, &row[at]));
                    continue;
                }
                at += COLUMNS;
            }
            last = at;
        }
        work.cells += tiles * (ROWS * COLUMNS * WIDTH) as u64;
        Ok(())
    }
}

struct Goal<S: Simd> {
    lengths: f64x8<S>,
    needed: f64x8<S>,
    reach: f64,
}

impl<S: Simd> Goal<S> {
    /// Whether a cell is live in any lane.
    #[inline(always)]
    fn is_live(&self, weight: f64x8<S>, rows_left: usize, column: usize) -> bool {
        let pairs_left = (self.lengths - f64::from(column as u32)).min(f64::from(rows_left as u32));
        pairs_left
            .mul_add(self.reach, weight)
            .simd_ge(self.needed)
            .any_true()
    }
}

/// The column left of the next tile: the strip's cells, and the one above them.
struct Edge<S: Simd> {
    corner: f64x8<S>,
    left: [f64x8<S>; ROWS],
}

impl<S: Simd> Edge<S> {
    #[inline(always)]
    fn level(weight: f64x8<S>) -> Self {
        Self {
            corner: weight,
            left: [weight; ROWS],
        }
    }

    /// Turns `cells` from the row above a tile into its last row.
    #[inline(always)]
    fn compute(
        &mut self,
        strip: &[[f64; ROWS]],
        block: &[Lanes],
        reach: f64,
        cells: &mut [Lanes; COLUMNS],
    ) {
        let dimension = strip.len();
        // A zip of chunks is not always inlined, and its call spills every register.
        for (index, two) in cells.as_chunks_mut::<2>().0.iter_mut().enumerate() {
            let points = &block[2 * index * dimension..][..2 * dimension];
            self.step::<0>(strip, &points[..dimension], reach, &mut two[0]);
            self.step::<1>(strip, &points[dimension..], reach, &mut two[1]);
        }
    }

    #[inline(always)]
    fn step<const PARITY: usize>(
        &mut self,
        strip: &[[f64; ROWS]],
        point: &[Lanes],
        reach: f64,
        cell: &mut Lanes,
    ) {
        let simd = self.corner.simd;
        let mut sums = [load(simd, &point[0]); ROWS];
        for (sum, &own) in sums.iter_mut().zip(&strip[0]) {
            let difference = *sum - own;
            *sum = if strip.len() == 1 {
                difference.abs()
            } else {
                difference * difference
            };
        }
        for (axis, other) in strip[1..].iter().zip(&point[1..]) {
            for (sum, &own) in sums.iter_mut().zip(axis) {
                let difference = load(simd, other) - own;
                *sum = difference.mul_add(difference, *sum);
            }
        }
        let mut above = load(simd, cell);
        let mut diagonal = std::mem::replace(&mut self.corner, above);
        let base = f64x8::splat(simd, -reach);
        for (row, (left, sum)) in self.left.iter_mut().zip(sums).enumerate() {
            // The divider and the multipliers share the roots like a chessboard, which looks the
            // same from either sequence.
            let loss = match strip.len() {
                1 => base + sum,
                _ if (row + PARITY).is_multiple_of(2) => base + sum.sqrt(),
                _ => add_root(base, sum),
            };
            above = (diagonal - loss).max(*left).max(above);
            diagonal = std::mem::replace(left, above);
        }
        *cell = Lanes(*above);
    }

    /// Whether the strip has gained weight that the next cell of the row lacks.
    #[inline(always)]
    fn raises(&self, cell: &Lanes) -> bool {
        let own = self.left[ROWS - 1];
        own.simd_gt(load(own.simd, cell)).any_true()
    }

    /// As [`compute`](Self::compute), for a tile in which nothing matches.
    #[inline(always)]
    fn pass_over(&mut self, cells: &mut [Lanes; COLUMNS]) {
        let simd = self.corner.simd;
        let mut top = self.corner;
        for cell in cells {
            top = top.max(load(simd, cell));
            *cell = Lanes(*top.max(self.left[ROWS - 1]));
        }
        self.corner = top;
        for left in &mut self.left {
            *left = left.max(top);
        }
    }
}

/// Whether the squared distance of two boxes is below `near` in any lane.
#[inline(always)]
fn is_near<S: Simd>(own: &[Span<f64>], others: &[Span<Lanes>], near: f64x8<S>) -> bool {
    squares_apart(near.simd, own, others)
        .simd_lt(near)
        .any_true()
}

/// The squared distance from one box to a box in each lane.
#[inline(always)]
fn squares_apart<S: Simd>(simd: S, own: &[Span<f64>], others: &[Span<Lanes>]) -> f64x8<S> {
    let mut sum = f64x8::splat(simd, 0.0);
    for (own, other) in own.iter().zip(others) {
        let above = load(simd, &other.low) - own.high;
        let below = f64x8::splat(simd, own.low) - load(simd, &other.high);
        let apart = above.max(below).max(0.0);
        sum = apart.mul_add(apart, sum);
    }
    sum
}

#[inline(always)]
fn load<S: Simd>(simd: S, lanes: &Lanes) -> f64x8<S> {
    f64x8::load_array_ref(simd, &lanes.0)
}
