//! Numbers, times and names as people read them.

/// Appends formatted text to a `String`, which cannot fail.
macro_rules! put {
    ($out:expr, $($format:tt)*) => {{
        use std::fmt::Write as _;
        let _ = write!($out, $($format)*);
    }};
}
pub(crate) use put;

/// What lengths are measured in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unit {
    Metres,
    Plain,
}

impl Unit {
    /// A length to three digits, in kilometres when it is long.
    pub(crate) fn length(self, value: f64) -> String {
        match self {
            Self::Metres if value >= 999.5 => format!("{} km", number(value / 1000.0, 3)),
            Self::Metres => format!("{} m", number(value, 3)),
            Self::Plain => number(value, 3),
        }
    }

    /// A distance or gap to six digits, in the unit that it was computed in.
    pub(crate) fn cost(self, value: f64) -> String {
        match self {
            Self::Metres => format!("{} m", number(value, 6)),
            Self::Plain => number(value, 6),
        }
    }
}

/// A number to so many significant digits; whole digits are kept, and trailing zeros are not.
pub(crate) fn number(value: f64, digits: usize) -> String {
    let size = value.abs();
    if size == 0.0 {
        return "0".into();
    }
    if !size.is_finite() {
        return value.to_string();
    }
    let trimmed = |text: &str| match text.split_once('.') {
        Some((whole, part)) => format!("{}.{}", grouped(whole), part.trim_end_matches('0'))
            .trim_end_matches('.')
            .to_owned(),
        None => grouped(text),
    };
    if (1e-4..1e12).contains(&size) {
        let decimals = (digits as f64 - 1.0 - size.log10().floor()).max(0.0) as usize;
        trimmed(&format!("{value:.decimals$}"))
    } else {
        let text = format!("{value:.*e}", digits - 1);
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        format!("{}e{exponent}", trimmed(mantissa))
    }
}

/// A count with its thousands set apart.
pub(crate) fn count(value: usize) -> String {
    grouped(&value.to_string())
}

/// A count and its noun, such as "1 point" or "2,000 points".
pub(crate) fn counted(value: usize, noun: &str) -> String {
    let plural = if value == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", count(value))
}

fn grouped(whole: &str) -> String {
    let mut text = String::new();
    for (at, digit) in whole.char_indices() {
        if text.ends_with(|last: char| last.is_ascii_digit())
            && (whole.len() - at).is_multiple_of(3)
        {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// The largest of 1, 2 and 5 times a power of ten that is at most `limit`.
pub(crate) fn round_down(limit: f64) -> f64 {
    let power = 10f64.powf(limit.log10().floor());
    let factor = [5.0, 2.0].into_iter().find(|f| f * power <= limit);
    factor.unwrap_or(1.0) * power
}

/// Text that stays text in XML and HTML, within an element or a quoted attribute.
pub(crate) fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => safe.push_str("&amp;"),
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            '"' => safe.push_str("&quot;"),
            '\'' => safe.push_str("&#39;"),
            '\t' | '\n' | '\r' => safe.push(' '),
            // XML has no way to write these.
            '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => safe.push(char::REPLACEMENT_CHARACTER),
            other => safe.push(other),
        }
    }
    safe
}

/// At most `most` characters. The middle goes, because paths differ at either end.
pub(crate) fn shortened(text: &str, most: usize) -> String {
    let length = text.chars().count();
    if length <= most {
        return text.to_owned();
    }
    let head = most / 3;
    let tail = text.chars().skip(length - (most - head - 1));
    text.chars().take(head).chain(['…']).chain(tail).collect()
}

/// Breaks text at spaces into lines of about `width` characters.
pub(crate) fn wrapped(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < width => {
                put!(line, " {word}");
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::{Unit, number, round_down, shortened};

    #[test]
    fn numbers_keep_whole_digits_and_drop_trailing_zeros() {
        for (value, digits, expected) in [
            (253_956.525, 6, "253,957"),
            (-123_456.0, 3, "-123,456"),
            (1234.5, 6, "1,234.5"),
            (100.0, 6, "100"),
            (0.012_345, 3, "0.0123"),
            (-0.0, 3, "0"),
            (1e150, 3, "1e150"),
            (2.5e-7, 3, "2.5e-7"),
        ] {
            assert_eq!(number(value, digits), expected);
        }
        assert_eq!(Unit::Metres.length(999.6), "1 km");
        assert_eq!(Unit::Metres.length(810.2), "810 m");
        assert_eq!([1.0, 4.9, 730.0].map(round_down), [1.0, 2.0, 500.0]);
    }

    #[test]
    fn long_names_lose_their_middle() {
        assert_eq!(shortened("äbcdefghijkl.gpx", 9), "äbc…l.gpx");
    }
}
