//! GeoJSON. What `serde_json` accepts must not be called broken or truncated.
#![no_main]

use ged_fuzz::files::{check_across_windows, read, reader};
use ged_io::Format;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let reader = reader(data).format(Format::GeoJson);
    let said = match read(&reader, "a", data) {
        Ok(recording) => recording.warnings().concat(),
        Err(error) => error.to_string(),
    };
    if data.len() < 1000
        && serde_json::from_slice::<serde_json::Value>(data).is_ok_and(|value| value.is_object())
    {
        assert!(
            !said.contains(": the JSON has") && !said.contains(" is truncated"),
            "{said}"
        );
    }
    check_across_windows(&reader, "a", data);
});
