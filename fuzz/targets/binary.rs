//! FIT, NPY, zip, gzip, encodings and the telling of formats. Gzipping a file must change nothing.
#![no_main]

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use ged_fuzz::files::{assert_same, read, reader};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let reader = reader(data);
    let result = read(&reader, "a", data);
    // Compressed files are left out, as one more layer may pass the limit.
    if result
        .as_ref()
        .is_ok_and(|recording| !recording.note().contains("gzipped"))
        && data.len().is_multiple_of(3)
    {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::none());
        encoder.write_all(data).expect("memory takes it");
        assert_same(
            &result,
            &read(&reader, "a", &encoder.finish().expect("memory takes it")),
        );
    }
});
