//! Reading files.

use std::path::PathBuf;

use ged_io::{Reader, Spelling};
use numpy::{IntoPyArray, PyArray2};
use pyo3::pybacked::PyBackedBytes;
use pyo3::{Bound, FromPyObject, PyAny, Python, pyfunction};

use crate::arrays::Rows;
use crate::failure::Result;
use crate::job;
use crate::options;
use crate::pair::Timed;

/// The keywords of `read`, each as the text that the command's flag would take.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Keywords {
    format: Option<String>,
    columns: Option<Vec<String>>,
    id: Option<String>,
    elevation: bool,
    skip_missing: bool,
    max_decompressed: Option<String>,
    delimiter: Option<String>,
    decimal: Option<String>,
    header: Option<String>,
    coordinates: Option<String>,
}

impl Keywords {
    fn reader(self) -> Result<Reader> {
        let mut reader = Reader::new().spelling(Spelling::Keywords);
        if let Some(format) = self.format {
            reader = reader.format(format.parse()?);
        }
        if let Some(columns) = self.columns {
            reader = reader.columns(columns);
        }
        if let Some(id) = self.id {
            reader = reader.id(id);
        }
        if self.elevation {
            reader = reader.elevation();
        }
        if self.skip_missing {
            reader = reader.skip_missing();
        }
        if let Some(size) = self.max_decompressed {
            reader = reader.max_decompressed(ged_io::parse_size(&size)?);
        }
        if let Some(delimiter) = self.delimiter {
            reader = reader.delimiter(delimiter.parse()?);
        }
        if let Some(decimal) = self.decimal {
            reader = reader.decimal(decimal.parse()?);
        }
        if let Some(header) = self.header {
            reader = reader.header(header.parse()?);
        }
        if let Some(coordinates) = self.coordinates {
            reader = reader.coordinates(coordinates.parse()?);
        }
        Ok(reader)
    }

    fn geographic_width(&self) -> usize {
        if self.elevation { 3 } else { 2 }
    }
}

/// Points and times, whether they are geographic, the note, and the warnings.
#[pyfunction]
pub(crate) fn read<'py>(
    py: Python<'py>,
    path: PathBuf,
    content: Option<PyBackedBytes>,
    keywords: Keywords,
) -> Result<(Timed<'py>, bool, String, Vec<String>)> {
    let (width, reader) = (keywords.geographic_width(), keywords.reader()?);
    let (rows, times, geographic, note, warnings) =
        job::run(py, f64::INFINITY, None, move |control| {
            let reader = reader.control(control);
            let recording = match content {
                Some(content) => reader.read_bytes(&path.to_string_lossy(), &content)?,
                None => reader.read(path)?,
            };
            let (note, warnings) = (recording.note().to_owned(), recording.warnings().to_vec());
            let times = recording.times().map(<[f64]>::to_vec);
            let geographic = recording.sequence().is_geographic();
            Ok((
                Rows::of(recording.into_sequence(), width),
                times,
                geographic,
                note,
                warnings,
            ))
        })?;
    let timed = (
        rows.into_array(py),
        times.map(|times| times.into_pyarray(py)),
    );
    Ok((timed, geographic, note, warnings))
}

type Member<'py> = (String, Bound<'py, PyArray2<f64>>, bool);

/// Each sequence's id, points and whether they are geographic; the note; and the warnings.
#[pyfunction]
pub(crate) fn read_collection<'py>(
    py: Python<'py>,
    paths: Vec<PathBuf>,
    keywords: Keywords,
    threads: Option<Bound<'py, PyAny>>,
) -> Result<(Vec<Member<'py>>, String, Vec<String>)> {
    let (width, reader) = (keywords.geographic_width(), keywords.reader()?);
    let threads = threads.as_ref().map(options::threads).transpose()?;
    let (members, note, warnings) = job::run(py, f64::INFINITY, None, move |control| {
        let reader = reader.control(control).threads(threads.unwrap_or_default());
        let collection = reader.read_collection(paths)?;
        let (note, warnings) = (collection.note().to_owned(), collection.warnings().to_vec());
        let (ids, sequences) = collection.into_parts();
        let members = ids.into_iter().zip(sequences);
        let members = members.map(|(id, own)| (id, own.is_geographic(), Rows::of(own, width)));
        Ok((members.collect::<Vec<_>>(), note, warnings))
    })?;
    let members = members.into_iter();
    let members = members.map(|(id, geographic, rows)| (id, rows.into_array(py), geographic));
    Ok((members.collect(), note, warnings))
}
