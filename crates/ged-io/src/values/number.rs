//! Numbers, always rounded correctly: a quick path for the usual spelling and a slow one for the rest.

use super::{is_any_of, plain_text, trim};
use crate::wording::quoted;
use crate::{Decimal, Error, Result};

/// Longer text is no number that a program or a person wrote; `f64::MAX` in full takes 309 digits.
pub(crate) const MOST_BYTES: usize = 1200;

const POWERS_OF_TEN: [f64; 20] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19,
];

/// A number of the form `-12.5`, with `mark` for the point, or any other that Rust reads if the mark
/// is the point. NaN and infinity are numbers here; whoever takes them must refuse them.
#[inline]
pub(crate) fn quick(text: &[u8], mark: u8) -> Option<f64> {
    let (is_negative, digits) = match text {
        [b'-', digits @ ..] => (true, digits),
        _ => (false, text),
    };
    if digits.len() <= 19 {
        let (mut mantissa, mut mark_at, mut at) = (0_u64, None, 0);
        while let Some(&byte) = digits.get(at) {
            match byte.wrapping_sub(b'0') {
                digit @ 0..10 => mantissa = mantissa * 10 + u64::from(digit),
                _ if byte == mark && mark_at.is_none() => mark_at = Some(at),
                _ => break,
            }
            at += 1;
        }
        // Both operands are exact, so the one division rounds correctly.
        if at == digits.len() && at > usize::from(mark_at.is_some()) && mantissa <= 1 << 53 {
            let size = mantissa as i64 as f64
                / POWERS_OF_TEN[mark_at.map_or(0, |mark_at| at - mark_at - 1)];
            return Some(if is_negative { -size } else { size });
        }
    }
    if mark == b'.' {
        str::from_utf8(text).ok()?.parse().ok()
    } else {
        None
    }
}

/// A number in any spelling: with typographic characters, grouped thousands or a Fortran exponent.
pub(crate) fn spelled(text: &[u8], decimal: Decimal) -> Option<f64> {
    if text.len() > MOST_BYTES {
        return None;
    }
    let text = plain_text(text);
    let (mark, other_mark) = if decimal == Decimal::Point {
        ('.', ',')
    } else {
        (',', '.')
    };
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(&text);
    let sign = &text[..text.len() - unsigned.len()];
    if !unsigned.contains(|c: char| c.is_ascii_digit()) {
        return text.parse().ok();
    }
    let (whole, rest) = unsigned.split_at(
        unsigned
            .find([mark, 'e', 'E', 'd', 'D'])
            .unwrap_or(unsigned.len()),
    );
    if rest.contains(other_mark) || (rest.starts_with(['d', 'D']) && !rest.contains(['+', '-'])) {
        return None;
    }
    let whole = match whole.chars().find(|c| !c.is_ascii_digit()) {
        None => whole.to_owned(),
        Some(between)
            if [other_mark, ' ', '\''].contains(&between) && is_grouped(whole, between) =>
        {
            whole.replace(between, "")
        }
        Some(_) => return None,
    };
    format!(
        "{sign}{whole}{}",
        rest.replace(mark, ".").replace(['d', 'D'], "e")
    )
    .parse()
    .ok()
}

fn is_grouped(whole: &str, between: char) -> bool {
    let mut groups = whole.split(between);
    groups
        .next()
        .is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'))
        && groups.all(|group| group.len() == 3)
        && whole.chars().all(|c| c == between || c.is_ascii_digit())
}

/// Whether trimmed text is empty, or a word that programs write for no value. NaN is not one.
pub(crate) fn is_missing(text: &[u8]) -> bool {
    text.len() <= 6
        && (is_any_of(
            text,
            &[
                "", "na", "n/a", "#n/a", "<na>", "null", "none", "nil", "\\n", "-", "--", "?",
            ],
        ) || (!text.is_ascii() && ["", "-"].contains(&plain_text(text).as_str())))
}

/// A number in a format that knows no thousands, so a comma can only be a decimal mark written by a
/// program in the wrong locale. `None` if it is missing; `what` names it in the error.
#[inline]
pub(crate) fn field(text: &[u8], what: &str) -> Result<Option<f64>> {
    match quick(text, b'.') {
        None => unusual_field(trim(text), what),
        number => Ok(number),
    }
}

#[cold]
fn unusual_field(text: &[u8], what: &str) -> Result<Option<f64>> {
    if is_missing(text) {
        return Ok(None);
    }
    let number = (text.len() <= MOST_BYTES)
        .then(|| plain_text(text).replace(',', ".").parse().ok())
        .flatten();
    number.map(Some).ok_or_else(|| {
        Error::malformed(format!("{what} is {}, which is not a number", quoted(text)))
    })
}
