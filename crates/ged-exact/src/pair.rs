//! The driver for one pair: the passes that solve it, from the first bound to the matching.

mod block;
mod block_trace;
mod borders;
mod coarse_pass;
mod frontier;
mod pass;
mod rounds;
mod table;
mod trace;

use ged_core::{Control, Matching, Result, Threads, Work};

use crate::kernel::{ROWS, exact::LAG};
use crate::prune::beam::{Steering, beam};
use crate::prune::cost_to_go::CostToGo;
use crate::prune::upper_bound::{guesses, length_bound, with_margin};
use frontier::Frontier;
use pass::Pass;
pub(crate) use table::{Sizes, Table};
use trace::History;

/// The radius of the first beam.
const NARROW: usize = 16;
/// A beam is run only when the pass that it may shorten costs this many times as much.
const WORTH_A_BEAM: f64 = 8.0;
/// Each wider beam may compute this share of the cells of the pass.
const WIDE_SHARE: f64 = 0.005;
/// Below about a millisecond of work, starting threads costs more than it gains.
const CELLS_WORTH_THREADS: f64 = 4e6;
/// The cost to go leaves the exact pass two or three blocks wide, so it pays beyond this many.
const BLOCKS_WORTH_A_COARSE_PASS: f64 = 3.0;
/// The distance must also be this many times the coarse error, or too little is ruled out.
const ERRORS_WORTH_A_COARSE_PASS: f64 = 32.0;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    Distance,
    Matching,
}

/// The matching is empty unless it was wanted.
#[derive(Default)]
pub(crate) struct Solution {
    pub(crate) distance: f64,
    pub(crate) matching: Matching,
    pub(crate) work: Work,
}

pub(crate) struct Solver<'a> {
    table: &'a Table<'a>,
    threads: Threads,
    wanted: Wanted,
    work: Work,
}

impl<'a> Solver<'a> {
    pub(crate) fn new(table: &'a Table<'a>, threads: Threads, wanted: Wanted) -> Self {
        Self {
            table,
            threads,
            wanted,
            work: Work::default(),
        }
    }

    /// Tries rising bounds; `None` if the distance is above `cutoff`.
    pub(crate) fn solve(&mut self, cutoff: f64, control: &Control) -> Result<Option<Solution>> {
        let Some(bound) = self.narrow_beam(cutoff, control)? else {
            return self.exact_pass(cutoff, None, control);
        };
        for guess in guesses(&self.table.problem, bound) {
            if let Some(solution) = self.attempt(guess, &control.part(0.0..0.0))? {
                return Ok(Some(solution));
            }
        }
        let bound = self.wide_beams(bound, control)?;
        match self.attempt(bound, control)? {
            // Only rounding can put a beam's cost below the distance.
            None if bound < cutoff => self.exact_pass(cutoff, None, control),
            solution => Ok(solution),
        }
    }

    /// About how many cells [`solve`](Self::solve) would compute with no cutoff.
    pub(crate) fn estimate_cells(&mut self, control: &Control) -> Result<f64> {
        let bound = self.narrow_beam(f64::INFINITY, control)?;
        Ok(self.table.cells_under(bound.unwrap_or(f64::INFINITY)))
    }

    /// `bound`, lowered by a narrow beam; `None` if a pass is too cheap to need one.
    fn narrow_beam(&mut self, bound: f64, control: &Control) -> Result<Option<f64>> {
        let (m, n) = (self.table.m as f64, self.table.n as f64);
        let beam_cells = m * (2 * NARROW + LAG) as f64 + m.max(n) * ROWS as f64;
        (self.table.cells_under(bound) > WORTH_A_BEAM * beam_cells)
            .then(|| self.beams(bound, NARROW, vec![Steering::Greedy], control))
            .transpose()
    }

