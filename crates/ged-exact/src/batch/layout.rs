//! How a query and a group of members are laid out for the kernel.

use ged_core::Points;

/// The members in a group: one vector of the widest back end, and several of the others.
pub(super) const WIDTH: usize = 8;
/// The points of the query in a strip.
pub(super) const ROWS: usize = 4;
/// The points of a member in a block. A strip and a block make a tile.
pub(super) const COLUMNS: usize = 8;
/// The strips in a band, which one box speaks for.
pub(super) const BAND: usize = 8;

/// The first coordinate of padding: out of reach of every point at any gap, yet the square of
/// twice this is finite. The query's padding lies on the opposite side.
const FAR: f64 = 1e152;

/// One number for each member of a group.
#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
pub(super) struct Lanes(pub(super) [f64; WIDTH]);

/// The extent of some points along one axis. With no points it is infinitely far from everything.
#[derive(Debug, Clone, Copy)]
pub(super) struct Span<T> {
    pub(super) low: T,
    pub(super) high: T,
}

/// Up to [`WIDTH`] sequences side by side, padded to one whole number of blocks.
#[derive(Debug)]
pub(super) struct Group {
    pub(super) lengths: Lanes,
    /// By point, then by axis.
    pub(super) coordinates: Vec<Lanes>,
    /// Bounding boxes: that of the whole member and then one for each block, each by axis.
    pub(super) boxes: Vec<Span<Lanes>>,
}

impl Group {
    /// A lane without points stays empty.
    pub(super) fn new<'a>(
        lanes: impl Iterator<Item = Option<Points<'a>>> + Clone,
        dimension: usize,
    ) -> Self {
        let longest = lanes.clone().flatten().map(Points::len).max().unwrap_or(0);
        let blocks = longest.div_ceil(COLUMNS);
        let mut coordinates = vec![Lanes([0.0; WIDTH]); blocks * COLUMNS * dimension];
        coordinates
            .iter_mut()
            .step_by(dimension)
            .for_each(|first| *first = Lanes([FAR; WIDTH]));
        let empty = Span {
            low: Lanes([f64::INFINITY; WIDTH]),
            high: Lanes([f64::NEG_INFINITY; WIDTH]),
        };
        let mut boxes = vec![empty; (1 + blocks) * dimension];
        let mut lengths = Lanes([0.0; WIDTH]);
        for (lane, points) in lanes.enumerate() {
            let Some(points) = points.filter(|points| !points.is_empty()) else {
                continue;
            };
            lengths.0[lane] = points.len() as f64;
            for (slot, &value) in coordinates.iter_mut().zip(points.coordinates()) {
                slot.0[lane] = value;
            }
            for (slot, span) in boxes.iter_mut().zip(bounding_boxes(points, COLUMNS)) {
                (slot.low.0[lane], slot.high.0[lane]) = (span.low, span.high);
            }
        }
        Self {
            lengths,
            coordinates,
            boxes,
        }
    }
}

/// A query, padded to a whole number of strips.
#[derive(Debug)]
pub(super) struct Strips {
    pub(super) len: usize,
    pub(super) dimension: usize,
    /// By strip, then by axis.
    pub(super) coordinates: Vec<[f64; ROWS]>,
    /// Bounding boxes: that of the whole query and then one for each strip, each by axis.
    pub(super) boxes: Vec<Span<f64>>,
    /// The same, with one for each band.
    pub(super) band_boxes: Vec<Span<f64>>,
}

impl Strips {
    pub(super) fn new(points: Points<'_>) -> Self {
        let dimension = points.dimension();
        let mut coordinates = vec![[0.0; ROWS]; points.len().div_ceil(ROWS) * dimension];
        coordinates
            .iter_mut()
            .step_by(dimension)
            .for_each(|first| *first = [-FAR; ROWS]);
        for (index, point) in points.iter().enumerate() {
            for (axis, &value) in coordinates[index / ROWS * dimension..]
                .iter_mut()
                .zip(point)
            {
                axis[index % ROWS] = value;
            }
        }
        Self {
            len: points.len(),
            dimension,
            coordinates,
            boxes: bounding_boxes(points, ROWS),
            band_boxes: bounding_boxes(points, BAND * ROWS),
        }
    }
}

/// The bounding box of a whole sequence.
#[derive(Debug)]
pub(super) struct Extent(Vec<Span<f64>>);

impl Extent {
    pub(super) fn new(points: Points<'_>) -> Self {
        let mut boxes = bounding_boxes(points, points.len().max(1));
        boxes.truncate(points.dimension());
        Self(boxes)
    }

    /// Whether every pair of their points is surely beyond `reach`.
    pub(super) fn is_beyond(&self, other: &Self, reach: f64) -> bool {
        let apart =
            |(x, y): (&Span<f64>, &Span<f64>)| (x.low - y.high).max(y.low - x.high).max(0.0);
        let squares = self.0.iter().zip(&other.0).map(apart).map(|x| x * x);
        squares.sum::<f64>() > reach * reach * (1.0 + 1e-9)
    }
}

/// The box of all the points, and then that of each `run` of them, each by axis.
fn bounding_boxes(points: Points<'_>, run: usize) -> Vec<Span<f64>> {
    let dimension = points.dimension();
    let empty = Span {
        low: f64::INFINITY,
        high: f64::NEG_INFINITY,
    };
    let mut boxes = vec![empty; (1 + points.len().div_ceil(run)) * dimension];
    let (whole, parts) = boxes.split_at_mut(dimension);
    let runs = points.coordinates().chunks(run * dimension);
    for (part, run) in parts.chunks_exact_mut(dimension).zip(runs) {
        for (axis, (span, whole)) in part.iter_mut().zip(&mut *whole).enumerate() {
            for &value in run[axis..].iter().step_by(dimension) {
                (span.low, span.high) = (span.low.min(value), span.high.max(value));
            }
            (whole.low, whole.high) = (whole.low.min(span.low), whole.high.max(span.high));
        }
    }
    boxes
}
