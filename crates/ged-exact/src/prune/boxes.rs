//! Bounding boxes of consecutive points, which show what is too far apart to match.
//!
//! Two points `2 * gap` or more apart are *out of reach*: leaving both out costs no more than
//! matching them. Boxes are stored eight to a vector, so that one is tested against eight at once.

use std::ops::Range;

use fearless_simd::{Simd, SimdBase, SimdMask, f64x8};
use ged_core::Points;
use ged_core::geometry::{larger, smaller};

use crate::simd::{LANES, Lanes};

/// The axes that [`Boxes::new`] looks at. Ignoring an axis only makes boxes seem nearer.
const MOST_AXES: usize = 8;

/// Eight boxes along one axis.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Spans {
    low: Lanes,
    high: Lanes,
}

/// One box: the vector that holds it, by axis, and its lane there.
pub(crate) type OneBox<'a> = (&'a [Spans], usize);

/// One box for each chunk of consecutive points.
#[derive(Debug)]
pub(crate) struct Boxes {
    /// A chunk has 2 to this power points.
    shift: u32,
    axes: usize,
    /// By vector, then by axis. A box with no points is infinitely far from every other.
    spans: Vec<Spans>,
}

impl Boxes {
    /// One box for each `chunk` points. Here and below, `chunk` is a power of two.
    pub(crate) fn new(points: Points<'_>, chunk: usize) -> Self {
        Self::on_axes(points, chunk, points.dimension().min(MOST_AXES))
    }

    pub(crate) fn on_axes(points: Points<'_>, chunk: usize, axes: usize) -> Self {
        let mut boxes = Self::empty(points.len().div_ceil(chunk), chunk, axes);
        boxes.fill(points, |index| index);
        boxes
    }

    pub(crate) fn empty(count: usize, chunk: usize, axes: usize) -> Self {
        debug_assert!(chunk.is_power_of_two());
        let empty = Spans {
            low: Lanes([f64::INFINITY; LANES]),
            high: Lanes([f64::NEG_INFINITY; LANES]),
        };
        Self {
            shift: chunk.ilog2(),
            axes,
            spans: vec![empty; count.div_ceil(LANES) * axes],
        }
    }

    /// Sets box `place(i)` to that of the i-th chunk of `points`.
    pub(crate) fn fill(&mut self, points: Points<'_>, place: impl Fn(usize) -> usize) {
        let coordinates = points.coordinates();
        match points.dimension() {
            1 => self.fill_axes::<1>(coordinates, 1, 0, &place),
            2 => self.fill_axes::<2>(coordinates, 2, 0, &place),
            3 => self.fill_axes::<3>(coordinates, 3, 0, &place),
            dimension => (0..self.axes)
                .for_each(|axis| self.fill_axes::<1>(coordinates, dimension, axis, &place)),
        }
    }

    /// Fills `AXES` axes from `first`, reading the points once.
    #[inline(always)]
    fn fill_axes<const AXES: usize>(
        &mut self,
        coordinates: &[f64],
        dimension: usize,
        first: usize,
        place: impl Fn(usize) -> usize,
    ) {
        for (index, chunk) in coordinates.chunks(dimension << self.shift).enumerate() {
            let (mut low, mut high) = ([f64::INFINITY; AXES], [f64::NEG_INFINITY; AXES]);
            for point in chunk.chunks_exact(dimension) {
                for axis in 0..AXES {
                    low[axis] = smaller(low[axis], point[first + axis]);
                    high[axis] = larger(high[axis], point[first + axis]);
                }
            }
            let (spans, lane) = self.get_mut(place(index));
            for (axis, span) in spans[first..][..AXES].iter_mut().enumerate() {
                (span.low.0[lane], span.high.0[lane]) = (low[axis], high[axis]);
            }
        }
    }

    /// The boxes of the same points in longer chunks, without reading the points again.
    pub(crate) fn merged(&self, chunk: usize) -> Self {
        let (count, parts) = (self.spans.len() / self.axes * LANES, chunk >> self.shift);
        let mut merged = Self::empty(count.div_ceil(parts), chunk, self.axes);
        let step = parts.min(LANES);
        for first in (0..count).step_by(step) {
            let (sources, at) = self.get(first, self.axes);
            let (targets, lane) = merged.get_mut(first >> parts.ilog2());
            for (Spans { low, high }, source) in targets.iter_mut().zip(sources) {
                let lows = source.low.0[at..at + step].iter().copied();
                let highs = source.high.0[at..at + step].iter().copied();
                low.0[lane] = lows.fold(low.0[lane], smaller);
                high.0[lane] = highs.fold(high.0[lane], larger);
            }
        }
        merged
    }

    /// Boxes `8 * index` and on. The caller repeats the number of axes, so that a constant there
    /// unrolls the loops over them.
    #[inline(always)]
    pub(crate) fn vector(&self, index: usize, axes: usize) -> &[Spans] {
        &self.spans[index * axes..][..axes]
    }

    #[inline(always)]
    pub(crate) fn get(&self, index: usize, axes: usize) -> OneBox<'_> {
        (self.vector(index / LANES, axes), index % LANES)
    }

    #[inline(always)]
    fn get_mut(&mut self, index: usize) -> (&mut [Spans], usize) {
        let first = index / LANES * self.axes;
        (&mut self.spans[first..][..self.axes], index % LANES)
    }

    /// Calls `found` with each range of our points, within `among`, whose boxes are nearer than
    /// `reach` to box `index` of `others`. Ranges come in order, and two may touch.
    #[inline(always)]
    pub(crate) fn near<S: Simd>(
        &self,
        simd: S,
        (others, index): (&Self, usize),
        among: Range<usize>,
        reach: f64,
        mut found: impl FnMut(Range<usize>),
    ) {
        let other = others.get(index, self.axes);
        let mut vector = (among.start >> self.shift) / LANES;
        let point = |vector: usize, lane: u32| (vector * LANES + lane as usize) << self.shift;
        while point(vector, 0) < among.end {
            let squares = squares_apart(simd, other, self.vector(vector, self.axes));
            let mut near = squares.simd_lt(reach * reach).to_bitmask();
            while near != 0 {
                let first = near.trailing_zeros();
                let end = first + (near >> first).trailing_ones();
                let range =
                    point(vector, first).max(among.start)..point(vector, end).min(among.end);
                if !range.is_empty() {
                    found(range);
                }
                near &= !0 << end;
            }
            vector += 1;
        }
    }
}

/// The squared distance from one box to each of eight others.
#[inline(always)]
pub(crate) fn squares_apart<S: Simd>(simd: S, (one, lane): OneBox, others: &[Spans]) -> f64x8<S> {
    let mut sum = f64x8::splat(simd, 0.0);
    for (one, other) in one.iter().zip(others) {
        let above = other.low.load(simd) - one.high.0[lane];
        let below = f64x8::splat(simd, one.low.0[lane]) - other.high.load(simd);
        let apart = above.max(below).max(0.0);
        sum += apart * apart;
    }
    sum
}
