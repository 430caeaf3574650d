//! Which upper bounds to prune by. They change the work, never the answer: a pass under a bound
//! either finds the distance or proves it larger.

use ged_core::{Control, Problem, Result, Threads, Work};

use crate::beam::{Beam, Steering, beam};
use crate::kernel::ROWS;
use crate::strip::LAG;
use crate::table::Table;

/// The radius of the first beam.
const NARROW: usize = 16;
/// A beam is run only when the pass that it may shorten costs this many times as much.
const WORTH_A_BEAM: f64 = 8.0;
/// Each wider beam may compute this share of the cells of the pass.
const WIDE_SHARE: f64 = 0.005;
/// A guess that is too low dies early: at a sixteenth of the distance it wastes under 1%.
const FIRST_GUESS: f64 = 16.0;
const GUESS_STEP: f64 = 4.0;

/// The best upper bound found so far.
pub(crate) struct Ceiling<'a> {
    table: &'a Table<'a>,
    pub(crate) bound: f64,
}

impl<'a> Ceiling<'a> {
    /// `max_distance`, lowered by a narrow beam; `None` if a pass is too cheap to need one.
    pub(crate) fn find(
        table: &'a Table<'a>,
        max_distance: f64,
        work: &mut Work,
        control: &Control,
    ) -> Result<Option<Self>> {
        let (m, n) = (
            table.problem.a().len() as f64,
            table.problem.b().len() as f64,
        );
        let beam_cells = m * (2 * NARROW + LAG) as f64 + m.max(n) * ROWS as f64;
        if cells_under(table, max_distance) <= WORTH_A_BEAM * beam_cells {
            return Ok(None);
        }
        let mut ceiling = Self {
            table,
            bound: max_distance,
        };
        ceiling.lower(&ceiling.beam(NARROW, Steering::Greedy, control)?, work);
        Ok(Some(ceiling))
    }

    /// Far lower bounds to try first, rising, in case the beam has lost its way, as it does at a
    /// long cut in a near copy.
    pub(crate) fn guesses(&self) -> Vec<f64> {
        let floor = length_bound(&self.table.problem);
        let excesses = std::iter::successors(Some((self.bound - floor) / FIRST_GUESS), |excess| {
            Some(excess / GUESS_STEP)
        });
        let narrowest = (2 * ROWS) as f64 * self.table.gap;
        let mut guesses: Vec<_> = excesses
            .take_while(|&excess| excess > narrowest)
            .map(|excess| floor + excess)
            .collect();
        guesses.reverse();
        guesses
    }

    /// Runs beams as wide as the coming pass can pay for.
    pub(crate) fn tighten(
        &mut self,
        threads: Threads,
        work: &mut Work,
        control: &Control,
    ) -> Result<()> {
        let cells = WIDE_SHARE * cells_under(self.table, self.bound);
        let radius = cells as usize / (2 * self.table.problem.a().len());
        if radius > NARROW {
            let steerings = vec![Steering::Straight, Steering::Greedy];
            for beam in threads.map(steerings, |steering| self.beam(radius, steering, control)) {
                self.lower(&beam?, work);
            }
        }
        Ok(())
    }

    fn beam(&self, radius: usize, steering: Steering, control: &Control) -> Result<Beam> {
        let Table {
            problem, backend, ..
        } = self.table;
        beam(problem, radius, steering, *backend, &control.part(0.0..0.0))
    }

    fn lower(&mut self, beam: &Beam, work: &mut Work) {
        work.cells += beam.cells;
        work.passes += 1;
        // The beam rounds differently from the pass.
        self.bound = self.bound.min(beam.cost * (1.0 + 1e-9));
    }
}

/// About how many cells a pass under `bound` computes.
pub(crate) fn cells_under(table: &Table<'_>, bound: f64) -> f64 {
    let (m, n, floor) = (
        table.problem.a().len() as f64,
        table.problem.b().len() as f64,
        length_bound(&table.problem),
    );
    // The live diagonals narrow as the cost is spent, to half on average.
    let diagonals = (floor + (bound - floor).max(0.0) / 2.0) / table.gap;
    table.near_cells.min(m * n.min(diagonals + ROWS as f64))
}

/// Every matching leaves out the difference in length.
pub(crate) fn length_bound(problem: &Problem<'_>) -> f64 {
    problem.gap().get() * problem.a().len().abs_diff(problem.b().len()) as f64
}
