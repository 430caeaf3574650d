//! Building and asking `lcp-oracle`, beside the `suffix` and `bio` crates.

use std::hint::black_box;

use anyhow::{Result, ensure};
use bio::data_structures::suffix_array::{lcp, suffix_array};
use ged_harness::{Bench, Cell, Goal, Suite, Table};
use ged_testkit::random::Random;
use ged_testkit::strings::{Kind, common_prefix};
use lcp_oracle::{LcpOracle, SuffixArray};
use suffix::SuffixTable;

pub(crate) const SUITE: Suite = Suite {
    name: "oracle",
    title: "`lcp-oracle`",
    needs_python: false,
    run,
};

/// `suffix` compares neighbours symbol by symbol, which takes hours beyond this mean LCP.
const LONGEST_FOR_SUFFIX: usize = 10_000;
const QUERIES: usize = 200_000;
/// The symbols that a timed batch of direct scans may compare.
const SCANNED: usize = 100_000_000;

struct Case {
    label: &'static str,
    text: Vec<u8>,
    positions: Vec<u32>,
    shared: Vec<u32>,
}

impl Case {
    fn new(label: &'static str, text: Vec<u8>) -> Result<Self> {
        let suffixes = SuffixArray::new(&text)?;
        Ok(Self {
            label,
            text,
            positions: suffixes.positions().to_vec(),
            shared: suffixes.lcp_array(),
        })
    }

    fn mean_lcp(&self) -> usize {
        self.shared.iter().map(|&len| len as usize).sum::<usize>() / self.text.len()
    }

    fn neighbours(&self, rank: usize) -> (usize, usize) {
        (
            self.positions[rank - 1] as usize,
            self.positions[rank] as usize,
        )
    }
}

fn run(bench: &mut Bench) -> Result<()> {
    bench.versions(&["suffix", "bio"])?;
    let len = bench.size(5_000_000, 5000);
    let (a, b) = Kind::Dna.pair(len / 2, len / 200, 1);
    let generate = |kind: Kind| kind.generate(len, &mut Random::new(1));
    let texts = [
        ("DNA", generate(Kind::Dna)),
        ("text", generate(Kind::Text)),
        ("DNA and a copy with 1% edits", [a, b].concat()),
        ("one-letter", generate(Kind::OneLetter)),
    ];
    let mut builds = Table::new([
        "Text",
        "Symbols",
        "Oracle",
        "`suffix`",
        "`bio`",
        "Faster peer over ours",
        "Bytes a symbol",
    ]);
    let mut queries = Table::new([
        "Text",
        "Positions",
        "Mean answer",
        "Oracle, ns",
        "Direct scan, ns",
        "Scan over ours",
    ]);
    let (mut ratios, mut bytes, mut slowest) = (Vec::new(), Vec::new(), 0.0f64);
    for (label, text) in texts {
        if !bench.wants(label) {
            continue;
        }
        let case = Case::new(label, text)?;
        let oracle = LcpOracle::new(&case.text)?;
        let (ours, by_suffix, by_bio) = (
            build(bench, &case)?,
            suffix(bench, &case)?,
            bio(bench, &case)?,
        );
        let ratio = by_suffix.map_or(by_bio, |seconds| seconds.min(by_bio)) / ours;
        let held = oracle.heap_bytes() as f64 / oracle.len() as f64;
        builds.row([
            label.into(),
            Cell::Count(oracle.len()),
            Cell::Seconds(ours),
            by_suffix.map_or(Cell::Missing, Cell::Seconds),
            Cell::Seconds(by_bio),
            Cell::Times(ratio),
            Cell::Number(held),
        ]);
        ratios.push(ratio);
        bytes.push(held);
        slowest = slowest.max(ask(bench, &case, &oracle, &mut queries)?);
    }
    bench.text(
        "Our time is for the whole oracle: suffix array, LCP array, ranks and range minima. The peers' is for the \
         suffix array and the LCP array alone. `suffix` is left out on the one-letter text, where its LCP array \
         takes quadratic time. Memory is all that the finished oracle holds, its copy of the text included.",
    );
    bench.table(builds);
    bench.text(
        "Independent queries on the same texts. At random positions most answers are short. Neighbours in suffix \
         order have the longest answers that the text offers. The scan compares one symbol at a time.",
    );
    bench.table(queries);
    if slowest > 1.0 {
        let times = Cell::Times(slowest);
        bench.loss(format!("Where answers are short, a query of `lcp-oracle` takes up to {times} as long as a direct scan."));
    }
    let least = ratios.into_iter().reduce(f64::min);
    bench.target(
        "`lcp-oracle`: the faster of `suffix` and `bio` over our build, on the worst text",
        least.map_or(Cell::Missing, Cell::Times),
        Goal::AtLeast(2.0),
    );
    let most = bytes.into_iter().reduce(f64::max);
    bench.target(
        "`lcp-oracle`: bytes a symbol once built",
        most.map_or(Cell::Missing, Cell::Number),
        Goal::AtMost(16.0),
    );
    Ok(())
}

