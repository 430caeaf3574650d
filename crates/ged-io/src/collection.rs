//! Many sequences with ids, from files, folders and split tables.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ged_core::Sequence;
use ged_core::text::{count, printable};

use crate::error::{Error, ErrorKind, Result};
use crate::file::{self, Contents};
use crate::format::Format;
use crate::options::Options;
use crate::track::Track;
use crate::wording::list;

/// One or more sequences of one dimension and kind, none empty, each with an id.
#[derive(Debug, Clone)]
pub struct Collection {
    ids: Vec<String>,
    sequences: Vec<Sequence>,
    times: Vec<Vec<f64>>,
    plain_columns: Vec<String>,
    note: String,
    warnings: Vec<String>,
}

impl Collection {
    /// The id of each sequence: the path of its file, or its value in the id column. Where two
    /// tables share a value, all such ids are `path:value`.
    pub fn ids(&self) -> &[String] {
        &self.ids
    }

    /// The sequences, in the order of the paths and, within a table, of first appearance.
    pub fn sequences(&self) -> &[Sequence] {
        &self.sequences
    }

    /// The clock times of one sequence, as [`Recording::times`](crate::Recording::times) gives
    /// them; `None` if it has none, or past the end.
    pub fn times(&self, index: usize) -> Option<&[f64]> {
        let times = self.times.get(index)?;
        (!times.is_empty()).then_some(times)
    }

    /// The ids and the sequences, without a copy.
    pub fn into_parts(self) -> (Vec<String>, Vec<Sequence>) {
        (self.ids, self.sequences)
    }

    /// The number of sequences, at least 1.
    #[expect(clippy::len_without_is_empty, reason = "a collection is never empty")]
    pub fn len(&self) -> usize {
        self.sequences.len()
    }

    /// The names of the coordinates, if a table's were taken in the order that it had them. Tables
    /// that are read apart go together only if they agree on that order.
    pub fn plain_columns(&self) -> &[String] {
        &self.plain_columns
    }

    /// One line that says what was chosen, skipped or guessed.
    pub fn note(&self) -> &str {
        &self.note
    }

