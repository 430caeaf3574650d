//! What a time limit buys: rounds of growing work on both bounds, until exact is within reach.

use std::time::Instant;

use ged_core::Result;

use super::State;
use super::corridor::FIRST_RADIUS;
use crate::waves::{self, size};

/// A slide of the waves takes about as long as this many cells of the engine.
const CELLS_PER_SLIDE: f64 = 16.0;
/// The engine's estimate may be this many times too low.
const CAUTION: f64 = 1.5;

impl State<'_> {
    /// Ends when the answer is exact, or with `Error::Cancelled` at the deadline.
    pub(super) fn tighten(&mut self, began: Instant, deadline: Option<Instant>) -> Result<()> {
        if self.best.is_exact() {
            return Ok(());
        }
        let n = size(&self.problem) as f64;
        let exact_cells = self.engine(self.quiet()).estimate_cells(&self.problem)? as f64;
        // Narrow corridors are slower for each cell than the exact engine, so this errs low.
        let mut cells_a_second = self.best.work.cells as f64 / began.elapsed().as_secs_f64();
        let mut are_waves_spent = false;
        loop {
            let radius = (2 * self.radius).max(4 * FIRST_RADIUS);
            let cells = 2.0 * radius as f64 * n;
            let left = deadline.map_or(f64::INFINITY, |deadline| {
                let (whole, now) = (deadline - began, Instant::now());
                self.control.report((now - began).div_duration_f64(whole));
                (deadline - now).as_secs_f64()
            });
            if CAUTION * exact_cells < left * cells_a_second || exact_cells < 4.0 * cells {
                return self.solve_exactly();
            }

            let (round_began, cells_before) = (Instant::now(), self.best.work.cells);
            self.widen(radius)?;
            let rate =
                (self.best.work.cells - cells_before) as f64 / round_began.elapsed().as_secs_f64();
            cells_a_second = cells_a_second.max(rate);
            if CAUTION * exact_cells < (left - round_began.elapsed().as_secs_f64()) * cells_a_second
            {
                continue;
            }

            // For this work, waves prove 2√slides gaps, and a band as many gaps as it is wide.
            let (by_waves, by_band) = (2.0 * (cells / CELLS_PER_SLIDE).sqrt(), cells / n);
            if by_waves > by_band && !are_waves_spent {
                are_waves_spent = self.take(waves::search(
                    &self.problem,
                    by_waves as usize,
                    cells as u64,
                    &self.quiet(),
                ));
            } else {
                self.rule_out(by_band * self.problem.gap().get())?;
            }
            if self.best.is_exact() {
                return Ok(());
            }
            self.control.check()?;
        }
    }

    /// Proves the distance greater than `max_distance`, or else finds it.
    fn rule_out(&mut self, max_distance: f64) -> Result<()> {
        if max_distance > self.best.lower_bound {
            match self
                .engine(self.quiet())
                .align_within(&self.problem, max_distance)?
            {
                Some(exact) => {
                    self.offer(exact);
                    self.raise(f64::INFINITY);
                }
                None => self.raise(max_distance),
            }
        }
        Ok(())
    }
}
