//! Running work without the interpreter lock, while Ctrl-C and progress still get through.

use std::panic::resume_unwind;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use geoedit::{Comparer, Control};
use pyo3::types::PyAnyMethods;
use pyo3::{Bound, PyAny, PyErr, PyResult, Python};

use crate::failure::Result;

/// Work of fewer cells ends within tens of milliseconds, and a thread would only slow it down.
const BRIEF: f64 = 2e7;
/// The cells of work that cannot be forecast, such as reading. It is always watched.
pub(crate) const UNKNOWN: f64 = f64::INFINITY;
/// How often signals are checked and progress is reported.
const POLL: Duration = Duration::from_millis(100);
/// How long cancelled work is waited for. Work that is stuck, as on a silent pipe, is abandoned.
const GRACE: Duration = Duration::from_millis(500);

/// A Python function of the share that is done.
pub(crate) type Progress<'py> = Option<Bound<'py, PyAny>>;

/// Runs `work`, which takes about as long as `cells` cells, under a control of its own.
///
/// Python handles signals only on its main thread and with the lock, so long work goes to another
/// thread while this one polls. An exception from a handler or from `progress` cancels it.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    cells: f64,
    progress: Progress<'_>,
    work: impl FnOnce(Control) -> Result<T> + Send + 'static,
) -> Result<T> {
    let report = |share: f64| match &progress {
        Some(progress) => progress.call1((share,)).map(drop),
        None => Ok(()),
    };
    let control = Control::new();
    let answer = if cells < BRIEF {
        py.detach(|| work(control))?
    } else {
        let own = control.clone();
        let poll = || {
            // Callers take 1 to mean that the work has ended.
            let share = control.progress().min(0.999);
            let polled = py.check_signals().and_then(|()| report(share));
            polled.inspect_err(|_| control.cancel())
        };
        watch(py, move || work(own), poll)??
    };
    report(1.0)?;
    Ok(answer)
}

/// As [`run`], with the control set on a comparer.
pub(crate) fn compare<T: Send + 'static>(
    py: Python<'_>,
    comparer: Comparer,
    cells: f64,
    progress: Progress<'_>,
    work: impl FnOnce(&Comparer) -> Result<T> + Send + 'static,
) -> Result<T> {
    run(py, cells, progress, |control| {
        work(&comparer.control(control))
    })
}

/// Runs `work` on a new thread, and calls `poll` at intervals until it ends or `poll` fails.
fn watch<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> T + Send + 'static,
    poll: impl Fn() -> PyResult<()>,
) -> PyResult<T> {
    // Nothing is sent: the worker drops its end when it returns or panics, which ends the wait.
    let (working, mut ended) = mpsc::channel::<()>();
    let worker = thread::Builder::new()
        .name("geoedit".into())
        .spawn(move || {
            let _working = working;
            work()
        });
    let worker = worker.map_err(PyErr::from)?;
    let mut still_running_after = |pause| {
        let ended = &mut ended;
        py.detach(move || ended.recv_timeout(pause) == Err(RecvTimeoutError::Timeout))
    };
    while still_running_after(POLL) {
        if let Err(interruption) = poll() {
            still_running_after(GRACE);
            return Err(interruption);
        }
    }
    Ok(worker.join().unwrap_or_else(|panic| resume_unwind(panic)))
}
