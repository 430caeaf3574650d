//! The bit-parallel method in one machine word, for words and names. It allocates nothing.

use fearless_simd::prelude::{Simd, SimdBase, SimdMask};
use fearless_simd::{Level, dispatch, u32x16};

use crate::Metric;
use crate::symbols::Unit;

/// The most symbols in the shorter text.
pub(crate) const MAX_LEN: usize = 64;

/// The distance, for an `a` of 1 to `MAX_LEN` symbols.
pub(crate) fn distance<S: Unit>(level: Level, metric: Metric, a: &[S], b: &[S]) -> usize {
    if S::WIDTH > 1 {
        return dispatch!(level, simd => by_comparing(simd, metric, a, b));
    }
    let mut table = [0u64; 256];
    for (row, &symbol) in a.iter().enumerate() {
        table[symbol.into() as usize] |= 1 << row;
    }
    let mut column = Column::FIRST;
    for &symbol in b {
        column.step(metric, table[symbol.into() as usize]);
    }
    column.last_value(metric, a.len(), b.len())
}

/// Wide symbols index no table, but all rows are compared with one in four instructions.
#[inline(always)]
fn by_comparing<V: Simd, S: Unit>(simd: V, metric: Metric, a: &[S], b: &[S]) -> usize {
    let mut rows = [0; MAX_LEN];
    rows.iter_mut()
        .zip(a)
        .for_each(|(row, &symbol)| *row = symbol.into());
    let groups = &rows.as_chunks::<16>().0[..a.len().div_ceil(16)];
    let mut column = Column::FIRST;
    for &symbol in b {
        let (symbol, mut equal) = (u32x16::splat(simd, symbol.into()), 0);
        for group in groups.iter().rev() {
            equal = equal << 16 | u32x16::from_slice(simd, group).simd_eq(symbol).to_bitmask();
        }
        column.step(metric, equal);
    }
    column.last_value(metric, a.len(), b.len())
}

/// The steps down one column, as in a lane of a strip. Bits past the last row affect no others.
struct Column {
    rising: u64,
    falling: u64,
}

impl Column {
    const FIRST: Self = Self {
        rising: !0,
        falling: 0,
    };

    #[inline(always)]
    fn step(&mut self, metric: Metric, equal: u64) {
        let Self { rising, falling } = *self;
        let sum = (equal & rising).wrapping_add(rising);
        if metric == Metric::Indel {
            self.rising = sum | (rising & !equal);
            return;
        }
        let free = (sum ^ rising) | equal | falling;
        let up = (falling | !(free | rising)) << 1 | 1;
        self.rising = (rising & free) << 1 | !(free | up);
        self.falling = up & free;
    }

    #[inline(always)]
    fn last_value(&self, metric: Metric, m: usize, n: usize) -> usize {
        let count = |bits: u64| (bits << (MAX_LEN - m)).count_ones() as usize;
        let falling = if metric == Metric::Indel {
            !self.rising
        } else {
            self.falling
        };
        n + count(self.rising) - count(falling)
    }
}
