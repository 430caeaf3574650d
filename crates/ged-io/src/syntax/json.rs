//! A streaming JSON tokenizer that keeps its place, so that a cut or a bad value loses nothing.
//!
//! It accepts what hand-edited files and Python hold beyond the standard: comments, a comma before
//! a closing bracket, and `NaN` and `Infinity`, which the caller refuses as coordinates.

use super::{MOST_DEPTH, too_deep};
use crate::bytes::{Input, Place};
use crate::values::number;
use crate::wording::quoted;
use crate::{Error, Result};

/// The start of a value. The content of a string is in [`Json::text`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Token {
    Object,
    Array,
    String,
    Number(f64),
    Null,
    Boolean,
}

/// Why parsing stopped.
pub(super) enum Stop {
    Truncated,
    Fault(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Fault(error)
    }
}

pub(super) type Parsed<T> = Result<T, Stop>;

/// Longer strings are cut: they are no key, type or time.
const MOST_TEXT_BYTES: usize = 256;

pub(super) struct Json<'i, 'a> {
    input: &'i mut Input<'a>,
    /// The last string or key.
    pub(super) text: Vec<u8>,
    depth: usize,
    /// Whether a bracket has just opened, so that no comma is due.
    is_at_start: bool,
}

impl<'i, 'a> Json<'i, 'a> {
    pub(super) fn new(input: &'i mut Input<'a>) -> Self {
        Self {
            input,
            text: Vec::new(),
            depth: 0,
            is_at_start: false,
        }
    }

