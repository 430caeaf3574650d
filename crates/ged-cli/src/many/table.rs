//! Columns of text for a person.

use std::io::{self, Write};

use ged_core::text::printable;

use crate::output::Out;

/// Writes a header and rows in aligned columns. Control characters in a cell are spelt out, so that
/// an id can neither break a line nor steer the terminal.
pub(super) fn write(
    out: &mut Out<'_>,
    header: &[&str],
    rows: impl Iterator<Item = Vec<String>> + Clone,
) -> io::Result<()> {
    let header = header.iter().map(|&name| name.to_owned()).collect();
    let lines = std::iter::once(header)
        .chain(rows)
        .map(|cells| cells.into_iter().map(|cell| printable(&cell)));
    let mut widths = Vec::new();
    for cells in lines.clone() {
        widths.resize(cells.len(), 0);
        for (width, cell) in widths.iter_mut().zip(cells) {
            *width = cell.chars().count().clamp(*width, WIDEST);
        }
    }
    for cells in lines {
        let padded: Vec<_> = cells
            .zip(&widths)
            .map(|(cell, &width)| format!("{cell:width$}"))
            .collect();
        writeln!(out, "{}", padded.join("  ").trim_end())?;
    }
    Ok(())
}

/// One very long id does not widen every line.
const WIDEST: usize = 80;
