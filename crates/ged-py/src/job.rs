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
/// How often signals are looked for and progress is told.
const POLL: Duration = Duration::from_millis(100);
/// How long cancelled work is waited for. What is stuck, such as a read of a silent pipe, is left.
const GRACE: Duration = Duration::from_millis(500);

/// A Python function of the share that is done.
pub(crate) type Progress<'py> = Option<Bound<'py, PyAny>>;

/// Runs `work`, which takes about as long as `cells` cells, under a control of its own.
///
/// Python handles signals only on its main thread and with the lock, so long work goes to another
/// thread while this one looks in. An exception from a handler or from `progress` cancels it.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    cells: f64,
    progress: Progress<'_>,
    work: impl FnOnce(Control) -> Result<T> + Send + 'static,
) -> Result<T> {
    let tell = |share: f64| match &progress {
        Some(progress) => progress.call1((share,)).map(drop),
        None => Ok(()),
    };
    let control = Control::new();
    let answer = if cells < BRIEF {
        py.detach(|| work(control))?
    } else {
        let own = control.clone();
        let look = || {
            // Only finished work is told as 1.
            let share = control.progress().min(0.999);
            let heard = py.check_signals().and_then(|()| tell(share));
            heard.inspect_err(|_| control.cancel())
        };
        watch(py, move || work(own), look)??
    };
    tell(1.0)?;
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

/// Runs `work` on a new thread, and calls `look` at intervals until it ends or `look` fails.
fn watch<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> T + Send + 'static,
    look: impl Fn() -> PyResult<()>,
) -> PyResult<T> {
    let (working, mut ended) = mpsc::channel::<()>();
    let worker = thread::Builder::new()
        .name("geoedit".into())
        .spawn(move || {
            // Dropped on a panic too, which wakes the watcher.
            let _working = working;
            work()
        });
    let worker = worker.map_err(PyErr::from)?;
    let mut goes_on_after = |pause| {
        let ended = &mut ended;
        py.detach(move || ended.recv_timeout(pause) == Err(RecvTimeoutError::Timeout))
    };
    while goes_on_after(POLL) {
        if let Err(interruption) = look() {
            goes_on_after(GRACE);
            return Err(interruption);
        }
    }
    Ok(worker.join().unwrap_or_else(|panic| resume_unwind(panic)))
}
