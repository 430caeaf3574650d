//! The slide for strings, for use by itself or inside another slide.

use fearless_simd::Level;

use super::slide::{Slide, Wave};
use super::string_slide::StringSlide;
use crate::Work;

/// The common prefixes of `a[i..]` and `b[j..]`: any q of them in O(n + q) time in all.
///
/// Nothing is prepared at first, since most queries end within a few symbols. Long ones are
/// compared directly until that has taken about as long as building a [`PairOracle`], which then
/// answers them in O(1). Texts that are too long for an oracle go on being compared directly.
///
/// ```
/// let mut prefixes = sed_band::wave::CommonPrefix::new(&[1, 2, 3, 4], &[2, 3, 5]);
/// assert_eq!(prefixes.lcp(1, 0), 2);
/// assert_eq!(prefixes.work().oracle_builds, 0);
/// ```
///
/// [`PairOracle`]: lcp_oracle::PairOracle
#[derive(Debug, Clone)]
pub struct CommonPrefix<'a>(StringSlide<'a, u32>);

impl<'a> CommonPrefix<'a> {
    /// Borrows the texts. O(1).
    pub fn new(a: &'a [u32], b: &'a [u32]) -> Self {
        Self(StringSlide::new(Level::new(), a, b))
    }

    /// How many symbols `a[i..]` and `b[j..]` share at their start; 0 at or past an end.
    #[inline]
    pub fn lcp(&mut self, i: usize, j: usize) -> usize {
        let (a, b) = self.0.texts;
        if a.get(i) != b.get(j) {
            0
        } else {
            self.long_lcp(i, j)
        }
    }

    /// Not generic and not inline, so that the vector code is compiled in this crate alone.
    #[inline(never)]
    fn long_lcp(&mut self, i: usize, j: usize) -> usize {
        self.0.slide(i, j)
    }

    /// The comparisons and the use of the oracle so far. O(1).
    pub fn work(&self) -> Work {
        self.0.work
    }
}

impl Slide for CommonPrefix<'_> {
    fn lengths(&self) -> (usize, usize) {
        self.0.lengths()
    }

    #[inline]
    fn slide(&mut self, i: usize, j: usize) -> usize {
        self.lcp(i, j)
    }

    fn slide_wave(&mut self, wave: Wave<'_>) {
        self.0.slide_wave(wave);
    }
}
