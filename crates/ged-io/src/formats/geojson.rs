//! GeoJSON (RFC 7946) and sequences of it: line strings; failing those, rings; then points.

use super::json::{Json, Parsed, Stop, Token};
use super::ranked::{self, Candidate};
use crate::bytes::Input;
use crate::track::{Fix, Log, Track, out_of_memory};
use crate::values::{is_any_of, number, time};
use crate::wording::quoted;
use crate::{Error, Reader, Result};

const NAMES: [ranked::Names; 3] = [
    ("line point", "line string"),
    ("ring point", "ring"),
    ("single point", ""),
];

pub(super) fn read(input: &mut Input<'_>, reader: &Reader, log: &mut Log) -> Result<Track> {
    let mut parser = GeoJson {
        json: Json::new(input),
        reader,
        candidates: Default::default(),
    };
    match parser.documents() {
        Ok(()) => {}
        Err(Stop::Truncated) => log.truncated(),
        Err(Stop::Fault(error)) => return Err(error),
    }
    ranked::choose(
        parser.candidates,
        NAMES,
        "the JSON holds no GeoJSON line string, polygon or point",
        log,
    )
}

struct GeoJson<'r, 'i, 'a> {
    json: Json<'i, 'a>,
    reader: &'r Reader,
    candidates: [Candidate; 3],
}

/// The members of one object, which may come in any order.
#[derive(Default)]
struct Members {
    kind: Vec<u8>,
    points: Option<Candidate>,
    times: Vec<Option<f64>>,
}

