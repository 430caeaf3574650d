//! One row of the table, as a first value and the steps from column to column.

use std::ops::Range;

/// Columns a word.
pub(super) const BITS: usize = 64;

/// The steps along 64 columns, the first in the highest bit. A step in neither set is level.
#[derive(Debug, Clone, Copy)]
pub(super) struct Steps {
    pub(super) up: u64,
    pub(super) down: u64,
}

impl Steps {
    pub(super) const RISING: Self = Self { up: !0, down: 0 };

    /// The change over the first `columns` columns, 1 to 64.
    fn change(self, columns: usize) -> isize {
        let count = |bits: u64| (bits >> (BITS - columns)).count_ones() as isize;
        count(self.up) - count(self.down)
    }
}

/// The values from column `start` on. Past the stored steps they rise by one a column.
#[derive(Debug, Clone, Default)]
pub(super) struct Row {
    start: usize,
    pub(super) first_value: usize,
    pub(super) steps: Vec<Steps>,
}

impl Row {
    /// Becomes row 0.
    pub(super) fn reset(&mut self) {
        (self.start, self.first_value) = (0, 0);
        self.steps.clear();
    }

    pub(super) fn start(&self) -> usize {
        self.start
    }

    /// The value at column `j`, in time linear in the width.
    pub(super) fn value(&self, j: usize) -> usize {
        let (mut value, mut left) = (self.first_value, j - self.start);
        for steps in self.steps.iter().take(left.div_ceil(BITS)) {
            let columns = left.min(BITS);
            value = value.wrapping_add_signed(steps.change(columns));
            left -= columns;
        }
        value + left
    }

    /// The value at the end of a range of columns less that at its start, in time linear in its length.
    pub(super) fn rise(&self, columns: Range<usize>) -> isize {
        let (mut offset, end, mut rise) = (columns.start - self.start, columns.end - self.start, 0);
        while offset < end {
            let Steps { up, down } = *self.steps.get(offset / BITS).unwrap_or(&Steps::RISING);
            let skipped = offset % BITS;
            let len = (BITS - skipped).min(end - offset);
            let (up, down) = (up << skipped, down << skipped);
            rise += Steps { up, down }.change(len);
            offset += len;
        }
        rise
    }

    /// With so many rows to go to column `n`: the column `aim` on the last cell's diagonal, the
    /// nearest one in the table, and the least cost of a whole path, which is the one through there.
    pub(super) fn least(&self, rows_left: usize, n: usize) -> (isize, usize, usize) {
        let aim = n as isize - rows_left as isize;
        let j = aim.max(0) as usize;
        (aim, j, self.value(j) + aim.abs_diff(j as isize))
    }

    /// Drops the columns on the left from which no path ends within `bound`, and gives the column
    /// at which this row meets the highest diagonal that such a path can still visit.
    ///
    /// `aim` is the column on the last cell's diagonal. A path through column `j` costs at least
    /// its value plus `|j - aim|`, a sum that never rises towards `aim` from either side.
    pub(super) fn narrow(&mut self, aim: isize, bound: usize) -> usize {
        let (mut j, mut value, mut dropped) = (self.start, self.first_value, 0);
        for (index, steps) in self.steps.iter().enumerate() {
            (j, value) = (j + BITS, value.wrapping_add_signed(steps.change(BITS)));
            if value + aim.abs_diff(j as isize) <= bound {
                continue;
            }
            if j as isize > aim {
                break;
            }
            (self.start, self.first_value, dropped) = (j, value, index + 1);
        }
        self.steps.drain(..dropped);
        // Going out to the diagonal of column x and back costs (x - j) + (x - aim). No cell to the
        // left of j gets there more cheaply, as the values rise by at most one a column.
        ((bound as isize - value as isize + j as isize + aim) / 2).max(0) as usize
    }
}
