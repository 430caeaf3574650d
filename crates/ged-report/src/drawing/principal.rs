//! The plane that shows the most of points in three or more dimensions.

use ged_core::Points;

/// Coordinates looked at in each round, which bounds the time at any length and dimension.
const SAMPLE_COORDINATES: usize = 200_000;
/// Power iteration converges slowly only between axes that show about as much as each other.
const ROUNDS: usize = 40;

/// The first two principal axes of a sample of the points.
pub(crate) struct Plane {
    mean: Vec<f64>,
    axes: [Vec<f64>; 2],
    /// The share of the variance that lies in the plane.
    pub(crate) kept: f64,
}

impl Plane {
    pub(crate) fn fit(curves: &[Points<'_>]) -> Self {
        let dimension = curves[0].dimension();
        let points: usize = curves.iter().map(|curve| curve.len()).sum();
        let stride = (points * dimension).div_ceil(SAMPLE_COORDINATES).max(1);
        let sample = curves.iter().flat_map(|s| s.iter().step_by(stride));
        let mut rows: Vec<Vec<f64>> = sample.map(<[f64]>::to_vec).collect();

        let mut mean = vec![0.0; dimension];
        for row in &rows {
            add(&mut mean, row, 1.0 / rows.len() as f64);
        }
        rows.iter_mut().for_each(|row| add(row, &mean, -1.0));
        // Fourth powers of the coordinates arise below, and must stay within `f64`.
        let size = rows.iter().flatten().fold(1e-300, |m, x| x.abs().max(m));
        rows.iter_mut().flatten().for_each(|x| *x /= size);

        let total: f64 = rows.iter().map(|row| dot(row, row)).sum();
        let mut kept = 0.0;
        let axes = [(); 2].map(|()| {
            let axis = main_axis(&rows, dimension, total * 1e-20);
            for row in &mut rows {
                let along = dot(row, &axis);
                kept += along * along;
                add(row, &axis, -along);
            }
            axis
        });
        let kept = if total > 0.0 { kept / total } else { 1.0 };
        Self { mean, axes, kept }
    }

    pub(crate) fn project(&self, point: &[f64]) -> [f64; 2] {
        self.axes.each_ref().map(|axis| {
            let terms = point.iter().zip(&self.mean).zip(axis);
            terms.map(|((x, mean), weight)| (x - mean) * weight).sum()
        })
    }
}

/// The unit vector along which the rows vary most; zero if what is left is only rounding.
fn main_axis(rows: &[Vec<f64>], dimension: usize, rounding: f64) -> Vec<f64> {
    let longest = rows.iter().max_by(|p, q| dot(p, p).total_cmp(&dot(q, q)));
    let Some(mut axis) = longest.filter(|row| dot(row, row) > rounding).cloned() else {
        return vec![0.0; dimension];
    };
    for _ in 0..ROUNDS {
        let mut next = vec![0.0; dimension];
        for row in rows {
            add(&mut next, row, dot(row, &axis));
        }
        // The sign is free: point the way of the coordinate that weighs most.
        let heaviest = next.iter().max_by(|x, y| x.abs().total_cmp(&y.abs()));
        let norm = dot(&next, &next).sqrt().copysign(*heaviest.unwrap_or(&1.0));
        axis = next.iter().map(|x| x / norm).collect();
    }
    axis
}

fn dot(p: &[f64], q: &[f64]) -> f64 {
    p.iter().zip(q).map(|(x, y)| x * y).sum()
}

fn add(sum: &mut [f64], term: &[f64], weight: f64) {
    sum.iter_mut().zip(term).for_each(|(x, y)| *x += y * weight);
}
