//! Which columns hold the coordinates, the time and the id, and how each of them is read.

mod choose;
mod coordinate;
mod hemisphere;
mod lookup;
mod notes;
mod times;

use ged_core::MAX_DIMENSION;

use self::coordinate::Coordinate;
use self::times::Times;
use super::sniff::{Kind, Layout, Role};
use crate::error::{Error, Result};
use crate::log::Log;
use crate::options::{Decimal, Options};
use crate::syntax::csv::MAX_CELLS;
use crate::wording::Setting;

/// The columns that are read.
pub(super) struct Columns {
    /// If geographic: latitude, longitude and perhaps elevation.
    pub(super) coordinates: Vec<Coordinate>,
    pub(super) is_geographic: bool,
    pub(super) times: Option<Times>,
    pub(super) id: Option<usize>,
    /// Columns that were left out only for being empty in the sample, with their labels.
    pub(super) empty_in_sample: Vec<(usize, String)>,
    /// The settings that pick these coordinates, and that swap latitude and longitude.
    pub(super) as_chosen: Setting,
    pub(super) swapped: Vec<Setting>,
}

impl Columns {
    pub(super) fn choose(layout: &Layout<'_>, options: &Options, log: &mut Log) -> Result<Self> {
        if layout.data.is_empty() && layout.sample.is_whole_file() {
            return Err(Error::no_points("there is no row under the header"));
        }
        let top = layout.header_row.unwrap_or(layout.first_row);
        let at_top = |error: Error| error.at(layout.sample.line(top));
        let id = options.id.as_ref().map_or(Ok(None), |id| layout.find(id));
        let id = id.map_err(at_top)?;
        let choice = choose::choose(layout, id, options, log).map_err(at_top)?;
        let columns = &choice.columns;
        if columns.len() > MAX_DIMENSION {
            let is_cut = layout.columns.len() == MAX_CELLS;
            return Err(at_top(Error::limit(format!(
                "{}{} columns are more than the limit of {MAX_DIMENSION} dimensions; each row must be one point",
                if is_cut { "at least " } else { "" },
                columns.len()
            ))));
        }
        notes::describe(layout, &choice, id, options, log);
        let coordinates = Coordinate::all(layout, &choice, options, log);
        if choice.is_every_number {
            let name = |&column: &usize| layout.name(column).text.clone();
            log.axes = columns.iter().map(name).collect();
        }
        let times = Times::find(layout);
        times::describe(layout, times.is_some(), &choice, options, log);
        let would_be_chosen = |role| match role {
            Role::Time | Role::Index | Role::Id => false,
            Role::Cartesian(2) => !choice.is_geographic && options.columns.is_empty(),
            _ => choice.is_every_number,
        };
        let mut empty =
            layout.matching(|it, kind| kind == Kind::Missing && would_be_chosen(it.role));
        empty.retain(|&column| Some(column) != id);
        Ok(Self {
            coordinates,
            is_geographic: choice.is_geographic,
            times,
            id,
            empty_in_sample: empty.iter().map(|&it| (it, layout.label(it))).collect(),
            as_chosen: layout.setting(columns),
            swapped: match columns[..] {
                [latitude, longitude, ref rest @ ..] => vec![
                    layout.setting(&[&[longitude, latitude], rest].concat()),
                    Setting::word("coordinates", "lat-lon"),
                ],
                _ => Vec::new(),
            },
        })
    }

    /// Says which decimal marks the rows turned out to have.
    pub(super) fn report(&self, options: &Options, log: &mut Log) {
        let coordinates = || self.coordinates.iter();
        if coordinates().any(|it| it.decimal == Some(Decimal::Comma)) {
            log.note("decimal commas");
        }
        if coordinates().any(|it| it.is_guessed) {
            let setting = options.spell(Setting::word("decimal", "comma"));
            log.warn(format!("read numbers such as 1.234 as fractions; if the point marks thousands, use {setting}"));
        }
    }
}
