//! The choice of method for a pair of texts.

use fearless_simd::Level;

use crate::compare::common_ends;
use crate::stop::{Check, Stopped};
use crate::symbols::{Pair, Symbols, Unit};
use crate::wave::{Slider, Waves};
use crate::{Alignment, Edit, Metric, Work};

#[derive(Debug, Clone)]
pub(crate) struct Engine {
    level: Level,
    waves: Waves,
    work: Work,
}

impl Engine {
    pub(crate) fn new(metric: Metric) -> Self {
        Self {
            level: Level::new(),
            waves: Waves::new(metric),
            work: Work::default(),
        }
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
        match pair.middle {
            Symbols::Bytes(a, b) => self.run(a, b, max_distance, None, check),
            Symbols::Wide(a, b) => self.run(a, b, max_distance, None, check),
        }
    }

    pub(crate) fn align(
        &mut self,
        pair: Pair<'_>,
        max_distance: usize,
        check: Check<'_>,
    ) -> Result<Option<Alignment>, Stopped> {
        let mut alignment = Alignment::empty();
        alignment.push(Edit::Match, pair.prefix);
        let found = match pair.middle {
            Symbols::Bytes(a, b) => self.run(a, b, max_distance, Some(&mut alignment), check),
            Symbols::Wide(a, b) => self.run(a, b, max_distance, Some(&mut alignment), check),
        }?;
        alignment.push(Edit::Match, pair.suffix);
        Ok(found.map(|_| alignment))
    }

    fn run<S: Unit>(
        &mut self,
        a: &[S],
        b: &[S],
        max_distance: usize,
        alignment: Option<&mut Alignment>,
        check: Check<'_>,
    ) -> Result<Option<usize>, Stopped> {
        let (_, suffix) = common_ends(self.level, a, b);
        let mut slider = Slider::new(self.level, &a[..a.len() - suffix], &b[..b.len() - suffix]);
        let found = match alignment {
            Some(alignment) => {
                let found = self
                    .waves
                    .append(&mut slider, max_distance, alignment, check);
                alignment.push(Edit::Match, suffix);
                found
            }
            None => self.waves.watch(&mut slider, max_distance, |_| check()),
        };
        self.work = self.waves.work();
        self.work += slider.work;
        found
    }
}
