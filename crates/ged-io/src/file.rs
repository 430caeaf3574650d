//! The way of one file from its bytes to checked points: unpack, tell the format, parse, sum up.

use std::fs::File;
use std::io;
use std::path::Path;

use ged_core::text::{count, printable};

use crate::axes::Axes;
use crate::bytes::{self, Source};
use crate::error::{Error, Result};
use crate::format::Format;
use crate::log::Log;
use crate::options::Options;
use crate::track::Track;
use crate::wording::{list, quoted};
use crate::{detect, formats, table};

/// Everything in one file.
pub(crate) struct Contents {
    pub(crate) name: String,
    pub(crate) format: Format,
    pub(crate) axes: Option<Axes>,
    /// One for each id, or one without an id. None is empty.
    pub(crate) tracks: Vec<Track>,
    pub(crate) note: String,
    pub(crate) warnings: Vec<String>,
}

/// Reads a file, or standard input if the path is `-`.
pub(crate) fn read_path(path: &Path, options: &Options) -> Result<Contents> {
    if path == Path::new("-") {
        let source = Source::Stream(Box::new(io::stdin().lock()));
        return read("standard input", source, options);
    }
    let name = &path.to_string_lossy();
    let in_file = |error| Error::from_io(error).in_file(name, options.spelling);
    read(name, open(path).map_err(in_file)?, options)
}

fn open(path: &Path) -> io::Result<Source<'static>> {
    let file = File::open(path)?;
    match file.metadata()?.file_type() {
        kind if kind.is_file() => Ok(Source::Seekable(Box::new(file))),
        kind if kind.is_dir() => Err(io::Error::new(
            io::ErrorKind::IsADirectory,
            "it is a folder, not a file",
        )),
        _ => Ok(Source::Stream(Box::new(file))),
    }
}

pub(crate) fn read(name: &str, source: Source<'_>, options: &Options) -> Result<Contents> {
    let mut log = Log::default();
    let in_file = |error: Error| error.in_file(name, options.spelling);
    let (format, tracks) = parse(name, source, options, &mut log).map_err(in_file)?;
    sum_up(format, &tracks, &mut log);
    let (file, names) = (name.to_owned(), log.axes);
    let has_names = names.iter().any(|name| !name.is_empty());
    let named = |text: &String| format!("{}: {text}", printable(name));
    Ok(Contents {
        name: name.to_owned(),
        format,
        axes: has_names.then_some(Axes { file, names }),
        tracks,
        note: named(&log.notes.join("; ")),
        warnings: log.warnings.iter().map(named).collect(),
    })
}

fn parse(
    name: &str,
    source: Source<'_>,
    options: &Options,
    log: &mut Log,
) -> Result<(Format, Vec<Track>)> {
    let (mut input, member) = bytes::open(source, options, log)?;
    let format = match options.format {
        Some(format) => format,
        None => detect::format(&mut input, member.as_deref().unwrap_or(name))?,
    };
    if input.peek(1)?.is_empty() {
        let state = if input.is_cut_short() {
            "truncated"
        } else {
            "empty"
        };
        return Err(Error::no_points(&format!("it is {state}")));
    }
    let (format, mut tracks) = match formats::read(format, &mut input, options, log) {
        Some(track) => (format, vec![track?]),
        None => table::read(&mut input, options, log)?,
    };
    log.is_truncated |= input.is_cut_short();
    if let (Some(wanted), Some(_)) = (&options.pick, &tracks[0].id) {
        tracks = vec![pick(tracks, wanted, log)?];
    }
    for track in &mut tracks {
        track.make_earth_centred(&options.control)?;
    }
    Ok(match format {
        Format::Kml | Format::Kmz if member.is_some() => (Format::Kmz, tracks),
        Format::Kmz => (Format::Kml, tracks),
        _ => (format, tracks),
    })
}

fn pick(mut tracks: Vec<Track>, wanted: &str, log: &mut Log) -> Result<Track> {
    let Some(at) = (tracks.iter()).position(|track| track.id.as_deref() == Some(wanted)) else {
        let ids = tracks.iter().flat_map(|track| &track.id);
        let (wanted, ids) = (
            quoted(wanted.as_bytes()),
            list(ids.map(|id| quoted(id.as_bytes()))),
        );
        return Err(Error::bad_option(format!(
            "no sequence has the id {wanted}; the ids are {ids}"
        )));
    };
    log.note(format!("picked {}", quoted(wanted.as_bytes())));
    Ok(tracks.swap_remove(at))
}

/// Puts the format and the number of points before the notes, and adds what the tracks counted.
fn sum_up(format: Format, tracks: &[Track], log: &mut Log) {
    let total = |part: fn(&Track) -> usize| tracks.iter().map(part).sum();
    log.skipped(total(|it| it.without_fix), "record", "without a fix");
    log.skipped(
        total(|it| it.incomplete),
        "point",
        "with a missing coordinate",
    );
    let points = count(total(Track::len), "point");
    if log.is_truncated {
        log.warn(format!(
            "the file is truncated; using the {points} before the break"
        ));
    }
    if let at_origin @ 1.. = total(|it| it.at_origin) {
        let points = count(at_origin, "point");
        log.warn(format!(
            "kept {points} at latitude 0, longitude 0, which often stands for no fix"
        ));
    }
    let mut summary = format!("{format}, {points}");
    if tracks[0].id.is_some() {
        summary += &format!(" in {}", count(tracks.len(), "sequence"));
    }
    log.notes.insert(0, summary);
}
