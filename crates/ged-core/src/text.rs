//! Counts, lengths, bounds and other people's text, as the crates of this workspace print them. It
//! is no part of the stable interface.

/// What lengths are measured in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    /// The input is geographic.
    Metres,
    /// Whatever the coordinates are in.
    Plain,
}

impl Unit {
    /// Metres if the input is geographic.
    pub fn new(geographic: bool) -> Self {
        if geographic {
            Self::Metres
        } else {
            Self::Plain
        }
    }

    /// `m`, if the unit is known.
    pub fn symbol(self) -> Option<&'static str> {
        (self == Self::Metres).then_some("m")
    }

    /// A length in full, such as the gap.
    pub fn exact(self, value: f64) -> String {
        match self.symbol() {
            Some(symbol) => format!("{} {symbol}", number(value)),
            None => number(value),
        }
    }

    /// A length as the value of a flag.
    pub fn typed(self, value: f64) -> String {
        self.exact(value).replace(' ', "")
    }

    /// A length to three digits, in kilometres when it is long.
    pub fn rough(self, value: f64) -> String {
        match self {
            Self::Metres if value >= 999.5 => format!("{} km", number(rounded(value / 1e3, 3))),
            _ => self.exact(rounded(value, 3)),
        }
    }

    /// A distance, rounded up so that it passes as a cutoff for itself as printed.
    pub fn distance(self, value: f64) -> String {
        // Rounding noise, which the cutoff allows for, must not add a unit in the last place.
        let up = |scaled: f64| (scaled * (1.0 - 1e-13)).ceil();
        self.exact(to_decimals(value, decimals(value, 6).max(2), up))
    }

    /// A lower bound, rounded down so that it stays one.
    pub fn lower_bound(self, value: f64) -> String {
        self.exact(to_decimals(value, decimals(value, 6).max(2), f64::floor))
    }
}

/// With commas between the thousands.
pub fn grouped(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

/// `1 point`, `1,726 points`.
pub fn count(number: usize, noun: &str) -> String {
    let plural = if number == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", grouped(number as u64))
}

/// A share of one. It shows as 0% or 100% only when it is.
pub fn percent(share: f64) -> String {
    match share {
        0.0 | 1.0 => format!("{}%", 100.0 * share),
        ..0.0005 => "under 0.1%".into(),
        _ => format!("{:.1}%", (100.0 * share).min(99.9)),
    }
}

/// A lower bound on a share, rounded down so that it stays one.
pub fn percent_at_least(share: f64) -> String {
    percent((share * 1000.0).floor() / 1000.0)
}

/// A time as a stopwatch shows it: `4:37`, `1:46:12`.
pub fn duration(seconds: f64) -> String {
    let whole = seconds.round() as u64;
    match (whole / 3600, whole / 60 % 60, whole % 60) {
        (0, minutes, seconds) => format!("{minutes}:{seconds:02}"),
        (hours, minutes, seconds) => format!("{hours}:{minutes:02}:{seconds:02}"),
    }
}

/// In the fewest digits that read back the same, with an exponent only at the extremes.
pub fn number(value: f64) -> String {
    if value == 0.0 || (1e-5..1e15).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// A value to so many significant digits. Whole digits are kept, unless it prints with an exponent.
pub fn rounded(value: f64, digits: i32) -> f64 {
    let least = if value.abs() < 1e15 { 0 } else { i32::MIN };
    // Adding zero turns -0 into 0.
    to_decimals(value, decimals(value, digits).max(least), f64::round) + 0.0
}

/// The decimals that show so many significant digits of a value.
fn decimals(value: f64, digits: i32) -> i32 {
    digits - 1 - value.abs().clamp(1e-300, 1e300).log10().floor() as i32
}

fn to_decimals(value: f64, decimals: i32, to_whole: impl Fn(f64) -> f64) -> f64 {
    let scaled = value * 10f64.powi(decimals);
    if scaled.abs() >= 1e12 {
        return value;
    }
    // Parsing gives the float that prints as these very digits, which a division might not.
    format!("{}e{}", to_whole(scaled), -decimals)
        .parse()
        .unwrap_or(value)
}

/// The ladder of round numbers: rung 0 is 1, and it goes on 2, 5, 10, 20 and down 0.5, 0.2, 0.1.
pub fn round_number(rung: i32) -> f64 {
    let digit = [1, 2, 5][rung.rem_euclid(3) as usize];
    // As above, a power would not print as this very number.
    format!("{digit}e{}", rung.div_euclid(3))
        .parse()
        .expect("a float literal")
}

/// The highest rung whose round number is not above a value.
pub fn rung_below(value: f64) -> i32 {
    let value = value.clamp(1e-300, 1e300);
    let top = 3 * value.log10().floor() as i32 + 3;
    (top - 4..=top)
        .rfind(|&rung| round_number(rung) <= value)
        .unwrap_or(top)
}

/// The largest round number that is not above a value.
pub fn round_down(value: f64) -> f64 {
    round_number(rung_below(value))
}

/// Text that stays on one line and cannot steer a terminal: control characters are spelt out.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}

#[cfg(test)]
mod tests {
    use super::Unit::{Metres, Plain};
    use super::{grouped, number, percent, percent_at_least, round_down, rounded};

    #[test]
    fn printed_bounds_enclose_the_value() {
        for power in -170..170 {
            for digits in [1.0, 1.000_000_1, 2.75, 3.333_333_333_333, 9.999_999_9] {
                let value = digits * 10f64.powi(power);
                let read = |text: String| text.parse::<f64>().unwrap();
                let (low, high) = (read(Plain.lower_bound(value)), read(Plain.distance(value)));
                assert!(
                    low <= value * (1.0 + 1e-15) && low > value * 0.9999,
                    "{low} for {value}"
                );
                assert!(
                    high >= value * (1.0 - 2e-13) && high < value * 1.0001,
                    "{high} for {value}"
                );
            }
        }
        assert_eq!(
            [0.0004, 0.5579, 0.99999].map(percent_at_least),
            ["0%", "55.7%", "99.9%"]
        );
    }

    #[test]
    fn figures_read_well() {
        assert_eq!(Plain.distance(1.000_000_000_000_000_2), "1");
        assert_eq!(Plain.distance(0.0), "0");
        assert_eq!(Metres.distance(253_956.525_168), "253956.53 m");
        assert_eq!(Metres.rough(809.6), "810 m");
        assert_eq!(Metres.rough(999.7), "1 km");
        assert_eq!(Metres.rough(61_234.0), "61.2 km");
        assert_eq!(Plain.rough(0.012_34), "0.0123");
        assert_eq!(grouped(1_002_003), "1,002,003");
        assert_eq!(
            [0.0, 1e-9, 0.2292, 0.99999, 1.0].map(percent),
            ["0%", "under 0.1%", "22.9%", "99.9%", "100%"]
        );
    }

    #[test]
    fn numbers_keep_whole_digits_and_drop_trailing_zeros() {
        for (value, digits, expected) in [
            (253_956.525, 6, "253957"),
            (-123_456.0, 3, "-123456"),
            (1234.5, 6, "1234.5"),
            (100.0, 6, "100"),
            (0.012_345, 3, "0.0123"),
            (-0.0, 3, "0"),
            (1.2345e150, 3, "1.23e150"),
            (2.5e-7, 3, "2.5e-7"),
            (f64::INFINITY, 3, "inf"),
        ] {
            assert_eq!(number(rounded(value, digits)), expected);
        }
        assert_eq!([1.0, 4.9, 730.0].map(round_down), [1.0, 2.0, 500.0]);
    }
}
