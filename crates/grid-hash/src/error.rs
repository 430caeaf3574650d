//! What can go wrong.

use std::fmt;

/// Why a grid or its input was refused. Indices start at 0.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The side of a cell is not a number from 1e-290 to 1e290.
    Side(f64),
    /// A shift is not a number from zero to the side.
    Shift(f64),
    /// The grid has no axes.
    ZeroDimension,
    /// The coordinates do not divide into whole points, or are not the one point asked for.
    PartialPoint {
        /// How many coordinates there are.
        coordinates: usize,
        /// How many make a point.
        dimension: usize,
    },
    /// A coordinate is NaN or infinite.
    Coordinate {
        /// Index of the sequence; 0 in calls that take only one.
        sequence: usize,
        /// Index of the point.
        point: usize,
        /// The refused value.
        value: f64,
    },
    /// A coordinate lies more than 2⁵⁰ cells from the origin, so its cell has no integer index.
    OutOfRange(f64),
    /// One call was given more than 2³¹ - 1 points in all.
    TooManyPoints(usize),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Side(side) => write!(
                f,
                "the side of a cell must be a number from 1e-290 to 1e290, not {side:?}"
            ),
            Self::Shift(shift) => write!(
                f,
                "a shift must be a number from 0 to the side of a cell, not {shift:?}"
            ),
            Self::ZeroDimension => write!(f, "a grid needs at least one dimension"),
            Self::PartialPoint {
                coordinates,
                dimension,
            } => write!(
                f,
                "got {coordinates} coordinates where a point has {dimension}"
            ),
            Self::Coordinate {
                sequence,
                point,
                value,
            } => write!(
                f,
                "point {point} of sequence {sequence} has the coordinate {value}, which is not a finite number"
            ),
            Self::OutOfRange(value) => write!(
                f,
                "the coordinate {value:e} is more than 2^50 cells from the origin"
            ),
            Self::TooManyPoints(points) => {
                write!(f, "{points} points are more than the limit of {}", i32::MAX)
            }
        }
    }
}

impl std::error::Error for Error {}
