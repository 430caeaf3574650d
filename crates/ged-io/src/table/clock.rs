//! The clock time of a row.

use super::cell::Kind;
use super::choose::Table;
use super::names::Role;
use super::split::Cell;
use crate::values::{number, time};

/// Where a row has its clock time. Dates with the day or month first are ambiguous, and not used.
#[derive(Clone, Copy)]
pub(super) enum Clock {
    Timestamp(usize),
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
        (first(time::timestamp).map(Self::Timestamp))
            .or_else(|| Some(Self::DateAndTime(first(time::date)?, first(time::clock)?)))
            .or_else(|| first(since_1970).map(Self::Since1970))
    }

    pub(super) fn uses(self, column: usize) -> bool {
        match self {
            Self::Timestamp(own) | Self::Since1970(own) => own == column,
            Self::DateAndTime(date, clock) => date == column || clock == column,
        }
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
