//! Text encodings in which ASCII does not stand for itself, turned into UTF-8.
//!
//! All other text is parsed as bytes: markup, digits and delimiters are the same in UTF-8 and the
//! legacy code pages, and only column names and ids are ever decoded.

use std::io::{self, Read};

use encoding_rs::{Decoder, Encoding, ISO_2022_JP, UTF_16BE, UTF_16LE};

use super::Input;
use crate::Result;
use crate::formats::{is_fit, is_npy};

pub(super) const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

#[derive(Clone, Copy)]
pub(super) enum Wide {
    Standard(&'static Encoding),
    /// With the function that reads one unit; `encoding_rs` has no UTF-32.
    Utf32(fn([u8; 4]) -> u32),
}

impl Wide {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Standard(encoding) => encoding.name(),
            Self::Utf32(_) => "UTF-32",
        }
    }
}

pub(super) fn detect(input: &mut Input<'_>) -> Result<Option<Wide>> {
    let head = input.peek(256)?;
    let head = &head[..head.len().min(256)];
    if is_fit(head) || is_npy(head) {
        return Ok(None);
    }
    // Without a mark, UTF-16 shows by the zero byte beside each ASCII character.
    let units = head.as_chunks::<2>().0;
    let is_mostly_ascii = |low: usize| {
        units
            .iter()
            .filter(|unit| unit[low] != 0 && unit[1 - low] == 0)
            .count()
            * 3
            > units.len() * 2
    };
    let declaration = head
        .split(|&byte| byte == b'>')
        .next()
        .filter(|tag| tag.starts_with(b"<?xml"));
    Ok(match head {
        [0xff, 0xfe, 0, 0, ..] => Some(Wide::Utf32(u32::from_le_bytes)),
        [0, 0, 0xfe, 0xff, ..] => Some(Wide::Utf32(u32::from_be_bytes)),
        [0xff, 0xfe, ..] => Some(Wide::Standard(UTF_16LE)),
        [0xfe, 0xff, ..] => Some(Wide::Standard(UTF_16BE)),
        _ if is_mostly_ascii(0) => Some(Wide::Standard(UTF_16LE)),
        _ if is_mostly_ascii(1) => Some(Wide::Standard(UTF_16BE)),
        _ => declaration
            .filter(|tag| {
                tag.split(|byte| b"\"'".contains(byte))
                    .any(|label| Encoding::for_label(label) == Some(ISO_2022_JP))
            })
            .map(|_| Wide::Standard(ISO_2022_JP)),
    })
}

enum State {
    Standard(Decoder),
    Utf32(fn([u8; 4]) -> u32),
}

/// The text of an input as UTF-8.
pub(super) struct Narrowed<'a> {
    input: Input<'a>,
    state: State,
    text: String,
    handed_out: usize,
}

impl<'a> Narrowed<'a> {
    pub(super) fn new(input: Input<'a>, encoding: Wide) -> Self {
        let state = match encoding {
            Wide::Standard(encoding) => {
                State::Standard(encoding.new_decoder_without_bom_handling())
            }
            Wide::Utf32(unit) => State::Utf32(unit),
        };
        Self {
            input,
            state,
            text: String::new(),
            handed_out: 0,
        }
    }

    /// Decodes the window; returns how many bytes that took, which is none only at the end.
    fn decode(&mut self) -> Result<usize> {
        let bytes = self.input.peek(4)?;
        self.text.clear();
        self.handed_out = 0;
        let used = match &mut self.state {
            State::Standard(decoder) => {
                // No byte becomes more than three, and the decoder may hold a few from before.
                self.text.reserve(3 * bytes.len() + 16);
                decoder.decode_to_string(bytes, &mut self.text, false).1
            }
            State::Utf32(unit) => {
                let units = bytes.as_chunks().0;
                self.text.extend(units.iter().map(|&bytes| {
                    char::from_u32(unit(bytes)).unwrap_or(char::REPLACEMENT_CHARACTER)
                }));
                4 * units.len()
            }
        };
        self.input.consume(used);
        Ok(used)
    }
}

impl Read for Narrowed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.handed_out == self.text.len() && self.decode().map_err(io::Error::other)? > 0 {}
        let count = (&self.text.as_bytes()[self.handed_out..]).read(buffer)?;
        self.handed_out += count;
        Ok(count)
    }
}
