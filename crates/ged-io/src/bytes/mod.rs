//! From a file to plain bytes: archives are opened, gzip is undone and wide encodings are narrowed.

mod encoding;
mod gzip;
mod input;
mod zip;

use std::cell::Cell;
use std::io::{self, Cursor, Read, Seek};
use std::rc::Rc;

pub(crate) use input::{Input, Place};

use crate::track::Log;
use crate::wording::{Setting, short};
use crate::{Error, Reader, Result};

pub(crate) trait Seekable: Read + Seek {}
impl<T: Read + Seek> Seekable for T {}

pub(crate) enum Source<'a> {
    Seekable(Box<dyn Seekable + 'a>),
    Stream(Box<dyn Read + 'a>),
}

/// What was around the content.
#[derive(Default)]
pub(crate) struct Wrapping {
    /// The name of the file that was taken from a zip archive.
    pub(crate) member: Option<String>,
    /// Set when compressed data ends early, which shows only once it is read.
    pub(crate) is_cut_short: Rc<Cell<bool>>,
}

/// Enough for a gzipped download of a zip of gzipped files; an archive can be made to hold itself.
const MOST_LAYERS: usize = 4;

/// The content of a source, as binary data or as text in which ASCII stands for itself.
pub(crate) fn open<'a>(
    source: Source<'a>,
    reader: &Reader,
    log: &mut Log,
) -> Result<(Input<'a>, Wrapping)> {
    let mut wrapping = Wrapping::default();
    let cut_short = wrapping.is_cut_short.clone();
    let new_input = |source| Input::new(source, reader.control.clone(), cut_short.clone());
    let mut unzip = |archive, log: &mut Log| {
        let (name, member) = zip::open(archive, reader)?;
        log.note(format!("{} in the archive", short(&name)));
        wrapping.member = Some(name);
        Ok(new_input(member))
    };
    let mut input = match source {
        Source::Stream(stream) => new_input(stream),
        Source::Seekable(mut file) => {
            let mut magic = Vec::new();
            file.by_ref()
                .take(4)
                .read_to_end(&mut magic)
                .and_then(|_| file.rewind())
                .map_err(Error::from_io)?;
            if magic.starts_with(gzip::MAGIC) {
                gzip::refuse_early(&mut *file, reader)?;
            }
            if zip::is_zip(&magic) {
                unzip(file, log)?
            } else {
                new_input(file)
            }
        }
    };
    for _ in 0..=MOST_LAYERS {
        let magic = input.peek(4)?;
        input = if magic.starts_with(gzip::MAGIC) {
            log.note("gzipped");
            new_input(Box::new(Capped::new(
                gzip::Members::new(input, cut_short.clone()),
                reader,
            )))
        } else if zip::is_zip(magic) {
            // A zip archive keeps its directory at the end.
            let mut archive = Vec::new();
            Capped::new(input, reader)
                .read_to_end(&mut archive)
                .map_err(Error::from_io)?;
            unzip(Box::new(Cursor::new(archive)), log)?
        } else {
            if let Some(encoding) = encoding::detect(&mut input)? {
                log.note(encoding.name());
                input = new_input(Box::new(encoding::Narrowed::new(input, encoding)));
            }
            while input.peek(3)?.starts_with(encoding::BYTE_ORDER_MARK) {
                input.consume(3);
            }
            return Ok((input, wrapping));
        };
    }
    Err(Error::limit(format!(
        "the file is compressed more than {MOST_LAYERS} times over"
    )))
}

/// Fails once more bytes have come than the reader allows after decompression.
struct Capped<R> {
    source: R,
    total: u64,
    limit: u64,
}

impl<R> Capped<R> {
    fn new(source: R, reader: &Reader) -> Self {
        Self {
            source,
            total: 0,
            limit: reader.max_decompressed,
        }
    }
}

impl<R: Read> Read for Capped<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        self.total += count as u64;
        if self.total > self.limit {
            return Err(io::Error::other(too_large(self.limit)));
        }
        Ok(count)
    }
}

fn too_large(limit: u64) -> Error {
    let size = if limit > 0 && limit.is_multiple_of(1 << 30) {
        format!("{} GiB", limit >> 30)
    } else {
        format!("{limit} bytes")
    };
    Error::limit(format!(
        "the file is larger than the limit of {size} after decompression"
    ))
    .remedy(
        "to raise the limit",
        [Setting::Number("max_decompressed", limit.saturating_mul(4))],
    )
}

/// Tells a fault in compressed data from a fault of the system or a refusal of ours.
fn damaged(error: io::Error) -> io::Error {
    use io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
    match error.kind() {
        InvalidInput | InvalidData | UnexpectedEof => io::Error::other(Error::malformed(format!(
            "the compressed data is damaged: {error}"
        ))),
        _ => error,
    }
}
