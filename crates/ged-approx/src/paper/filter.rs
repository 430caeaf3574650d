//! Proofs that a trial of Algorithm 1 will fail, at a fraction of its cost.
//!
//! Cut the start of `a` into blocks. An edit spoils at most one block, and an unspoilt block occurs
//! in `b`, at most k places later. So if more than k blocks do not occur, more than k edits are
//! needed. Hashes stand in for cells: a collision can only hide a missing block, never invent one.

use ged_core::{Control, Points, Result};
use grid_hash::{Grid, Symbols};

/// Blocks looked at for each edit allowed, so that a third of them missing settles it.
const BLOCKS_PER_EDIT: usize = 3;
/// Bits of the filter for each block of `b`, at least. One missing block in 16 slips through.
const BITS_PER_BLOCK: usize = 16;
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

/// Buffers, kept from trial to trial.
#[derive(Clone, Default)]
pub(super) struct Screen {
    corners: Vec<f64>,
    /// For each sequence, the polynomial hash of the cells before each point.
    prefixes: [Vec<u64>; 2],
    filter: Vec<u64>,
    surplus: Vec<i32>,
}

impl Screen {
    /// True only if the strings are more than `k` edits apart. Longer blocks are rarer but need a
    /// longer start, so their length doubles: O(k) time at best and O(n) at worst.
    pub(super) fn rejects_points(
        &mut self,
        grid: &Grid,
        a: Points<'_>,
        b: Points<'_>,
        k: usize,
        control: &Control,
    ) -> Result<bool> {
        self.prefixes.iter_mut().for_each(Vec::clear);
        let mut block = 1;
        while a.len() / block > k + k / 2 {
            control.check()?;
            let start_of_a = (a.len() / block).min(BLOCKS_PER_EDIT * k + 1) * block;
            self.hash_up_to(0, grid, a.slice(0..start_of_a));
            let start_of_b = b.len().min(start_of_a + k);
            self.hash_up_to(1, grid, b.slice(0..start_of_b));
            if self.missing_blocks(block, start_of_a, start_of_b) > k {
                return Ok(true);
            }
            block *= 2;
        }
        Ok(false)
    }

    /// True only if the strings are more than `k` edits apart: each edit mends one symbol's count.
    pub(super) fn rejects_symbols(&mut self, symbols: &Symbols, k: usize) -> bool {
        self.surplus.clear();
        self.surplus.resize(symbols.cells(), 0);
        for (text, sign) in symbols.sequences().zip([1, -1]) {
            text.iter()
                .for_each(|&symbol| self.surplus[symbol as usize] += sign);
        }
        self.surplus
            .iter()
            .map(|count| count.unsigned_abs() as usize)
            .sum::<usize>()
            > k
    }

    /// Extends one sequence's hashes over these points, which are its start.
    fn hash_up_to(&mut self, sequence: usize, grid: &Grid, start: Points<'_>) {
        let prefixes = &mut self.prefixes[sequence];
        if prefixes.is_empty() {
            prefixes.push(0);
        }
        let fresh = start.slice((prefixes.len() - 1).min(start.len())..start.len());
        // Points that share a cell share a corner.
        grid.snap_into(fresh.coordinates(), &mut self.corners)
            .expect("the points are valid");
        let mut prefix = prefixes[prefixes.len() - 1];
        prefixes.extend(self.corners.chunks_exact(start.dimension()).map(|corner| {
            let cell = corner.iter().fold(0, |hash, x| mix(hash ^ x.to_bits()));
            prefix = prefix.wrapping_mul(MULTIPLIER).wrapping_add(cell);
            prefix
        }));
    }

    fn missing_blocks(&mut self, block: usize, start_of_a: usize, start_of_b: usize) -> usize {
        let words = (start_of_b * BITS_PER_BLOCK / 64).next_power_of_two();
        self.filter.clear();
        self.filter.resize(words, 0);
        let power = MULTIPLIER.wrapping_pow(block as u32);
        let place = |ends: &[u64]| {
            let hash = mix(ends[block].wrapping_sub(ends[0].wrapping_mul(power)));
            ((hash >> 6) as usize & (words - 1), 1 << (hash & 63))
        };
        for (word, bit) in self.prefixes[1][..=start_of_b]
            .windows(block + 1)
            .map(place)
        {
            self.filter[word] |= bit;
        }
        let blocks = self.prefixes[0][..=start_of_a]
            .windows(block + 1)
            .step_by(block);
        blocks
            .map(place)
            .filter(|&(word, bit)| self.filter[word] & bit == 0)
            .count()
    }
}

#[inline]
fn mix(word: u64) -> u64 {
    let product = u128::from(word) * u128::from(MULTIPLIER);
    product as u64 ^ (product >> 64) as u64
}

#[cfg(test)]
mod tests {
    use ged_testkit::random::Random;
    use ged_testkit::strings::{edited, indel};
    use ged_testkit::workloads::Workload;

    use super::{Control, Grid, Screen};

    #[test]
    fn rejects_what_is_far_and_nothing_that_is_within_reach() {
        let (mut random, mut screen) = (Random::new(5), Screen::default());
        let grid = Grid::new(1.0, &[0.5]).unwrap();
        for case in 0..600 {
            let letters: Vec<f64> = (0..[2, 5, 1000][case % 3]).map(f64::from).collect();
            let a: Vec<f64> = (0..300)
                .map(|_| letters[random.below(letters.len())])
                .collect();
            let b = match case % 4 {
                // Shifts put the unspoilt blocks as far along as they can be.
                0 => [&vec![-1.0; case / 8], &a[..]].concat(),
                _ => edited(&a, case / 8, &letters, &mut random),
            };
            let distance = indel(&a, &b);
            let symbols = grid.symbols(&[&a, &b]).unwrap();
            let workload = Workload::new(a, b, 1, 1.0);
            let (a, b) = (workload.a.points(), workload.b.points());
            let mut rejects = |k| {
                screen
                    .rejects_points(&grid, a, b, k, &Control::new())
                    .unwrap()
            };
            assert!(!rejects(distance), "case {case}");
            assert!(
                rejects(distance / 10) || case < 200 || case % 4 == 0 || case % 3 == 0,
                "case {case}"
            );
            assert!(!screen.rejects_symbols(&symbols, distance), "case {case}");
        }
    }
}
