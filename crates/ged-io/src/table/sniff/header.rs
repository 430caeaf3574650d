//! Telling the header from titles above it, units below it, and data.

use super::cell::{Kind, is_decorated_number};
use super::layout::{has_row_numbers, kind_of, most_common};
use super::names::{Name, Role, is_unit};
use super::sample::{Row, Sample};
use super::split::Cell;
use crate::values::degrees::Axis::{Latitude, Longitude};
use crate::wording::Setting;
use crate::{Delimiter, Error, Reader, Result};

/// The shape of the data, judged from the later rows, which are the least likely to be titles.
pub(super) struct Body {
    width: usize,
    kinds: Vec<Kind>,
}

impl Body {
    pub(super) fn of(rows: &[Row<'_>]) -> Self {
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
    pub(super) fn first_without_header(&self, rows: &[Row<'_>], reader: &Reader) -> Option<usize> {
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

pub(super) fn find_header(
    sample: &Sample<'_>,
    body: &Body,
    reader: &Reader,
) -> Result<Option<usize>> {
    let rows = &sample.rows;
    if let Some(row) = rows
        .first()
        .filter(|row| is_numbered_header(row, rows.get(1)))
    {
        return Ok((!row.is_comment).then_some(0));
    }
    let names = |row: &Row<'_>| names(row, sample.delimiter);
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
                    || (width + 1 == body.width
                        && (rows[first].cells[0].is_quoted
                            || has_row_numbers(rows[first..].iter())))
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
        if body.width == 1 && is_decorated_number(rows[header].text(0)) {
            return Err(header_or_fault(sample, header));
        }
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
        Some(row) => Err(header_or_fault(sample, row)),
    }
}

fn header_or_fault(sample: &Sample<'_>, row: usize) -> Error {
    let line = sample.line(row);
    Error::ambiguous("this row mixes words and numbers, so it may be a header or faulty data")
        .at(line)
        .remedy("if it is the header", [Setting::Number("header", line)])
}

/// In spaced text a sentence such as "x and y of the pen" has the names too.
fn is_as_wide(row: &Row<'_>, sample: &Sample<'_>, body: &Body) -> bool {
    sample.delimiter != Delimiter::SPACE
        || body.width == 0
        || header_cells(row, sample.delimiter).len() == body.width
}

pub(super) fn names(row: &Row<'_>, delimiter: Delimiter) -> Vec<Name> {
    let cells = header_cells(row, delimiter).into_iter();
    cells.map(|text| Name::new(text, "")).collect()
}

pub(super) fn names_coordinates(names: &[Name], reader: &Reader) -> bool {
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

/// The names in a row, without the mark of a comment, and with a spaced unit joined to its name.
pub(super) fn header_cells(row: &Row<'_>, delimiter: Delimiter) -> Vec<String> {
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

pub(super) fn is_unit_row(row: &Row<'_>) -> bool {
    let words = || {
        row.cells
            .iter()
            .zip(&row.kinds)
            .filter(|(_, kind)| **kind == Kind::Text)
    };
    let units = words()
        .filter(|(cell, _)| is_unit(&cell.to_text()) && !cell.text.starts_with(b"#"))
        .count();
    let has_no_units =
        row.width() > 0 && row.cells.iter().all(|cell| matches!(cell.text, b"-" | b""));
    !row.kinds.iter().any(|kind| kind.is_value())
        && (units > 0 || has_no_units)
        && 2 * units >= words().count()
}
