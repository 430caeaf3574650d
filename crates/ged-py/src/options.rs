//! The keywords that the comparing functions share.

use std::time::Duration;

use geoedit::{Comparer, Gap, Method, Threads};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::types::{PyAnyMethods, PyBool, PyDict, PyDictMethods, PyStringMethods};
use pyo3::{Borrowed, Bound, FromPyObject, PyAny, PyErr, PyResult};

use crate::failure::{Failure, Result};

/// Read from a dict of keywords, the `Options` of `_types.py`. What it lacks has its default.
#[derive(Debug)]
pub(crate) struct Options {
    method: Method,
    pub(crate) comparer: Comparer,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::Exact,
            comparer: Comparer::new(),
        }
    }
}

impl<'a, 'py> FromPyObject<'a, 'py> for Options {
    type Error = Failure;

    fn extract(keywords: Borrowed<'a, 'py, PyAny>) -> Result<Self> {
        let Self {
            mut method,
            mut comparer,
        } = Self::default();
        for (name, value) in keywords.cast::<PyDict>().map_err(PyErr::from)?.iter() {
            let name = name.str()?;
            let name = name.to_str()?;
            comparer = match name {
                "gap" | "alpha" | "time_limit" | "tolerance" | "threads" if value.is_none() => {
                    comparer
                }
                "gap" => comparer.gap(Gap::new(real(name, &value)?)?),
                "method" => {
                    method = text(name, &value)?.parse()?;
                    comparer.method(method)
                }
                "alpha" => comparer.alpha(real(name, &value)?),
                "seed" => comparer.seed(whole(name, &value)?),
                "time_limit" => comparer.time_limit(seconds(name, &value)?),
                "tolerance" => comparer.tolerance(real(name, &value)?),
                "threads" => comparer.threads(threads(&value)?),
                _ => return Err(PyTypeError::new_err(format!("no option is called {name}")).into()),
            };
        }
        Ok(Self { method, comparer })
    }
}

impl Options {
    /// A rough forecast of the work on two inputs of these [`Rows::size`](crate::arrays::Rows::size)s,
    /// in cells of the exact engine.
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

fn seconds(name: &str, value: &Bound<'_, PyAny>) -> Result<Duration> {
    Duration::try_from_secs_f64(real(name, value)?).map_err(|_| {
        Failure::value(format!(
            "{name} must be zero or more seconds, not {value:?}"
        ))
    })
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

fn whole(name: &str, value: &Bound<'_, PyAny>) -> PyResult<u64> {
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
