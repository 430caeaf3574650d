//! A suite, and the handle through which it measures and reports.

use std::fmt::Debug;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde::de::DeserializeOwned;

use crate::{
    Block, Cell, Goal, Machine, Mode, Options, Plot, Record, Table, Target, machine, python,
    target_folder, timing,
};

/// Seconds spent on one median, unless the suite says otherwise.
const BUDGET: f64 = 0.2;

/// One section of the benchmarks page, which can be run alone.
#[derive(Debug, Clone, Copy)]
pub struct Suite {
    /// What `--only` takes, and the name of its record.
    pub name: &'static str,
    /// Its heading.
    pub title: &'static str,
    /// Whether it installs Python packages, and so waits for `--peers`.
    pub needs_python: bool,
    /// Measures and reports. A wrong answer is an error; a missed target is not.
    pub run: fn(&mut Bench) -> Result<()>,
}

impl Suite {
    /// Runs the suite, printing as it goes, and keeps its record if the options say so.
    pub fn execute(&self, options: &Options) -> Result<Record> {
        println!("## {} (`{}`)\n", self.title, self.name);
        let start = Instant::now();
        let scratch = format!("bench-scratch/{}-{}", self.name, std::process::id());
        let mut bench = Bench {
            options: options.clone(),
            scratch: target_folder().join(scratch),
            record: Record {
                name: self.name.to_owned(),
                title: self.title.to_owned(),
                machine: Machine::describe(),
                seconds: 0.0,
                versions: Vec::new(),
                targets: Vec::new(),
                losses: Vec::new(),
                blocks: Vec::new(),
            },
        };
        let outcome = (self.run)(&mut bench);
        if bench.scratch.exists() {
            std::fs::remove_dir_all(&bench.scratch)?;
        }
        outcome.with_context(|| format!("in the suite `{}`", self.name))?;
        let mut record = bench.record;
        record.seconds = start.elapsed().as_secs_f64();
        if !record.targets.is_empty() {
            println!("{}", Target::table(&record.targets).markdown());
        }
        println!("`{}` took {:.1} s\n", self.name, record.seconds);
        if options.mode == Mode::Record {
            record.save()?;
        }
        Ok(record)
    }
}

/// What a suite measures and reports through.
#[derive(Debug)]
pub struct Bench {
    options: Options,
    scratch: PathBuf,
    record: Record,
}

impl Bench {
    /// Whether this run only shows that the suite works.
    pub fn is_smoke(&self) -> bool {
        self.options.mode == Mode::Smoke
    }

    /// `full`, or `smoke` under `--smoke`.
    pub fn size<T>(&self, full: T, smoke: T) -> T {
        if self.is_smoke() { smoke } else { full }
    }

    /// Whether the case with this label is to run: always, unless `--case` names others.
    pub fn wants(&self, label: &str) -> bool {
        let case = self.options.case.as_deref();
        case.is_none_or(|text| label.contains(text))
    }

    /// A path for a temporary file, which is removed when the suite ends.
    pub fn scratch(&self, file_name: &str) -> Result<PathBuf> {
        std::fs::create_dir_all(&self.scratch)?;
        Ok(self.scratch.join(file_name))
    }

    /// The median seconds of `work`. Every answer goes to `check`, outside the timed span.
    ///
    /// Takes 0.2 s or three calls, whichever is longer; a call of over a second is made once.
    pub fn time<T>(
        &self,
        work: impl FnMut() -> T,
        check: impl FnMut(T) -> Result<()>,
    ) -> Result<f64> {
        self.time_for(BUDGET, work, check)
    }

    /// As [`time`](Self::time), for about `budget` seconds. A budget of zero makes one call.
    pub fn time_for<T>(
        &self,
        budget: f64,
        mut work: impl FnMut() -> T,
        mut check: impl FnMut(T) -> Result<()>,
    ) -> Result<f64> {
        timing::median_of(self.size(budget, 0.0), || {
            let (answer, seconds) = timing::stopwatch(&mut work);
            check(answer).map(|()| seconds)
        })
    }

    /// As [`time`](Self::time), where every answer must equal `expected`.
    pub fn time_equal<T: PartialEq + Debug>(
        &self,
        expected: &T,
        work: impl FnMut() -> T,
    ) -> Result<f64> {
        self.time(work, |answer| {
            ensure!(answer == *expected, "got {answer:?}, not {expected:?}");
            Ok(())
        })
    }

    /// As [`time`](Self::time), for a `sample` that times itself and gives its seconds.
    pub fn median_of(&self, sample: impl FnMut() -> Result<f64>) -> Result<f64> {
        timing::median_of(self.size(BUDGET, 0.0), sample)
    }

    /// Runs `xtask/peers/SCRIPT` among the pinned Python packages, installing them if need be.
    ///
    /// The script is given `request` as JSON in its first argument, and prints JSON.
    pub fn python<T: DeserializeOwned>(
        &self,
        script: &str,
        request: &serde_json::Value,
    ) -> Result<T> {
        python::call(script, request)
    }

    /// Adds a paragraph of Markdown. Figures belong in tables, unless they are formatted in.
    pub fn text(&mut self, paragraph: impl Into<String>) {
        self.add(Block::Text(paragraph.into()));
    }

    /// Adds a heading within the suite's section.
    pub fn heading(&mut self, title: &str) {
        self.text(format!("### {title}"));
    }

    /// Adds a table.
    pub fn table(&mut self, table: Table) {
        self.add(Block::Table(table));
    }

    /// Adds a plot.
    pub fn plot(&mut self, plot: Plot) {
        self.add(Block::Plot(plot));
    }

    /// Holds a measured number against its goal, which is in the same unit.
    pub fn target(&mut self, what: impl Into<String>, measured: Cell, goal: Goal) {
        self.record.targets.push(Target {
            what: what.into(),
            measured: measured.finite_or_missing(),
            goal,
        });
    }

    /// Adds a sentence to the page's list of where we lose. Missed targets are listed anyway.
    pub fn loss(&mut self, sentence: impl Into<String>) {
        let sentence = sentence.into();
        println!("Loss: {sentence}\n");
        self.record.losses.push(sentence);
    }

    /// Notes the versions of these peers: crates in the lock file, or pinned Python packages.
    pub fn versions(&mut self, peers: &[&str]) -> Result<()> {
        for peer in peers {
            let version = python::pinned_version(peer)
                .or_else(|| machine::locked_version(peer))
                .with_context(|| format!("{peer} is neither locked nor pinned"))?;
            self.record.versions.push(format!("{peer} {version}"));
        }
        Ok(())
    }

    fn add(&mut self, block: Block) {
        match &block {
            Block::Plot(plot) => println!("(plot `{}`)\n", plot.name),
            _ => println!("{}", block.markdown()),
        }
        self.record.blocks.push(block);
    }
}
