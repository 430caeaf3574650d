//! The steps of a search for windows.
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
//!
//! Where little can be skipped, a [`Sieve`] does the scan and step 3, and gives only lower bounds.
//! When step 1 comes upon one of those, the ends around it are computed exactly.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use ged_core::cutoff::AGREEMENT;
use ged_core::{Control, Points, Problem, Result, Work};

use super::Window;
use super::ends::Ends;
use super::sieve::Sieve;
use super::sweep::{Columns, SIDE, Sweep};
use super::upper_bound::UpperBound;
use crate::engine::Engine;
use crate::kernel::{ROWS, reversed};
use crate::prune::upper_bound::with_margin;
use crate::simd::least_of;

/// Costs within this factor are a tie, since rounding depends on position.
const TIE: f64 = 1.0 + AGREEMENT;
/// A sieve needs this many times the query's length for each window, or little is left to spare.
const QUERIES_WORTH_A_SIEVE: usize = 16;
/// The ends on each side of a lower bound that are computed exactly with it.
const AROUND: usize = 64;

pub(super) struct Search<'a> {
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
    pub(super) fn new(
        engine: &'a Engine,
        problem: &'a Problem<'a>,
        backward: Points<'a>,
        k: usize,
    ) -> Self {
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

    /// The windows that match at least one point, the best first.
    pub(super) fn windows(&self, work: &mut Work) -> Result<Vec<Window>> {
        let (m, long) = (self.problem.a().len(), self.problem.b());
        if m >= ROWS && long.len() / QUERIES_WORTH_A_SIEVE / m >= self.k {
            let near = self.forward.near_share(self.engine.backend, long);
            if let Some(sieve) = Sieve::new(self.engine, self.problem, near)?
                && let Some(windows) = self.run(Some(&sieve), work)?
            {
                return Ok(windows);
            }
        }
        Ok(self.run(None, work)?.expect("only a sieve gives up"))
    }

    /// `None` if the sieve leaves too much in doubt, as when many windows are about equal.
    pub(super) fn run(
        &self,
        sieve: Option<&Sieve<'_>>,
        work: &mut Work,
    ) -> Result<Option<Vec<Window>>> {
        let (m, n) = (self.problem.a().len(), self.problem.b().len());
        let most = self.k.min(n);
        // For the progress: each window costs about as much as scanning three times the query's length.
        let share = n as f64 / (n as f64 + 3.0 * (most as f64 * m as f64).min(n as f64));
        let mut ends = self.scan(sieve, &self.engine.control.part(0.0..share), work)?;
        let later = self.engine.control.part(share..1.0);
        let empty = m as f64 * self.problem.gap().get();
        let mut is_exact = vec![sieve.is_none(); n];
        let mut refinements = 0..n / 2 / (self.longest + 2 * AROUND);
        // The end of each window taken, by its start.
        let (mut taken, mut windows) = (BTreeMap::new(), Vec::new());
        while windows.len() < self.k && ends.least() * TIE < empty {
            let (last, cost) = ends.first_within(ends.least() * TIE);
            let (lowest, _) = ends.first_within(ends.least());
            if let Some(last) = [lowest, last].into_iter().find(|&last| !is_exact[last]) {
                if refinements.next().is_none() {
                    return Ok(None);
                }
                let refined = self.refine(&mut ends, last, free_around(&taken, last, n), work)?;
                is_exact[refined].fill(true);
                continue;
            }
            let (end, free) = (last + 1, free_around(&taken, last, n));
            let start = self.start(free.start..end, cost, work)?;
            windows.push(self.window(start..end, work)?);
            later.report(windows.len() as f64 / most as f64);
            if windows.len() < self.k {
                taken.insert(start, end);
                // Windows that end soon after this one may have started inside it.
                let stale = end..free.end.min(end + self.longest);
                is_exact[stale.clone()].fill(sieve.is_none());
                ends.update(start..stale.end, |costs| {
                    let (inside, after) = costs.split_at_mut(end - start);
                    inside.fill(f64::INFINITY);
                    *work += self.costs(sieve, end, 0, after, |_| ())?;
                    Ok(())
                })?;
            }
        }
        Ok(Some(windows))
    }

    fn window(&self, Range { start, end }: Range<usize>, work: &mut Work) -> Result<Window> {
        let problem = self.problem.slice(0..self.problem.a().len(), start..end);
        let unwatched = self.engine.control.part(0.0..0.0);
        let exact = self.engine.clone().control(unwatched).distance(&problem)?;
        *work += exact.work;
        Ok(Window {
            start,
            end,
            distance: exact.distance,
            similarity: problem.similarity(exact.distance),
        })
    }

    /// Computes the ends around `last` exactly, for windows within `free`, and returns their range.
    fn refine(
        &self,
        ends: &mut Ends,
        last: usize,
        free: Range<usize>,
        work: &mut Work,
    ) -> Result<Range<usize>> {
        let lead = self.longest.next_multiple_of(ROWS);
        let (first, lead) = match last.checked_sub(AROUND + lead) {
            Some(from) if from >= free.start => (last - AROUND, lead),
            _ => (free.start, 0),
        };
        let range = first..free.end.min(last + AROUND);
        ends.update(range.clone(), |costs| {
            *work += self.costs(None, first, lead, costs, |_| ())?;
            Ok(())
        })?;
        Ok(range)
    }

    /// The cost of the best window that ends with each point, wherever that could matter.
    fn scan(&self, sieve: Option<&Sieve<'_>>, control: &Control, work: &mut Work) -> Result<Ends> {
        let n = self.problem.b().len();
        let mut costs = vec![0.0; n];
        // The pieces do not depend on the threads, so neither does any rounding.
        let piece = self.slab.saturating_mul(16).max(1 << 15);
        let done = AtomicUsize::new(0);
        let pieces: Vec<_> = costs.chunks_mut(piece).enumerate().collect();
        let works = self.engine.threads.map(pieces, |(index, costs)| {
            let first = index * piece;
            let lead = first.min(self.longest.next_multiple_of(ROWS));
            self.costs(sieve, first, lead, costs, |slab| {
                if sieve.is_none() {
                    self.upper_bound.offer(least_of(slab));
                }
                let before = done.fetch_add(slab.len(), Ordering::Relaxed);
                control.report((before + slab.len()) as f64 / n as f64);
            })
        });
        for piece in works {
            *work += piece?;
        }
        Ok(Ends::new(costs))
    }

    /// Fills in the costs of the best windows that end with the points from `first`, or with a
    /// sieve their lower bounds. They may start up to `lead` points earlier, which must fill whole
    /// strips. `observe` gets each slab of costs.
    fn costs(
        &self,
        sieve: Option<&Sieve<'_>>,
        first: usize,
        lead: usize,
        costs: &mut [f64],
        observe: impl Fn(&[f64]),
    ) -> Result<Work> {
        let mut sweep = Sweep::new(self.engine, self.problem.b(), &self.forward);
        let (mut row, mut work) = (sieve.map(Sieve::top).unwrap_or_default(), Work::default());
        let mut advance = |first: usize, costs: &mut [f64]| match sieve {
            Some(sieve) => (sieve.advance(&mut row, first, costs)).map(|cells| work.cells += cells),
            None => {
                // A left border of zeros is a free start.
                costs.fill(0.0);
                sweep.advance(first, costs, with_margin(self.upper_bound.get()))
            }
        };
        advance(first - lead, &mut vec![0.0; lead])?;
        for (index, slab) in costs.chunks_mut(self.slab).enumerate() {
            advance(first + index * self.slab, slab)?;
            observe(slab);
        }
        work += sweep.work;
        Ok(work)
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
}

/// The points around `point` that no window has taken, out of `len`.
fn free_around(taken: &BTreeMap<usize, usize>, point: usize, len: usize) -> Range<usize> {
    let before = taken.range(..=point).next_back().map_or(0, |(_, &end)| end);
    before..taken.range(point..).next().map_or(len, |(&start, _)| start)
}
