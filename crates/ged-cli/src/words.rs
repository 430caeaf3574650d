//! Numbers and lengths, as people read them.

use crate::length::Unit;

/// With commas between the thousands.
pub(crate) fn grouped(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

/// `1 point`, `1,726 points`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    let plural = if number == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", grouped(number as u64))
}

/// A similarity. It shows as 0% or 100% only when it is.
pub(crate) fn percent(share: f64) -> String {
    match share {
        0.0 | 1.0 => format!("{}%", 100.0 * share),
        ..0.0005 => "under 0.1%".into(),
        _ => format!("{:.1}%", (100.0 * share).min(99.9)),
    }
}

/// A length in full, such as the gap.
pub(crate) fn exact(value: f64, unit: Unit) -> String {
    match unit.symbol() {
        Some(symbol) => format!("{} {symbol}", number(value)),
        None => number(value),
    }
}

/// A length as the value of a flag.
pub(crate) fn typed(value: f64, unit: Unit) -> String {
    exact(value, unit).replace(' ', "")
}

/// A length to three digits, in kilometres when it is long.
pub(crate) fn rough(value: f64, unit: Unit) -> String {
    let three_digits = |value: f64| round(value, (2 - exponent(value)).max(0), f64::round);
    match unit {
        Unit::Metres if value >= 999.5 => format!("{} km", number(three_digits(value / 1000.0))),
        _ => exact(three_digits(value), unit),
    }
}

/// A distance, rounded up so that `--max-distance` accepts it as printed.
pub(crate) fn distance(value: f64, unit: Unit) -> String {
    // Rounding noise, which the cutoff allows for, must not add a unit in the last place.
    let up = |scaled: f64| (scaled * (1.0 - 1e-13)).ceil();
    exact(round(value, decimals(value), up), unit)
}

/// A lower bound, rounded down so that it stays one.
pub(crate) fn lower_bound(value: f64, unit: Unit) -> String {
    exact(round(value, decimals(value), f64::floor), unit)
}

/// Six digits, and never fewer than two decimals.
fn decimals(value: f64) -> i32 {
    (5 - exponent(value)).max(2)
}

fn exponent(value: f64) -> i32 {
    value.max(1e-300).log10().floor() as i32
}

fn round(value: f64, decimals: i32, to_whole: impl Fn(f64) -> f64) -> f64 {
    let scaled = value * 10f64.powi(decimals);
    if scaled >= 1e12 {
        return value;
    }
    // Parsing gives the float that prints as these very digits, which a division might not.
    format!("{}e-{decimals}", to_whole(scaled))
        .parse()
        .unwrap_or(value)
}

/// In the fewest digits that read back the same, with an exponent only at the extremes.
pub(crate) fn number(value: f64) -> String {
    if value == 0.0 || (1e-5..1e15).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

#[cfg(test)]
mod tests {
    use super::{distance, grouped, lower_bound, percent, rough};
    use crate::length::Unit;

    #[test]
    fn printed_bounds_enclose_the_value() {
        for power in -170..170 {
            for digits in [1.0, 1.000_000_1, 2.75, 3.333_333_333_333, 9.999_999_9] {
                let value = digits * 10f64.powi(power);
                let read = |text: String| text.parse::<f64>().unwrap();
                let (low, high) = (
                    read(lower_bound(value, Unit::Unknown)),
                    read(distance(value, Unit::Unknown)),
                );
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
    }

    #[test]
    fn figures_read_well() {
        assert_eq!(distance(1.000_000_000_000_000_2, Unit::Unknown), "1");
        assert_eq!(distance(0.0, Unit::Unknown), "0");
        assert_eq!(distance(253_956.525_168, Unit::Metres), "253956.53 m");
        assert_eq!(rough(809.6, Unit::Metres), "810 m");
        assert_eq!(rough(999.7, Unit::Metres), "1 km");
        assert_eq!(rough(61_234.0, Unit::Metres), "61.2 km");
        assert_eq!(rough(0.012_34, Unit::Unknown), "0.0123");
        assert_eq!(grouped(1_002_003), "1,002,003");
        assert_eq!(
            [0.0, 1e-9, 0.2292, 0.99999, 1.0].map(percent),
            ["0%", "under 0.1%", "22.9%", "99.9%", "100%"]
        );
    }
}
