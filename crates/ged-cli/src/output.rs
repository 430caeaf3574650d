//! Standard output and standard error. A reader that leaves early is no error.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use serde::Serialize;

use crate::failure::{Failure, Result};

/// Large enough that system calls are a small part of writing a million rows.
const BUFFER_BYTES: usize = 1 << 16;

/// A buffered destination. Its type is concrete, so that small writes are inlined.
pub(crate) type Out<'a> = BufWriter<&'a mut dyn Write>;

/// Writes a result to standard output.
pub(crate) fn print(write: impl FnOnce(&mut Out<'_>) -> io::Result<()>) -> Result<()> {
    send(&mut io::stdout().lock(), write)
        .map_err(|error| Failure::new(format!("cannot write to standard output: {error}")))
}

/// Writes one JSON value to standard output, on one line.
pub(crate) fn print_json(value: &impl Serialize) -> Result<()> {
    print(|out| {
        serde_json::to_writer(&mut *out, value)?;
        writeln!(out)
    })
}

/// Writes through a buffer and flushes it. A closed pipe just ends the writing.
pub(crate) fn send(
    destination: &mut dyn Write,
    write: impl FnOnce(&mut Out<'_>) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, destination);
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

/// Writes a number in the fewest digits that read back the same, faster than `Display` does.
pub(crate) fn write_number(out: &mut Out<'_>, number: impl Serialize) -> io::Result<()> {
    Ok(serde_json::to_writer(out, &number)?)
}

/// Writes a labelled line to standard error.
pub(crate) fn tell(label: &str, message: impl Display) {
    // One write keeps the line whole, and if it fails there is nowhere left to say so.
    let _ = io::stderr().write_all(format!("{label}: {message}\n").as_bytes());
}
