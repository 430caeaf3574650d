//! The windows of a long sequence that are nearest to a query.

use ged_core::{Result, Sequence};
use ged_exact::Found;

use super::collection::check_search;
use crate::Comparer;

/// The window of `long` at the least distance from `query`, then up to `k - 1` more, each the best
/// that overlaps none before it.
///
/// There is always a first window: when no point is worth matching it is `0..0`. Further windows
/// match at least one point, so there may be fewer than `k`. Of windows within 1e-12 of each other,
/// the one that ends first wins, and then the shortest.
///
/// Time is O(mn) at worst and close to linear on tracks; memory is O(m + n). Fails unless the
/// method is exact and `k` is at least 1.
pub fn find(comparer: &Comparer, query: &Sequence, long: &Sequence, k: usize) -> Result<Found> {
    check_search(comparer, k)?;
    comparer.engine().find(&comparer.problem(query, long)?, k)
}
