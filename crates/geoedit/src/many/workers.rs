//! Sharing the threads of a call between tasks.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use ged_core::{Result, Threads};

use crate::Comparer;

/// The least work, in cells, that is worth a thread: about a millisecond, or ten times its start.
const CELLS_PER_THREAD: f64 = (1 << 22) as f64;

/// Workers that draw tasks from one queue. Threads that no worker needs go to work within a pair.
pub(super) struct Workers<'a> {
    comparer: &'a Comparer,
    count: usize,
    each: Threads,
}

impl<'a> Workers<'a> {
    pub(super) fn new(comparer: &'a Comparer, tasks: usize, cells: f64) -> Result<Self> {
        let threads = comparer.threads.count();
        let count = threads
            .min(tasks)
            .min((cells / CELLS_PER_THREAD) as usize)
            .max(1);
        Ok(Self {
            comparer,
            count,
            each: Threads::new(threads / count)?,
        })
    }

    /// The options for a task that takes the progress over this range. Tasks that run side by side
    /// cannot each move it, so theirs is left for the caller to report.
    pub(super) fn comparer(&self, progress: Range<f64>) -> Comparer {
        let part = if self.count == 1 { progress } else { 0.0..0.0 };
        let control = self.comparer.control.part(part);
        self.comparer.clone().threads(self.each).control(control)
    }

    /// Runs `worker` once on each thread.
    pub(super) fn run<T: Send>(&self, worker: impl Fn() -> Result<T> + Sync) -> Result<Vec<T>> {
        let results = (self.comparer.threads).map(vec![(); self.count], |()| worker());
        results.into_iter().collect()
    }
}

/// A worker's panic reaches the caller by itself, so a poisoned lock needs no second one.
pub(super) fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
