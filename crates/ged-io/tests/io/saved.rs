//! Files as people really save them give the same points as clean ones.

use ged_io::ErrorKind::{Malformed, NoPoints};
use ged_io::Format;

use crate::support::{assert_notes, assert_places, gzip, read, reader, refused};

const PLACES: [[f64; 2]; 2] = [[47.5, 8.25], [-33.875, -70.5]];

/// Each text format, with a letter beyond ASCII.
const FILES: [(Format, &str); 9] = [
    (Format::Csv, "Höhe,lat,lon\n1,47.5,8.25\n2,-33.875,-70.5\n"),
    (
        Format::Tsv,
        "Breite (°)\tLänge (°)\n47.5\t8.25\n-33.875\t-70.5\n",
    ),
    (
        Format::Text,
        "# Zürich\nlat  lon\n47.5   8.25\n-33.875 -70.5\n",
    ),
    (
        Format::Gpx,
        "<?xml version='1.0' encoding='UTF-8'?>\n<gpx><trk><name>Zürich</name><trkseg>\n\
         <trkpt lat='47.5' lon='8.25'/>\n<trkpt lat='-33.875' lon='-70.5'/>\n</trkseg></trk></gpx>\n",
    ),
    (
        Format::Tcx,
        "<t:TrainingCenterDatabase><!-- Zürich -->\n<t:Trackpoint><t:Position><t:LatitudeDegrees>\n47.5\n\
         </t:LatitudeDegrees><t:LongitudeDegrees>8.25</t:LongitudeDegrees></t:Position></t:Trackpoint>\n\
         <Trackpoint><Position><LatitudeDegrees>-33.875</LatitudeDegrees>\n<LongitudeDegrees>-70.5\
         </LongitudeDegrees></Position></Trackpoint></t:TrainingCenterDatabase>\n",
    ),
    (
        Format::Kml,
        "<kml:kml><kml:name>Zürich</kml:name><kml:LineString><kml:coordinates>\n8.25,47.5\n-70.5,-33.875\n\
         </kml:coordinates></kml:LineString></kml:kml>\n",
    ),
    (
        Format::GeoJson,
        "{\"name\": \"Zürich\", \"type\": \"LineString\",\n\"coordinates\": [[8.25, 47.5],\n[-70.5, -33.875]]}\n",
    ),
    (
        Format::Plt,
        "Geolife trajectory\nWGS 84\nAltitude is in Feet\nReserved 3\n0,2,255,Zürich,0,0,2,8421376\n0\n\
         47.5,8.25,0,0,45457.5\n-33.875,-70.5,0,0,45457.6\n",
    ),
    (
        Format::Nmea,
        "# Zürich\n$GPGLL,4730,N,00815,E*67\n$GPGLL,3352.5,S,07030,W*7C\n",
    ),
];

#[track_caller]
fn assert_all_survive(save: impl Fn(&str) -> Vec<u8>) {
    for (format, text) in FILES {
        let recording = read(save(text));
        assert_places(&recording, &PLACES);
        assert_eq!(recording.format(), format);
        assert!(
            recording.warnings().is_empty(),
            "{:?}",
            recording.warnings()
        );
    }
}

#[test]
fn every_encoding_with_and_without_a_mark() {
    for mark in ["", "\u{feff}"] {
        let marked = |text: &str| format!("{mark}{text}");
        assert_all_survive(|text| marked(text).into());
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_all_survive(|text| marked(text).encode_utf16().flat_map(bytes).collect());
        }
    }
    let utf_32 = |text: &str| {
        text.chars()
            .flat_map(|c| u32::from(c).to_le_bytes())
            .collect()
    };
    assert_all_survive(|text| utf_32(&format!("\u{feff}{text}")));
    // These letters have the same numbers in Windows-1252.
    assert_all_survive(|text| text.chars().map(|c| c as u8).collect());
}

#[test]
fn every_line_end_and_blank_lines() {
    for end in ["\r\n", "\r", "\r\r\n", "\n\n", " \t\n"] {
        assert_all_survive(|text| text.replace('\n', end).into());
    }
    assert_all_survive(|text| text.trim_end().into());
    assert_all_survive(|text| format!("\n\n{text}\n \n\x1a").into());
}

#[test]
fn upper_case() {
    assert_all_survive(|text| text.to_uppercase().into());
}

#[test]
fn gzipped_in_any_encoding() {
    assert_all_survive(|text| gzip(text));
    assert_all_survive(|text| {
        gzip(Vec::from_iter(
            text.encode_utf16().flat_map(u16::to_le_bytes),
        ))
    });
}

