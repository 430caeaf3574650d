//! A speed-up of Algorithm 1: filters that prove that a trial will fail, at a fraction of its cost.
//!
//! Cut the start of `a` into blocks. An edit spoils at most one block, and an unspoilt block occurs
//! in `b`, at most k places later. So if more than k blocks do not occur, more than k edits are
//! needed. Hashes stand in for cells: a collision can only hide a missing block, never invent one.

use ged_core::{Control, Points, Result};
use grid_hash::{Grid, Symbols};

/// Blocks looked at for each edit allowed, so that a third of them missing settles it.
const BLOCKS_PER_EDIT: usize = 3;
/// Bits of the hash set for each block of `b`, at least. One missing block in 16 then seems present.
const BITS_PER_BLOCK: usize = 16;
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

/// Buffers, kept from trial to trial.
#[derive(Clone, Default)]
pub(super) struct Filter {
    corners: Vec<f64>,
    /// For each sequence, the polynomial hash of the cells before each point.
    prefixes: [Vec<u64>; 2],
    /// A set of the hashes of the blocks of `b`, one bit for each.
    seen: Vec<u64>,
    /// For each symbol, its count in `a` less its count in `b`.
    surplus: Vec<i32>,
}

impl Filter {
    /// True only if the strings are more than `k` edits apart. A longer block is less likely to
    /// occur by chance, but takes more points to hash. So blocks start at one point and double,
    /// which takes O(k) time at best and O(n) at worst.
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

    /// True only if the strings are more than `k` edits apart: an edit changes one count by one.
    pub(super) fn rejects_symbols(&mut self, symbols: &Symbols, k: usize) -> bool {
        self.surplus.clear();
        self.surplus.resize(symbols.cells(), 0);
        for (text, sign) in symbols.sequences().zip([1, -1]) {
            text.iter()
                .for_each(|&symbol| self.surplus[symbol as usize] += sign);
        }
        let edits = self.surplus.iter().map(|x| x.unsigned_abs() as usize);
        edits.sum::<usize>() > k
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

    /// How many of the blocks that tile the start of `a` occur nowhere in the start of `b`.
    fn missing_blocks(&mut self, block: usize, start_of_a: usize, start_of_b: usize) -> usize {
        let words = (start_of_b * BITS_PER_BLOCK / 64).next_power_of_two();
        self.seen.clear();
        self.seen.resize(words, 0);
        let power = MULTIPLIER.wrapping_pow(block as u32);
        let place = |ends: &[u64]| {
            let hash = mix(ends[block].wrapping_sub(ends[0].wrapping_mul(power)));
            ((hash >> 6) as usize & (words - 1), 1 << (hash & 63))
        };
        let [of_a, of_b] = &self.prefixes;
        for (word, bit) in of_b[..=start_of_b].windows(block + 1).map(place) {
            self.seen[word] |= bit;
        }
        let blocks = of_a[..=start_of_a].windows(block + 1).step_by(block);
        blocks
            .map(place)
            .filter(|&(word, bit)| self.seen[word] & bit == 0)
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

    use super::{Control, Filter, Grid};

    #[test]
    fn rejects_what_is_far_and_nothing_that_is_within_reach() {
        let (mut random, mut filter) = (Random::new(5), Filter::default());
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
                filter
                    .rejects_points(&grid, a, b, k, &Control::new())
                    .unwrap()
            };
            assert!(!rejects(distance), "case {case}");
            assert!(
                rejects(distance / 10) || case < 200 || case % 4 == 0 || case % 3 == 0,
                "case {case}"
            );
            assert!(!filter.rejects_symbols(&symbols, distance), "case {case}");
        }
    }
}
