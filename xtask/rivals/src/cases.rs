//! The pairs of strings that the string suites time, and our own times on them.

use std::hint::black_box;

use anyhow::{Context, Result, ensure};
use ged_harness::{Bench, Cell, plain};
use ged_testkit::random::Random;
use ged_testkit::strings::{self, Kind};
use sed_band::{Alignment, Edit, Metric};

/// Seconds spent on one median. There are hundreds of them.
pub(crate) const BUDGET: f64 = 0.03;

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

    /// Seconds a pair for any program's distance.
    pub(crate) fn time(
        &self,
        bench: &Bench,
        metric: Metric,
        distance: impl Fn(&[u8], &[u8]) -> usize,
    ) -> Result<f64> {
        let work = || {
            black_box(&self.pairs)
                .iter()
                .map(|(a, b)| distance(a, b))
                .sum()
        };
        let seconds = bench.time_for(BUDGET, work, |found| self.check(metric, found))?;
        Ok(seconds / self.pairs.len() as f64)
    }

    /// Seconds a pair for our distance.
    pub(crate) fn time_distance(&self, bench: &Bench, metric: Metric) -> Result<f64> {
        match metric {
            Metric::Indel => self.time(bench, metric, sed_band::indel),
            _ => self.time(bench, metric, sed_band::levenshtein),
        }
    }

    /// Seconds a pair for our Levenshtein alignment.
    pub(crate) fn time_alignment(&self, bench: &Bench) -> Result<f64> {
        let metric = Metric::Levenshtein;
        let work = || -> Vec<_> {
            let pairs = black_box(&self.pairs).iter();
            pairs.map(|(a, b)| sed_band::align(a, b, metric)).collect()
        };
        let seconds = bench.time_for(BUDGET, work, |alignments| {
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
