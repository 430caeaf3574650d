//! Direct comparison of bytes, a word or a block at a time.

use fearless_simd::prelude::{Simd, SimdBase, SimdMask};
use fearless_simd::{Level, dispatch, u8x64};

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

/// The bytes of both texts from `a[i]` and `b[j]` on, if each has so many.
#[inline(always)]
fn windows<'a, S: Unit, const BYTES: usize>(
    (a, b): (&'a [S], &'a [S]),
    i: u32,
    j: u32,
) -> Option<(&'a [u8; BYTES], &'a [u8; BYTES])> {
    let (i, j, len) = (i as usize, j as usize, BYTES / S::WIDTH);
    // In this form the limits are computed outside the caller's loop.
    if i > a.len().checked_sub(len)? || j > b.len().checked_sub(len)? {
        return None;
    }
    let x: &[u8] = bytemuck::cast_slice(&a[i..][..len]);
    let y: &[u8] = bytemuck::cast_slice(&b[j..][..len]);
    Some((x.first_chunk()?, y.first_chunk()?))
}

/// How many symbols agree from `a[i]` and `b[j]` on, if a word fits in both and finds a difference.
#[inline(always)]
pub(crate) fn one_word<S: Unit>(texts: (&[S], &[S]), i: u32, j: u32) -> Option<u32> {
    let (&x, &y) = windows(texts, i, j)?;
    let differences = u64::from_le_bytes(x) ^ u64::from_le_bytes(y);
    (differences != 0).then_some(differences.trailing_zeros() / (8 * S::WIDTH as u32))
}

/// As [`one_word`], for a block.
#[inline(always)]
pub(crate) fn one_block<V: Simd, S: Unit>(
    simd: V,
    texts: (&[S], &[S]),
    i: u32,
    j: u32,
) -> Option<u32> {
    let (x, y) = windows(texts, i, j)?;
    let differences = differences(simd, x, y);
    (differences != 0).then_some(differences.trailing_zeros() / S::WIDTH as u32)
}

/// As [`one_block`], backwards from `i` and `j` symbols before the ends.
#[inline(always)]
pub(crate) fn one_block_back<V: Simd, S: Unit>(
    simd: V,
    (a, b): (&[S], &[S]),
    i: u32,
    j: u32,
) -> Option<u32> {
    let start = |text: &[S], passed: u32| {
        (text.len() as u32).wrapping_sub(passed + (BLOCK / S::WIDTH) as u32)
    };
    // A start before the text wraps round to one far past its end.
    let (x, y) = windows((a, b), start(a, i), start(b, j))?;
    let differences = differences(simd, x, y);
    (differences != 0).then_some(differences.leading_zeros() / S::WIDTH as u32)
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

/// The mirror image of [`prefix_bytes`]: how many of the first `len` bytes agree at their end.
#[inline(always)]
pub(crate) fn suffix_bytes<V: Simd>(simd: V, a: &[u8], b: &[u8], len: usize) -> usize {
    let (x, y) = (&a[..len], &b[..len]);
    let mut agreed = 0;
    for (x, y) in x.as_rchunks().1.iter().zip(y.as_rchunks().1).rev() {
        let differences = differences(simd, x, y);
        if differences != 0 {
            return agreed + differences.leading_zeros() as usize;
        }
        agreed += BLOCK;
    }
    let (Some(first_a), Some(first_b)) = (a.first_chunk(), b.first_chunk()) else {
        return short_suffix(x, y);
    };
    let rest = differences(simd, first_a, first_b) << 1 << (BLOCK - 1 - (len - agreed));
    len.min(agreed + rest.leading_zeros() as usize)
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
        if prefix == len {
            return (len, 0);
        }
        let (a, b) = (bytes(&a[a.len() - len..]), bytes(&b[b.len() - len..]));
        (prefix, (suffix_bytes(simd, a, b, len * S::WIDTH) / S::WIDTH).min(len - prefix))
    })
}
