//! Starting matchings. Each has input that leads it astray, so several are tried and merged.

mod chain;
mod coarse_to_fine;
mod measure;
mod merge;
mod probes;
mod shift;

use ged_core::{Alignment, Matching, Points, Problem, Result, Threads, Work, euclidean};
use ged_exact::Engine;

pub(super) use self::merge::merge;
use super::state::State;
use super::tuning;

/// Runs the four starts in parallel, and merges each into the best matching.
pub(super) fn try_all(state: &mut State<'_>) -> Result<()> {
    let (problem, control) = (state.problem, state.options.quiet());
    let engine = state.engine().threads(Threads::ONE);
    // The best first, in case time is short.
    let starts: [&(dyn Fn() -> Result<Alignment> + Sync); 4] = [
        &|| probes::start(&engine, &problem, &control),
        &|| coarse_to_fine::start(&engine, &problem, 0),
        &|| beam(&engine, &problem),
        &|| shift::start(&engine, &problem, &control),
    ];
    for start in state.options.threads.map(starts.to_vec(), |start| start()) {
        // When the time runs out, those that were finished still count.
        if start.is_ok() || control.check().is_ok() {
            let start = start?;
            let merged = merge(&problem, [&state.best.matching, &start.matching]);
            state.offer(Alignment::new(&problem, merged, 0.0, start.work)?);
        }
    }
    state.radius = tuning::PROBED_RADIUS;
    control.check()
}

/// The quickest start, and the one for edits so close together that no probe fits between them.
pub(super) fn beam(engine: &Engine, problem: &Problem<'_>) -> Result<Alignment> {
    engine.align_greedily(problem, tuning::BEAM_RADIUS)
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
