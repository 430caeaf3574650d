//! Starting matchings. Each has input that leads it astray, so several are tried.

use ged_core::{Alignment, Matching, Points, Problem, Result, Sequence, Threads, Work, euclidean};
use ged_exact::Engine;

use super::State;
use super::corridor::around;
use super::merge::merge;

/// The radius of each start's corridor.
const RADIUS: usize = 64;
/// Points that become one at each coarser level.
const THINNING: usize = 4;
/// A level with no more cells than this is solved exactly.
const COARSEST: usize = 1 << 22;

type Start = fn(&Engine, &Problem<'_>) -> Result<Alignment>;

const STARTS: [Start; 3] = [
    coarse_to_fine,
    |engine, problem| engine.align_greedily(problem, RADIUS),
    |engine, problem| around(engine, problem, &Matching::default(), RADIUS),
];

impl State<'_> {
    pub(super) fn try_starts(&mut self) -> Result<()> {
        let (problem, engine) = (
            self.problem,
            self.engine(self.quiet()).threads(Threads::ONE),
        );
        // When the time runs out, those that were finished still count.
        for start in self
            .threads
            .map(STARTS.to_vec(), |start| start(&engine, &problem))
            .into_iter()
            .flatten()
        {
            let merged = merge(&problem, [&self.best.matching, &start.matching]);
            self.offer(Alignment::new(&problem, merged, 0.0, start.work)?);
        }
        self.radius = RADIUS;
        self.control.check()
    }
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
fn coarse_to_fine(engine: &Engine, problem: &Problem<'_>) -> Result<Alignment> {
    if problem.a().len().saturating_mul(problem.b().len()) <= COARSEST {
        return engine.align(problem);
    }
    let (a, b) = (means(problem.a())?, means(problem.b())?);
    let coarse = coarse_to_fine(engine, &Problem::new(&a, &b, problem.gap())?)?;
    let guide = Matching::new(
        coarse
            .matching
            .iter()
            .map(|(i, j)| (i * THINNING, j * THINNING)),
    )?;
    let mut fine = around(engine, problem, &guide, RADIUS)?;
    fine.work += coarse.work;
    Ok(fine)
}

fn means(points: Points<'_>) -> Result<Sequence> {
    let dimension = points.dimension();
    let mut means = Vec::with_capacity(points.coordinates().len() / THINNING);
    for run in points.coordinates().chunks_exact(THINNING * dimension) {
        means.extend(
            (0..dimension)
                .map(|axis| run[axis..].iter().step_by(dimension).sum::<f64>() / THINNING as f64),
        );
    }
    Sequence::new(means, dimension)
}
