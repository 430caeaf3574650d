//! Algorithm 1 of Fox and Li, the O(√n)-approximation.
//!
//! For each guess g up to √n, a trial lays a random grid of side Δ = g / √n over the points, and
//! names each point by its cell. If SED (Algorithm 3) aligns the two strings within k = 12√n + 2g
//! edits, that is the matching. The one speed-up is the [`Filter`], which ends hopeless trials early.

use ged_core::{Error, MAX_POINTS, Matching, Problem, Result};
use grid_hash::Symbols;
use sed_band::Metric;
use sed_band::wave::{CommonPrefix, Waves};

use super::filter::Filter;
use super::loops::{self, Guess};
use crate::approximator::{Approximation, Approximator};
use crate::size;

pub(crate) fn algorithm1(options: &Approximator, problem: &Problem<'_>) -> Result<Approximation> {
    let root_n = (size(problem) as f64).sqrt();
    let root_d = (problem.dimension() as f64).sqrt();
    let guesses = loops::powers_of_two(root_n).map(|g| {
        // The published 12 holds up to dimension 9.
        let k = (4.0 * root_d).max(12.0) * root_n + 2.0 * g;
        // Matched points share a cell, so they are within its diagonal; twice that allows for rounding.
        let max_cost = k + 2.0 * root_d * g * root_n;
        Guess {
            g,
            side: g / root_n,
            k,
            max_cost,
        }
    });

    let (a, b, control) = (problem.a(), problem.b(), options.quiet());
    let (mut filter, mut symbols) = (Filter::default(), Symbols::default());
    let mut waves = Waves::new(Metric::Indel);
    loops::run(options, problem, guesses, move |grid, k, work| {
        if filter.rejects_points(grid, a, b, k, &control)? {
            return Ok(None);
        }
        // The points are valid, so a grid can object only to their number.
        grid.symbols_into(&[a.coordinates(), b.coordinates()], &mut symbols)
            .map_err(|_| Error::Option {
                name: "method",
                reason: format!(
                    "sqrt takes at most {MAX_POINTS} points in both sequences together"
                ),
            })?;
        if filter.rejects_symbols(&symbols, k) {
            return Ok(None);
        }
        let mut strings = CommonPrefix::new(symbols.sequence(0), symbols.sequence(1));
        let path = waves.try_align_within(&mut strings, k, || control.check())?;
        work.slides += waves.work().slides;
        work.oracles += strings.work().oracle_builds;
        path.map(|path| Matching::new(path.pairs())).transpose()
    })
}
