//! GeoJSON (RFC 7946) and sequences of it: line strings; failing those, rings; then points.

use super::ranked::{self, Candidate};
use crate::bytes::Input;
use crate::error::{Error, Result, out_of_memory};
use crate::log::Log;
use crate::options::Options;
use crate::syntax::json::{Array, Json, Object, Parsed, Stop, Value};
use crate::syntax::{number, time};
use crate::text::is_any_of;
use crate::track::{Fix, Track};
use crate::wording::quoted;

const NAMES: [ranked::Names; 3] = [
    ("line point", "line string"),
    ("ring point", "ring"),
    ("single point", ""),
];
/// The types of geometry, in the order of [`NAMES`].
const TYPES: [[&str; 2]; 3] = [
    ["LineString", "MultiLineString"],
    ["Polygon", "MultiPolygon"],
    ["Point", "MultiPoint"],
];

pub(super) fn read(input: &mut Input<'_>, options: &Options, log: &mut Log) -> Result<Track> {
    let json = &Json::new(input);
    let mut geojson = GeoJson {
        json,
        options,
        candidates: Default::default(),
    };
    let outcome = json.documents(&mut |value| match value {
        Value::Array(_) | Value::Object(_) => geojson.objects(value),
        _ => Err(json.fault("the file is not GeoJSON: a value stands outside any object")),
    });
    match outcome {
        Ok(()) => {}
        Err(Stop::Truncated) => log.truncated(),
        Err(Stop::Fault(error)) => return Err(error),
    }
    let lacking = "the JSON holds no GeoJSON line string, polygon or point";
    ranked::choose(geojson.candidates, NAMES, lacking, log)
}

struct GeoJson<'r, 'i, 'a> {
    json: &'r Json<'i, 'a>,
    options: &'r Options,
    candidates: [Candidate; 3],
}

impl GeoJson<'_, '_, '_> {
    /// A GeoJSON object, or an array of them.
    fn objects(&mut self, value: Value<'_>) -> Parsed {
        match value {
            Value::Array(array) => array.each(&mut |value| self.objects(value)),
            Value::Object(object) => self.object(object),
            _ => Ok(()),
        }
    }

    /// The members may come in any order, so the points are filed only at the end.
    fn object(&mut self, object: &mut dyn Object) -> Parsed {
        let before = self.candidates.each_ref().map(|it| it.track.len());
        let (mut kind, mut points, mut times) = (Vec::new(), None, Vec::new());
        let outcome = object.each(&mut |key, value| match (key, value) {
            (b"type", Value::String(text)) => {
                kind = text.to_vec();
                Ok(())
            }
            (b"coordinates", Value::Array(array)) => {
                self.coordinates(array, points.get_or_insert_default())
            }
            (b"features" | b"geometry" | b"geometries", value) => self.objects(value),
            (b"properties", Value::Object(object)) => properties(object, &mut times),
            (b"crs", Value::Object(object)) => self.reference_system(object),
            _ => Ok(()),
        });
        if let Err(Stop::Fault(_)) = outcome {
            return outcome;
        }
        match (
            points,
            TYPES.iter().position(|types| is_any_of(&kind, types)),
        ) {
            (Some(points), Some(rank)) => self.candidates[rank].append(points)?,
            (Some(_), None) if outcome.is_ok() => {
                return Err(self.json.fault(match &kind[..] {
                    [] => "a geometry has coordinates but no type".to_owned(),
                    _ => format!("{} is no type of GeoJSON geometry", quoted(&kind)),
                }));
            }
            _ => {}
        }
        self.candidates[0].check()?;
        for (candidate, before) in self.candidates.iter_mut().zip(before) {
            if candidate.track.len() - before == times.len() {
                candidate.track.set_times(before, times.iter().copied())?;
            }
        }
        outcome
    }

    /// An array that is a position, or holds them at any depth. Its first value tells which.
    fn coordinates(&self, array: &mut dyn Array, points: &mut Candidate) -> Parsed {
        let (json, options) = (self.json, self.options);
        let (mut is_list, mut values, mut count, mut fault) = (false, [None; 3], 0, None);
        array.each(&mut |value| {
            is_list |= count == 0 && matches!(value, Value::Array(_));
            match value {
                Value::Array(array) if is_list => self.coordinates(array, points)?,
                Value::Null if is_list => points.push(Ok(Fix::default()), options, || json.line()),
                _ if is_list => {
                    return Err(json.fault("the coordinates mix positions with other values"));
                }
                _ if count >= values.len() => {}
                _ => match coordinate(value) {
                    Ok(number) => values[count] = number,
                    Err(error) => fault = Some(error),
                },
            }
            count += 1;
            Ok(())
        })?;
        let fix = match count {
            _ if is_list => {
                points.end_part();
                return Ok(());
            }
            0 => return Ok(()),
            1..=4 => fault.map_or(Ok(Fix::longitude_first(values)), Err),
            _ => Err(Error::malformed(format!(
                "a position has {count} values; each point needs brackets of its own"
            ))),
        };
        points.push(fix, options, || json.line());
        Ok(())
    }

    /// The GeoJSON of 2008 could name another system, whose metres must not pass for degrees.
    fn reference_system(&self, object: &mut dyn Object) -> Parsed {
        // WGS 84, and the ETRS89, NAD83 and Australian systems that lie within two metres of it.
        const DEGREES: [&str; 9] = [
            "CRS84", "CRS84h", "CRS83", "4326", "4979", "4258", "4269", "4283", "7844",
        ];
        object.each(&mut |key, value| {
            let name = match (key, value) {
                (b"name" | b"code", Value::String(name)) => name.to_vec(),
                (b"name" | b"code", Value::Number(code)) => code.to_string().into_bytes(),
                (_, Value::Object(object)) => return self.reference_system(object),
                _ => return Ok(()),
            };
            let mut parts = name.split(|byte| !byte.is_ascii_alphanumeric());
            if parts.any(|part| is_any_of(part, &DEGREES)) {
                return Ok(());
            }
            Err(self.json.fault(format!(
                "the coordinates are in the system {}: export them in WGS 84 (EPSG:4326)",
                quoted(&name)
            )))
        })
    }
}

fn coordinate(value: Value<'_>) -> Result<Option<f64>> {
    match value {
        Value::Number(number) => Ok(Some(number)),
        Value::Null => Ok(None),
        Value::String(text) => number::field(text, "a coordinate"),
        _ => Err(Error::malformed(
            "a position holds something other than numbers",
        )),
    }
}

/// Times are no part of the standard; these are the names that converters give them.
fn properties(object: &mut dyn Object, times: &mut Vec<Option<f64>>) -> Parsed {
    object.each(&mut |key, value| match (key, value) {
        (b"coordinateproperties", Value::Object(object)) => properties(object, times),
        (b"coordtimes" | b"times" | b"timestamps" | b"time" | b"timestamp", value)
            if times.is_empty() || matches!(value, Value::Array(_)) =>
        {
            times.clear();
            push_times(value, times)
        }
        _ => Ok(()),
    })
}

fn push_times(value: Value<'_>, times: &mut Vec<Option<f64>>) -> Parsed {
    times.try_reserve(1).map_err(out_of_memory)?;
    match value {
        Value::Array(array) => return array.each(&mut |value| push_times(value, times)),
        Value::Object(_) => {}
        Value::String(text) => times.push(time::timestamp(text)),
        Value::Number(count) => times.push(time::unix_time(count)),
        Value::Null | Value::Boolean => times.push(None),
    }
    Ok(())
}
