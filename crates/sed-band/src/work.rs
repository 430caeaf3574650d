//! Counters of the work done.

use std::ops::AddAssign;

/// What a computation did. The counts are the same on every processor.
///
/// They show how the work grows; their exact values may change from one release to the next.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Work {
    /// Waves computed, those repeated for an alignment included.
    pub waves: u64,
    /// Slides: one for each diagonal of each wave.
    pub slides: u64,
    /// Blocks of up to 64 bytes compared directly, by slides that one comparison did not settle.
    pub compared_blocks: u64,
    /// Longest-common-prefix oracles built, each in time linear in the texts.
    pub oracle_builds: u64,
    /// Slides that an oracle finished in constant time.
    pub oracle_queries: u64,
    /// Steps of the bit-parallel methods, each over one column of up to 512 rows. A narrow band
    /// that gives up early counts all its columns.
    pub band_steps: u64,
}

impl AddAssign for Work {
    fn add_assign(&mut self, other: Self) {
        self.waves += other.waves;
        self.slides += other.slides;
        self.compared_blocks += other.compared_blocks;
        self.oracle_builds += other.oracle_builds;
        self.oracle_queries += other.oracle_queries;
        self.band_steps += other.band_steps;
    }
}
