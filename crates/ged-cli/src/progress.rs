//! A progress bar, on a terminal and for slow work only.

use std::io::IsTerminal;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use geoedit::Control;
use indicatif::{ProgressBar, ProgressStyle};

use crate::options::OutputOptions;

const DELAY: Duration = Duration::from_millis(500);
const REDRAW: Duration = Duration::from_millis(100);
const STEPS: u64 = 1000;

/// The bar on the screen, where an interrupt can reach it.
static SHOWN: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// Runs `work` on this thread, and shows the progress of the control that it is given.
pub(crate) fn watch<T>(
    label: &'static str,
    options: &OutputOptions,
    work: impl FnOnce(&Control) -> T,
) -> T {
    let control = &Control::new();
    if options.quiet || !std::io::stderr().is_terminal() {
        return work(control);
    }
    thread::scope(|scope| {
        // Dropping the sender wakes the painter, so quick work never waits for it.
        let (_working, done) = mpsc::channel();
        let _ = thread::Builder::new().spawn_scoped(scope, move || paint(label, control, &done));
        work(control)
    })
}

/// Takes the bar off the screen, if there is one.
pub(crate) fn clear() {
    if let Some(bar) = SHOWN.lock().unwrap_or_else(PoisonError::into_inner).take() {
        bar.finish_and_clear();
    }
}

fn paint(label: &'static str, control: &Control, done: &Receiver<()>) {
    let goes_on = |pause| done.recv_timeout(pause) == Err(RecvTimeoutError::Timeout);
    if !goes_on(DELAY) {
        return;
    }
    let style = ProgressStyle::with_template("{msg} [{bar:30}] {percent:>3}% {elapsed}")
        .expect("a valid template")
        .progress_chars("=> ");
    let bar = ProgressBar::new(STEPS)
        .with_style(style)
        .with_message(label)
        .with_elapsed(DELAY);
    *SHOWN.lock().unwrap_or_else(PoisonError::into_inner) = Some(bar.clone());
    loop {
        bar.set_position((control.progress() * STEPS as f64) as u64);
        bar.tick();
        if !goes_on(REDRAW) {
            return clear();
        }
    }
}
