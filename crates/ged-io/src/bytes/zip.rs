//! The one file of interest in a zip archive, which `rawzip` reads: the main KML of a KMZ, or a
//! lone recording.

use std::io::{self, BufReader, Read};

use flate2::CrcReader;
use flate2::bufread::DeflateDecoder;
use rawzip::{CompressionMethod, RangeReader, ReaderAt, ZipArchive};

use super::{Seekable, damaged, too_large};
use crate::error::{Error, Result};
use crate::format::Format;
use crate::options::Options;
use crate::text::decode;
use crate::wording::{list, short};

/// The names in the directory are held in memory.
const MAX_DIRECTORY_BYTES: u64 = 64 << 20;

/// Whether the bytes start with a file of an archive, or with the end of an empty one.
pub(super) fn is_zip(magic: &[u8]) -> bool {
    magic.starts_with(b"PK\x03\x04") || magic.starts_with(b"PK\x05\x06")
}

struct Entry {
    name: String,
    is_encrypted: bool,
    method: CompressionMethod,
    wayfinder: rawzip::ZipArchiveEntryWayfinder,
}

/// The name and the content of the file.
pub(super) fn open<'a>(
    file: Box<dyn Seekable + 'a>,
    options: &Options,
) -> Result<(String, Box<dyn Read + 'a>)> {
    let buffer = &mut vec![0; rawzip::MAX_CENTRAL_DIRECTORY_RECORD_SIZE];
    let archive = ZipArchive::from_seekable(file, buffer).map_err(broken)?;
    let entry = choose(directory(&archive, buffer).map_err(broken)?)?;
    if entry.is_encrypted {
        return Err(Error::malformed(
            "the zip archive is encrypted: unpack it first",
        ));
    }
    if entry.wayfinder.uncompressed_size_hint() > options.max_decompressed {
        return Err(too_large(options.max_decompressed));
    }
    let member = archive.get_entry(entry.wayfinder).map_err(broken)?;
    let (start, end) = member.compressed_data_range();
    let expected = member.reader().claim_verifier();
    let packed = RangeReader::new(archive.into_inner(), start..end);
    let content: Box<dyn Read> = match entry.method {
        CompressionMethod::STORE => Box::new(packed),
        CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(BufReader::new(packed))),
        method => {
            return Err(Error::malformed(format!(
                "the zip archive uses compression method {}: unpack it first",
                method.as_u16()
            )));
        }
    };
    let content = CrcReader::new(content.take(expected.uncompressed_size));
    Ok((entry.name, Box::new(Member(content, expected.crc))))
}

/// Content that is no longer than the directory says, and the checksum that it must end with.
struct Member<R>(CrcReader<R>, u32);

impl<R: Read> Read for Member<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer).map_err(damaged)?;
        if count == 0 && self.0.crc().sum() != self.1 {
            return Err(io::Error::other(broken(rawzip::ErrorKind::Eof.into())));
        }
        Ok(count)
    }
}

fn broken(error: rawzip::Error) -> Error {
    use io::ErrorKind::{InvalidInput, UnexpectedEof};
    match error.into_kind() {
        // A bad offset leads to these two; any other is a fault of the system.
        rawzip::ErrorKind::IO(error) if !matches!(error.kind(), InvalidInput | UnexpectedEof) => {
            Error::from_io(error)
        }
        _ => Error::malformed("the zip archive is damaged or truncated"),
    }
}

fn directory(
    archive: &ZipArchive<impl ReaderAt>,
    buffer: &mut [u8],
) -> Result<Vec<Entry>, rawzip::Error> {
    if archive
        .eocd_offset()
        .saturating_sub(archive.directory_offset())
        > MAX_DIRECTORY_BYTES
    {
        return Err(rawzip::ErrorKind::InvalidEndOfCentralDirectory.into());
    }
    let (mut records, mut entries) = (archive.entries(buffer), Vec::new());
    while let Some(record) = records.next_entry()? {
        entries.push(Entry {
            name: decode(record.file_path().as_bytes()).replace('\\', "/"),
            is_encrypted: record.flags().is_encrypted(),
            method: record.compression_method(),
            wayfinder: record.wayfinder(),
        });
    }
    Ok(entries)
}

fn choose(mut entries: Vec<Entry>) -> Result<Entry> {
    let workbooks = ["xl/workbook.xml", "xl/workbook.bin", "content.xml"];
    if entries.iter().any(|it| workbooks.contains(&&*it.name)) {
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
            let name = &entries[index].name;
            (!name.eq_ignore_ascii_case("doc.kml"), name.contains('/'))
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
