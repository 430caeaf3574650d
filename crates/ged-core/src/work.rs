//! Counters of work done.

use std::iter::Sum;
use std::ops::AddAssign;

/// How much work an answer took, in steps rather than seconds. A method leaves at zero what it
/// does not use. The counts may change with the thread count, the processor and the release.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Work {
    /// Cells of the table that were computed.
    pub cells: u64,
    /// Sweeps over the table or a corridor of it.
    pub passes: u64,
    /// Random grids tried.
    pub trials: u64,
    /// Slides along a diagonal, one for each entry of each wave.
    pub slides: u64,
    /// Longest-common-prefix oracles built.
    pub oracles: u64,
}

impl Work {
    /// Each counter with its field's name.
    pub fn counters(&self) -> impl Iterator<Item = (&'static str, u64)> + use<> {
        let Self {
            cells,
            passes,
            trials,
            slides,
            oracles,
        } = *self;
        [
            ("cells", cells),
            ("passes", passes),
            ("trials", trials),
            ("slides", slides),
            ("oracles", oracles),
        ]
        .into_iter()
    }
}

impl AddAssign for Work {
    fn add_assign(&mut self, other: Self) {
        self.cells += other.cells;
        self.passes += other.passes;
        self.trials += other.trials;
        self.slides += other.slides;
        self.oracles += other.oracles;
    }
}

impl Sum for Work {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        let mut total = Self::default();
        parts.for_each(|part| total += part);
        total
    }
}
