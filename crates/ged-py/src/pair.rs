//! Calls on one or two sequences.

use ged_report::{Format, Report};
use geoedit::{
    Comparer, Comparison, Gap, Matching, Method, Note, Resampling, Score, Sequence, Side,
};
use numpy::{IntoPyArray, PyArray1, PyArray2, PyReadonlyArray2};
use pyo3::{Bound, FromPyObject, PyAny, Python, pyfunction};

use crate::arrays::{Array, Kind, Rows, table};
use crate::failure::Result;
use crate::job::{self, Progress};
use crate::options::{Options, count, real};

/// Copies two arrays, and does some work on their sequences.
fn on_pair<T: Send + 'static>(
    [(a_name, a), (b_name, b)]: [(&'static str, &Array<'_>); 2],
    options: Options,
    progress: Progress<'_>,
    work: impl FnOnce(&Comparer, &Sequence, &Sequence) -> Result<T> + Send + 'static,
) -> Result<T> {
    let (py, a, b) = (a.py(), Rows::copy(a)?, Rows::copy(b)?);
    let (cells, kind) = (options.cells(a.size(), b.size()), options.kind);
    job::compare(py, options.comparer, cells, progress, move |comparer| {
        let (a, b) = (
            a.into_sequence(a_name, kind)?,
            b.into_sequence(b_name, kind)?,
        );
        work(comparer, &a, &b)
    })
}

fn limit(max_distance: Option<Bound<'_, PyAny>>) -> Result<f64> {
    Ok(max_distance.map_or(Ok(f64::INFINITY), |value| real("max_distance", &value))?)
}

/// The distance, unless it is beyond the limit, and what to warn of.
#[pyfunction]
pub(crate) fn distance(
    a: Array<'_>,
    b: Array<'_>,
    options: Options,
    max_distance: Option<Bound<'_, PyAny>>,
    progress: Progress<'_>,
) -> Result<(Option<f64>, Vec<String>)> {
    let limit = limit(max_distance)?;
    on_pair(
        [("a", &a), ("b", &b)],
        options,
        progress,
        move |comparer, a, b| {
            Ok(match comparer.distance_within(a, b, limit)? {
                Some(score) => (Some(score.distance), warnings(comparer, a, b, &score)?),
                None => (None, Vec::new()),
            })
        },
    )
}

/// Distance, lower bound, similarity, gap, method and alpha.
type Figures = (f64, f64, f64, f64, &'static str, Option<f64>);
type Aligned<'py> = (Figures, Bound<'py, PyArray2<i64>>, Vec<String>);

/// The figures, the pairs and what to warn of, unless the distance is beyond the limit.
#[pyfunction]
pub(crate) fn align<'py>(
    a: Array<'py>,
    b: Array<'py>,
    options: Options,
    max_distance: Option<Bound<'py, PyAny>>,
    progress: Progress<'py>,
) -> Result<Option<Aligned<'py>>> {
    let limit = limit(max_distance)?;
    let found = on_pair(
        [("a", &a), ("b", &b)],
        options,
        progress,
        move |comparer, a, b| {
            let Some(Comparison {
                score, matching, ..
            }) = comparer.align_within(a, b, limit)?
            else {
                return Ok(None);
            };
            let pairs: Vec<_> = matching
                .iter()
                .flat_map(|(i, j)| [i as i64, j as i64])
                .collect();
            Ok(Some((score, pairs, warnings(comparer, a, b, &score)?)))
        },
    )?;
    Ok(found.map(|(score, pairs, warnings)| {
        let Score {
            distance,
            lower_bound,
            similarity,
            gap,
            method,
            alpha,
            ..
        } = score;
        let figures = (
            distance,
            lower_bound,
            similarity,
            gap.get(),
            method.name(),
            alpha,
        );
        (figures, table(a.py(), pairs.len() / 2, 2, pairs), warnings)
    }))
}

/// The notes that are about the method, and so should reach a caller who did not ask for notes.
fn warnings(comparer: &Comparer, a: &Sequence, b: &Sequence, score: &Score) -> Result<Vec<String>> {
    if !matches!(score.method, Method::Sqrt | Method::Alpha) {
        return Ok(Vec::new());
    }
    let mut notes = comparer.notes(a, b, score)?;
    notes.retain(|note| matches!(note, Note::AlphaClamped { .. } | Note::EmptyMatching));
    Ok(notes.iter().map(advice).collect())
}

/// A note, with its cure as Python spells it.
fn advice(note: &Note) -> String {
    match *note {
        Note::SpacingDiffers { step, .. } | Note::Sparse { step, .. } => {
            format!("{note}; use geoedit.resample with step={step:?} on both")
        }
        Note::GapTooSmall { gap, .. } => format!("{note}; try gap={:?}", gap.get()),
        Note::AlphaClamped { used, .. } => format!("{note}: {used:.2}"),
        Note::EmptyMatching => format!("{note}; try method=\"approx\""),
        _ => note.to_string(),
    }
}

/// The notes on an alignment that Python has kept, perhaps through a pickle.
#[pyfunction]
pub(crate) fn notes(
    a: Array<'_>,
    b: Array<'_>,
    options: Options,
    figures: (f64, f64, f64),
) -> Result<Vec<String>> {
    on_pair(
        [("a", &a), ("b", &b)],
        options,
        None,
        move |comparer, a, b| {
            // A score has no constructor; that of nothing brings the gap and the method.
            let nothing = Sequence::new(Vec::new(), 1)?;
            let mut score = comparer.distance(&nothing, &nothing)?;
            (score.distance, score.lower_bound, score.similarity) = figures;
            Ok(comparer.notes(a, b, &score)?.iter().map(advice).collect())
        },
    )
}

