//! One module for each format, and what they share.

mod fit;
mod geojson;
mod gpx;
#[path = "../syntax/json.rs"]
mod json;
mod kml;
pub(crate) mod nmea;
mod npy;
pub(crate) mod plt;
mod ranked;
mod tcx;
#[path = "../syntax/xml/mod.rs"]
pub(crate) mod xml;

pub(crate) use fit::is_fit;
pub(crate) use npy::is_npy;

use crate::bytes::Input;
use crate::track::{Log, Track};
use crate::{Coordinates, Error, Format, Reader, Result, table};

/// How deep elements, arrays and objects may lie within each other.
const MOST_DEPTH: usize = 128;

fn too_deep() -> Error {
    Error::limit(format!(
        "the nesting is deeper than the limit of {MOST_DEPTH}"
    ))
}

/// A track for each id, or one without an id. None is empty.
pub(crate) type Tracks = Vec<(Option<String>, Track)>;

/// Reads the points. A table tells which of its three formats it turned out to be.
pub(crate) fn read(
    format: Format,
    input: &mut Input<'_>,
    reader: &Reader,
    log: &mut Log,
) -> Result<(Format, Tracks)> {
    let (format, mut tracks) = parse(format, input, reader, log)?;
    for (_, track) in &mut tracks {
        track.make_earth_centred(&reader.control)?;
    }
    Ok((format, tracks))
}

fn parse(
    format: Format,
    input: &mut Input<'_>,
    reader: &Reader,
    log: &mut Log,
) -> Result<(Format, Tracks)> {
    if input.peek(1)?.is_empty() {
        return Err(Error::no_points(if input.is_cut_short() {
            "it is truncated"
        } else {
            "it is empty"
        }));
    }
    let track = match format {
        Format::Csv | Format::Tsv | Format::Text => return table::read(input, reader, log),
        Format::Npy => return Ok((format, vec![(None, npy::read(input, reader, log)?)])),
        Format::Gpx => gpx::read(input, reader, log),
        Format::Tcx => tcx::read(input, reader, log),
        Format::Fit => fit::read(input, reader, log),
        Format::Kml | Format::Kmz => kml::read(input, reader, log),
        Format::GeoJson => geojson::read(input, reader, log),
        Format::Nmea => nmea::read(input, reader, log),
        Format::Plt => plt::read(input, reader, log),
    };
    let track = track.map_err(|error| match error.kind() {
        crate::ErrorKind::NoPoints if log.is_truncated() => {
            Error::no_points("it is truncated before the first")
        }
        _ => error,
    })?;
    if reader.elevation {
        log.note("with elevation");
    }
    if !reader.columns.is_empty() || reader.coordinates == Some(Coordinates::Plain) {
        log.note("read as latitude and longitude, since this format has no columns to choose");
    }
    Ok((format, vec![(None, track)]))
}
