//! The first word of every slide of a wave, at which most of them end.

use crate::compare::WORD;
use crate::symbols::Unit;

/// How many symbols agree from `a[i]` and `b[j]` on, if the first word of each settles it.
#[inline(always)]
pub(super) fn settle<S: Unit>(a: &[S], b: &[S], i: usize, j: usize) -> Option<usize> {
    let word = |text: &[S], at: usize| {
        let symbols = text.get(at..at.wrapping_add(WORD / S::WIDTH))?;
        Some(u64::from_le_bytes(
            *bytemuck::cast_slice(symbols).first_chunk()?,
        ))
    };
    let differences = word(a, i)? ^ word(b, j)?;
    (differences != 0).then(|| differences.trailing_zeros() as usize / (8 * S::WIDTH))
}
