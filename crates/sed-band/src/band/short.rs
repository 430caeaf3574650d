//! The bit-parallel method in one or two machine words, for names and lines. It allocates nothing.

use std::ops::{BitAnd, BitOr, BitXor, Not, Shl};

use fearless_simd::prelude::{Simd, SimdBase, SimdMask};
use fearless_simd::{Level, dispatch, u8x16, u32x16};

use crate::Metric;
use crate::symbols::Unit;

/// The most symbols in the shorter text.
pub(crate) const MAX_LEN: usize = 128;

/// The rows that are compared with a symbol at once.
const GROUP: usize = 16;

/// The distance, for an `a` of 1 to `MAX_LEN` symbols.
#[inline]
pub(crate) fn distance<S: Unit>(level: Level, metric: Metric, a: &[S], b: &[S]) -> usize {
    let bytes = bytemuck::cast_slice::<S, u8>;
    match (S::WIDTH, a.len()) {
        (1, ..=GROUP) => dispatch!(level, simd => few_bytes(simd, metric, bytes(a), bytes(b))),
        (1, ..=64) => by_table::<u64>(metric, bytes(a), bytes(b)),
        (1, _) => by_table::<u128>(metric, bytes(a), bytes(b)),
        (_, ..=64) => dispatch!(level, simd => wide::<_, S, u64>(simd, metric, a, b)),
        _ => dispatch!(level, simd => wide::<_, S, u128>(simd, metric, a, b)),
    }
}

/// One comparison a column costs less than clearing a table.
#[inline(always)]
fn few_bytes<V: Simd>(simd: V, metric: Metric, a: &[u8], b: &[u8]) -> usize {
    let rows = a
        .iter()
        .rev()
        .fold(0, |rows, &byte| rows << 8 | u128::from(byte));
    let rows = u8x16::from_slice(simd, &rows.to_le_bytes());
    let mut column = Column::<u64>::first();
    for &byte in b {
        column.step(metric, rows.simd_eq(byte).to_bitmask());
    }
    column.last_value(metric, a.len(), b.len())
}

#[inline(never)]
fn by_table<B: Bits>(metric: Metric, a: &[u8], b: &[u8]) -> usize {
    let (mut table, mut bit) = ([B::from(0); 256], B::from(1));
    for &byte in a {
        table[usize::from(byte)] = table[usize::from(byte)] | bit;
        bit = bit << 1;
    }
    let mut column = Column::first();
    for &byte in b {
        column.step(metric, table[usize::from(byte)]);
    }
    column.last_value(metric, a.len(), b.len())
}

/// Wide symbols can index no table.
#[inline(always)]
fn wide<V: Simd, S: Unit, B: Bits>(simd: V, metric: Metric, a: &[S], b: &[S]) -> usize {
    let mut rows = [0; MAX_LEN];
    rows.iter_mut()
        .zip(a)
        .for_each(|(row, &symbol)| *row = symbol.into());
    let groups = &rows.as_chunks::<GROUP>().0[..a.len().div_ceil(GROUP)];
    let mut column = Column::first();
    for &symbol in b {
        let (symbol, mut equal) = (u32x16::splat(simd, symbol.into()), B::from(0));
        for group in groups.iter().rev() {
            equal = equal << GROUP
                | B::from(u32x16::from_slice(simd, group).simd_eq(symbol).to_bitmask());
        }
        column.step(metric, equal);
    }
    column.last_value(metric, a.len(), b.len())
}

/// A bit for each row.
trait Bits:
    Copy
    + From<u64>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
    + Shl<usize, Output = Self>
{
    fn wrapping_add(self, other: Self) -> Self;
    /// The ones among the lowest `len` bits.
    fn count_low(self, len: usize) -> usize;
}

macro_rules! bits {
    ($($word:ty),*) => {$(
        impl Bits for $word {
            #[inline(always)]
            fn wrapping_add(self, other: Self) -> Self {
                self.wrapping_add(other)
            }

            #[inline(always)]
            fn count_low(self, len: usize) -> usize {
                (self << (Self::BITS as usize - len)).count_ones() as usize
            }
        }
    )*};
}

bits!(u64, u128);

/// The steps down one column, as in a lane of a strip. Bits past the last row affect no others.
struct Column<B> {
    rising: B,
    falling: B,
}

impl<B: Bits> Column<B> {
    #[inline(always)]
    fn first() -> Self {
        Self {
            rising: !B::from(0),
            falling: B::from(0),
        }
    }

    #[inline(always)]
    fn step(&mut self, metric: Metric, equal: B) {
        let Self { rising, falling } = *self;
        let sum = (equal & rising).wrapping_add(rising);
        if metric == Metric::Indel {
            self.rising = sum | (rising & !equal);
            return;
        }
        let free = (sum ^ rising) | equal | falling;
        let up = (falling | !(free | rising)) << 1 | B::from(1);
        self.rising = (rising & free) << 1 | !(free | up);
        self.falling = up & free;
    }

    #[inline(always)]
    fn last_value(&self, metric: Metric, m: usize, n: usize) -> usize {
        let falling = if metric == Metric::Indel {
            !self.rising
        } else {
            self.falling
        };
        n + self.rising.count_low(m) - falling.count_low(m)
    }
}