    /// `bound`, lowered by beams as wide as the coming pass can pay for.
    fn wide_beams(&mut self, bound: f64, control: &Control) -> Result<f64> {
        let radius = (WIDE_SHARE * self.table.cells_under(bound)) as usize / (2 * self.table.m);
        if radius <= NARROW {
            return Ok(bound);
        }
        let steerings = vec![Steering::Straight, Steering::Greedy];
        self.beams(bound, radius, steerings, control)
    }

    fn beams(
        &mut self,
        mut bound: f64,
        radius: usize,
        steerings: Vec<Steering>,
        control: &Control,
    ) -> Result<f64> {
        let (table, control) = (self.table, control.part(0.0..0.0));
        let run = |steering| beam(&table.problem, radius, steering, table.backend, &control);
        for beam in self.threads_under(bound).map(steerings, run) {
            let beam = beam?;
            self.work += beam.work;
            bound = bound.min(with_margin(beam.cost));
        }
        Ok(bound)
    }

    /// An exact pass under `bound`, after a coarse one if that pays.
    fn attempt(&mut self, bound: f64, control: &Control) -> Result<Option<Solution>> {
        let table = self.table;
        let is_precise = bound - length_bound(&table.problem)
            > ERRORS_WORTH_A_COARSE_PASS * coarse_pass::error_bound(table);
        if self.blocks_wide(bound) < BLOCKS_WORTH_A_COARSE_PASS || !is_precise {
            return self.exact_pass(bound, None, control);
        }
        let (threads, first) = (self.threads_under(bound), control.part(0.0..0.85));
        let coarse = coarse_pass::run(table, bound, threads, first, &mut self.work)?;
        let Some((cost_to_go, estimate)) = coarse else {
            return Ok(None);
        };
        let control = control.part(0.85..1.0);
        match self.exact_pass(bound.min(estimate), Some(&cost_to_go), &control)? {
            // The estimate can be too low where the coarse kernel has clamped points.
            None if estimate < bound => self.exact_pass(bound, Some(&cost_to_go), &control),
            solution => Ok(solution),
        }
    }

    /// One pass of the exact kernel; `None` if the distance is above `bound`.
    pub(crate) fn exact_pass(
        &mut self,
        bound: f64,
        cost_to_go: Option<&CostToGo>,
        control: &Control,
    ) -> Result<Option<Solution>> {
        let (table, last) = (self.table, self.table.last_block());
        let mut history = (self.wanted == Wanted::Matching).then(|| History::new(last));
        let forward = control.part(0.0..if history.is_some() { 0.8 } else { 1.0 });
        let mut pass = Pass::new(table, bound, self.threads_under(bound), forward);
        pass.cost_to_go = cost_to_go;
        let end = match &mut history {
            None => pass.run(Frontier::start(last), last, |_, _| ())?,
            Some(history) => history.record(&mut pass, last)?,
        };
        let distance = |end: borders::KnownCell| end.cost_at((table.m, table.n), table.gap);
        let end = end.filter(|&end| distance(end) <= bound);
        let matching = match end.zip(history) {
            Some((end, history)) => history.matching(&mut pass, end, &control.part(0.8..1.0))?,
            None => Matching::default(),
        };
        self.work += pass.work;
        Ok(end.map(|end| Solution {
            distance: distance(end),
            matching,
            work: self.work,
        }))
    }

    /// The mean width of a pass under `bound`.
    fn blocks_wide(&self, bound: f64) -> f64 {
        self.table.cells_under(bound) / self.table.m as f64 / self.table.sizes.side as f64
    }

    /// Threads share the blocks of one anti-diagonal, so there are no more than those can keep busy.
    fn threads_under(&self, bound: f64) -> Threads {
        if self.table.cells_under(bound) < CELLS_WORTH_THREADS {
            return Threads::ONE;
        }
        let blocks =
            ((self.blocks_wide(bound) + 1.5) as usize).min(self.table.last_block().row + 1);
        Threads::new(blocks.min(self.threads.count())).unwrap_or(Threads::ONE)
    }
}
