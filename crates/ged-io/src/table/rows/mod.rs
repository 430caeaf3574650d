//! Streaming the rows of a table by its plan.

use std::collections::HashMap;

use super::cell::{Kind, starts_comment, starts_total};
use super::plan::Plan;
use super::quick::Quick;
use super::split::{self, Cell, Split};
use crate::bytes::{Input, Place};
use crate::formats::Tracks;
use crate::track::{Fix, Log, Track, out_of_memory};
use crate::wording::{Setting, count, list, short};
use crate::{Decimal, Delimiter, Error, Reader, Result};

pub(super) fn read(
    input: &mut Input<'_>,
    plan: Plan,
    reader: &Reader,
    log: &mut Log,
) -> Result<Tracks> {
    let mut rows = Rows {
        point: vec![0.0; plan.coordinates.len()],
        tracks: if plan.id.is_some() {
            Vec::new()
        } else {
            vec![(None, Track::default())]
        },
        quick: Quick::new(&plan),
        plan,
        reader,
        places: HashMap::new(),
        current: 0,
        current_id: Vec::new(),
        tally: Tally::default(),
    };
    loop {
        let used = rows.window(input, log)?;
        input.consume(used);
        if input.is_finished() {
            return rows.finish(log);
        }
        input.fill()?;
    }
}

/// Rows that were not like the others.
#[derive(Default)]
struct Tally {
    empty: usize,
    comments: usize,
    headers: usize,
    totals: usize,
    without_id: usize,
    short: usize,
    first_short_line: u64,
}

struct Rows<'r> {
    plan: Plan,
    quick: Quick,
    reader: &'r Reader,
    tracks: Tracks,
    /// Where each id has its track. The rows of one id need not follow each other.
    places: HashMap<String, usize>,
    current: usize,
    current_id: Vec<u8>,
    point: Vec<f64>,
    tally: Tally,
}

