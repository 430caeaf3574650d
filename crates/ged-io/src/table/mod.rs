//! CSV, TSV and spaced text.
//!
//! The first rows settle how to read the rest: the delimiter (`sample`), the header (`header`, `layout`), and
//! which columns mean what (`names`, `choose`, `plan`). Then `rows` streams the file by that plan, and refuses
//! any row that does not fit it.

#[path = "sniff/cell.rs"]
mod cell;
#[path = "columns/choose.rs"]
mod choose;
#[path = "columns/times.rs"]
mod clock;
#[path = "columns/coordinate.rs"]
mod coordinate;
#[path = "sniff/header.rs"]
mod header;
#[path = "columns/hemisphere.rs"]
mod hemisphere;
#[path = "sniff/layout.rs"]
mod layout;
#[path = "sniff/names.rs"]
mod names;
#[path = "columns/plan.rs"]
mod plan;
#[path = "rows/quick.rs"]
mod quick;
mod rows;
#[path = "sniff/sample.rs"]
mod sample;
#[path = "../syntax/csv.rs"]
mod split;
#[path = "sniff/vocabulary.rs"]
mod vocabulary;

use self::layout::Layout;
use self::plan::Plan;
use self::sample::Sample;
use crate::bytes::Input;
use crate::formats::Tracks;
use crate::track::Log;
use crate::values::trim;
use crate::wording::count;
use crate::{Delimiter, Error, Format, Header, Reader, Result};

pub(crate) fn read(
    input: &mut Input<'_>,
    reader: &Reader,
    log: &mut Log,
) -> Result<(Format, Tracks)> {
    let declared = skip_to_table(input, reader)?;
    let by_format = match reader.format {
        Some(Format::Tsv) => Some(Delimiter::TAB),
        _ => None,
    };
    let length = sample::fill(input)?;
    let sample = Sample::new(
        input,
        length,
        reader.delimiter.or(declared).or(by_format),
        reader,
    );
    let layout = Layout::find(&sample, reader)?;
    let format = match sample.delimiter {
        Delimiter::TAB => Format::Tsv,
        Delimiter::SPACE if layout.columns.len() > 1 => Format::Text,
        Delimiter::COMMA | Delimiter::SPACE => Format::Csv,
        Delimiter(mark) => {
            log.note(format!("delimiter \"{}\"", char::from(mark)));
            Format::Csv
        }
    };
    if layout.title_rows > 0 {
        log.note(format!(
            "skipped {} above the table",
            count(layout.title_rows, "row")
        ));
    }
    if layout.has_units {
        log.note("a row of units under the header");
    }
    let plan = Plan::new(&sample, &layout, reader, log)?;
    let start = sample
        .rows
        .get(layout.first_row)
        .map_or(sample.length, |row| row.offset);
    input.consume(start);
    Ok((format, rows::read(input, plan, reader, log)?))
}

/// Moves to the header if its line is given, and otherwise past blank lines. Returns the delimiter
/// that a spreadsheet's `sep=` line declares.
fn skip_to_table(input: &mut Input<'_>, reader: &Reader) -> Result<Option<Delimiter>> {
    let mut declared = None;
    let mut number = 1;
    while let Some((length, with_end)) = input.next_line()? {
        let line = &input.rest()[..length];
        let unquoted = line.strip_prefix(b"\"").unwrap_or(line);
        let separator = match unquoted.split_at_checked(4) {
            Some((key, [mark, rest @ ..]))
                if key.eq_ignore_ascii_case(b"sep=")
                    && !rest.iter().any(u8::is_ascii_alphanumeric) =>
            {
                char::from(*mark).to_string().parse().ok()
            }
            _ => None,
        };
        declared = declared.or(separator);
        let has_arrived = match reader.header {
            Some(Header::Line(line)) => number == line,
            _ => separator.is_none() && !trim(line).is_empty(),
        };
        if has_arrived {
            return Ok(declared);
        }
        input.consume(with_end);
        number += 1;
    }
    Err(match reader.header {
        Some(Header::Line(line)) => Error::bad_option(format!(
            "the file has no line {line} to take the header from"
        )),
        _ => Error::no_points("it is blank"),
    })
}
