//! How each row is to be read: which cells, in what notation and unit.

use ged_core::MAX_DIMENSION;

use super::cell::{Kind, starts_comment, starts_total};
use super::choose::Table;
use super::clock::{self, Clock};
use super::coordinate::Coordinate;
use super::layout::Layout;
use super::names::Role;
use super::sample::Sample;
use super::split::MOST_CELLS;
use crate::track::Log;
use crate::values::number;
use crate::wording::Setting;
use crate::{Delimiter, Error, Reader, Result};

pub(super) struct Plan {
    pub(super) delimiter: Delimiter,
    /// If geographic: latitude, longitude and perhaps elevation.
    pub(super) coordinates: Vec<Coordinate>,
    pub(super) is_geographic: bool,
    pub(super) clock: Option<Clock>,
    pub(super) id: Option<usize>,
    /// The header's cells, to know it again in files that were joined end to end.
    pub(super) header: Vec<Vec<u8>>,
    pub(super) width: usize,
    pub(super) usual_width: usize,
    /// Whether the last column is text, which in spaced text may run to any number of cells.
    pub(super) ends_in_text: bool,
    /// Columns that were left out for being empty so far, with their labels.
    pub(super) empty_so_far: Vec<(usize, String)>,
    /// Whether a first cell like "#12" or "Total" is just a label.
    pub(super) has_hash_labels: bool,
    pub(super) has_total_labels: bool,
    /// The settings that pick the coordinates, and that swap latitude and longitude.
    pub(super) as_chosen: Setting,
    pub(super) swapped: Vec<Setting>,
}

impl Plan {
    pub(super) fn new(
        sample: &Sample<'_>,
        layout: &Layout,
        reader: &Reader,
        log: &mut Log,
    ) -> Result<Self> {
        let data: Vec<_> = sample.rows[layout.first_row..]
            .iter()
            .filter(|row| !row.is_comment)
            .collect();
        if data.is_empty() && sample.is_whole_file() {
            return Err(Error::no_points("there is no row under the header"));
        }
        let table = Table {
            layout,
            data: &data,
            reader,
        };
        let at_top =
            |error: Error| error.at(sample.line(layout.header_row.unwrap_or(layout.first_row)));
        let id = reader
            .id
            .as_deref()
            .map(|id| table.find(id))
            .transpose()
            .map_err(at_top)?
            .flatten();
        let choice = table.choose(id, log).map_err(at_top)?;
        let columns = &choice.columns;
        if columns.len() > MAX_DIMENSION {
            let at_least = if layout.columns.len() == MOST_CELLS {
                "at least "
            } else {
                ""
            };
            return Err(at_top(Error::limit(format!(
                "{at_least}{} columns are more than the limit of {MAX_DIMENSION} dimensions; each row must be one point",
                columns.len()
            ))));
        }
        describe(&table, columns, choice.is_geographic, id, log);
        let coordinates = Coordinate::all(&table, &choice, sample.delimiter, log);
        if choice.is_every_number {
            log.axes.extend(
                columns
                    .iter()
                    .map(|&column| layout.columns[column].name.text.clone()),
            );
        }
        let clock = Clock::find(&table);
        clock::describe(&table, clock, &choice, log);
        let is_open = |&column: &usize| {
            Some(column) != id
                && !matches!(
                    layout.columns[column].name.role,
                    Role::Time | Role::Index | Role::Id
                )
        };
        let empty = table.matching(|name, kind| {
            kind == Kind::Missing
                && (choice.is_every_number
                    || (!choice.is_geographic
                        && reader.columns.is_empty()
                        && name.role == Role::Cartesian(2)))
        });
        let first_cells = || data.iter().map(|row| row.text(0));
        Ok(Self {
            delimiter: sample.delimiter,
            coordinates,
            is_geographic: choice.is_geographic,
            clock,
            id,
            header: layout.header_row.map_or_else(Vec::new, |row| {
                sample.rows[row]
                    .cells
                    .iter()
                    .map(|cell| cell.text.to_vec())
                    .collect()
            }),
            width: layout.columns.len(),
            usual_width: layout.usual_width,
            ends_in_text: layout
                .columns
                .last()
                .is_some_and(|column| column.kind == Kind::Text),
            empty_so_far: empty
                .into_iter()
                .filter(is_open)
                .map(|column| (column, table.label(column)))
                .collect(),
            has_hash_labels: first_cells().any(starts_comment)
                || layout.columns[0].kind == Kind::Text,
            has_total_labels: id == Some(0)
                && first_cells().filter(|text| starts_total(text)).count() != 1
                || first_cells().filter(|text| starts_total(text)).count() > 2,
            as_chosen: table.setting(columns),
            swapped: match columns[..] {
                [latitude, longitude, ref rest @ ..] => vec![
                    table.setting(&[&[longitude, latitude], rest].concat()),
                    Setting::word("coordinates", "lat-lon"),
                ],
                _ => Vec::new(),
            },
        })
    }
}

