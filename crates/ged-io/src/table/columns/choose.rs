//! Which columns are the coordinates: those that the user lists, or those that the names suggest.

use super::cell::{Kind, is_decorated_number, is_geometry};
use super::layout::Layout;
use super::names::{Name, Role};
use super::sample::Row;
use crate::track::Log;
use crate::values::degrees::Axis;
use crate::values::number;
use crate::wording::{Setting, list, short};
use crate::{Coordinates, Error, Reader, Result};

pub(super) struct Choice {
    /// If geographic: latitude, longitude, and the elevation if it is to be used.
    pub(super) columns: Vec<usize>,
    pub(super) is_geographic: bool,
    /// Whether they were taken for being numeric, so that any other numeric column belongs too.
    pub(super) is_every_number: bool,
}

pub(super) struct Table<'t> {
    pub(super) layout: &'t Layout,
    pub(super) data: &'t [&'t Row<'t>],
    pub(super) reader: &'t Reader,
}

impl Table<'_> {
    pub(super) fn label(&self, column: usize) -> String {
        self.layout.columns[column].name.label(column)
    }

    pub(super) fn labels(&self, columns: &[usize]) -> String {
        list(columns.iter().map(|&column| self.label(column)))
    }

    /// The cells of a column in the first rows.
    pub(super) fn cells(&self, column: usize) -> impl Iterator<Item = &[u8]> {
        self.data.iter().map(move |row| row.text(column))
    }

    /// A setting that picks exactly these columns: by name where that is safe, else by number.
    pub(super) fn setting(&self, columns: &[usize]) -> Setting {
        let word = |&column: &usize| {
            let text = &self.layout.columns[column].name.text;
            let is_safe = *text == short(text)
                && !text.contains(',')
                && matches!(self.find(text), Ok(Some(found)) if found == column);
            if is_safe {
                text.clone()
            } else {
                (column + 1).to_string()
            }
        };
        Setting::Columns(columns.iter().take(12).map(word).collect())
    }

    pub(super) fn with_role(&self, role: Role) -> Vec<usize> {
        self.matching(|name, _| name.role == role)
    }

    pub(super) fn matching(&self, is: impl Fn(&Name, Kind) -> bool) -> Vec<usize> {
        let columns = self.layout.columns.iter().enumerate();
        columns
            .filter(|(_, column)| is(&column.name, column.kind))
            .map(|(index, _)| index)
            .collect()
    }

    /// The column that the user means. A number is a position, even where the names are numbers.
    pub(super) fn find(&self, wanted: &str) -> Result<Option<usize>> {
        if let Ok(number) = wanted.trim().parse::<usize>()
            && (1..=self.layout.columns.len()).contains(&number)
        {
            return Ok(Some(number - 1));
        }
        let name = Name::new(wanted.to_owned(), "");
        let best = self
            .layout
            .columns
            .iter()
            .filter_map(|column| column.name.fit(&name))
            .min();
        let mut found = self
            .matching(|own, _| best.is_some() && own.fit(&name) == best && !own.text.is_empty());
        if found.is_empty() && matches!(name.role, Role::Position(_) | Role::Elevation) {
            found = self.with_role(name.role);
        }
        if let [first, second, ..] = found[..] {
            return Err(Error::ambiguous(format!(
                "columns {} and {} are both called {wanted:?}; give one by its number",
                first + 1,
                second + 1
            )));
        }
        Ok(found.pop())
    }

    pub(super) fn no_such_column(&self, wanted: &str) -> Error {
        let width = self.layout.columns.len();
        Error::bad_option(match self.layout.header_row {
            Some(_) => format!(
                "the table has no column {wanted:?}; its columns are {}, or 1 to {width}",
                self.labels(&Vec::from_iter(0..width))
            ),
            None => format!(
                "the table has no column {wanted:?}; it has no header, so its columns are 1 to {width}"
            ),
        })
    }

    pub(super) fn choose(&self, id: Option<usize>, log: &mut Log) -> Result<Choice> {
        let is_listed = !self.reader.columns.is_empty();
        let mut is_every_number = false;
        let mut columns = if is_listed {
            let find = |wanted: &String| {
                self.find(wanted)?
                    .ok_or_else(|| self.no_such_column(wanted))
            };
            self.reader
                .columns
                .iter()
                .map(find)
                .collect::<Result<_>>()?
        } else if let Some(pair) = self.named_position()? {
            pair.to_vec()
        } else if let Some(axes) = self.cartesian()? {
            axes
        } else {
            is_every_number = true;
            self.numeric(id, log)?
        };
        let mut sorted = columns.clone();
        sorted.sort_unstable();
        if let Some(twice) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(Error::bad_option(format!(
                "the column {} is listed twice",
                self.label(twice[0])
            )));
        }
        let on_axis = |axis| {
            columns
                .iter()
                .position(|&column| self.axis(column) == Some(axis))
        };
        let named = on_axis(Axis::Latitude).zip(on_axis(Axis::Longitude));
        let order = match self.reader.coordinates {
            Some(Coordinates::Plain) => None,
            Some(_) if named.is_some() && !is_listed => named,
            Some(_) if !(2..=3).contains(&columns.len()) => {
                let cause = format!(
                    "latitude, longitude and perhaps elevation take 2 or 3 columns, not {}",
                    columns.len()
                );
                return Err(Error::bad_option(cause).remedy(
                    "to choose them",
                    [Setting::Columns(vec!["1".into(), "2".into()])],
                ));
            }
            Some(Coordinates::LatLon) => Some((0, 1)),
            Some(Coordinates::LonLat) => Some((1, 0)),
            None => named,
        };
        let Some((latitude, longitude)) = order else {
            return Ok(Choice {
                columns,
                is_geographic: false,
                is_every_number,
            });
        };
        let pair = [columns[latitude], columns[longitude]];
        let has_minutes = |&column: &usize| {
            self.layout
                .columns
                .get(column + 1)
                .is_some_and(|next| next.name.is_minutes())
        };
        if !is_listed && pair.iter().all(has_minutes) {
            let error = Error::ambiguous(
                "degrees and minutes seem to be in separate columns; if so, join them in one cell",
            );
            return Err(error.remedy("if the degrees are complete", [self.setting(&pair)]));
        }
        columns.retain(|column| !pair.contains(column));
        let columns = pair
            .into_iter()
            .chain(self.elevation(pair, &columns, log)?)
            .collect();
        Ok(Choice {
            columns,
            is_geographic: true,
            is_every_number: false,
        })
    }

    fn axis(&self, column: usize) -> Option<Axis> {
        let column = &self.layout.columns[column];
        match (column.name.role, column.kind) {
            (Role::Position(axis) | Role::PositionOf(axis), _) | (_, Kind::Angle(Some(axis))) => {
                Some(axis)
            }
            _ => None,
        }
    }

    /// The elevation to use, given the columns that were chosen beside latitude and longitude.
    fn elevation(
        &self,
        pair: [usize; 2],
        others: &[usize],
        log: &mut Log,
    ) -> Result<Option<usize>> {
        let is_height = |column: usize| {
            self.layout.columns[column].name.role == Role::Elevation
                || self.reader.elevation
                || self.reader.coordinates.is_some()
        };
        let with = |column: usize| self.setting(&[pair[0], pair[1], column]);
        match *others {
            [] if !self.reader.elevation => Ok(None),
            [] => match self
                .matching(|name, kind| name.role == Role::Elevation && kind != Kind::Missing)[..]
            {
                [column] => Ok(Some(column)),
                [] => {
                    let error = Error::bad_option(
                        "elevation was asked for, but no column with values is named as one",
                    );
                    let spare = self
                        .matching(|_, kind| kind.is_numeric())
                        .into_iter()
                        .rfind(|column| !pair.contains(column));
                    Err(spare.into_iter().fold(error, |error, spare| {
                        error.remedy("to name it", [with(spare)])
                    }))
                }
                ref several => Err(Error::ambiguous(format!(
                    "the columns {} may each be the elevation",
                    self.labels(several)
                ))
                .remedy("to choose", [with(several[0])])),
            },
            [column] if self.reader.elevation => Ok(Some(column)),
            [column] if is_height(column) => {
                let elevation = self.reader.spelling.spell(&[Setting::Switch("elevation")]);
                log.warn(format!(
                    "column {} is not used; to take it as the elevation, use {elevation}",
                    self.label(column)
                ));
                Ok(None)
            }
            _ => Err(Error::ambiguous(format!(
                "latitude and longitude cannot be combined with {}",
                self.labels(others)
            ))
            .remedy("for positions", [self.setting(&pair)])
            .remedy("for plain numbers", [Setting::word("coordinates", "plain")])),
        }
    }

    /// Latitude and longitude: by their plain names, else by longer ones, else by hemisphere letters.
    fn named_position(&self) -> Result<Option<[usize; 2]>> {
        let name = |column: usize| &self.layout.columns[column].name;
        let both =
            |find: &dyn Fn(Axis) -> Vec<usize>| (find(Axis::Latitude), find(Axis::Longitude));
        let plain = both(&|axis| self.with_role(Role::Position(axis)));
        let mut longer = both(&|axis| {
            self.matching(|name, kind| name.role == Role::PositionOf(axis) && kind != Kind::Text)
        });
        let owners = |columns: &[usize]| {
            columns
                .iter()
                .map(|&column| name(column).owner())
                .collect::<std::collections::HashSet<_>>()
        };
        let shared = &owners(&longer.0) & &owners(&longer.1);
        longer
            .0
            .retain(|&column| shared.contains(&name(column).owner()));
        longer
            .1
            .retain(|&column| shared.contains(&name(column).owner()));
        let lettered = both(&|axis| self.matching(|_, kind| kind == Kind::Angle(Some(axis))));
        for (latitudes, longitudes) in [plain, longer, lettered] {
            match (&latitudes[..], &longitudes[..]) {
                (&[latitude], &[longitude]) => return Ok(Some([latitude, longitude])),
                (&[latitude, ..], &[longitude, ..]) => {
                    let cause = format!(
                        "there are several positions, in the columns {}",
                        self.labels(&[latitudes, longitudes].concat())
                    );
                    return Err(Error::ambiguous(cause)
                        .remedy("to choose one", [self.setting(&[latitude, longitude])]));
                }
                _ => {}
            }
        }
        match self
            .matching(|name, kind| name.needs_partner() && kind.is_numeric())
            .first()
        {
            Some(&lone) if self.reader.coordinates.is_none() => {
                let numeric = self.matching(|_, kind| kind.is_numeric());
                let partner = if self.axis(lone) == Some(Axis::Latitude) {
                    "longitude"
                } else {
                    "latitude"
                };
                Err(Error::ambiguous(format!(
                    "there is a column {} but none for the {partner}",
                    self.label(lone)
                ))
                .remedy("to choose the coordinates", [self.setting(&numeric)]))
            }
            _ => Ok(None),
        }
    }

    fn cartesian(&self) -> Result<Option<Vec<usize>>> {
        let [x, y, mut z] = [0, 1, 2].map(|axis| self.with_role(Role::Cartesian(axis)));
        if x.is_empty() || y.is_empty() {
            return Ok(None);
        }
        z.retain(|&column| self.layout.columns[column].kind != Kind::Missing);
        let first: Vec<_> = [&x, &y, &z]
            .iter()
            .filter_map(|columns| columns.first().copied())
            .collect();
        if x.len() + y.len() + z.len() > first.len() {
            return Err(Error::ambiguous("several columns are called x, y or z")
                .remedy("to choose", [self.setting(&first)]));
        }
        Ok(Some(first))
    }

    /// Whether the values are whole and rise by one step.
    fn counts_up(&self, column: usize) -> bool {
        let values: Option<Vec<_>> = self
            .cells(column)
            .map(|text| number::quick(text, b'.').filter(|value| value.fract() == 0.0))
            .collect();
        values.is_some_and(|values| {
            values.len() > 1
                && values.windows(2).all(|pair| {
                    pair[1] - pair[0] == 1.0 || pair[1] == values[0] && pair[0] > pair[1]
                })
        })
    }

    fn numeric(&self, id: Option<usize>, log: &mut Log) -> Result<Vec<usize>> {
        let numeric = self.matching(|_, kind| kind.is_numeric());
        let is_coordinate = |&column: &usize| {
            Some(column) != id
                && match self.layout.columns[column].name.role {
                    Role::Time | Role::Index | Role::Id => false,
                    Role::MaybeIndex => numeric.len() == 1 || !self.counts_up(column),
                    _ => true,
                }
        };
        let columns: Vec<_> = numeric.iter().copied().filter(is_coordinate).collect();
        // A column of "12 m" or "$3.50" is most likely meant as a coordinate too.
        for column in self.matching(|name, kind| kind == Kind::Text && name.role == Role::Other) {
            let filled = || self.cells(column).filter(|text| !number::is_missing(text));
            let decorated: Vec<_> = filled()
                .filter(|text| is_decorated_number(text) || is_geometry(text))
                .collect();
            if Some(column) != id && 2 * decorated.len() > filled().count() {
                let example = crate::wording::quoted(decorated[0]);
                let error = Error::ambiguous(format!(
                    "column {} holds values such as {example}, which are not plain numbers",
                    self.label(column)
                ));
                return Err(if columns.is_empty() {
                    error
                } else {
                    error.remedy("to leave it out", [self.setting(&columns)])
                });
            }
        }
        match columns[..] {
            [] if numeric.is_empty() => return Err(Error::no_points("no column holds numbers")),
            [] => {
                let error = Error::ambiguous(format!(
                    "the only numbers are times, indices or ids: {}",
                    self.labels(&numeric)
                ));
                return Err(error.remedy("to take them as coordinates", [self.setting(&numeric)]));
            }
            [first, _, ..] if self.data.len() >= 10 && self.counts_up(first) => {
                let rest = self.reader.spelling.spell(&[self.setting(&columns[1..])]);
                log.note(format!(
                    "column {} counts up: if it is an index, use {rest}",
                    self.label(first)
                ));
            }
            _ => {}
        }
        Ok(columns)
    }
}
