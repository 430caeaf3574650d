//! Numbers, always rounded correctly: a quick path for the usual spelling and a slow one for the rest.

use super::{is_any_of, plain_text, trim};
use crate::wording::quoted;
use crate::{Decimal, Error, Result};

/// Longer text is no number that a program or a person wrote; `f64::MAX` in full takes 309 digits.
pub(crate) const MOST_BYTES: usize = 1200;

/// A decimal mark under which only whole numbers pass.
pub(crate) const NO_MARK: u8 = b'0';

const POWERS_OF_TEN: [u64; 20] = {
    let (mut powers, mut exponent) = ([1; 20], 1);
    while exponent < 20 {
        powers[exponent] = 10 * powers[exponent - 1];
        exponent += 1;
    }
    powers
};

/// The number of the form `-12.5` that starts the text, with `mark` for the point, and its length.
/// If the mark is the point it may have an exponent, and so be infinite.
#[inline(always)]
pub(crate) fn prefix(text: &[u8], mark: u8) -> Option<(f64, usize)> {
    let is_negative = *text.first()? == b'-';
    let start = usize::from(is_negative);
    let (mut mantissa, mut at) = (0_u64, start);
    while let Some(digit @ 0..10) = text.get(at).map(|byte| byte.wrapping_sub(b'0')) {
        mantissa = mantissa.wrapping_mul(10).wrapping_add(digit.into());
        at += 1;
    }
    let (whole, mut decimals) = (at - start, 0);
    if text.get(at) == Some(&mark) {
        loop {
            let (value, count) = leading_digits(&text[at + 1 + decimals..]);
            mantissa = mantissa
                .wrapping_mul(POWERS_OF_TEN[count])
                .wrapping_add(value);
            decimals += count;
            if count < 8 {
                break;
            }
        }
        at += 1 + decimals;
    }
    if !(1..=19).contains(&(whole + decimals)) || matches!(text.get(at), Some(b'e' | b'E')) {
        return (mark == b'.').then(|| scientific_prefix(text)).flatten();
    }
    // The count of digits is the same from row to row, so this branch is foreseen; one on the size
    // of the mantissa is not.
    let size = (whole + decimals > 15)
        .then(|| multiplied(mantissa, decimals))
        .flatten()
        .unwrap_or_else(|| divided(mantissa, POWERS_OF_TEN[decimals]));
    Some((
        f64::from_bits(size.to_bits() | u64::from(is_negative) << 63),
        at,
    ))
}

/// The two or three numbers with commas between them that start the text, and what follows them.
#[inline(always)]
pub(crate) fn tuple(mut text: &[u8]) -> Option<([Option<f64>; 3], &[u8])> {
    let mut values = [None; 3];
    for (index, slot) in values.iter_mut().enumerate() {
        let (value, length) = prefix(text, b'.')?;
        *slot = Some(value);
        match text[length..].trim_ascii_start() {
            [b',', rest @ ..] => text = rest.trim_ascii_start(),
            _ => return (index > 0).then_some((values, &text[length..])),
        }
    }
    None
}

/// The value and the count of the digits that start the text, up to eight, without a branch on each.
#[inline(always)]
fn leading_digits(text: &[u8]) -> (u64, usize) {
    const ONES: u64 = u64::from_ne_bytes([1; 8]);
    let word = match text.first_chunk() {
        Some(&chunk) => u64::from_le_bytes(chunk),
        None => text
            .iter()
            .rev()
            .fold(0, |word, &byte| word << 8 | u64::from(byte)),
    };
    let values = word ^ (ONES * u64::from(b'0'));
    // A byte above 9 sets its top bit; a carry spoils only the bytes after the first such.
    let count = ((values.wrapping_add(ONES * 0x76) | values) & (ONES << 7)).trailing_zeros() / 8;
    let digits = values.unbounded_shl(64 - 8 * count);
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32, count as usize)
}

