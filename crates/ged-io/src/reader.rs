//! The options, and the way from a path or bytes to a recording.

use std::fs::File;
use std::io::{self, Cursor};
use std::path::Path;

use ged_core::{Control, Threads};

use crate::axes::Axes;
use crate::bytes::{self, Source};
use crate::track::{Log, Track};
use crate::wording::{Setting, printable};
use crate::{
    Collection, Coordinates, Decimal, Delimiter, Error, Format, Header, Recording, Result, Spelling,
};
use crate::{collection, detect, formats};

/// Reads files by one set of options. With none set, everything is worked out from the content.
///
/// An option that does not apply to a file, such as the delimiter to GPX, is passed over, so one
/// reader serves files of different formats.
#[derive(Debug, Clone)]
#[must_use]
pub struct Reader {
    pub(crate) format: Option<Format>,
    pub(crate) columns: Vec<String>,
    pub(crate) id: Option<String>,
    pub(crate) elevation: bool,
    pub(crate) skip_missing: bool,
    pub(crate) max_decompressed: u64,
    pub(crate) delimiter: Option<Delimiter>,
    pub(crate) decimal: Option<Decimal>,
    pub(crate) header: Option<Header>,
    pub(crate) coordinates: Option<Coordinates>,
    pub(crate) spelling: Spelling,
    pub(crate) threads: Threads,
    pub(crate) control: Control,
}

/// Everything in one file: a track for each id, or one track without an id. None is empty.
pub(crate) struct Contents {
    pub(crate) name: String,
    pub(crate) format: Format,
    pub(crate) axes: Option<Axes>,
    pub(crate) tracks: Vec<(Option<String>, Track)>,
    pub(crate) note: String,
    pub(crate) warnings: Vec<String>,
}

impl Reader {
    /// A reader with no option set.
    pub fn new() -> Self {
        Self {
            format: None,
            columns: Vec::new(),
            id: None,
            elevation: false,
            skip_missing: false,
            max_decompressed: 4 << 30,
            delimiter: None,
            decimal: None,
            header: None,
            coordinates: None,
            spelling: Spelling::default(),
            threads: Threads::default(),
            control: Control::new(),
        }
    }

    /// Reads files as this format. Compression and encoding are still worked out.
    pub fn format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// Takes these columns of a table or array as the coordinates, each by name or by number from 1.
    /// Names match in any letter case, with or without their unit. An empty list leaves the choice open.
    pub fn columns(mut self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.columns = columns.into_iter().map(Into::into).collect();
        self
    }

    /// Splits a table into one sequence for each value in this column, given by name or number.
    /// [`read`](Self::read) then accepts a table that has one such value, or lacks the column.
    pub fn id(mut self, column: impl Into<String>) -> Self {
        self.id = Some(column.into());
        self
    }

    /// Places geographic points at their recorded elevation instead of zero. A point without one
    /// then has a missing coordinate.
    pub fn elevation(mut self) -> Self {
        self.elevation = true;
        self
    }

    /// Passes over points with an empty coordinate instead of failing. NaN is still an error.
    pub fn skip_missing(mut self) -> Self {
        self.skip_missing = true;
        self
    }

    /// The most bytes that a compressed file may expand to. The default is 4 GiB.
    pub fn max_decompressed(mut self, bytes: u64) -> Self {
        self.max_decompressed = bytes;
        self
    }

    /// Sets what stands between the cells of a table.
    pub fn delimiter(mut self, delimiter: Delimiter) -> Self {
        self.delimiter = Some(delimiter);
        self
    }

    /// Sets the decimal mark of a table.
    pub fn decimal(mut self, decimal: Decimal) -> Self {
        self.decimal = Some(decimal);
        self
    }

    /// Sets where a table names its columns.
    pub fn header(mut self, header: Header) -> Self {
        self.header = Some(header);
        self
    }

    /// Sets what the columns of a table or array mean. Columns named as latitude and longitude keep
    /// that meaning under either order, unless [`columns`](Self::columns) lists them.
    pub fn coordinates(mut self, coordinates: Coordinates) -> Self {
        self.coordinates = Some(coordinates);
        self
    }

    /// Sets how errors and notes write the options that they suggest.
    pub fn spelling(mut self, spelling: Spelling) -> Self {
        self.spelling = spelling;
        self
    }

    /// The threads that read the files of a collection. One file is read on one thread.
    pub fn threads(mut self, threads: Threads) -> Self {
        self.threads = threads;
        self
    }