#[test]
fn a_wrong_extension() {
    for (format, text) in FILES {
        for extension in Format::ALL
            .iter()
            .map(|format| format.name())
            .chain(["gz", "xml"])
        {
            let recording = reader()
                .read_bytes(&format!("a.{extension}"), text.as_bytes())
                .unwrap();
            assert_places(&recording, &PLACES);
            assert_eq!(recording.format(), format);
        }
    }
}

#[test]
fn tables_from_spreadsheets_loggers_and_data_frames() {
    for table in [
        "lat;lon\n47,5;8,25\n-33,875;-70,5\n",
        "lat,lon\n\"47,5\",\"8,25\"\n\"-33,875\",\"-70,5\"\n",
        "lat\tlon\n47,5\t8,25\n-33,875\t-70,5\n",
        "sep=|\nlat|lon\n47.5|8.25\n-33.875|-70.5\n",
        "\"sep=;\"\nlat;lon\n47.5;8.25\n-33.875;-70.5\n",
        "Morning run,,\nExported,2024,\n,,\nlat,lon,\n47.5,8.25,\n,,\n-33.875,-70.5,\n,,\n",
        " Longitude [deg] , LATITUDE (°) \n 8.25 , 47.5 \n -70.5 , -33.875 \n",
        "lat,lon\ndeg,deg\n47.5,8.25\n-33.875,-70.5\n",
        "name,lat,lon\n,-,-\na,47.5,8.25\nb,-33.875,-70.5\n",
        "Lat1,Lon1\n47.5,8.25\n-33.875,-70.5\n",
        "lat,lon\n47 30 0.0,8 15 0\n-33 52 30,-70 30 0\n",
        ",lat,lon\n0,47.5,8.25\n1,-33.875,-70.5\n",
        "\"lat\" \"lon\"\n\"1\" 47.5 8.25\n\"2\" -33.875 -70.5\n",
        "lat,lon\n47.5N,8.25 E\nS33.875,70.5W\n",
        "47°30'0\"N 8°15'0\"E\n33°52'30\"S 70°30'0\"W\n",
        "E 8° 15.0′;N 47° 30.0′\nW 70° 30.0′;S 33° 52.5′\n",
        "lat,N/S,lon,E/W\n47.5,N,8.25,E\n33.875,S,70.5,W\n",
        "lat,lon\n+47.5,\u{a0}8.25\n\u{2212}33.875,-7.05E+01\n",
        "note,lat,lon\n\"a, \"\"b\"\"\n1,2,3\",47.5,8.25\n5\" nail,-33.875,-70.5\n",
        "# lat,lon\n47.5,8.25\n# paused\n-33.875,-70.5\n",
        "lat,lon\n47.5,8.25\n\u{feff}lat,lon\n-33.875,-70.5\n",
        "name,lat,lon\na,47.5,8.25\nb,-33.875,-70.5\nAverage,6.8,-31.1\n",
        "latitudeE7,longitudeE7\n475000000,82500000\n-338750000,-705000000\n",
        "gps_lat,gps_lon,lat_accuracy\n47.5,8.25,3\n,,\n-33.875,-70.5,4\n",
    ] {
        assert_places(&read(table), &PLACES);
    }
}

#[test]
fn what_was_guessed_is_said() {
    let table = "Title\nlat;lon\n47,5;8,25\n";
    let recording = read(Vec::from_iter(
        table.encode_utf16().flat_map(u16::to_le_bytes),
    ));
    for words in [
        "UTF-16LE",
        "delimiter \";\"",
        "skipped 1 row above",
        "decimal commas",
    ] {
        assert_notes(&recording, words);
    }
}

#[test]
fn other_files_are_named_for_what_they_are() {
    refused("", NoPoints, "empty");
    refused("\u{feff}\r\n \n", NoPoints, "blank");
    refused(
        "Dear reader,\nthis is prose.\n",
        NoPoints,
        "no known format",
    );
    refused("<!DOCTYPE html><html></html>", Malformed, "web page");
    refused("<svg></svg>", Malformed, "--format gpx");
    refused(b"PAR1\x15\x04", Malformed, "Parquet");
    refused(
        b"\x89PNG\r\n\x1a\n\0\0\0\x0dIHDR\0\0\0\x01\0\0\0\x01\x08\x06",
        Malformed,
        "no known format",
    );
}
