//! Distances and alignments with reused buffers, cancellation and work counters.

use std::hash::Hash;

use crate::choose::Chooser;
use crate::job::{Job, never};
use crate::symbols::with_symbols;
use crate::{Alignment, Metric, Text, Work};

/// The crate's functions for one metric, with buffers that are kept from call to call.
///
/// Every method takes O(n + k²) time and O(n + k) memory, where k is the distance or
/// `max_distance`, whichever is less.
///
/// ```
/// use sed_band::{Aligner, Metric};
///
/// let mut aligner = Aligner::new(Metric::Levenshtein);
/// let words = ["pane", "plain", "planet", "spleen"];
/// let nearest = words.into_iter().min_by_key(|word| aligner.distance("plaine", word));
/// assert_eq!(nearest, Some("plain"));
/// ```
#[derive(Debug, Clone)]
pub struct Aligner {
    metric: Metric,
    work: Work,
    chooser: Chooser,
}

impl Aligner {
    /// An aligner that holds no memory yet. O(1).
    #[inline]
    pub fn new(metric: Metric) -> Self {
        Self {
            metric,
            work: Work::default(),
            chooser: Chooser::default(),
        }
    }

    /// The fewest edits that turn `a` into `b`.
    pub fn distance<T: Eq + Hash>(
        &mut self,
        a: &(impl Text<T> + ?Sized),
        b: &(impl Text<T> + ?Sized),
    ) -> usize {
        self.distance_within(a, b, usize::MAX)
            .expect("no distance exceeds usize::MAX")
    }

    /// The distance, if it is at most `max_distance`.
    pub fn distance_within<T: Eq + Hash>(
        &mut self,
        a: &(impl Text<T> + ?Sized),
        b: &(impl Text<T> + ?Sized),
        max_distance: usize,
    ) -> Option<usize> {
        let Ok(distance) = self.try_distance_within(a, b, max_distance, never);
        distance
    }

    /// [`distance_within`](Self::distance_within) that can be cancelled.
    ///
    /// `check` is called often, so keep it cheap: between two calls lies at most a pass or so over
    /// the texts or, on very repetitive ones, the building of their oracle. An answer that takes
    /// only one pass may come without any call.
    ///
    /// # Errors
    /// The first error of `check`. The aligner can be used again.
    pub fn try_distance_within<T: Eq + Hash, E>(
        &mut self,
        a: &(impl Text<T> + ?Sized),
        b: &(impl Text<T> + ?Sized),
        max_distance: usize,
        check: impl FnMut() -> Result<(), E>,
    ) -> Result<Option<usize>, E> {
        Job::run(self.metric, &mut self.work, check, |job| {
            with_symbols(a, b, |symbols, _| {
                self.chooser.distance(job, symbols, max_distance)
            })
        })
    }

    /// A cheapest way to turn `a` into `b`: the one that [`align`](crate::align) gives.
    pub fn align<T: Eq + Hash>(
        &mut self,
        a: &(impl Text<T> + ?Sized),
        b: &(impl Text<T> + ?Sized),
    ) -> Alignment {
        self.align_within(a, b, usize::MAX)
            .expect("no distance exceeds usize::MAX")
    }

    /// The alignment, if its distance is at most `max_distance`. A refusal costs no more than one
    /// from [`distance_within`](Self::distance_within).
    pub fn align_within<T: Eq + Hash>(
        &mut self,
        a: &(impl Text<T> + ?Sized),
        b: &(impl Text<T> + ?Sized),
        max_distance: usize,
    ) -> Option<Alignment> {
        let Ok(alignment) = self.try_align_within(a, b, max_distance, never);
        alignment
    }

    /// [`align_within`](Self::align_within) that can be cancelled, in the way of
    /// [`try_distance_within`](Self::try_distance_within).
    ///
    /// # Errors
    /// The first error of `check`. The aligner can be used again.
    pub fn try_align_within<T: Eq + Hash, E>(
        &mut self,
        a: &(impl Text<T> + ?Sized),
        b: &(impl Text<T> + ?Sized),
        max_distance: usize,
        check: impl FnMut() -> Result<(), E>,
    ) -> Result<Option<Alignment>, E> {
        Job::run(self.metric, &mut self.work, check, |job| {
            with_symbols(a, b, |symbols, ends| {
                self.chooser.align(job, symbols, ends, max_distance)
            })
        })
    }

    /// The work of the latest call. O(1).
    pub fn work(&self) -> Work {
        self.work
    }
}
