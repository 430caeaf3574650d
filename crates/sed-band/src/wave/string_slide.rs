//! The slide for strings: direct comparison, until that has cost as much as building an oracle.

use fearless_simd::{Level, Simd, dispatch};
use lcp_oracle::PairOracle;

use super::slide::{Slide, Wave};
use crate::Work;
use crate::compare::{BLOCK, WORD, common_len, one_block, one_word};
use crate::job::Job;
use crate::symbols::Unit;
use crate::tuning::{BLOCKS_BEFORE_ORACLE, ORACLE_BLOCKS_PER_SYMBOL, many_long_slides};

/// [`CommonPrefix`](super::CommonPrefix) for either width of symbol.
#[derive(Debug, Clone)]
pub(crate) struct StringSlide<'a, S> {
    level: Level,
    pub(crate) texts: (&'a [S], &'a [S]),
    /// The blocks that long slides may still compare before the oracle is built.
    allowance: u64,
    oracle: Option<Box<PairOracle>>,
    /// Whether so many slides of the latest wave were long that each should start with a block.
    mostly_long: bool,
    pub(crate) work: Work,
}

impl<'a, S: Unit> StringSlide<'a, S> {
    #[inline]
    pub(super) fn new(level: Level, a: &'a [S], b: &'a [S]) -> Self {
        let allowance = ORACLE_BLOCKS_PER_SYMBOL * (a.len() + b.len()) as u64;
        Self {
            level,
            texts: (a, b),
            allowance,
            oracle: None,
            mostly_long: false,
            work: Work::default(),
        }
    }

    /// Runs `task` with a slide over the texts, and adds the slide's work to the job's.
    pub(crate) fn counted<R>(
        job: &mut Job<'_>,
        a: &'a [S],
        b: &'a [S],
        task: impl FnOnce(&mut Job<'_>, &mut Self) -> R,
    ) -> R {
        let mut slide = Self::new(job.level, a, b);
        let result = task(job, &mut slide);
        *job.work += slide.work;
        result
    }

    /// Compares up to `blocks` blocks, and gives the symbols that agree.
    #[inline(always)]
    fn compare<V: Simd>(&mut self, simd: V, i: usize, j: usize, blocks: usize) -> usize {
        let (a, b) = self.texts;
        let len = a.len().saturating_sub(i).min(b.len().saturating_sub(j));
        let len = len.min(blocks.saturating_mul(BLOCK / S::WIDTH));
        if len == 0 {
            return 0;
        }
        let agreed = common_len::<V, S, true>(simd, (a, b), (i, j), len);
        self.work.compared_blocks += (agreed * S::WIDTH / BLOCK + 1) as u64;
        agreed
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
            self.oracle = PairOracle::new(self.texts.0, self.texts.1)
                .ok()
                .map(Box::new);
            self.work.oracle_builds += u64::from(self.oracle.is_some());
        }
        if let Some(oracle) = &self.oracle {
            self.work.oracle_queries += 1;
            return oracle.lcp(i, j);
        }
        let agreed = dispatch!(self.level, simd => self.compare(simd, i, j, usize::MAX));
        let blocks = (agreed * S::WIDTH / BLOCK) as u64;
        self.allowance = self.allowance.saturating_sub(blocks);
        agreed
    }

    /// Starts each slide with a word, and gives the number that were longer.
    ///
    /// Gathering four bytes for each of 16 slides gained under a tenth on AVX-512, and needs
    /// `unsafe`. A loop without branches, with the long slides left for later, lost a fifth.
    fn slide_by_words(&mut self, wave: Wave<'_>) -> usize {
        let (mut rows, step) = (wave.rows, wave.step as u32);
        let (mut diagonal, mut long) = (wave.first_diagonal as u32, 0);
        loop {
            let done = short_slides(self.texts.0, self.texts.1, rows, diagonal, step);
            let Some((row, rest)) = rows[done..].split_first_mut() else {
                return long;
            };
            diagonal = diagonal.wrapping_add(step * done as u32);
            *row += self.slide(*row as usize, row.wrapping_add(diagonal) as usize) as u32;
            (rows, diagonal, long) = (rest, diagonal.wrapping_add(step), long + 1);
        }
    }

    /// Starts each slide with a block, and gives the number that were longer than a word.
    #[inline(always)]
    fn slide_all_by_blocks<V: Simd>(&mut self, simd: V, wave: Wave<'_>) -> usize {
        let (texts, step) = (self.texts, wave.step as u32);
        let (mut diagonal, mut long) = (wave.first_diagonal as u32, 0);
        for row in wave.rows {
            let (i, j) = (*row, row.wrapping_add(diagonal));
            let agreed = one_block::<V, S, true>(simd, texts, (i, j))
                .unwrap_or_else(|| self.slide_by_blocks(simd, i as usize, j as usize) as u32);
            long += usize::from(agreed as usize >= WORD / S::WIDTH);
            *row = i + agreed;
            diagonal = diagonal.wrapping_add(step);
        }
        long
    }
}

/// Slides rows until one needs more than a word, and gives their number. With no call in its loop,
/// it keeps all its state in registers.
#[inline(never)]
fn short_slides<S: Unit>(
    a: &[S],
    b: &[S],
    rows: &mut [u32],
    mut diagonal: u32,
    step: u32,
) -> usize {
    let mut slide = |row: &mut u32| {
        *row += one_word((a, b), *row, row.wrapping_add(diagonal))?;
        diagonal = diagonal.wrapping_add(step);
        Some(())
    };
    let (groups, rest) = rows.as_chunks_mut::<4>();
    for (index, group) in groups.iter_mut().enumerate() {
        if let Some(offset) = group.iter_mut().position(|row| slide(row).is_none()) {
            return 4 * index + offset;
        }
    }
    let done = rest.iter_mut().position(|row| slide(row).is_none());
    4 * groups.len() + done.unwrap_or(rest.len())
}

impl<S: Unit> Slide for StringSlide<'_, S> {
    fn lengths(&self) -> (usize, usize) {
        (self.texts.0.len(), self.texts.1.len())
    }

    #[inline(never)]
    fn slide(&mut self, i: usize, j: usize) -> usize {
        dispatch!(self.level, simd => self.slide_by_blocks(simd, i, j))
    }

    fn slide_wave(&mut self, wave: Wave<'_>) {
        let len = wave.rows.len();
        let long = if self.mostly_long {
            dispatch!(self.level, simd => self.slide_all_by_blocks(simd, wave))
        } else {
            self.slide_by_words(wave)
        };
        self.mostly_long = long > many_long_slides(len);
    }
}
