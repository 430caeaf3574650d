//! A suite, and the handle through which it measures and reports.

use std::io::{stdin, stdout};
use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, Result};
use serde::de::DeserializeOwned;

use crate::turns::{self, Message};
use crate::{
    Block, Cell, Headline, Machine, Mode, Options, Plot, Record, Revision, Table, machine, python,
    release_binary, target_folder, timing,
};

/// Seconds spent on one median, unless the suite says otherwise.
const BUDGET: f64 = 0.2;

/// One page of benchmarks, which can be run alone.
#[derive(Debug, Clone, Copy)]
pub struct Suite {
    /// What `--only` takes, and the name of its record.
    pub name: &'static str,
    /// Its heading.
    pub title: &'static str,
    /// Whether it installs Python packages, and so waits for `--peers`.
    pub needs_python: bool,
    /// Measures and reports. A wrong answer is an error.
    pub run: fn(&mut Bench) -> Result<()>,
}

impl Suite {
    /// Runs the suite, then prints its record and keeps it, as the options say.
    pub fn execute(&self, options: &Options) -> Result<()> {
        let start = Instant::now();
        let scratch = format!("bench-scratch/{}-{}", self.name, std::process::id());
        let mut bench = Bench {
            options: options.clone(),
            budget: BUDGET,
            scratch: target_folder().join(scratch),
            record: Record {
                name: self.name.to_owned(),
                title: self.title.to_owned(),
                machine: Machine::describe(),
                versions: Vec::new(),
                headlines: Vec::new(),
                losses: Vec::new(),
                blocks: Vec::new(),
            },
        };
        let outcome = (self.run)(&mut bench);
        if bench.scratch.exists() {
            std::fs::remove_dir_all(&bench.scratch)?;
        }
        outcome.with_context(|| format!("in the suite `{}`", self.name))?;
        if options.takes_turns {
            return Message::Done.send(stdout());
        }
        let (page, seconds) = (bench.record.markdown(), start.elapsed().as_secs_f64());
        println!("{page}\n`{}` took {seconds:.1} s\n", self.name);
        if options.mode == Mode::Record {
            bench.record.save()?;
        }
        Ok(())
    }
}

/// What a suite measures and reports through.
#[derive(Debug)]
pub struct Bench {
    options: Options,
    budget: f64,
    scratch: PathBuf,
    record: Record,
}

impl Bench {
    /// Whether this run only shows that the suite works.
    pub fn is_smoke(&self) -> bool {
        self.options.mode == Mode::Smoke
    }

    /// Whether this run is one side of `--against`, where no peer is timed and no report is kept.
    pub fn takes_turns(&self) -> bool {
        self.options.takes_turns
    }

    /// `full`, or `smoke` under `--smoke`.
    pub fn size<T>(&self, full: T, smoke: T) -> T {
        if self.is_smoke() { smoke } else { full }
    }

    /// Whether `--case` allows the case with this label. Commas and backticks do not count.
    pub fn wants(&self, label: &str) -> bool {
        let bare = |text: &str| text.replace([',', '`'], "");
        let case = self.options.case.as_deref();
        case.is_none_or(|text| bare(label).contains(&bare(text)))
    }

    /// A path for a temporary file, which is removed when the suite ends.
    pub fn scratch(&self, file_name: &str) -> Result<PathBuf> {
        std::fs::create_dir_all(&self.scratch)?;
        Ok(self.scratch.join(file_name))
    }

    /// Builds one of our programs, from the revision whose crates are being timed.
    pub fn program(&self, package: &str, binary: &str) -> Result<PathBuf> {
        match &self.options.built_on {
            Some(folder) => Revision::at(folder).release_binary(package, binary),
            None => release_binary(package, binary, &[]),
        }
    }

    /// Sets the seconds that each later median takes, in place of 0.2.
    pub fn set_budget(&mut self, seconds: f64) {
        self.budget = seconds;
    }

