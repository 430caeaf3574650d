//! One or two machine words with a bit for each row, and the rows that hold a symbol.

use std::ops::{BitAnd, BitOr, BitXor, Not, Shl, Shr};

use fearless_simd::prelude::{Simd, SimdBase, SimdMask};
use fearless_simd::{u8x64, u32x16};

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
    const ROWS: usize;
    fn wrapping_add(self, other: Self) -> Self;
    /// The lowest bit.
    fn first(self) -> usize;
    /// The ones among the lowest `len` bits.
    fn count_low(self, len: usize) -> usize;
}

macro_rules! bits {
    ($($word:ty),*) => {$(
        impl Bits for $word {
            const ROWS: usize = Self::BITS as usize;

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

/// Which rows hold `symbol`. They are at most `B::ROWS`, in whole vectors of 64 bytes.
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