/// For each power of ten, its reciprocal cut to 64 bits, and the power of two that scales it.
const RECIPROCALS: [(u64, u32); 20] = {
    let (mut reciprocals, mut exponent) = ([(1 << 63, 63); 20], 1);
    while exponent < 20 {
        let power = POWERS_OF_TEN[exponent];
        let shift = 127 - power.leading_zeros();
        reciprocals[exponent] = (((1 << shift) / power as u128) as u64, shift);
        exponent += 1;
    }
    reciprocals
};

/// As [`divided`] but without a division, or `None` if the result is too near a tie to be sure.
#[inline(always)]
fn multiplied(mantissa: u64, decimals: usize) -> Option<f64> {
    let ((reciprocal, shift), zeros) = (RECIPROCALS[decimals], mantissa.leading_zeros());
    let product = u128::from(mantissa.unbounded_shl(zeros)) * u128::from(reciprocal);
    // This has 63 or 64 bits and is too low by less than 2. Ties lie at multiples of 512.
    let high = (product >> 64) as u64;
    let scale = f64::from_bits(u64::from(1023 + 65 - shift - zeros) << 52);
    (1..511)
        .contains(&(high % 512))
        .then_some((high >> 1 | 1) as i64 as f64 * scale)
}

/// The quotient by a power of ten, correctly rounded.
#[inline(always)]
fn divided(mantissa: u64, power: u64) -> f64 {
    if power == 1 {
        return mantissa as f64;
    }
    if mantissa <= 1 << 53 && power < 1 << 63 {
        // Both operands are exact, so the division rounds once.
        return mantissa as i64 as f64 / power as i64 as f64;
    }
    // A quotient of 63 or 64 bits, whose last bit tells of any remainder, rounds as the true one does.
    let shift = 63 + mantissa.leading_zeros() - power.leading_zeros();
    let (dividend, divisor) = (u128::from(mantissa) << shift, u128::from(power));
    let quotient = dividend / divisor;
    let scale = f64::from_bits(u64::from(1023 - shift) << 52);
    (quotient as u64 | u64::from(quotient * divisor != dividend)) as f64 * scale
}

fn scientific_prefix(text: &[u8]) -> Option<(f64, usize)> {
    let length = text
        .iter()
        .take_while(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-' | b'+' | b'e' | b'E'))
        .count();
    Some((str::from_utf8(&text[..length]).ok()?.parse().ok()?, length))
        .filter(|_| length <= MOST_BYTES)
}

/// Text that is all one [`prefix`] or, if the mark is the point, any other number that Rust reads.
/// NaN and infinity are numbers here; whoever takes them must refuse them.
pub(crate) fn quick(text: &[u8], mark: u8) -> Option<f64> {
    match prefix(text, mark) {
        Some((value, length)) => (length == text.len()).then_some(value),
        None if mark == b'.' && text.len() <= MOST_BYTES => str::from_utf8(text).ok()?.parse().ok(),
        None => None,
    }
}

/// A number in any spelling: with typographic characters, grouped thousands or a Fortran exponent.
pub(crate) fn spelled(text: &[u8], decimal: Decimal) -> Option<f64> {
    let is_foreign = |byte: &u8| {
        byte.is_ascii_graphic()
            && !matches!(
                byte,
                b'0'..=b'9' | b'.' | b',' | b'\'' | b'+' | b'-' | b'e' | b'E' | b'd' | b'D'
            )
    };
    if text.len() > MOST_BYTES
        || (text.iter().any(u8::is_ascii_digit) && text.iter().any(is_foreign))
    {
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

#[cfg(test)]
mod tests {
    use super::{POWERS_OF_TEN, divided, multiplied};

    #[test]
    fn multiplying_by_a_reciprocal_rounds_as_dividing_does() {
        let (mut state, mut answered) = (1_u64, 0);
        for round in 0..200_000 {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1);
            let (mantissa, decimals) = (state >> (round % 23), round % 20);
            if let Some(value) = multiplied(mantissa, decimals) {
                let expected = divided(mantissa, POWERS_OF_TEN[decimals]);
                assert_eq!(value, expected, "{mantissa}e-{decimals}");
                answered += 1;
            }
        }
        assert!(answered > 180_000);
        assert_eq!(multiplied(0, 5), None);
    }
}
