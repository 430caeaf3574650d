//! The choice of method for a pair of texts: waves first, and the band once they are seen to lose.

mod cost;
mod search;
#[cfg(test)]
mod tests;

use fearless_simd::Level;

use self::cost::Costs;
use self::search::{Outcome, Search};
use crate::band::{Band, Forecast, short};
use crate::compare::common_ends;
use crate::stop::{Check, Stopped};
use crate::symbols::{Pair, Symbols, Unit};
use crate::wave::{self, Opening, Slider, Waves};
use crate::{Alignment, Edit, Metric, Work};

/// Up to this length one word is faster than even the first waves.
const SHORTEST_FOR_WAVES: usize = 64;

#[derive(Debug, Clone)]
pub(crate) struct Engine {
    metric: Metric,
    level: Level,
    search: Search,
    band: Band,
    /// For alignments.
    waves: Waves,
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
            search: Search::new(metric, level),
            band,
            waves,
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
        let Some(bound) = self.metric.tighten(a.len(), b.len(), max_distance) else {
            return Ok(None);
        };
        if a.len() <= SHORTEST_FOR_WAVES {
            return Ok(self.measure_short(a, b, bound));
        }
        self.measure_long(a, b, bound, check)
    }

    #[inline]
    fn measure_short<S: Unit>(&mut self, a: &[S], b: &[S], bound: usize) -> Option<usize> {
        self.band.steps += b.len() as u64;
        Some(short::distance(self.level, self.metric, a, b)).filter(|&distance| distance <= bound)
    }

    /// `a` is no longer than `b`, and `bound` no less than the difference.
    #[inline(never)]
    fn measure_long<S: Unit>(
        &mut self,
        a: &[S],
        b: &[S],
        bound: usize,
        check: Check<'_>,
    ) -> Result<Option<usize>, Stopped> {
        let (m, n) = (a.len(), b.len());
        if n > wave::MAX_LEN {
            let forecast = Forecast {
                lower_bound: n - m,
                estimate: n - m,
            };
            return self.band.distance(a, b, bound, forecast, check);
        }
        let (mut slider, mut opening) = (Slider::new(self.level, a, b), Opening::new());
        let costs = Costs {
            metric: self.metric,
            m,
            n,
            bound,
        };
        let last = costs.last_of_opening();
        let found = opening.run(self.metric, &mut slider, last);
        let outcome = if found.is_some() || last == bound {
            Ok(Outcome::Settled(found))
        } else if m <= short::MAX_LEN {
            Ok(Outcome::Settled(self.measure_short(a, b, bound)))
        } else {
            self.search
                .run(&opening, &mut slider, costs, &mut self.work, check)
        };
        self.work += slider.work;
        drop(slider);
        match outcome? {
            Outcome::Settled(found) => Ok(found),
            Outcome::ForTheBand { forecast, bound } => {
                self.band.distance(a, b, bound, forecast, check)
            }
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
            self.work += self.waves.work();
            self.work += slider.work;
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
}
