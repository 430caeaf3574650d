//! What a time limit buys: rounds of growing work on both bounds, until exact is within reach.

use std::time::Instant;

use ged_core::Result;

use super::State;
use super::refine::FIRST_RADIUS;
use crate::waves::{self, size};

/// A slide of the waves takes about as long as this many cells of the engine.
const CELLS_PER_SLIDE: f64 = 16.0;
/// Once a corridor has saved less than this share of the cost, the lower bound gets the next round
/// to itself.
const WORTHWHILE: f64 = 1e-4;

impl State<'_> {
    /// Ends when the answer is exact, or with `Error::Cancelled` at the deadline.
    pub(super) fn tighten(&mut self, began: Instant, deadline: Option<Instant>) -> Result<()> {
        if self.best.is_exact() {
            return Ok(());
        }
        let estimate = self.engine(self.quiet()).estimate_cells(&self.problem)?;
        // Corridors are slower for each cell than the exact engine, so this errs low.
        let cells_a_second = self.best.work.cells as f64 / began.elapsed().as_secs_f64();
        let points = size(&self.problem) as f64;
        let mut cells = 4.0 * self.radius.max(FIRST_RADIUS) as f64 * points;
        let (mut is_widening_due, mut are_waves_spent) = (false, false);
        while !self.best.is_exact() {
            self.control.check()?;
            let seconds_left = deadline.map_or(f64::INFINITY, |deadline| {
                let (whole, now) = (deadline - began, Instant::now());
                self.control.report((now - began).div_duration_f64(whole));
                (deadline - now).as_secs_f64()
            });
            let exact_cells = estimate.min(self.band_cells()) as f64;
            if exact_cells < (seconds_left * cells_a_second).max(4.0 * cells) {
                return self.solve_exactly();
            }

            // For this work, waves prove 2√slides gaps. A band proves as many gaps as it is wide,
            // and dies out at the row where that much is spent.
            let gap = self.problem.gap().get();
            let by_waves = 2.0 * (cells / CELLS_PER_SLIDE).sqrt();
            let by_band = (2.0 * cells * self.best.distance / gap / points).sqrt();
            if by_waves > by_band && !are_waves_spent {
                let control = self.quiet();
                let search =
                    waves::search(&self.problem, by_waves as usize, cells as u64, &control);
                are_waves_spent = self.take(search);
            } else {
                self.rule_out(by_band * gap, self.quiet())?;
            }

            if is_widening_due && !self.best.is_exact() {
                let before = self.best.distance;
                self.widen(2 * self.radius.max(FIRST_RADIUS))?;
                is_widening_due = self.best.distance < (1.0 - WORTHWHILE) * before;
            } else {
                is_widening_due = true;
            }
            cells *= 2.0;
        }
        Ok(())
    }
}
