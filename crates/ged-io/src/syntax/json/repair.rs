//! Making strict JSON of what hand-edited files and Python hold: comments, a comma before a closing
//! bracket, legacy code pages, and numbers such as `NaN` and `+1.`.

use std::io::{Cursor, Read};

use crate::bytes::Input;
use crate::error::{Error, Result};
use crate::syntax::{MAX_DEPTH, number, too_deep};
use crate::text::decode;

/// An input as chunks of strict JSON without line ends. No chunk spans two lines, so the input
/// stands on the line of the chunk that is being parsed.
pub(super) struct Repaired<'i, 'a> {
    pub(super) input: &'i mut Input<'a>,
    chunk: Cursor<Vec<u8>>,
    /// The bytes in all earlier chunks.
    offset: usize,
    depth: usize,
}

impl<'i, 'a> Repaired<'i, 'a> {
    pub(super) fn new(input: &'i mut Input<'a>) -> Self {
        Self {
            input,
            chunk: Cursor::default(),
            offset: 0,
            depth: 0,
        }
    }

    /// Gives bytes of one chunk, and none only at the end of the input.
    pub(super) fn read(&mut self, buffer: &mut [u8]) -> Result<usize> {
        if self.chunk.position() == self.chunk.get_ref().len() as u64 {
            self.next_chunk()?;
        }
        self.chunk.read(buffer).map_err(Error::from_io)
    }

    /// The rest of the chunk from the byte in this column, counted from 1 over all chunks.
    pub(super) fn text_at(&self, column: usize) -> &[u8] {
        let start = column.saturating_sub(self.offset + 1);
        self.chunk.get_ref().get(start..).unwrap_or_default()
    }

    fn next_chunk(&mut self) -> Result<()> {
        self.offset = self.offset.wrapping_add(self.chunk.get_ref().len());
        self.chunk.get_mut().clear();
        self.chunk.set_position(0);
        loop {
            let outcome = self.repair_line();
            // A fault is met again by the next call, once the parser has seen all that precedes it.
            if !self.chunk.get_ref().is_empty() {
                return Ok(());
            }
            outcome.map_err(|error| error.at(self.input.location(0).line()))?;
            if self.input.is_finished() {
                return Ok(());
            }
            self.input.fill()?;
        }
    }

    /// Moves the whole tokens of one line, as far as the window goes, to the chunk.
    fn repair_line(&mut self) -> Result<()> {
        let blanks = self.input.rest().iter().take_while(|&&byte| byte <= b' ');
        self.input.consume(blanks.count());
        let (window, is_last) = (self.input.rest(), self.input.is_finished());
        let chunk = self.chunk.get_mut();
        // The bytes from `copied` to `at` need no repair, and are copied together.
        let (mut at, mut copied, mut outcome) = (0, 0, Ok(()));
        loop {
            let rest = &window[at..];
            let (length, repair) = match rest {
                [] | [b'\n' | b'\r', ..] => break,
                [b' ' | b'\t' | b':', ..] => (1, None),
                [b'[' | b'{', ..] if self.depth == MAX_DEPTH => {
                    outcome = Err(too_deep());
                    break;
                }
                [b'[' | b'{', ..] => {
                    self.depth += 1;
                    (1, None)
                }
                [b']' | b'}', ..] => {
                    self.depth = self.depth.saturating_sub(1);
                    (1, None)
                }
                _ => match token(rest, is_last, self.depth) {
                    Some(token) => token,
                    None => break,
                },
            };
            if let Some(repair) = repair {
                chunk.extend_from_slice(&window[copied..at]);
                chunk.extend_from_slice(repair.as_bytes());
                copied = at + length;
            }
            at += length;
        }
        chunk.extend_from_slice(&window[copied..at]);
        // This parts two words, and keeps the parser on this line when it looks past a number.
        if at > 0 {
            chunk.push(b' ');
        }
        self.input.consume(at);
        outcome
    }
}

/// The length of the token that starts `rest`, and its strict form if it is not strict. `None` if
/// the bytes end within it.
#[inline(always)]
fn token(rest: &[u8], is_last: bool, depth: usize) -> Option<(usize, Option<String>)> {
    let (blank, to_end) = (|| Some(" ".to_owned()), is_last.then_some(rest.len()));
    Some(match rest {
        [0..=b' ', ..] => (1, blank()),
        [b'/', b'/', ..] | [b'`', b'`', ..] => (comment_length(rest).or(to_end)?, blank()),
        [b',', after @ ..] => match next_token(after).or(is_last.then_some(b' '))? {
            b']' | b'}' => (1, blank()),
            _ => (1, None),
        },
        [b'"', ..] => {
            let is_plain =
                |byte: &&u8| matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\');
            let plain = 1 + rest[1..].iter().take_while(is_plain).count();
            if rest.get(plain) == Some(&b'"') {
                return Some((plain + 1, None));
            }
            let length = string_length(rest)?;
            (length, strict_string(&rest[..length]))
        }
        _ => {
            let ends_word = |byte: &u8| matches!(byte, 0..=b' ' | b',' | b']' | b'}' | b'/');
            let is_numeral = |byte: &&u8| matches!(byte, b'0'..=b'9' | b'.');
            let numerals = 1 + rest[1..].iter().take_while(is_numeral).count();
            let end = rest[numerals..].iter().position(ends_word);
            // Within brackets, a word that ends the file may have lost digits.
            let length = (end.map(|end| numerals + end)).or(to_end.filter(|_| depth == 0))?;
            let word = &rest[..length];
            let is_strict = match word.strip_prefix(b"-").unwrap_or(word) {
                [b'0', b'0'..=b'9', ..] | [.., b'.'] => false,
                [b'0'..=b'9', ..] => length == numerals,
                _ => false,
            };
            (length, if is_strict { None } else { strict_number(word) })
        }
    })
}

/// The fence of a code block counts as a comment too.
fn comment_length(rest: &[u8]) -> Option<usize> {
    memchr::memchr2(b'\n', b'\r', rest)
}

/// The first byte past spaces and comments.
#[inline]
fn next_token(mut rest: &[u8]) -> Option<u8> {
    loop {
        rest = match rest {
            [0..=b' ', after @ ..] => after,
            [b'/', b'/', ..] | [b'`', b'`', ..] => &rest[comment_length(rest)?..],
            [] | [b'/' | b'`'] => return None,
            [byte, ..] => return Some(*byte),
        }
    }
}

fn string_length(rest: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        at += memchr::memchr2(b'"', b'\\', rest.get(at..)?)?;
        if rest[at] == b'"' {
            return Some(at + 1);
        }
        at += 2;
    }
}

/// Where a string is not strict, it is decoded, and its backslashes stand for themselves.
fn strict_string(string: &[u8]) -> Option<String> {
    serde_json::from_slice::<String>(string).err()?;
    serde_json::to_string(&decode(&string[1..string.len() - 1])).ok()
}

/// NaN and infinity become strings, which the caller refuses as coordinates. A word that is no
/// number is left for the parser to judge.
fn strict_number(word: &[u8]) -> Option<String> {
    match number::float(word)? {
        value if value.is_finite() => Some(format!("{value:?}")),
        value => Some(format!("\"{value}\"")),
    }
}
