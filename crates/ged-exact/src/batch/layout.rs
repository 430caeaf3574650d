//! How a query and a group of members are laid out for the batch kernel.

use ged_core::Points;

use crate::kernel::batch::{TILE_HEIGHT, TILE_WIDTH};
use crate::prune::boxes::Boxes;
use crate::simd::{LANES, Lanes};

/// The most points in a sequence that is laid out.
pub(super) const SHORT: usize = 512;
/// The strips of the query under one tall box, which is tested before their own.
pub(super) const STRIPS_A_BOX: usize = 8;

/// The first coordinate of padding: out of reach of every point at any gap, yet the square of
/// twice this is finite. The query's padding lies on the opposite side.
const FAR: f64 = 1e152;

/// Up to eight members side by side, one in each lane.
#[derive(Debug)]
pub(super) struct Group {
    pub(super) lengths: Lanes,
    pub(super) longest: usize,
    /// The points in each lane, padded to a whole number of tiles.
    pub(super) width: usize,
    /// By point, then by axis.
    pub(super) coordinates: Vec<Lanes>,
    /// One vector of boxes for the whole members, and one for each tile.
    pub(super) whole: Boxes,
    pub(super) chunks: Boxes,
}

impl Group {
    /// A lane without points stays empty.
    pub(super) fn new<'a>(
        lanes: impl Iterator<Item = Option<Points<'a>>> + Clone,
        dimension: usize,
    ) -> Self {
        let longest = lanes.clone().flatten().map(Points::len).max().unwrap_or(0);
        let width = longest.next_multiple_of(TILE_WIDTH);
        let mut group = Self {
            lengths: Lanes([0.0; LANES]),
            longest,
            width,
            coordinates: vec![Lanes([0.0; LANES]); width * dimension],
            whole: Boxes::empty(LANES, SHORT, dimension),
            chunks: Boxes::empty(width / TILE_WIDTH * LANES, TILE_WIDTH, dimension),
        };
        for first_axis in group.coordinates.iter_mut().step_by(dimension) {
            *first_axis = Lanes([FAR; LANES]);
        }
        for (lane, points) in lanes.enumerate() {
            let Some(points) = points else { continue };
            group.lengths.0[lane] = points.len() as f64;
            for (slot, &value) in group.coordinates.iter_mut().zip(points.coordinates()) {
                slot.0[lane] = value;
            }
            group.whole.fill(points, |_| lane);
            group.chunks.fill(points, |tile| tile * LANES + lane);
        }
        group
    }
}

/// A query, padded to a whole number of strips, each one tile high.
#[derive(Debug)]
pub(super) struct Strips {
    pub(super) len: usize,
    pub(super) dimension: usize,
    /// By strip, then by axis.
    pub(super) coordinates: Vec<[f64; TILE_HEIGHT]>,
    /// The boxes of the whole query, of every few strips, and of each strip.
    pub(super) whole: Boxes,
    pub(super) tall_strips: Boxes,
    pub(super) strips: Boxes,
}

impl Strips {
    pub(super) fn new(points: Points<'_>) -> Self {
        let (len, dimension) = (points.len(), points.dimension());
        let mut coordinates = vec![[0.0; TILE_HEIGHT]; len.div_ceil(TILE_HEIGHT) * dimension];
        for first_axis in coordinates.iter_mut().step_by(dimension) {
            *first_axis = [-FAR; TILE_HEIGHT];
        }
        for (index, point) in points.iter().enumerate() {
            let strip = &mut coordinates[index / TILE_HEIGHT * dimension..];
            for (axis, &value) in strip.iter_mut().zip(point) {
                axis[index % TILE_HEIGHT] = value;
            }
        }
        let strips = Boxes::on_axes(points, TILE_HEIGHT, dimension);
        let tall_strips = strips.merged(STRIPS_A_BOX * TILE_HEIGHT);
        Self {
            len,
            dimension,
            coordinates,
            whole: tall_strips.merged(SHORT),
            tall_strips,
            strips,
        }
    }
}
