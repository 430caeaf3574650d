//! A matrix as CSV or NPY, written row by row without a second copy.

use std::io::{self, Write};
use std::path::Path;

use geoedit::many::Matrix;

use super::csv::fields;
use crate::failure::{Failure, Result};
use crate::output::{Out, write_number};
use crate::output_file::OutputFile;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Format {
    Csv,
    Npy,
}

impl Format {
    /// By the extension, in any case. A name without one, such as a pipe's, gets CSV.
    pub(super) fn of(path: &Path) -> Result<Self> {
        match path.extension() {
            None => Ok(Self::Csv),
            Some(extension) if extension.eq_ignore_ascii_case("csv") => Ok(Self::Csv),
            Some(extension) if extension.eq_ignore_ascii_case("npy") => Ok(Self::Npy),
            Some(_) => Err(Failure::new(format!(
                "-o must end in .csv or .npy, unlike {}",
                path.display()
            ))),
        }
    }

    pub(super) fn write(
        self,
        out: &mut Out<'_>,
        matrix: &Matrix,
        [rows, columns]: [&[String]; 2],
        file: &OutputFile,
    ) -> io::Result<()> {
        match self {
            Self::Csv => write_csv(out, matrix, &fields(rows, file), &fields(columns, file)),
            Self::Npy => write_npy(out, matrix),
        }
    }
}

fn write_csv(
    out: &mut Out<'_>,
    matrix: &Matrix,
    rows: &[String],
    columns: &[String],
) -> io::Result<()> {
    out.write_all(b"id")?;
    for id in columns {
        write!(out, ",{id}")?;
    }
    writeln!(out)?;
    for (row, id) in rows.iter().enumerate() {
        out.write_all(id.as_bytes())?;
        for value in matrix.row(row) {
            out.write_all(b",")?;
            write_number(out, value)?;
        }
        writeln!(out)?;
    }
    Ok(())
}

/// Version 1.0 of the format, whose header ends in a line feed on a multiple of 64 bytes.
fn write_npy(out: &mut Out<'_>, matrix: &Matrix) -> io::Result<()> {
    const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";
    const HEADER: usize = 128 - MAGIC.len() - size_of::<u16>();
    let (rows, columns) = (matrix.rows(), matrix.columns());
    let header =
        format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({rows}, {columns}), }}");
    out.write_all(MAGIC)?;
    out.write_all(&(HEADER as u16).to_le_bytes())?;
    writeln!(out, "{header:0$}", HEADER - 1)?;
    (0..rows)
        .flat_map(|row| matrix.row(row))
        .try_for_each(|value| out.write_all(&value.to_le_bytes()))
}
