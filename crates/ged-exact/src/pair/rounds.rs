//! Threads that work through rounds of tasks.
//!
//! A round lasts well under a millisecond. Threads that sleep between rounds are woken late and
//! often onto one core, so these yield while they wait. With a parallel loop of `rayon` for each
//! round, two threads took as long on `ecg`, and 5 to 15% longer on `laps` and `cloud`.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use ged_core::{Result, Threads};

/// The number of the round once there are no more.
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

/// Runs `work` on each of `tasks`, from the back. Then `next_round` gets the results, in any order,
/// and gives the next tasks, until it returns `None` or fails.
pub(super) fn run_rounds<T: Send, R: Send>(
    threads: Threads,
    tasks: Vec<T>,
    work: impl Fn(T) -> R + Sync,
    next_round: impl FnMut(Vec<R>) -> Result<Option<Vec<T>>> + Send,
) -> Result<()> {
    let shared = Mutex::new(Shared {
        next_round,
        tasks,
        results: Vec::new(),
        running: 0,
    });
    let round = AtomicUsize::new(0);
    let outcomes = threads.map(vec![(); threads.count()], |()| {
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
                return Ok(());
            } else if let Some(task) = state.tasks.pop() {
                state.running += 1;
                drop(state);
                result = Some(work(task));
            } else if state.running == 0 {
                let results = std::mem::take(&mut state.results);
                match (state.next_round)(results) {
                    Ok(Some(tasks)) => state.tasks = tasks,
                    end => {
                        // Under the lock, so that no other thread asks for a round again.
                        round.store(FINISHED, Ordering::Release);
                        return end.map(drop);
                    }
                }
                round.fetch_max(seen + 1, Ordering::AcqRel);
            } else {
                drop(state);
                while round.load(Ordering::Acquire) == seen {
                    std::thread::yield_now();
                }
            }
        }
    });
    outcomes.into_iter().collect()
}
