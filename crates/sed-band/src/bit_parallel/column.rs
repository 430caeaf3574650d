//! A column of the table in one or two machine words, and the step to the next column.

use std::ops::{BitAnd, BitOr, BitXor, Not, Shl, Shr};

use fearless_simd::prelude::{Simd, SimdBase, SimdMask};
use fearless_simd::{u8x64, u32x16};

use crate::Metric;
use crate::symbols::Unit;

/// A bit for each row, the first row lowest.
pub(super) trait Bits:
    Copy
    + From<u64>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
    + Shl<usize, Output = Self>
    + Shr<usize, Output = Self>
{
    const LEN: usize;
    fn wrapping_add(self, other: Self) -> Self;
    /// The lowest bit.
    fn first(self) -> usize;
    /// The ones among the lowest `len` bits.
    fn count_low(self, len: usize) -> usize;
}

macro_rules! bits {
    ($($word:ty),*) => {$(
        impl Bits for $word {
            const LEN: usize = Self::BITS as usize;

            #[inline(always)]
            fn wrapping_add(self, other: Self) -> Self {
                self.wrapping_add(other)
            }

            #[inline(always)]
            fn first(self) -> usize {
                self as usize & 1
            }

            #[inline(always)]
            fn count_low(self, len: usize) -> usize {
                self.unbounded_shl(Self::BITS - len as u32).count_ones() as usize
            }
        }
    )*};
}

bits!(u64, u128);

/// Which rows hold `symbol`. They are at most `B::LEN`, in whole vectors of 64 bytes.
#[inline(always)]
pub(super) fn rows_with<V: Simd, S: Unit, B: Bits>(simd: V, rows: &[S], symbol: S) -> B {
    let (symbol, lanes): (u32, _) = (symbol.into(), 64 / S::WIDTH);
    let mut equal = B::from(0);
    for (index, group) in rows.chunks_exact(lanes).enumerate() {
        let bits = if S::WIDTH == 1 {
            let group = u8x64::from_slice(simd, bytemuck::cast_slice(group));
            group.simd_eq(symbol as u8).to_bitmask()
        } else {
            let group = u32x16::from_slice(simd, bytemuck::cast_slice(group));
            group.simd_eq(symbol).to_bitmask()
        };
        equal = equal | B::from(bits) << (index * lanes);
    }
    equal
}

/// The value of a column's top cell, and the rows in which the value rises or falls. A bit never
/// affects those before it, so any past the last row do no harm.
pub(super) struct Column<B> {
    top: usize,
    rising: B,
    /// Unused without substitutions, where every row that does not rise falls.
    falling: B,
}

impl<B: Bits> Column<B> {
    /// Column 0, from so many rows above the table. The cell in row `-i` is taken to cost `i`.
    #[inline(always)]
    pub(super) fn first(rows_above: usize) -> Self {
        let rising = !B::from(0) << rows_above;
        Self {
            top: rows_above,
            rising,
            falling: !rising,
        }
    }

    /// Becomes the next column, whose symbol is in the rows of `equal`. With `DOWN` it also moves
    /// down one row, so that each bit stays on its diagonal.
    #[inline(always)]
    pub(super) fn step<const DOWN: bool>(&mut self, metric: Metric, equal: B) {
        let (rising, falling) = (self.rising, self.falling);
        let sum = (equal & rising).wrapping_add(rising);
        // Hyyrö's D0: the cells that cost no more than the one before on their diagonal.
        let free = (sum ^ rising) | (equal | falling);
        // The complement of his HP: those that cost no more than the one to their left.
        let not_up = (sum | (rising | equal)) & !falling;
        match (metric, DOWN) {
            (Metric::Indel, false) => {
                self.top += 1;
                self.rising = sum | (rising & !equal);
            }
            (Metric::Indel, true) => {
                let rising = sum | (rising & !equal);
                self.top += 2 * rising.first();
                self.rising = rising >> 1 | B::from(1) << (B::LEN - 1);
            }
            (Metric::Levenshtein, false) => {
                self.top += 1;
                self.rising = (rising & free) << 1 | (not_up << 1 & !free);
                self.falling = free & !(not_up << 1);
            }
            (Metric::Levenshtein, true) => {
                self.top += (!free).first();
                self.rising = (rising & free) | (not_up & !(free >> 1));
                self.falling = free >> 1 & !not_up;
            }
        }
    }

    /// The value of the cell this many rows below the top.
    #[inline(always)]
    pub(super) fn value(&self, metric: Metric, rows: usize) -> usize {
        let falling = match metric {
            Metric::Indel => !self.rising,
            Metric::Levenshtein => self.falling,
        };
        self.top + self.rising.count_low(rows) - falling.count_low(rows)
    }
}
