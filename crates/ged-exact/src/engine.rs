//! The public calls, and the loop of passes behind them.

use ged_core::{Alignment, Control, Distance, Error, Matching, Problem, Result, Threads, Work};

use crate::beam::{Steering, beam};
use crate::block::Goal;
use crate::bound::{Attempt, Bounds, length_bound};
use crate::sweep::{Frontier, Sweep};
use crate::table::{Layout, Table};
use crate::trace::History;
use crate::{Backend, Corridor};

/// Two ways of adding up one matching agree within this, so a cutoff allows as much.
const AGREEMENT: f64 = 1e-12;
/// Below about a millisecond of work, starting threads costs more than it gains.
const CELLS_WORTH_THREADS: f64 = 4e6;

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

#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Distance,
    Matching,
}

/// The matching is empty unless it was wanted.
struct Solution {
    distance: f64,
    matching: Matching,
    work: Work,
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
        Ok(Bounds::new(problem, &table, f64::INFINITY).estimate(&self.control)? as u64)
    }

    fn table<'a>(&self, problem: &Problem<'a>, corridor: Option<&'a Corridor>) -> Table<'a> {
        Table::new(
            problem,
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
        let mut work = Work::default();
        let mut solution = None;
        if problem.a().is_empty() || problem.b().is_empty() || floor > max_distance {
            solution = (floor <= max_distance).then(|| Solution {
                distance: floor,
                matching: Matching::default(),
                work,
            });
        } else if corridor.is_some() {
            let table = self.table(problem, corridor);
            let attempt = Attempt {
                bound: max_distance,
                is_guess: false,
            };
            solution = self.pass(&table, attempt, table.near_cells, wanted, &mut work)?;
        } else {
            let table = self.table(problem, None);
            let mut bounds = Bounds::new(problem, &table, max_distance);
            while solution.is_none()
                && let Some(attempt) = bounds.next(&mut work, &self.control)?
            {
                let cells = bounds.cells_under(attempt.bound);
                solution = self.pass(&table, attempt, cells, wanted, &mut work)?;
            }
        }
        self.control.report(1.0);
        Ok(solution)
    }

    /// One pass of about `cells` cells; `None` if the distance is above the bound.
    fn pass(
        &self,
        table: &Table<'_>,
        attempt: Attempt,
        cells: f64,
        wanted: Wanted,
        work: &mut Work,
    ) -> Result<Option<Solution>> {
        let (m, n) = (table.a.len(), table.b.len());
        // Threads share the blocks of one wave, so the live part must be more than a block wide.
        let is_wide = cells > (table.layout.side / 2) as f64 * m as f64;
        let threads = if is_wide && cells > CELLS_WORTH_THREADS {
            self.threads
        } else {
            Threads::ONE
        };
        let forward_share = match (attempt.is_guess, wanted) {
            (true, _) => 0.0,
            (false, Wanted::Distance) => 1.0,
            (false, Wanted::Matching) => 0.9,
        };
        threads.with_pool(|pool| {
            let goal = Goal::new(table, (m, n), attempt.bound);
            let mut sweep = Sweep {
                table,
                goal,
                pool,
                control: self.control.part(0.0..forward_share),
                cells: 0,
            };
            let (end, history) = match wanted {
                Wanted::Distance => (
                    sweep.run(Frontier::start(table), table.last_block(), |_, _| ())?,
                    None,
                ),
                Wanted::Matching => {
                    History::record(&mut sweep).map(|(end, history)| (end, Some(history)))?
                }
            };
            let end = end.filter(|end| end.cost_at(m, n, table.gap) <= attempt.bound);
            sweep.control = self.control.part(forward_share..1.0);
            let matching = match end.zip(history) {
                Some((end, history)) => history.matching(&mut sweep, end)?,
                None => Matching::default(),
            };
            work.cells += sweep.cells;
            work.passes += 1;
            Ok(end.map(|end| Solution {
                distance: end.cost_at(m, n, table.gap),
                matching,
                work: *work,
            }))
        })
    }
}

#[cfg(test)]
mod tests;
