//! Which upper bounds to prune by. They change the work, never the answer: a pass under a bound
//! either finds the distance or proves it larger.

use ged_core::{Control, Problem, Result, Work};

use crate::beam::{Steering, beam};
use crate::strip::ROWS;
use crate::table::Table;

/// The radius of the first beam.
const NARROW: usize = 16;
/// A beam is run only when the pass that it may shorten costs this many times as much.
const WORTH_A_BEAM: f64 = 8.0;
/// Each wider beam may cost this share of the pass.
const WIDE_SHARE: f64 = 0.01;
/// A guess that is too low dies early: at an eighth of the distance it wastes about 2%.
const FIRST_GUESS: f64 = 8.0;
const GUESS_STEP: f64 = 4.0;

/// Hands out rising bounds, the last of which is the caller's own.
pub(crate) struct Bounds<'a> {
    problem: &'a Problem<'a>,
    table: &'a Table<'a>,
    /// What the difference in length alone costs.
    floor: f64,
    /// The best upper bound so far, or the caller's if that is lower.
    ceiling: f64,
    /// Last first.
    stages: Vec<Stage>,
}

enum Stage {
    NarrowBeam,
    /// In case the beams lose their way, as at a long cut in a near copy.
    Guess(f64),
    WideBeams,
    Caller(f64),
}

/// A bound, and whether its pass is expected to be the last.
pub(crate) struct Attempt {
    pub(crate) bound: f64,
    pub(crate) is_guess: bool,
}

impl<'a> Bounds<'a> {
    pub(crate) fn new(problem: &'a Problem<'a>, table: &'a Table<'a>, max_distance: f64) -> Self {
        let floor = length_bound(problem);
        let mut bounds = Self {
            problem,
            table,
            floor,
            ceiling: max_distance,
            stages: vec![Stage::Caller(max_distance)],
        };
        if bounds.cells_under(max_distance) > WORTH_A_BEAM * bounds.beam_cells() {
            bounds.stages.push(Stage::NarrowBeam);
        }
        bounds
    }

    /// About how many cells a pass under `bound` computes.
    pub(crate) fn cells_under(&self, bound: f64) -> f64 {
        let (m, n) = (self.table.a.len() as f64, self.table.b.len() as f64);
        // The live diagonals narrow as the cost is spent, to half on average.
        let diagonals = (self.floor + (bound - self.floor).max(0.0) / 2.0) / self.table.gap;
        self.table
            .near_cells
            .min(m * n.min(diagonals + ROWS as f64))
    }

    fn beam_cells(&self) -> f64 {
        (self.table.a.len() * (2 * NARROW + ROWS / 2)) as f64
            + ROWS as f64 * self.table.a.len().max(self.table.b.len()) as f64
    }

    pub(crate) fn next(&mut self, work: &mut Work, control: &Control) -> Result<Option<Attempt>> {
        loop {
            match self.stages.pop() {
                None => return Ok(None),
                Some(Stage::Caller(bound)) => {
                    return Ok(Some(Attempt {
                        bound,
                        is_guess: false,
                    }));
                }
                Some(Stage::Guess(bound)) => {
                    return Ok(Some(Attempt {
                        bound,
                        is_guess: true,
                    }));
                }
                Some(Stage::NarrowBeam) => {
                    self.lower_ceiling(NARROW, Steering::Greedy, work, control)?;
                    self.stages.push(Stage::WideBeams);
                    let mut excess = (self.ceiling - self.floor) / FIRST_GUESS;
                    while excess > 2.0 * ROWS as f64 * self.table.gap {
                        self.stages.push(Stage::Guess(self.floor + excess));
                        excess /= GUESS_STEP;
                    }
                }
                Some(Stage::WideBeams) => {
                    let radius = WIDE_SHARE * self.cells_under(self.ceiling)
                        / (2 * self.table.a.len()) as f64;
                    if radius > NARROW as f64 {
                        self.lower_ceiling(radius as usize, Steering::Straight, work, control)?;
                        self.lower_ceiling(radius as usize, Steering::Greedy, work, control)?;
                    }
                    self.stages.retain(
                        |stage| matches!(stage, Stage::Caller(bound) if *bound > self.ceiling),
                    );
                    return Ok(Some(Attempt {
                        bound: self.ceiling,
                        is_guess: false,
                    }));
                }
            }
        }
    }

    /// About how many cells the passes will compute, after one narrow beam if that is worth it.
    pub(crate) fn estimate(mut self, control: &Control) -> Result<f64> {
        if matches!(self.stages.last(), Some(Stage::NarrowBeam)) {
            self.lower_ceiling(NARROW, Steering::Greedy, &mut Work::default(), control)?;
        }
        Ok(self.cells_under(self.ceiling))
    }

    fn lower_ceiling(
        &mut self,
        radius: usize,
        steering: Steering,
        work: &mut Work,
        control: &Control,
    ) -> Result<()> {
        let beam = beam(
            self.problem,
            radius,
            steering,
            self.table.backend,
            &control.part(0.0..0.0),
        )?;
        work.cells += beam.cells;
        work.passes += 1;
        // The beam rounds differently from the pass.
        self.ceiling = self.ceiling.min(beam.cost * (1.0 + 1e-9));
        Ok(())
    }
}

/// Every matching leaves out the difference in length.
pub(crate) fn length_bound(problem: &Problem<'_>) -> f64 {
    problem.gap().get() * problem.a().len().abs_diff(problem.b().len()) as f64
}
