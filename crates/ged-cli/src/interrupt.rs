//! Ctrl-C: tidy up and stop at once, whatever the other threads are doing.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// The half-written files that an interrupt removes. None is handled while this is held.
pub(crate) fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Starts a thread that waits for an interrupt or a request to terminate.
#[cfg(unix)]
pub(crate) fn listen() {
    use signal_hook::consts::{SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;

    // The handlers are set inside the thread, so that if it cannot start, the signals keep their
    // default of ending the process.
    let _ = std::thread::Builder::new().spawn(|| {
        let mut signals = Signals::new([SIGINT, SIGTERM]).ok()?;
        let signal = signals.forever().next()?;
        let drafts = drafts();
        for draft in drafts.iter() {
            let _ = std::fs::remove_file(draft);
        }
        crate::progress::clear();
        // Dying of the signal, rather than with a status, also stops a shell loop round us.
        signal_hook::low_level::emulate_default_handler(signal).ok()
    });
}

/// Elsewhere the system ends the process at once, which at worst leaves a hidden draft behind.
#[cfg(not(unix))]
pub(crate) fn listen() {}
