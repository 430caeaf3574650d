//! The choice of method for a pair of texts: waves first, and the band once they are seen to lose.

mod both_ends;
mod cost;
#[cfg(test)]
mod tests;

use std::hint::select_unpredictable;

use fearless_simd::Level;

use self::both_ends::{Outcome, Search};
use self::cost::Costs;
use crate::bit_parallel::{Band, Forecast, narrow, short};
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
    /// Made when first needed: setting them up takes as long as comparing two words.
    buffers: Option<Box<Buffers>>,
    work: Work,
}

#[derive(Debug, Clone)]
struct Buffers {
    search: Search,
    band: Band,
    /// For alignments.
    waves: Waves,
}

impl Engine {
    #[inline]
    pub(crate) fn new(metric: Metric) -> Self {
        Self::with_level(metric, Level::new())
    }

    #[inline]
    fn with_level(metric: Metric, level: Level) -> Self {
        Self {
            metric,
            level,
            buffers: None,
            work: Work::default(),
        }
    }

    fn buffers(&mut self) -> &mut Buffers {
        let (metric, level) = (self.metric, self.level);
        self.buffers.get_or_insert_with(|| {
            Box::new(Buffers {
                search: Search::new(metric, level),
                band: Band::new(metric, level),
                waves: Waves::with_level(metric, level),
            })
        })
    }

    /// Runs the band, and counts its steps.
    fn with_band<R>(&mut self, run: impl FnOnce(&mut Band) -> R) -> R {
        let band = &mut self.buffers().band;
        let result = run(band);
        self.work.band_steps += std::mem::take(&mut band.steps);
        result
    }

    pub(crate) fn work(&self) -> Work {
        self.work
    }

    pub(crate) fn distance(
        &mut self,
        pair: Pair<'_>,
        max_distance: usize,
        check: Check<'_>,
    ) -> Result<Option<usize>, Stopped> {
        self.work = Work::default();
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
        // On words, the mispredicted branches of trimming cost more than the columns it spares.
        if (1..=short::GROUP).contains(&a.len()) && b.len() <= short::GROUP {
            return Ok(self.measure_short(a, b, max_distance));
        }
        let (a, b) = select_unpredictable(a.len() <= b.len(), (a, b), (b, a));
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
        self.work.band_steps += b.len() as u64;
        Some(short::distance(self.level, self.metric, a, b)).filter(|&distance| distance <= bound)
    }

    /// The texts are trimmed, `a` is no longer than `b`, and `bound` no less than the difference.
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
            return self.with_band(|band| band.distance(a, b, bound, forecast, check));
        }
        let costs = Costs {
            metric: self.metric,
            m,
            n,
            bound,
        };
        let mut opening = Opening::new();
        let found = opening.run(self.level, self.metric, (a, b), costs.limits_of_opening());
        self.work += opening.work;
        if found.is_some() || opening.edits() == bound {
            return Ok(found);
        }
        let outcome = if costs.suits_words() {
            self.measure_in_words(a, b, bound, &opening)
        } else {
            let (mut slider, mut work) = (Slider::new(self.level, a, b), Work::default());
            let outcome = self
                .buffers()
                .search
                .run(&opening, &mut slider, costs, &mut work, check);
            self.work += work;
            self.work += slider.work;
            outcome?
        };
        match outcome {
            Outcome::Settled(found) => Ok(found),
            Outcome::ForTheBand { forecast, bound } => {
                self.with_band(|band| band.distance(a, b, bound, forecast, check))
            }
        }
    }

    /// Tries each narrow band that has a fair chance, since one that fails does so early.
    fn measure_in_words<S: Unit>(
        &mut self,
        a: &[S],
        b: &[S],
        bound: usize,
        opening: &Opening,
    ) -> Outcome {
        let mut forecast = Forecast {
            lower_bound: (opening.edits() + 1).max(b.len() - a.len()),
            estimate: opening.edits() * a.len() / (opening.rows_passed() + 1),
        };
        for width in narrow::WIDTHS.into_iter().filter(|&width| width < a.len()) {
            // On a text this short the whole table costs little more.
            let hopeful = if a.len() <= 2 * width {
                width * 3 / 4
            } else {
                width * 3 / 2
            };
            if forecast.lower_bound >= width || (bound >= width && forecast.estimate > hopeful) {
                continue;
            }
            self.work.band_steps += b.len() as u64;
            match narrow::distance(self.level, self.metric, (a, b), width, bound.min(width - 1)) {
                Ok(distance) => return Outcome::Settled(Some(distance)),
                Err(_) if bound < width => return Outcome::Settled(None),
                Err(better) => forecast = better,
            }
        }
        if a.len() <= short::MAX_LEN {
            return Outcome::Settled(self.measure_short(a, b, bound));
        }
        Outcome::ForTheBand { forecast, bound }
    }

    /// Adds a cheapest path between texts at a known distance. While waves would be slow, the band
    /// cuts the problem into pieces.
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
            let path = self.with_band(|band| band.waypoints(a, b, distance, check))?;
            for [to, from] in path.array_windows().rev() {
                let (a, b) = (&a[from.i..to.i], &b[from.j..to.j]);
                self.append(a, b, to.edits - from.edits, alignment, check)?;
            }
        } else {
            let mut slider = Slider::new(self.level, a, b);
            let waves = &mut self.buffers().waves;
            let found = waves.append(&mut slider, distance, alignment, check);
            slider.work += waves.work();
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
