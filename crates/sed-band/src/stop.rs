//! Stopping early, without making the engines generic over the caller's error.

use std::convert::Infallible;

/// The work was stopped before it had an answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Stopped;

/// Asked between waves and between strips.
pub(crate) type Check<'a> = &'a mut dyn FnMut() -> Result<(), Stopped>;

/// Runs `work`, which must stop only when its check fails, and returns the check's own error.
pub(crate) fn with_check<T, E>(
    mut check: impl FnMut() -> Result<(), E>,
    work: impl FnOnce(Check<'_>) -> Result<T, Stopped>,
) -> Result<T, E> {
    let mut error = None;
    let outcome = work(&mut || {
        check().map_err(|cause| {
            error = Some(cause);
            Stopped
        })
    });
    outcome.map_err(|Stopped| error.expect("only a failed check stops the work"))
}

/// The check that never fails.
pub(crate) fn never() -> Result<(), Infallible> {
    Ok(())
}
