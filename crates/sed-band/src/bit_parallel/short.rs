//! The bit-parallel method in one or two machine words, for names and lines. It allocates nothing.

use fearless_simd::prelude::{Simd, SimdBase, SimdMask};
use fearless_simd::{Level, dispatch, u8x16};

use super::bits::{Bits, rows_with};
use crate::Metric;
use crate::symbols::Unit;

/// The most symbols in the shorter text.
pub(crate) const MAX_LEN: usize = 128;

/// The rows that are compared with a symbol at once.
pub(crate) const GROUP: usize = 16;

/// The distance, for an `a` of 1 to `MAX_LEN` symbols.
#[inline]
pub(crate) fn distance<S: Unit>(level: Level, metric: Metric, a: &[S], b: &[S]) -> usize {
    let bytes = bytemuck::cast_slice::<S, u8>;
    match (S::WIDTH, a.len()) {
        (1, ..=GROUP) => dispatch!(level, simd => few_bytes(simd, metric, bytes(a), bytes(b))),
        (1, ..=64) => dispatch!(level, simd => one_word(simd, metric, bytes(a), bytes(b))),
        (1, _) => dispatch!(level, _ => by_table::<u128>(metric, bytes(a), bytes(b))),
        (_, ..=64) => dispatch!(level, simd => wide::<_, S, u64>(simd, metric, a, b)),
        _ => dispatch!(level, simd => wide::<_, S, u128>(simd, metric, a, b)),
    }
}

/// One comparison a column costs less than clearing a table.
#[inline(always)]
fn few_bytes<V: Simd>(simd: V, metric: Metric, a: &[u8], b: &[u8]) -> usize {
    let rows = u8x16::from_slice(simd, &little_endian(a).to_le_bytes());
    let mut column = Column::<u64>::first();
    for &byte in b {
        column.step(metric, rows.simd_eq(byte).to_bitmask());
    }
    column.last_value(metric, a.len(), b.len())
}

/// 1 to 16 bytes as one number, from loads that overlap: a loop's end would be mispredicted.
#[inline(always)]
fn little_endian(bytes: &[u8]) -> u128 {
    let len = bytes.len();
    if let (Some(&low), Some(&high)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let high = u64::from_le_bytes(high).unbounded_shr(8 * (16 - len as u32));
        u128::from(u64::from_le_bytes(low)) | u128::from(high) << 64
    } else if let (Some(&low), Some(&high)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let [low, high] = [low, high].map(|half| u64::from(u32::from_le_bytes(half)));
        u128::from(low | high << (8 * (len - 4)))
    } else {
        let byte = |index: usize| u32::from(bytes[index]) << (8 * index);
        u128::from(byte(0) | byte(len / 2) | byte(len - 1))
    }
}

/// For more than a group of bytes. With wide vectors, comparing still costs less than a table.
#[inline(always)]
fn one_word<V: Simd>(simd: V, metric: Metric, a: &[u8], b: &[u8]) -> usize {
    if V::u8s::LEN <= GROUP {
        return by_table::<u64>(metric, a, b);
    }
    let mut rows = [0; 64];
    for start in [0, 16, 32, 48] {
        let start = start.min(a.len() - GROUP);
        rows[start..start + GROUP].copy_from_slice(&a[start..start + GROUP]);
    }
    let mut column = Column::<u64>::first();
    for &byte in b {
        column.step(metric, rows_with(simd, &rows, byte));
    }
    column.last_value(metric, a.len(), b.len())
}

#[inline(always)]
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
    let mut rows = [0u32; MAX_LEN];
    rows.iter_mut()
        .zip(a)
        .for_each(|(row, &symbol)| *row = symbol.into());
    let rows = &rows[..a.len().next_multiple_of(GROUP)];
    let mut column = Column::<B>::first();
    for &symbol in b {
        column.step(metric, rows_with(simd, rows, symbol.into()));
    }
    column.last_value(metric, a.len(), b.len())
}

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
        let free = (sum ^ rising) | (equal | falling);
        let not_up = ((sum | (rising | equal)) & !falling) << 1;
        self.rising = (rising & free) << 1 | (not_up & !free);
        self.falling = free & !not_up;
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
