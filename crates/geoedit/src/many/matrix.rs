//! A table of distances or similarities.

use std::cmp::Ordering;

use ged_core::{Control, Gap, Result, Work};

use super::{Measure, memory};

/// What [`matrix`](fn@super::matrix) and [`cross_matrix`](super::cross_matrix) return. A matrix of
/// all pairs stores each pair once. Every method is O(1).
#[derive(Debug, Clone, PartialEq)]
pub struct Matrix {
    shape: Shape,
    values: Vec<f64>,
    measure: Measure,
    gap: Gap,
    pub(super) work: Work,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Shape {
    /// All pairs of so many sequences.
    Triangle(usize),
    /// Rows and columns.
    Rectangle(usize, usize),
}

impl Matrix {
    pub(super) fn zeros(
        shape: Shape,
        measure: Measure,
        gap: Gap,
        control: &Control,
    ) -> Result<Self> {
        let (count, rows, columns) = match shape {
            Shape::Triangle(n) => (n as u128 * n.saturating_sub(1) as u128 / 2, n, n),
            Shape::Rectangle(rows, columns) => (rows as u128 * columns as u128, rows, columns),
        };
        let what = || format!("a matrix of {rows} by {columns} sequences ({count} pairs)");
        Ok(Self {
            shape,
            values: memory::zeros(count, what, control)?,
            measure,
            gap,
            work: Work::default(),
        })
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        match self.shape {
            Shape::Triangle(rows) | Shape::Rectangle(rows, _) => rows,
        }
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        match self.shape {
            Shape::Triangle(columns) | Shape::Rectangle(_, columns) => columns,
        }
    }

    /// One entry; `None` outside the matrix. Among all pairs, the diagonal is distance 0 or
    /// similarity 1.
    #[inline]
    pub fn get(&self, row: usize, column: usize) -> Option<f64> {
        (row < self.rows() && column < self.columns()).then(|| self.entry(row, column))
    }

    /// The entries of one row, the diagonal included. Panics past the last row, as a slice does.
    pub fn row(&self, row: usize) -> impl ExactSizeIterator<Item = f64> + Clone {
        assert!(row < self.rows(), "no row {row} among {}", self.rows());
        (0..self.columns()).map(move |column| self.entry(row, column))
    }

    /// The stored entries, row after row. For all pairs they are those above the diagonal, (0, 1),
    /// (0, 2), ..., (1, 2), ..., which is SciPy's condensed form.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The [`values`](Self::values), without a copy.
    pub fn into_values(self) -> Vec<f64> {
        self.values
    }

    /// What the entries are.
    pub fn measure(&self) -> Measure {
        self.measure
    }

    /// The gap that was used.
    pub fn gap(&self) -> Gap {
        self.gap
    }

    /// What it took.
    pub fn work(&self) -> Work {
        self.work
    }

    #[inline]
    fn entry(&self, row: usize, column: usize) -> f64 {
        match self.slot(row, column) {
            Some(slot) => self.values[slot],
            None => self.measure.of(0.0, self.gap, 0),
        }
    }

    pub(super) fn set(&mut self, row: usize, column: usize, value: f64) {
        if let Some(slot) = self.slot(row, column) {
            self.values[slot] = value;
        }
    }

    #[inline]
    fn slot(&self, row: usize, column: usize) -> Option<usize> {
        let above = |n: usize, i: usize, j: usize| i * (2 * n - i - 1) / 2 + (j - i - 1);
        match (self.shape, row.cmp(&column)) {
            (Shape::Rectangle(_, columns), _) => Some(row * columns + column),
            (Shape::Triangle(n), Ordering::Less) => Some(above(n, row, column)),
            (Shape::Triangle(n), Ordering::Greater) => Some(above(n, column, row)),
            (Shape::Triangle(_), Ordering::Equal) => None,
        }
    }
}
