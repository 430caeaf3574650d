//! The one file of interest in a zip archive: the main KML of a KMZ, or a lone recording.

use std::io::{self, BufReader, Read, SeekFrom};

use flate2::CrcReader;
use flate2::bufread::DeflateDecoder;

use super::{Seekable, damaged, too_large};
use crate::values::decode;
use crate::wording::{list, short};
use crate::{Error, Format, Reader, Result};

const LOCAL_HEADER: &[u8] = b"PK\x03\x04";
const DIRECTORY_ENTRY: &[u8] = b"PK\x01\x02";
const DIRECTORY_END: &[u8] = b"PK\x05\x06";
const DIRECTORY_END_64: &[u8] = b"PK\x06\x06";
/// The end records, and the longest comment that may follow them.
const TAIL_BYTES: u64 = 56 + 20 + 22 + 65_535;
const MOST_DIRECTORY_BYTES: u64 = 64 << 20;
/// In a 32-bit field, this says that the value is in the Zip64 record.
const ELSEWHERE: u64 = u32::MAX as u64;

pub(super) fn is_zip(magic: &[u8]) -> bool {
    magic.starts_with(LOCAL_HEADER) || magic.starts_with(DIRECTORY_END)
}

struct Entry {
    name: String,
    is_encrypted: bool,
    method: u64,
    checksum: u64,
    size: u64,
    packed_size: u64,
    offset: u64,
}

/// The name and the content of the file.
pub(super) fn open<'a>(
    mut archive: Box<dyn Seekable + 'a>,
    reader: &Reader,
) -> Result<(String, Box<dyn Read + 'a>)> {
    let entry = choose(directory(&mut *archive)?)?;
    if entry.is_encrypted {
        return Err(Error::malformed(
            "the zip archive is encrypted: unpack it first",
        ));
    }
    if entry.size > reader.max_decompressed {
        return Err(too_large(reader.max_decompressed));
    }
    let header = read_at(&mut *archive, entry.offset, 30)?;
    let lengths = field(&header, 26, 2)
        .zip(field(&header, 28, 2))
        .filter(|_| header.starts_with(LOCAL_HEADER));
    let (name_length, extra_length) = lengths.ok_or_else(broken)?;
    archive
        .seek(SeekFrom::Current((name_length + extra_length) as i64))
        .map_err(Error::from_io)?;
    let packed = archive.take(entry.packed_size);
    let content: Box<dyn Read> = match entry.method {
        0 => Box::new(packed),
        8 => Box::new(DeflateDecoder::new(BufReader::new(packed))),
        method => {
            return Err(Error::malformed(format!(
                "the zip archive uses compression method {method}: unpack it first"
            )));
        }
    };
    let member = Member {
        content: CrcReader::new(content.take(entry.size)),
        checksum: entry.checksum,
    };
    Ok((entry.name, Box::new(member)))
}

/// No longer than the directory says, and checked at its end.
struct Member<R> {
    content: CrcReader<R>,
    checksum: u64,
}

impl<R: Read> Read for Member<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.content.read(buffer).map_err(damaged)?;
        if count == 0 && u64::from(self.content.crc().sum()) != self.checksum {
            return Err(io::Error::other(broken()));
        }
        Ok(count)
    }
}

fn broken() -> Error {
    Error::malformed("the zip archive is damaged or truncated")
}

fn read_at(archive: &mut dyn Seekable, offset: u64, count: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    archive
        .seek(SeekFrom::Start(offset))
        .map_err(|_| broken())?;
    archive
        .take(count)
        .read_to_end(&mut bytes)
        .map_err(Error::from_io)?;
    Ok(bytes)
}

fn field(bytes: &[u8], offset: usize, size: usize) -> Option<u64> {
    Some(
        bytes
            .get(offset..offset + size)?
            .iter()
            .rev()
            .fold(0, |value, &byte| value << 8 | u64::from(byte)),
    )
}

