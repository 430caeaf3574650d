//! Refinement: the exact kernel in a corridor around a matching.

use ged_core::{Alignment, Matching, Problem, Result};
use ged_exact::{Corridor, Engine};

use super::State;

/// The radius of the first corridor. A narrower one is no cheaper, as the engine works in strips.
pub(super) const FIRST_RADIUS: usize = 32;
/// Each corridor is this many times as wide as the last.
const WIDENING: usize = 4;
/// Corridors are widened this far in any case, and never further than the last without a time limit.
const LEAST_RADIUS: usize = 128;
const LAST_RADIUS: usize = 2048;
/// The share of the cost that a corridor must save for a wider one to be tried.
const WORTHWHILE: f64 = 0.004;

/// The best matching within `radius` of a guide, which may be sparse.
pub(super) fn around(
    engine: &Engine,
    problem: &Problem<'_>,
    guide: &Matching,
    radius: usize,
) -> Result<Alignment> {
    engine.align_in(problem, &Corridor::around(problem, guide, radius)?)
}

impl State<'_> {
    pub(super) fn widen_while_it_pays(&mut self) -> Result<()> {
        while self.radius < LAST_RADIUS {
            let before = self.best.distance;
            self.widen((WIDENING * self.radius).max(FIRST_RADIUS))?;
            if self.radius >= LEAST_RADIUS && self.best.distance >= (1.0 - WORTHWHILE) * before {
                break;
            }
        }
        Ok(())
    }

    pub(super) fn widen(&mut self, radius: usize) -> Result<()> {
        let engine = self.engine(self.quiet());
        self.offer(around(&engine, &self.problem, &self.best.matching, radius)?);
        self.radius = radius;
        Ok(())
    }
}
