//! The time and peak memory of the real `ged` command.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};
use ged_harness::{Bench, Cell, output_of, release_binary, stopwatch};
use serde::{Deserialize, Serialize};

/// The task under which this program watches another.
pub(crate) const WATCH: &str = "watch";

/// The part of the command's JSON that is checked.
#[derive(Debug, Clone, Copy, Deserialize)]
pub(crate) struct Answer {
    pub(crate) distance: f64,
    pub(crate) lower_bound: f64,
    pub(crate) matched: usize,
}

/// What a process used.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct Usage {
    pub(crate) seconds: f64,
    peak_bytes: Option<f64>,
}

impl Usage {
    pub(crate) fn memory(&self) -> Cell {
        self.peak_bytes.map_or(Cell::Missing, Cell::Bytes)
    }
}

/// The release build of the command.
pub(crate) struct Ged(PathBuf);

impl Ged {
    pub(crate) fn build() -> Result<Self> {
        release_binary("ged-cli", "ged", &[]).map(Self)
    }

    /// The median time and the highest peak of comparing two files, with the matching.
    pub(crate) fn time(
        &self,
        bench: &Bench,
        files: &[PathBuf; 2],
        flags: &str,
        mut check: impl FnMut(Answer) -> Result<()>,
    ) -> Result<Usage> {
        let mut command = Command::new(std::env::current_exe()?);
        command.arg(WATCH).arg(&self.0).args(files);
        command
            .args(["--json", "--quiet"])
            .args(flags.split_whitespace());
        let mut peak_bytes = None;
        let seconds = bench.median_of(|| {
            let printed = output_of(&mut command)?;
            let (answer, usage) = printed.trim_end().rsplit_once('\n').context("no answer")?;
            check(serde_json::from_str(answer)?)?;
            let usage: Usage = serde_json::from_str(usage)?;
            if usage.peak_bytes > peak_bytes {
                peak_bytes = usage.peak_bytes;
            }
            Ok(usage.seconds)
        })?;
        Ok(Usage {
            seconds,
            peak_bytes,
        })
    }
}

/// Runs a program, then prints its usage as a last line of JSON.
///
/// A child's peak memory starts from its parent's, so the parent must be a fresh, small process.
pub(crate) fn watch(arguments: &[String]) -> Result<()> {
    let (program, arguments) = arguments.split_first().context("no program to watch")?;
    let (outcome, seconds) = stopwatch(|| ged_harness::run(Command::new(program).args(arguments)));
    outcome?;
    let peak_bytes = peak_bytes_of_children();
    println!(
        "{}",
        serde_json::to_string(&Usage {
            seconds,
            peak_bytes
        })?
    );
    Ok(())
}

#[cfg(unix)]
fn peak_bytes_of_children() -> Option<f64> {
    use nix::sys::resource::{UsageWho, getrusage};
    let unit = if cfg!(target_vendor = "apple") {
        1.0
    } else {
        1024.0
    };
    Some(getrusage(UsageWho::RUSAGE_CHILDREN).ok()?.max_rss() as f64 * unit)
}

#[cfg(not(unix))]
fn peak_bytes_of_children() -> Option<f64> {
    None
}
