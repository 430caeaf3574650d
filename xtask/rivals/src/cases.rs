//! The pairs of strings that the string suites time, and our own times on them.

use std::hint::black_box;

use anyhow::{Context, Result, ensure};
use ged_harness::{Bench, Cell, median, plain};
use ged_testkit::random::Random;
use ged_testkit::strings::{self, Kind};
use sed_band::{Alignment, Edit, Metric};

/// Any program's distance.
pub(crate) type Distance = fn(&[u8], &[u8]) -> usize;

/// The turns of each program in a race, the seconds of one, and those of a call that gets one turn.
const TURNS: usize = 5;
const TURN: f64 = 0.003;
const ONCE_BEYOND: f64 = 0.08;

pub(crate) const KINDS: [Kind; 3] = [Kind::Dna, Kind::Text, Kind::OneLetter];

/// Short strings come in batches of this many symbols, so that no branch predictor learns them.
const BATCH: usize = 100_000;

/// Pairs of one kind. Times are given for one pair, as a mean.
pub(crate) struct Case {
    pub(crate) label: String,
    pub(crate) pairs: Vec<(Vec<u8>, Vec<u8>)>,
    /// The sums over all pairs, which every program must find.
    levenshtein: usize,
    indel: usize,
}

impl Case {
    /// The real pairs. Without them, says so and gives none.
    pub(crate) fn real(bench: &mut Bench) -> Vec<Self> {
        let Some(pairs) = strings::real_pairs() else {
            bench.text("The folder of real data was not found: only generated strings are timed.");
            return Vec::new();
        };
        let farthest = bench.size(usize::MAX, 100);
        let pairs = pairs
            .into_iter()
            .filter(|pair| pair.levenshtein <= farthest);
        let cases = pairs.map(|pair| Self {
            label: pair.name,
            pairs: vec![(pair.a, pair.b)],
            levenshtein: pair.levenshtein,
            indel: pair.indel,
        });
        cases.collect()
    }

    /// Strings of `len` symbols, each with a copy that is edited at `percent` of its places.
    pub(crate) fn generated(bench: &Bench, kind: Kind, len: usize, percent: f64) -> Self {
        let label = format!("{}, {}, {percent}%", kind.name(), plain(len as f64));
        let len = bench.size(len, len.min(300));
        let edits = (len as f64 * percent / 100.0).ceil() as usize;
        let count = bench.size(BATCH.div_ceil(len), 1);
        // The pieces of one long string share its vocabulary, as lines of a book do.
        let mut random = Random::new(1);
        let whole = kind.generate(count * len, &mut random);
        let letters: &[u8] = if kind == Kind::OneLetter {
            b"b"
        } else {
            &whole
        };
        let edit = |a: &[u8]| (a.to_vec(), strings::edited(a, edits, letters, &mut random));
        let pairs: Vec<_> = whole.chunks(len).map(edit).collect();
        Self {
            label,
            levenshtein: pairs.iter().map(|(a, b)| sed_band::levenshtein(a, b)).sum(),
            indel: pairs.iter().map(|(a, b)| sed_band::indel(a, b)).sum(),
            pairs,
        }
    }

    /// The sum of the distances.
    pub(crate) fn total(&self, metric: Metric) -> usize {
        if metric == Metric::Indel {
            self.indel
        } else {
            self.levenshtein
        }
    }

    /// The mean distance.
    pub(crate) fn distance(&self, metric: Metric) -> usize {
        (self.total(metric) + self.pairs.len() / 2) / self.pairs.len()
    }

    pub(crate) fn symbols(&self) -> usize {
        self.pairs[0].0.len()
    }

    /// The label and the distance, which open a row.
    pub(crate) fn heading(&self, metric: Metric) -> Vec<Cell> {
        vec![
            self.label.as_str().into(),
            Cell::Count(self.distance(metric)),
        ]
    }

    /// Seconds a pair for each program, and infinity for one that is left out.
    ///
    /// They take turns, so that a slow spell of the machine does not fall on one of them alone.
    pub(crate) fn race<const N: usize>(
        &self,
        bench: &Bench,
        metric: Metric,
        programs: [Option<Distance>; N],
    ) -> Result<[f64; N]> {
        let mut samples = programs.map(|_| Vec::new());
        for _ in 0..bench.size(TURNS, 1) {
            for (program, samples) in programs.iter().zip(&mut samples) {
                let is_slow = samples
                    .first()
                    .is_some_and(|&seconds| seconds > ONCE_BEYOND);
                let Some(program) = program.filter(|_| !is_slow) else {
                    continue;
                };
                let work = || {
                    black_box(&self.pairs)
                        .iter()
                        .map(|(a, b)| program(a, b))
                        .sum()
                };
                let is_quick = samples.last().is_some_and(|&seconds| seconds < TURN);
                let budget = if is_quick { TURN } else { 0.0 };
                samples.push(bench.time_for(budget, work, |found| self.check(metric, found))?);
            }
        }
        Ok(samples.map(|samples| {
            if samples.is_empty() {
                f64::INFINITY
            } else {
                median(samples) / self.pairs.len() as f64
            }
        }))
    }

    /// Seconds a pair for our Levenshtein alignment.
    pub(crate) fn time_alignment(&self, bench: &Bench) -> Result<f64> {
        let metric = Metric::Levenshtein;
        let work = || -> Vec<_> {
            let pairs = black_box(&self.pairs).iter();
            pairs.map(|(a, b)| sed_band::align(a, b, metric)).collect()
        };
        let seconds = bench.time(work, |alignments| {
            let pairs = self.pairs.iter().zip(&alignments);
            let costs = pairs.map(|((a, b), alignment)| rescore(a, b, alignment));
            let total = costs.sum::<Option<usize>>();
            self.check(
                metric,
                total.context("an alignment does not turn a into b")?,
            )
        })?;
        Ok(seconds / self.pairs.len() as f64)
    }

    pub(crate) fn check(&self, metric: Metric, found: usize) -> Result<()> {
        let (label, expected) = (&self.label, self.total(metric));
        ensure!(
            found == expected,
            "{label}, {metric:?}: got {found}, not {expected}"
        );
        Ok(())
    }
}

/// The edits of an alignment, if its runs cover both strings and its matches are true.
fn rescore(a: &[u8], b: &[u8], alignment: &Alignment) -> Option<usize> {
    let (mut ends, mut cost) = ((0, 0), 0);
    for run in alignment.runs() {
        let (x, y) = (a.get(run.a.clone())?, b.get(run.b.clone())?);
        if (run.a.start, run.b.start) != ends || (run.edit == Edit::Match && x != y) {
            return None;
        }
        if run.edit != Edit::Match {
            cost += x.len().max(y.len());
        }
        ends = (run.a.end, run.b.end);
    }
    (ends == (a.len(), b.len())).then_some(cost)
}
