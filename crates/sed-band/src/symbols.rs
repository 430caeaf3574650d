//! From texts of any tokens to bytes or 32-bit symbols, so that the engines are compiled once.

use std::collections::HashMap;
use std::hash::Hash;

use castaway::cast;
use foldhash::fast::RandomState;

use crate::Text;

/// The symbol types that the engines work on.
pub(crate) trait Unit: bytemuck::Pod + lcp_oracle::Symbol + Hash + Into<u32> {
    /// The bytes of a symbol.
    const WIDTH: usize = size_of::<Self>();
}

impl Unit for u8 {}
impl Unit for u32 {}

/// Two texts in which symbols agree, across the texts, exactly where the caller's tokens do.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Symbols<'a> {
    Bytes(&'a [u8], &'a [u8]),
    Wide(&'a [u32], &'a [u32]),
}

/// Two texts, less the tokens at either end that are already known to match.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Pair<'a> {
    pub(crate) prefix: usize,
    pub(crate) middle: Symbols<'a>,
    pub(crate) suffix: usize,
}

/// Calls `run` on the texts: in place if they are bytes, `u32` or `char`, else numbered.
pub(crate) fn with_pair<T: Eq + Hash, R>(
    a: &(impl Text<T> + ?Sized),
    b: &(impl Text<T> + ?Sized),
    run: impl FnOnce(Pair<'_>) -> R,
) -> R {
    let whole = |middle| Pair {
        prefix: 0,
        middle,
        suffix: 0,
    };
    if let (Some(a), Some(b)) = (a.as_ascii(), b.as_ascii()) {
        return run(whole(Symbols::Bytes(a, b)));
    }
    a.with_symbols(|a| {
        b.with_symbols(|b| match in_place(a, b) {
            Some(middle) => run(Pair {
                prefix: 0,
                middle,
                suffix: 0,
            }),
            None => with_numbered(a, b, run),
        })
    })
}

fn in_place<'a, T>(a: &'a [T], b: &'a [T]) -> Option<Symbols<'a>> {
    if let (Ok(a), Ok(b)) = (cast!(a, &[u8]), cast!(b, &[u8])) {
        Some(Symbols::Bytes(a, b))
    } else if let (Ok(a), Ok(b)) = (cast!(a, &[u32]), cast!(b, &[u32])) {
        Some(Symbols::Wide(a, b))
    } else if let (Ok(a), Ok(b)) = (cast!(a, &[i32]), cast!(b, &[i32])) {
        Some(Symbols::Wide(
            bytemuck::cast_slice(a),
            bytemuck::cast_slice(b),
        ))
    } else if let (Ok(a), Ok(b)) = (cast!(a, &[char]), cast!(b, &[char])) {
        Some(Symbols::Wide(
            bytemuck::cast_slice(a),
            bytemuck::cast_slice(b),
        ))
    } else {
        None
    }
}

fn with_numbered<T: Eq + Hash, R>(a: &[T], b: &[T], run: impl FnOnce(Pair<'_>) -> R) -> R {
    // Comparing is far cheaper than hashing, so the common ends are never numbered.
    let prefix = a.iter().zip(b).take_while(|(x, y)| x == y).count();
    let (a, b) = (&a[prefix..], &b[prefix..]);
    let suffix = a
        .iter()
        .rev()
        .zip(b.iter().rev())
        .take_while(|(x, y)| x == y)
        .count();
    let (a, b, alphabet) = number(&a[..a.len() - suffix], &b[..b.len() - suffix]);
    if alphabet > 256 {
        return run(Pair {
            prefix,
            middle: Symbols::Wide(&a, &b),
            suffix,
        });
    }
    let narrow = |text: Vec<u32>| text.iter().map(|&symbol| symbol as u8).collect::<Vec<_>>();
    run(Pair {
        prefix,
        middle: Symbols::Bytes(&narrow(a), &narrow(b)),
        suffix,
    })
}

/// Numbers the tokens of `a` from 1 in order of appearance; those of `b` that `a` lacks all get 0.
/// Also gives a bound that every number is below.
pub(crate) fn number<T: Eq + Hash>(a: &[T], b: &[T]) -> (Vec<u32>, Vec<u32>, usize) {
    let mut numbers = HashMap::with_capacity_and_hasher(a.len().min(256), RandomState::default());
    let number_of = |token| {
        let next = u32::try_from(numbers.len() + 1).expect("fewer than 2³² distinct tokens");
        *numbers.entry(token).or_insert(next)
    };
    let a = a.iter().map(number_of).collect();
    let b = b
        .iter()
        .map(|token| numbers.get(token).copied().unwrap_or(0))
        .collect();
    (a, b, numbers.len() + 1)
}
