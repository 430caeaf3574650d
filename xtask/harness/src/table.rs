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
    pub(crate) fn number(&self) -> Option<f64> {
        match *self {
            Self::Text(_) | Self::Missing => None,
            Self::Count(count) => Some(count as f64),
            Self::Seconds(x)
            | Self::Times(x)
            | Self::Bytes(x)
            | Self::Share(x)
            | Self::Number(x)
            | Self::Factor(x) => Some(x),
        }
    }

    /// Another number in this cell's unit, without needless zeros.
    pub(crate) fn in_same_unit(&self, x: f64) -> String {
        match self {
            Self::Seconds(_) => Self::Seconds(x).to_string(),
            Self::Times(_) => format!("{}×", plain(x)),
            Self::Bytes(_) => format!("{} MB", plain(x / 1e6)),
            Self::Share(_) => format!("{}%", plain(x * 100.0)),
            _ => plain(x),
        }
    }

    /// JSON has no NaN or infinity, which a ratio of nothing to nothing would need.
    pub(crate) fn finite_or_missing(self) -> Self {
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
            Self::Seconds(x) if x < 0.9995e-3 => write!(f, "{} µs", three_figures(x * 1e6)),
            Self::Seconds(x) if x < 0.9995 => write!(f, "{} ms", three_figures(x * 1e3)),
            Self::Seconds(x) => write!(f, "{} s", three_figures(x)),
            Self::Times(x) => write!(f, "{}×", three_figures(x)),
            Self::Bytes(x) => write!(f, "{} MB", three_figures(x / 1e6)),
            Self::Share(x) => write!(f, "{}%", three_figures(x * 100.0)),
            Self::Number(x) => f.write_str(&three_figures(x)),
            Self::Factor(x) if x < 10.0 => write!(f, "{x:.4}"),
            Self::Factor(x) => f.write_str(&three_figures(x)),
            Self::Count(count) => f.write_str(&with_commas(count as u64)),
            Self::Missing => f.write_str("–"),
        }
    }
}

fn three_figures(x: f64) -> String {
    let rounded: f64 = format!("{x:.2e}").parse().unwrap_or(x);
    if rounded >= 100.0 || rounded == 0.0 {
        with_commas(rounded as u64)
    } else {
        let decimals = (2.0 - rounded.abs().log10().floor()) as usize;
        format!("{rounded:.decimals$}")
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
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Table {
    columns: Vec<String>,
    rows: Vec<Vec<Cell>>,
}

impl Table {
    /// A table with these headings and no rows.
    pub fn new(columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            columns: columns.into_iter().map(Into::into).collect(),
            rows: Vec::new(),
        }
    }

    /// Adds a row. Panics unless it has one cell for each column.
    pub fn row(&mut self, cells: impl IntoIterator<Item = Cell>) {
        let row: Vec<_> = cells.into_iter().map(Cell::finite_or_missing).collect();
        assert_eq!(row.len(), self.columns.len(), "a row of {:?}", self.columns);
        self.rows.push(row);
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
        let mut table = Table::new(["Case", "Ratio"]);
        table.row(["a|b".into(), Cell::Times(2.0)]);
        table.row(["c".into(), Cell::Times(f64::NAN)]);
        let kept: Table = serde_json::from_str(&serde_json::to_string(&table).unwrap()).unwrap();
        let expected = "| Case | Ratio |\n| ---- | ----: |\n| a\\|b | 2.00× |\n| c    |     – |\n";
        assert_eq!(kept.markdown(), expected);
    }
}