    /// The median seconds of our own `work`. Every answer goes to `check`, outside the timed span.
    ///
    /// `case` is the label under which `--against` compares it.
    pub fn time<T>(
        &self,
        case: &str,
        work: impl FnMut() -> T,
        check: impl FnMut(T) -> Result<()>,
    ) -> Result<f64> {
        self.median_of(case, timing::checked(work, check))
    }

    /// As [`time`](Self::time), for a `sample` that times itself and gives its seconds.
    pub fn median_of(&self, case: &str, mut sample: impl FnMut() -> Result<f64>) -> Result<f64> {
        if self.takes_turns() {
            let turn = || timing::median_of(self.size(turns::TURN_SECONDS, 0.0), &mut sample);
            turns::serve(stdin().lock(), stdout(), case, turn)
        } else {
            timing::median_of(self.size(self.budget, 0.0), sample).context(case.to_owned())
        }
    }

    /// As [`time`](Self::time), for a peer or a baseline. `--against` skips it, and gives NaN.
    pub fn time_peer<T>(
        &self,
        work: impl FnMut() -> T,
        check: impl FnMut(T) -> Result<()>,
    ) -> Result<f64> {
        if self.takes_turns() {
            return Ok(f64::NAN);
        }
        timing::median_of(self.size(self.budget, 0.0), timing::checked(work, check))
    }

    /// Gives back `answer`, on which both sides of `--against` must agree.
    ///
    /// This is for an expected value that comes from our own code, and so could be wrong with it.
    pub fn agreed(&self, name: &str, answer: f64) -> Result<f64> {
        if self.takes_turns() {
            Message::Answer(name.to_owned(), answer).send(stdout())?;
        }
        Ok(answer)
    }

    /// Runs `xtask/peers/SCRIPT` among the pinned Python packages, installing them if need be.
    ///
    /// The script is given `request` as JSON in its first argument, and prints a JSON list.
    /// `--against` skips it, and gives an empty list.
    pub fn python<T: DeserializeOwned>(
        &self,
        script: &str,
        mut request: serde_json::Value,
    ) -> Result<Vec<T>> {
        if self.takes_turns() {
            return Ok(Vec::new());
        }
        request["budget"] = self.size(self.budget, 0.0).into();
        python::call(script, &request)
    }

    /// Adds a paragraph of Markdown. Figures belong in tables, unless they are formatted in.
    pub fn text(&mut self, paragraph: impl Into<String>) {
        self.record.blocks.push(Block::Text(paragraph.into()));
    }

    /// Adds a row to the table with these headings, which starts here if it is new.
    pub fn row<const N: usize>(&mut self, cells: [(&str, Cell); N]) {
        for block in &mut self.record.blocks {
            match block {
                Block::Table(table) if table.fits(&cells) => return table.row(cells),
                _ => {}
            }
        }
        let mut table = Table::default();
        table.row(cells);
        self.record.blocks.push(Block::Table(table));
    }

    /// Adds a plot.
    pub fn plot(&mut self, plot: Plot) {
        self.record.blocks.push(Block::Plot(plot));
    }

    /// Adds a row to the main page: a job and our seconds, then a peer and its seconds.
    pub fn headline(&mut self, job: &str, seconds: f64, peer: &str, peer_seconds: f64) {
        self.record.headlines.push(Headline {
            job: job.to_owned(),
            seconds,
            peer: peer.to_owned(),
            peer_seconds,
        });
    }

    /// Notes a loss if the peer was faster. The main page shows the worst one of each suite.
    pub fn note_any_loss(&mut self, job: &str, seconds: f64, peer: &str, peer_seconds: f64) {
        let times = seconds / peer_seconds;
        if times > 1.0 {
            let sentence = format!("{job} takes {} as long as {peer}.", Cell::Roughly(times));
            self.record.losses.push((times, sentence));
        }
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
}
