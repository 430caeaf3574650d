//! The curve through a sequence's points: straight in plain coordinates, and the short way over
//! the surface for geographic ones.

use std::ops::Range;

use super::earth::{Arc, FLAT};
use crate::{Points, euclidean};

/// Points joined in order. Leg `i` runs from point `i` to point `i + 1`.
#[derive(Debug, Clone, Copy)]
pub struct Curve<'a> {
    /// The vertices.
    pub points: Points<'a>,
    /// Whether they are Earth-centred, so that legs follow the surface.
    pub geographic: bool,
}

impl Curve<'_> {
    /// The curve through a range of the points. Panics past the end, as a slice does.
    #[must_use]
    pub fn slice(self, range: Range<usize>) -> Self {
        Self {
            points: self.points.slice(range),
            ..self
        }
    }

    /// The number of legs.
    pub fn legs(self) -> usize {
        self.points.len().saturating_sub(1)
    }

    /// The sum of the legs, in O(n).
    pub fn length(self) -> f64 {
        // A constant dimension makes this several times as fast.
        match self.points.dimension() {
            1 => self.length_in(1),
            2 => self.length_in(2),
            3 => self.length_in(3),
            dimension => self.length_in(dimension),
        }
    }

    #[inline(always)]
    fn length_in(self, dimension: usize) -> f64 {
        let points = self.points.coordinates().chunks_exact(dimension);
        let mut sum = 0.0;
        for (from, to) in points.clone().zip(points.skip(1)) {
            sum += self.span(from, to);
        }
        sum
    }

    /// The length of one leg.
    #[inline]
    pub fn leg_length(self, leg: usize) -> f64 {
        self.span(self.points.point(leg), self.points.point(leg + 1))
    }

    /// The length of the curve from its start to each point in turn.
    pub fn along(self) -> impl Iterator<Item = f64> {
        let (mut along, mut last) = (0.0, None);
        self.points.iter().map(move |point| {
            along += last
                .replace(point)
                .map_or(0.0, |last| self.span(last, point));
            along
        })
    }

    #[inline(always)]
    fn span(self, from: &[f64], to: &[f64]) -> f64 {
        let chord = euclidean(from, to);
        if self.geographic && chord > FLAT {
            Arc::new(from, to).length(chord)
        } else {
            chord
        }
    }

    /// Appends the point at a share, 0 to 1, of the way along a leg.
    #[inline]
    pub fn push_between(self, leg: usize, share: f64, coordinates: &mut Vec<f64>) {
        let (from, to) = (self.points.point(leg), self.points.point(leg + 1));
        if self.geographic {
            coordinates.extend(Arc::new(from, to).at(share));
        } else {
            coordinates.extend(from.iter().zip(to).map(|(p, q)| p + share * (q - p)));
        }
    }
}
