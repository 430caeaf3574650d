//! Bounding boxes of consecutive points, which show what is too far apart to match.

use std::ops::Range;

use fearless_simd::{Simd, SimdBase, SimdMask, f64x8};
use ged_core::Points;

use crate::lanes::{greatest, least};

/// Boxes look at this many axes at most. Ignoring an axis only makes them seem nearer.
const MOST_AXES: usize = 8;

/// One box for each group of consecutive points, stored axis by axis.
pub(crate) struct Boxes {
    count: usize,
    /// Each axis is padded by one vector, so that a load may start at any box.
    low: Vec<f64>,
    high: Vec<f64>,
}

impl Boxes {
    pub(crate) fn new(points: Points<'_>, group: usize) -> Self {
        let mut boxes = Self::blank(
            points.len().div_ceil(group),
            points.dimension().min(MOST_AXES),
        );
        match points.dimension() {
            1 => boxes.fill::<1>(points.coordinates(), 1, 0, group),
            2 => boxes.fill::<2>(points.coordinates(), 2, 0, group),
            3 => boxes.fill::<3>(points.coordinates(), 3, 0, group),
            dimension => (0..boxes.axes())
                .for_each(|axis| boxes.fill::<1>(points.coordinates(), dimension, axis, group)),
        }
        boxes
    }

    #[inline(always)]
    fn fill<const AXES: usize>(
        &mut self,
        coordinates: &[f64],
        dimension: usize,
        first_axis: usize,
        group: usize,
    ) {
        for (index, points) in coordinates.chunks(group * dimension).enumerate() {
            let (mut low, mut high) = ([f64::INFINITY; AXES], [f64::NEG_INFINITY; AXES]);
            for point in points.chunks_exact(dimension) {
                for axis in 0..AXES {
                    low[axis] = least(low[axis], point[first_axis + axis]);
                    high[axis] = greatest(high[axis], point[first_axis + axis]);
                }
            }
            for axis in 0..AXES {
                let at = self.at(first_axis + axis, index);
                (self.low[at], self.high[at]) = (low[axis], high[axis]);
            }
        }
    }

    /// One box for each `group` of these boxes.
    pub(crate) fn merged(&self, group: usize) -> Self {
        let mut merged = Self::blank(self.count.div_ceil(group), self.axes());
        for axis in 0..self.axes() {
            for index in 0..merged.count {
                let parts = self.at(axis, index * group)
                    ..self.at(axis, self.count.min((index + 1) * group));
                let at = merged.at(axis, index);
                merged.low[at] = self.low[parts.clone()]
                    .iter()
                    .copied()
                    .fold(f64::INFINITY, least);
                merged.high[at] = self.high[parts]
                    .iter()
                    .copied()
                    .fold(f64::NEG_INFINITY, greatest);
            }
        }
        merged
    }

    fn blank(count: usize, axes: usize) -> Self {
        Self {
            count,
            low: vec![0.0; (count + 8) * axes],
            high: vec![0.0; (count + 8) * axes],
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.count
    }

    fn axes(&self) -> usize {
        self.low.len() / (self.count + 8)
    }

    #[inline(always)]
    fn at(&self, axis: usize, index: usize) -> usize {
        axis * (self.count + 8) + index
    }

    /// Calls `found` with each stretch of `others`, within `among`, that is nearer than `reach` to
    /// our box `index`. Stretches come in order, and one may go on where the last one ended.
    #[inline(always)]
    pub(crate) fn near<S: Simd>(
        &self,
        simd: S,
        index: usize,
        others: &Self,
        among: Range<usize>,
        reach: f64,
        mut found: impl FnMut(Range<usize>),
    ) {
        let axes = self.axes();
        for start in (among.start..among.end).step_by(8) {
            let mut square = f64x8::splat(simd, 0.0);
            for axis in 0..axes {
                let (own, at) = (self.at(axis, index), others.at(axis, start));
                let above = f64x8::from_slice(simd, &others.low[at..at + 8]) - self.high[own];
                let below = f64x8::splat(simd, self.low[own])
                    - f64x8::from_slice(simd, &others.high[at..at + 8]);
                let apart = above.max(below).max(0.0);
                square += apart * apart;
            }
            let mut bits = square.simd_lt(reach * reach).to_bitmask()
                & ((1 << (among.end - start).min(8)) - 1);
            while bits != 0 {
                let first = bits.trailing_zeros() as usize;
                let end = first + (bits >> first).trailing_ones() as usize;
                found(start + first..start + end);
                bits &= !0 << end;
            }
        }
    }
}
