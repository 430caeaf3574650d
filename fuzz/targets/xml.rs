//! GPX, TCX and KML. Points read by their shape must equal those that the scanner reads.
#![no_main]

use ged_fuzz::files::{assert_same, check_across_windows, read, reader, replaced};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let reader = reader(data);
    let result = read(&reader, "a.gpx", data);
    if data.starts_with(b"<gpx>") || data.starts_with(b"<TrainingCenterDatabase>") {
        // No shape has a space in an end tag.
        let spaced = replaced(
            &replaced(data, "</trkpt>", "</trkpt >"),
            "</Trackpoint>",
            "</Trackpoint >",
        );
        if data.is_ascii() && !data.contains(&0) {
            assert_same(&result, &read(&reader, "a.gpx", &spaced));
        }
    }
    let format = ["gpx", "tcx", "kml"][data.len() % 3]
        .parse()
        .expect("a format");
    check_across_windows(&reader.format(format), "a", data);
});
