//! The first rows of a table, split by the delimiter that suits them best.

use super::cell::{Kind, starts_comment};
use super::header::{names, names_coordinates};
use super::split::{self, Cell, Split};
use crate::bytes::Input;
use crate::values::trim;
use crate::{Decimal, Delimiter, Reader, Result};

/// Rows that are neither blank nor comments. More would slow a folder of small files.
pub(super) const SAMPLE_ROWS: usize = 200;
const MOST_SAMPLE_BYTES: usize = 1 << 20;
/// Comments included.
const MOST_SAMPLE_LINES: usize = 20_000;
/// How many rows each delimiter is tried on.
const TRIAL_ROWS: usize = 24;
/// In order of preference, where they do equally well.
const DELIMITERS: [Delimiter; 5] = [
    Delimiter::TAB,
    Delimiter::SEMICOLON,
    Delimiter(b'|'),
    Delimiter::COMMA,
    Delimiter::SPACE,
];

/// Widens the window until it holds the sample, and returns the sample's length in bytes.
pub(super) fn fill(input: &mut Input<'_>) -> Result<usize> {
    loop {
        let (mut rows, mut start) = (0, 0);
        let window = input.rest();
        for (lines, end) in memchr::memchr2_iter(b'\n', b'\r', window).enumerate() {
            let line = trim(&window[start..end]);
            rows += usize::from(!line.is_empty() && !starts_comment(line));
            start = end + 1;
            if rows == SAMPLE_ROWS
                || lines == MOST_SAMPLE_LINES
                || (start >= MOST_SAMPLE_BYTES && (rows >= 3 || start >= 4 * MOST_SAMPLE_BYTES))
            {
                return Ok(start);
            }
        }
        if input.is_finished() {
            return Ok(if input.is_cut_short() {
                start
            } else {
                window.len()
            });
        }
        input.fill()?;
    }
}

pub(super) struct Row<'a> {
    /// Where it starts in the window.
    pub(super) offset: usize,
    pub(super) cells: Vec<Cell<'a>>,
    pub(super) kinds: Vec<Kind>,
    pub(super) is_comment: bool,
}

impl<'a> Row<'a> {
    /// The number of cells up to the last that is not empty.
    pub(super) fn width(&self) -> usize {
        self.cells
            .iter()
            .rposition(|cell| !cell.text.is_empty())
            .map_or(0, |last| last + 1)
    }

    pub(super) fn text(&self, column: usize) -> &'a [u8] {
        self.cells.get(column).map_or(&[], |cell| cell.text)
    }

    pub(super) fn kind(&self, column: usize) -> Kind {
        self.kinds.get(column).copied().unwrap_or(Kind::Missing)
    }

    /// Whether it holds a number, and is no comment.
    pub(super) fn has_number(&self) -> bool {
        !self.is_comment && self.kinds.iter().any(|kind| kind.is_numeric())
    }

    fn classify(&mut self) {
        self.kinds = self.cells.iter().map(|cell| Kind::of(cell.text)).collect();
    }
}

pub(super) struct Sample<'a> {
    input: &'a Input<'a>,
    pub(super) delimiter: Delimiter,
    /// Without the blank ones.
    pub(super) rows: Vec<Row<'a>>,
    /// The bytes that the rows cover.
    pub(super) length: usize,
}

impl<'a> Sample<'a> {
    pub(super) fn new(
        input: &'a Input<'a>,
        length: usize,
        delimiter: Option<Delimiter>,
        reader: &Reader,
    ) -> Self {
        let bytes = &input.rest()[..length];
        let is_last = input.is_finished() && length == input.rest().len();
        let delimiter = delimiter.unwrap_or_else(|| best_delimiter(bytes, is_last, reader));
        let (mut rows, length) = rows(bytes, is_last, delimiter);
        rows.iter_mut().for_each(Row::classify);
        Self {
            input,
            delimiter,
            rows,
            length,
        }
    }

    pub(super) fn line(&self, row: usize) -> u64 {
        self.input
            .place(self.rows.get(row).map_or(0, |row| row.offset))
            .line()
    }

    /// Whether the file ends with these rows.
    pub(super) fn is_whole_file(&self) -> bool {
        self.input.is_finished() && self.length == self.input.rest().len()
    }
}

/// The rows, not yet classified, and the bytes that they cover.
fn rows(bytes: &[u8], is_last: bool, delimiter: Delimiter) -> (Vec<Row<'_>>, usize) {
    let (mut rows, mut offset, mut cells) = (Vec::new(), 0, Vec::new());
    while offset < bytes.len() {
        let length = match split::row(&bytes[offset..], is_last, delimiter, &mut cells) {
            Split::Whole(length) => length,
            Split::Unended => bytes.len() - offset,
            // A stray quotation mark must not hide the rest of the sample.
            Split::Partial if rows.len() < SAMPLE_ROWS / 2 => {
                match split::row(&bytes[offset..], true, delimiter, &mut cells) {
                    Split::Whole(length) => length,
                    _ => break,
                }
            }
            Split::Partial => break,
        };
        if cells.iter().any(|cell| !cell.text.is_empty())
            || matches!(
                cells[..],
                [Cell {
                    is_quoted: true,
                    ..
                }]
            )
        {
            let is_comment = !cells[0].is_quoted && starts_comment(cells[0].text);
            rows.push(Row {
                offset,
                cells: cells.clone(),
                kinds: Vec::new(),
                is_comment,
            });
        }
        offset += length;
    }
    // Where ids start with #, the rows that would be comments are all the data that there is.
    if rows.iter().filter(|row| !row.is_comment).all(|row| {
        row.cells
            .iter()
            .all(|cell| !Kind::of(cell.text).is_numeric())
    }) {
        for row in rows.iter_mut().filter(|row| {
            row.cells.len() > 1 && matches!(row.cells[0].text, [b'#', b'!'..=u8::MAX, ..])
        }) {
            row.is_comment = false;
        }
    }
    (rows, offset)
}

