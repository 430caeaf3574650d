//! GPX 1.0 and 1.1: track points; failing those, route points; failing those, waypoints.

use super::ranked::{self, Candidate};
use super::xml::{self, Attribute, Handler, Shapes, Slot, Text, Vocabulary, is};
use crate::bytes::{Input, Place};
use crate::track::{Fix, Log, Track};
use crate::values::{number, time};
use crate::{Error, Reader, Result};

const NAMES: [ranked::Names; 3] = [
    ("track point", "segment"),
    ("route point", "route"),
    ("waypoint", ""),
];

pub(super) fn read(input: &mut Input<'_>, reader: &Reader, log: &mut Log) -> Result<Track> {
    let mut gpx = Gpx {
        reader,
        candidates: Default::default(),
        fix: Fix::default(),
        text: Text::default(),
        shapes: Shapes::default(),
    };
    xml::scan(input, &mut gpx, log)?;
    ranked::choose(
        gpx.candidates,
        NAMES,
        "there is no track point, route point or waypoint",
        log,
    )
}

#[derive(Clone, Copy, Default)]
enum Element {
    /// Anything that may hold points.
    #[default]
    Container,
    /// A segment or a route, with the rank of its points.
    Part(u8),
    Point(u8),
    Elevation(u8),
    Time,
    /// Extensions, where programs keep points of their own, and all else within a point.
    Other,
}

struct Gpx<'a> {
    reader: &'a Reader,
    candidates: [Candidate; 3],
    fix: Fix,
    text: Text,
    shapes: Shapes,
}

/// The names within a track point.
struct TrackPoint<'a>(&'a Reader);

impl Vocabulary for TrackPoint<'_> {
    type Element = Element;

    fn child(&self, parent: Option<Element>, name: &[u8]) -> Option<Element> {
        match parent {
            None => is(name, "trkpt").then_some(Element::Point(0)),
            Some(Element::Point(_)) if is(name, "trkpt") => None,
            Some(Element::Point(_)) if is(name, "time") => Some(Element::Time),
            Some(Element::Point(rank)) if self.0.elevation && is(name, "ele") => {
                Some(Element::Elevation(rank))
            }
            Some(_) => Some(Element::Other),
        }
    }

    fn attribute_slot(element: Element, name: &[u8]) -> Slot {
        match element {
            Element::Point(_) if is(name, "lat") => Slot::Latitude,
            Element::Point(_) if is(name, "lon") => Slot::Longitude,
            _ => Slot::Unused,
        }
    }

    fn text_slot(element: Element) -> Slot {
        match element {
            Element::Elevation(_) => Slot::Elevation,
            Element::Time => Slot::Time,
            _ => Slot::Unused,
        }
    }
}

impl Gpx<'_> {
    #[inline]
    fn start_point(&mut self, attributes: &[Attribute<'_>]) -> Result<()> {
        self.fix = Fix::default();
        for &(name, value) in attributes {
            let (slot, what) = match TrackPoint::attribute_slot(Element::Point(0), name) {
                Slot::Latitude => (&mut self.fix.latitude, "the latitude"),
                Slot::Longitude => (&mut self.fix.longitude, "the longitude"),
                _ => continue,
            };
            let number = xml::number_in(value, what)?;
            if slot.is_some() && *slot != number {
                return Err(Error::malformed(format!("{what} is given twice")));
            }
            *slot = number;
        }
        Ok(())
    }

    #[inline]
    fn push(&mut self, rank: u8, fix: Result<Fix>, place: Place<'_>) -> Result<()> {
        self.candidates[usize::from(rank)].push(fix, self.reader, place);
        self.candidates[0].check()
    }
}

impl Handler for Gpx<'_> {
    type Element = Element;

    #[inline]
    fn open(
        &mut self,
        parent: Element,
        name: &[u8],
        attributes: &[Attribute<'_>],
        place: Place<'_>,
    ) -> Result<Element> {
        let rank = match parent {
            Element::Point(_) | Element::Elevation(_) | Element::Time | Element::Other => {
                let child = TrackPoint(self.reader).child(Some(parent), name);
                return child.ok_or_else(|| {
                    Error::malformed("a track point starts before the one above it is closed")
                });
            }
            _ if is(name, "trkpt") => 0,
            _ if is(name, "rtept") => 1,
            _ if is(name, "wpt") => 2,
            _ if is(name, "trkseg") => return Ok(Element::Part(0)),
            _ if is(name, "rte") => return Ok(Element::Part(1)),
            _ if is(name, "extensions") || is(name, "metadata") => return Ok(Element::Other),
            _ => return Ok(Element::Container),
        };
        // A bad position is reported here, on the line that holds it.
        let is_valid = |fix: Fix| {
            fix.latitude.is_some_and(|v| v.abs() <= 90.0)
                && fix.longitude.is_some_and(|v| v.abs() <= 360.0)
        };
        match self.start_point(attributes) {
            Ok(()) if is_valid(self.fix) => Ok(Element::Point(rank)),
            result => self
                .push(rank, result.map(|()| self.fix), place)
                .map(|()| Element::Other),
        }
    }

    fn shortcut(&mut self, parent: Element, rest: &[u8]) -> usize {
        if !matches!(parent, Element::Container | Element::Part(_)) {
            return 0;
        }
        self.shapes.take_points(
            rest,
            &TrackPoint(self.reader),
            &mut self.candidates[0].track,
            self.reader,
        )
    }

    #[inline]
    fn wants_text(element: Element) -> bool {
        TrackPoint::text_slot(element) != Slot::Unused
    }

    #[inline]
    fn text(&mut self, _: Element, piece: &[u8], _: Place<'_>) -> Result<()> {
        self.text.push(piece);
        Ok(())
    }

    #[inline]
    fn close(&mut self, element: Element, place: Place<'_>) -> Result<()> {
        match element {
            Element::Time => self.fix.time = self.text.take(time::timestamp),
            Element::Elevation(rank) => {
                match self.text.take(|text| number::field(text, "the elevation")) {
                    Ok(elevation) => self.fix.elevation = elevation,
                    Err(fault) => self.push(rank, Err(fault), place)?,
                }
            }
            Element::Point(rank) => self.push(rank, Ok(self.fix), place)?,
            Element::Part(rank) => self.candidates[usize::from(rank)].end_part(),
            Element::Container | Element::Other => {}
        }
        Ok(())
    }
}
