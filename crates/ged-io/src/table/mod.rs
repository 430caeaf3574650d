//! CSV, TSV and spaced text, in three steps.
//!
//! `sniff` finds the delimiter, the header and the kind of each column from the first rows.
//! `columns` chooses those that hold the coordinates, the time and the id. `rows` then streams the
//! file, and refuses any row that does not fit.

mod columns;
mod rows;
mod sniff;

use ged_core::text::count;

use self::columns::Columns;
use self::rows::RowFilter;
use self::sniff::{Layout, Sample};
use crate::bytes::Input;
use crate::error::Result;
use crate::format::Format;
use crate::log::Log;
use crate::options::{Delimiter, Options};
use crate::track::Track;

/// Returns which of the three formats the table is, and a track for each id or one without an id.
pub(crate) fn read(
    input: &mut Input<'_>,
    options: &Options,
    log: &mut Log,
) -> Result<(Format, Vec<Track>)> {
    let sample = Sample::take(input, options)?;
    let layout = Layout::new(&sample, options)?;
    let format = match sample.delimiter {
        Delimiter::TAB => Format::Tsv,
        Delimiter::SPACE if layout.columns.len() > 1 => Format::Text,
        Delimiter::COMMA | Delimiter::SPACE => Format::Csv,
        Delimiter(other) => {
            log.note(format!("delimiter \"{}\"", char::from(other)));
            Format::Csv
        }
    };
    if layout.title_rows > 0 {
        let rows = count(layout.title_rows, "row");
        log.note(format!("skipped {rows} above the table"));
    }
    if layout.has_units {
        log.note("a row of units under the header");
    }
    let columns = Columns::choose(&layout, options, log)?;
    let filter = RowFilter::new(&layout, &columns, options);
    let start = sample.offset(layout.first_row);
    input.consume(start);
    Ok((format, rows::read(input, filter, columns, options, log)?))
}
