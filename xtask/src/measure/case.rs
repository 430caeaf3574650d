//! One input, with its true distance and the textbook table's time.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::sync::Mutex;

use anyhow::Result;
use ged_core::Problem;
use ged_exact::Engine;
use ged_harness::{Bench, Cell};
use ged_testkit::textbook;
use ged_testkit::workloads::{self, Workload};

use super::check_distance;

/// The table is timed on at most this many points a side, and scaled up.
const TIMED_POINTS: usize = 4_000;
/// The largest table that is filled just to check an answer; it takes a few seconds.
const CHECKED_CELLS: f64 = 2.5e9;
const SEED: u64 = 1;

/// A workload under the name that tables give it.
pub(crate) struct Case {
    pub(crate) label: String,
    pub(crate) workload: Workload,
    textbook_seconds: OnceCell<f64>,
}

impl Case {
    pub(crate) fn new(label: String, workload: Workload) -> Self {
        Self {
            label,
            workload,
            textbook_seconds: OnceCell::new(),
        }
    }

    /// A generated workload, cut to a few hundred points under `--smoke`; `None` if not wanted.
    pub(crate) fn named(bench: &Bench, name: &str, points: usize) -> Option<Self> {
        let wanted = bench.wants(&format!("{name} {points}"));
        let points = bench.size(points, points.isqrt() / 2);
        let label = format!("`{name}`, {}", Cell::Count(points));
        wanted.then(|| Self::new(label, workloads::named(name, points, SEED)))
    }

    pub(crate) fn problem(&self) -> Problem<'_> {
        self.workload.problem()
    }

    /// The length of the longer sequence.
    pub(crate) fn points(&self) -> usize {
        self.workload.a.len().max(self.workload.b.len())
    }

    /// The size of the whole table.
    pub(crate) fn cells(&self) -> f64 {
        cells(&self.problem())
    }

    /// The seconds that the textbook table takes, which also checks the engine on what it filled.
    pub(crate) fn textbook_seconds(&self, bench: &Bench) -> Result<f64> {
        if let Some(&seconds) = self.textbook_seconds.get() {
            return Ok(seconds);
        }
        let whole = self.problem();
        let first = |points: usize| 0..points.min(TIMED_POINTS);
        let timed = whole.slice(first(whole.a().len()), first(whole.b().len()));
        let expected = Engine::new().distance(&timed)?.distance;
        let seconds = bench.time_peer(
            || textbook::distance(&timed),
            |found| check_distance(expected, found),
        )?;
        Ok(*self
            .textbook_seconds
            .get_or_init(|| seconds * self.cells() / cells(&timed)))
    }

    /// Puts our time for a job on this case on the main page, beside the textbook table's.
    pub(crate) fn headline(&self, bench: &mut Bench, job: &str, seconds: f64) -> Result<()> {
        let textbook = self.textbook_seconds(bench)?;
        bench.headline(job, seconds, "textbook, scaled up", textbook);
        Ok(())
    }

    /// The distance by the exact engine, worked out once for all the suites of a run.
    pub(crate) fn optimum(&self, bench: &Bench) -> Result<f64> {
        static KNOWN: Mutex<BTreeMap<String, f64>> = Mutex::new(BTreeMap::new());
        let mut known = KNOWN.lock().expect("suites run one at a time");
        if !known.contains_key(&self.label) {
            let found = Engine::new().distance(&self.problem())?;
            known.insert(self.label.clone(), found.distance);
        }
        bench.agreed(
            &format!("the distance of {}", self.label),
            known[&self.label],
        )
    }

    /// What to hold the exact engine to: the table's own answer, where that is affordable.
    pub(crate) fn reference(&self, bench: &Bench) -> Result<f64> {
        if self.cells() <= CHECKED_CELLS {
            Ok(textbook::distance(&self.problem()))
        } else {
            self.optimum(bench)
        }
    }
}

fn cells(problem: &Problem<'_>) -> f64 {
    problem.a().len() as f64 * problem.b().len() as f64
}
