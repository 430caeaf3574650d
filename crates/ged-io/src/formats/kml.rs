//! KML 2.0 to 2.3: `Track` coordinates; failing those, line strings; then rings; then points.

use super::ranked::{self, Candidate};
use super::xml::{self, Attribute, Handler, Text, is};
use crate::bytes::{Input, Place};
use crate::track::{Fix, Log, Track, out_of_memory};
use crate::values::{number, time};
use crate::wording::{count, quoted};
use crate::{Error, Reader, Result};

const NAMES: [ranked::Names; 4] = [
    ("track point", "track"),
    ("line point", "line string"),
    ("ring point", "ring"),
    ("single point", ""),
];

pub(super) fn read(input: &mut Input<'_>, reader: &Reader, log: &mut Log) -> Result<Track> {
    let mut kml = Kml {
        reader,
        candidates: Default::default(),
        text: Text::default(),
        tuple: Vec::new(),
        is_after_space: false,
        whens: Vec::new(),
        coords: Vec::new(),
        links: 0,
    };
    xml::scan(input, &mut kml, log)?;
    kml.end_track()?;
    let mut lacking = "there is no track, line string, ring or point";
    if kml.links > 0 {
        log.warn(format!(
            "did not follow {} to other files",
            count(kml.links, "link")
        ));
        lacking = "it only links to other files, which are not followed";
    }
    ranked::choose(kml.candidates, NAMES, lacking, log)
}

#[derive(Clone, Copy, Default)]
enum Element {
    #[default]
    Container,
    Track,
    When,
    Coord,
    /// A line string, ring or point, with its rank.
    Geometry(usize),
    Coordinates(usize),
    Other,
}

struct Kml<'a> {
    reader: &'a Reader,
    candidates: [Candidate; 4],
    text: Text,
    /// The `longitude,latitude,altitude` being read. A list may be far too long to hold as text.
    tuple: Vec<u8>,
    is_after_space: bool,
    /// The times of the open track, and whether each of its `coord`s gave a point.
    whens: Vec<Option<f64>>,
    coords: Vec<bool>,
    links: usize,
}

impl Kml<'_> {
    /// Spaces separate tuples, except beside a comma, where people put them against the rules.
    fn coordinates(&mut self, rank: usize, piece: &[u8], place: Place<'_>) {
        let mut rest = piece;
        while let Some(&first) = rest.first() {
            if first <= b' ' {
                self.is_after_space = true;
                rest = &rest[1..];
                continue;
            }
            if std::mem::take(&mut self.is_after_space) && first != b',' && !self.awaits_number() {
                self.end_tuple(rank, place);
            }
            if self.tuple.is_empty()
                && let Some((
                    values,
                    after @ ([b' ' | b'\t', b'-' | b'0'..=b'9', ..] | [b'\n'] | [b'\r', b'\n']),
                )) = number::tuple(rest)
            {
                self.candidates[rank].push(Ok(Fix::longitude_first(values)), self.reader, place);
                rest = after;
                continue;
            }
            let length = rest.iter().take_while(|&&byte| byte > b' ').count();
            let room = (4 * number::MOST_BYTES).saturating_sub(self.tuple.len());
            self.tuple.extend_from_slice(&rest[..length.min(room)]);
            rest = &rest[length..];
        }
        // A whole tuple at the end of a line is taken now, so that a fault names this line.
        if piece.ends_with(b"\n") && self.tuple.contains(&b',') && !self.tuple.ends_with(b",") {
            self.end_tuple(rank, place);
        }
    }

    fn awaits_number(&self) -> bool {
        self.tuple.ends_with(b",") && memchr::memchr_iter(b',', &self.tuple).count() < 3
    }

    fn end_tuple(&mut self, rank: usize, place: Place<'_>) {
        if !self.tuple.is_empty() {
            let tuple = self.tuple.strip_suffix(b",").unwrap_or(&self.tuple);
            let fix = fix(tuple, tuple.split(|&byte| byte == b','));
            self.candidates[rank].push(fix, self.reader, place);
            self.tuple.clear();
        }
    }

    fn end_coord(&mut self, place: Place<'_>) -> Result<()> {
        let fix = self.text.take(|text| {
            // The standard has spaces here. Commas are decimal marks if there are spaces too.
            if text.contains(&b',') && (!text.contains(&b' ') || text.contains(&b'.')) {
                fix(text, text.split(|&byte| byte == b','))
            } else {
                fix(
                    text,
                    text.split(|&byte| byte <= b' ')
                        .filter(|word| !word.is_empty()),
                )
            }
        });
        let tracks = &mut self.candidates[0];
        let before = tracks.track.len();
        tracks.push(fix, self.reader, place);
        self.coords.push(tracks.track.len() > before);
        tracks.check()
    }

    /// The times and the positions of a track are two lists, in either order or interleaved.
    fn end_track(&mut self) -> Result<()> {
        let tracks = &mut self.candidates[0];
        let first = tracks.track.len() - self.coords.iter().filter(|&&is_point| is_point).count();
        let times = self
            .whens
            .drain(..)
            .zip(self.coords.drain(..))
            .filter(|&(_, is_point)| is_point);
        for (index, (time, _)) in times.enumerate() {
            time.map_or(Ok(()), |time| tracks.track.set_time(first + index, time))?;
        }
        tracks.end_part();
        Ok(())
    }
}

