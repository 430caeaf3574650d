//! A trial of Algorithm 1: cells become symbols, and the strings go to SED.

use ged_core::{Control, Error, MAX_POINTS, Matching, Problem, Result, Work};
use grid_hash::{Grid, Symbols};
use sed_band::Metric;
use sed_band::wave::{CommonPrefix, Waves};

use super::Trial;
use super::filter::Screen;
use crate::waves::size;

#[derive(Clone)]
pub(super) struct Strings<'a> {
    problem: Problem<'a>,
    root_n: f64,
    root_d: f64,
    screen: Screen,
    symbols: Symbols,
    waves: Waves,
}

impl<'a> Strings<'a> {
    pub(super) fn new(problem: &Problem<'a>) -> Self {
        Self {
            problem: *problem,
            root_n: (size(problem) as f64).sqrt(),
            root_d: (problem.dimension() as f64).sqrt(),
            screen: Screen::default(),
            symbols: Symbols::default(),
            waves: Waves::new(Metric::Indel),
        }
    }
}

impl Trial for Strings<'_> {
    fn last_guess(&self) -> f64 {
        self.root_n
    }

    fn side(&self, guess: f64) -> f64 {
        guess / self.root_n
    }

    /// The published 12 holds up to dimension 9.
    fn max_edits(&self, guess: f64) -> f64 {
        (4.0 * self.root_d).max(12.0) * self.root_n + 2.0 * guess
    }

    /// Matched points share a cell, which rounding cannot stretch to twice its size.
    fn ceiling(&self, guess: f64) -> f64 {
        self.max_edits(guess) + 2.0 * self.root_d * guess * self.root_n
    }

    fn run(
        &mut self,
        grid: &Grid,
        max_edits: usize,
        control: &Control,
        work: &mut Work,
    ) -> Result<Option<Matching>> {
        let (a, b) = (self.problem.a(), self.problem.b());
        if self.screen.rejects_points(grid, a, b, max_edits, control)? {
            return Ok(None);
        }
        // The points are valid, so a grid can object only to their number.
        grid.symbols_into(&[a.coordinates(), b.coordinates()], &mut self.symbols)
            .map_err(|_| Error::Option {
                name: "method",
                reason: format!(
                    "sqrt takes at most {MAX_POINTS} points in both sequences together"
                ),
            })?;
        if self.screen.rejects_symbols(&self.symbols, max_edits) {
            return Ok(None);
        }
        let mut prefixes = CommonPrefix::new(self.symbols.sequence(0), self.symbols.sequence(1));
        let path = self
            .waves
            .try_align_within(&mut prefixes, max_edits, || control.check())?;
        work.slides += self.waves.work().slides;
        work.oracles += prefixes.work().oracle_builds;
        path.map(|path| Matching::new(path.pairs())).transpose()
    }
}
