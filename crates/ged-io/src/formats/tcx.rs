//! Training Center XML: the track points of activities and courses that have a position.

use super::xml::{self, Attribute, Handler, Shapes, Slot, Text, Vocabulary, is};
use crate::bytes::{Input, Place};
use crate::track::{Fix, Log, Track};
use crate::values::{number, time};
use crate::{Error, Reader, Result};

pub(super) fn read(input: &mut Input<'_>, reader: &Reader, log: &mut Log) -> Result<Track> {
    let mut tcx = Tcx {
        reader,
        track: Track::default(),
        fix: Fix::default(),
        text: Text::default(),
        shapes: Shapes::default(),
        outings: 0,
    };
    xml::scan(input, &mut tcx, log)?;
    if tcx.outings > 1 {
        log.note(format!("{} activities or courses, joined", tcx.outings));
    }
    tcx.track.require_points("there is no track point")
}

#[derive(Clone, Copy, Default)]
enum Element {
    #[default]
    Container,
    Point,
    Position,
    Latitude,
    Longitude,
    Elevation,
    Time,
    Other,
}

struct Tcx<'a> {
    reader: &'a Reader,
    track: Track,
    fix: Fix,
    text: Text,
    shapes: Shapes,
    outings: usize,
}

/// The names within a track point.
struct TrackPoint<'a>(&'a Reader);

impl Vocabulary for TrackPoint<'_> {
    type Element = Element;

    fn child(&self, parent: Option<Element>, name: &[u8]) -> Option<Element> {
        let Some(parent) = parent else {
            return is(name, "Trackpoint").then_some(Element::Point);
        };
        Some(match parent {
            Element::Point if is(name, "Trackpoint") => return None,
            Element::Point if is(name, "Time") => Element::Time,
            Element::Point if is(name, "Position") => Element::Position,
            Element::Point if self.0.elevation && is(name, "AltitudeMeters") => Element::Elevation,
            Element::Position if is(name, "LatitudeDegrees") => Element::Latitude,
            Element::Position if is(name, "LongitudeDegrees") => Element::Longitude,
            _ => Element::Other,
        })
    }

    fn attribute_slot(_: Element, _: &[u8]) -> Slot {
        Slot::Unused
    }

    fn text_slot(element: Element) -> Slot {
        match element {
            Element::Latitude => Slot::Latitude,
            Element::Longitude => Slot::Longitude,
            Element::Elevation => Slot::Elevation,
            Element::Time => Slot::Time,
            _ => Slot::Unused,
        }
    }
}

impl Handler for Tcx<'_> {
    type Element = Element;

    #[inline]
    fn open(
        &mut self,
        parent: Element,
        name: &[u8],
        _: &[Attribute<'_>],
        _: Place<'_>,
    ) -> Result<Element> {
        Ok(match parent {
            Element::Container if is(name, "Trackpoint") => Element::Point,
            Element::Container if is(name, "Extensions") => Element::Other,
            Element::Container => {
                self.outings += usize::from(is(name, "Activity") || is(name, "Course"));
                Element::Container
            }
            _ => TrackPoint(self.reader)
                .child(Some(parent), name)
                .ok_or_else(|| {
                    Error::malformed("a track point starts before the one above it is closed")
                })?,
        })
    }

    fn shortcut(&mut self, parent: Element, rest: &[u8]) -> usize {
        if !matches!(parent, Element::Container) {
            return 0;
        }
        self.shapes
            .take_points(rest, &TrackPoint(self.reader), &mut self.track, self.reader)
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
    fn close(&mut self, element: Element, _: Place<'_>) -> Result<()> {
        let mut number = |what| self.text.take(|text| number::field(text, what));
        match element {
            Element::Latitude => self.fix.latitude = number("the latitude")?,
            Element::Longitude => self.fix.longitude = number("the longitude")?,
            Element::Elevation => self.fix.elevation = number("the elevation")?,
            Element::Time => self.fix.time = self.text.take(time::timestamp),
            Element::Point => self
                .track
                .push_fix(std::mem::take(&mut self.fix), self.reader)?,
            Element::Container | Element::Position | Element::Other => {}
        }
        Ok(())
    }
}
