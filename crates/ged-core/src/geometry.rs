//! The geometry that the crates of this workspace share. It is no part of the stable interface.

mod bounds;
mod curve;
mod earth;
mod segment;

pub use bounds::Bounds;
pub use curve::Curve;
pub use earth::{EARTH_RADIUS, Position, east_north_up, half_way};
pub use segment::{nearest_on_segment, squared_distance_to_segment};

/// One instruction, unlike `f64::max`. Gives `y` when `x` is NaN.
#[inline(always)]
pub fn larger(x: f64, y: f64) -> f64 {
    if x > y { x } else { y }
}

/// One instruction, unlike `f64::min`. Gives `y` when `x` is NaN.
#[inline(always)]
pub fn smaller(x: f64, y: f64) -> f64 {
    if x < y { x } else { y }
}
