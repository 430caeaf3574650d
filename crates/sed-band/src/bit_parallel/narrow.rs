//! The bit-parallel method on 64 or 128 diagonals, for texts of up to a page. It allocates nothing.
//!
//! The word moves down one row with each column, as in Hyyrö's banded form of Myers's method, and
//! one vector comparison stands in for a table of masks. It starts above the table, where the cell
//! in row `-i` of column `j` is taken to cost `i + j`, which gives row 0 its values.

use fearless_simd::{Level, Simd, dispatch};

use super::bits::{Bits, rows_with};
use super::{Forecast, scale};
use crate::Metric;
use crate::symbols::Unit;

/// The numbers of diagonals on offer. Each finds any distance below itself.
pub(crate) const WIDTHS: [usize; 2] = [64, 128];

/// The columns between two looks at whether the bound has been passed.
const STRETCH: usize = 64;

/// The distance if it is at most `bound`, and otherwise a forecast of it.
///
/// The lengths must have `width <= a.len() <= b.len() <= a.len() + bound`, with `bound < width`.
pub(crate) fn distance<S: Unit>(
    level: Level,
    metric: Metric,
    (a, b): (&[S], &[S]),
    width: usize,
    bound: usize,
) -> Result<usize, Forecast> {
    match (metric, width == u64::ROWS) {
        (Metric::Indel, true) => {
            dispatch!(level, simd => sweep::<_, S, u64, false>(simd, a, b, bound))
        }
        (Metric::Indel, false) => {
            dispatch!(level, simd => sweep::<_, S, u128, false>(simd, a, b, bound))
        }
        (Metric::Levenshtein, true) => {
            dispatch!(level, simd => sweep::<_, S, u64, true>(simd, a, b, bound))
        }
        (Metric::Levenshtein, false) => {
            dispatch!(level, simd => sweep::<_, S, u128, true>(simd, a, b, bound))
        }
    }
}

#[inline(always)]
fn sweep<V: Simd, S: Unit, B: Bits, const SUBSTITUTE: bool>(
    simd: V,
    a: &[S],
    b: &[S],
    bound: usize,
) -> Result<usize, Forecast> {
    let difference = b.len() - a.len();
    // The bits of the last cell's diagonal and of the main one, with as many to spare on each side.
    let goal = (B::ROWS - 1 - difference) / 2;
    let main = goal + difference;
    let last_start = a.len() - B::ROWS;
    let mut column = Column::<B, SUBSTITUTE>::first(main);
    let mut j = 0;
    loop {
        let end = b.len().min(j + STRETCH);
        // Where the word overhangs `a`, the nearest rows within it are compared and shifted.
        while j < end.min(main) {
            column.step(rows_with::<V, S, B>(simd, &a[..B::ROWS], b[j]) << (main - j));
            j += 1;
        }
        while j < end.min(main + last_start) {
            column.step(rows_with(simd, &a[j - main..][..B::ROWS], b[j]));
            j += 1;
        }
        while j < end {
            let equal: B = rows_with(simd, &a[last_start..][..B::ROWS], b[j]);
            column.step(equal >> (j - main - last_start));
            j += 1;
        }
        // Values never fall along a diagonal.
        let least = column.value(goal);
        if least > bound {
            return Err(Forecast {
                lower_bound: bound + 1,
                estimate: difference + scale(least - difference, b.len(), j),
            });
        }
        if j == b.len() {
            return Ok(least);
        }
    }
}

/// The cell on the highest diagonal, and the steps down from it.
struct Column<B, const SUBSTITUTE: bool> {
    top: usize,
    rising: B,
    /// Unused without substitutions, where every step that does not rise falls.
    falling: B,
}

impl<B: Bits, const SUBSTITUTE: bool> Column<B, SUBSTITUTE> {
    #[inline(always)]
    fn first(rows_above: usize) -> Self {
        let rising = !B::from(0) << rows_above;
        Self {
            top: rows_above,
            rising,
            falling: !rising,
        }
    }

    #[inline(always)]
    fn step(&mut self, equal: B) {
        let Self {
            rising, falling, ..
        } = *self;
        let sum = (equal & rising).wrapping_add(rising);
        if SUBSTITUTE {
            let free = (sum ^ rising) | (equal | falling);
            let not_up = (sum | (rising | equal)) & !falling;
            self.top += (!free).first();
            self.rising = (rising & free) | (not_up & !(free >> 1));
            self.falling = free >> 1 & !not_up;
        } else {
            let rising = sum | (rising & !equal);
            self.top += 2 * rising.first();
            self.rising = rising >> 1 | B::from(1) << (B::ROWS - 1);
        }
    }

    /// The cell this many rows below the top.
    #[inline(always)]
    fn value(&self, rows: usize) -> usize {
        let falling = if SUBSTITUTE {
            self.falling
        } else {
            !self.rising
        };
        self.top + self.rising.count_low(rows) - falling.count_low(rows)
    }
}
