//! A streaming XML scanner for GPX, TCX and KML.
//!
//! It checks what could lose or misplace a point: that tags are whole and nest properly. It expands
//! no declared entity and fetches nothing. Names lose their prefix and match in any letter case.

#[path = "../../formats/template.rs"]
mod shape;
mod tokens;

pub(super) use self::shape::{Shapes, Slot, Vocabulary};
pub(super) use self::tokens::{Attribute, number_in};
use self::tokens::{declaration_length, name_span, reference, tag_length};

use super::{MOST_DEPTH, too_deep};
use crate::bytes::{Input, Place};
use crate::track::Log;
use crate::values::{number, trim};
use crate::wording::quoted;
use crate::{Error, Result};

/// Names are kept while their elements are open.
const MOST_NAME_BYTES: usize = 4096;

/// What a format does with the elements of a document.
pub(super) trait Handler {
    /// What an open element is to the format. The default is the parent of the root.
    type Element: Copy + Default;

    fn open(
        &mut self,
        parent: Self::Element,
        name: &[u8],
        attributes: &[Attribute<'_>],
        place: Place<'_>,
    ) -> Result<Self::Element>;

    /// Offers the rest of the window at a start tag. Returns how many bytes of whole elements the
    /// handler took for itself, which then never reach its other methods.
    fn shortcut(&mut self, _parent: Self::Element, _rest: &[u8]) -> usize {
        0
    }

    fn wants_text(element: Self::Element) -> bool;

    /// Text arrives in pieces, none of which goes past the end of a line.
    fn text(&mut self, element: Self::Element, piece: &[u8], place: Place<'_>) -> Result<()>;

    fn close(&mut self, element: Self::Element, place: Place<'_>) -> Result<()>;
}

/// The text of an element that holds one value.
#[derive(Default)]
pub(super) struct Text(Vec<u8>);

impl Text {
    #[inline]
    pub(super) fn push(&mut self, piece: &[u8]) {
        let piece = if self.0.is_empty() {
            piece.trim_ascii_start()
        } else {
            piece
        };
        // What is dropped leaves the text too long to pass for a number.
        let room = (2 * number::MOST_BYTES).saturating_sub(self.0.len());
        self.0.extend_from_slice(&piece[..piece.len().min(room)]);
    }

    /// Hands over the text so far and starts afresh.
    #[inline]
    pub(super) fn take<T>(&mut self, read: impl FnOnce(&[u8]) -> T) -> T {
        let value = read(trim(&self.0));
        self.0.clear();
        value
    }
}

#[inline]
pub(super) fn is(name: &[u8], word: &str) -> bool {
    name == word.as_bytes() || name.eq_ignore_ascii_case(word.as_bytes())
}

/// The name of the first element. Nothing is consumed.
pub(crate) fn root_name(input: &mut Input<'_>) -> Result<Option<Vec<u8>>> {
    loop {
        let mut rest = input.rest();
        while let Some(start) = memchr::memchr(b'<', rest) {
            rest = &rest[start..];
            if matches!(rest, [_, b'?' | b'!', ..]) {
                let Some(length) = declaration_length(rest) else {
                    break;
                };
                rest = &rest[length..];
            } else if let Some((local, end)) = name_span(rest, 1) {
                return Ok(Some(rest[local..end].to_vec()));
            } else {
                break;
            }
        }
        if input.is_finished() {
            return Ok(None);
        }
        input.fill()?;
    }
}

/// Feeds the whole input to the handler. An element that the input ends within is never closed.
pub(super) fn scan<H: Handler>(
    input: &mut Input<'_>,
    handler: &mut H,
    log: &mut Log,
) -> Result<()> {
    let mut scanner = Scanner {
        handler,
        open: Vec::new(),
        names: Vec::new(),
        element: H::Element::default(),
    };
    loop {
        let mut at = 0;
        scanner
            .window(input, &mut at)
            .map_err(|error| error.at(input.place(at).line()))?;
        input.consume(at);
        if input.is_finished() {
            if !scanner.open.is_empty() || input.rest().starts_with(b"<") {
                log.truncated();
            }
            return Ok(());
        }
        input.fill()?;
    }
}

struct Scanner<'h, H: Handler> {
    handler: &'h mut H,
    /// For each open element, its parent and where its name starts in `names`.
    open: Vec<(H::Element, usize)>,
    names: Vec<u8>,
    element: H::Element,
}

impl<H: Handler> Scanner<'_, H> {
    /// Moves `at` past every whole token in the window.
    fn window(&mut self, input: &Input<'_>, at: &mut usize) -> Result<()> {
        let window = input.rest();
        let mut attributes = Vec::new();
        loop {
            let (rest, place) = (&window[*at..], input.place(*at));
            let length = match rest {
                [] | [b'<'] => None,
                [b'<', b'/', ..] => self.end_tag(rest, place)?,
                [b'<', b'?' | b'!', ..] => self.declaration(rest, place)?,
                [b'<', ..] => self.start_tag(rest, &mut attributes, place)?,
                _ if H::wants_text(self.element) => self.text(rest, place)?,
                _ => Some(memchr::memchr(b'<', rest).unwrap_or(rest.len())),
            };
            match length {
                Some(length) => *at += length,
                None => return Ok(()),
            }
        }
    }

    #[inline]
    fn start_tag<'a>(
        &mut self,
        rest: &'a [u8],
        attributes: &mut Vec<Attribute<'a>>,
        place: Place<'_>,
    ) -> Result<Option<usize>> {
        if self.open.len() + shape::MOST_POINT_DEPTH <= MOST_DEPTH
            && let taken @ 1.. = self.handler.shortcut(self.element, rest)
        {
            return Ok(Some(taken));
        }
        let Some((local, end)) = name_span(rest, 1) else {
            return Ok(None);
        };
        attributes.clear();
        let length = match rest[end] {
            b'>' if end > 1 => end + 1,
            _ => match tag_length(rest, end, attributes)? {
                Some(length) => length,
                None => return Ok(None),
            },
        };
        if self.open.len() == MOST_DEPTH {
            return Err(too_deep());
        }
        if end > MOST_NAME_BYTES {
            return Err(Error::limit(format!(
                "the name of an element is longer than {MOST_NAME_BYTES} bytes"
            )));
        }
        let element = self
            .handler
            .open(self.element, &rest[local..end], attributes, place)?;
        if rest[length - 2] == b'/' {
            self.handler.close(element, place)?;
        } else {
            self.open.push((self.element, self.names.len()));
            self.names.extend_from_slice(&rest[1..end]);
            self.element = element;
        }
        Ok(Some(length))
    }

