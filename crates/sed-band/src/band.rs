//! The bit-parallel method, for texts so far apart that waves lose.
//!
//! The table is swept in strips of 512 rows, one bit a cell. Each strip covers only the columns that
//! a path within the bound can visit (Ukkonen's band, narrowed by the values met so far). Cells
//! outside are taken to cost one more than their neighbour inside. So every value is the cost of a
//! real path, and those on a cheapest path within the bound are exact.

mod bits;
mod masks;
pub(crate) mod narrow;
mod row;
pub(crate) mod short;
mod strip;

use fearless_simd::Level;

use self::masks::{Direction, Masks};
use self::row::Row;
pub(crate) use self::strip::HEIGHT;
use crate::Metric;
use crate::stop::{Check, Stopped};
use crate::symbols::{Unit, number};

/// The bound, less the difference in length, grows by at most this factor from sweep to sweep.
const MOST_GROWTH: usize = 16;

/// The method's buffers.
#[derive(Debug, Clone)]
pub(crate) struct Band {
    metric: Metric,
    level: Level,
    masks: Masks,
    row: Row,
    upper_half: Row,
    pub(crate) steps: u64,
}

/// What is known of a distance from a search that gave up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Forecast {
    /// The distance is no less.
    pub(crate) lower_bound: usize,
    /// The distance, if the edits go on as they began.
    pub(crate) estimate: usize,
}

/// What a sweep whose bound was too low has shown.
struct Failure {
    forecast: Forecast,
    upper_bound: usize,
}

/// One sweep down the first `rows` rows.
#[derive(Debug, Clone, Copy)]
struct Sweep {
    direction: Direction,
    rows: usize,
    bound: usize,
    /// The sweep may lower its bound, but not below twice this, the difference in length aside.
    lower_bound: usize,
}

impl Band {
    #[inline]
    pub(crate) fn new(metric: Metric, level: Level) -> Self {
        let (masks, row, upper_half) = Default::default();
        Self {
            metric,
            level,
            masks,
            row,
            upper_half,
            steps: 0,
        }
    }

    /// The distance if it is at most `max_distance`, by sweeps with ever greater bounds.
    pub(crate) fn distance<S: Unit>(
        &mut self,
        a: &[S],
        b: &[S],
        mut max_distance: usize,
        mut forecast: Forecast,
        check: Check<'_>,
    ) -> Result<Option<usize>, Stopped> {
        if self.masks.is_too_sparse(a, b) {
            let (a, b, _) = number(a, b);
            return self.distance(&a, &b, max_distance, forecast, check);
        }
        while forecast.lower_bound <= max_distance {
            let sweep = Sweep {
                direction: Direction::Forward,
                rows: a.len(),
                bound: lower_if_worth_it(
                    max_distance,
                    forecast.next_bound(a.len().abs_diff(b.len())),
                ),
                lower_bound: forecast.lower_bound,
            };
            match self.sweep(a, b, sweep, check)? {
                None => return Ok(Some(self.row.value(b.len()))),
                Some(failure) => {
                    forecast = failure.forecast;
                    max_distance = max_distance.min(failure.upper_bound);
                }
            }
        }
        Ok(None)
    }

    /// Given the distance: a column at which a cheapest path meets row `i`, and its cost up to there.
    pub(crate) fn crossing<S: Unit>(
        &mut self,
        a: &[S],
        b: &[S],
        distance: usize,
        i: usize,
        check: Check<'_>,
    ) -> Result<(usize, usize), Stopped> {
        if self.masks.is_too_sparse(a, b) {
            let (a, b, _) = number(a, b);
            return self.crossing(&a, &b, distance, i, check);
        }
        let half = |direction, rows| Sweep {
            direction,
            rows,
            bound: distance,
            lower_bound: distance,
        };
        self.sweep(a, b, half(Direction::Forward, i), check)?;
        std::mem::swap(&mut self.row, &mut self.upper_half);
        self.sweep(a, b, half(Direction::Backward, a.len() - i), check)?;

        let (upper, lower, n) = (&self.upper_half, &self.row, b.len());
        let mut j = upper.start();
        let (mut before, mut after) = (upper.value(j), lower.value(n - j));
        while before + after != distance {
            before = before.wrapping_add_signed(upper.rise(j));
            j += 1;
            after = after.wrapping_add_signed(-lower.rise(n - j));
        }
        Ok((j, before))
    }

