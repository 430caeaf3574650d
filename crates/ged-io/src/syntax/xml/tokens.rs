//! The pieces of XML: names, attributes, declarations and references. `None` means that the bytes
//! end before the piece does.

use memchr::memmem;

use crate::values::number;
use crate::wording::quoted;
use crate::{Error, Result};

/// A name without its prefix, and a value as it is written.
pub(crate) type Attribute<'a> = (&'a [u8], &'a [u8]);

/// A tag with more is taken to be broken.
const MOST_ATTRIBUTES: usize = 4096;

const ENDS_NAME: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = matches!(byte as u8, 0..=b' ' | b'<' | b'>' | b'/' | b'=' | b':');
        byte += 1;
    }
    table
};

/// Where the name at `start` begins without its prefix, and where it ends.
#[inline]
pub(super) fn name_span(bytes: &[u8], mut start: usize) -> Option<(usize, usize)> {
    loop {
        let end = start
            + bytes[start..]
                .iter()
                .position(|&byte| ENDS_NAME[usize::from(byte)])?;
        if bytes[end] != b':' {
            return Some((start, end));
        }
        start = end + 1;
    }
}

#[inline]
fn after_spaces(bytes: &[u8], at: usize) -> Option<usize> {
    Some(at + bytes[at..].iter().position(|&byte| byte > b' ')?)
}

/// Reads the attributes that follow the name of a start tag, which ends at `at`.
#[inline]
pub(super) fn tag_length<'a>(
    tag: &'a [u8],
    mut at: usize,
    attributes: &mut Vec<Attribute<'a>>,
) -> Result<Option<usize>> {
    let has_name = at > 1;
    let mut read = || loop {
        at = after_spaces(tag, at)?;
        match tag[at] {
            _ if !has_name || attributes.len() == MOST_ATTRIBUTES => return Some(None),
            b'>' => return Some(Some(at + 1)),
            b'/' => return Some((*tag.get(at + 1)? == b'>').then_some(at + 2)),
            _ => {}
        }
        let (local, end) = name_span(tag, at)?;
        let equals = after_spaces(tag, end)?;
        if tag[equals] != b'=' {
            return Some(None);
        }
        let open = after_spaces(tag, equals + 1)?;
        if !matches!(tag[open], b'"' | b'\'') {
            return Some(None);
        }
        at = open + 1 + memchr::memchr(tag[open], &tag[open + 1..])?;
        attributes.push((&tag[local..end], &tag[open + 1..at]));
        at += 1;
    };
    match read() {
        None => Ok(None),
        Some(None) => Err(Error::malformed(format!(
            "the XML has a broken tag at {}",
            quoted(&tag[..tag.len().min(at + 24)])
        ))),
        Some(length) => Ok(length),
    }
}

/// The length of a comment, a CDATA section, a processing instruction or a declaration.
pub(super) fn declaration_length(rest: &[u8]) -> Option<usize> {
    for (start, end) in [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")] {
        if let Some(body) = rest.strip_prefix(start.as_bytes()) {
            return Some(start.len() + memmem::find(body, end.as_bytes())? + end.len());
        }
        if start.as_bytes().starts_with(rest) {
            return None;
        }
    }
    // A document type ends here at its `[`: the declarations within are then met one by one.
    let mut quote = None;
    let end = rest.iter().position(|&byte| {
        match quote {
            None if matches!(byte, b'"' | b'\'') => quote = Some(byte),
            Some(open) if open == byte => quote = None,
            _ => {}
        }
        quote.is_none() && matches!(byte, b'>' | b'[')
    });
    Some(end? + 1)
}

/// The character of a numeric reference, and its length. Any other `&` stands for itself: no named
/// entity is part of a number or a time.
pub(super) fn reference(rest: &[u8]) -> Option<(char, usize)> {
    let Some(end) = rest
        .iter()
        .take(12)
        .position(|byte| matches!(byte, b';' | b'<'))
    else {
        return (rest.len() >= 12).then_some(('&', 1));
    };
    let code = match str::from_utf8(&rest[1..=end])
        .ok()
        .and_then(|text| text.strip_prefix('#')?.strip_suffix(';'))
    {
        Some(hex) if hex.starts_with('x') => u32::from_str_radix(&hex[1..], 16).ok(),
        Some(decimal) => decimal.parse().ok(),
        None => None,
    };
    Some(
        code.and_then(char::from_u32)
            .map_or(('&', 1), |character| (character, end + 1)),
    )
}

/// The number in an attribute; `what` names it in the error.
#[inline]
pub(crate) fn number_in(value: &[u8], what: &str) -> Result<Option<f64>> {
    number::field(value, what).or_else(|error| {
        let (mut rest, mut text) = (value, Vec::new());
        while let Some(&byte) = rest.first() {
            match if byte == b'&' { reference(rest) } else { None } {
                Some((character, length)) => {
                    text.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
                    rest = &rest[length..];
                }
                None => text.extend(rest.split_off_first()),
            }
        }
        number::field(&text, what).map_err(|_| error)
    })
}