    #[inline]
    fn end_tag(&mut self, rest: &[u8], place: Place<'_>) -> Result<Option<usize>> {
        let (parent, start) = self.open.last().copied().unwrap_or_default();
        let name = &self.names[start..];
        let mut end = 2 + name.len();
        if rest.get(end) != Some(&b'>') || rest[2..end] != *name || name.is_empty() {
            let Some(found) = memchr::memchr(b'>', rest) else {
                return Ok(None);
            };
            end = found;
            let closed = rest[2..end].trim_ascii_end();
            if name.is_empty() {
                return Err(Error::malformed(format!(
                    "the XML closes {}, which is not open",
                    quoted(closed)
                )));
            }
            if !closed.eq_ignore_ascii_case(name) {
                return Err(Error::malformed(format!(
                    "the XML closes {} while {} is open",
                    quoted(closed),
                    quoted(name)
                )));
            }
        }
        self.handler.close(self.element, place)?;
        self.open.pop();
        self.names.truncate(start);
        self.element = parent;
        Ok(Some(end + 1))
    }

    #[inline]
    fn text(&mut self, rest: &[u8], place: Place<'_>) -> Result<Option<usize>> {
        if rest[0] == b'&' {
            let Some((character, length)) = reference(rest) else {
                return Ok(None);
            };
            self.handler.text(
                self.element,
                character.encode_utf8(&mut [0; 4]).as_bytes(),
                place,
            )?;
            return Ok(Some(length));
        }
        let length = memchr::memchr3(b'<', b'&', b'\n', rest)
            .map_or(rest.len(), |end| end + usize::from(rest[end] == b'\n'));
        self.handler.text(self.element, &rest[..length], place)?;
        Ok(Some(length))
    }

    fn declaration(&mut self, rest: &[u8], place: Place<'_>) -> Result<Option<usize>> {
        let length = declaration_length(rest);
        if let Some(length) = length
            && H::wants_text(self.element)
            && let Some(text) = rest[..length].strip_prefix(b"<![CDATA[")
        {
            self.handler
                .text(self.element, &text[..text.len() - 3], place)?;
        }
        Ok(length)
    }
}
