//! The bit-parallel method on the whole table, for names and lines. It allocates nothing.

use fearless_simd::prelude::{Simd, SimdBase, SimdMask};
use fearless_simd::{dispatch, u8x16};

use super::column::{Bits, Column, rows_with};
use crate::Metric;
use crate::job::Job;
use crate::symbols::Unit;

/// The most symbols in the shorter text.
pub(crate) const MAX_LEN: usize = 128;

/// The rows that are compared with a symbol at once.
const GROUP: usize = 16;

/// The distance if it is at most `bound`, for an `a` of 1 to `MAX_LEN` symbols.
#[inline(always)]
pub(crate) fn distance<S: Unit>(
    job: &mut Job<'_>,
    a: &[S],
    b: &[S],
    bound: usize,
) -> Option<usize> {
    job.work.band_steps += b.len() as u64;
    let (level, metric, bytes) = (job.level, job.metric, bytemuck::cast_slice::<S, u8>);
    let distance = match (S::WIDTH, a.len()) {
        (1, ..=GROUP) => dispatch!(level, simd => few_bytes(simd, metric, bytes(a), bytes(b))),
        (1, ..=64) => dispatch!(level, simd => one_word(simd, metric, bytes(a), bytes(b))),
        (1, _) => dispatch!(level, _ => by_table::<u128>(metric, bytes(a), bytes(b))),
        (_, ..=64) => dispatch!(level, simd => wide::<_, S, u64>(simd, metric, a, b)),
        _ => dispatch!(level, simd => wide::<_, S, u128>(simd, metric, a, b)),
    };
    (distance <= bound).then_some(distance)
}

/// For up to a group of bytes. Comparing them all at each column costs less than clearing a table.
#[inline(always)]
fn few_bytes<V: Simd>(simd: V, metric: Metric, a: &[u8], b: &[u8]) -> usize {
    let rows = u8x16::from_slice(simd, &little_endian(a).to_le_bytes());
    let mut column = Column::<u64>::first(0);
    for &byte in b {
        column.step::<false>(metric, rows.simd_eq(byte).to_bitmask());
    }
    column.value(metric, a.len())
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
    let mut column = Column::<u64>::first(0);
    for &byte in b {
        column.step::<false>(metric, rows_with(simd, &rows, byte));
    }
    column.value(metric, a.len())
}

#[inline(always)]
fn by_table<B: Bits>(metric: Metric, a: &[u8], b: &[u8]) -> usize {
    let (mut table, mut bit) = ([B::from(0); 256], B::from(1));
    for &byte in a {
        table[usize::from(byte)] = table[usize::from(byte)] | bit;
        bit = bit << 1;
    }
    let mut column = Column::first(0);
    for &byte in b {
        column.step::<false>(metric, table[usize::from(byte)]);
    }
    column.value(metric, a.len())
}

/// Wide symbols are too many to index a table, so they are compared at each column.
#[inline(always)]
fn wide<V: Simd, S: Unit, B: Bits>(simd: V, metric: Metric, a: &[S], b: &[S]) -> usize {
    let mut rows = [0u32; MAX_LEN];
    rows.iter_mut()
        .zip(a)
        .for_each(|(row, &symbol)| *row = symbol.into());
    let rows = &rows[..a.len().next_multiple_of(GROUP)];
    let mut column = Column::<B>::first(0);
    for &symbol in b {
        column.step::<false>(metric, rows_with(simd, rows, symbol.into()));
    }
    column.value(metric, a.len())
}
