//! Direct comparison of two texts, a word or a block at a time.
//!
//! Without `FORWARD`, a function reads both texts from their ends, as if they were reversed.

use std::ops::Range;

use fearless_simd::prelude::{Simd, SimdBase, SimdMask};
use fearless_simd::{Level, dispatch, u8x64};

use crate::symbols::Unit;

/// The bytes in a block.
pub(crate) const BLOCK: usize = 64;

/// The bytes in a machine word.
pub(crate) const WORD: usize = 8;

/// One bit for each byte at which two blocks differ.
#[inline(always)]
fn block_differences<V: Simd>(simd: V, x: &[u8], y: &[u8]) -> u64 {
    let (x, y) = (u8x64::from_slice(simd, x), u8x64::from_slice(simd, y));
    !x.simd_eq(y).to_bitmask()
}

/// The bits at which two words differ.
#[inline(always)]
fn word_differences(x: &[u8], y: &[u8]) -> u64 {
    let word = |bytes| u64::from_le(bytemuck::pod_read_unaligned(bytes));
    word(x) ^ word(y)
}

/// The zeros before the first set bit, if there is one.
#[inline(always)]
fn first_bit<const FORWARD: bool>(bits: u64) -> Option<u32> {
    match (bits, FORWARD) {
        (0, _) => None,
        (_, true) => Some(bits.trailing_zeros()),
        (_, false) => Some(bits.leading_zeros()),
    }
}

/// The bytes of a range of symbols.
#[inline(always)]
fn part<S: Unit, const FORWARD: bool>(text: &[S], range: Range<usize>) -> &[u8] {
    let mirrored = || text.len() - range.end..text.len() - range.start;
    bytemuck::cast_slice(&text[if FORWARD { range } else { mirrored() }])
}

/// So many bytes from symbol `i` on, if the text has them.
#[inline(always)]
fn window<S: Unit, const FORWARD: bool>(text: &[S], i: u32, bytes: usize) -> Option<&[u8]> {
    let (i, len) = (i as usize, bytes / S::WIDTH);
    // In this form the limit is computed outside the caller's loop.
    let after = text.len().checked_sub(len)?.checked_sub(i)?;
    let start = if FORWARD { i } else { after };
    Some(bytemuck::cast_slice(&text[start..][..len]))
}

/// How many symbols agree from `a[i]` and `b[j]` on, if a word fits in both and finds a difference.
#[inline(always)]
pub(crate) fn one_word<S: Unit>((a, b): (&[S], &[S]), i: u32, j: u32) -> Option<u32> {
    let window = window::<S, true>;
    let differences = word_differences(window(a, i, WORD)?, window(b, j, WORD)?);
    Some(first_bit::<true>(differences)? / (8 * S::WIDTH as u32))
}

/// As [`one_word`], for a block.
#[inline(always)]
pub(crate) fn one_block<V: Simd, S: Unit, const FORWARD: bool>(
    simd: V,
    (a, b): (&[S], &[S]),
    (i, j): (u32, u32),
) -> Option<u32> {
    let window = window::<S, FORWARD>;
    let differences = block_differences(simd, window(a, i, BLOCK)?, window(b, j, BLOCK)?);
    Some(first_bit::<FORWARD>(differences)? / S::WIDTH as u32)
}

/// The whole chunks of `N` bytes of two slices of one length, in pairs.
#[inline(always)]
fn chunks<'a, const N: usize, const FORWARD: bool>(
    x: &'a [u8],
    y: &'a [u8],
) -> impl Iterator<Item = (&'a [u8; N], &'a [u8; N])> {
    let whole = |bytes: &'a [u8]| match FORWARD {
        true => bytes.as_chunks().0,
        false => bytes.as_rchunks().1,
    };
    let mut pairs = whole(x).iter().zip(whole(y));
    std::iter::from_fn(move || match FORWARD {
        true => pairs.next(),
        false => pairs.next_back(),
    })
}

/// How many of the `len` symbols from `a[i]` and `b[j]` on agree, before the first that do not.
#[inline(always)]
pub(crate) fn common_len<V: Simd, S: Unit, const FORWARD: bool>(
    simd: V,
    (a, b): (&[S], &[S]),
    (i, j): (usize, usize),
    len: usize,
) -> usize {
    let (symbols, bytes) = (part::<S, FORWARD>, part::<u8, FORWARD>);
    let (x, y) = (symbols(a, i..i + len), symbols(b, j..j + len));
    let mut agreed = 0;
    for (x, y) in chunks::<BLOCK, FORWARD>(x, y) {
        if let Some(more) = first_bit::<FORWARD>(block_differences(simd, x, y)) {
            return (agreed + more as usize) / S::WIDTH;
        }
        agreed += BLOCK;
    }
    // Less than a block is left. One comparison covers it, if the block can begin earlier.
    let (block, left) = (BLOCK / S::WIDTH, (x.len() - agreed) as u32);
    if i.min(j) + len >= block {
        let last = |text, start| symbols(text, start + len - block..start + len);
        let differences = block_differences(simd, last(a, i), last(b, j));
        let rest = match FORWARD {
            true => differences.unbounded_shr(BLOCK as u32 - left),
            false => differences.unbounded_shl(BLOCK as u32 - left),
        };
        return (agreed + first_bit::<FORWARD>(rest).unwrap_or(left) as usize) / S::WIDTH;
    }
    for (x, y) in chunks::<WORD, FORWARD>(x, y) {
        if let Some(bits) = first_bit::<FORWARD>(word_differences(x, y)) {
            return (agreed + bits as usize / 8) / S::WIDTH;
        }
        agreed += WORD;
    }
    let rest = chunks::<1, FORWARD>(bytes(x, agreed..x.len()), bytes(y, agreed..y.len()));
    (agreed + rest.take_while(|(x, y)| x == y).count()) / S::WIDTH
}

/// How many symbols agree at the start, and how many of the others at the end.
pub(crate) fn common_ends<S: Unit>(level: Level, a: &[S], b: &[S]) -> (usize, usize) {
    dispatch!(level, simd => {
        let len = a.len().min(b.len());
        let prefix = common_len::<_, S, true>(simd, (a, b), (0, 0), len);
        if prefix == len {
            return (len, 0);
        }
        (prefix, common_len::<_, S, false>(simd, (a, b), (0, 0), len).min(len - prefix))
    })
}
