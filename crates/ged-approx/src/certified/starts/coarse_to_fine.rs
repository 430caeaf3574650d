//! A start for smooth signals: solve for the means of runs of points, and refine around that path.

use ged_core::{Alignment, MAX_MAGNITUDE, Matching, Points, Problem, Result, Sequence};
use ged_exact::Engine;

use crate::certified::refine::around;
use crate::certified::tuning::{COARSEST_TABLE, LEVEL_RADII, THINNING};

/// Level 0 is the points themselves.
pub(super) fn start(engine: &Engine, problem: &Problem<'_>, level: usize) -> Result<Alignment> {
    if problem.a().len().saturating_mul(problem.b().len()) <= COARSEST_TABLE {
        return engine.align(problem);
    }
    let (a, b) = (means(problem.a())?, means(problem.b())?);
    let coarse = start(engine, &Problem::new(&a, &b, problem.gap())?, level + 1)?;
    let scale = |(i, j)| (i * THINNING, j * THINNING);
    let guide = Matching::new(coarse.matching.iter().map(scale))?;
    let radius = LEVEL_RADII[level.min(LEVEL_RADII.len() - 1)];
    let mut fine = around(engine, problem, &guide, radius)?;
    fine.work += coarse.work;
    Ok(fine)
}

fn means(points: Points<'_>) -> Result<Sequence> {
    let dimension = points.dimension();
    let mut means = Vec::with_capacity(points.coordinates().len() / THINNING);
    for run in points.coordinates().chunks_exact(THINNING * dimension) {
        let mean =
            |axis: usize| run[axis..].iter().step_by(dimension).sum::<f64>() / THINNING as f64;
        // Rounding must not carry a mean past the limit that its points keep.
        means.extend((0..dimension).map(|axis| mean(axis).clamp(-MAX_MAGNITUDE, MAX_MAGNITUDE)));
    }
    Sequence::new(means, dimension)
}