fn fix<'a>(text: &[u8], mut parts: impl Iterator<Item = &'a [u8]>) -> Result<Fix> {
    let [longitude, latitude, altitude, extra] = std::array::from_fn(|_| parts.next());
    if extra.is_some() || (latitude.is_none() && longitude.is_some_and(|text| !text.is_empty())) {
        return Err(Error::malformed(format!(
            "{} is not a longitude, a latitude and perhaps an altitude",
            quoted(text)
        )));
    }
    // The altitude is read even if it is not used: a fault there shows that tuples ran together.
    Ok(Fix::longitude_first([
        number::field(longitude.unwrap_or_default(), "the longitude")?,
        number::field(latitude.unwrap_or_default(), "the latitude")?,
        number::field(altitude.unwrap_or_default(), "the altitude")?,
    ]))
}

impl Handler for Kml<'_> {
    type Element = Element;

    fn open(
        &mut self,
        parent: Element,
        name: &[u8],
        _: &[Attribute<'_>],
        _: Place<'_>,
    ) -> Result<Element> {
        Ok(match parent {
            Element::Container if is(name, "Track") => Element::Track,
            Element::Container if is(name, "LineString") => Element::Geometry(1),
            Element::Container if is(name, "LinearRing") => Element::Geometry(2),
            Element::Container if is(name, "Point") => Element::Geometry(3),
            Element::Container if is(name, "ExtendedData") || is(name, "description") => {
                Element::Other
            }
            Element::Container => {
                self.links += usize::from(is(name, "NetworkLink"));
                Element::Container
            }
            Element::Track if is(name, "when") => Element::When,
            Element::Track if is(name, "coord") => Element::Coord,
            Element::Geometry(rank) if is(name, "coordinates") => Element::Coordinates(rank),
            _ => Element::Other,
        })
    }

    fn wants_text(element: Element) -> bool {
        matches!(
            element,
            Element::When | Element::Coord | Element::Coordinates(_)
        )
    }

    fn text(&mut self, element: Element, piece: &[u8], place: Place<'_>) -> Result<()> {
        match element {
            Element::Coordinates(rank) => self.coordinates(rank, piece, place),
            _ => self.text.push(piece),
        }
        Ok(())
    }

    fn close(&mut self, element: Element, place: Place<'_>) -> Result<()> {
        match element {
            Element::When => {
                self.whens.try_reserve(1).map_err(out_of_memory)?;
                self.whens.push(self.text.take(time::timestamp));
            }
            Element::Coord => self.end_coord(place)?,
            Element::Track => self.end_track()?,
            Element::Coordinates(rank) => {
                self.end_tuple(rank, place);
                self.candidates[rank].end_part();
            }
            Element::Container | Element::Geometry(_) | Element::Other => {}
        }
        Ok(())
    }
}
