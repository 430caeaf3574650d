//! Threads that work through rounds of tasks.
//!
//! A round lasts well under a millisecond. Threads that slept between rounds were woken late and
//! often onto one core, which cancelled the gain, so these yield while they wait.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use ged_core::Threads;

const FINISHED: usize = usize::MAX;

struct Shared<T, R, F> {
    next_round: F,
    tasks: Vec<T>,
    results: Vec<R>,
    running: usize,
}

/// Ends the wait of the other threads when one leaves, even by a panic.
struct Leaving<'a>(&'a AtomicUsize);

impl Drop for Leaving<'_> {
    fn drop(&mut self) {
        self.0.store(FINISHED, Ordering::Release);
    }
}

/// Calls `next_round` with the results of the last round, in any order, until it returns `None`.
/// The first call gets none.
pub(crate) fn run_rounds<T: Send, R: Send>(
    threads: Threads,
    next_round: impl FnMut(Vec<R>) -> Option<Vec<T>> + Send,
    work: impl Fn(T) -> R + Sync,
) {
    let shared = Mutex::new(Shared {
        next_round,
        tasks: Vec::new(),
        results: Vec::new(),
        running: 0,
    });
    let round = AtomicUsize::new(0);
    threads.map(vec![(); threads.count()], |()| {
        let _leaving = Leaving(&round);
        let mut result = None;
        loop {
            let mut state = shared.lock().unwrap_or_else(PoisonError::into_inner);
            if let Some(result) = result.take() {
                state.results.push(result);
                state.running -= 1;
            }
            let seen = round.load(Ordering::Acquire);
            if seen == FINISHED {
                return;
            } else if let Some(task) = state.tasks.pop() {
                state.running += 1;
                drop(state);
                result = Some(work(task));
            } else if state.running == 0 {
                let results = std::mem::take(&mut state.results);
                let Some(tasks) = (state.next_round)(results) else {
                    // Under the lock, so that no other thread asks for a round again.
                    return round.store(FINISHED, Ordering::Release);
                };
                state.tasks = tasks;
                round.fetch_max(seen + 1, Ordering::AcqRel);
            } else {
                drop(state);
                while round.load(Ordering::Acquire) == seen {
                    std::thread::yield_now();
                }
            }
        }
    });
}
