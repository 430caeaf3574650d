//! Errors, as the exceptions that Python users expect.

use std::io;

use geoedit::Error;
use pyo3::PyErr;
use pyo3::exceptions::{PyMemoryError, PyValueError};

/// An exception waiting to be raised. It can be made without the interpreter lock.
#[derive(Debug)]
pub(crate) struct Failure(PyErr);

pub(crate) type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    pub(crate) fn value(message: String) -> Self {
        Self(PyValueError::new_err(message))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::TooLarge { .. } => Self(PyMemoryError::new_err(error.to_string())),
            _ => Self::value(error.to_string()),
        }
    }
}

impl From<ged_io::Error> for Failure {
    fn from(error: ged_io::Error) -> Self {
        match error.kind() {
            // PyO3 picks the subclass of `OSError` by the kind.
            ged_io::ErrorKind::Io(kind) => Self(io::Error::new(kind, error.to_string()).into()),
            _ => Self::value(error.to_string()),
        }
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        failure.0
    }
}
