//! Where a table's header and data start, and what each column holds.

use super::cell::Kind;
use super::header::{Body, find_header, header_cells, is_unit_row};
use super::names::{Name, Role};
use super::sample::{Row, SAMPLE_ROWS, Sample};

use crate::values::number;
use crate::wording::{Setting, count, quoted};
use crate::{Delimiter, Error, Header, Reader, Result};

pub(super) struct Column {
    pub(super) name: Name,
    /// What its cells are, on the whole.
    pub(super) kind: Kind,
}

pub(super) struct Layout {
    pub(super) columns: Vec<Column>,
    pub(super) header_row: Option<usize>,
    pub(super) first_row: usize,
    /// The number of cells that a row usually has.
    pub(super) usual_width: usize,
    pub(super) title_rows: usize,
    pub(super) has_units: bool,
}

impl Layout {
    pub(super) fn find(sample: &Sample<'_>, reader: &Reader) -> Result<Self> {
        let rows = &sample.rows;
        let body = Body::of(rows);
        let header_row = match reader.header {
            Some(Header::Line(_)) => (!rows.is_empty()).then_some(0),
            Some(Header::None) => None,
            None => find_header(sample, &body, reader)?,
        };
        let mut names =
            header_row.map_or_else(Vec::new, |row| header_cells(&rows[row], sample.delimiter));
        let mut first_row = match header_row {
            Some(row) => row + 1,
            None => body
                .first_without_header(rows, reader)
                .ok_or_else(|| no_numbers(sample))?,
        };
        let mut units = Vec::new();
        if header_row.is_some()
            && rows
                .get(first_row)
                .is_some_and(|row| !row.is_comment && is_unit_row(row))
        {
            units = rows[first_row]
                .cells
                .iter()
                .map(|cell| cell.to_text())
                .collect();
            first_row += 1;
        }
        let data: Vec<_> = rows[first_row..]
            .iter()
            .filter(|row| !row.is_comment)
            .collect();
        let usual_width =
            most_common(data.iter().map(|row| row.cells.len())).unwrap_or(names.len());
        if has_row_names(&names, &data, usual_width) {
            names.insert(0, String::new());
        }
        let has_header = header_row.is_some();
        names.resize(
            if has_header { names.len() } else { usual_width },
            String::new(),
        );
        let mut columns: Vec<_> = (names.into_iter().enumerate())
            .map(|(index, text)| Column {
                name: Name::new(text, units.get(index).map_or("", String::as_str)),
                kind: kind_of(data.iter().map(|row| row.kind(index))),
            })
            .collect();
        // Data frames write their index first, under no name.
        if let [first, _, ..] = &mut columns[..]
            && has_header
            && first.name.text.is_empty()
        {
            first.name.role = Role::Index;
        }
        let title_rows = rows[..header_row.unwrap_or(first_row)]
            .iter()
            .filter(|row| !row.is_comment)
            .count();
        let layout = Self {
            columns,
            header_row,
            first_row,
            usual_width,
            title_rows,
            has_units: !units.is_empty(),
        };
        layout.refuse_doubtful_commas(sample, &data, reader)?;
        Ok(layout)
    }

