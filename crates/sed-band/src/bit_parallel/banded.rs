//! The bit-parallel method on a band of any width, with a bound that grows until it suffices.
//!
//! A *sweep* goes down the table in strips of 512 rows. Each strip covers only the columns that a
//! path within the bound can visit (Ukkonen's band, narrowed by the values met so far). Cells
//! outside are taken to cost one more than their neighbour inside. So every value is the cost of a
//! real path, and those on a cheapest path within the bound are exact.

use super::masks::Masks;
use super::row::Row;
use super::{Forecast, scale, strip};
use crate::job::{Job, Stopped};
use crate::symbols::{Unit, number};
use crate::tuning::{self, STRIP_HEIGHT, lower_if_worth_it};

/// The method's buffers.
#[derive(Debug, Clone, Default)]
pub(crate) struct Banded {
    pub(super) masks: Masks,
    pub(super) row: Row,
}

/// What a sweep whose bound was too low has shown.
pub(super) struct Failure {
    forecast: Forecast,
    upper_bound: usize,
    /// Where it stopped.
    row: usize,
}

impl Banded {
    /// The distance if it is at most `max_distance`, by sweeps with ever greater bounds.
    pub(crate) fn distance<S: Unit>(
        &mut self,
        job: &mut Job<'_>,
        (a, b): (&[S], &[S]),
        mut max_distance: usize,
        mut forecast: Forecast,
    ) -> Result<Option<usize>, Stopped> {
        if self.masks.is_too_sparse(a, b) {
            let (a, b, _) = number(a, b);
            return self.distance(job, (&a, &b), max_distance, forecast);
        }
        let (difference, mut has_tried_beam) = (a.len().abs_diff(b.len()), false);
        let next_bound = |forecast: Forecast| {
            let likely = forecast.estimate.saturating_sub(difference);
            difference + tuning::next_slack(forecast.lower_bound - difference, likely, difference)
        };
        while forecast.lower_bound <= max_distance {
            let bound = lower_if_worth_it(max_distance, next_bound(forecast));
            let bounds = (forecast.lower_bound, bound);
            let Some(failure) = self.sweep(job, (a, b), a.len(), bounds, &mut |_, _| {})? else {
                return Ok(Some(self.row.value(b.len())));
            };
            forecast = failure.forecast;
            max_distance = max_distance.min(failure.upper_bound);

            // The next bound is a guess, and a sweep is slow if it is far too high. So before the
            // first wide sweep, a cheap beam search finds a real path, whose cost caps every bound.
            let (next, beam) = (
                next_bound(forecast),
                tuning::MAX_BEAM.min(bound - difference),
            );
            let wide = difference + tuning::BEAM_SAVING * (beam + STRIP_HEIGHT);
            if !has_tried_beam && next.min(max_distance) > wide.max(forecast.lower_bound) {
                has_tried_beam = true;
                let limit = max_distance.min(tuning::BEAM_LIMIT * next);
                let found = self.beam_search(job, (a, b), failure.row, beam, limit)?;
                max_distance = found.unwrap_or(max_distance);
            }
        }
        Ok(None)
    }

    /// Sweeps the first `rows` rows and leaves the last in `self.row`, unless no path is within
    /// `bound`. `visit` is shown each row between two strips, with its number.
    pub(super) fn sweep<S: Unit>(
        &mut self,
        job: &mut Job<'_>,
        (a, b): (&[S], &[S]),
        rows: usize,
        (lower_bound, mut bound): (usize, usize),
        visit: &mut dyn FnMut(usize, &Row),
    ) -> Result<Option<Failure>, Stopped> {
        let (m, n, difference) = (a.len(), b.len(), a.len().abs_diff(b.len()));
        let (mut i, mut earlier_row, mut earlier_least) = (0, 0, difference);
        self.row.reset();
        loop {
            let goal = goal_column(m - i, n);
            let (j, least) = self.row.least_total(goal);
            // One whole path goes to cell (i, j), and then edits every symbol that is left.
            let upper_bound = least - goal.abs_diff(j as isize) + job.metric.ceiling(m - i, n - j);
            if least > bound {
                return Ok(Some(Failure {
                    forecast: Forecast::beyond(bound, least, difference, (i, m)),
                    upper_bound,
                    row: i,
                }));
            }
            visit(i, &self.row);
            if i == rows {
                return Ok(None);
            }
            bound = bound.min(upper_bound);
            // Edits crowded at the start make the bound far too high. So each time the rows swept
            // have doubled, the distance is estimated again from the rate in the newer half.
            if i >= 2 * earlier_row + STRIP_HEIGHT {
                if least >= lower_bound {
                    let lately = least - earlier_least + tuning::FEW_EDITS;
                    let likely = least - difference + scale(lately, m - i, i - earlier_row);
                    let slack = tuning::SAFETY_FACTOR * likely + tuning::cheap_slack(difference);
                    bound = lower_if_worth_it(bound, difference + slack);
                }
                (earlier_row, earlier_least) = (i, least);
            }
            i = self.descend(job, (&a[..rows], b), i, goal, bound)?;
        }
    }

    /// Goes on from row `i` of a failed sweep, on only the cells within `beam` of the cheapest in
    /// their row. Gives the cost of the path that it finds, if that is at most `limit`. This is
    /// usually the distance, and never less.
    fn beam_search<S: Unit>(
        &mut self,
        job: &mut Job<'_>,
        (a, b): (&[S], &[S]),
        mut i: usize,
        beam: usize,
        limit: usize,
    ) -> Result<Option<usize>, Stopped> {
        loop {
            let goal = goal_column(a.len() - i, b.len());
            let (_, least) = self.row.least_total(goal);
            if least > limit || i == a.len() {
                return Ok((least <= limit).then_some(least));
            }
            i = self.descend(job, (a, b), i, goal, least + beam)?;
        }
    }

    /// Computes the strip below row `i`, on the columns within the bound, and gives its last row.
    fn descend<S: Unit>(
        &mut self,
        job: &mut Job<'_>,
        (a, b): (&[S], &[S]),
        i: usize,
        goal: isize,
        bound: usize,
    ) -> Result<usize, Stopped> {
        // Only the first strip may be short.
        let height = (a.len() - i - 1) % STRIP_HEIGHT + 1;
        let end = (self.row.trim(goal, bound) + height).min(b.len());
        let columns = &b[self.row.start()..end];
        self.masks.load(a[i..i + height].iter(), columns.iter());
        strip::descend(job, &self.masks, &mut self.row)?;
        Ok(i + height)
    }
}

/// The column in which the last cell's diagonal crosses a row. It may be left of the table.
fn goal_column(rows_left: usize, n: usize) -> isize {
    n as isize - rows_left as isize
}
