//! The driver for a search: the windows of a long sequence that are nearest to a query.
//!
//! The long sequence runs down the table and the query, of m points, across. With a left border of
//! zeros a matching may start at any row for free, so the right border holds the cost of the best
//! window that ends at each point (Sellers). The search scans for those costs, and then repeats:
//!
//! 1. Take the end with the least cost.
//! 2. Sweep backwards from it, to find where its window starts.
//! 3. Compute again the ends just after it, whose windows may no longer start inside it.
//!
//! No best window costs more than the empty one, `m * gap`, so none has more than `2 * m` points.
//! That limits steps 2 and 3, and the overlap between the pieces that threads scan.

mod ends;
mod sweep;
mod upper_bound;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use ged_core::cutoff::AGREEMENT;
use ged_core::{Control, Error, Gap, Points, Problem, Result, Work};

use crate::engine::Engine;
use crate::kernel::{ROWS, reversed};
use crate::prune::upper_bound::with_margin;
use crate::simd::least_of;
use ends::Ends;
use sweep::{Columns, SIDE, Sweep};
use upper_bound::UpperBound;

/// Costs within this factor are a tie, since rounding depends on position.
const TIE: f64 = 1.0 + AGREEMENT;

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
            Search::new(self, problem, backward.points(), k).run(&mut found)?;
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

struct Search<'a> {
    engine: &'a Engine,
    problem: &'a Problem<'a>,
    k: usize,
    /// The query, and the query reversed.
    forward: Columns<'a>,
    backward: Columns<'a>,
    /// The most points in a window.
    longest: usize,
    /// The points of a slab: those scanned between two updates of the upper bound.
    slab: usize,
    upper_bound: UpperBound,
}

impl<'a> Search<'a> {
    fn new(engine: &'a Engine, problem: &'a Problem<'a>, backward: Points<'a>, k: usize) -> Self {
        let query = problem.a();
        let (longest, slab) = (2 * query.len(), query.len().next_multiple_of(SIDE));
        // Windows that overlap a given one end within `2 * longest` points, so in this many slabs.
        let spoiled = (2 * longest).div_ceil(slab) + 1;
        Self {
            engine,
            problem,
            k,
            forward: Columns::new(query, problem.gap().get()),
            backward: Columns::new(backward, problem.gap().get()),
            longest,
            slab,
            upper_bound: UpperBound::new((k - 1).saturating_mul(spoiled).saturating_add(1)),
        }
    }

    fn run(&self, found: &mut Found) -> Result<()> {
        let (m, n) = (self.problem.a().len(), self.problem.b().len());
        let most = self.k.min(n);
        // For the progress: each window costs about as much as scanning three times the query's length.
        let share = n as f64 / (n as f64 + 3.0 * (most as f64 * m as f64).min(n as f64));
        let mut ends = self.scan(&self.engine.control.part(0.0..share), &mut found.work)?;
        let later = self.engine.control.part(share..1.0);
        let unwatched = self.engine.clone().control(later.part(0.0..0.0));
        let empty = m as f64 * self.problem.gap().get();
        // The end of each window taken, by its start.
        let mut taken = BTreeMap::new();
        while found.windows.len() < self.k && ends.least() * TIE < empty {
            let (last, cost) = ends.first_within(ends.least() * TIE);
            let end = last + 1;
            let free_from = taken.range(..end).next_back().map_or(0, |(_, &end)| end);
            let start = self.start(free_from..end, cost, &mut found.work)?;
            let window = self.problem.slice(0..m, start..end);
            let exact = unwatched.distance(&window)?;
            found.work += exact.work;
            let (distance, similarity) = (exact.distance, window.similarity(exact.distance));
            found.windows.push(Window {
                start,
                end,
                distance,
                similarity,
            });
            later.report(found.windows.len() as f64 / most as f64);
            if found.windows.len() < self.k {
                let free_to = taken.range(end..).next().map_or(n, |(&start, _)| start);
                taken.insert(start, end);
                // Windows that end soon after this one may have started inside it.
                ends.update(start..free_to.min(end + self.longest), |costs| {
                    let (inside, after) = costs.split_at_mut(end - start);
                    inside.fill(f64::INFINITY);
                    let mut sweep = self.sweep();
                    self.advance(&mut sweep, end, after)?;
                    found.work += sweep.work;
                    Ok(())
                })?;
            }
        }
        Ok(())
    }

    /// The cost of the best window that ends with each point, wherever that could matter.
    fn scan(&self, control: &Control, work: &mut Work) -> Result<Ends> {
        let n = self.problem.b().len();
        let mut costs = vec![0.0; n];
        // The pieces do not depend on the threads, so neither does any rounding.
        let piece = self.slab.saturating_mul(16).max(1 << 15);
        let done = AtomicUsize::new(0);
        let pieces: Vec<_> = costs.chunks_mut(piece).enumerate().collect();
        let works = self.engine.threads.map(pieces, |(index, costs)| {
            let (first, mut sweep) = (index * piece, self.sweep());
            let overlap = first.min(self.longest.next_multiple_of(ROWS));
            self.advance(&mut sweep, first - overlap, &mut vec![0.0; overlap])?;
            for (index, costs) in costs.chunks_mut(self.slab).enumerate() {
                self.advance(&mut sweep, first + index * self.slab, costs)?;
                self.upper_bound.offer(least_of(costs));
                let before = done.fetch_add(costs.len(), Ordering::Relaxed);
                control.report((before + costs.len()) as f64 / n as f64);
            }
            Ok(sweep.work)
        });
        for piece in works {
            *work += piece?;
        }
        Ok(Ends::new(costs))
    }

    /// Where the shortest window starts that ends with `free` and has this cost.
    fn start(&self, free: Range<usize>, cost: f64, work: &mut Work) -> Result<usize> {
        let gap = self.problem.gap().get();
        let most = self.problem.a().len() + (cost / gap) as usize + 1;
        let first = free.start.max(free.end.saturating_sub(most));
        let points = self.problem.b().slice(first..free.end);
        // The end is fixed, so here the left border pays for the points that it passes.
        let mut costs: Vec<_> = (1..=points.len())
            .map(|passed| passed as f64 * gap)
            .collect();
        let rows = reversed(points, points.len(), 0.0)?;
        let mut sweep = Sweep::new(self.engine, rows.points(), &self.backward);
        sweep.advance(0, &mut costs, with_margin(cost))?;
        *work += sweep.work;
        let good = least_of(&costs) * TIE;
        Ok(free.end - 1 - costs.iter().take_while(|&&cost| cost > good).count())
    }

    fn sweep(&self) -> Sweep<'_> {
        Sweep::new(self.engine, self.problem.b(), &self.forward)
    }

    /// Sweeps on over the points from `first`, one for each of `costs`, with a free start.
    fn advance(&self, sweep: &mut Sweep<'_>, first: usize, costs: &mut [f64]) -> Result<()> {
        costs.fill(0.0);
        sweep.advance(first, costs, with_margin(self.upper_bound.get()))
    }
}

#[cfg(test)]
mod tests;