    /// Reasons to doubt the points, one line each, with the files that it is about.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// The files of one collection, read but not yet checked against each other.
pub(crate) struct Parts {
    files: Vec<Contents>,
    passed_over: Vec<String>,
    without_points: Vec<String>,
}

pub(crate) fn read(
    options: &Options,
    paths: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<Parts> {
    let mut listing = Listing::default();
    for path in paths {
        listing.add(path.as_ref().to_owned(), options)?;
    }
    if listing.files.is_empty() {
        return Err(Error::new(ErrorKind::NoPoints, "no file was given"));
    }
    let mut parts = Parts {
        files: Vec::new(),
        passed_over: listing.passed_over,
        without_points: Vec::new(),
    };
    let mut first_without = None;
    for (path, outcome) in listing
        .files
        .iter()
        .zip(read_files(options, &listing.files))
    {
        match outcome {
            Ok(file) => parts.files.push(file),
            // An archive of runs has its swims and its gym sessions too.
            Err(error) if error.kind() == ErrorKind::NoPoints => {
                parts
                    .without_points
                    .push(printable(&path.to_string_lossy()));
                first_without.get_or_insert(error);
            }
            Err(error) => return Err(error),
        }
    }
    match first_without {
        Some(error) if parts.files.is_empty() => Err(error),
        _ => Ok(parts),
    }
}

/// What must hold across all the files that are to be compared.
pub(crate) fn check(options: &Options, all: &[&Parts]) -> Result<()> {
    let files = || all.iter().flat_map(|parts| &parts.files);
    // A misspelt id column must not quietly turn a table of many sequences into one.
    if let Some(id) = &options.id
        && files().all(|file| file.tracks[0].id.is_none())
        && let Some(table) = files().rfind(|file| file.format.is_table())
    {
        let error = Error::bad_option(format!("the table has no column {id:?} to take ids from"));
        return Err(error.in_file(&table.name, options.spelling));
    }
    let mut axes = files().filter_map(|file| file.axes.as_ref());
    axes.next().map_or(Ok(()), |first| {
        axes.try_for_each(|other| first.check(other, options.spelling))
    })
}

pub(crate) fn join(options: &Options, parts: Parts) -> Result<Collection> {
    let Parts {
        files,
        passed_over,
        without_points,
    } = parts;
    let mut note = summary(&files);
    if !passed_over.is_empty() {
        note += &format!("; passed over {}", list(passed_over));
    }
    let mut seen = HashSet::new();
    let tracks = files.iter().flat_map(|file| &file.tracks);
    let mut ids = tracks.filter_map(|track| track.id.as_deref());
    let ids_clash = files.len() > 1 && !ids.all(|id| seen.insert(id));

    let axes = files.iter().find_map(|file| file.axes.as_ref());
    let mut collection = Collection {
        ids: Vec::new(),
        sequences: Vec::new(),
        times: Vec::new(),
        plain_columns: axes.map_or(Vec::new(), |axes| axes.names.clone()),
        note,
        warnings: Vec::new(),
    };
    if !without_points.is_empty() {
        let files = count(without_points.len(), "file");
        let warning = format!(
            "passed over {files} without points: {}",
            list(without_points)
        );
        collection.warnings.push(warning);
    }
    for file in files {
        let in_file = |error: Error| error.in_file(&file.name, options.spelling);
        for mut track in file.tracks {
            let id = track.id.take();
            let (sequence, times) = track.finish().map_err(in_file)?;
            if let Some(first) = collection.sequences.first()
                && (first.dimension(), first.is_geographic())
                    != (sequence.dimension(), sequence.is_geographic())
            {
                let (own, other, name) =
                    (kind(&sequence), kind(first), printable(&collection.ids[0]));
                return Err(in_file(Error::malformed(format!(
                    "it has {own}, but {name} has {other}"
                ))));
            }
            collection.sequences.push(sequence);
            collection.times.push(times);
            collection.ids.push(match id {
                Some(id) if ids_clash => format!("{}:{id}", file.name),
                Some(id) => id,
                None => file.name.clone(),
            });
        }
        collection.warnings.extend(file.warnings);
    }
    Ok(collection)
}

fn kind(sequence: &Sequence) -> String {
    if sequence.is_geographic() {
        return "latitude and longitude".to_owned();
    }
    let dimensions = count(sequence.dimension(), "dimension");
    format!("plain points of {dimensions}")
}

/// Reports the fault of the earliest file at any thread count, and starts no file after a fault.
fn read_files(options: &Options, paths: &[PathBuf]) -> Vec<Result<Contents>> {
    let first_fault = AtomicUsize::new(usize::MAX);
    let read = |(index, path): (usize, &PathBuf)| {
        let note_fault = |error: &Error| {
            if error.kind() != ErrorKind::NoPoints {
                first_fault.fetch_min(index, Relaxed);
            }
        };
        let is_needed = index < first_fault.load(Relaxed);
        is_needed.then(|| file::read_path(path, options).inspect_err(note_fault))
    };
    let results = options
        .threads
        .map(paths.iter().enumerate().collect(), read);
    results.into_iter().map_while(|result| result).collect()
}

fn summary(files: &[Contents]) -> String {
    if let [file] = files {
        return file.note.clone();
    }
    let tracks = || files.iter().flat_map(|file| &file.tracks);
    let mut note = format!(
        "{} of {} from {}",
        count(tracks().count(), "sequence"),
        count(tracks().map(Track::len).sum(), "point"),
        count(files.len(), "file"),
    );
    let skipped: usize = tracks().map(|it| it.without_fix + it.incomplete).sum();
    if skipped > 0 {
        let records = count(skipped, "record");
        note += &format!("; skipped {records} without a fix or a coordinate");
    }
    let mut formats = HashSet::new();
    for file in files.iter().filter(|file| formats.insert(file.format)) {
        note += &format!(" ({})", file.note);
    }
    note
}

/// What often lies beside data in a folder. Any other file is read, so none is lost unseen.
const NO_DATA: &[&str] = &[
    "md", "rst", "pdf", "html", "htm", "svg", "png", "jpg", "jpeg", "gif", "heic", "mp4", "mov",
    "doc", "docx", "py", "pyc", "ipynb", "r", "sh", "toml", "yaml", "yml", "ini", "db", "bak",
];

#[derive(Default)]
struct Listing {
    files: Vec<PathBuf>,
    passed_over: Vec<String>,
    /// The folders being listed, since a link may lead back into one.
    open_folders: Vec<PathBuf>,
}

impl Listing {
    fn add(&mut self, path: PathBuf, options: &Options) -> Result<()> {
        if !path.is_dir() {
            self.files.push(path);
            return Ok(());
        }
        let before = self.files.len();
        self.add_folder(&path, options)?;
        if self.files.len() == before {
            let error = Error::new(ErrorKind::NoPoints, "the folder has no files to read");
            return Err(error.in_file(&path.to_string_lossy(), options.spelling));
        }
        Ok(())
    }

    fn add_folder(&mut self, folder: &Path, options: &Options) -> Result<()> {
        let in_folder =
            |error| Error::from_io(error).in_file(&folder.to_string_lossy(), options.spelling);
        options.control.check().map_err(Error::from_core)?;
        let real = folder.canonicalize().map_err(in_folder)?;
        if self.open_folders.contains(&real) {
            return Ok(());
        }
        self.open_folders.push(real);
        let entries = fs::read_dir(folder).map_err(in_folder)?;
        let names = entries.map(|entry| Ok(entry.map_err(in_folder)?.file_name()));
        let mut names = names.collect::<Result<Vec<_>>>()?;
        names.sort();
        for name in names {
            let path = folder.join(&name);
            let name = name.to_string_lossy();
            if name.starts_with('.') || name.starts_with("~$") || name == "__MACOSX" {
                continue;
            }
            let kind = fs::metadata(&path).map(|metadata| metadata.file_type());
            if kind.as_ref().is_ok_and(|kind| kind.is_dir()) {
                self.add_folder(&path, options)?;
            } else if is_no_data(&name) || kind.is_ok_and(|kind| !kind.is_file()) {
                self.passed_over.push(printable(&name));
            } else {
                self.files.push(path);
            }
        }
        self.open_folders.pop();
        Ok(())
    }
}

fn is_no_data(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    let (stem, extension) = name.rsplit_once('.').unwrap_or((&name, ""));
    let is_prose = matches!(Format::of_file_name(&name), None | Some(Format::Text));
    NO_DATA.contains(&extension)
        || name.ends_with('~')
        || (is_prose && ["readme", "license", "licence"].contains(&stem))
}
