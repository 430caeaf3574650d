//! Arrays to sequences, and back.

use std::fmt::Display;

use geoedit::{Error, Position, Sequence};
use numpy::ndarray::Array2;
use numpy::{Element, IntoPyArray, PyArray2, PyArrayDyn, PyArrayMethods, PyUntypedArrayMethods};
use pyo3::types::PyAnyMethods;
use pyo3::{Bound, PyErr, Python};

use crate::failure::{Failure, Result};

pub(crate) type Array<'py> = Bound<'py, PyArrayDyn<f64>>;

/// A copy of an array, which no other thread can change once the lock is released.
#[derive(Debug)]
pub(crate) struct Rows {
    values: Vec<f64>,
    width: usize,
}

impl Rows {
    pub(crate) fn copy(array: &Array<'_>) -> Result<Self> {
        // A slice of any other layout would be out of order, or is refused.
        if !(array.is_c_contiguous() && array.is_aligned()) {
            let plain = array.call_method0("copy")?;
            return Self::copy(plain.cast().map_err(PyErr::from)?);
        }
        let mut values = Vec::new();
        values
            .try_reserve_exact(array.len())
            .map_err(|_| Error::TooLarge {
                what: "a copy of the array".into(),
                bytes: 8 * array.len() as u128,
            })?;
        let borrowed = array.try_readonly().map_err(PyErr::from)?;
        values.extend_from_slice(borrowed.as_slice().map_err(PyErr::from)?);
        let width = array.shape().get(1).copied().unwrap_or(1);
        Ok(Self { values, width })
    }

    pub(crate) fn copy_all(arrays: &[Array<'_>]) -> Result<Vec<Self>> {
        let copy = |array: &Array<'_>| {
            array.py().check_signals()?;
            Self::copy(array)
        };
        arrays.iter().map(copy).collect()
    }

    /// The side of a table that these rows make, in a measure whose product is about its cells.
    pub(crate) fn size(&self) -> f64 {
        (self.values.len() + 8 * self.width) as f64 / (self.width.max(1) as f64).sqrt()
    }

    pub(crate) fn width(&self) -> usize {
        self.width
    }

    pub(crate) fn values(&self) -> &[f64] {
        &self.values
    }

    /// Checks the points. Geographic rows are latitude, longitude and perhaps elevation.
    pub(crate) fn into_sequence(self, name: impl Display, kind: Kind) -> Result<Sequence> {
        let sequence = match kind {
            Kind::Plain => Sequence::new(self.values, self.width),
            Kind::Geographic => {
                let rows = self.values.chunks_exact(self.width.max(2));
                Sequence::from_positions(rows.map(|row| {
                    Position::new(row[0], row[1]).with_elevation(*row.get(2).unwrap_or(&0.0))
                }))
            }
        };
        sequence.map_err(|cause| Failure::value(format!("{name}: {cause}")))
    }

    pub(crate) fn into_sequences(all: Vec<Self>, name: &str, kind: Kind) -> Result<Vec<Sequence>> {
        let check = |(index, rows): (usize, Self)| {
            rows.into_sequence(format_args!("{name}[{index}]"), kind)
        };
        all.into_iter().enumerate().map(check).collect()
    }

    /// The rows of a sequence; a geographic one has `geographic_width` columns, 2 or 3.
    pub(crate) fn of(sequence: Sequence, geographic_width: usize) -> Self {
        if !sequence.is_geographic() {
            return Self {
                width: sequence.dimension(),
                values: sequence.into_coordinates(),
            };
        }
        let positions = (0..sequence.len()).filter_map(|index| sequence.position(index));
        let row = |position: Position| {
            let [latitude, longitude] =
                [position.latitude, position.longitude].map(|x| as_written(x, 1e10, 1e-13));
            let row = [
                latitude,
                longitude,
                as_written(position.elevation, 1e4, 1e-8),
            ];
            row.into_iter().take(geographic_width)
        };
        Self {
            values: positions.flat_map(row).collect(),
            width: geographic_width,
        }
    }

    pub(crate) fn into_array(self, py: Python<'_>) -> Bound<'_, PyArray2<f64>> {
        table(py, self.values.len() / self.width, self.width, self.values)
    }
}

/// What the columns of an array mean.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Plain,
    Geographic,
}

impl Kind {
    pub(crate) fn new(geographic: bool) -> Self {
        if geographic {
            Self::Geographic
        } else {
            Self::Plain
        }
    }
}

/// Undoes the rounding of the way to Earth-centred coordinates and back, so that a value written
/// with few decimals comes out as it was written.
fn as_written(value: f64, scale: f64, rounding: f64) -> f64 {
    let short = (value * scale).round() / scale + 0.0;
    if (short - value).abs() <= rounding {
        short
    } else {
        value
    }
}

/// Hands values, row after row, to NumPy without a copy.
pub(crate) fn table<T: Element>(
    py: Python<'_>,
    rows: usize,
    columns: usize,
    values: Vec<T>,
) -> Bound<'_, PyArray2<T>> {
    let table = Array2::from_shape_vec((rows, columns), values);
    table.expect("the rows are whole").into_pyarray(py)
}
