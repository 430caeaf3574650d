//! Where a table's header and data start, and what each column holds.

use super::cell::Kind;
use super::names::{Name, Role, is_unit};
use super::sample::{Row, SAMPLE_ROWS, Sample};
use super::split::Cell;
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

/// The shape of the data, judged from the later rows, which are the least likely to be titles.
struct Body {
    width: usize,
    kinds: Vec<Kind>,
}

impl Body {
    fn of(rows: &[Row<'_>]) -> Self {
        let mut rows: Vec<_> = rows.iter().filter(|row| row.has_number()).collect();
        let later = rows.len().saturating_sub(3).min(rows.len() / 2);
        let width = most_common(rows[later..].iter().map(|row| row.cells.len())).unwrap_or(0);
        rows.drain(..later);
        rows.retain(|row| row.cells.len() == width);
        let kinds: Vec<_> = (0..width)
            .map(|column| kind_of(rows.iter().map(|row| row.kind(column))))
            .collect();
        let width = kinds
            .iter()
            .rposition(|&kind| kind != Kind::Missing)
            .map_or(0, |last| last + 1);
        Self { width, kinds }
    }

    /// Whether the row has a number where the data has, and no text where the data has values.
    fn fits(&self, row: &Row<'_>) -> bool {
        let pairs = || self.kinds.iter().zip(&row.kinds);
        !row.is_comment
            && pairs().any(|(usual, kind)| usual.is_numeric() && kind.is_numeric())
            && !pairs().any(|(usual, &kind)| usual.is_value() && kind == Kind::Text)
    }

    fn first_row(&self, rows: &[Row<'_>]) -> Option<usize> {
        rows.iter()
            .position(|row| self.fits(row) && row.cells.len() >= self.width)
    }

    /// Only rows that cannot be data are titles; any other is read, and refused if it is faulty.
    fn first_without_header(&self, rows: &[Row<'_>], reader: &Reader) -> Option<usize> {
        let first = rows.iter().position(Row::has_number)?;
        let is_data =
            |row: &Row<'_>| row.has_number() && (self.fits(row) || row.width() >= self.width);
        let first = if reader.header.is_some() {
            first
        } else {
            rows.iter().position(is_data).unwrap_or(first)
        };
        let is_gap =
            |row: &&Row<'_>| !row.is_comment && row.kinds.iter().all(|&kind| kind == Kind::Missing);
        Some(first - rows[..first].iter().rev().take_while(is_gap).count())
    }
}

fn find_header(sample: &Sample<'_>, body: &Body, reader: &Reader) -> Result<Option<usize>> {
    let rows = &sample.rows;
    if let Some(row) = rows
        .first()
        .filter(|row| is_numbered_header(row, rows.get(1)))
    {
        return Ok((!row.is_comment).then_some(0));
    }
    let names = |row: &Row<'_>| -> Vec<Name> {
        header_cells(row, sample.delimiter)
            .into_iter()
            .map(|text| Name::new(text, ""))
            .collect()
    };
    let first = body.first_row(rows);
    // A row that names the coordinates is the header, even under metadata that looks like data.
    let could_be_names =
        |row: &Row<'_>| !row.is_comment && !body.fits(row) && row.kinds.contains(&Kind::Text);
    if let Some(header) = rows.iter().position(|row| {
        could_be_names(row)
            && row.width() >= body.width.min(2)
            && names_coordinates(&names(row), reader)
            && is_as_wide(row, sample, body)
    }) && !rows[..header]
        .iter()
        .any(|row| body.fits(row) && row.width() >= body.width && !row.kinds.contains(&Kind::Text))
    {
        return Ok(Some(header));
    }
    let Some(first) = first else { return Ok(None) };

    let is_words = |row: &Row<'_>| {
        row.kinds.contains(&Kind::Text) && !row.kinds.iter().any(|kind| kind.is_value())
    };
    let is_title = |row: &Row<'_>| body.width > 1 && row.width() == 1;
    let known = |row: &Row<'_>| {
        names(row)
            .iter()
            .filter(|name| !matches!(name.role, Role::Other | Role::MaybeIndex))
            .count()
    };
    let is_header = |index: usize| {
        let row = &rows[index];
        let width = header_cells(row, sample.delimiter).len();
        let is_exact = width == body.width || width == body.kinds.len();
        is_words(row)
            && if row.is_comment {
                is_exact
                    && index + 1 == first
                    && (known(row) > 0 || sample.delimiter != Delimiter::SPACE && width > 1)
            } else if sample.delimiter == Delimiter::SPACE {
                is_exact
                    || body.width == 1
                    || (width + 1 == body.width && rows[first].cells[0].is_quoted)
                    || known(row) > 1
            } else {
                !is_title(row)
            }
    };
    let last = |is_comment: bool| {
        (0..first)
            .rev()
            .find(|&index| rows[index].is_comment == is_comment && is_header(index))
    };
    if let Some(header) = last(false).or_else(|| last(true)) {
        // Of two rows of words, the lower holds the names unless it holds their units.
        let is_under_names = header > 0
            && !rows[header - 1].is_comment
            && is_header(header - 1)
            && rows[header - 1].width() >= rows[header].width()
            && known(&rows[header - 1]) >= known(&rows[header]).min(1)
            && (is_unit_row(&rows[header])
                || (body.width > 1 && known(&rows[header]) == 0 && known(&rows[header - 1]) > 0));
        return Ok(Some(header - usize::from(is_under_names)));
    }
    let is_mixed = |row: &Row<'_>| row.has_number() && !body.fits(row) && row.width() >= body.width;
    match rows[..first].iter().rposition(is_mixed) {
        None => Ok(None),
        Some(row) if known(&rows[row]) > 0 => Ok(Some(row)),
        Some(row) => Err(Error::ambiguous(
            "this row mixes words and numbers, so it may be a header or faulty data",
        )
        .at(sample.line(row))
        .remedy(
            "if it is the header",
            [Setting::Number("header", sample.line(row))],
        )),
    }
}

