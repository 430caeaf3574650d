//! The bit-parallel method on 64 or 128 diagonals, for fairly short texts. It allocates nothing.
//!
//! The word moves down one row with each column, as in Hyyrö's banded form of Myers's method, and
//! one vector comparison stands in for a table of masks. It starts above the table, where the cell
//! in row `-i` of column `j` is taken to cost `i + j`, which gives row 0 its values.

use fearless_simd::{Simd, dispatch};

use super::Forecast;
use super::column::{Bits, Column, rows_with};
use crate::Metric;
use crate::job::Job;
use crate::symbols::Unit;
use crate::tuning::NARROW_BAND_COLUMNS;

/// The numbers of diagonals on offer. Each finds any distance below itself.
pub(crate) const WIDTHS: [usize; 2] = [64, 128];

/// The distance if it is at most `bound`, and otherwise a forecast of it.
///
/// The lengths must have `width <= a.len() <= b.len() <= a.len() + bound`, with `bound < width`.
pub(crate) fn distance<S: Unit>(
    job: &mut Job<'_>,
    (a, b): (&[S], &[S]),
    width: usize,
    bound: usize,
) -> Result<usize, Forecast> {
    use Metric::{Indel, Levenshtein};
    job.work.band_steps += b.len() as u64;
    // The metric is a constant in each arm, so that no loop tests it.
    dispatch!(job.level, simd => match (job.metric, width) {
        (Indel, 64) => in_bits::<_, S, u64>(simd, Indel, (a, b), bound),
        (Indel, _) => in_bits::<_, S, u128>(simd, Indel, (a, b), bound),
        (Levenshtein, 64) => in_bits::<_, S, u64>(simd, Levenshtein, (a, b), bound),
        (Levenshtein, _) => in_bits::<_, S, u128>(simd, Levenshtein, (a, b), bound),
    })
}

#[inline(always)]
fn in_bits<V: Simd, S: Unit, B: Bits>(
    simd: V,
    metric: Metric,
    (a, b): (&[S], &[S]),
    bound: usize,
) -> Result<usize, Forecast> {
    let difference = b.len() - a.len();
    // The bits of the last cell's diagonal and of the main one, with as many to spare on each side.
    let goal = (B::LEN - 1 - difference) / 2;
    let main = goal + difference;
    let last_start = a.len() - B::LEN;
    let mut column = Column::<B>::first(main);
    let mut j = 0;
    loop {
        let end = b.len().min(j + NARROW_BAND_COLUMNS);
        // Where the word overhangs `a`, the nearest rows within it are compared and shifted.
        while j < end.min(main) {
            let equal: B = rows_with(simd, &a[..B::LEN], b[j]);
            column.step::<true>(metric, equal << (main - j));
            j += 1;
        }
        while j < end.min(main + last_start) {
            column.step::<true>(metric, rows_with(simd, &a[j - main..][..B::LEN], b[j]));
            j += 1;
        }
        while j < end {
            let equal: B = rows_with(simd, &a[last_start..][..B::LEN], b[j]);
            column.step::<true>(metric, equal >> (j - main - last_start));
            j += 1;
        }
        // Values never fall along a diagonal, so the last cell costs at least this.
        let least = column.value(metric, goal);
        if least > bound {
            return Err(Forecast::beyond(bound, least, difference, (j, b.len())));
        }
        if j == b.len() {
            return Ok(least);
        }
    }
}
