//! Tables of numbers that know their units.

use std::fmt;

use serde::{Deserialize, Serialize};

/// One entry of a table. Measurements are shown to three figures, and kept in full.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Cell {
    /// Markdown.
    Text(String),
    /// A time.
    Seconds(f64),
    /// How many times one thing is another: "12.3×".
    Times(f64),
    /// The same to two figures, which is all that the noise allows: "12×".
    Roughly(f64),
    /// An amount of memory, shown in MB of a million bytes.
    Bytes(f64),
    /// A share of one, shown as a percentage.
    Share(f64),
    /// A number whose unit is in the column's heading.
    Number(f64),
    /// A ratio near one, shown to four decimals.
    Factor(f64),
    /// A whole number, shown in full.
    Count(usize),
    /// Not measured.
    Missing,
}

impl Cell {
    fn number(&self) -> Option<f64> {
        match *self {
            Self::Text(_) | Self::Missing => None,
            Self::Count(count) => Some(count as f64),
            Self::Seconds(x)
            | Self::Times(x)
            | Self::Roughly(x)
            | Self::Bytes(x)
            | Self::Share(x)
            | Self::Number(x)
            | Self::Factor(x) => Some(x),
        }
    }

    /// JSON has no NaN or infinity, which a ratio of nothing to nothing would need.
    fn finite_or_missing(self) -> Self {
        match self.number() {
            Some(x) if !x.is_finite() => Self::Missing,
            _ => self,
        }
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Text(ref text) => f.write_str(text),
            Self::Seconds(x) if x < 0.9995e-3 => write!(f, "{} µs", figures(x * 1e6, 3)),
            Self::Seconds(x) if x < 0.9995 => write!(f, "{} ms", figures(x * 1e3, 3)),
            Self::Seconds(x) => write!(f, "{} s", figures(x, 3)),
            Self::Times(x) => write!(f, "{}×", figures(x, 3)),
            Self::Roughly(x) => write!(f, "{}×", figures(x, 2)),
            Self::Bytes(x) => write!(f, "{} MB", figures(x / 1e6, 3)),
            Self::Share(x) => write!(f, "{}%", figures(x * 100.0, 3)),
            Self::Number(x) => f.write_str(&figures(x, 3)),
            Self::Factor(x) if x < 10.0 => write!(f, "{x:.4}"),
            Self::Factor(x) => f.write_str(&figures(x, 3)),
            Self::Count(count) => f.write_str(&with_commas(count as u64)),
            Self::Missing => f.write_str("–"),
        }
    }
}

/// A number to this many significant figures.
fn figures(x: f64, count: usize) -> String {
    let rounded: f64 = format!("{x:.0$e}", count - 1).parse().unwrap_or(x);
    let decimals = (count - 1) as f64 - rounded.abs().log10().floor();
    if decimals <= 0.0 || rounded == 0.0 {
        with_commas(rounded as u64)
    } else {
        format!("{rounded:.0$}", decimals as usize)
    }
}

/// A round number as a person would write it.
pub fn plain(x: f64) -> String {
    if x >= 1000.0 {
        return with_commas(x.round() as u64);
    }
    let digits = format!("{x:.6}");
    let digits = digits.trim_end_matches('0').trim_end_matches('.');
    digits.to_owned()
}

fn with_commas(n: u64) -> String {
    match n {
        0..1000 => n.to_string(),
        _ => format!("{},{:03}", with_commas(n / 1000), n % 1000),
    }
}

/// Rows under headings.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Table {
    columns: Vec<String>,
    rows: Vec<Vec<Cell>>,
}

impl Table {
    /// Adds a row of cells, each with its heading. Panics unless every row has the same headings.
    pub fn row<const N: usize>(&mut self, cells: [(&str, Cell); N]) {
        assert!(self.is_empty() || self.fits(&cells), "{cells:?}");
        self.columns = cells.iter().map(|cell| cell.0.to_owned()).collect();
        self.rows
            .push(cells.map(|cell| cell.1.finite_or_missing()).into());
    }

    pub(crate) fn fits(&self, cells: &[(&str, Cell)]) -> bool {
        self.columns.iter().eq(cells.iter().map(|cell| cell.0))
    }

    /// Whether it has no rows.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// As Markdown, padded so that it also reads well on a terminal. Numbers are set right.
    pub fn markdown(&self) -> String {
        let mut lines = vec![String::from("|"); self.rows.len() + 2];
        for (index, heading) in self.columns.iter().enumerate() {
            let cells = || self.rows.iter().map(|row| &row[index]);
            let mut texts = vec![heading.clone(), String::new()];
            texts.extend(cells().map(|cell| cell.to_string().replace('|', "\\|")));
            let widths = texts.iter().map(|text| text.chars().count());
            let width = widths.fold(3, usize::max);
            let numeric = cells().any(|cell| cell.number().is_some());
            texts[1] = "-".repeat(width - 1) + if numeric { ":" } else { "-" };
            for (line, text) in lines.iter_mut().zip(texts) {
                *line += &match numeric {
                    true => format!(" {text:>width$} |"),
                    false => format!(" {text:width$} |"),
                };
            }
        }
        lines.join("\n") + "\n"
    }
}

#[cfg(test)]
mod tests {
    use super::{Cell, Table};

    #[test]
    fn numbers_show_three_figures_and_their_unit() {
        for (cell, shown) in [
            (Cell::Seconds(0.001_234), "1.23 ms"),
            (Cell::Seconds(0.999_96), "1.00 s"),
            (Cell::Seconds(2712.0), "2,710 s"),
            (Cell::Times(9.996), "10.0×"),
            (Cell::Roughly(7620.0), "7,600×"),
            (Cell::Roughly(0.789), "0.79×"),
            (Cell::Share(0.000_061_2), "0.00612%"),
            (Cell::Bytes(250e6), "250 MB"),
            (Cell::Number(0.0), "0"),
            (Cell::Factor(1.000_44), "1.0004"),
            (Cell::Count(1_000_002), "1,000,002"),
        ] {
            assert_eq!(cell.to_string(), shown);
        }
    }

    #[test]
    fn a_table_survives_its_record() {
        let mut table = Table::default();
        table.row([("Case", "a|b".into()), ("Ratio", Cell::Times(2.0))]);
        table.row([("Case", "c".into()), ("Ratio", Cell::Times(f64::NAN))]);
        let kept: Table = serde_json::from_str(&serde_json::to_string(&table).unwrap()).unwrap();
        let expected = "| Case | Ratio |\n| ---- | ----: |\n| a\\|b | 2.00× |\n| c    |     – |\n";
        assert_eq!(kept.markdown(), expected);
    }
}
