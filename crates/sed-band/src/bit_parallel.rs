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
mod waypoints;

use fearless_simd::Level;

use self::masks::{Direction, Masks};
use self::row::Row;
pub(crate) use self::strip::HEIGHT;
use crate::Metric;
use crate::stop::{Check, Stopped};
use crate::symbols::{Unit, number};

/// The bound, less the difference in length, grows by at most this factor from sweep to sweep.
const MOST_GROWTH: usize = 16;

/// A scout follows the cells whose cost is near the least of their row: as near as the failed
/// sweep's bound was to the difference in length, up to this.
const MOST_SCOUT_SLACK: usize = 3 * HEIGHT;

/// The method's buffers.
#[derive(Debug, Clone)]
pub(crate) struct Band {
    metric: Metric,
    level: Level,
    masks: Masks,
    row: Row,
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
    /// Where it stopped.
    row: usize,
}

/// One sweep down the first `rows` rows.
#[derive(Debug, Clone, Copy)]
struct Sweep {
    rows: usize,
    bound: usize,
    /// The sweep may lower its bound, but not below twice this, the difference in length aside.
    lower_bound: usize,
}

impl Band {
    #[inline]
    pub(crate) fn new(metric: Metric, level: Level) -> Self {
        let (masks, row) = Default::default();
        Self {
            metric,
            level,
            masks,
            row,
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
        let (difference, mut has_scouted) = (a.len().abs_diff(b.len()), false);
        while forecast.lower_bound <= max_distance {
            let sweep = Sweep {
                rows: a.len(),
                bound: lower_if_worth_it(max_distance, forecast.next_bound(difference)),
                lower_bound: forecast.lower_bound,
            };
            match self.sweep(a, b, sweep, check, &mut |_, _| {})? {
                None => return Ok(Some(self.row.value(b.len()))),
                Some(failure) => {
                    forecast = failure.forecast;
                    max_distance = max_distance.min(failure.upper_bound);
                    let bid = forecast.next_bound(difference);
                    let slack = (sweep.bound - difference).min(MOST_SCOUT_SLACK);
                    // Far narrower than the next sweep, a scout costs less than a wrong bid.
                    let narrowest = (difference + 3 * (slack + HEIGHT)).max(forecast.lower_bound);
                    if !has_scouted && bid.min(max_distance) > narrowest {
                        has_scouted = true;
                        let limit = max_distance.min(2 * bid);
                        let found = self.scout((a, b), failure.row, slack, limit, check)?;
                        max_distance = found.unwrap_or(max_distance);
                    }
                }
            }
        }
        Ok(None)
    }

    /// Leaves the sweep's last row in `self.row`, or says what its failure shows.
    /// `visit` is shown each row between two strips, with its number.
    fn sweep<S: Unit>(
        &mut self,
        a: &[S],
        b: &[S],
        sweep: Sweep,
        check: Check<'_>,
        visit: &mut dyn FnMut(usize, &Row),
    ) -> Result<Option<Failure>, Stopped> {
        let (m, n) = (a.len(), b.len());
        let (mut bound, difference) = (sweep.bound, m.abs_diff(n));
        let (mut i, mut marked) = (0, (0, difference));
        self.row.reset();
        loop {
            let (aim, j, least) = self.row.least(m - i, n);
            let spent = least - aim.abs_diff(j as isize);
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
                    row: i,
                }));
            }
            visit(i, &self.row);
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

            i = self.descend((&a[..sweep.rows], b), i, aim, bound);
        }
    }

    /// Goes on from row `i` of a failed sweep, along the cheapest cells alone. Gives the cost of the
    /// path that it finds, if that is at most `limit`: mostly the distance, and never less.
    fn scout<S: Unit>(
        &mut self,
        (a, b): (&[S], &[S]),
        mut i: usize,
        slack: usize,
        limit: usize,
        check: Check<'_>,
    ) -> Result<Option<usize>, Stopped> {
        loop {
            let (aim, _, least) = self.row.least(a.len() - i, b.len());
            if least > limit || i == a.len() {
                return Ok(Some(least).filter(|&least| least <= limit));
            }
            check()?;
            i = self.descend((a, b), i, aim, least + slack);
        }
    }

    /// Sweeps the strip below row `i`, on the columns within the bound, and gives its last row.
    fn descend<S: Unit>(
        &mut self,
        (a, b): (&[S], &[S]),
        i: usize,
        aim: isize,
        bound: usize,
    ) -> usize {
        // Only the first strip may be short.
        let height = (a.len() - i - 1) % HEIGHT + 1;
        let end = (self.row.narrow(aim, bound) + height).min(b.len());
        let columns = &b[self.row.start()..end];
        self.steps += columns.len() as u64;
        self.masks
            .load(&a[i..i + height], columns, Direction::Forward);
        strip::descend(self.level, self.metric, &self.masks, &mut self.row);
        i + height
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
