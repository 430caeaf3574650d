//! A matrix as CSV or NPY, written row by row without a second copy.

use std::io::{self, Write};
use std::path::Path;

use geoedit::many::Matrix;

use crate::failure::{Failure, Result};
use crate::output::{Out, write_number};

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
        rows: &[String],
        columns: &[String],
    ) -> io::Result<()> {
        match self {
            Self::Csv => write_csv(out, matrix, rows, columns),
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
        write!(out, ",{}", field(id))?;
    }
    writeln!(out)?;
    for (row, id) in rows.iter().enumerate() {
        out.write_all(field(id).as_bytes())?;
        for value in matrix.row(row) {
            out.write_all(b",")?;
            write_number(out, value)?;
        }
        writeln!(out)?;
    }
    Ok(())
}

/// An id as a CSV field that a spreadsheet shows as text.
///
/// One that would be run as a formula gains an apostrophe. So does one that only apostrophes keep
/// from being a formula, or two ids could end up the same.
fn field(id: &str) -> String {
    let start = id.trim_start_matches(|c: char| c == '\'' || c.is_whitespace() || c.is_control());
    let is_negative_number = id.strip_prefix('-').is_some_and(|digits| {
        digits
            .bytes()
            .all(|byte| byte.is_ascii_digit() || byte == b'.')
            && id.parse::<f64>().is_ok()
    });
    let runs = start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
        || id.trim_start_matches('\'').starts_with(['\t', '\r', '\n']);
    let guard = if runs && !is_negative_number { "'" } else { "" };
    if id.contains([',', ';', '"', '\t', '\r', '\n']) || id.trim() != id {
        format!("\"{guard}{}\"", id.replace('"', "\"\""))
    } else {
        format!("{guard}{id}")
    }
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

#[cfg(test)]
mod tests {
    use super::field;

    #[test]
    fn ids_stay_text_and_stay_apart() {
        let cases = [
            ("trip 7", "trip 7"),
            ("-5", "-5"),
            ("'s-Hertogenbosch", "'s-Hertogenbosch"),
            ("=1+1", "'=1+1"),
            ("'=1+1", "''=1+1"),
            ("-2+3", "'-2+3"),
            ("-inf", "'-inf"),
            ("+44", "'+44"),
            ("@SUM(A1)", "'@SUM(A1)"),
            ("＝1", "'＝1"),
            (" =1", "\"' =1\""),
            ("\tx", "\"'\tx\""),
            ("=A(\"b\",c)", "\"'=A(\"\"b\"\",c)\""),
            ("a;b", "\"a;b\""),
            ("a\nb", "\"a\nb\""),
        ];
        for (id, expected) in cases {
            assert_eq!(field(id), expected);
        }
    }
}
