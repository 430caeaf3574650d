//! What a method needs in a call: the metric, the instruction set, counters and a way to stop.

use std::convert::Infallible;

use fearless_simd::Level;

use crate::{Metric, Work};

/// The caller's check failed. It stands in for the caller's error, so that no method is generic
/// over that error's type.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Stopped;

pub(crate) struct Job<'a> {
    pub(crate) metric: Metric,
    pub(crate) level: Level,
    pub(crate) work: &'a mut Work,
    /// Called before each wave and each strip.
    pub(crate) check: &'a mut dyn FnMut() -> Result<(), Stopped>,
}

impl Job<'_> {
    /// Runs `task`, counting in `work` from zero. If `check` stops it, gives the check's own error.
    pub(crate) fn run<T, E>(
        metric: Metric,
        work: &mut Work,
        mut check: impl FnMut() -> Result<(), E>,
        task: impl FnOnce(&mut Job<'_>) -> Result<T, Stopped>,
    ) -> Result<T, E> {
        *work = Work::default();
        let mut error = None;
        let mut keep = |cause| {
            error = Some(cause);
            Stopped
        };
        let outcome = task(&mut Job {
            metric,
            level: Level::new(),
            work,
            check: &mut || check().map_err(&mut keep),
        });
        outcome.map_err(|Stopped| error.expect("only a failed check stops the work"))
    }
}

/// The check that never fails.
pub(crate) fn never() -> Result<(), Infallible> {
    Ok(())
}
