//! The windows of a long sequence that are nearest to a query.

use ged_core::{Result, Sequence};
use ged_exact::{Found, Window};

use super::collection::check_search;
use crate::compare::{Comparer, Note, Spacing};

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

/// Remarks on a window that [`find`] gave for these sequences, in time linear in the query and the
/// window. In [`Note::SpacingDiffers`], `a` is the query: every point of a denser window between
/// two of the query's costs a gap, which spoils the search.
pub fn find_notes(
    comparer: &Comparer,
    query: &Sequence,
    long: &Sequence,
    window: &Window,
) -> Result<Vec<Note>> {
    let gap = comparer.problem(query, long)?.gap();
    // Spacings that differ by half leave a fifth of the points unmatched.
    if window.similarity > 0.8 || window.start == window.end || window.end > long.len() {
        return Ok(Vec::new());
    }
    // The window itself may be too short to have a spacing.
    let end = window.end.max(long.len().min(window.start + query.len()));
    let around = long.curve().slice(window.start..end);
    Ok(Vec::from_iter(
        Spacing::of(query.curve(), around, gap).note(),
    ))
}
