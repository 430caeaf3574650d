//! The formats other than tables, one module for each.

mod fit;
mod geojson;
mod kml;
pub(crate) mod nmea;
mod npy;
pub(crate) mod plt;
mod ranked;
mod trackpoints;

use crate::bytes::Input;
use crate::error::{Error, ErrorKind, Result};
use crate::format::Format;
use crate::log::Log;
use crate::options::{Coordinates, Options};
use crate::track::Track;

/// Reads the points of a file; `None` if its format is that of a table.
pub(crate) fn read(
    format: Format,
    input: &mut Input<'_>,
    options: &Options,
    log: &mut Log,
) -> Option<Result<Track>> {
    let track = match format {
        Format::Csv | Format::Tsv | Format::Text => return None,
        Format::Npy => return Some(npy::read(input, options, log)),
        Format::Gpx => trackpoints::read_gpx(input, options, log),
        Format::Tcx => trackpoints::read_tcx(input, options, log),
        Format::Fit => fit::read(input, options, log),
        Format::Kml | Format::Kmz => kml::read(input, options, log),
        Format::GeoJson => geojson::read(input, options, log),
        Format::Nmea => nmea::read(input, options, log),
        Format::Plt => plt::read(input, options, log),
    };
    if options.elevation {
        log.note("with elevation");
    }
    if !options.columns.is_empty() || options.coordinates == Some(Coordinates::Plain) {
        log.note("read as latitude and longitude, since this format has no columns to choose");
    }
    Some(track.map_err(|error| match error.kind() {
        ErrorKind::NoPoints if log.is_truncated => {
            Error::no_points("it is truncated before the first")
        }
        _ => error,
    }))
}
