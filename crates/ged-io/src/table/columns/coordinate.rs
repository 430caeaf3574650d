//! Reading one column of coordinates: its decimal mark, its unit and its hemisphere.

use ged_core::MAX_MAGNITUDE;

use super::cell::{Kind, Marks};
use super::choose::{Choice, Table};
use super::hemisphere::{self, Sign};
use super::split::Cell;
use crate::track::{Log, checked};
use crate::values::degrees::{self, Axis};
use crate::values::number;
use crate::wording::{Setting, quoted};
use crate::{Decimal, Delimiter, Error, Result};

/// One column of coordinates.
pub(super) struct Coordinate {
    pub(super) column: usize,
    pub(super) label: String,
    /// `None` until a cell has shown it.
    pub(super) decimal: Option<Decimal>,
    /// Set if `1.234` was read as a fraction where it might have been thousands.
    pub(super) is_guessed: bool,
    delimiter: Delimiter,
    /// Whether the table has whole numbers too, which a fixed count of three decimals would not give.
    has_whole_numbers: bool,
    axis: Option<Axis>,
    sign: Sign,
    scale: f64,
}

impl Coordinate {
    pub(super) fn all(
        table: &Table<'_>,
        choice: &Choice,
        delimiter: Delimiter,
        log: &mut Log,
    ) -> Vec<Self> {
        let (columns, given) = (&choice.columns, table.reader.decimal);
        let of_table =
            given.or_else(|| decimal_of(table, table.matching(|_, kind| kind == Kind::Number)));
        let is_whole = |text| number::quick(text, number::NO_MARK).is_some();
        let has_whole_numbers = columns
            .iter()
            .any(|&column| table.cells(column).any(is_whole));
        let signs = match columns[..] {
            [latitude, longitude, ..] if choice.is_geographic => {
                hemisphere::signs(table, [latitude, longitude], log)
            }
            _ => [Sign::Own; 2],
        };
        let coordinate = |(place, &column): (usize, &usize)| {
            let axis = [Axis::Latitude, Axis::Longitude]
                .get(place)
                .copied()
                .filter(|_| choice.is_geographic);
            let name = &table.layout.columns[column].name;
            Self {
                column,
                label: format!("column {}", table.label(column)),
                decimal: given.or_else(|| decimal_of(table, [column])).or(of_table),
                is_guessed: false,
                delimiter,
                has_whole_numbers,
                axis,
                sign: signs.get(place).copied().unwrap_or(Sign::Own),
                scale: match axis {
                    Some(_) => name.degrees(),
                    None if choice.is_geographic => name.metres(),
                    None => 1.0,
                },
            }
        };
        let all: Vec<_> = columns.iter().enumerate().map(coordinate).collect();
        let scaled: Vec<_> = all
            .iter()
            .filter(|it| it.scale != 1.0)
            .map(|it| it.column)
            .collect();
        if !scaled.is_empty() {
            log.note(format!("converted the units of {}", table.labels(&scaled)));
        }
        all
    }

    /// Whether the number in the cell is the coordinate, with no unit or sign to apply.
    pub(super) fn is_bare_number(&self) -> bool {
        self.scale == 1.0 && self.sign == Sign::Own
    }

    pub(super) fn mark(&self) -> u8 {
        self.decimal.map_or(number::NO_MARK, Decimal::mark)
    }

