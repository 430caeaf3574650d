//! Steps that raise the lower bound: AGED, and the exact engine under a cutoff. Either one proves
//! a bound when it fails, and gives a matching when it succeeds.

use aged::Aged;
use ged_core::{Matching, Problem, Result, Work};
use ged_exact::Engine;

use super::state::State;
use super::tuning;
use crate::approximator::Approximator;
use crate::size;

/// The first bound of `approx` and the work that it took, for the paper's algorithms, which have none.
pub(crate) fn lower_bound(options: &Approximator, problem: &Problem<'_>) -> Result<(f64, Work)> {
    let mut state = State::new(options, problem, Matching::default())?;
    run_aged_in_linear_time(&mut state, tuning::FIRST_WAVES);
    Ok((state.best.lower_bound, state.best.work))
}

/// Runs AGED on the points as they are, and says whether it reached the end. It keeps its bound
/// when it runs out of cells or is stopped, so the caller must look for a cancellation itself.
pub(super) fn run_aged(state: &mut State<'_>, max_label: usize, max_cells: u64) -> bool {
    let control = state.options.quiet();
    let mut aged = Aged::new().max_cells(max_cells).control(control);
    if let Ok(Some(found)) = aged.align_within(&state.problem, max_label) {
        state.offer(found.alignment);
        return true;
    }
    state.best.work += aged.work();
    state.raise(aged.lower_bound());
    false
}

/// Runs AGED for `multiple * √N` waves, but stops early rather than take more than linear time.
pub(super) fn run_aged_in_linear_time(state: &mut State<'_>, multiple: usize) -> bool {
    let max_label = multiple * (size(&state.problem).isqrt() + 1);
    let max_cells = state.per_point(tuning::AGED_CELLS * multiple as u64);
    run_aged(state, max_label, max_cells)
}

/// Finds the distance if it is at most `cutoff`, and otherwise proves it greater.
pub(super) fn solve_within(state: &mut State<'_>, engine: &Engine, cutoff: f64) -> Result<()> {
    if cutoff > state.best.lower_bound {
        match engine.align_within(&state.problem, cutoff)? {
            Some(exact) => state.offer(exact),
            None => state.raise(cutoff),
        }
    }
    Ok(())
}

/// Finds the optimum, reporting the engine's progress. It does nothing if the bounds already meet.
pub(super) fn solve_exactly(state: &mut State<'_>) -> Result<()> {
    let engine = state.engine().control(state.options.control.clone());
    solve_within(state, &engine, state.best.distance)
}

/// Makes `distance <= 2√N * lower_bound` hold, which it may not if AGED ran out of cells.
///
/// AGED runs up to the bound that is needed, with no limit on its cells. If it fails, that bound is
/// proved. If it succeeds with label e, its matching is exact at e = 0, and otherwise costs at most
/// 3e + 2 <= 5e gaps. That is enough, as 5 < 2√N beyond a tiny table.
pub(super) fn certify(state: &mut State<'_>) -> Result<()> {
    let ratio = 2.0 * (size(&state.problem) as f64).sqrt();
    if state.best.distance > ratio * state.best.lower_bound {
        run_aged(state, (state.gaps() / ratio).ceil() as usize, u64::MAX);
    }
    state.options.control.check()
}
