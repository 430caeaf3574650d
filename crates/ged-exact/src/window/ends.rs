//! The cost of the best window that ends at each point, with the least always at hand.

use std::ops::Range;

use ged_core::Result;

use crate::simd::least_of;

/// The entries of one level under each entry of the next.
const FAN: usize = 64;

/// A tree of minima, so that taking many windows does not take as many scans.
pub(super) struct Ends {
    /// The costs first; the last level has a single entry.
    levels: Vec<Vec<f64>>,
}

impl Ends {
    /// There must be at least one cost.
    pub(super) fn new(costs: Vec<f64>) -> Self {
        let mut levels = vec![costs];
        while let Some(below) = levels.last().filter(|below| below.len() > 1) {
            levels.push(below.chunks(FAN).map(least_of).collect());
        }
        Self { levels }
    }

    pub(super) fn least(&self) -> f64 {
        self.levels[self.levels.len() - 1][0]
    }

    /// The first cost of at most `bound`, and its index. The bound must not be below the least.
    pub(super) fn first_within(&self, bound: f64) -> (usize, f64) {
        let index = self.levels.iter().rev().fold(0, |above, level| {
            let below = level[above * FAN..].iter();
            above * FAN + below.take_while(|&&cost| cost > bound).count()
        });
        (index, self.levels[0][index])
    }

    /// Lets `change` rewrite a range of the costs.
    pub(super) fn update(
        &mut self,
        mut range: Range<usize>,
        change: impl FnOnce(&mut [f64]) -> Result<()>,
    ) -> Result<()> {
        change(&mut self.levels[0][range.clone()])?;
        for level in 1..self.levels.len() {
            range = range.start / FAN..range.end.div_ceil(FAN);
            for index in range.clone() {
                let below = &self.levels[level - 1][index * FAN..];
                self.levels[level][index] = least_of(&below[..below.len().min(FAN)]);
            }
        }
        Ok(())
    }
}
