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
const TURNS: usize = 3;
pub(crate) const TURN_SECONDS: f64 = 0.002;
const ONCE_BEYOND_SECONDS: f64 = 0.08;

pub(crate) const KINDS: [Kind; 3] = [Kind::Dna, Kind::Text, Kind::OneLetter];

/// Short strings come in batches of this many symbols, so that no branch predictor learns them.
const BATCH: usize = 100_000;

/// A metric's distance in words.
pub(crate) fn name(metric: Metric) -> &'static str {
    match metric {
        Metric::Indel => "insert/delete distance",
        _ => "Levenshtein distance",
    }
}

/// Pairs of one kind. Times are given for one pair, as a mean.
pub(crate) struct Case {
    pub(crate) label: String,
    pub(crate) pairs: Vec<(Vec<u8>, Vec<u8>)>,
    /// The sums over all pairs, which every program must find.
    levenshtein: usize,
    indel: usize,
}

impl Case {
    /// The real pairs that are wanted, if the data is there.
    pub(crate) fn real(bench: &Bench) -> Vec<Self> {
        let farthest = bench.size(usize::MAX, 100);
        let pairs = strings::real_pairs().into_iter().flatten();
        let pairs = pairs.filter(|pair| pair.levenshtein <= farthest && bench.wants(&pair.name));
        let cases = pairs.map(|pair| Self {
            label: pair.name,
            pairs: vec![(pair.a, pair.b)],
            levenshtein: pair.levenshtein,
            indel: pair.indel,
        });
        cases.collect()
    }

    /// Strings of `len` symbols, each with a copy that is edited at `percent` of its places, if wanted.
    pub(crate) fn generated(bench: &Bench, kind: Kind, len: usize, percent: f64) -> Option<Self> {
        let label = format!("{}, {}, {percent}%", kind.name(), plain(len as f64));
        if !bench.wants(&label) {
            return None;
        }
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
        Some(Self {
            label,
            levenshtein: pairs.iter().map(|(a, b)| sed_band::levenshtein(a, b)).sum(),
            indel: pairs.iter().map(|(a, b)| sed_band::indel(a, b)).sum(),
            pairs,
        })
    }

    /// The sum of the distances.
    fn total(&self, metric: Metric) -> usize {
        if metric == Metric::Indel {
            self.indel
        } else {
            self.levenshtein
        }
    }

    /// Adds the row of a job, notes any loss, and gives the time of the faster peer.
    pub(crate) fn report(
        &self,
        bench: &mut Bench,
        job: &str,
        ours: f64,
        peers: [(&str, f64); 2],
    ) -> f64 {
        let fastest = peers[0].1.min(peers[1].1);
        let mean = (self.levenshtein + self.pairs.len() / 2) / self.pairs.len();
        bench.row([
            ("Pair", self.label.as_str().into()),
            ("Edits apart", Cell::Count(mean)),
            (&format!("Our {job}"), Cell::Seconds(ours)),
            (peers[0].0, Cell::Seconds(peers[0].1)),
            (peers[1].0, Cell::Seconds(peers[1].1)),
            ("Faster peer over ours", Cell::Times(fastest / ours)),
        ]);
        let job = format!("`sed-band`'s {job} of \"{}\"", self.label);
        bench.note_any_loss(&job, ours, "the fastest peer's", fastest);
        fastest
    }

    /// Seconds a pair for our distance and for each peer's; infinity for one that is left out.
    ///
    /// They take turns, so that a slow spell of the machine does not fall on one of them alone.
    pub(crate) fn race<const N: usize>(
        &self,
        bench: &Bench,
        metric: Metric,
        peers: [Option<Distance>; N],
    ) -> Result<(f64, [f64; N])> {
        let label = format!("{}, {}", self.label, name(metric));
        bench.agreed(&label, self.total(metric) as f64)?;
        let ours: Distance = match metric {
            Metric::Indel => sed_band::indel,
            _ => sed_band::levenshtein,
        };
        let sum = |program: Distance| {
            black_box(&self.pairs)
                .iter()
                .map(|(a, b)| program(a, b))
                .sum()
        };
        let check = |found| self.check(metric, found);
        let (mut our_samples, mut peer_samples) = (Vec::new(), peers.map(|_| Vec::new()));
        // `--against` has turns of its own.
        for _ in 0..if bench.takes_turns() { 1 } else { TURNS } {
            our_samples.push(bench.time(&label, || sum(ours), check)?);
            for (peer, samples) in peers.iter().zip(&mut peer_samples) {
                let is_quick = samples.iter().all(|&seconds| seconds < ONCE_BEYOND_SECONDS);
                if let Some(peer) = peer.filter(|_| is_quick) {
                    samples.push(bench.time_peer(|| sum(peer), check)?);
                }
            }
        }
        let a_pair = |samples: Vec<f64>| match samples.is_empty() {
            true => f64::INFINITY,
            false => median(samples) / self.pairs.len() as f64,
        };
        Ok((a_pair(our_samples), peer_samples.map(a_pair)))
    }

    /// Seconds a pair for our Levenshtein alignment.
    pub(crate) fn time_alignment(&self, bench: &Bench) -> Result<f64> {
        let metric = Metric::Levenshtein;
        let work = || -> Vec<_> {
            let pairs = black_box(&self.pairs).iter();
            pairs.map(|(a, b)| sed_band::align(a, b, metric)).collect()
        };
        let seconds = bench.time(&format!("{}, alignment", self.label), work, |alignments| {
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
