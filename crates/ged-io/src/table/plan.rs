//! How each row is to be read: which cells, in what notation and unit.

use ged_core::{MAX_DIMENSION, MAX_MAGNITUDE};

use super::cell::{Kind, Marks, starts_comment, starts_total};
use super::choose::Table;
use super::layout::Layout;
use super::names::Role;
use super::sample::Sample;
use super::split::Cell;
use crate::track::{Log, checked};
use crate::values::degrees::{self, Axis};
use crate::values::{number, time};
use crate::wording::{Setting, quoted};
use crate::{Decimal, Delimiter, Error, Reader, Result};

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
            return Err(at_top(Error::limit(format!(
                "{} columns are more than the limit of {MAX_DIMENSION} dimensions; each row must be one point",
                columns.len()
            ))));
        }
        describe(&table, columns, choice.is_geographic, id, log);
        let table_mark = reader.decimal.or_else(|| {
            decimal_of(
                &table,
                columns
                    .iter()
                    .copied()
                    .chain(table.matching(|_, kind| kind == Kind::Number)),
            )
        });
        let coordinates = (columns.iter().enumerate())
            .map(|(place, &column)| {
                let axis = [Axis::Latitude, Axis::Longitude]
                    .get(place)
                    .copied()
                    .filter(|_| choice.is_geographic);
                let name = &layout.columns[column].name;
                Coordinate {
                    column,
                    label: format!("column {}", table.label(column)),
                    decimal: reader
                        .decimal
                        .or_else(|| decimal_of(&table, [column]))
                        .or(table_mark),
                    takes_commas: sample.delimiter == Delimiter::SEMICOLON,
                    axis,
                    hemisphere: axis.and_then(|axis| hemisphere_column(&table, column, axis)),
                    scale: if axis.is_some() {
                        name.degrees()
                    } else if choice.is_geographic {
                        name.metres()
                    } else {
                        1.0
                    },
                }
            })
            .collect();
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
            clock: Clock::find(&table),
            id,
            header: layout.header_row.map_or_else(Vec::new, |row| {
                sample.rows[row]
                    .cells
                    .iter()
                    .map(|cell| cell.text.to_vec())
                    .collect()
            }),
            width: layout.columns.len(),
            usual_width: layout.usual_width.min(layout.columns.len()),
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
    if reader.elevation && !is_geographic {
        log.note("no elevation, since the points are not geographic");
    }
    if let Some(id) = id {
        log.note(format!("split by {}", table.label(id)));
    } else if reader.id.is_none() {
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

/// The mark of the first cell in these columns that allows only one.
fn decimal_of(table: &Table<'_>, columns: impl IntoIterator<Item = usize>) -> Option<Decimal> {
    let cells = columns
        .into_iter()
        .flat_map(|column| table.data.iter().map(move |row| row.text(column)));
    cells
        .filter(|text| text.iter().any(|byte| b".,".contains(byte)))
        .find_map(|text| match Marks::of(text) {
            Marks::Only(decimal) => Some(decimal),
            _ => None,
        })
}

/// Loggers write `47.3,N,8.5,E`: the sign is in a column of its own, beside the number or named for it.
fn hemisphere_column(table: &Table<'_>, column: usize, axis: Axis) -> Option<usize> {
    let holds_letters = |other: usize| {
        let mut cells = table
            .data
            .iter()
            .map(|row| row.text(other))
            .filter(|text| !text.is_empty());
        cells.all(|text| degrees::hemisphere(text).is_some_and(|(own, _)| own == axis))
    };
    let candidates = table.matching(|name, kind| {
        kind == Kind::Text && !name.is_heading()
            || (kind == Kind::Missing && name.is_hemisphere(axis))
    });
    let is_placed = |other: usize| {
        other.abs_diff(column) == 1 || table.layout.columns[other].name.is_hemisphere(axis)
    };
    candidates
        .into_iter()
        .filter(|&other| is_placed(other) && holds_letters(other))
        .min_by_key(|&other| other != column + 1)
}

/// One column of coordinates.
pub(super) struct Coordinate {
    pub(super) column: usize,
    pub(super) label: String,
    /// `None` until a cell has shown it.
    pub(super) decimal: Option<Decimal>,
    /// Whether `1,234` is a fraction when nothing else tells, as it is between semicolons.
    takes_commas: bool,
    axis: Option<Axis>,
    hemisphere: Option<usize>,
    scale: f64,
}

impl Coordinate {
    /// The checked value in this column of a row; `None` if it is missing.
    #[inline]
    pub(super) fn read(&mut self, cells: &[Cell<'_>]) -> Result<Option<f64>> {
        let text = cells.get(self.column).map_or(&[][..], |cell| cell.text);
        // No number holds a line end, so with that for a mark only whole numbers pass.
        let mut value = match number::quick(text, self.decimal.map_or(b'\n', Decimal::mark)) {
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
        if let Some(letter) = self
            .hemisphere
            .and_then(|column| cells.get(column))
            .filter(|cell| !cell.text.is_empty())
        {
            value = self.signed(value, letter.text)?;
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
            _ => Err(Error::malformed(format!(
                "the hemisphere {} does not fit {value} in {}",
                quoted(letter),
                self.label
            ))),
        }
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
        let settings = |mark| [Setting::word("decimal", mark)];
        self.decimal = self.decimal.or(match marks {
            Marks::Ambiguous(Decimal::Comma) if !self.takes_commas => {
                return Err(Error::ambiguous(refusal(
                    &self.label,
                    "may have a decimal comma or a comma between thousands",
                ))
                .remedy("for a decimal comma", settings("comma"))
                .remedy("for thousands", settings("point")));
            }
            Marks::Only(decimal) | Marks::Ambiguous(decimal) => Some(decimal),
            Marks::Neither | Marks::Indifferent => None,
        });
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

/// Where a row has its clock time. Dates with the day or month first are ambiguous, and not used.
#[derive(Clone, Copy)]
pub(super) enum Clock {
    Timestamp(usize),
    DateAndTime(usize, usize),
    Since1970(usize),
}

impl Clock {
    fn find(table: &Table<'_>) -> Option<Self> {
        let mut columns =
            table.matching(|name, kind| kind == Kind::Time || name.role == Role::Time);
        columns.sort_by_key(|&column| table.layout.columns[column].name.role != Role::Time);
        let first = |read: fn(&[u8]) -> Option<f64>| {
            columns.iter().copied().find(|&column| {
                table
                    .data
                    .iter()
                    .any(|row| read(row.text(column)).is_some())
            })
        };
        (first(time::timestamp).map(Self::Timestamp))
            .or_else(|| Some(Self::DateAndTime(first(time::date)?, first(time::clock)?)))
            .or_else(|| first(since_1970).map(Self::Since1970))
    }

    #[inline]
    pub(super) fn read(self, cells: &[Cell<'_>]) -> Option<f64> {
        match self {
            Self::Timestamp(column) => time::timestamp(cells.get(column)?.text),
            Self::DateAndTime(date, clock) => {
                Some(time::date(cells.get(date)?.text)? + time::clock(cells.get(clock)?.text)?)
            }
            Self::Since1970(column) => since_1970(cells.get(column)?.text),
        }
    }
}

fn since_1970(text: &[u8]) -> Option<f64> {
    time::since_1970(number::quick(text, b'.').or_else(|| number::quick(text, b','))?)
}