fn best_delimiter(bytes: &[u8], is_last: bool, reader: &Reader) -> Delimiter {
    let present: Vec<_> = DELIMITERS
        .into_iter()
        .filter(|&mark| mark == Delimiter::SPACE || bytes.contains(&mark.0))
        .collect();
    let mut best = None;
    for &delimiter in &present {
        // Spaces come last, and cannot beat a mark that leaves no doubt.
        if delimiter == Delimiter::SPACE && matches!(best, Some(((true, true, _), _))) {
            break;
        }
        if let Some(score) = score(bytes, is_last, delimiter, reader)
            && best.is_none_or(|(other, _)| score > other)
        {
            best = Some((score, delimiter));
        }
    }
    // Without numbers to go by, a header is still best split by a mark that it holds.
    let best = best.map_or(present[0], |(_, delimiter)| delimiter);
    // Under `lat,lon`, the spaces of "47 22 35.4,8 32 55" are within the cells.
    let by_header = || {
        present.iter().copied().find(|&mark| {
            mark != Delimiter::SPACE && divides_as_its_header(bytes, is_last, mark, reader)
        })
    };
    (best == Delimiter::SPACE)
        .then(by_header)
        .flatten()
        .unwrap_or(best)
}

/// Whether the first row names the coordinates, and every row has as many cells.
fn divides_as_its_header(
    bytes: &[u8],
    is_last: bool,
    delimiter: Delimiter,
    reader: &Reader,
) -> bool {
    let (rows, _) = rows(bytes, is_last, delimiter);
    rows.first().is_some_and(|header| {
        header.cells.len() > 1
            && rows.iter().all(|row| row.cells.len() == header.cells.len())
            && names_coordinates(&names(header, delimiter), reader)
    })
}

/// Higher is better; `None` if the delimiter yields no number or does not divide most rows.
fn score(
    bytes: &[u8],
    is_last: bool,
    delimiter: Delimiter,
    reader: &Reader,
) -> Option<(bool, bool, usize)> {
    let (mut rows, _) = rows(bytes, is_last, delimiter);
    rows.retain(|row| {
        !row.is_comment
            && row.cells.iter().any(|cell| {
                cell.text
                    .iter()
                    .any(|byte| byte.is_ascii_digit() || !byte.is_ascii())
            })
    });
    let first = rows.len().saturating_sub(TRIAL_ROWS);
    let (mut counted, mut divided, mut glued, mut digits) = (0, 0, 0, 0);
    for row in &mut rows[first..] {
        row.classify();
        if !row.kinds.iter().any(|kind| kind.is_value()) {
            continue;
        }
        counted += 1;
        // A tab at the end of a row is only padding.
        divided += usize::from(
            if delimiter == Delimiter::TAB {
                row.width()
            } else {
                row.cells.len()
            } > 1,
        );
        let cells = || row.cells.iter().zip(&row.kinds);
        let is_glued = |cell: &Cell<'_>, kind| match kind {
            Kind::Text => holds_delimited_number(cell.text),
            // "47,37 122,5" is two numbers, not three with thousands in the second.
            Kind::Number => delimiter == Delimiter::COMMA && cell.text.contains(&b' '),
            _ => false,
        };
        glued += usize::from(cells().any(|(cell, &kind)| !cell.is_quoted && is_glued(cell, kind)));
        digits += cells()
            .filter(|(_, kind)| kind.is_value())
            .flat_map(|(cell, _)| cell.text)
            .filter(|byte| byte.is_ascii_digit())
            .count();
    }
    let is_divided = delimiter == Delimiter::SPACE || 2 * divided >= counted;
    // Spaces also cut numbers out of labels such as "Lap 1", so they win only where the others fail.
    let digits = if delimiter == Delimiter::SPACE {
        0
    } else {
        digits
    };
    let suits_decimal = delimiter != Delimiter::COMMA || reader.decimal != Some(Decimal::Comma);
    (counted > 0 && is_divided).then_some((2 * glued <= counted, suits_decimal, digits))
}

/// Whether text is numbers with spaces between, or has a digit beside another delimiter, as
/// when the wrong one was tried.
fn holds_delimited_number(text: &[u8]) -> bool {
    let is_delimiter = |byte| b",;|\t".contains(byte);
    let is_spaced_numbers = text.contains(&b' ')
        && text
            .iter()
            .all(|byte| byte.is_ascii_digit() || b" .-eE".contains(byte));
    is_spaced_numbers
        || text.windows(2).any(|pair| {
            (pair[0].is_ascii_digit() && is_delimiter(&pair[1]))
                || (is_delimiter(&pair[0]) && pair[1].is_ascii_digit())
        })
}
