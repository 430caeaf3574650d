//! Algorithm 2 of Fox and Li, the O(α)-approximation.
//!
//! For each guess g up to n / α, a trial lays a random grid of side Δ = gα / n over the points, and
//! snaps each point to the corner of its cell. If AGED (Algorithm 4) aligns the snapped sequences
//! within k = (4√2 + 6) g edits, that is the matching.

use std::f64::consts::SQRT_2;
use std::mem::take;

use aged::Aged;
use ged_core::{MAX_MAGNITUDE, Points, Problem, Result, Sequence};
use grid_hash::Grid;

use super::loops::{self, Guess};
use crate::approximator::{Approximation, Approximator};
use crate::size;

pub(crate) fn algorithm2(options: &Approximator, problem: &Problem<'_>) -> Result<Approximation> {
    let (n, root_d) = (size(problem) as f64, (problem.dimension() as f64).sqrt());
    let lg = n.log2().max(1.0);
    // α runs from √(lg n) to √(n / lg n). From 5 to 15 points that range is empty.
    let (least, most) = (lg.sqrt(), (n / lg).max(lg).sqrt());
    let alpha = options.alpha.unwrap_or(most).clamp(least, most);
    let guesses = loops::powers_of_two(n / alpha).map(|g| {
        // The published factor holds up to dimension 33.
        let k = (2.0 * root_d).max(4.0 * SQRT_2 + 6.0) * g;
        // AGED's matching costs at most 3k + 2 on the snapped points. Snapping changes a pair's
        // distance by less than a cell's diagonal; twice that allows for rounding.
        let max_cost = 3.0 * k + 2.0 + 2.0 * root_d * g * alpha;
        Guess {
            g,
            side: g * alpha / n,
            k,
            max_cost,
        }
    });

    let mut aged = Aged::new().control(options.quiet());
    let (mut buffer_a, mut buffer_b) = (Vec::new(), Vec::new());
    let answer = loops::run(options, problem, guesses, move |grid, k, work| {
        let a = snap(grid, problem.a(), take(&mut buffer_a))?;
        let b = snap(grid, problem.b(), take(&mut buffer_b))?;
        let found = aged.align_within(&Problem::new(&a, &b, problem.gap())?, k)?;
        *work += aged.work();
        (buffer_a, buffer_b) = (a.into_coordinates(), b.into_coordinates());
        Ok(found.map(|found| found.alignment.matching))
    })?;
    Ok(Approximation {
        alpha: Some(alpha),
        alpha_clamped: options.alpha.is_some_and(|asked| asked != alpha),
        ..answer
    })
}

/// The corners of the points' cells, written over `corners` to reuse its memory.
fn snap(grid: &Grid, points: Points<'_>, mut corners: Vec<f64>) -> Result<Sequence> {
    grid.snap_into(points.coordinates(), &mut corners)
        .expect("the points are valid");
    // A point at the limit of valid coordinates can have its corner past that limit. Only in large
    // cells: where a cell is below the precision of a value, the value is its own corner.
    if grid.side() > MAX_MAGNITUDE * f64::EPSILON {
        corners
            .iter_mut()
            .for_each(|x| *x = x.clamp(-MAX_MAGNITUDE, MAX_MAGNITUDE));
    }
    Sequence::new(corners, points.dimension())
}