    /// `1,5` may be two numbers or one. It is two unless something speaks against that.
    fn refuse_doubtful_commas(
        &self,
        sample: &Sample<'_>,
        data: &[&Row<'_>],
        reader: &Reader,
    ) -> Result<()> {
        if reader.delimiter.is_some() || reader.decimal.is_some() {
            return Ok(());
        }
        let decimal = [Setting::word("decimal", "comma")];
        if let [Column { name, .. }] = &self.columns[..]
            && name.text.contains(',')
            && data
                .iter()
                .any(|row| row.cells[0].is_quoted && row.text(0).contains(&b','))
        {
            let error = Error::ambiguous(
                "each row is one cell in quotation marks; if it holds several columns, remove the marks",
            );
            return Err(error
                .at(sample.line(self.first_row))
                .remedy("if it is one number", decimal));
        }
        let is_digits = |text: &[u8]| !text.is_empty() && text.iter().all(u8::is_ascii_digit);
        let is_one_number = |row: &&Row<'_>| {
            row.cells.len() <= 2
                && is_digits(row.text(0).strip_prefix(b"-").unwrap_or(row.text(0)))
                && row.cells[1..].iter().all(|cell| is_digits(cell.text))
        };
        let is_two_degrees = |row: &&Row<'_>| {
            let is_degrees = |place: usize| {
                let whole = row
                    .text(place)
                    .strip_prefix(b"-")
                    .unwrap_or(row.text(place));
                is_digits(whole)
                    && whole.len() <= 3
                    && row.text(place) == data[0].text(place)
                    && is_digits(row.text(place + 1))
            };
            is_degrees(0) && is_degrees(2)
        };
        if sample.delimiter == Delimiter::COMMA
            && self.header_row.is_none()
            && data.len() > 1
            && data.iter().take(10).all(is_two_degrees)
            && [1, 3].iter().all(|&place| data[0].text(place).len() > 3)
        {
            let error = Error::ambiguous(
                "the commas may be both decimal marks and delimiters; if so, save the table with semicolons",
            );
            return Err(error
                .at(sample.line(self.first_row))
                .remedy("for whole numbers", [Setting::word("decimal", "point")]));
        }
        let Some(example) = data.iter().find(|row| row.cells.len() == 2) else {
            return Ok(());
        };
        let has_one_name = match self.header_row {
            Some(_) => self.columns.len() == 1,
            None => self.title_rows > 0 && reader.header.is_none(),
        };
        let has_leading_zero = data.iter().any(|row| matches!(row.text(1), [b'0', _, ..]));
        let is_doubtful = has_one_name || (self.header_row.is_none() && has_leading_zero);
        if sample.delimiter == Delimiter::COMMA && is_doubtful && data.iter().all(is_one_number) {
            let text = quoted(&[example.text(0), b",", example.text(1)].concat());
            return Err(Error::ambiguous(format!(
                "{text} may be one number with a decimal comma, or two numbers"
            ))
            .at(sample.line(self.first_row))
            .remedy("for one", decimal)
            .remedy("for two", [Setting::word("decimal", "point")]));
        }
        Ok(())
    }
}

/// Whether the first cells count up from 0 or 1.
pub(super) fn has_row_numbers<'a>(data: impl Iterator<Item = &'a Row<'a>> + Clone) -> bool {
    let counts_from = |first| {
        data.clone()
            .zip(first..)
            .all(|(row, place)| number::quick(row.text(0), b'.') == Some(f64::from(place)))
    };
    data.clone().count() > 1 && (counts_from(0) || counts_from(1))
}

/// R writes row names under no header cell at all, and so does a data frame that is printed.
fn has_row_names(names: &[String], data: &[&Row<'_>], width: usize) -> bool {
    let counts = has_row_numbers(data.iter().copied());
    !names.is_empty()
        && names.len() + 1 == width
        && data.iter().any(|row| row.width() == width)
        && ((counts && names.len() > 1)
            || data
                .iter()
                .all(|row| row.cells[0].is_quoted && !row.cells.iter().all(|cell| cell.is_quoted)))
}

/// A column with a fair share of numbers is numeric, so that a faulty cell is refused, not hidden.
pub(super) fn kind_of(cells: impl Iterator<Item = Kind> + Clone) -> Kind {
    let count = |is: &dyn Fn(Kind) -> bool| cells.clone().filter(|&kind| is(kind)).count();
    let filled = count(&|kind| kind != Kind::Missing);
    if filled == 0 {
        Kind::Missing
    } else if 4 * count(&Kind::is_numeric) >= filled {
        let angle = cells.clone().find(|kind| matches!(kind, Kind::Angle(_)));
        angle
            .filter(|&angle| 2 * count(&|kind| kind == angle) > filled)
            .unwrap_or(Kind::Number)
    } else if 2 * count(&|kind| kind == Kind::Time) >= filled {
        Kind::Time
    } else {
        Kind::Text
    }
}

/// The greater one on a tie.
pub(super) fn most_common(values: impl Iterator<Item = usize>) -> Option<usize> {
    let mut values: Vec<_> = values.collect();
    values.sort_unstable();
    values
        .chunk_by(|a, b| a == b)
        .max_by_key(|run| run.len())
        .map(|run| run[0])
}

fn no_numbers(sample: &Sample<'_>) -> Error {
    if sample.is_whole_file() {
        return Error::no_points("it is in no known format, or a table without a row of numbers");
    }
    let rows = count(sample.rows.len().min(SAMPLE_ROWS), "row");
    Error::no_points(&format!(
        "it is in no known format, or a table without a number in its first {rows}"
    ))
    .remedy(
        "if a table starts further down, say on line 300",
        [Setting::Number("header", 300)],
    )
}
