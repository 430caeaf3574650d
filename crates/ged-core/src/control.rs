//! Watching and stopping long work from another thread.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Instant;

use crate::{Error, Result};

/// A handle on one long computation: give the algorithm a clone, then read
/// [`progress`](Self::progress) or [`cancel`](Self::cancel) from any thread. Every method is O(1).
///
/// ```
/// let control = ged_core::Control::new();
/// let second_half = control.part(0.5..1.0);
/// second_half.report(0.5);
/// assert_eq!(control.progress(), 0.75);
/// control.cancel();
/// assert_eq!(second_half.check(), Err(ged_core::Error::Cancelled));
/// ```
#[derive(Debug, Clone)]
pub struct Control {
    shared: Arc<Shared>,
    start: f64,
    span: f64,
    deadline: Option<Instant>,
}

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    /// The bits of a non-negative `f64`, which order as the numbers do.
    progress: AtomicU64,
}

impl Control {
    /// A handle with no progress, no deadline and no cancellation.
    pub fn new() -> Self {
        Self {
            shared: Arc::default(),
            start: 0.0,
            span: 1.0,
            deadline: None,
        }
    }

    /// Makes all work under this handle and its relatives end soon with [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Ordering::Relaxed);
    }

    /// An estimate of the share of the whole work that is done, from 0 to 1. It never falls.
    pub fn progress(&self) -> f64 {
        f64::from_bits(self.shared.progress.load(Ordering::Relaxed))
    }

    /// For algorithms: fails once the work is cancelled or this handle's deadline has passed.
    #[inline]
    pub fn check(&self) -> Result<()> {
        let late = self
            .deadline
            .is_some_and(|deadline| Instant::now() >= deadline);
        if late || self.shared.cancelled.load(Ordering::Relaxed) {
            Err(Error::Cancelled)
        } else {
            Ok(())
        }
    }

    /// For algorithms: says that this share, 0 to 1, of this handle's part is done.
    pub fn report(&self, share: f64) {
        let whole = self.start + self.span * share.clamp(0.0, 1.0);
        if whole > 0.0 {
            self.shared
                .progress
                .fetch_max(whole.min(1.0).to_bits(), Ordering::Relaxed);
        }
    }

    /// A handle for one stage, whose reports fill this range of the present handle's part.
    /// With `0.0..0.0` the stage can be cancelled but does not move the progress.
    #[must_use]
    pub fn part(&self, range: Range<f64>) -> Self {
        let (start, span) = (
            self.start + self.span * range.start,
            self.span * (range.end - range.start),
        );
        Self {
            start,
            span,
            ..self.clone()
        }
    }

    /// A handle that also stops at a deadline. The present handle is not affected.
    #[must_use]
    pub fn until(&self, deadline: Instant) -> Self {
        Self {
            deadline: Some(self.deadline.map_or(deadline, |own| own.min(deadline))),
            ..self.clone()
        }
    }
}

impl Default for Control {
    fn default() -> Self {
        Self::new()
    }
}