    /// Leaves the sweep's last row in `self.row`, or says what its failure shows.
    fn sweep<S: Unit>(
        &mut self,
        a: &[S],
        b: &[S],
        sweep: Sweep,
        check: Check<'_>,
    ) -> Result<Option<Failure>, Stopped> {
        let (m, n) = (a.len(), b.len());
        let (mut bound, difference) = (sweep.bound, m.abs_diff(n));
        let (mut i, mut marked) = (0, (0, difference));
        self.row.reset();
        loop {
            // No path costs less than the one through the cell on the last cell's diagonal.
            let aim = (i + n) as isize - m as isize;
            let j = aim.max(0) as usize;
            let spent = self.row.value(j);
            let least = spent + aim.abs_diff(j as isize);
            let upper_bound = spent + self.metric.ceiling(m - i, n - j);
            if least > bound {
                let estimate = difference + scale(least - difference, m, i);
                let forecast = Forecast {
                    lower_bound: bound + 1,
                    estimate,
                };
                return Ok(Some(Failure {
                    forecast,
                    upper_bound,
                }));
            }
            if i == sweep.rows {
                return Ok(None);
            }
            check()?;
            bound = bound.min(upper_bound);
            if i >= 2 * marked.0 + HEIGHT {
                // Edits crowded at the start make the bound far too generous for the rest.
                if least >= sweep.lower_bound {
                    let to_come = scale(least - marked.1 + 16, m - i, i - marked.0);
                    bound = lower_if_worth_it(
                        bound,
                        2 * (least + to_come) - difference + margin(difference),
                    );
                }
                marked = (i, least);
            }

            // Only the first strip may be short.
            let height = (sweep.rows - i - 1) % HEIGHT + 1;
            let end = (self.row.narrow(aim, bound) + height).min(n);
            let columns = self.row.start()..end;
            self.steps += columns.len() as u64;
            let (rows, columns) = (
                sweep.direction.part(a, i..i + height),
                sweep.direction.part(b, columns),
            );
            self.masks.load(rows, columns, sweep.direction);
            strip::descend(self.level, self.metric, &self.masks, &mut self.row);
            i += height;
        }
    }
}

impl Forecast {
    /// The bound for the next sweep.
    ///
    /// A sweep that fails costs the square of the share of the distance that its bound was, so the
    /// best plan is to fail early and then to bid a little above the estimate.
    fn next_bound(self, difference: usize) -> usize {
        let known = (self.lower_bound - difference).max(16);
        let likely = self.estimate.saturating_sub(difference);
        let bid = likely + likely / 16 + 2 * likely / known.isqrt();
        let slack = if bid <= MOST_GROWTH * known {
            bid
        } else {
            (bid / 8).min(MOST_GROWTH * known)
        };
        difference + slack.max(known + known / 2 + margin(difference))
    }
}

/// `lower` in place of `bound`, if it makes a sweep enough narrower to be worth the risk of another.
fn lower_if_worth_it(bound: usize, lower: usize) -> usize {
    if lower + (lower + 2 * HEIGHT) / 3 < bound {
        lower
    } else {
        bound
    }
}

/// A rise in the bound that widens the narrowest sweep by only an eighth or so.
fn margin(difference: usize) -> usize {
    (difference + HEIGHT) / 4
}

/// `value * numerator / denominator`, kept small enough for further sums.
pub(crate) fn scale(value: usize, numerator: usize, denominator: usize) -> usize {
    let scaled = value as f64 * numerator as f64 / denominator.max(1) as f64;
    (scaled as usize).min(usize::MAX / 16)
}
