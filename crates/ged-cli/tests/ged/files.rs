//! Output files appear whole or not at all, and never cost the user a file.

use crate::scratch::Scratch;

const PAIRS: &str = "a,b,distance\n0,0,0.5\n";

fn scratch() -> Scratch {
    Scratch::with_values(&[0.0], &[0.5])
}

#[test]
fn a_file_is_replaced_and_no_draft_is_left() {
    let scratch = scratch();
    scratch
        .write("p.csv", "an older and much longer content")
        .succeed("a.csv b.csv --pairs p.csv");
    assert_eq!(scratch.read("p.csv"), PAIRS);
    assert_eq!(scratch.names(), ["a.csv", "b.csv", "p.csv"]);
}

#[test]
fn a_failed_or_exceeded_comparison_writes_nothing() {
    let scratch = scratch();
    scratch.write("p.csv", "old").fail(
        "a.csv absent.csv --pairs p.csv --plot p.svg",
        &["absent.csv"],
    );
    assert_eq!(
        scratch
            .run("a.csv b.csv --pairs p.csv --plot p.svg --max-distance 0")
            .status,
        Some(1)
    );
    assert_eq!(scratch.read("p.csv"), "old");
    assert_eq!(scratch.names(), ["a.csv", "b.csv", "p.csv"]);
}

#[test]
fn a_bad_destination_is_refused_before_any_reading() {
    let scratch = scratch();
    for path in ["no/such/p.csv", ".", "new/", "b.csv/p.csv"] {
        scratch.fail(
            &format!("absent.csv b.csv --pairs {path}"),
            &["cannot write", path],
        );
    }
}

#[test]
fn an_input_is_never_overwritten() {
    let scratch = scratch();
    scratch.fail("a.csv b.csv --pairs ./b.csv", &["also an input"]);
    assert_eq!(scratch.read("b.csv"), "0.5\n");
}

#[test]
fn pairs_can_take_the_place_of_the_summary() {
    assert_eq!(scratch().succeed("a.csv b.csv --pairs -").stdout, PAIRS);
}

#[test]
fn plots_go_by_their_extension() {
    let scratch = Scratch::with_examples();
    for (name, mark) in [
        ("p.svg", "</svg>"),
        ("p.HTML", "</html>"),
        ("p.geojson", "FeatureCollection"),
    ] {
        scratch.succeed(&format!(
            "examples/monday.gpx examples/thursday.gpx --plot {name}"
        ));
        assert!(
            scratch.read(name).contains(mark) && scratch.read(name).contains("thursday.gpx"),
            "{name}"
        );
    }
}

#[cfg(unix)]
#[test]
fn links_permissions_and_devices_are_kept() {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    let scratch = scratch();
    scratch.write("private.csv", "old");
    fs::set_permissions(scratch.path("private.csv"), Permissions::from_mode(0o600)).unwrap();
    symlink("private.csv", scratch.path("link.csv")).unwrap();
    scratch.succeed("a.csv b.csv --pairs link.csv");
    assert!(scratch.path("link.csv").is_symlink());
    assert_eq!(scratch.read("private.csv"), PAIRS);
    assert_eq!(
        fs::metadata(scratch.path("private.csv"))
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o600
    );

    assert_eq!(
        scratch
            .succeed("a.csv b.csv --quiet --pairs /dev/stderr")
            .stderr,
        PAIRS
    );
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_half_way_keeps_the_old_file() {
    let values: Vec<_> = (0..5000).map(f64::from).collect();
    let scratch = Scratch::with_values(&values, &values);
    scratch.write("p.csv", "old");
    let script = "trap '' XFSZ; ulimit -f 8 && exec \"$0\" a.csv b.csv --pairs p.csv";
    let mut capped = std::process::Command::new("sh");
    capped
        .args(["-c", script, crate::scratch::GED])
        .current_dir(scratch.path(""));
    let run = crate::scratch::Run::from(capped.output().unwrap());
    assert!(
        run.status == Some(2) && run.stderr.contains("cannot write p.csv"),
        "{}",
        run.stderr
    );
    assert_eq!(scratch.read("p.csv"), "old");
    assert_eq!(scratch.names(), ["a.csv", "b.csv", "p.csv"]);
}