fn matching(pairs: &PyReadonlyArray2<'_, i64>) -> Result<Matching> {
    let pairs = pairs.as_array();
    let rows = pairs.rows().into_iter();
    Ok(Matching::new(
        rows.map(|row| (row[0] as usize, row[1] as usize)),
    )?)
}

/// Side, start, end, distance along, length and largest offset.
type Run = (&'static str, usize, usize, f64, f64, f64);

#[pyfunction]
pub(crate) fn divergences(
    a: Array<'_>,
    b: Array<'_>,
    options: Options,
    pairs: PyReadonlyArray2<'_, i64>,
) -> Result<Vec<Run>> {
    let matching = matching(&pairs)?;
    on_pair(
        [("a", &a), ("b", &b)],
        options,
        None,
        move |comparer, a, b| {
            let runs = comparer.divergences(a, b, &matching)?.into_iter();
            Ok(runs
                .map(|r| {
                    (
                        r.side.name(),
                        r.start,
                        r.end,
                        r.along,
                        r.length,
                        r.max_offset,
                    )
                })
                .collect())
        },
    )
}

/// What a report shows beside the sequences and their pairs.
#[derive(FromPyObject)]
pub(crate) struct Captions<'py> {
    #[pyo3(item)]
    gap: f64,
    #[pyo3(item)]
    lower_bound: f64,
    #[pyo3(item)]
    names: [Option<String>; 2],
    #[pyo3(item)]
    times: [Option<Array<'py>>; 2],
    #[pyo3(item)]
    notes: Vec<String>,
}

/// The text of a report, in the format that the extension of `file` names.
#[pyfunction]
pub(crate) fn render(
    a: Array<'_>,
    b: Array<'_>,
    options: Options,
    pairs: PyReadonlyArray2<'_, i64>,
    captions: Captions<'_>,
    file: std::path::PathBuf,
) -> Result<String> {
    let (format, matching) = (Format::from_path(file)?, matching(&pairs)?);
    let Captions {
        gap,
        lower_bound,
        names,
        times,
        notes,
    } = captions;
    let [times_a, times_b] = times.map(|times| times.as_ref().map(Rows::copy).transpose());
    let times = [times_a?, times_b?];
    on_pair(
        [("a", &a), ("b", &b)],
        options,
        None,
        move |comparer, a, b| {
            let divergences = comparer.divergences(a, b, &matching)?;
            let mut report = Report::new(a, b, Gap::new(gap)?, &matching)?
                .lower_bound(lower_bound)
                .divergences(&divergences)?;
            for ((side, name), times) in [Side::A, Side::B].into_iter().zip(names).zip(&times) {
                if let Some(name) = name {
                    report = report.name(side, name);
                }
                if let Some(times) = times {
                    report = report.times(side, times.values())?;
                }
            }
            Ok(notes
                .into_iter()
                .fold(report, Report::note)
                .render(format)?)
        },
    )
}

/// Start, end, distance and similarity of each window.
#[pyfunction]
pub(crate) fn find(
    query: Array<'_>,
    long: Array<'_>,
    options: Options,
    k: Bound<'_, PyAny>,
    progress: Progress<'_>,
) -> Result<Vec<(usize, usize, f64, f64)>> {
    let k = count("k", &k)?;
    let named = [("query", &query), ("long", &long)];
    on_pair(named, options, progress, move |comparer, query, long| {
        let windows = geoedit::many::find(comparer, query, long, k)?.windows;
        Ok(windows
            .iter()
            .map(|w| (w.start, w.end, w.distance, w.similarity))
            .collect())
    })
}

pub(crate) type Timed<'py> = (Bound<'py, PyArray2<f64>>, Option<Bound<'py, PyArray1<f64>>>);

/// The new points, and their times if there were any.
#[pyfunction]
pub(crate) fn resample<'py>(
    py: Python<'py>,
    points: Array<'py>,
    times: Option<Array<'py>>,
    geographic: bool,
    step: Option<Bound<'py, PyAny>>,
    count: Bound<'py, PyAny>,
) -> Result<Timed<'py>> {
    let rule = match step {
        Some(step) => Resampling::step(real("step", &step)?)?,
        None => Resampling::count(self::count("count", &count)?)?,
    };
    let (rows, times) = (
        Rows::copy(&points)?,
        times.as_ref().map(Rows::copy).transpose()?,
    );
    // Resampling cannot be cancelled, and its size is capped, so nothing is gained by watching it.
    let (rows, times) = py.detach(|| -> Result<_> {
        let width = rows.width();
        let sequence = rows.into_sequence("sequence", Kind::new(geographic))?;
        let (even, times) = match times {
            Some(times) => rule
                .apply_with_times(&sequence, times.values())
                .map(|(even, times)| (even, Some(times)))?,
            None => (rule.apply(&sequence)?, None),
        };
        Ok((Rows::of(even, width), times))
    })?;
    Ok((
        rows.into_array(py),
        times.map(|times| times.into_pyarray(py)),
    ))
}
