//! The choice of method for a pair of texts: waves first, and the band once they are seen to lose.

mod cost;
#[cfg(test)]
mod tests;

use fearless_simd::Level;

use self::cost::Costs;
use crate::band::{Band, Forecast, short};
use crate::compare::common_ends;
use crate::stop::{Check, Stopped};
use crate::symbols::{Pair, Symbols, Unit};
use crate::wave::{self, Slider, Waves};
use crate::{Alignment, Edit, Metric, Work};

/// The first wave after which the choice of method is weighed. It is weighed again whenever the
/// waves have grown by a quarter.
const FIRST_REVIEW: usize = 6;

#[derive(Debug, Clone)]
pub(crate) struct Engine {
    metric: Metric,
    level: Level,
    waves: Waves,
    band: Band,
    work: Work,
}

impl Engine {
    #[inline]
    pub(crate) fn new(metric: Metric) -> Self {
        Self::with_level(metric, Level::new())
    }

    #[inline]
    fn with_level(metric: Metric, level: Level) -> Self {
        let (waves, band) = (Waves::with_level(metric, level), Band::new(metric, level));
        Self {
            metric,
            level,
            waves,
            band,
            work: Work::default(),
        }
    }

    pub(crate) fn work(&self) -> Work {
        Work {
            band_steps: self.band.steps,
            ..self.work
        }
    }

    pub(crate) fn distance(
        &mut self,
        pair: Pair<'_>,
        max_distance: usize,
        check: Check<'_>,
    ) -> Result<Option<usize>, Stopped> {
        (self.work, self.band.steps) = (Work::default(), 0);
        match pair.middle {
            Symbols::Bytes(a, b) => self.measure(a, b, max_distance, check),
            Symbols::Wide(a, b) => self.measure(a, b, max_distance, check),
        }
    }

    /// Finds the distance first. The path then depends on the texts alone, and not on the bound.
    pub(crate) fn align(
        &mut self,
        pair: Pair<'_>,
        max_distance: usize,
        check: Check<'_>,
    ) -> Result<Option<Alignment>, Stopped> {
        let Some(distance) = self.distance(pair, max_distance, check)? else {
            return Ok(None);
        };
        let mut alignment = Alignment::empty();
        alignment.push(Edit::Match, pair.prefix);
        match pair.middle {
            Symbols::Bytes(a, b) => self.append(a, b, distance, &mut alignment, check)?,
            Symbols::Wide(a, b) => self.append(a, b, distance, &mut alignment, check)?,
        }
        alignment.push(Edit::Match, pair.suffix);
        Ok(Some(alignment))
    }

    fn measure<S: Unit>(
        &mut self,
        a: &[S],
        b: &[S],
        max_distance: usize,
        check: Check<'_>,
    ) -> Result<Option<usize>, Stopped> {
        if a.len().abs_diff(b.len()) > max_distance {
            return Ok(None);
        }
        let (a, b) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let (prefix, suffix) = common_ends(self.level, a, b);
        let (a, b) = (&a[prefix..a.len() - suffix], &b[prefix..b.len() - suffix]);
        if a.is_empty() {
            return Ok(Some(b.len()));
        }
        if a.len() <= short::MAX_LEN {
            self.band.steps += b.len() as u64;
            let distance = short::distance(self.level, self.metric, a, b);
            return Ok((distance <= max_distance).then_some(distance));
        }
        self.measure_long(a, b, max_distance, check)
    }

    /// `a` is no longer than `b`, and `max_distance` no less than the difference.
    #[inline(never)]
    fn measure_long<S: Unit>(
        &mut self,
        a: &[S],
        b: &[S],
        max_distance: usize,
        check: Check<'_>,
    ) -> Result<Option<usize>, Stopped> {
        let (m, n) = (a.len(), b.len());
        let bound = max_distance.min(self.metric.ceiling(m, n));
        let costs = Costs {
            metric: self.metric,
            m,
            n,
            bound,
        };
        if n > wave::MAX_LEN {
            let forecast = Forecast {
                lower_bound: n - m,
                estimate: n - m,
            };
            return self.band.distance(a, b, bound, forecast, check);
        }
        let mut slider = Slider::new(self.level, a, b);
        let (mut forecast, mut review) = (None, FIRST_REVIEW);
        let found = self.waves.watch(&mut slider, bound, |progress| {
            check()?;
            if progress.edits() >= review {
                review += review.div_ceil(4);
                let work = Work {
                    slides: progress.slides,
                    ..progress.slide.work
                };
                forecast = costs.hand_over(progress.edits(), work, || progress.covered());
            }
            if forecast.is_some() {
                Err(Stopped)
            } else {
                Ok(())
            }
        });
        self.count(slider);
        match forecast {
            Some(forecast) => self.band.distance(a, b, bound, forecast, check),
            None => found,
        }
    }

    /// Adds a cheapest path between texts at a known distance. While waves would be slow, the band
    /// halves the problem, as in Hirschberg's method.
    fn append<S: Unit>(
        &mut self,
        a: &[S],
        b: &[S],
        distance: usize,
        alignment: &mut Alignment,
        check: Check<'_>,
    ) -> Result<(), Stopped> {
        let (prefix, suffix) = common_ends(self.level, a, b);
        let (a, b) = (&a[prefix..a.len() - suffix], &b[prefix..b.len() - suffix]);
        let (m, n) = (a.len(), b.len());
        alignment.push(Edit::Match, prefix);
        let costs = Costs {
            metric: self.metric,
            m,
            n,
            bound: distance,
        };
        if m <= 1 || n == 0 || distance == m + n {
            self.append_plain(a, b, alignment);
        } else if m.max(n) > wave::MAX_LEN || costs.is_worth_splitting() {
            let i = m / 2;
            let (j, before) = self.band.crossing(a, b, distance, i, check)?;
            self.append(&a[..i], &b[..j], before, alignment, check)?;
            self.append(&a[i..], &b[j..], distance - before, alignment, check)?;
        } else {
            let mut slider = Slider::new(self.level, a, b);
            let found = self.waves.append(&mut slider, distance, alignment, check);
            self.count(slider);
            assert_eq!(found?, Some(distance), "the waves and the band agree");
        }
        alignment.push(Edit::Match, suffix);
        Ok(())
    }

    /// For texts of which no symbol but the first of `a` can be paired.
    fn append_plain<S: Unit>(&self, a: &[S], b: &[S], alignment: &mut Alignment) {
        let matched = a
            .first()
            .and_then(|first| b.iter().position(|symbol| symbol == first));
        let paired = match matched {
            Some(j) => {
                alignment.push(Edit::Insert, j);
                alignment.push(Edit::Match, 1);
                (1, j + 1)
            }
            None if self.metric == Metric::Levenshtein && !a.is_empty() && !b.is_empty() => {
                alignment.push(Edit::Substitute, 1);
                (1, 1)
            }
            None => (0, 0),
        };
        alignment.push(Edit::Delete, a.len() - paired.0);
        alignment.push(Edit::Insert, b.len() - paired.1);
    }

    /// Adds the work of the latest run of the waves, and frees its oracle.
    fn count<S>(&mut self, slider: Slider<'_, S>) {
        self.work += self.waves.work();
        self.work += slider.work;
    }
}
