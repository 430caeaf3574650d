//! One sequence, and how it was read.

use ged_core::Sequence;

use crate::axes::Axes;
use crate::error::{Error, Result};
use crate::file::Contents;
use crate::format::Format;
use crate::options::Options;
use crate::wording::Setting;

/// The points of one file, never none, with what else the file said. Every method is O(1).
#[derive(Debug, Clone)]
pub struct Recording {
    sequence: Sequence,
    id: Option<String>,
    times: Vec<f64>,
    /// Latitude and longitude of the first and last point, which the sequence holds only rounded.
    ends: Option<[[f64; 2]; 2]>,
    pub(crate) axes: Option<Axes>,
    format: Format,
    note: String,
    warnings: Vec<String>,
}

impl Recording {
    /// Fails unless the file holds just one sequence.
    pub(crate) fn new(mut file: Contents, options: &Options) -> Result<Self> {
        let in_file = |error: Error| error.in_file(&file.name, options.spelling);
        if let (Some(id), count @ 2..) = (&options.id, file.tracks.len()) {
            let id = options.spell(Setting::word("id", id));
            let cause =
                format!("{id} splits the table into {count} sequences, where one is needed");
            let first = Setting::word("pick", file.tracks[0].id.as_deref().unwrap_or_default());
            return Err(in_file(
                Error::bad_option(cause).remedy("to choose one", [first]),
            ));
        }
        let mut track = file.tracks.remove(0);
        let (id, ends) = (track.id.take(), track.ends);
        let (sequence, times) = track.finish().map_err(in_file)?;
        Ok(Self {
            sequence,
            id,
            times,
            ends,
            axes: file.axes,
            format: file.format,
            note: file.note,
            warnings: file.warnings,
        })
    }

    /// The points, in file order.
    pub fn sequence(&self) -> &Sequence {
        &self.sequence
    }

    /// The points, without a copy.
    pub fn into_sequence(self) -> Sequence {
        self.sequence
    }

    /// The points and their [`times`](Self::times), without a copy.
    pub fn into_parts(self) -> (Sequence, Option<Vec<f64>>) {
        (
            self.sequence,
            Some(self.times).filter(|times| !times.is_empty()),
        )
    }

    /// Its value in the id column, if it comes from a table that has that column.
    pub fn id(&self) -> Option<&str> {
        self.id.as_deref()
    }

    /// The clock time of each point in seconds since 1970 UTC, NaN for a point that has none; `None`
    /// if no point has one. A time without a zone is taken as UTC.
    pub fn times(&self) -> Option<&[f64]> {
        Some(self.times.as_slice()).filter(|times| !times.is_empty())
    }

    /// The format that the file was read as.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The first point as the file gave it: its coordinates, or latitude and longitude in degrees.
    /// A longitude beyond ±180 is brought into that range.
    pub fn first(&self) -> &[f64] {
        match &self.ends {
            Some([first, _]) => first,
            None => self.sequence.points().point(0),
        }
    }

    /// The last point, in the form of [`first`](Self::first).
    pub fn last(&self) -> &[f64] {
        match &self.ends {
            Some([_, last]) => last,
            None => self.sequence.points().point(self.sequence.len() - 1),
        }
    }

    /// One line, starting with the file's name, that says what was chosen, skipped or guessed.
    pub fn note(&self) -> &str {
        &self.note
    }

    /// Reasons to doubt the points, such as a truncated file; one line each, starting with its name.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
