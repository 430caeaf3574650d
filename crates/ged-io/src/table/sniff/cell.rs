//! What one cell looks like, and which decimal mark it speaks for.

use crate::Decimal;
use crate::values::degrees::{self, Axis};
use crate::values::{is_any_of, number, time};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Missing,
    Number,
    /// An angle with a hemisphere letter or a degree sign.
    Angle(Option<Axis>),
    /// A date, a time of day or both, in any order of day and month.
    Time,
    Text,
}

impl Kind {
    pub(super) fn of(text: &[u8]) -> Self {
        if number::quick(text, b'.').is_some() || is_spreadsheet_error(text) {
            Self::Number
        } else if number::is_missing(text) {
            Self::Missing
        } else if text.is_ascii() && !text.iter().any(u8::is_ascii_digit) {
            Self::Text
        } else if time::timestamp(text).is_some() {
            Self::Time
        } else if text.iter().any(|byte| {
            *byte == b'_'
                || (byte.is_ascii_alphabetic()
                    && !b"degnorthsuaw".contains(&byte.to_ascii_lowercase()))
        }) {
            // Such a letter is in no exponent or hemisphere, which saves the slow attempts below.
            if is_time(text) {
                Self::Time
            } else {
                Self::Text
            }
        } else if Marks::of(text) != Marks::Neither {
            Self::Number
        } else if is_time(text) {
            Self::Time
        } else {
            match degrees::parse(text) {
                // "E1" and "N2" are names, and "5s" is a duration.
                Some((_, Some(axis)))
                    if text
                        .iter()
                        .any(|byte| b"., '".contains(byte) || !byte.is_ascii())
                        && !text.ends_with(b"s") =>
                {
                    Self::Angle(Some(axis))
                }
                Some((_, None)) if !text.is_ascii() => Self::Angle(None),
                _ => Self::Text,
            }
        }
    }

    pub(super) fn is_numeric(self) -> bool {
        matches!(self, Self::Number | Self::Angle(_))
    }

    pub(super) fn is_value(self) -> bool {
        self.is_numeric() || self == Self::Time
    }
}

/// `14/06/2024`, `14.06.2024 13:42`, `2024-6-14`, `1:42:22 PM`.
fn is_time(text: &[u8]) -> bool {
    let is_date = |word: &[u8]| {
        b"-/.".iter().any(|mark| {
            let parts = || word.split(|byte| byte == mark);
            parts().count() == 3
                && parts().all(|part| {
                    (1..=4).contains(&part.len()) && part.iter().all(u8::is_ascii_digit)
                })
        })
    };
    let is_clock = |word: &[u8]| {
        matches!(
            word,
            [b'0'..=b'9', b':', b'0'..=b'9', ..]
                | [b'0'..=b'9', b'0'..=b'9', b':', b'0'..=b'9', ..]
        ) && word
            .iter()
            .all(|byte| byte.is_ascii_digit() || b":.,+-Z".contains(byte))
            && word.iter().filter(|byte| b".,".contains(byte)).count() <= 1
    };
    let mut words = text.split(|&byte| byte == b' ');
    words
        .next()
        .is_some_and(|word| is_date(word) || is_clock(word))
        && words.all(|word| is_clock(word) || is_any_of(word, &["am", "pm", "utc"]))
}

/// The decimal marks under which a cell is a number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Marks {
    Neither,
    Only(Decimal),
    /// Both, with one value: `12`.
    Indifferent,
    /// Both, with different values: `1,234`. This is the mark that it has.
    Ambiguous(Decimal),
}

impl Marks {
    pub(super) fn of(text: &[u8]) -> Self {
        match (
            number::spelled(text, Decimal::Point),
            number::spelled(text, Decimal::Comma),
        ) {
            (None, None) => Self::Neither,
            (Some(_), None) => Self::Only(Decimal::Point),
            (None, Some(_)) => Self::Only(Decimal::Comma),
            (Some(point), Some(comma)) if point.abs() < comma.abs() => {
                Self::Ambiguous(Decimal::Point)
            }
            (Some(point), Some(comma)) if point.abs() > comma.abs() => {
                Self::Ambiguous(Decimal::Comma)
            }
            _ => Self::Indifferent,
        }
    }
}

/// Like NaN, this is a number gone wrong, and must be refused rather than pass for a name or a comment.
fn is_spreadsheet_error(text: &[u8]) -> bool {
    text.starts_with(b"#")
        && is_any_of(
            text,
            &[
                "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!", "#WERT!", "#NV",
                "#ZAHL!", "#BEZUG!",
            ],
        )
}

/// Whether a row that starts with this cell is a comment.
#[inline]
pub(super) fn starts_comment(text: &[u8]) -> bool {
    match text {
        [b'#', ..] => !is_spreadsheet_error(text) && !number::is_missing(text),
        [b'%', ..] | [b'/', b'/', ..] | [b'`', b'`', b'`', ..] => true,
        _ => false,
    }
}

/// Whether a row that starts with this cell sums up the others.
#[inline]
pub(super) fn starts_total(text: &[u8]) -> bool {
    text.first().is_some_and(u8::is_ascii_alphabetic)
        && is_any_of(
            text.strip_suffix(b":").unwrap_or(text),
            &[
                "total",
                "totals",
                "grand total",
                "sum",
                "average",
                "mean",
                "summe",
                "gesamt",
            ],
        )
}

/// A number with a unit, a currency, brackets or a trailing minus; or two with a mark between them.
pub(super) fn is_decorated_number(text: &[u8]) -> bool {
    if text.first().is_some_and(u8::is_ascii_alphabetic) {
        return false;
    }
    let text = crate::values::plain_text(text);
    let core = match text.rsplit_once(' ') {
        Some((core, unit)) if unit.len() <= 6 && !unit.contains(char::is_numeric) => core,
        _ => text.trim_end_matches(|c: char| c.is_alphabetic() && text.contains('.')),
    };
    let core = core.trim_matches(|c| "$€£¥%()[]- ".contains(c));
    core.contains(|c: char| c.is_ascii_digit())
        && core
            .chars()
            .all(|c| c.is_ascii_digit() || ".,; ".contains(c))
        && core.matches('.').count() <= 2
}

/// Well-known text, such as `POINT (8.25 47.5)`.
pub(super) fn is_geometry(text: &[u8]) -> bool {
    let kind = text
        .split(|byte| b" (".contains(byte))
        .next()
        .unwrap_or_default();
    text.ends_with(b")")
        && matches!(
            kind,
            b"POINT" | b"MULTIPOINT" | b"LINESTRING" | b"MULTILINESTRING"
        )
}
