//! The public calls on one pair of sequences.

use ged_core::{Alignment, Control, Distance, Error, Matching, Problem, Result, Threads, Work};

use crate::beam::{Steering, beam};
use crate::bound::{Ceiling, cells_under, length_bound};
use crate::solve::{Solution, Solver, Wanted};
use crate::table::{Layout, Table};
use crate::{Backend, Corridor};

/// Two ways of adding up one matching agree within this, so a cutoff allows as much.
const AGREEMENT: f64 = 1e-12;

/// Computes exact distances and matchings.
///
/// With m and n points, time is O(mn) at worst. It is near-linear when each point has few
/// neighbours within `2 * gap` in the other sequence, and O((m + n) · distance / gap) when the
/// distance is small. Memory is O(m + n). Results are the same, bit for bit, at any thread count
/// and in either order of the sequences. Apart from bad arguments, calls fail only when cancelled.
#[derive(Debug, Clone, Default)]
pub struct Engine {
    pub(crate) threads: Threads,
    pub(crate) control: Control,
    pub(crate) backend: Backend,
    /// Set by tests alone.
    pub(crate) layout: Option<Layout>,
}

impl Engine {
    /// An engine with every core and the fastest back end.
    pub fn new() -> Self {
        Self::default()
    }

    /// Limits the threads. Small or sparse problems use one whatever the limit.
    #[must_use]
    pub fn threads(self, threads: Threads) -> Self {
        Self { threads, ..self }
    }

    /// Reports progress to `control`, and stops when it is cancelled.
    #[must_use]
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// Uses one instruction set rather than the fastest.
    #[must_use]
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// The distance alone.
    pub fn distance(&self, problem: &Problem<'_>) -> Result<Distance> {
        Ok(self
            .distance_within(problem, f64::INFINITY)?
            .expect("every distance is finite"))
    }

    /// The distance, or `None` if it is above `max_distance`; the lower that is, the sooner this
    /// returns. A distance that any call has returned is accepted. Fails on NaN or a negative limit.
    pub fn distance_within(
        &self,
        problem: &Problem<'_>,
        max_distance: f64,
    ) -> Result<Option<Distance>> {
        let solution = self.solve_in_order(problem, max_distance, Wanted::Distance)?;
        Ok(solution.map(|solution| Distance::new(solution.distance, solution.work)))
    }

    /// A best matching, in at most about twice the time of the distance. Of two equally good
    /// steps it prefers to leave a point out.
    pub fn align(&self, problem: &Problem<'_>) -> Result<Alignment> {
        Ok(self
            .align_within(problem, f64::INFINITY)?
            .expect("every distance is finite"))
    }

    /// A best matching, under the limit of [`distance_within`](Self::distance_within).
    pub fn align_within(
        &self,
        problem: &Problem<'_>,
        max_distance: f64,
    ) -> Result<Option<Alignment>> {
        let solution = self.solve_in_order(problem, max_distance, Wanted::Matching)?;
        solution
            .map(|solution| {
                Alignment::new(problem, solution.matching, f64::INFINITY, solution.work)
            })
            .transpose()
    }

    /// The best matching within a corridor, in time linear in the corridor's area. Its lower bound
    /// is only that of the lengths. Fails if the corridor was made for other lengths.
    pub fn align_in(&self, problem: &Problem<'_>, corridor: &Corridor) -> Result<Alignment> {
        corridor.check(problem)?;
        let solution = self.solve(problem, Some(corridor), f64::INFINITY, Wanted::Matching)?;
        let Solution { matching, work, .. } = solution.expect("every distance is finite");
        Alignment::new(problem, matching, length_bound(problem), work)
    }

    /// A matching found by following the cheapest cells with a window of `radius` columns each way,
    /// in O((m + n) · radius). It is often the best one, but has no guarantee: a detour longer than
    /// the window loses it. Its lower bound is only that of the lengths.
    pub fn align_greedily(&self, problem: &Problem<'_>, radius: usize) -> Result<Alignment> {
        if problem.a().is_empty() || problem.b().is_empty() {
            return self.align(problem);
        }
        let beam = beam(
            problem,
            radius,
            Steering::Greedy,
            self.backend,
            &self.control.part(0.0..0.3),
        )?;
        let mut alignment = self
            .clone()
            .control(self.control.part(0.3..1.0))
            .align_in(problem, &beam.corridor)?;
        alignment.work.cells += beam.cells;
        alignment.work.passes += 1;
        Ok(alignment)
    }

    /// Roughly how many cells [`distance`](Self::distance) would compute, in near-linear time. It
    /// is usually within a factor of three, and errs high on a near copy with a long cut.
    pub fn estimate_cells(&self, problem: &Problem<'_>) -> Result<u64> {
        if problem.a().is_empty() || problem.b().is_empty() {
            return Ok(0);
        }
        let table = self.table(problem, None);
        let ceiling = Ceiling::find(&table, f64::INFINITY, &mut Work::default(), &self.control)?;
        Ok(cells_under(
            &table,
            ceiling.map_or(f64::INFINITY, |ceiling| ceiling.bound),
        ) as u64)
    }

    fn table<'a>(&self, problem: &Problem<'a>, corridor: Option<&'a Corridor>) -> Table<'a> {
        Table::new(
            *problem,
            corridor,
            self.backend,
            self.layout.unwrap_or_else(|| Layout::of(problem)),
        )
    }

    /// Solves with the sequences in a fixed order, so that exchanging them changes no bit.
    fn solve_in_order(
        &self,
        problem: &Problem<'_>,
        max_distance: f64,
        wanted: Wanted,
    ) -> Result<Option<Solution>> {
        if max_distance.is_nan() || max_distance < 0.0 {
            return Err(Error::Option {
                name: "max_distance",
                reason: format!("must be zero or more, not {max_distance}"),
            });
        }
        let (a, b) = (problem.a(), problem.b());
        if (a.len(), a.coordinates()) <= (b.len(), b.coordinates()) {
            return self.solve(problem, None, max_distance, wanted);
        }
        let solution = self.solve(&problem.swapped(), None, max_distance, wanted)?;
        Ok(solution.map(|solution| Solution {
            matching: solution.matching.swapped(),
            ..solution
        }))
    }

    fn solve(
        &self,
        problem: &Problem<'_>,
        corridor: Option<&Corridor>,
        max_distance: f64,
        wanted: Wanted,
    ) -> Result<Option<Solution>> {
        self.control.check()?;
        let (floor, max_distance) = (length_bound(problem), max_distance * (1.0 + AGREEMENT));
        let work = Work::default();
        let solution = if floor > max_distance {
            None
        } else if problem.a().is_empty() || problem.b().is_empty() {
            Some(Solution {
                distance: floor,
                matching: Matching::default(),
                work,
            })
        } else {
            let table = self.table(problem, corridor);
            let mut solver = Solver {
                table: &table,
                threads: self.threads,
                wanted,
                work,
            };
            match corridor {
                Some(_) => solver.exact_pass(max_distance, None, &self.control)?,
                None => solver.solve(max_distance, &self.control)?,
            }
        };
        self.control.report(1.0);
        Ok(solution)
    }
}

#[cfg(test)]
mod tests;
