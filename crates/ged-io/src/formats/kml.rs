//! KML 2.0 to 2.3: `Track` coordinates; failing those, line strings; then rings; then points.

use ged_core::text::count;

use super::ranked::{self, Candidate};
use crate::bytes::{Input, Location};
use crate::error::{Error, Result, out_of_memory};
use crate::log::Log;
use crate::options::Options;
use crate::syntax::number;
use crate::syntax::time::Timestamps;
use crate::syntax::xml::{self, Attribute, Handler, ValueText, is};
use crate::track::{Fix, Track};
use crate::wording::quoted;

const NAMES: [ranked::Names; 4] = [
    ("track point", "track"),
    ("line point", "line string"),
    ("ring point", "ring"),
    ("single point", ""),
];

pub(super) fn read(input: &mut Input<'_>, options: &Options, log: &mut Log) -> Result<Track> {
    let mut kml = Kml {
        options,
        candidates: Default::default(),
        text: ValueText::default(),
        tuple: Vec::new(),
        is_after_space: false,
        whens: Vec::new(),
        coords: Vec::new(),
        timestamps: Timestamps::default(),
        links: 0,
    };
    xml::read(input, &mut kml, log)?;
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
    options: &'a Options,
    candidates: [Candidate; 4],
    text: ValueText,
    /// The `longitude,latitude,altitude` being read. A list may be far too long to hold as text.
    tuple: Vec<u8>,
    is_after_space: bool,
    /// The times of the open track, and whether each of its `coord`s gave a point.
    whens: Vec<Option<f64>>,
    coords: Vec<bool>,
    timestamps: Timestamps,
    links: usize,
}

impl Kml<'_> {
    /// Spaces separate tuples, except beside a comma, where people put them against the rules.
    fn coordinates(&mut self, rank: usize, piece: &[u8], location: Location<'_>) {
        let mut at = 0;
        for word in piece.split(|&byte| byte <= b' ') {
            let line = || location.after(&piece[..at]).line();
            if let Some(&first) = word.first() {
                if std::mem::take(&mut self.is_after_space)
                    && first != b','
                    && !self.awaits_number()
                {
                    self.end_tuple(rank, line);
                }
                let room = (4 * number::MAX_BYTES).saturating_sub(self.tuple.len());
                self.tuple.extend_from_slice(&word[..word.len().min(room)]);
            }
            let space = piece.get(at + word.len());
            self.is_after_space |= space.is_some();
            // A whole tuple at the end of a line is taken now, so that a fault names this line.
            if space == Some(&b'\n') && self.tuple.contains(&b',') && !self.tuple.ends_with(b",") {
                self.end_tuple(rank, line);
            }
            at += word.len() + 1;
        }
    }

    fn awaits_number(&self) -> bool {
        self.tuple.ends_with(b",") && memchr::memchr_iter(b',', &self.tuple).count() < 3
    }

    fn end_tuple(&mut self, rank: usize, line: impl FnOnce() -> u64) {
        if !self.tuple.is_empty() {
            let tuple = self.tuple.strip_suffix(b",").unwrap_or(&self.tuple);
            let fix = fix(tuple, tuple.split(|&byte| byte == b','));
            self.candidates[rank].push(fix, self.options, line);
            self.tuple.clear();
        }
    }

    fn end_coord(&mut self, location: Location<'_>) -> Result<()> {
        let fix = self.text.take(|text| {
            // The standard has spaces here. Commas are decimal marks if there are spaces too.
            if text.contains(&b',') && (!text.contains(&b' ') || text.contains(&b'.')) {
                fix(text, text.split(|&byte| byte == b','))
            } else {
                let words = text.split(|&byte| byte <= b' ');
                fix(text, words.filter(|word| !word.is_empty()))
            }
        });
        let tracks = &mut self.candidates[0];
        let before = tracks.track.len();
        tracks.push(fix, self.options, || location.line());
        self.coords.push(tracks.track.len() > before);
        tracks.check()
    }

    /// The times and the positions of a track are two lists, in either order or interleaved.
    fn end_track(&mut self) -> Result<()> {
        let tracks = &mut self.candidates[0];
        let first = tracks.track.len() - self.coords.iter().filter(|&&is_point| is_point).count();
        let pairs = self.whens.drain(..).zip(self.coords.drain(..));
        let times = pairs.filter_map(|(time, is_point)| is_point.then_some(time));
        tracks.track.set_times(first, times)?;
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
        _: Location<'_>,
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

    fn text(&mut self, element: Element, piece: &[u8], location: Location<'_>) {
        match element {
            Element::Coordinates(rank) => self.coordinates(rank, piece, location),
            Element::When | Element::Coord => self.text.push(piece),
            _ => {}
        }
    }

    fn close(&mut self, element: Element, location: Location<'_>) -> Result<()> {
        match element {
            Element::When => {
                self.whens.try_reserve(1).map_err(out_of_memory)?;
                self.whens
                    .push(self.text.take(|text| self.timestamps.read(text)));
            }
            Element::Coord => self.end_coord(location)?,
            Element::Track => self.end_track()?,
            Element::Coordinates(rank) => {
                self.end_tuple(rank, || location.line());
                self.candidates[rank].end_part();
            }
            Element::Container | Element::Geometry(_) | Element::Other => {}
        }
        Ok(())
    }
}
