//! Signs that stand apart from their numbers: in a column of letters, or in the header.

use super::cell::Kind;
use super::choose::Table;
use crate::track::Log;
use crate::values::degrees::{self, Axis};
use crate::values::{is_any_of, number};

const AXES: [Axis; 2] = [Axis::Latitude, Axis::Longitude];

/// Where a coordinate gets its sign.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Sign {
    /// From its own cell.
    Own,
    /// From the letter in this column, as in `47.3,N,8.5,E`.
    Letter(usize),
    /// From its own cell, but the column counts degrees south or west.
    Opposite,
}

/// The signs of the latitude and the longitude, which are in these columns.
pub(super) fn signs(table: &Table<'_>, columns: [usize; 2], log: &mut Log) -> [Sign; 2] {
    let name = |column: usize| &table.layout.columns[column].name;
    let found = [0, 1].map(|place| letters(table, columns[place], AXES[place]));
    // One column of letters may be a size or a status, unless its name says otherwise.
    let is_paired = found.iter().all(Option::is_some);
    let mut used = Vec::new();
    let signs = [0, 1].map(|place| {
        let (column, axis) = (columns[place], AXES[place]);
        match found[place] {
            Some(other) if is_paired || name(other).is_hemisphere(axis) => {
                used.push(other);
                return Sign::Letter(other);
            }
            Some(other) if other == column + 1 => log.warn(format!(
                "column {} was not read as hemispheres, since only one coordinate has such letters",
                table.label(other)
            )),
            _ => {}
        }
        // In `lat_s,lon_s` the letter stands for something else.
        let is_opposite = name(column).says_south_or_west(axis)
            && !name(columns[1 - place]).says_south_or_west(axis)
            && starts_unsigned(table, column);
        if !is_opposite {
            return Sign::Own;
        }
        let direction = ["south", "west"][place];
        log.note(format!(
            "{} counts degrees {direction}",
            table.label(column)
        ));
        Sign::Opposite
    });
    if !used.is_empty() {
        log.note(format!("hemispheres from {}", table.labels(&used)));
    }
    signs
}

/// The column that may hold the hemispheres of `column`. A bad letter in it is refused later.
fn letters(table: &Table<'_>, column: usize, axis: Axis) -> Option<usize> {
    let is_letter = |text: &[u8]| {
        degrees::hemisphere(text).is_some_and(|(own, _)| own == axis)
            || (axis == Axis::Longitude && is_any_of(text, &["o"]))
    };
    let fits = |&other: &usize| {
        let mut cells = table.cells(other).filter(|text| !number::is_missing(text));
        let other = &table.layout.columns[other];
        if other.name.is_hemisphere(axis) {
            other.kind == Kind::Missing || cells.any(is_letter)
        } else {
            other.kind == Kind::Text && !other.name.is_heading() && cells.all(is_letter)
        }
    };
    (0..table.layout.columns.len())
        .filter(fits)
        .min_by_key(|&other| {
            let is_named = table.layout.columns[other].name.is_hemisphere(axis);
            (!is_named, other.abs_diff(column), other < column)
        })
}

/// Under `Longitude (W)`, people write the same place as 70.5, -70.5 and 70.5W.
fn starts_unsigned(table: &Table<'_>, column: usize) -> bool {
    let mut angles = table.cells(column).filter_map(degrees::parse);
    !matches!(
        angles.find(|&(value, _)| value != 0.0),
        Some((..0.0, _) | (_, Some(_)))
    )
}
