//! The clock time of a row.

use super::cell::Kind;
use super::choose::{Choice, Table};
use super::names::Role;
use super::split::Cell;
use crate::track::Log;
use crate::values::number;
use crate::values::time::{self, Timestamps};

/// Where a row has its clock time. Dates with the day or month first are ambiguous, and not used.
#[derive(Clone, Copy)]
pub(super) enum Clock {
    Timestamp(usize, Timestamps),
    DateAndTime(usize, usize),
    Since1970(usize),
}

impl Clock {
    pub(super) fn find(table: &Table<'_>) -> Option<Self> {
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
        (first(time::timestamp).map(|column| Self::Timestamp(column, Timestamps::default())))
            .or_else(|| Some(Self::DateAndTime(first(time::date)?, first(time::clock)?)))
            .or_else(|| first(since_1970).map(Self::Since1970))
    }

    pub(super) fn uses(self, column: usize) -> bool {
        match self {
            Self::Timestamp(own, _) | Self::Since1970(own) => own == column,
            Self::DateAndTime(date, clock) => date == column || clock == column,
        }
    }

    #[inline]
    pub(super) fn read(&mut self, cells: &[Cell<'_>]) -> Option<f64> {
        match *self {
            Self::Timestamp(column, ref mut timestamps) => timestamps.read(cells.get(column)?.text),
            Self::DateAndTime(date, clock) => {
                Some(time::date(cells.get(date)?.text)? + time::clock(cells.get(clock)?.text)?)
            }
            Self::Since1970(column) => since_1970(cells.get(column)?.text),
        }
    }
}

/// Says where times were lost, or may have passed for a coordinate.
pub(super) fn describe(table: &Table<'_>, clock: Option<Clock>, choice: &Choice, log: &mut Log) {
    let dated = table.matching(|name, kind| {
        kind == Kind::Time || (kind == Kind::Text && name.role == Role::Time)
    });
    if clock.is_none() && choice.is_geographic && !dated.is_empty() {
        log.note(format!(
            "no clock times from {}, for lack of a date with the year first",
            table.labels(&dated)
        ));
    }
    let is_unix_time = |&column: &usize| table.cells(column).all(|text| since_1970(text).is_some());
    let (times, others): (Vec<_>, Vec<_>) = choice.columns.iter().copied().partition(is_unix_time);
    if choice.is_every_number && !times.is_empty() && !others.is_empty() {
        let setting = table.reader.spelling.spell(&[table.setting(&others)]);
        log.warn(format!(
            "column {} looks like Unix time; to leave it out, use {setting}",
            table.labels(&times)
        ));
    }
}

fn since_1970(text: &[u8]) -> Option<f64> {
    time::since_1970(number::quick(text, b'.').or_else(|| number::quick(text, b','))?)
}
