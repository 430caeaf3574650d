//! Starting matchings. Each has input that leads it astray, so several are tried and merged.

mod chain;
mod measure;
pub(super) mod merge;
mod probes;
mod shift;

use ged_core::{
    Alignment, Control, MAX_MAGNITUDE, Matching, Points, Problem, Result, Sequence, Threads, Work,
    euclidean,
};
use ged_exact::Engine;

use self::merge::merge;
use self::probes::guide;
use self::shift::shifted_guide;
use super::State;
use super::refine::around;

/// The radius of the corridor around the probes' path, which has a way-point every 8 rows.
const PROBED_RADIUS: usize = 64;
/// The radius around a far diagonal, which has only a few.
const SHIFTED_RADIUS: usize = 128;
const BEAM_RADIUS: usize = 32;
/// The radius at the finest levels of coarse-to-fine, and at all the rest. Coarse rows are few, so
/// width is cheap there; with 64 throughout, `ecg` ends 1.5% above the optimum rather than 0.2%.
const LEVEL_RADII: [usize; 3] = [32, 256, 512];
/// Points that become one at each coarser level.
const THINNING: usize = 4;
/// A level with no more cells than this is solved exactly.
const COARSEST: usize = 1 << 22;

type Start = fn(&Engine, &Problem<'_>, &Control) -> Result<Alignment>;

/// The best first, in case time is short.
const STARTS: [Start; 4] = [
    // Noise and laps, with cuts and shifts.
    |engine, problem, control| {
        let (guide, cells) = guide(problem, control)?;
        around(engine, problem, &guide, PROBED_RADIUS).map(|start| with_cells(start, cells))
    },
    // Smooth signals.
    |engine, problem, _| coarse_to_fine(engine, problem, 0),
    // Edits so close together that no probe fits between them.
    |engine, problem, _| engine.align_greedily(problem, BEAM_RADIUS),
    // Overlaps.
    |engine, problem, control| {
        let (guide, cells) = shifted_guide(problem, control)?;
        let start = match guide {
            Some(guide) => around(engine, problem, &guide, SHIFTED_RADIUS),
            None => straight_line(problem),
        };
        start.map(|start| with_cells(start, cells))
    },
];

impl State<'_> {
    /// Something to return, should the time run out before the other starts.
    pub(super) fn try_quickest_start(&mut self) -> Result<()> {
        let engine = self.engine(self.quiet());
        self.offer(engine.align_greedily(&self.problem, BEAM_RADIUS)?);
        Ok(())
    }

    pub(super) fn try_starts(&mut self) -> Result<()> {
        let (problem, control) = (self.problem, self.quiet());
        let engine = self.engine(self.quiet()).threads(Threads::ONE);
        let starts = self
            .threads
            .map(STARTS.to_vec(), |start| start(&engine, &problem, &control));
        for start in starts {
            match start {
                // When the time runs out, those that were finished still count.
                Err(_) if self.control.check().is_err() => {}
                start => {
                    let start = start?;
                    let merged = merge(&problem, [&self.best.matching, &start.matching]);
                    self.offer(Alignment::new(&problem, merged, 0.0, start.work)?);
                }
            }
        }
        self.radius = PROBED_RADIUS;
        self.control.check()
    }
}

fn with_cells(mut start: Alignment, cells: u64) -> Alignment {
    start.work.cells += cells;
    start
}

/// The pairs worth matching on the straight line through the table: an answer in one pass.
pub(super) fn straight_line(problem: &Problem<'_>) -> Result<Alignment> {
    let (a, b) = (problem.a(), problem.b());
    let steps = a.len().min(b.len()) as u64;
    let along = |step: u64, points: Points<'_>| (step * points.len() as u64 / steps) as usize;
    let pairs = (0..steps).map(|step| (along(step, a), along(step, b)));
    let near =
        pairs.filter(|&(i, j)| euclidean(a.point(i), b.point(j)) < 2.0 * problem.gap().get());
    Alignment::new(problem, Matching::new(near)?, 0.0, Work::default())
}

/// Solves for the means of runs of points, and refines around that path.
fn coarse_to_fine(engine: &Engine, problem: &Problem<'_>, level: usize) -> Result<Alignment> {
    if problem.a().len().saturating_mul(problem.b().len()) <= COARSEST {
        return engine.align(problem);
    }
    let (a, b) = (means(problem.a())?, means(problem.b())?);
    let coarse = coarse_to_fine(engine, &Problem::new(&a, &b, problem.gap())?, level + 1)?;
    let guide = Matching::new(
        coarse
            .matching
            .iter()
            .map(|(i, j)| (i * THINNING, j * THINNING)),
    )?;
    let mut fine = around(
        engine,
        problem,
        &guide,
        LEVEL_RADII[level.min(LEVEL_RADII.len() - 1)],
    )?;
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
