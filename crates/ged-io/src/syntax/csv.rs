//! Splitting a row into cells, as RFC 4180 says and as spreadsheets forgive.

use crate::Delimiter;
use crate::values::trim;

/// A quotation mark that is not closed within this many bytes is just a character.
const MOST_QUOTED_BYTES: usize = 1 << 20;

/// The text between two delimiters, without its quotation marks. Doubled ones are still doubled.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Cell<'a> {
    pub(super) text: &'a [u8],
    pub(super) is_quoted: bool,
}

/// How far a row reached.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Split {
    /// It took this many bytes, its line end included.
    Whole(usize),
    /// It took all the bytes, and has no line end.
    Unended,
    /// More bytes are needed.
    Partial,
}

/// Cells beyond this many are not kept; it is far more than a point may have coordinates.
pub(super) const MOST_CELLS: usize = 1 << 16;

/// Splits the row at the start of `bytes`, after which nothing follows if `is_last`. The two bytes
/// of a Windows line end may give an empty row between them.
#[inline]
pub(super) fn row<'a>(
    bytes: &'a [u8],
    is_last: bool,
    delimiter: Delimiter,
    cells: &mut Vec<Cell<'a>>,
) -> Split {
    cells.clear();
    let is_spaced = delimiter == Delimiter::SPACE;

    let mut start = 0;
    loop {
        while matches!(bytes.get(start), Some(&byte) if byte == b' ' || (byte == b'\t' && is_spaced))
        {
            start += 1;
        }
        let Some((cell, end)) = cell(bytes, start, is_last, delimiter) else {
            return Split::Partial;
        };
        if (!is_spaced || end > start) && cells.len() < MOST_CELLS {
            cells.push(cell);
        }
        match bytes.get(end) {
            Some(b'\n') => return Split::Whole(end + 1),
            Some(b'\r') => {
                return Split::Whole(end + 1 + usize::from(bytes.get(end + 1) == Some(&b'\n')));
            }
            Some(_) => start = end + 1,
            None if is_last => return Split::Unended,
            None => return Split::Partial,
        }
    }
}

/// The cell at `start`, and where it ends; `None` if more bytes are needed to tell.
#[inline(always)]
pub(super) fn cell(
    bytes: &[u8],
    start: usize,
    is_last: bool,
    delimiter: Delimiter,
) -> Option<(Cell<'_>, usize)> {
    if bytes.get(start) == Some(&b'"') {
        match quoted(&bytes[start..], is_last, delimiter) {
            Quoted::Partial => return None,
            Quoted::Yes { text, length } => {
                return Some((
                    Cell {
                        text: trim(text),
                        is_quoted: true,
                    },
                    start + length,
                ));
            }
            Quoted::No => {}
        }
    }
    let other = if delimiter == Delimiter::SPACE {
        b'\t'
    } else {
        delimiter.0
    };
    let end = find_end(bytes, start, delimiter.0, other);
    Some((
        Cell {
            text: trim(&bytes[start..end]),
            is_quoted: false,
        },
        end,
    ))
}

/// The first line end or either delimiter from `at` on, looking at eight bytes at a time.
#[inline]
fn find_end(bytes: &[u8], mut at: usize, delimiter: u8, other: u8) -> usize {
    const ONES: u64 = u64::from_ne_bytes([1; 8]);
    let is_end = |byte: u8| byte == delimiter || byte == other || byte == b'\n' || byte == b'\r';
    while let Some(chunk) = bytes[at..].first_chunk() {
        let word = u64::from_le_bytes(*chunk);
        let delimiters = word ^ (ONES * u64::from(delimiter));
        // The lowest bit that is set marks a delimiter or a byte below 14: a tab or a line end, mostly.
        let marks = (delimiters.wrapping_sub(ONES) & !delimiters
            | word.wrapping_sub(ONES * 14) & !word)
            & ONES << 7;
        if marks == 0 {
            at += 8;
            continue;
        }
        at += marks.trailing_zeros() as usize / 8;
        if is_end(bytes[at]) {
            return at;
        }
        at += 1;
    }
    bytes[at..]
        .iter()
        .position(|&byte| is_end(byte))
        .map_or(bytes.len(), |found| at + found)
}

enum Quoted<'a> {
    Yes { text: &'a [u8], length: usize },
    No,
    Partial,
}

/// A cell is quoted only if its closing mark ends it, so that a stray mark swallows no rows.
fn quoted(bytes: &[u8], is_last: bool, delimiter: Delimiter) -> Quoted<'_> {
    let is_last = is_last || bytes.len() > MOST_QUOTED_BYTES;
    let searched = &bytes[..bytes.len().min(MOST_QUOTED_BYTES)];
    let mut at = 1;
    while let Some(found) = searched
        .get(at..)
        .and_then(|rest| memchr::memchr(b'"', rest))
    {
        let close = at + found;
        if bytes.get(close + 1) == Some(&b'"') {
            at = close + 2;
            continue;
        }
        let is_spaced = delimiter == Delimiter::SPACE;
        let length = close
            + 1
            + bytes[close + 1..]
                .iter()
                .take_while(|&&byte| byte == b' ' && !is_spaced)
                .count();
        return match bytes.get(length) {
            Some(&byte)
                if byte != delimiter.0
                    && byte != b'\n'
                    && byte != b'\r'
                    && !(is_spaced && byte == b'\t') =>
            {
                Quoted::No
            }
            _ => Quoted::Yes {
                text: &bytes[1..close],
                length,
            },
        };
    }
    if is_last { Quoted::No } else { Quoted::Partial }
}

impl Cell<'_> {
    /// The text as its writer meant it.
    pub(super) fn to_text(self) -> String {
        let text = crate::values::decode(self.text);
        if self.is_quoted {
            text.replace("\"\"", "\"")
        } else {
            text.into_owned()
        }
    }
}
