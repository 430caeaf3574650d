//! Lengths as people type them.

use std::str::FromStr;

use ged_core::text::Unit;

use crate::failure::{Failure, Result};

/// Each unit in metres. `km` comes before `m`, which it ends with.
const UNITS: [(&str, f64); 4] = [("km", 1000.0), ("mi", 1609.344), ("ft", 0.3048), ("m", 1.0)];

/// A number, with or without a unit. Whether a unit makes sense is known only once the input is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Length {
    /// In metres if there was a unit.
    value: f64,
    unit: Option<&'static str>,
}

impl Length {
    /// The length in the input's unit; `flag` is named if it has a unit and the input has none.
    pub(crate) fn in_unit(self, unit: Unit, flag: &str) -> Result<f64> {
        match (self.unit, unit) {
            (Some(given), Unit::Plain) => Err(Failure::new(format!(
                "{flag} has the unit {given}, but the input is not geographic; \
                 give a bare number in the unit of the coordinates"
            ))),
            _ => Ok(self.value),
        }
    }

    /// For clap: a length that `check` accepts, so that a bad one is refused before any reading.
    pub(crate) fn parse_if<T, E: ToString>(
        text: &str,
        check: impl Fn(f64) -> Result<T, E>,
    ) -> Result<Self, String> {
        let length: Self = text.parse()?;
        check(length.value).map_err(|error| error.to_string())?;
        Ok(length)
    }
}

impl FromStr for Length {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim().to_ascii_lowercase();
        let with_unit = |&(unit, metres)| Some((text.strip_suffix(unit)?, Some(unit), metres));
        let (number, unit, metres) = UNITS
            .iter()
            .find_map(with_unit)
            .unwrap_or((&text, None, 1.0));
        match number.trim_end().parse::<f64>() {
            Ok(number) if !number.is_nan() => Ok(Self {
                value: number * metres,
                unit,
            }),
            _ => Err("expected a number such as 2.5, alone or followed by m, km, ft or mi".into()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Length, Unit};

    #[test]
    fn units_become_metres() {
        let metres = |text: &str| text.parse::<Length>().ok()?.in_unit(Unit::Metres, "").ok();
        let cases = [
            ("25", 25.0),
            ("25m", 25.0),
            ("1.5 KM", 1500.0),
            ("10ft", 3.048),
            ("1e0mi", 1609.344),
        ];
        for (text, expected) in cases {
            assert_eq!(metres(text), Some(expected), "{text}");
        }
        for text in ["", "m", "5mm", "5cm", "2,5", "nan", "five"] {
            assert_eq!(metres(text), None, "{text}");
        }
    }
}
