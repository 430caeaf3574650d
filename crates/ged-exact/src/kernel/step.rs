//! One value for each row of a strip, as the vectors of the exact kernel hold them.

use fearless_simd::{Simd, SimdBase};

/// Rows in a strip.
pub(crate) const ROWS: usize = 32;

/// The vectors of a step, and the lanes of each on the widest back end.
const V: usize = 4;
const L: usize = 8;

/// `V` vectors of `L` lanes. A lane owns `V` neighbouring rows, one in each vector, and the first
/// rows are in the last lane.
#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
pub(super) struct Step([[f64; L]; V]);

impl Step {
    pub(super) const fn filled(value: f64) -> Self {
        Self([[value; L]; V])
    }

    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> f64 {
        self.0[row % V][L - 1 - row / V]
    }

    #[inline(always)]
    pub(super) fn set_row(&mut self, row: usize, value: f64) {
        self.0[row % V][L - 1 - row / V] = value;
    }

    /// The lanes from `lane` on, as many as this back end's vectors have.
    #[inline(always)]
    pub(super) fn load<S: Simd>(&self, simd: S, lane: usize) -> [S::f64s; V] {
        // A closure, as for `map`, may not be inlined and would then lose the instruction set.
        let mut vectors = [S::f64s::from_slice(simd, &self.0[0][lane..lane + S::f64s::LEN]); V];
        for (vector, values) in vectors.iter_mut().zip(&self.0) {
            *vector = S::f64s::from_slice(simd, &values[lane..lane + S::f64s::LEN]);
        }
        vectors
    }

    #[inline(always)]
    pub(super) fn store<S: Simd>(&mut self, lane: usize, from: [S::f64s; V]) {
        for (values, vector) in self.0.iter_mut().zip(from) {
            vector.store_slice(&mut values[lane..lane + S::f64s::LEN]);
        }
    }

    /// Lays the points of a strip out, one step for each axis. They begin at its first row, and
    /// the last repeats if they are too few.
    #[inline(always)]
    pub(super) fn set_points(axes: &mut [Self], coordinates: &[f64]) {
        let dimension = axes.len();
        // With constants this is plain moves. The general loop would be a tenth of a track's time.
        match (dimension, coordinates.get(..ROWS * dimension)) {
            (1, Some(strip)) => Self::transpose(&mut axes[..1], strip, ROWS),
            (2, Some(strip)) => Self::transpose(&mut axes[..2], strip, ROWS),
            (3, Some(strip)) => Self::transpose(&mut axes[..3], strip, ROWS),
            _ => Self::transpose(axes, coordinates, coordinates.len() / dimension),
        }
    }

    #[inline(always)]
    fn transpose(axes: &mut [Self], coordinates: &[f64], points: usize) {
        let dimension = axes.len();
        for (axis, step) in axes.iter_mut().enumerate() {
            for row in 0..ROWS {
                step.set_row(row, coordinates[row.min(points - 1) * dimension + axis]);
            }
        }
    }
}
