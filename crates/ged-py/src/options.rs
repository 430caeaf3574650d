//! The keywords that the comparing functions share.

use std::time::Duration;

use geoedit::{Comparer, Gap, Method, Threads};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::types::{PyAnyMethods, PyBool};
use pyo3::{Borrowed, Bound, FromPyObject, PyAny, PyErr, PyResult};

use crate::arrays::Kind;
use crate::failure::{Failure, Result};

/// Read from the tuple `(geographic, gap, method, alpha, seed, time_limit, threads)`.
#[derive(Debug)]
pub(crate) struct Options {
    pub(crate) kind: Kind,
    pub(crate) method: Method,
    pub(crate) comparer: Comparer,
}

impl<'a, 'py> FromPyObject<'a, 'py> for Options {
    type Error = Failure;

    fn extract(tuple: Borrowed<'a, 'py, PyAny>) -> Result<Self> {
        type Any<'py> = Bound<'py, PyAny>;
        type Maybe<'py> = Option<Any<'py>>;
        let (geographic, gap, method, alpha, seed, time_limit, threads) =
            tuple.extract::<(bool, Maybe, Any, Maybe, Any, Maybe, Maybe)>()?;
        let method = text("method", &method)?.parse()?;
        let mut comparer = Comparer::new().method(method).seed(whole("seed", &seed)?);
        if let Some(gap) = gap {
            comparer = comparer.gap(Gap::new(real("gap", &gap)?)?);
        }
        if let Some(alpha) = alpha {
            comparer = comparer.alpha(real("alpha", &alpha)?);
        }
        if let Some(limit) = time_limit {
            let seconds = Duration::try_from_secs_f64(real("time_limit", &limit)?);
            let refusal = || format!("time_limit must be zero or more seconds, not {limit:?}");
            comparer = comparer.time_limit(seconds.map_err(|_| Failure::value(refusal()))?);
        }
        if let Some(threads) = threads {
            comparer = comparer.threads(self::threads(&threads)?);
        }
        Ok(Self {
            kind: Kind::new(geographic),
            method,
            comparer,
        })
    }
}

impl Options {
    /// Roughly the work, in cells of the exact engine, of a table with sides of these sizes.
    pub(crate) fn cells(&self, a: f64, b: f64) -> f64 {
        // The other methods repeat their work over many grids.
        let repeats = if self.method == Method::Exact {
            1.0
        } else {
            100.0
        };
        a * b * repeats
    }
}

pub(crate) fn threads(value: &Bound<'_, PyAny>) -> Result<Threads> {
    if value.extract::<i64>().is_ok_and(|count| count < 1) {
        let refusal = format!("threads must be at least 1, or None for every core, not {value}");
        return Err(Failure::value(refusal));
    }
    Ok(Threads::new(count("threads", value)?)?)
}

pub(crate) fn real(name: &str, value: &Bound<'_, PyAny>) -> PyResult<f64> {
    let number = value
        .extract()
        .ok()
        .filter(|_| !value.is_instance_of::<PyBool>());
    number.ok_or_else(|| wrong_type(name, "a number", value))
}

pub(crate) fn text(name: &str, value: &Bound<'_, PyAny>) -> PyResult<String> {
    value
        .extract()
        .map_err(|_| wrong_type(name, "a string", value))
}

pub(crate) fn whole(name: &str, value: &Bound<'_, PyAny>) -> PyResult<u64> {
    value.extract().map_err(|error: PyErr| {
        if error.is_instance_of::<PyTypeError>(value.py()) {
            wrong_type(name, "an integer", value)
        } else {
            PyValueError::new_err(format!("{name} is negative or too large: {value}"))
        }
    })
}

pub(crate) fn count(name: &str, value: &Bound<'_, PyAny>) -> PyResult<usize> {
    Ok(whole(name, value)?.try_into().unwrap_or(usize::MAX))
}

fn wrong_type(name: &str, wanted: &str, value: &Bound<'_, PyAny>) -> PyErr {
    PyTypeError::new_err(format!("{name} must be {wanted}, not {value:?}"))
}
