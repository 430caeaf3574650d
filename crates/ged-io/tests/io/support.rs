//! Reading from memory, and checking what came of it.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use ged_core::{Position, Sequence};
use ged_io::{Error, ErrorKind, Reader, Recording, Spelling};

/// 2024-06-14T12:00:00Z.
pub(crate) const NOON: f64 = 1_718_366_400.0;

/// A reader that suggests flags, as the command's does.
pub(crate) fn reader() -> Reader {
    Reader::new().spelling(Spelling::Flags)
}

#[track_caller]
pub(crate) fn read(file: impl AsRef<[u8]>) -> Recording {
    read_with(&reader(), file)
}

/// The name has no extension, so only the content tells the format.
#[track_caller]
pub(crate) fn read_with(reader: &Reader, file: impl AsRef<[u8]>) -> Recording {
    match reader.read_bytes("file", file.as_ref()) {
        Ok(recording) => recording,
        Err(error) => panic!("{error}\n{}", shown(file.as_ref())),
    }
}

#[track_caller]
pub(crate) fn refused(file: impl AsRef<[u8]>, kind: ErrorKind, words: &str) -> Error {
    refused_with(&reader(), file, kind, words)
}

#[track_caller]
pub(crate) fn refused_with(
    reader: &Reader,
    file: impl AsRef<[u8]>,
    kind: ErrorKind,
    words: &str,
) -> Error {
    let text = shown(file.as_ref());
    match reader.read_bytes("file", file.as_ref()) {
        Ok(recording) => panic!("accepted: {}\n{text}", recording.note()),
        Err(error) => {
            assert!(error.to_string().contains(words), "{error}\n{text}");
            assert_eq!(
                (error.kind(), error.file()),
                (kind, Some("file")),
                "{error}"
            );
            error
        }
    }
}

fn shown(file: &[u8]) -> String {
    String::from_utf8_lossy(&file[..file.len().min(600)]).into_owned()
}

/// The points are these latitudes, longitudes and perhaps elevations, within a millimetre.
#[track_caller]
pub(crate) fn assert_places<const D: usize>(recording: &Recording, places: &[[f64; D]]) {
    let position = |place: &[f64; D]| {
        Position::new(place[0], place[1]).with_elevation(place.get(2).copied().unwrap_or(0.0))
    };
    let expected = Sequence::from_positions(places.iter().map(position)).unwrap();
    let (found, note) = (recording.sequence(), recording.note());
    assert!(found.is_geographic(), "{note}");
    assert_eq!(found.len(), expected.len(), "{note}");
    for (index, (a, b)) in found
        .points()
        .iter()
        .zip(expected.points().iter())
        .enumerate()
    {
        let is_near = a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-3);
        assert!(
            is_near,
            "point {index} is {:?}; {note}",
            found.position(index)
        );
    }
}

#[track_caller]
pub(crate) fn assert_points<const D: usize>(recording: &Recording, points: &[[f64; D]]) {
    let expected = Sequence::from_points(points).unwrap();
    assert_eq!(recording.sequence(), &expected, "{}", recording.note());
}

#[track_caller]
pub(crate) fn assert_notes(recording: &Recording, words: &str) {
    assert!(recording.note().contains(words), "{}", recording.note());
}

#[track_caller]
pub(crate) fn assert_warns(recording: &Recording, words: &str) {
    let warnings = recording.warnings();
    assert!(warnings.concat().contains(words), "{warnings:?}");
}

/// Seconds from [`NOON`].
pub(crate) fn times(recording: &Recording) -> Vec<Option<f64>> {
    let times = recording.times().expect("times").iter();
    times
        .map(|time| (!time.is_nan()).then_some(time - NOON))
        .collect()
}

/// Wherever the file is cut before `end`, it gives its first points with a warning, or is refused.
/// A cut may cost the point that it falls in, and must never change one.
#[track_caller]
pub(crate) fn assert_survives_any_cut(file: &[u8], end: usize) {
    let whole = read(file);
    let reader = reader().format(whole.format());
    let mut kept = 0;
    for cut in 0..end {
        let Ok(part) = reader.read_bytes("file", &file[..cut]) else {
            assert_eq!(
                kept, 0,
                "refused at {cut}, after an earlier cut gave points"
            );
            continue;
        };
        let [all, some] = [&whole, &part].map(|it| it.sequence().points().coordinates());
        assert!(all.starts_with(some), "the cut at {cut} changes a point");
        assert_warns(&part, "truncated");
        kept = part.sequence().len();
    }
    assert!(kept + 1 >= whole.sequence().len());
}

pub(crate) fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

/// An NPY file of version 1.0.
pub(crate) fn npy(dtype: &str, is_fortran_order: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if is_fortran_order { "True" } else { "False" };
    let header = format!("{{'descr': '{dtype}', 'fortran_order': {order}, 'shape': {shape}, }}");
    let header = format!("{header:117}\n");
    [b"\x93NUMPY\x01\x00\x76\x00", header.as_bytes(), data].concat()
}

/// A zip archive whose files are deflated, by PKWARE's APPNOTE.
pub(crate) fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let (mut archive, mut directory) = (Vec::new(), Vec::new());
    let size = |bytes: &[u8]| (bytes.len() as u32).to_le_bytes();
    for (name, content) in files {
        // Gzip is ten bytes, the deflated data, its checksum and its size.
        let gzipped = gzip(content);
        let (packed, checksum) = gzipped[10..gzipped.len() - 4]
            .split_last_chunk::<4>()
            .unwrap();
        let name = name.as_bytes();
        let version_to_date = [20, 0, 0, 0, 8, 0, 0, 0, 0x21, 0];
        let shared = [
            &version_to_date[..],
            checksum,
            &size(packed),
            &size(content),
            &size(name),
        ]
        .concat();
        directory.extend(
            [
                b"PK\x01\x02\x14\0",
                &shared[..],
                &[0; 10],
                &size(&archive),
                name,
            ]
            .concat(),
        );
        archive.extend([b"PK\x03\x04", &shared[..], name, packed].concat());
    }
    let count = [files.len() as u8, 0].repeat(2);
    let end = [
        b"PK\x05\x06\0\0\0\0",
        &count[..],
        &size(&directory),
        &size(&archive),
        &[0; 2],
    ]
    .concat();
    [archive, directory, end].concat()
}