impl Rows<'_> {
    /// Reads every whole row in the window, and returns the bytes that they took.
    fn window(&mut self, input: &Input<'_>, log: &mut Log) -> Result<usize> {
        let (window, mut cells, mut at) = (input.rest(), Vec::new(), 0);
        let mut quick_cells = vec![Cell::default(); self.quick.width()];
        loop {
            if self.quick.has_bare_rows() {
                at += self
                    .quick
                    .bare_rows(&window[at..], &mut self.point, &mut self.tracks[0].1);
            }
            if at == window.len() {
                break;
            }
            if let Some(next) = self
                .quick
                .row(window, at, &mut self.point, &mut quick_cells)
            {
                self.quick_row(&quick_cells)
                    .map_err(|error| error.at(input.place(at).line()))?;
                at = next;
                continue;
            }
            let length = match split::row(
                &window[at..],
                input.is_finished(),
                self.plan.delimiter,
                &mut cells,
            ) {
                Split::Whole(length) => length,
                Split::Partial => break,
                Split::Unended if input.is_cut_short() || self.is_cut(&cells, window) => {
                    log.truncated();
                    break;
                }
                Split::Unended => window.len() - at,
            };
            let place = input.place(at);
            let unsettled = self.unsettled_marks();
            self.row(&cells, place)
                .map_err(|error| error.at(place.line()))?;
            if self.unsettled_marks() < unsettled {
                self.quick = Quick::new(&self.plan);
            }
            at += length;
        }
        Ok(at)
    }

    /// Whether a last row without a line end stops short, so that its last cell may be cut too.
    /// A recorder that loses power may also leave zeros where the rest should be.
    fn is_cut(&self, cells: &[Cell<'_>], window: &[u8]) -> bool {
        let has_points = self.tracks.iter().any(|(_, track)| track.len() > 0);
        let is_needed_later = self
            .plan
            .coordinates
            .iter()
            .any(|coordinate| coordinate.column + 1 >= cells.len());
        has_points
            && ((is_needed_later && cells.len() < self.plan.usual_width.min(self.plan.width))
                || window.ends_with(&[0; 2]))
            && cells
                .first()
                .is_some_and(|cell| !cell.text.is_empty() && !starts_comment(cell.text))
    }

    fn unsettled_marks(&self) -> usize {
        self.plan
            .coordinates
            .iter()
            .filter(|coordinate| coordinate.decimal.is_none())
            .count()
    }

    /// A row whose coordinates are in `point` already.
    #[inline]
    fn quick_row(&mut self, cells: &[Cell<'_>]) -> Result<()> {
        if !self.select_track(cells)? {
            return Ok(());
        }
        let time = self.plan.clock.as_mut().and_then(|clock| clock.read(cells));
        if self.plan.is_geographic {
            self.push_fix([0, 1, 2].map(|place| self.point.get(place).copied()), time)
                .map_err(|error| self.in_sequence(error))
        } else {
            self.tracks[self.current].1.push(&self.point, time)
        }
    }

    #[inline(always)]
    fn push_fix(
        &mut self,
        [latitude, longitude, elevation]: [Option<f64>; 3],
        time: Option<f64>,
    ) -> Result<()> {
        let fix = Fix {
            latitude,
            longitude,
            elevation,
            time,
        };
        self.tracks[self.current]
            .1
            .push_fix(fix, self.reader)
            .map_err(|error| {
                if fix.looks_swapped() {
                    error.remedy("to swap them", self.plan.swapped.clone())
                } else {
                    error
                }
            })
    }

    fn row(&mut self, cells: &[Cell<'_>], place: Place<'_>) -> Result<()> {
        let is_ordinary =
            cells.len() == self.plan.width && matches!(cells[0].text, [b'0'..=b'9' | b'-', ..]);
        if !is_ordinary && !self.is_data(cells, place)? {
            return Ok(());
        }
        self.refuse_late_numbers(cells)?;
        if !self.select_track(cells)? {
            return Ok(());
        }
        self.push_cells(cells)
            .map_err(|error| self.in_sequence(error))
    }

    #[cold]
    fn in_sequence(&self, error: Error) -> Error {
        error.in_sequence(self.tracks[self.current].0.as_deref())
    }

    fn push_cells(&mut self, cells: &[Cell<'_>]) -> Result<()> {
        let time = self.plan.clock.as_mut().and_then(|clock| clock.read(cells));
        if self.plan.is_geographic {
            let mut values = [None; 3];
            for (value, coordinate) in values.iter_mut().zip(&mut self.plan.coordinates) {
                *value = coordinate.read(cells)?;
            }
            return self.push_fix(values, time);
        }
        let track = &mut self.tracks[self.current].1;
        let mut missing = None;
        for (index, (value, coordinate)) in self
            .point
            .iter_mut()
            .zip(&mut self.plan.coordinates)
            .enumerate()
        {
            match coordinate.read(cells)? {
                Some(number) => *value = number,
                None => missing = missing.or(Some(index)),
            }
        }
        match missing {
            None => track.push(&self.point, time),
            Some(index) => track.skip_incomplete(
                &format!("the value in {}", self.plan.coordinates[index].label),
                self.reader,
            ),
        }
    }

    /// Sorts out blank rows, comments, repeated headers and totals, and checks the width of the rest.
    fn is_data(&mut self, cells: &[Cell<'_>], place: Place<'_>) -> Result<bool> {
        let (plan, tally) = (&self.plan, &mut self.tally);
        let Some(first) = cells.iter().find(|cell| !cell.text.is_empty()) else {
            // A lone "" is how a data frame of one column writes a missing value.
            let is_value = plan.width == 1 && cells.first().is_some_and(|cell| cell.is_quoted);
            tally.empty += usize::from(cells.len() > 1);
            return Ok(is_value);
        };
        let is_label = plan.has_hash_labels
            && cells.len() == plan.width
            && matches!(first.text, [_, b'!'..=u8::MAX, ..]);
        let is_header = || {
            let text = |cell: &Cell<'_>, name: &[u8]| {
                cell.text.strip_prefix(b"\xef\xbb\xbf").unwrap_or(cell.text) == name
            };
            cells.len() == plan.header.len()
                && cells
                    .iter()
                    .zip(&plan.header)
                    .all(|(cell, name)| text(cell, name))
        };
        let skipped = if !cells[0].is_quoted && starts_comment(cells[0].text) && !is_label {
            &mut tally.comments
        } else if is_header() {
            &mut tally.headers
        } else if !plan.has_total_labels && starts_total(first.text) {
            &mut tally.totals
        } else {
            return self.check_width(cells, place).map(|()| true);
        };
        *skipped += 1;
        Ok(false)
    }

    /// A cell too many or too few may have shifted the coordinates into other columns.
    fn check_width(&mut self, cells: &[Cell<'_>], place: Place<'_>) -> Result<()> {
        let (plan, tally) = (&self.plan, &mut self.tally);
        let is_spaced = plan.delimiter == Delimiter::SPACE;
        let is_spare = |extra: &[Cell<'_>]| {
            extra.iter().all(|cell| cell.text.is_empty())
                || extra[0].text.starts_with(b"#")
                || (is_spaced && plan.ends_in_text)
        };
        let is_too_wide = cells.len() > plan.width && !is_spare(&cells[plan.width..]);
        let is_too_narrow = is_spaced && cells.len() + usize::from(plan.ends_in_text) < plan.width;
        if is_too_wide
            || (is_too_narrow
                && !(self.reader.skip_missing && plan.coordinates.len() == plan.width))
        {
            let other = if plan.header.is_empty() {
                "the other rows have"
            } else {
                "the header has"
            };
            let error = Error::malformed(format!(
                "the row has {}, but {other} {}",
                count(cells.len(), "cell"),
                plan.width
            ));
            return Err(match plan.delimiter {
                Delimiter::COMMA if is_too_wide => Error::malformed(format!(
                    "{error}; a comma within a cell, decimal or not, needs quotation marks around the cell"
                )),
                _ => error,
            });
        }
        if cells.len() < plan.usual_width.min(plan.width) && !is_spaced {
            if tally.short == 0 {
                tally.first_short_line = place.line();
            }
            tally.short += 1;
        }
        Ok(())
    }

    fn refuse_late_numbers(&self, cells: &[Cell<'_>]) -> Result<()> {
        for (column, label) in &self.plan.empty_so_far {
            if cells
                .get(*column)
                .is_some_and(|cell| !cell.text.is_empty() && Kind::of(cell.text).is_numeric())
            {
                let error = Error::ambiguous(format!(
                    "column {label} is empty in the first rows, but holds a number here"
                ));
                return Err(error.remedy("to leave it out", [self.plan.as_chosen.clone()]));
            }
        }
        Ok(())
    }

    /// Makes the track of this id the current one; false if the row has no id and is passed over.
    #[inline(always)]
    fn select_track(&mut self, cells: &[Cell<'_>]) -> Result<bool> {
        let Some(column) = self.plan.id else {
            return Ok(true);
        };
        let id = cells.get(column).copied().unwrap_or_default();
        if id.text == self.current_id && !id.text.is_empty() {
            Ok(true)
        } else {
            self.change_track(id)
        }
    }

    fn change_track(&mut self, id: Cell<'_>) -> Result<bool> {
        if id.text.is_empty() {
            self.tally.without_id += 1;
            let error = Error::malformed("the id is missing")
                .remedy("to pass over such rows", [Setting::SKIP_MISSING]);
            return if self.reader.skip_missing {
                Ok(false)
            } else {
                Err(error)
            };
        }

        id.text.clone_into(&mut self.current_id);
        self.places
            .try_reserve(1)
            .and_then(|()| self.tracks.try_reserve(1))
            .map_err(out_of_memory)?;
        self.current = *self.places.entry(id.to_text()).or_insert_with_key(|id| {
            self.tracks.push((Some(id.clone()), Track::default()));
            self.tracks.len() - 1
        });
        Ok(true)
    }

    fn finish(mut self, log: &mut Log) -> Result<Tracks> {
        let tally = &self.tally;
        if self
            .plan
            .coordinates
            .iter()
            .any(|coordinate| coordinate.decimal == Some(Decimal::Comma))
        {
            log.note("decimal commas");
        }
        if self
            .plan
            .coordinates
            .iter()
            .any(|coordinate| coordinate.is_guessed)
        {
            let setting = self
                .reader
                .spelling
                .spell(&[Setting::word("decimal", "comma")]);
            log.warn(format!("read numbers such as 1.234 as fractions; if the point marks thousands, use {setting}"));
        }
        log.skipped(tally.empty, "row", "of empty cells");
        log.skipped(tally.comments, "comment", "");
        log.skipped(tally.headers, "repeated header", "");
        log.skipped(tally.totals, "row", "of totals");
        log.skipped(tally.without_id, "row", "without an id");
        if tally.short > 0 {
            log.warn(format!(
                "found {} with fewer cells than the others, first on line {}",
                count(tally.short, "row"),
                tally.first_short_line
            ));
        }
        let emptied: Vec<_> = self
            .tracks
            .extract_if(.., |(_, track)| track.len() == 0)
            .collect();
        if self.tracks.is_empty() {
            let track = emptied
                .into_iter()
                .next()
                .map(|(_, track)| track)
                .unwrap_or_default();
            return track
                .require_points("there is no row of data")
                .map(|track| vec![(None, track)]);
        }
        if !emptied.is_empty() {
            log.warn(format!(
                "left out the ids that have no points: {}",
                list(emptied.iter().flat_map(|(id, _)| id.as_deref().map(short)))
            ));
        }
        Ok(self.tracks)
    }
}