fn directory(archive: &mut dyn Seekable) -> Result<Vec<Entry>> {
    let length = archive.seek(SeekFrom::End(0)).map_err(Error::from_io)?;
    let tail = read_at(archive, length.saturating_sub(TAIL_BYTES), TAIL_BYTES)?;
    let (size, offset) = directory_place(&tail)
        .filter(|&(size, _)| size <= MOST_DIRECTORY_BYTES)
        .ok_or_else(broken)?;
    let bytes = read_at(archive, offset, size)?;
    let mut rest = bytes.as_slice();
    let mut entries = Vec::new();
    while !rest.is_empty() {
        entries.push(next_entry(&mut rest).ok_or_else(broken)?);
    }
    Ok(entries)
}

fn directory_place(tail: &[u8]) -> Option<(u64, u64)> {
    let end = memchr::memmem::rfind(tail, DIRECTORY_END)?;
    let (size, offset) = (field(tail, end + 12, 4)?, field(tail, end + 16, 4)?);
    if size != ELSEWHERE && offset != ELSEWHERE {
        return Some((size, offset));
    }
    let end = memchr::memmem::rfind(&tail[..end], DIRECTORY_END_64)?;
    field(tail, end + 40, 8).zip(field(tail, end + 48, 8))
}

fn next_entry(rest: &mut &[u8]) -> Option<Entry> {
    let fixed = rest
        .split_off(..46)
        .filter(|fixed| fixed.starts_with(DIRECTORY_ENTRY))?;
    let name = rest.split_off(..field(fixed, 28, 2)? as usize)?;
    let mut extra = rest.split_off(..field(fixed, 30, 2)? as usize)?;
    rest.split_off(..field(fixed, 32, 2)? as usize)?;
    let mut wide: &[u8] = &[];
    while let Some(head) = extra.split_off(..4)
        && let Some(body) = extra.split_off(..field(head, 2, 2)? as usize)
    {
        if field(head, 0, 2) == Some(1) {
            wide = body;
        }
    }
    let mut wide_field = |offset| match field(fixed, offset, 4)? {
        ELSEWHERE => field(wide.split_off(..8)?, 0, 8),
        value => Some(value),
    };
    Some(Entry {
        name: decode(name).replace('\\', "/"),
        is_encrypted: field(fixed, 8, 2)? & 1 == 1,
        method: field(fixed, 10, 2)?,
        checksum: field(fixed, 16, 4)?,
        // In the order of the Zip64 record.
        size: wide_field(24)?,
        packed_size: wide_field(20)?,
        offset: wide_field(42)?,
    })
}

fn choose(mut entries: Vec<Entry>) -> Result<Entry> {
    if entries.iter().any(|entry| {
        ["xl/workbook.xml", "xl/workbook.bin", "content.xml"].contains(&entry.name.as_str())
    }) {
        return Err(Error::malformed(
            "the file is a spreadsheet workbook: save it as CSV",
        ));
    }
    let is_hidden = |name: &str| {
        name.split('/')
            .any(|part| part == "__MACOSX" || (part.starts_with('.') && part != "."))
    };
    entries.retain(|entry| !entry.name.ends_with('/') && !is_hidden(&entry.name));
    let format = |entry: &Entry| Format::of_file_name(&entry.name);
    // The main file of a KMZ is doc.kml by custom, and otherwise the first KML at the top.
    let kml = (0..entries.len())
        .filter(|&index| format(&entries[index]) == Some(Format::Kml))
        .min_by_key(|&index| {
            (
                !entries[index].name.eq_ignore_ascii_case("doc.kml"),
                entries[index].name.contains('/'),
            )
        });
    if let Some(index) = kml {
        return Ok(entries.swap_remove(index));
    }
    if entries.len() > 1 {
        entries.retain(|entry| format(entry).is_some());
    }
    if entries.len() > 1 {
        let names = list(entries.iter().map(|entry| short(&entry.name)));
        return Err(Error::ambiguous(format!(
            "the zip archive holds several files ({names}): unpack it first"
        )));
    }
    entries
        .pop()
        .ok_or_else(|| Error::no_points("the zip archive holds no file of a known format"))
}
