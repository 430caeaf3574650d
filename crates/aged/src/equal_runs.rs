//! A speed-up of Algorithm 4: a slide jumps over a run of equal points, which costs it nothing.
//!
//! The paper asks a longest-common-prefix oracle for every run. Most runs are short, so here they
//! are compared directly, and the oracle is built only once that has cost as much as building it.

use std::collections::HashMap;

use ged_core::Problem;
use lcp_oracle::PairOracle;

/// Pairs compared directly before the oracle is asked: about the time of one query.
const SHORT_RUN: usize = 32;
/// Pairs compared beyond those, for each point, before the oracle is built: about the time that takes.
const PAIRS_PER_POINT: usize = 256;
/// Coordinates compared without a branch.
const CHUNK: usize = 16;

/// Finds the lengths of runs: any q of them in O(n + q) time in all.
pub(crate) struct EqualRuns<'a> {
    problem: Problem<'a>,
    /// The pairs that may still be compared directly before the oracle is built.
    allowance: usize,
    oracle: Option<PairOracle>,
}

impl<'a> EqualRuns<'a> {
    pub(crate) fn new(problem: &Problem<'a>) -> Self {
        Self {
            problem: *problem,
            allowance: PAIRS_PER_POINT.saturating_mul(problem.a().len() + problem.b().len()),
            oracle: None,
        }
    }

    pub(crate) fn has_oracle(&self) -> bool {
        self.oracle.is_some()
    }

    /// How many pairs are equal from `a[i]` and `b[j]` on. Counts those it looks at in `cells`.
    #[inline(never)]
    pub(crate) fn len(&mut self, i: usize, j: usize, cells: &mut u64) -> usize {
        let short = self.compare(i, j, SHORT_RUN);
        *cells += short as u64;
        if short < SHORT_RUN {
            return short;
        }
        if self.allowance == 0 {
            // Sequences too long for an oracle go on being compared directly.
            self.allowance = usize::MAX;
            self.oracle = self.build();
        }
        if let Some(oracle) = &self.oracle {
            return oracle.lcp(i, j);
        }
        let rest = self.compare(i + short, j + short, usize::MAX);
        self.allowance = self.allowance.saturating_sub(rest);
        *cells += rest as u64;
        short + rest
    }

    fn compare(&self, i: usize, j: usize, most: usize) -> usize {
        let (a, b) = (self.problem.a(), self.problem.b());
        let pairs = most.min(a.len() - i).min(b.len() - j);
        let (a, b) = (
            a.slice(i..i + pairs).coordinates(),
            b.slice(j..j + pairs).coordinates(),
        );
        let chunks = a
            .as_chunks::<CHUNK>()
            .0
            .iter()
            .zip(b.as_chunks::<CHUNK>().0);
        let equal_chunks =
            chunks.take_while(|(p, q)| p.iter().zip(*q).fold(true, |all, (x, y)| all & (x == y)));
        let whole = CHUNK * equal_chunks.count();
        let rest = a[whole..]
            .iter()
            .zip(&b[whole..])
            .take_while(|(x, y)| x == y);
        (whole + rest.count()) / self.problem.dimension()
    }

    fn build(&self) -> Option<PairOracle> {
        let (a, b) = (self.problem.a(), self.problem.b());
        let coordinates = a.coordinates().iter().chain(b.coordinates());
        // Adding zero turns -0.0 into 0.0, which it equals.
        let bits: Vec<u64> = coordinates.map(|x| (x + 0.0).to_bits()).collect();
        let mut names = HashMap::new();
        let name = |point| {
            let next = names.len() as u32;
            *names.entry(point).or_insert(next)
        };
        let symbols: Vec<u32> = bits.chunks_exact(a.dimension()).map(name).collect();
        PairOracle::new(&symbols[..a.len()], &symbols[a.len()..]).ok()
    }
}

#[cfg(test)]
mod tests {
    use ged_testkit::workloads::Workload;

    use super::{EqualRuns, PAIRS_PER_POINT, SHORT_RUN};

    #[test]
    fn the_oracle_takes_over_and_gives_the_same_runs() {
        let (n, queries) = (3000, 6000);
        let (mut a, b) = (vec![0.0; 2 * n], vec![-0.0; 2 * n]);
        a[2 * 2500 + 1] = 1.0;
        let workload = Workload::new(a, b, 2, 1.0);
        let (mut runs, mut cells) = (EqualRuns::new(&workload.problem()), 0);
        for query in 0..queries {
            let (i, j) = (query * 7 % (n + 1), query * 13 % (n + 1));
            let end = if i <= 2500 { 2500 } else { n };
            assert_eq!(runs.len(i, j, &mut cells), (end - i).min(n - j));
            assert!(query > 100 || !runs.has_oracle());
        }
        assert!(runs.has_oracle());
        assert!(cells as usize <= (2 * PAIRS_PER_POINT + 1) * n + SHORT_RUN * queries);
    }
}