    /// The checked value in this column of a row; `None` if it is missing.
    #[inline]
    pub(super) fn read(&mut self, cells: &[Cell<'_>]) -> Result<Option<f64>> {
        let text = cells.get(self.column).map_or(&[][..], |cell| cell.text);
        let mut value = match number::quick(text, self.mark()) {
            Some(value) => value,
            None if number::is_missing(text) => return Ok(None),
            None => self.read_unusual(text)?,
        };
        if self.scale != 1.0 {
            // Dividing by a power of ten rounds as the decimal text would; multiplying does not.
            value = if self.scale <= 1e-6 && self.scale >= 1e-7 {
                value / self.scale.recip().round()
            } else {
                value * self.scale
            };
        }
        match self.sign {
            Sign::Own => {}
            Sign::Opposite => value = -value,
            Sign::Letter(column) => {
                if let Some(letter) = cells.get(column).filter(|cell| !cell.text.is_empty()) {
                    value = self.signed(value, letter.text)?;
                }
            }
        }
        if value.abs() <= MAX_MAGNITUDE {
            Ok(Some(value))
        } else {
            checked(value, &format!("the value in {}", self.label)).map(Some)
        }
    }

    fn signed(&self, value: f64, letter: &[u8]) -> Result<f64> {
        match degrees::hemisphere(letter) {
            Some((axis, sign)) if Some(axis) == self.axis && (value >= 0.0 || sign < 0.0) => {
                Ok(value.copysign(sign))
            }
            _ if value.is_nan() => Ok(value),
            _ if letter.eq_ignore_ascii_case(b"o") => Err(Error::malformed(
                "the hemisphere \"O\" is east in some languages and west in others: write E or W",
            )),
            _ => Err(Error::malformed(format!(
                "the hemisphere {} does not fit {value} in {}",
                quoted(letter),
                self.label
            ))),
        }
    }

    /// Takes the mark of a cell where nothing else has told. Three digits after it may be thousands,
    /// and semicolons speak for decimal commas. Fails with the name of a mark that is too doubtful.
    fn settle_decimal(&mut self, marks: Marks) -> Result<(), &'static str> {
        let has_semicolons = self.delimiter == Delimiter::SEMICOLON;
        match marks {
            Marks::Ambiguous(Decimal::Comma) if !has_semicolons => return Err("comma"),
            Marks::Ambiguous(Decimal::Point) if has_semicolons && self.has_whole_numbers => {
                return Err("point");
            }
            Marks::Only(decimal) | Marks::Ambiguous(decimal) => self.decimal = Some(decimal),
            Marks::Neither | Marks::Indifferent => {}
        }
        self.is_guessed = marks == Marks::Ambiguous(Decimal::Point)
            && (has_semicolons || (self.delimiter == Delimiter::TAB && self.has_whole_numbers));
        Ok(())
    }

    #[cold]
    fn read_unusual(&mut self, text: &[u8]) -> Result<f64> {
        let refusal =
            |label: &str, reason: &str| format!("{label} holds {}, which {reason}", quoted(text));
        let marks = Marks::of(text);
        if self.axis.is_some() && self.scale == 1.0 {
            // Degrees have no thousands, so either mark is a decimal mark.
            if let Marks::Only(decimal) | Marks::Ambiguous(decimal) = marks {
                self.decimal = Some(decimal);
            }
            return match degrees::parse(text) {
                Some((value, axis)) if axis.is_none() || axis == self.axis => Ok(value),
                Some(_) => Err(Error::malformed(refusal(
                    &self.label,
                    "has the letter of the other axis, so latitude and longitude may be swapped",
                ))),
                None => number::field(text, &format!("the value in {}", self.label))
                    .map(Option::unwrap_or_default),
            };
        }
        if self.decimal.is_none() {
            self.settle_decimal(marks).map_err(|mark| {
                let setting = |mark| [Setting::word("decimal", mark)];
                Error::ambiguous(refusal(
                    &self.label,
                    &format!("may have a decimal {mark} or a {mark} between thousands"),
                ))
                .remedy("for a decimal comma", setting("comma"))
                .remedy("for a decimal point", setting("point"))
            })?;
        }
        number::spelled(text, self.decimal.unwrap_or(Decimal::Point)).ok_or_else(|| {
            Error::malformed(refusal(
                &self.label,
                match marks {
                    Marks::Only(Decimal::Point) => "has a decimal point where the table has commas",
                    Marks::Only(Decimal::Comma) => "has a decimal comma where the table has points",
                    _ => "is not a number",
                },
            ))
        })
    }
}

/// The mark of the first cell in these columns that allows only one.
fn decimal_of(table: &Table<'_>, columns: impl IntoIterator<Item = usize>) -> Option<Decimal> {
    let cells = columns.into_iter().flat_map(|column| table.cells(column));
    cells
        .filter(|text| text.iter().any(|byte| b".,".contains(byte)))
        .find_map(|text| match Marks::of(text) {
            Marks::Only(decimal) => Some(decimal),
            _ => None,
        })
}
