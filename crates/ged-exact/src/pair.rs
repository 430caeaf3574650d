//! The passes that solve one problem, from the first bound to the matching.

use ged_core::{Control, Matching, Result, Threads, Work};

use crate::block::Goal;
use crate::bound::{Ceiling, cells_under, length_bound};
use crate::screen::{self, Screen};
use crate::sweep::{Frontier, Sweep};
use crate::table::Table;
use crate::trace::History;

/// Below about a millisecond of work, starting threads costs more than it gains.
const CELLS_WORTH_THREADS: f64 = 4e6;
/// The exact pass after a screen is two or three blocks wide, so a screen pays beyond this many.
const BLOCKS_WORTH_A_SCREEN: f64 = 3.0;
/// A screen also needs a distance this many times its own error, or it rules out too little.
const ERRORS_WORTH_A_SCREEN: f64 = 32.0;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    Distance,
    Matching,
}

/// The matching is empty unless it was wanted.
pub(crate) struct Solution {
    pub(crate) distance: f64,
    pub(crate) matching: Matching,
    pub(crate) work: Work,
}

pub(crate) struct Solver<'a> {
    pub(crate) table: &'a Table<'a>,
    pub(crate) threads: Threads,
    pub(crate) wanted: Wanted,
    pub(crate) work: Work,
}

impl Solver<'_> {
    /// Tries rising bounds; `None` if the distance is above `max_distance`.
    pub(crate) fn solve(
        &mut self,
        max_distance: f64,
        control: &Control,
    ) -> Result<Option<Solution>> {
        let Some(mut ceiling) = Ceiling::find(self.table, max_distance, &mut self.work, control)?
        else {
            return self.exact_pass(max_distance, None, control);
        };
        for guess in ceiling.guesses() {
            if let Some(solution) = self.attempt(guess, &control.part(0.0..0.0))? {
                return Ok(Some(solution));
            }
        }
        ceiling.tighten(self.threads_under(ceiling.bound), &mut self.work, control)?;
        match self.attempt(ceiling.bound, control)? {
            // Only rounding can put a beam's cost below the distance.
            None if ceiling.bound < max_distance => self.exact_pass(max_distance, None, control),
            solution => Ok(solution),
        }
    }

    fn attempt(&mut self, bound: f64, control: &Control) -> Result<Option<Solution>> {
        let table = self.table;
        let is_precise = bound - length_bound(&table.problem)
            > ERRORS_WORTH_A_SCREEN * screen::error_bound(table);
        if self.blocks_wide(bound) < BLOCKS_WORTH_A_SCREEN || !is_precise {
            return self.exact_pass(bound, None, control);
        }
        let threads = self.threads_under(bound);
        let Some(screen) = Screen::new(
            table,
            bound,
            threads,
            control.part(0.0..0.85),
            &mut self.work,
        )?
        else {
            return Ok(None);
        };
        let control = control.part(0.85..1.0);
        match self.exact_pass(bound.min(screen.likely_bound), Some(&screen), &control)? {
            None if screen.likely_bound < bound => self.exact_pass(bound, Some(&screen), &control),
            solution => Ok(solution),
        }
    }

    /// One pass of the exact kernel; `None` if the distance is above `bound`.
    pub(crate) fn exact_pass(
        &mut self,
        bound: f64,
        screen: Option<&Screen>,
        control: &Control,
    ) -> Result<Option<Solution>> {
        let table = self.table;
        let (m, n) = (table.problem.a().len(), table.problem.b().len());
        let forward_share = if self.wanted == Wanted::Matching {
            0.8
        } else {
            1.0
        };
        let mut sweep = Sweep {
            table,
            goal: Goal::new(table, (m, n), bound),
            screen: screen.map(|screen| (screen, bound)),
            threads: self.threads_under(bound),
            control: control.part(0.0..forward_share),
            cells: 0,
        };
        let (end, history) = match self.wanted {
            Wanted::Distance => (
                sweep.run(Frontier::start(table), table.last_block(), |_, _| ())?,
                None,
            ),
            Wanted::Matching => {
                History::record(&mut sweep).map(|(end, history)| (end, Some(history)))?
            }
        };
        let end = end.filter(|end| end.cost_at(m, n, table.gap) <= bound);
        let matching = match end.zip(history) {
            Some((end, history)) => {
                history.matching(&mut sweep, end, &control.part(forward_share..1.0))?
            }
            None => Matching::default(),
        };
        self.work.cells += sweep.cells;
        self.work.passes += 1;
        Ok(end.map(|end| Solution {
            distance: end.cost_at(m, n, table.gap),
            matching,
            work: self.work,
        }))
    }

    /// The mean width of a pass under `bound`.
    fn blocks_wide(&self, bound: f64) -> f64 {
        cells_under(self.table, bound)
            / self.table.problem.a().len() as f64
            / self.table.layout.side as f64
    }

    /// Threads share the blocks of one wave, so there are no more than a wave can keep busy.
    fn threads_under(&self, bound: f64) -> Threads {
        if cells_under(self.table, bound) < CELLS_WORTH_THREADS {
            return Threads::ONE;
        }
        let blocks =
            ((self.blocks_wide(bound) + 1.5) as usize).min(self.table.last_block().band + 1);
        Threads::new(blocks.min(self.threads.count())).unwrap_or(Threads::ONE)
    }
}
