//! Distances from points to a stretch of a curve.

mod leg_tree;

use std::borrow::Cow;

use ged_core::geometry::{
    Bounds, Curve, EARTH_RADIUS, nearest_on_segment, squared_distance_to_segment,
};
use ged_core::{Control, Result};

use self::leg_tree::{LegTree, Nearest};

/// Distances computed between two looks at the control: about a millisecond in the plane.
const CHECK_EVERY: u64 = 1 << 16;

/// The most legs that one query walks past before it turns to the tree.
const LONGEST_WALK: usize = 16;

/// A polyline that answers queries made in order along another curve. Each starts at the leg that
/// settled the one before, so most take O(1); the rest go to a tree, which is built only as needed.
/// `D` is the dimension, or 0 for any.
#[derive(Debug)]
pub(crate) struct Polyline<'a, const D: usize> {
    /// Point after point; at least two, so that there is a leg.
    vertices: Cow<'a, [f64]>,
    tree: LegTree<D>,
    last_leg: usize,
    control: &'a Control,
    next_check: u64,
}

impl<'a, const D: usize> Polyline<'a, D> {
    pub(crate) fn new(dimension: usize, control: &'a Control) -> Self {
        Self {
            vertices: Cow::default(),
            tree: LegTree::new(dimension),
            last_leg: 0,
            control,
            next_check: 0,
        }
    }

    /// The number of distances to legs and boxes that were computed.
    pub(crate) fn work(&self) -> u64 {
        self.tree.work
    }

    /// Turns to another curve, which must have a point, and keeps the buffers.
    pub(crate) fn follow(&mut self, curve: Curve<'a>, reach: f64) {
        let coordinates = curve.points.coordinates();
        self.vertices = if curve.legs() == 0 {
            coordinates.repeat(2).into()
        } else if curve.points.dimension() == 1 && curve.legs() > 2 {
            // On a line the polyline covers just the interval between its extremes.
            let Bounds { low, high } = Bounds::of(curve.points);
            [low, high].concat().into()
        } else if curve.geographic {
            over_the_surface(curve, reach)
        } else {
            coordinates.into()
        };
        self.last_leg = 0;
        self.tree.clear();
    }

    /// `None` if the point is within `reach`. Otherwise a radius within which all points are out
    /// of reach as well: half of the point's own margin or more.
    #[inline]
    pub(crate) fn clearance(&mut self, point: &[f64], reach: f64) -> Result<Option<f64>> {
        let distance = self.search(point, reach, 0.5)?;
        Ok((distance > reach).then_some(0.5 * (distance - reach)))
    }

    /// The larger of `floor` and the point's distance.
    #[inline]
    pub(crate) fn distance_above(&mut self, point: &[f64], floor: f64) -> Result<f64> {
        Ok(self.search(point, floor, 1.0)?.max(floor))
    }

    /// The leg that settled the last query, and the share of it at which it is nearest to the point.
    pub(crate) fn nearest_place(&self, point: &[f64]) -> (usize, f64) {
        let ends = &self.vertices[self.last_leg * point.len()..][..2 * point.len()];
        let (from, to) = ends.split_at(point.len());
        (self.last_leg, nearest_on_segment(point, from, to).0)
    }

    /// The distance to a near leg, as [`Nearest`] defines it.
    #[inline]
    fn search(&mut self, point: &[f64], enough: f64, rigour: f64) -> Result<f64> {
        if self.tree.work >= self.next_check {
            self.control.check()?;
            self.next_check = self.tree.work + CHECK_EVERY / (point.len() as u64).div_ceil(4);
        }
        let mut distance = self.walk(point, enough * enough).sqrt();
        if distance > enough {
            let mut nearest = Nearest::new(self.last_leg, distance, enough, rigour);
            self.tree.search(&self.vertices, point, &mut nearest);
            (self.last_leg, distance) = (nearest.leg, nearest.distance);
        }
        Ok(distance)
    }

    /// Moves to neighbouring legs while they come nearer. Both distances are squared.
    #[inline]
    fn walk(&mut self, point: &[f64], enough: f64) -> f64 {
        let dimension = self.tree.dimension();
        let legs = self.vertices.len() / dimension - 1;
        let mut to_leg = |leg: usize| {
            self.tree.work += 1;
            let (from, to) = self.vertices[leg * dimension..][..2 * dimension].split_at(dimension);
            squared_distance_to_segment(point, from, to)
        };
        let mut best = to_leg(self.last_leg);
        for direction in [1, -1] {
            for _ in 0..LONGEST_WALK {
                let leg = self.last_leg.wrapping_add_signed(direction);
                if best <= enough || leg >= legs {
                    break;
                }
                let squared = to_leg(leg);
                if squared >= best {
                    break;
                }
                (self.last_leg, best) = (leg, squared);
            }
        }
        best
    }
}

/// The vertices of a geographic curve, with more on legs so long that their chord would tunnel
/// under a track that follows them: a ferry crossing of 40 km dips 31 m.
fn over_the_surface(curve: Curve<'_>, reach: f64) -> Cow<'_, [f64]> {
    // A chord of length l dips l² / 8R below the surface. A hundredth of the reach is harmless.
    let longest = (8.0 * EARTH_RADIUS * reach / 100.0).sqrt();
    if (0..curve.legs()).all(|leg| curve.leg_length(leg) <= longest) {
        return curve.points.coordinates().into();
    }
    // Memory and time stay linear, however many long legs there are.
    let longest = longest.max(curve.length() / (curve.legs() + 1024) as f64);
    let mut vertices = Vec::new();
    for leg in 0..curve.legs() {
        vertices.extend_from_slice(curve.points.point(leg));
        let pieces = (curve.leg_length(leg) / longest).ceil();
        for piece in 1..pieces as usize {
            curve.push_between(leg, piece as f64 / pieces, &mut vertices);
        }
    }
    vertices.extend_from_slice(curve.points.point(curve.legs()));
    vertices.into()
}
