//! GPX, TCX and KML. Points read by a template must equal those that the XML parser reads.
#![no_main]

use ged_fuzz::files::{assert_same, check_across_windows, read, reader, replaced};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let reader = reader(data);
    let result = read(&reader, "a.gpx", data);
    if data.starts_with(b"<gpx>") || data.starts_with(b"<TrainingCenterDatabase>") {
        // No template has an end tag in other letter case than its start tag.
        let recased = replaced(
            &replaced(data, "</trkpt>", "</trkpT>"),
            "</Trackpoint>",
            "</TrackpoinT>",
        );
        if data.is_ascii() && !data.contains(&0) {
            assert_same(&result, &read(&reader, "a.gpx", &recased));
        }
    }
    let format = ["gpx", "tcx", "kml"][data.len() % 3]
        .parse()
        .expect("a format");
    check_across_windows(&reader.format(format), "a", data);
});