/// In spaced text a sentence such as "x and y of the pen" has the names too.
fn is_as_wide(row: &Row<'_>, sample: &Sample<'_>, body: &Body) -> bool {
    sample.delimiter != Delimiter::SPACE
        || body.width == 0
        || header_cells(row, sample.delimiter).len() == body.width
}

fn names_coordinates(names: &[Name], reader: &Reader) -> bool {
    use crate::values::degrees::Axis::{Latitude, Longitude};
    let has = |role| names.iter().any(|name| name.role == role);
    let mut wanted = reader
        .columns
        .iter()
        .filter(|column| column.trim().parse::<usize>().is_err())
        .peekable();
    (has(Role::Position(Latitude)) && has(Role::Position(Longitude)))
        || (has(Role::Cartesian(0)) && has(Role::Cartesian(1)))
        || (wanted.peek().is_some()
            && wanted
                .map(|column| Name::new(column.clone(), ""))
                .all(|wanted| names.iter().any(|name| name.fit(&wanted).is_some())))
}

/// `,0,1` above `0,...`: a data frame whose columns have numbers for names, with its index.
fn is_numbered_header(row: &Row<'_>, next: Option<&Row<'_>>) -> bool {
    row.cells.len() > 1
        && row.text(0).is_empty()
        && row.cells[1..]
            .iter()
            .zip(0..)
            .all(|(cell, number)| cell.text == format!("{number}").as_bytes())
        && next.is_some_and(|next| !next.text(0).is_empty())
}

/// R writes row names under no header cell at all.
fn has_row_names(names: &[String], data: &[&Row<'_>], width: usize) -> bool {
    let counts = data.len() > 1
        && data
            .iter()
            .zip(1..)
            .all(|(row, place)| number::quick(row.text(0), b'.') == Some(f64::from(place)));
    !names.is_empty()
        && names.len() + 1 == width
        && data.iter().any(|row| row.width() == width)
        && ((counts && names.len() > 1)
            || data
                .iter()
                .all(|row| row.cells[0].is_quoted && !row.cells.iter().all(|cell| cell.is_quoted)))
}

/// The names in a row, without the mark of a comment, and with a spaced unit joined to its name.
fn header_cells(row: &Row<'_>, delimiter: Delimiter) -> Vec<String> {
    let mut names: Vec<String> = row.cells.iter().copied().map(Cell::to_text).collect();
    if row.is_comment && (names[0] != "#" || delimiter == Delimiter::SPACE) {
        names[0] = names[0].trim_start_matches(['#', '%', '/', ' ']).to_owned();
    }
    if delimiter == Delimiter::SPACE {
        names.retain(|name| !name.is_empty());
        names.dedup_by(|next, name| {
            let is_unit = next.starts_with(['(', '[']) && !name.starts_with(['(', '[']);
            if is_unit {
                *name = format!("{name} {next}");
            }
            is_unit
        });
    }
    names
}

fn is_unit_row(row: &Row<'_>) -> bool {
    let words = || {
        row.cells
            .iter()
            .zip(&row.kinds)
            .filter(|(_, kind)| **kind == Kind::Text)
    };
    let units = words()
        .filter(|(cell, _)| is_unit(&cell.to_text()) && !cell.text.starts_with(b"#"))
        .count();
    !row.kinds.iter().any(|kind| kind.is_value()) && units > 0 && 2 * units >= words().count()
}

/// A column with a fair share of numbers is numeric, so that a faulty cell is refused, not hidden.
fn kind_of(cells: impl Iterator<Item = Kind> + Clone) -> Kind {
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
fn most_common(values: impl Iterator<Item = usize>) -> Option<usize> {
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
