//! FIT, written here by the rules of its protocol.

use ged_io::ErrorKind::{Malformed, NoPoints};
use ged_io::Format;

use crate::support::{
    NOON, assert_notes, assert_places, assert_survives_any_cut, assert_warns, read, read_with,
    reader, refused, refused_with, times,
};

/// Fields as number, size and base type.
const TIMESTAMP: [u8; 3] = [253, 4, 0x86];
const LATITUDE: [u8; 3] = [0, 4, 0x85];
const LONGITUDE: [u8; 3] = [1, 4, 0x85];
const RECORD: u8 = 20;
/// [`NOON`] in the seconds of FIT, which is a multiple of 32.
const START: u32 = NOON as u32 - 631_065_600;
const PLACES: [[f64; 2]; 2] = [[45.0, 11.25], [-22.5, -135.0]];

/// CRC-16/ARC, a bit at a time.
fn with_checksum(mut bytes: Vec<u8>) -> Vec<u8> {
    let shift = |sum: u16, _| (sum >> 1) ^ ((sum & 1) * 0xa001);
    let sum = bytes
        .iter()
        .fold(0, |sum, &byte| (0..8).fold(sum ^ u16::from(byte), shift));
    bytes.extend(sum.to_le_bytes());
    bytes
}

fn file(header_size: u8, messages: &[Vec<u8>]) -> Vec<u8> {
    let data = messages.concat();
    let size = (data.len() as u32).to_le_bytes();
    let mut header = with_checksum([&[header_size, 0x20, 0, 0], &size[..], b".FIT"].concat());
    header.truncate(header_size.into());
    with_checksum([header, data].concat())
}

fn definition(local: u8, global: u8, fields: &[[u8; 3]]) -> Vec<u8> {
    [
        &[0x40 | local, 0, 0, global, 0, fields.len() as u8],
        fields.as_flattened(),
    ]
    .concat()
}

fn message(header: u8, values: &[u32]) -> Vec<u8> {
    let bytes = values.iter().flat_map(|value| value.to_le_bytes());
    [header].into_iter().chain(bytes).collect()
}

fn semicircles(place: [f64; 2]) -> [u32; 2] {
    place.map(|degrees| (degrees / 180.0 * 2_f64.powi(31)) as i32 as u32)
}

fn records() -> Vec<Vec<u8>> {
    let [[a, b], [c, d]] = PLACES.map(semicircles);
    vec![
        definition(0, RECORD, &[TIMESTAMP, LATITUDE, LONGITUDE]),
        message(0, &[START, a, b]),
        message(0, &[START + 1, 0x7fff_ffff, 0x7fff_ffff]),
        message(0, &[START + 2, c, d]),
    ]
}

#[test]
fn records_with_a_position_under_either_header() {
    assert_eq!(with_checksum(b"123456789".to_vec())[9..], [0x3d, 0xbb]);
    for header_size in [12, 14] {
        let recording = read(file(header_size, &records()));
        assert_eq!(recording.format(), Format::Fit);
        assert_places(&recording, &PLACES);
        assert_eq!(times(&recording), [Some(0.0), Some(2.0)]);
        assert_notes(&recording, "skipped 1 record without a fix");
        assert!(recording.warnings().is_empty());
    }
}

#[test]
fn big_endian_messages_and_developer_fields() {
    let mut messages = vec![
        [
            &[0x63, 0, 1, 0, RECORD, 2],
            &LONGITUDE[..],
            &LATITUDE,
            &[1, 0, 4, 0],
        ]
        .concat(),
    ];
    for [latitude, longitude] in PLACES.map(semicircles) {
        messages.push(message(
            3,
            &[longitude.swap_bytes(), latitude.swap_bytes(), 77],
        ));
    }
    assert_places(&read(file(14, &messages)), &PLACES);
}

#[test]
fn other_messages_are_passed_over_and_a_local_type_can_be_redefined() {
    let lap = [
        definition(0, 19, &[LATITUDE, LONGITUDE]),
        message(0, &[5, 5]),
    ];
    let messages = [&lap[..], &records(), &lap].concat();
    assert_places(&read(file(14, &messages)), &PLACES);
}

#[test]
fn compressed_timestamps_count_on_and_roll_over() {
    let place = semicircles(PLACES[0]);
    let messages = [
        definition(0, 21, &[TIMESTAMP]),
        message(0, &[START + 27]),
        definition(2, RECORD, &[LATITUDE, LONGITUDE]),
        message(0xc0 | 29, &place),
        message(0xc0 | 2, &place),
        message(0xc0 | 1, &place),
    ];
    assert_eq!(
        times(&read(file(14, &messages))),
        [29.0, 34.0, 65.0].map(Some)
    );
}

#[test]
fn the_enhanced_altitude_comes_before_the_plain_one() {
    let [a, b] = semicircles(PLACES[0]);
    let fields = [
        LATITUDE,
        LONGITUDE,
        [78, 4, 0x86],
        [2, 2, 0x84],
        [6, 2, 0x84],
    ];
    let messages = [
        definition(0, RECORD, &fields),
        message(0, &[a, b, 3001, 2500]),
        message(0, &[a, b, u32::MAX, 2450]),
    ];
    let recording = read_with(&reader().elevation(), file(14, &messages));
    assert_places(&recording, &[[45.0, 11.25, 100.2], [45.0, 11.25, -10.0]]);
}

#[test]
fn chained_files_are_joined() {
    let recording = read([file(14, &records()), file(12, &records())].concat());
    assert_places(&recording, &PLACES.repeat(2));
    assert_notes(&recording, "2 chained files");
}

#[test]
fn damage_is_never_silent() {
    let mut flipped = file(14, &records());
    flipped[32] ^= 1;
    assert_warns(&read(flipped), "checksum is wrong");
    let undefined = [records(), vec![message(5, &[0])]].concat();
    assert_warns(&read(file(14, &undefined)), "damaged");
    assert_warns(
        &read([file(14, &records()), b"more".to_vec()].concat()),
        "not FIT",
    );
    refused(file(14, &[]), NoPoints, "no record");
    refused_with(&reader().format(Format::Fit), "1,2\n", Malformed, "not FIT");
}

#[test]
fn a_truncated_or_unfinished_file_gives_its_points_so_far() {
    let mut whole = file(14, &records());
    assert_survives_any_cut(&whole, whole.len());
    whole[4..8].fill(0);
    let unfinished = read(&whole[..whole.len() - 2]);
    assert_places(&unfinished, &PLACES);
    assert_warns(&unfinished, "truncated");
}
