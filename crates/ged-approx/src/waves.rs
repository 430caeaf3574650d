//! AGED on the points as they are, which gives every method its lower bound.

use aged::Aged;
use ged_core::{Alignment, Control, Problem, Work};

/// Pairs that a rationed search may look at, for each of N and each √N waves. Slides that end at
/// once take a quarter of that at 8√N waves.
const CELLS_PER_ROOT: u64 = 32;

/// What one search found and proved.
pub(crate) struct Search {
    /// A matching within three times the optimum, if the end was reached.
    pub(crate) found: Option<Alignment>,
    pub(crate) lower_bound: f64,
    pub(crate) work: Work,
}

/// The longer length, the paper's n, and at least 1.
pub(crate) fn size(problem: &Problem<'_>) -> usize {
    problem.a().len().max(problem.b().len()).max(1)
}

/// A search of `roots * √N` waves, which stops early rather than take more than linear time.
pub(crate) fn rationed(problem: &Problem<'_>, roots: usize, control: &Control) -> Search {
    let n = size(problem);
    search(
        problem,
        roots * (n.isqrt() + 1),
        CELLS_PER_ROOT * roots as u64 * n as u64,
        control,
    )
}

/// A search that keeps its bound when it runs out of cells or past a deadline of `control`. The
/// caller must look for a cancellation itself.
pub(crate) fn search(
    problem: &Problem<'_>,
    max_label: usize,
    max_cells: u64,
    control: &Control,
) -> Search {
    let mut aged = Aged::new().max_cells(max_cells).control(control.clone());
    let found = aged.align_within(problem, max_label).ok().flatten();
    let found = found.map(|found| found.alignment);
    Search {
        lower_bound: found
            .as_ref()
            .map_or(aged.lower_bound(), |found| found.lower_bound),
        found,
        work: aged.work(),
    }
}
