//! Direct comparison of bytes, a word or a block at a time.

use fearless_simd::{Level, dispatch, prelude::Simd, prelude::SimdBase, prelude::SimdMask, u8x64};

use crate::symbols::Unit;

/// The bytes in a block.
pub(crate) const BLOCK: usize = 64;

/// The bytes in a word.
pub(crate) const WORD: usize = 8;

/// One bit for each byte at which two blocks differ.
#[inline(always)]
fn differences<V: Simd>(simd: V, a: &[u8; BLOCK], b: &[u8; BLOCK]) -> u64 {
    !u8x64::from_slice(simd, a)
        .simd_eq(u8x64::from_slice(simd, b))
        .to_bitmask()
}

/// How many bytes agree at the start.
#[inline(always)]
pub(crate) fn prefix_bytes<V: Simd>(simd: V, a: &[u8], b: &[u8]) -> usize {
    let mut agreed = 0;
    for (x, y) in a.as_chunks().0.iter().zip(b.as_chunks().0) {
        let differences = differences(simd, x, y);
        if differences != 0 {
            return agreed + differences.trailing_zeros() as usize;
        }
        agreed += BLOCK;
    }
    agreed + short_prefix(&a[agreed..], &b[agreed..])
}

#[inline]
fn short_prefix(a: &[u8], b: &[u8]) -> usize {
    let mut agreed = 0;
    for (&x, &y) in a.as_chunks().0.iter().zip(b.as_chunks().0) {
        let differences = u64::from_le_bytes(x) ^ u64::from_le_bytes(y);
        if differences != 0 {
            return agreed + differences.trailing_zeros() as usize / 8;
        }
        agreed += WORD;
    }
    agreed
        + a[agreed..]
            .iter()
            .zip(&b[agreed..])
            .take_while(|(x, y)| x == y)
            .count()
}

/// How many bytes agree at the end.
#[inline(always)]
fn suffix_bytes<V: Simd>(simd: V, a: &[u8], b: &[u8]) -> usize {
    let mut agreed = 0;
    for (x, y) in a
        .as_rchunks()
        .1
        .iter()
        .rev()
        .zip(b.as_rchunks().1.iter().rev())
    {
        let differences = differences(simd, x, y);
        if differences != 0 {
            return agreed + differences.leading_zeros() as usize;
        }
        agreed += BLOCK;
    }
    let rest = a.iter().rev().zip(b.iter().rev()).skip(agreed);
    agreed + rest.take_while(|(x, y)| x == y).count()
}

/// How many symbols agree at the start, and how many of the others at the end.
pub(crate) fn common_ends<S: Unit>(level: Level, a: &[S], b: &[S]) -> (usize, usize) {
    let bytes = bytemuck::cast_slice::<S, u8>;
    dispatch!(level, simd => {
        let prefix = prefix_bytes(simd, bytes(a), bytes(b)) / S::WIDTH;
        (prefix, suffix_bytes(simd, bytes(&a[prefix..]), bytes(&b[prefix..])) / S::WIDTH)
    })
}
