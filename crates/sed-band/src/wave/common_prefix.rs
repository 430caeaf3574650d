//! The slide for strings: direct comparison, and an oracle once that has cost as much as building one.

use fearless_simd::{Level, Simd, dispatch};
use lcp_oracle::PairOracle;

use super::{Slide, Wave, first_word};
use crate::Work;
use crate::compare::{BLOCK, prefix_bytes};
use crate::symbols::Unit;

/// A slide compares this many blocks before it turns to the oracle: about the time of one query.
const BLOCKS_BEFORE_ORACLE: usize = 16;

/// The blocks that slides may compare beyond those, for each symbol of the texts, before the oracle
/// is built: about the time that building takes.
const BLOCKS_PER_SYMBOL: u64 = 16;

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
#[derive(Debug, Clone)]
pub struct CommonPrefix<'a>(Slider<'a, u32>);

impl<'a> CommonPrefix<'a> {
    /// Borrows the texts. O(1).
    pub fn new(a: &'a [u32], b: &'a [u32]) -> Self {
        Self(Slider::new(Level::new(), a, b))
    }

    /// How many symbols `a[i..]` and `b[j..]` share at their start; 0 at or past an end.
    #[inline]
    pub fn lcp(&mut self, i: usize, j: usize) -> usize {
        first_word::settle(self.0.a, self.0.b, i, j).unwrap_or_else(|| self.long_lcp(i, j))
    }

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

/// [`CommonPrefix`] for either width of symbol.
#[derive(Debug, Clone)]
pub(crate) struct Slider<'a, S> {
    level: Level,
    a: &'a [S],
    b: &'a [S],
    /// The blocks that may still be compared in the oracle's stead.
    allowance: u64,
    oracle: Option<PairOracle>,
    pub(crate) work: Work,
}

impl<'a, S: Unit> Slider<'a, S> {
    pub(crate) fn new(level: Level, a: &'a [S], b: &'a [S]) -> Self {
        let allowance = BLOCKS_PER_SYMBOL * (a.len() + b.len()) as u64;
        Self {
            level,
            a,
            b,
            allowance,
            oracle: None,
            work: Work::default(),
        }
    }

    /// Compares up to `blocks` blocks, and gives the symbols that agree.
    #[inline(always)]
    fn compare<V: Simd>(&mut self, simd: V, i: usize, j: usize, blocks: usize) -> usize {
        let (a, b) = (
            self.a.get(i..).unwrap_or_default(),
            self.b.get(j..).unwrap_or_default(),
        );
        let (a, b) = (bytemuck::cast_slice(a), bytemuck::cast_slice(b));
        let limit = a.len().min(b.len()).min(blocks.saturating_mul(BLOCK));
        let agreed = prefix_bytes(simd, &a[..limit], &b[..limit]);
        self.work.compared_blocks += (agreed / BLOCK + 1) as u64;
        agreed / S::WIDTH
    }

    #[inline(always)]
    fn slide_by_blocks<V: Simd>(&mut self, simd: V, i: usize, j: usize) -> usize {
        let agreed = self.compare(simd, i, j, BLOCKS_BEFORE_ORACLE);
        if agreed < BLOCKS_BEFORE_ORACLE * BLOCK / S::WIDTH {
            return agreed;
        }
        agreed + self.finish_long_slide(i + agreed, j + agreed)
    }

    #[inline(never)]
    fn finish_long_slide(&mut self, i: usize, j: usize) -> usize {
        if self.allowance == 0 {
            self.allowance = u64::MAX;
            // Without an oracle the answers are as right, only slower.
            self.oracle = PairOracle::new(self.a, self.b).ok();
            self.work.oracle_builds += u64::from(self.oracle.is_some());
        }
        if let Some(oracle) = &self.oracle {
            self.work.oracle_queries += 1;
            return oracle.lcp(i, j);
        }
        let agreed = dispatch!(self.level, simd => self.compare(simd, i, j, usize::MAX));
        self.allowance = self
            .allowance
            .saturating_sub((agreed * S::WIDTH / BLOCK) as u64);
        agreed
    }

    #[inline(always)]
    fn slide_all<V: Simd>(&mut self, simd: V, wave: Wave<'_>) {
        let (a, b) = (self.a, self.b);
        let mut diagonal = wave.first_diagonal;
        for row in wave.rows {
            let (i, j) = (*row as usize, (*row as usize).wrapping_add_signed(diagonal));
            *row += match first_word::settle(a, b, i, j) {
                Some(agreed) => agreed,
                None => self.slide_by_blocks(simd, i, j),
            } as u32;
            diagonal += wave.step as isize;
        }
    }
}

impl<S: Unit> Slide for Slider<'_, S> {
    fn lengths(&self) -> (usize, usize) {
        (self.a.len(), self.b.len())
    }

    fn slide(&mut self, i: usize, j: usize) -> usize {
        dispatch!(self.level, simd => self.slide_by_blocks(simd, i, j))
    }

    fn slide_wave(&mut self, wave: Wave<'_>) {
        dispatch!(self.level, simd => self.slide_all(simd, wave));
    }
}