    /// Lets another thread cancel reading.
    pub fn control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    /// Reads one file, or standard input if the path is `-`. Time is linear in the size of the
    /// file, and memory in the number of points. A file without points is an error.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Recording> {
        self.only_recording(self.contents_of_path(path.as_ref())?)
    }

    /// Reads a file that is in memory, as [`read`](Self::read) does. The name appears in messages,
    /// and its extension helps to tell the format.
    pub fn read_bytes(&self, name: &str, bytes: &[u8]) -> Result<Recording> {
        self.only_recording(
            self.contents(name, Ok(Source::Seekable(Box::new(Cursor::new(bytes)))))?,
        )
    }

    /// Reads many sequences: one from each file, or one for each [`id`](Self::id) in a table. A
    /// folder stands for the files in it and in its subfolders, in order of name, leaving out those
    /// that are hidden or plainly no data. Fails unless all sequences can be compared with each other.
    pub fn read_collection(
        &self,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Collection> {
        let parts = collection::read(self, paths)?;
        collection::check(self, &[&parts])?;
        collection::join(self, parts)
    }

    /// Reads two collections as [`read_collection`](Self::read_collection) does, except that the
    /// [`id`](Self::id) column need be in only one: a query is seldom laid out as the table is.
    pub fn read_two_collections(
        &self,
        a: impl IntoIterator<Item = impl AsRef<Path>>,
        b: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<(Collection, Collection)> {
        let (a, b) = (collection::read(self, a)?, collection::read(self, b)?);
        collection::check(self, &[&a, &b])?;
        Ok((collection::join(self, a)?, collection::join(self, b)?))
    }

    /// Fails if two tables have the same plain columns in different orders, so that comparing them
    /// would pair unlike coordinates. Collections are checked for this as they are read.
    pub fn check_column_order(&self, a: &Recording, b: &Recording) -> Result<()> {
        match (&a.axes, &b.axes) {
            (Some(a), Some(b)) => a.check(b, self.spelling),
            _ => Ok(()),
        }
    }

    pub(crate) fn contents_of_path(&self, path: &Path) -> Result<Contents> {
        if path == Path::new("-") {
            return self.contents(
                "standard input",
                Ok(Source::Stream(Box::new(io::stdin().lock()))),
            );
        }
        let source = File::open(path).and_then(|file| {
            let kind = file.metadata()?.file_type();
            if kind.is_dir() {
                Err(io::Error::new(
                    io::ErrorKind::IsADirectory,
                    "it is a folder, not a file",
                ))
            } else if kind.is_file() {
                Ok(Source::Seekable(Box::new(file)))
            } else {
                Ok(Source::Stream(Box::new(file)))
            }
        });
        self.contents(&path.to_string_lossy(), source)
    }

    fn contents(&self, name: &str, source: io::Result<Source<'_>>) -> Result<Contents> {
        let parse = || {
            let mut log = Log::default();
            let (mut input, wrapping) =
                bytes::open(source.map_err(Error::from_io)?, self, &mut log)?;
            let format = match self.format {
                Some(format) => format,
                None => detect::format(&mut input, wrapping.member.as_deref().unwrap_or(name))?,
            };
            let (mut format, tracks) = formats::read(format, &mut input, self, &mut log)?;
            if wrapping.is_cut_short.get() {
                log.truncated();
            }
            if matches!(format, Format::Kml | Format::Kmz) {
                format = if wrapping.member.is_some() {
                    Format::Kmz
                } else {
                    Format::Kml
                };
            }
            let names = std::mem::take(&mut log.axes);
            let axes = names.iter().any(|name| !name.is_empty()).then(|| Axes {
                file: name.to_owned(),
                names,
            });
            let (note, warnings) = log.finish(&printable(name), format, &tracks);
            Ok(Contents {
                name: name.to_owned(),
                axes,
                format,
                tracks,
                note,
                warnings,
            })
        };
        parse().map_err(|error: Error| error.in_file(name, self.spelling))
    }

    fn only_recording(&self, contents: Contents) -> Result<Recording> {
        let Contents {
            name,
            axes,
            format,
            tracks,
            note,
            warnings,
        } = contents;
        let recording = match <[_; 1]>::try_from(tracks) {
            Ok([(_, track)]) => {
                let ends = track.ends();
                track.finish().map(|(sequence, times)| Recording {
                    sequence,
                    times,
                    ends,
                    axes,
                    format,
                    note,
                    warnings,
                })
            }
            Err(tracks) => {
                let id = self
                    .spelling
                    .spell(&[Setting::word("id", self.id.as_deref().unwrap_or_default())]);
                Err(Error::bad_option(format!(
                    "{id} splits the table into {} sequences, where one is needed",
                    tracks.len()
                )))
            }
        };
        recording.map_err(|error| error.in_file(&name, self.spelling))
    }
}

impl Default for Reader {
    fn default() -> Self {
        Self::new()
    }
}