fn build(bench: &Bench, case: &Case) -> Result<f64> {
    bench.time(
        || LcpOracle::new(&case.text),
        |oracle| {
            let oracle = oracle?;
            for rank in (1..case.text.len()).step_by(97) {
                let (i, j) = case.neighbours(rank);
                ensure!(
                    oracle.lcp(i, j) == case.shared[rank] as usize,
                    "wrong at {i}, {j}"
                );
            }
            Ok(())
        },
    )
}

fn suffix(bench: &Bench, case: &Case) -> Result<Option<f64>> {
    if case.mean_lcp() > LONGEST_FOR_SUFFIX {
        return Ok(None);
    }
    let text = str::from_utf8(&case.text)?;
    let work = || {
        let table = SuffixTable::new(text);
        (table.lcp_lens(), table)
    };
    let seconds = bench.time(work, |(shared, table)| {
        let agree = table.table() == case.positions && shared == case.shared;
        ensure!(agree, "`suffix` disagrees on {}", case.label);
        Ok(())
    });
    seconds.map(Some)
}

fn bio(bench: &Bench, case: &Case) -> Result<f64> {
    // It wants a sentinel, whose suffix comes first.
    let text = [&case.text[..], &[0]].concat();
    let work = || {
        let sorted = suffix_array(&text);
        (lcp(&text, &sorted), sorted)
    };
    bench.time(work, |(shared, sorted)| {
        let agree = (0..case.text.len()).all(|rank| {
            sorted[rank + 1] == case.positions[rank] as usize
                && shared.get(rank + 1) == Some(case.shared[rank] as isize)
        });
        ensure!(agree, "`bio` disagrees on {}", case.label);
        Ok(())
    })
}

/// Adds the rows of one text, and gives the greatest ratio of our time to the scan's.
fn ask(bench: &Bench, case: &Case, oracle: &LcpOracle, table: &mut Table) -> Result<f64> {
    let (text, mut random) = (&case.text[..], Random::new(2));
    let mut place = || 1 + random.below(text.len() - 1);
    let count = bench.size(QUERIES, 100);
    let anywhere: Vec<_> = (0..count).map(|_| (place(), place())).collect();
    let neighbours: Vec<_> = (0..count).map(|_| case.neighbours(place())).collect();
    let mut slowest = 0.0f64;
    let scans = count.min(SCANNED / (case.mean_lcp() + 1));
    for (name, queries) in [("random", anywhere), ("neighbouring", neighbours)] {
        let by_oracle = |queries: &[(usize, usize)]| -> usize {
            black_box(queries)
                .iter()
                .map(|&(i, j)| oracle.lcp(i, j))
                .sum()
        };
        let by_scan = || -> usize {
            let queries = black_box(&queries[..scans]).iter();
            queries
                .map(|&(i, j)| common_prefix(&text[i..], &text[j..]))
                .sum()
        };
        let total = by_oracle(&queries);
        let ours = bench.time_equal(&total, || by_oracle(&queries))? / count as f64;
        let scan = bench.time_equal(&by_oracle(&queries[..scans]), by_scan)? / scans as f64;
        table.row([
            case.label.into(),
            name.into(),
            Cell::Number(total as f64 / count as f64),
            Cell::Number(ours * 1e9),
            Cell::Number(scan * 1e9),
            Cell::Times(scan / ours),
        ]);
        slowest = slowest.max(ours / scan);
    }
    Ok(slowest)
}
