//! The driver for a search: the windows of a long sequence that are nearest to a query.
//!
//! This file holds the public call. [`search`] has the method.

mod ends;
mod search;
mod sieve;
mod sweep;
mod upper_bound;

use ged_core::{Error, Gap, Problem, Result, Work};

use crate::engine::Engine;
use crate::kernel::reversed;
use search::Search;

/// A range of the long sequence.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Window {
    /// Its first point.
    pub start: usize,
    /// One past its last point.
    pub end: usize,
    /// Its exact distance from the query.
    pub distance: f64,
    /// The [similarity](Gap::similarity) of the query and the window.
    pub similarity: f64,
}

/// What a search for windows returns.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Found {
    /// At least one window, the best first. No two overlap.
    pub windows: Vec<Window>,
    /// The gap that was used.
    pub gap: Gap,
    /// What it took.
    pub work: Work,
}

impl Engine {
    /// The window of `b` at the least distance from all of `a`, then up to `k - 1` more, each the
    /// best that overlaps none before it.
    ///
    /// There is always a first window: when no point is worth matching it is `0..0`. Further
    /// windows match at least one point, so there may be fewer than `k`. Of windows within 1e-12
    /// of each other, the one that ends first wins, and then the shortest.
    ///
    /// Time is O(mn + km²) at worst, and close to linear when each part of `a` is near to little
    /// of `b`. Memory is O(m + n). Fails if `k` is 0, and when cancelled.
    ///
    /// ```
    /// use ged_core::{Gap, Problem, Sequence};
    ///
    /// let query = Sequence::new(vec![10.0, 20.0], 1)?;
    /// let long = Sequence::new(vec![0.0, 0.0, 10.0, 20.0, 0.0, 10.5, 20.0], 1)?;
    /// let problem = Problem::new(&query, &long, Gap::new(1.0)?)?;
    /// let found = ged_exact::Engine::new().find(&problem, 5)?;
    /// let windows = found.windows.iter().map(|window| (window.start..window.end, window.distance));
    /// assert!(windows.eq([(2..4, 0.0), (5..7, 0.5)]));
    /// # Ok::<(), ged_core::Error>(())
    /// ```
    pub fn find(&self, problem: &Problem<'_>, k: usize) -> Result<Found> {
        if k == 0 {
            return Err(Error::Option {
                name: "k",
                reason: "must be at least 1".into(),
            });
        }
        self.control.check()?;
        let mut found = Found {
            windows: Vec::new(),
            gap: problem.gap(),
            work: Work::default(),
        };
        if !problem.a().is_empty() && !problem.b().is_empty() {
            let backward = reversed(problem.a(), problem.a().len(), 0.0)?;
            let search = Search::new(self, problem, backward.points(), k);
            found.windows = search.windows(&mut found.work)?;
        }
        if found.windows.is_empty() {
            let distance = problem.a().len() as f64 * problem.gap().get();
            let similarity = problem.gap().similarity(distance, problem.a().len());
            found.windows.push(Window {
                start: 0,
                end: 0,
                distance,
                similarity,
            });
        }
        self.control.report(1.0);
        Ok(found)
    }
}

#[cfg(test)]
mod tests;
