//! From points of any kind to a plane, with y upwards.

use ged_core::geometry::{Bounds, EARTH_RADIUS, east_north_up};
use ged_core::text::Unit;
use ged_core::{Points, Position};

use super::principal::Plane;

/// How the points are laid flat.
pub(crate) enum Projection {
    /// Value against index.
    Signal,
    /// As they are.
    Plane,
    /// On their first two principal axes.
    Principal(Plane),
    /// As a map.
    Earth(Map),
}

impl Projection {
    pub(crate) fn choose(unit: Unit, dimension: usize, curves: &[Points<'_>]) -> Self {
        match (unit, dimension) {
            (Unit::Metres, _) => Self::Earth(Map::around(curves)),
            (_, 1) => Self::Signal,
            (_, 2) => Self::Plane,
            _ => Self::Principal(Plane::fit(curves)),
        }
    }

    pub(crate) fn apply(&self, points: Points<'_>) -> Vec<[f64; 2]> {
        let flat = |(index, point): (usize, &[f64])| match self {
            Self::Signal => [index as f64, point[0]],
            Self::Plane => [point[0], point[1]],
            Self::Principal(plane) => plane.project(point),
            Self::Earth(map) => map.project([point[0], point[1], point[2]]),
        };
        points.iter().enumerate().map(flat).collect()
    }
}

/// An azimuthal equidistant projection in metres, centred on the tracks with north up there. It
/// starts from Earth-centred coordinates, so poles and the antimeridian are places like any other.
pub(crate) struct Map {
    pub(crate) centre: Position,
    pub(super) origin: [f64; 3],
    pub(super) east_north_up: [[f64; 3]; 3],
}

impl Map {
    fn around(curves: &[Points<'_>]) -> Self {
        let bounds = Bounds::around(3, curves.iter().copied().flat_map(Points::iter));
        let middle = [0, 1, 2].map(|axis| bounds.middle(axis));
        // The middle of a long journey lies deep inside the Earth.
        let radius = middle[0].hypot(middle[1]).hypot(middle[2]).max(1.0);
        let lift = (0.99 * EARTH_RADIUS / radius).max(1.0);
        let centre = Position::from_earth_centred(middle.map(|x| x * lift)).with_elevation(0.0);
        Self {
            centre,
            origin: centre.to_earth_centred(),
            east_north_up: east_north_up(centre),
        }
    }

    pub(crate) fn project(&self, point: [f64; 3]) -> [f64; 2] {
        let [east, north, up] = self.east_north_up.map(|axis| {
            (0..3)
                .map(|k| (point[k] - self.origin[k]) * axis[k])
                .sum::<f64>()
        });
        let aside = east.hypot(north);
        let arc = EARTH_RADIUS * aside.atan2(EARTH_RADIUS + up);
        if aside > 0.0 {
            [arc * (east / aside), arc * (north / aside)]
        } else {
            [0.0, arc]
        }
    }

    /// Whether a step on the map passes behind the Earth, where the projection tears.
    pub(crate) fn is_tear(on_map: f64, on_earth: f64) -> bool {
        on_map > EARTH_RADIUS && on_map > 4.0 * on_earth
    }
}
