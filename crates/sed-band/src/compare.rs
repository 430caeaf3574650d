//! Direct comparison of bytes, a word or a block at a time.

use fearless_simd::prelude::{Simd, SimdBase, SimdMask};
use fearless_simd::{Level, dispatch, u8x16, u8x64};

use crate::symbols::Unit;

/// The bytes in a block.
pub(crate) const BLOCK: usize = 64;

/// The bytes in a word.
const WORD: usize = 8;

/// The bytes in the smallest vector.
pub(crate) const GLANCE: usize = 16;

/// One bit for each byte at which two blocks differ.
#[inline(always)]
fn differences<V: Simd>(simd: V, a: &[u8; BLOCK], b: &[u8; BLOCK]) -> u64 {
    !u8x64::from_slice(simd, a)
        .simd_eq(u8x64::from_slice(simd, b))
        .to_bitmask()
}

/// How many symbols agree from `a[i]` and `b[j]` on, if one vector of `BYTES` bytes, a glance or a
/// block, fits in both texts and finds a difference.
#[inline(always)]
pub(crate) fn one_vector<V: Simd, S: Unit, const BYTES: usize>(
    simd: V,
    (a, b): (&[S], &[S]),
    i: u32,
    j: u32,
) -> Option<u32> {
    let (i, j, len) = (i as usize, j as usize, BYTES / S::WIDTH);
    let x: &[u8] = bytemuck::cast_slice(a.get(i..i + len)?);
    let y: &[u8] = bytemuck::cast_slice(b.get(j..j + len)?);
    let differences = match BYTES {
        GLANCE => u8x16::from_slice(simd, x)
            .simd_ne(u8x16::from_slice(simd, y))
            .to_bitmask(),
        _ => differences(simd, x.first_chunk()?, y.first_chunk()?),
    };
    (differences != 0).then_some(differences.trailing_zeros() / S::WIDTH as u32)
}

/// How many of the last `len` bytes of `a` and of `b` agree at their start. The bytes before them
/// let the last block overlap, so that it too is one comparison.
#[inline(always)]
pub(crate) fn prefix_bytes<V: Simd>(simd: V, a: &[u8], b: &[u8], len: usize) -> usize {
    let (x, y) = (&a[a.len() - len..], &b[b.len() - len..]);
    let mut agreed = 0;
    for (x, y) in x.as_chunks().0.iter().zip(y.as_chunks().0) {
        let differences = differences(simd, x, y);
        if differences != 0 {
            return agreed + differences.trailing_zeros() as usize;
        }
        agreed += BLOCK;
    }
    let (Some(last_a), Some(last_b)) = (a.last_chunk(), b.last_chunk()) else {
        return short_prefix(x, y);
    };
    let rest = differences(simd, last_a, last_b) >> 1 >> (BLOCK - 1 - (len - agreed));
    len.min(agreed + rest.trailing_zeros() as usize)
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
    agreed + short_suffix(&a[..a.len() - agreed], &b[..b.len() - agreed])
}

#[inline]
fn short_suffix(a: &[u8], b: &[u8]) -> usize {
    let mut agreed = 0;
    for (&x, &y) in a
        .as_rchunks()
        .1
        .iter()
        .rev()
        .zip(b.as_rchunks().1.iter().rev())
    {
        let differences = u64::from_le_bytes(x) ^ u64::from_le_bytes(y);
        if differences != 0 {
            return agreed + differences.leading_zeros() as usize / 8;
        }
        agreed += WORD;
    }
    let rest = a[..a.len() - agreed]
        .iter()
        .rev()
        .zip(b[..b.len() - agreed].iter().rev());
    agreed + rest.take_while(|(x, y)| x == y).count()
}

/// How many symbols agree at the start, and how many of the others at the end.
pub(crate) fn common_ends<S: Unit>(level: Level, a: &[S], b: &[S]) -> (usize, usize) {
    let bytes = bytemuck::cast_slice::<S, u8>;
    dispatch!(level, simd => {
        let len = a.len().min(b.len());
        let prefix = prefix_bytes(simd, bytes(&a[..len]), bytes(&b[..len]), len * S::WIDTH) / S::WIDTH;
        (prefix, suffix_bytes(simd, bytes(&a[prefix..]), bytes(&b[prefix..])) / S::WIDTH)
    })
}
