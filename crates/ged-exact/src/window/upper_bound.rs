//! A cost that none of the windows sought can exceed, shared between threads.

use std::collections::BinaryHeap;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The `rank`-th lowest of the costs offered.
///
/// Each slab offers the cost of the best window that ends in it. Taking a window rules out those of
/// only a few slabs, so with a high enough rank, one of these is still free when the k-th window is
/// chosen, and that cannot cost more.
pub(super) struct UpperBound {
    rank: usize,
    /// The bits of non-negative numbers, which order as the numbers do.
    lowest: Mutex<BinaryHeap<u64>>,
}

impl UpperBound {
    pub(super) fn new(rank: usize) -> Self {
        Self {
            rank,
            lowest: Mutex::default(),
        }
    }

    pub(super) fn offer(&self, cost: f64) {
        let mut lowest = self.lock();
        lowest.push(cost.abs().to_bits());
        if lowest.len() > self.rank {
            lowest.pop();
        }
    }

    /// Infinite until enough costs have been offered.
    pub(super) fn get(&self) -> f64 {
        let lowest = self.lock();
        let highest = lowest.peek().filter(|_| lowest.len() == self.rank);
        highest.map_or(f64::INFINITY, |&bits| f64::from_bits(bits))
    }

    fn lock(&self) -> MutexGuard<'_, BinaryHeap<u64>> {
        self.lowest.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
