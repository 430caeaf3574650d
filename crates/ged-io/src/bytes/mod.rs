//! From a file to plain bytes: archives are opened, gzip is undone and UTF-16 becomes UTF-8.

mod encoding;
mod gzip;
mod input;
mod zip;

use std::cell::Cell;
use std::io::{self, Cursor, Read, Seek};
use std::rc::Rc;

pub(crate) use input::{Input, Location};

use crate::error::{Error, Result};
use crate::log::Log;
use crate::options::Options;
use crate::wording::{Setting, short};

pub(crate) trait Seekable: Read + Seek {}
impl<T: Read + Seek> Seekable for T {}

pub(crate) enum Source<'a> {
    Seekable(Box<dyn Seekable + 'a>),
    Stream(Box<dyn Read + 'a>),
}

/// Enough for a gzipped download of a zip of gzipped files; an archive can be made to hold itself.
const MAX_LAYERS: usize = 4;

/// The content of a source, as binary data or as text in which ASCII stands for itself, and
/// the name of the file if it was taken from a zip archive.
pub(crate) fn open<'a>(
    source: Source<'a>,
    options: &Options,
    log: &mut Log,
) -> Result<(Input<'a>, Option<String>)> {
    let mut member_name = None;
    // Set when compressed data ends early, which shows only once it is read.
    let cut_short = Rc::new(Cell::new(false));
    let new_input = |source| Input::new(source, options.control.clone(), cut_short.clone());
    let mut unzip = |archive, log: &mut Log| {
        let (name, member) = zip::open(archive, options)?;
        log.note(format!("{} in the archive", short(&name)));
        member_name = Some(name);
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
                gzip::refuse_early(&mut *file, options)?;
            }
            if zip::is_zip(&magic) {
                unzip(file, log)?
            } else {
                new_input(file)
            }
        }
    };
    for _ in 0..=MAX_LAYERS {
        let magic = input.peek(4)?;
        input = if magic.starts_with(gzip::MAGIC) {
            log.note("gzipped");
            let members = gzip::Members::new(input, options.max_decompressed, cut_short.clone());
            new_input(Box::new(members))
        } else if zip::is_zip(magic) {
            // A zip archive keeps its directory at the end.
            let (mut archive, limit) = (Vec::new(), options.max_decompressed);
            let outcome = input
                .take(limit.saturating_add(1))
                .read_to_end(&mut archive);
            if outcome.map_err(Error::from_io)? as u64 > limit {
                return Err(too_large(limit));
            }
            unzip(Box::new(Cursor::new(archive)), log)?
        } else {
            if let Some(decoder) = encoding::detect(&mut input)? {
                log.note(decoder.name());
                input = new_input(Box::new(encoding::Transcoded::new(input, decoder)));
            }
            while input.peek(3)?.starts_with(encoding::BYTE_ORDER_MARK) {
                input.consume(3);
            }
            return Ok((input, member_name));
        };
    }
    Err(Error::limit(format!(
        "the file is compressed more than {MAX_LAYERS} times over"
    )))
}

fn too_large(limit: u64) -> Error {
    let size = if limit > 0 && limit.is_multiple_of(1 << 30) {
        format!("{} GiB", limit >> 30)
    } else {
        format!("{limit} bytes")
    };
    let cause = format!("the file is larger than the limit of {size} after decompression");
    let raised = Setting::Number("max_decompressed", limit.saturating_mul(4));
    Error::limit(cause).remedy("to raise the limit", [raised])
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
