//! The track files of OziExplorer and GeoLife.

use ged_io::ErrorKind::{Malformed, NoPoints};
use ged_io::Format;

use crate::support::{
    assert_notes, assert_places, assert_warns, read, read_with, reader, refused, times,
};

const GEOLIFE: &str = "Geolife trajectory\r\nWGS 84\r\nAltitude is in Feet\r\nReserved 3\r\n\
                       0,2,255,My Track,0,0,2,8421376\r\n0\r\n";
const OZI: &str = "OziExplorer Track Point File Version 2.1\nWGS 84\nAltitude is in Feet\n\
                   Reserved 3\n0,2,255,Walk,1,0,2,8421376\n2\n";
const ROWS: &str = "47.5,8.25,0,1000,45457.5000116,2024-06-14,12:00:01\n\
                    -33.875,  -70.5,1, -777,45457.75, 14-Jun-24, 6:00:00 PM\n";
const PLACES: [[f64; 2]; 2] = [[47.5, 8.25], [-33.875, -70.5]];

#[test]
fn the_rows_under_either_header() {
    for header in [GEOLIFE, OZI] {
        let recording = read(format!("{header}{ROWS}"));
        assert_eq!(recording.format(), Format::Plt);
        assert_places(&recording, &PLACES);
        assert_eq!(times(&recording), [Some(1.0), Some(21_600.0)]);
        assert!(recording.warnings().is_empty());
    }
    refused(GEOLIFE, NoPoints, "no row");
}

#[test]
fn without_its_header_the_extension_tells() {
    assert_places(
        &reader().read_bytes("a.PLT", ROWS.as_bytes()).unwrap(),
        &PLACES,
    );
}

#[test]
fn altitudes_are_feet_and_minus_777_is_none() {
    let recording = read_with(&reader().elevation().skip_missing(), format!("{OZI}{ROWS}"));
    assert_places(&recording, &[[47.5, 8.25, 304.8]]);
    assert_notes(&recording, "skipped 1 point");
}

#[test]
fn another_datum_a_cut_and_a_bad_row_are_reported() {
    let file = format!("{OZI}{ROWS}");
    assert_warns(&read(file.replace("WGS 84", "Pulkovo 1942")), "Pulkovo");
    let cut = read(format!("{file}47.6,8."));
    assert_places(&cut, &PLACES);
    assert_warns(&cut, "truncated");
    assert_eq!(
        refused(file + "x,1,0,0,0\n", Malformed, "latitude").line(),
        Some(9)
    );
}
