//! Calls on collections.

use geoedit::many::{self, Measure, Neighbour};
use geoedit::{Comparer, Sequence};
use numpy::{IntoPyArray, PyArray1, PyArray2};
use pyo3::{Bound, PyAny, Python, pyfunction};

use crate::arrays::{Array, Rows, table};
use crate::failure::Result;
use crate::job::{self, Progress};
use crate::options::{Options, count, text};

/// Arrays, and the name of the argument that they came in.
type Named<'py> = (String, Vec<Array<'py>>);

/// Copies one or two collections, and does some work on their sequences.
fn on_collections<T: Send + 'static>(
    py: Python<'_>,
    (first, second): (Named<'_>, Option<Named<'_>>),
    options: Options,
    progress: Progress<'_>,
    work: impl FnOnce(&Comparer, &[Sequence], Option<&[Sequence]>) -> Result<T> + Send + 'static,
) -> Result<T> {
    let copy = |(name, arrays): Named<'_>| Rows::copy_all(&arrays).map(|rows| (name, rows));
    let (first, second) = (copy(first)?, second.map(copy).transpose()?);
    let size = |(_, rows): &(String, Vec<Rows>)| rows.iter().map(Rows::size).sum();
    let cells = options.cells(size(&first), size(second.as_ref().unwrap_or(&first)));
    let kind = options.kind;
    job::compare(py, options.comparer, cells, progress, move |comparer| {
        let check = |(name, rows): (String, _)| Rows::into_sequences(rows, &name, kind);
        let (first, second) = (check(first)?, second.map(check).transpose()?);
        work(comparer, &first, second.as_deref())
    })
}

/// The entries row after row: of all pairs above the diagonal, or of one collection by another.
#[pyfunction]
pub(crate) fn matrix<'py>(
    py: Python<'py>,
    collections: (Named<'py>, Option<Named<'py>>),
    options: Options,
    measure: Bound<'py, PyAny>,
    progress: Progress<'py>,
) -> Result<Bound<'py, PyArray1<f64>>> {
    let measure: Measure = text("measure", &measure)?.parse()?;
    let matrix = on_collections(py, collections, options, progress, move |comparer, a, b| {
        Ok(match b {
            Some(b) => many::cross_matrix(comparer, a, b, measure)?,
            None => many::matrix(comparer, a, measure)?,
        })
    })?;
    Ok(matrix.into_values().into_pyarray(py))
}

type Table<'py, T> = Bound<'py, PyArray2<T>>;

/// Indices, distances and similarities, a row for each of the first collection: its nearest in the
/// second, or without one among the others of its own.
#[pyfunction]
pub(crate) fn nearest<'py>(
    py: Python<'py>,
    collections: (Named<'py>, Option<Named<'py>>),
    options: Options,
    measure: Bound<'py, PyAny>,
    k: Bound<'py, PyAny>,
    progress: Progress<'py>,
) -> Result<(Table<'py, i64>, Table<'py, f64>, Table<'py, f64>)> {
    let (measure, k): (Measure, _) = (text("measure", &measure)?.parse()?, count("k", &k)?);
    let (found, available) =
        on_collections(py, collections, options, progress, move |comparer, a, b| {
            Ok(match b {
                Some(b) => (many::nearest_each(comparer, a, b, k, measure)?, b.len()),
                None => (
                    many::nearest_others(comparer, a, k, measure)?,
                    a.len().max(1) - 1,
                ),
            })
        })?;
    let (rows, columns) = (found.len(), k.min(available));
    let all = || found.iter().flat_map(|nearest| &nearest.neighbours);
    let reals = |field: fn(&Neighbour) -> f64| table(py, rows, columns, all().map(field).collect());
    Ok((
        table(py, rows, columns, all().map(|n| n.index as i64).collect()),
        reals(|n| n.distance),
        reals(|n| n.similarity),
    ))
}

/// Raises what a matrix of these collections would, but for its size, and computes nothing.
#[pyfunction]
pub(crate) fn check<'py>(
    py: Python<'py>,
    collections: (Named<'py>, Option<Named<'py>>),
    options: Options,
    measure: Bound<'py, PyAny>,
) -> Result<()> {
    let measure: Measure = text("measure", &measure)?.parse()?;
    on_collections(py, collections, options, None, move |comparer, a, b| {
        let b = b.unwrap_or_default();
        for collection in [a, b] {
            many::cross_matrix(comparer, collection, &[], measure)?;
        }
        let [a, b] = [a, b].map(|all| all.iter().find(|sequence| !sequence.is_empty()));
        Ok(a.zip(b).map_or(Ok(()), |(a, b)| comparer.check(a, b))?)
    })
}