    pub(super) fn place(&self) -> Place<'_> {
        self.input.place(0)
    }

    pub(super) fn fault(&self, cause: impl Into<String>) -> Stop {
        Stop::Fault(Error::malformed(cause).at(self.place().line()))
    }

    fn unexpected(&self, expected: &str) -> Stop {
        let found = self
            .input
            .rest()
            .split(|byte| b"\r\n".contains(byte))
            .next()
            .unwrap_or_default();
        self.fault(format!(
            "the JSON has {} where {expected} belongs",
            quoted(found)
        ))
    }

    /// The next byte that counts, not yet consumed.
    #[inline]
    fn peek(&mut self) -> Parsed<u8> {
        loop {
            match *self.input.peek(2)? {
                [] => return Err(Stop::Truncated),
                [0..=b' ', ref rest @ ..] => {
                    let spaces = rest.iter().take_while(|&&byte| byte <= b' ').count();
                    self.input.consume(1 + spaces);
                }
                [b'/', b'/', ..] | [b'`', b'`', ..] => {
                    let length = self.input.next_line()?.map_or(0, |(_, length)| length);
                    self.input.consume(length);
                }
                [byte, ..] => return Ok(byte),
            }
        }
    }

    /// Whether another document follows, as in a sequence of features.
    pub(super) fn has_more(&mut self) -> Parsed<bool> {
        match self.peek() {
            Err(Stop::Truncated) => Ok(false),
            other => other.map(|_| true),
        }
    }

    #[inline]
    pub(super) fn value(&mut self) -> Parsed<Token> {
        let token = match self.peek()? {
            b'{' => Token::Object,
            b'[' => Token::Array,
            b'"' => return self.string().map(|()| Token::String),
            _ => return self.word(),
        };
        if self.depth == MOST_DEPTH {
            return Err(too_deep().at(self.place().line()).into());
        }
        self.depth += 1;
        self.is_at_start = true;
        self.input.consume(1);
        Ok(token)
    }

    #[inline]
    fn word(&mut self) -> Parsed<Token> {
        let rest = self.input.peek(number::MOST_BYTES)?;
        let is_end = |byte: &u8| matches!(byte, 0..=b' ' | b',' | b']' | b'}' | b'/');
        if let Some((number, length)) = number::prefix(rest, b'.')
            && rest.get(length).is_some_and(is_end)
        {
            self.input.consume(length);
            return Ok(Token::Number(number));
        }
        let word = match rest.iter().take(number::MOST_BYTES).position(is_end) {
            Some(length) => &rest[..length],
            None if rest.len() < number::MOST_BYTES && self.depth > 0 => {
                return Err(Stop::Truncated);
            }
            None => &[],
        };
        let token = match (number::quick(word, b'.'), word) {
            (Some(number), _) => Token::Number(number),
            (_, b"null") => Token::Null,
            (_, b"true" | b"false") => Token::Boolean,
            _ => return Err(self.unexpected("a value")),
        };
        let length = word.len();
        self.input.consume(length);
        Ok(token)
    }

    fn string(&mut self) -> Parsed<()> {
        self.input.consume(1);
        self.text.clear();
        loop {
            let rest = self.input.peek(6)?;
            let (piece, length) = match *rest {
                [] | [b'\\'] => return Err(Stop::Truncated),
                [b'"', ..] => {
                    self.input.consume(1);
                    return Ok(());
                }
                [b'\\', b'u', b'0', b'0', high, low, ..]
                    if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() =>
                {
                    let digit = |byte| char::from(byte).to_digit(16).unwrap_or(0) as u8;
                    (&[digit(high) << 4 | digit(low)][..], 6)
                }
                [b'\\', b'/', ..] => (&b"/"[..], 2),
                // No other escape is part of a word that we look for.
                [b'\\', ..] => (&b"?"[..], 2),
                _ => {
                    let length = memchr::memchr2(b'"', b'\\', rest).unwrap_or(rest.len());
                    (&rest[..length], length)
                }
            };
            self.text
                .extend_from_slice(&piece[..piece.len().min(MOST_TEXT_BYTES - self.text.len())]);
            self.input.consume(length);
        }
    }

    /// Moves to the next item, or past the bracket that ends them.
    #[inline]
    fn has_item(&mut self, end: u8) -> Parsed<bool> {
        let mut next = self.peek()?;
        if !std::mem::take(&mut self.is_at_start) && next != end {
            if next != b',' {
                return Err(self.unexpected("a comma or a closing bracket"));
            }
            self.input.consume(1);
            next = self.peek()?;
        }
        if next == end {
            self.input.consume(1);
            self.depth -= 1;
        }
        Ok(next != end)
    }

    /// The start of the next value in the open array.
    #[inline]
    pub(super) fn element(&mut self) -> Parsed<Option<Token>> {
        if self.has_item(b']')? {
            self.value().map(Some)
        } else {
            Ok(None)
        }
    }

    /// The next value in the open array, after its first, if that is plainly an array of two or three
    /// numbers. Otherwise nothing is consumed.
    #[inline]
    pub(super) fn next_tuple(&mut self) -> Option<[Option<f64>; 3]> {
        fn after(byte: u8, text: &[u8]) -> Option<&[u8]> {
            text.trim_ascii_start().strip_prefix(&[byte])
        }
        let window = self.input.rest();
        let (values, rest) = number::tuple(after(b'[', after(b',', window)?)?.trim_ascii_start())?;
        let length = window.len() - after(b']', rest)?.len();
        (self.depth < MOST_DEPTH).then(|| {
            self.input.consume(length);
            values
        })
    }

    /// Moves to the next value in the open object, leaving its key in `text` in lower case.
    pub(super) fn has_member(&mut self) -> Parsed<bool> {
        if !self.has_item(b'}')? {
            return Ok(false);
        }
        if self.peek()? != b'"' {
            return Err(self.unexpected("a key in quotation marks"));
        }
        self.string()?;
        self.text.make_ascii_lowercase();
        if self.peek()? != b':' {
            return Err(self.unexpected("a colon"));
        }
        self.input.consume(1);
        Ok(true)
    }

    /// Passes over the rest of the value that starts with `token`.
    pub(super) fn skip(&mut self, token: Token) -> Parsed<()> {
        match token {
            Token::Object => {
                while self.has_member()? {
                    let token = self.value()?;
                    self.skip(token)?;
                }
            }
            Token::Array => {
                while let Some(token) = self.element()? {
                    self.skip(token)?;
                }
            }
            _ => {}
        }
        Ok(())
    }
}
