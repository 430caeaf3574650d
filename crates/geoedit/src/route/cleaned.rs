//! A track as it was travelled: on the ground, without its strays, and with each stop at one place.

use std::borrow::Cow;
use std::ops::Range;

use ged_core::{Result, Sequence};

use super::stops::{self, Usual};
use super::track::Track;
use crate::heights;

/// Points in order, with how far along each is and, unless `clock` is empty, when it was reached.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Line {
    pub(super) points: Sequence,
    pub(super) along: Vec<f64>,
    pub(super) clock: Vec<f64>,
}

/// A place on a [`Line`]: a point, and a share of the leg that starts there.
pub(super) type Station = (usize, f64);

/// The value at a station, from the values at the points.
pub(super) fn value_at(values: &[f64], (point, share): Station) -> f64 {
    if share == 0.0 {
        return values[point];
    }
    values[point] + share * (values[point + 1] - values[point])
}

impl Line {
    pub(super) fn len(&self) -> usize {
        self.along.len()
    }

    pub(super) fn length(&self) -> f64 {
        self.along.last().map_or(0.0, |last| last - self.along[0])
    }

    pub(super) fn point(&self, index: usize) -> &[f64] {
        self.points.points().point(index)
    }

    /// Appends the coordinates of a station.
    pub(super) fn push_point(&self, (point, share): Station, coordinates: &mut Vec<f64>) {
        if share == 0.0 {
            coordinates.extend_from_slice(self.point(point));
        } else {
            self.points.curve().push_between(point, share, coordinates);
        }
    }
}

pub(super) struct Cleaned {
    pub(super) line: Line,
    /// The recorded point behind each point of the line.
    pub(super) sources: Vec<usize>,
    /// For each stop, its point on the line, its recorded points, and its seconds.
    pub(super) stops: Vec<(usize, Range<usize>, f64)>,
    pub(super) strays: Vec<usize>,
    pub(super) usual: Usual,
}

impl Cleaned {
    pub(super) fn new(track: Track<'_>, tolerance: f64) -> Result<Self> {
        let (mut sequence, mut clock) = (heights::on_the_ground(track.sequence)?, track.clock());
        let usual = Usual::of(sequence.points(), &clock);
        let strays = stops::strays(sequence.points(), &clock, &usual, tolerance);
        let mut kept: Vec<usize> = (0..sequence.len()).collect();
        if !strays.is_empty() {
            kept.retain(|point| strays.binary_search(point).is_err());
            clock = kept
                .iter()
                .filter_map(|&at| clock.get(at).copied())
                .collect();
            sequence = Cow::Owned(sequence.pick(kept.iter().copied()));
        }

        let points = sequence.points();
        let mut coordinates = Vec::with_capacity(points.coordinates().len());
        let (mut used, mut stops, mut next) = (Vec::with_capacity(kept.len()), Vec::new(), 0);
        for (stop, place) in stops::stops(points, &clock, &usual, tolerance) {
            coordinates.extend_from_slice(points.slice(next..stop.start).coordinates());
            used.extend(next..stop.start);
            let (arrival, departure) = (stop.start, stop.end - 1);
            let recorded = kept[arrival]..kept[departure] + 1;
            stops.push((used.len(), recorded, clock[departure] - clock[arrival]));
            // Waiting before the start or after the finish is no part of anybody's time.
            let moments = match (arrival == 0, stop.end == points.len()) {
                (true, _) => &[departure][..],
                (_, true) => &[arrival],
                _ => &[arrival, departure],
            };
            used.extend(moments);
            coordinates.extend(place.repeat(moments.len()));
            next = stop.end;
        }
        coordinates.extend_from_slice(points.slice(next..points.len()).coordinates());
        used.extend(next..points.len());

        let points = sequence.with_coordinates(coordinates)?;
        Ok(Self {
            line: Line {
                along: points.curve().along().collect(),
                clock: used
                    .iter()
                    .filter_map(|&at| clock.get(at).copied())
                    .collect(),
                points,
            },
            sources: used.into_iter().map(|at| kept[at]).collect(),
            stops,
            strays,
            usual,
        })
    }
}