fn describe(
    table: &Table<'_>,
    columns: &[usize],
    is_geographic: bool,
    id: Option<usize>,
    log: &mut Log,
) {
    let (layout, reader) = (table.layout, table.reader);
    if layout.header_row.is_none() {
        log.note("no header");
    }
    let mut note = format!(
        "{} {}",
        if columns.len() == 1 {
            "column"
        } else {
            "columns"
        },
        table.labels(columns)
    );
    if is_geographic {
        note += if columns.len() == 2 {
            " as latitude and longitude"
        } else {
            " as latitude, longitude and elevation"
        };
    }
    let mut left_out = table.matching(|name, kind| kind != Kind::Missing || !name.text.is_empty());
    left_out.retain(|column| !columns.contains(column) && Some(*column) != id);
    if !is_geographic && reader.columns.is_empty() && !left_out.is_empty() {
        note += &format!(" (not {})", table.labels(&left_out));
    }
    log.note(note);
    if !is_geographic && reader.coordinates.is_none() && looks_like_degrees(table, columns) {
        let order = if layout.columns[columns[0]].name.role == Role::Cartesian(0) {
            "lon-lat"
        } else {
            "lat-lon"
        };
        let setting = reader
            .spelling
            .spell(&[Setting::word("coordinates", order)]);
        log.note(format!(
            "plain numbers: if they are degrees, use {setting} or the other order"
        ));
    }
    let is_wide = match table.data.len() {
        1 => columns.len() > 3,
        2 | 3 => columns.len() > 16,
        _ => false,
    };
    if is_wide && layout.header_row.is_none() && reader.columns.is_empty() {
        log.warn(format!(
            "each row is one point, here of {} dimensions; a series needs a row for each value",
            columns.len()
        ));
    }
    if reader.elevation && !is_geographic {
        log.note("no elevation, since the points are not geographic");
    }
    if let Some(id) = id {
        log.note(format!("split by {}", table.label(id)));
    } else if let Some(id) = &reader.id {
        log.note(format!("one sequence, since there is no column {id:?}"));
    } else {
        // An id that repeats and then changes marks several sequences; a row number never repeats.
        let is_grouping = |&column: &usize| {
            let mut pairs = table
                .data
                .windows(2)
                .map(|rows| rows[0].text(column) == rows[1].text(column));
            pairs.clone().any(|is_same| is_same) && pairs.any(|is_same| !is_same)
        };
        let grouping: Vec<_> = table
            .with_role(Role::Id)
            .into_iter()
            .filter(is_grouping)
            .collect();
        if !grouping.is_empty() {
            log.note(format!(
                "read as one sequence, though it has several values of {}",
                table.labels(&grouping)
            ));
        }
    }
}

/// Whether the first two columns stay within a small patch of the globe, away from zero.
fn looks_like_degrees(table: &Table<'_>, columns: &[usize]) -> bool {
    let stays_near = |&column: &usize| {
        let values = || {
            table
                .cells(column)
                .filter_map(|text| number::quick(text, b'.'))
        };
        values().next().is_some_and(|first| {
            (1.0..180.0).contains(&first.abs())
                && values().all(|value| (value - first).abs() < 0.2)
                && values().any(|value| value != first)
        })
    };
    (2..=3).contains(&columns.len()) && columns[..2].iter().all(stays_near)
}
