//! Saying which columns were chosen, and where another choice may be the right one.

use super::choose::Choice;
use crate::log::Log;
use crate::options::Options;
use crate::syntax::number;
use crate::table::sniff::{Kind, Layout, Role};
use crate::wording::Setting;

pub(super) fn describe(
    layout: &Layout<'_>,
    choice: &Choice,
    id: Option<usize>,
    options: &Options,
    log: &mut Log,
) {
    let (columns, is_plain) = (&choice.columns, !choice.is_geographic);
    if layout.header_row.is_none() {
        log.note("no header");
    }
    let mut left_out = layout.matching(|name, kind| kind != Kind::Missing || !name.text.is_empty());
    left_out.retain(|column| !columns.contains(column) && Some(*column) != id);
    let remark = match columns.len() {
        2 if !is_plain => " as latitude and longitude".to_owned(),
        _ if !is_plain => " as latitude, longitude and elevation".to_owned(),
        _ if left_out.is_empty() || !options.columns.is_empty() => String::new(),
        _ => format!(" (not {})", layout.labels(&left_out)),
    };
    let plural = if columns.len() == 1 { "" } else { "s" };
    log.note(format!("column{plural} {}{remark}", layout.labels(columns)));
    if is_plain && options.coordinates.is_none() && looks_like_degrees(layout, columns) {
        let is_x_first = layout.name(columns[0]).role == Role::Cartesian(0);
        let order = if is_x_first { "lon-lat" } else { "lat-lon" };
        let setting = options.spell(Setting::word("coordinates", order));
        log.note(format!(
            "plain numbers: if they are degrees, use {setting} or the other order"
        ));
    }
    let is_wide = matches!((layout.data.len(), columns.len()), (1, 4..) | (2 | 3, 17..));
    if is_wide && layout.header_row.is_none() && options.columns.is_empty() {
        log.warn(format!(
            "each row is one point, here of {} dimensions; a series needs a row for each value",
            columns.len()
        ));
    }
    if options.elevation && is_plain {
        log.note("no elevation, since the points are not geographic");
    }
    let mut groupings = layout.with_role(Role::Id);
    groupings.retain(|&column| groups_rows(layout, column));
    if let Some(id) = id {
        log.note(format!("split by {}", layout.label(id)));
    } else if let Some(id) = &options.id {
        log.note(format!("one sequence, since there is no column {id:?}"));
    } else if !groupings.is_empty() {
        let labels = layout.labels(&groupings);
        log.note(format!(
            "read as one sequence, though it has several values of {labels}"
        ));
    }
}

/// An id that repeats and then changes marks several sequences; a row number never repeats.
fn groups_rows(layout: &Layout<'_>, column: usize) -> bool {
    let pairs = || layout.cells(column).zip(layout.cells(column).skip(1));
    pairs().any(|(a, b)| a == b) && pairs().any(|(a, b)| a != b)
}

/// Whether the first two columns stay within a small patch of the globe, away from zero.
fn looks_like_degrees(layout: &Layout<'_>, columns: &[usize]) -> bool {
    let stays_near = |&column: &usize| {
        let values = || layout.cells(column).filter_map(number::float);
        values().next().is_some_and(|first| {
            (1.0..180.0).contains(&first.abs())
                && values().all(|value| (value - first).abs() < 0.2)
                && values().any(|value| value != first)
        })
    };
    (2..=3).contains(&columns.len()) && columns[..2].iter().all(stays_near)
}
