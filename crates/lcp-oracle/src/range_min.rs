//! Range minima from a sparse table over blocks.

use std::ops::{Bound, RangeBounds};

/// Entries a block. At 32 the table is smaller than the values for any length below 2³⁶.
const BLOCK: usize = 32;

/// The least value in any range of a fixed list, in constant time and linear space.
///
/// To learn where the minimum is, store `(value, index)` pairs; for maxima, wrap the values in
/// [`Reverse`](std::cmp::Reverse).
///
/// ```
/// let depths = lcp_oracle::RangeMin::new([3, 1, 4, 1, 5].into_iter().zip(0..).collect());
/// assert_eq!(depths.min(2..=4), Some((1, 3)));
/// assert_eq!(depths.min(2..2), None);
/// ```
#[derive(Debug, Clone)]
pub struct RangeMin<T> {
    values: Vec<T>,
    /// `levels[l][b]` is the minimum of the 2^l blocks from block `b` on.
    levels: Vec<Vec<T>>,
}

impl<T: Ord + Copy> RangeMin<T> {
    /// Indexes the values in O(n) time, adding (n / 32) log₂(n / 32) entries to them.
    pub fn new(values: Vec<T>) -> Self {
        let (blocks, _) = values.as_chunks::<BLOCK>();
        let mut level: Vec<T> = blocks.iter().map(|block| least(block[0], block)).collect();
        let mut levels = Vec::new();
        while !level.is_empty() {
            let further = level.get(1 << levels.len()..).unwrap_or_default();
            let next = level.iter().zip(further).map(|(&x, &y)| x.min(y)).collect();
            levels.push(std::mem::replace(&mut level, next));
        }
        Self { values, levels }
    }

    /// The least value in the range; `None` if the range is empty or passes the end.
    ///
    /// O(1): four table entries, and a scan of at most 64 values.
    #[inline]
    pub fn min(&self, range: impl RangeBounds<usize>) -> Option<T> {
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&before) => before.checked_add(1)?,
            Bound::Unbounded => 0,
        };
        let values = self
            .values
            .get((Bound::Included(start), range.end_bound().cloned()))?;
        // Whole windows at both ends overlap the blocks between, but their fixed size vectorises.
        let (Some(head), Some(tail)) =
            (values.first_chunk::<BLOCK>(), values.last_chunk::<BLOCK>())
        else {
            return Some(least(*values.first()?, values));
        };
        let blocks = start.div_ceil(BLOCK)..(start + values.len()) / BLOCK;
        let Some(height) = blocks.len().checked_ilog2() else {
            return Some(least(least(head[0], head), tail));
        };
        let level = &self.levels[height as usize];
        let mut min = level[blocks.start].min(level[blocks.end - (1 << height)]);
        // In a long range the blocks at the ends seldom hold anything less, and are never read.
        for (block, window) in [(start / BLOCK, head), (blocks.end, tail)] {
            if self.levels[0]
                .get(block)
                .is_none_or(|&block_min| block_min < min)
            {
                min = least(min, window);
            }
        }
        Some(min)
    }

    /// The values, as given. O(1).
    pub fn values(&self) -> &[T] {
        &self.values
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        let entries = self.values.capacity() + self.levels.iter().map(Vec::capacity).sum::<usize>();
        entries * size_of::<T>() + self.levels.capacity() * size_of::<Vec<T>>()
    }
}

#[inline]
fn least<T: Ord + Copy>(first: T, values: &[T]) -> T {
    values.iter().copied().fold(first, T::min)
}