impl GeoJson<'_, '_, '_> {
    fn documents(&mut self) -> Parsed<()> {
        while self.json.has_more()? {
            let token = self.json.value()?;
            if !matches!(token, Token::Object | Token::Array) {
                return Err(self
                    .json
                    .fault("the file is not GeoJSON: a value stands outside any object"));
            }
            self.objects(token)?;
        }
        Ok(())
    }

    /// A GeoJSON object, or an array of them.
    fn objects(&mut self, token: Token) -> Parsed<()> {
        if token == Token::Array {
            while let Some(token) = self.json.element()? {
                self.objects(token)?;
            }
        } else if token == Token::Object {
            let before = self
                .candidates
                .each_ref()
                .map(|candidate| candidate.track.len());
            let mut members = Members::default();
            let outcome = self.members(&mut members);
            if !matches!(outcome, Err(Stop::Fault(_))) {
                self.keep(members, before, outcome.is_ok())?;
            }
            outcome?;
        }
        Ok(())
    }

    fn members(&mut self, members: &mut Members) -> Parsed<()> {
        const KEYS: [&str; 7] = [
            "type",
            "coordinates",
            "features",
            "geometry",
            "geometries",
            "properties",
            "crs",
        ];
        while self.json.has_member()? {
            let key = KEYS
                .into_iter()
                .find(|key| key.as_bytes() == self.json.text);
            match (key, self.json.value()?) {
                (Some("type"), Token::String) => members.kind.clone_from(&self.json.text),
                (Some("coordinates"), Token::Array) => {
                    self.positions(members.points.get_or_insert_default())?
                }
                (Some("features" | "geometry" | "geometries"), token) => self.objects(token)?,
                (Some("properties"), Token::Object) => self.properties(&mut members.times)?,
                (Some("crs"), Token::Object) => self.reference_system()?,
                (_, token) => self.json.skip(token)?,
            }
        }
        Ok(())
    }

    /// Files the points of a geometry under its type, and gives a feature's times to its points.
    fn keep(&mut self, members: Members, before: [usize; 3], is_whole: bool) -> Parsed<()> {
        if let Some(points) = members.points {
            let kinds = [
                ["LineString", "MultiLineString"],
                ["Polygon", "MultiPolygon"],
                ["Point", "MultiPoint"],
            ];
            match kinds
                .iter()
                .position(|kinds| is_any_of(&members.kind, kinds))
            {
                Some(rank) => self.candidates[rank].append(points)?,
                None if !is_whole => {}
                None if members.kind.is_empty() => {
                    return Err(self.json.fault("a geometry has coordinates but no type"));
                }
                None => {
                    return Err(self.json.fault(format!(
                        "{} is no type of GeoJSON geometry",
                        quoted(&members.kind)
                    )));
                }
            }
            self.candidates[0].check()?;
        }
        for (candidate, before) in self.candidates.iter_mut().zip(before) {
            if candidate.track.len() - before == members.times.len() {
                for (index, time) in members.times.iter().enumerate() {
                    time.map_or(Ok(()), |time| {
                        candidate.track.set_time(before + index, time)
                    })?;
                }
            }
        }
        Ok(())
    }

    /// The rest of an array that is a position, or holds them at any depth.
    fn positions(&mut self, points: &mut Candidate) -> Parsed<()> {
        let mut next = self.json.element()?;
        if next != Some(Token::Array) {
            return self.position(next, points);
        }
        while let Some(token) = next {
            match token {
                Token::Array => self.positions(points)?,
                Token::Null => points.push(Ok(Fix::default()), self.reader, self.json.place()),
                _ => {
                    return Err(self
                        .json
                        .fault("the coordinates mix positions with other values"));
                }
            }
            while let Some(values) = self.json.next_tuple() {
                points.push(
                    Ok(Fix::longitude_first(values)),
                    self.reader,
                    self.json.place(),
                );
            }
            next = self.json.element()?;
        }
        points.end_part();
        Ok(())
    }

    fn position(&mut self, mut next: Option<Token>, points: &mut Candidate) -> Parsed<()> {
        let (mut values, mut count, mut fault) = ([None; 3], 0, None);
        while let Some(token) = next {
            let value = match token {
                Token::Number(value) => Ok(Some(value)),
                Token::Null => Ok(None),
                Token::String => number::field(&self.json.text, "a coordinate"),
                _ => Err(Error::malformed(
                    "a position holds something other than numbers",
                )),
            };
            self.json.skip(token)?;
            match (values.get_mut(count), value) {
                (Some(slot), Ok(value)) => *slot = value,
                (Some(_), Err(error)) => fault = Some(error),
                (None, _) => {}
            }
            count += 1;
            next = self.json.element()?;
        }
        if count > 4 {
            fault = Some(Error::malformed(format!(
                "a position has {count} values; each point needs brackets of its own"
            )));
        }
        if count > 0 {
            let fix = fault.map_or(Ok(Fix::longitude_first(values)), Err);
            points.push(fix, self.reader, self.json.place());
        }
        Ok(())
    }

    /// Times are no part of the standard; these are the names that converters give them.
    fn properties(&mut self, times: &mut Vec<Option<f64>>) -> Parsed<()> {
        while self.json.has_member()? {
            let is_times = is_any_of(
                &self.json.text,
                &["coordtimes", "times", "timestamps", "time", "timestamp"],
            );
            let is_nested = self.json.text == b"coordinateproperties";
            match self.json.value()? {
                Token::Object if is_nested => self.properties(times)?,
                token if is_times && (times.is_empty() || token == Token::Array) => {
                    times.clear();
                    self.times(token, times)?;
                }
                token => self.json.skip(token)?,
            }
        }
        Ok(())
    }

    fn times(&mut self, token: Token, times: &mut Vec<Option<f64>>) -> Parsed<()> {
        times.try_reserve(1).map_err(out_of_memory)?;
        match token {
            Token::Array => {
                while let Some(token) = self.json.element()? {
                    self.times(token, times)?;
                }
            }
            Token::Object => self.json.skip(token)?,
            Token::String => times.push(time::timestamp(&self.json.text)),
            Token::Number(count) => times.push(time::since_1970(count)),
            Token::Null | Token::Boolean => times.push(None),
        }
        Ok(())
    }

    /// The GeoJSON of 2008 could name another system, whose metres must not pass for degrees.
    fn reference_system(&mut self) -> Parsed<()> {
        // WGS 84, and the ETRS89, NAD83 and Australian systems that lie within two metres of it.
        const DEGREES: [&str; 9] = [
            "CRS84", "CRS84h", "CRS83", "4326", "4979", "4258", "4269", "4283", "7844",
        ];
        while self.json.has_member()? {
            let is_name = is_any_of(&self.json.text, &["name", "code"]);
            let name = match self.json.value()? {
                Token::String if is_name => self.json.text.clone(),
                Token::Number(code) if is_name => code.to_string().into_bytes(),
                Token::Object => {
                    self.reference_system()?;
                    continue;
                }
                token => {
                    self.json.skip(token)?;
                    continue;
                }
            };
            if !name
                .split(|byte| !byte.is_ascii_alphanumeric())
                .any(|part| is_any_of(part, &DEGREES))
            {
                return Err(self.json.fault(format!(
                    "the coordinates are in the system {}: export them in WGS 84 (EPSG:4326)",
                    quoted(&name)
                )));
            }
        }
        Ok(())
    }
}
