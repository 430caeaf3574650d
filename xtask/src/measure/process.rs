//! The time and peak memory of the real `ged` command.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use ged_harness::{Bench, Cell, output_of, stopwatch};
use serde::{Deserialize, Serialize};

use super::check_distance;

/// The task under which this program watches another.
pub(crate) const WATCH: &str = "watch";

/// The part of the command's JSON that is checked.
#[derive(Debug, Clone, Copy, Deserialize)]
pub(crate) struct Answer {
    pub(crate) distance: f64,
}

/// What a process used.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Usage {
    pub(crate) seconds: f64,
    peak_bytes: Option<f64>,
}

impl Usage {
    pub(crate) fn memory(&self) -> Cell {
        self.peak_bytes.map_or(Cell::Missing, Cell::Bytes)
    }
}

/// The median time and the highest peak of `ged` on two files, whose distance is `expected`.
pub(crate) fn time(
    bench: &Bench,
    label: &str,
    ged: &Path,
    files: &[PathBuf; 2],
    flags: &str,
    expected: f64,
) -> Result<Usage> {
    let mut command = Command::new(std::env::current_exe()?);
    command.arg(WATCH).arg(ged).args(files);
    command.args(["--json", "--quiet"]).args(flags.split(' '));
    let mut peak_bytes = None;
    let seconds = bench.median_of(label, || {
        let printed = output_of(&mut command)?;
        let (answer, usage) = printed.trim_end().rsplit_once('\n').context("no answer")?;
        check_distance(serde_json::from_str::<Answer>(answer)?.distance, expected)?;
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

/// Runs a program, then prints its usage as a last line of JSON.
///
/// A child's peak memory starts from its parent's, so the parent must be a fresh, small process.
pub(crate) fn watch(arguments: &[String]) -> Result<()> {
    let (program, arguments) = arguments.split_first().context("no program to watch")?;
    let (outcome, seconds) = stopwatch(|| ged_harness::run(Command::new(program).args(arguments)));
    outcome?;
    let peak_bytes = peak_bytes(true);
    let usage = Usage {
        seconds,
        peak_bytes,
    };
    println!("{}", serde_json::to_string(&usage)?);
    Ok(())
}

/// The peak memory of this process, or of the largest child that it has waited for.
#[cfg(unix)]
pub(crate) fn peak_bytes(of_children: bool) -> Option<f64> {
    use nix::sys::resource::{UsageWho, getrusage};
    let unit = if cfg!(target_vendor = "apple") {
        1.0
    } else {
        1024.0
    };
    let who = if of_children {
        UsageWho::RUSAGE_CHILDREN
    } else {
        UsageWho::RUSAGE_SELF
    };
    Some(getrusage(who).ok()?.max_rss() as f64 * unit)
}

#[cfg(not(unix))]
pub(crate) fn peak_bytes(_: bool) -> Option<f64> {
    None
}
