//! Every mistake gets exit status 2 and a message that names it.

use crate::scratch::Scratch;

#[test]
fn bad_options_are_named() {
    let scratch = Scratch::with_values(&[0.0, 100.0], &[1.0]);
    let mistakes = [
        ("--gap 0", "--gap"),
        ("--gap -1", "positive"),
        ("--gap -1m", "positive"),
        ("--gap nan", "--gap"),
        ("--gap inf", "--gap"),
        ("--gap 1e151", "1e150"),
        ("--gap 5yd", "m, km, ft or mi"),
        ("--gap 5m", "not geographic"),
        ("--resample 5km", "not geographic"),
        ("--resample 0", "--resample"),
        ("--resample 1e-9", "limit"),
        ("--resample-to 1", "--resample-to"),
        ("--resample-to -3", "--resample-to"),
        ("--resample 1 --resample-to 5", "--resample-to"),
        ("--max-distance -1", "--max-distance"),
        ("--max-distance nan", "--max-distance"),
        ("--max-distance 1mi", "not geographic"),
        ("--method fast", "approx"),
        ("--alpha 0", "--alpha"),
        ("--alpha nan", "--alpha"),
        ("--method sqrt --alpha 2", "--alpha"),
        ("--time-limit -1", "--time-limit"),
        ("--time-limit inf", "--time-limit"),
        ("--method exact --time-limit 1", "--time-limit"),
        ("--seed -1", "--seed"),
        ("--threads 0", "--threads"),
        ("--format doc", "--format"),
        ("--columns 7", "7"),
        ("--distance-only --pairs p.csv", "--distance-only"),
        ("--distance-only --plot p.svg", "--distance-only"),
        ("--plot p.png", ".svg"),
        ("--plot p.geojson", "latitude and longitude"),
        ("--pairs - --json", "--pairs"),
        ("--pairs p.svg --plot ./p.svg", "same file"),
    ];
    for (options, word) in mistakes {
        scratch.fail(&format!("a.csv b.csv {options}"), &[word]);
    }
    assert_eq!(scratch.names(), ["a.csv", "b.csv"]);
}

#[test]
fn bad_input_is_named() {
    let scratch = Scratch::with_examples();
    scratch.write(
        "noise.gpx",
        [0xFE, 0x00, 0x9C, 0x01, 0x02, 0x00, 0x00, 0x80],
    );
    scratch.fail("absent.gpx examples/a.csv", &["absent.gpx"]);
    scratch.fail("examples/a.csv absent.gpx", &["absent.gpx"]);
    scratch.fail("info absent.gpx", &["absent.gpx"]);
    scratch.fail("examples examples/a.csv", &["examples"]);
    scratch.fail("noise.gpx examples/monday.gpx", &["noise.gpx"]);
    scratch.fail(
        "examples/a.csv examples/monday.gpx --gap 5m",
        &["a.csv", "monday.gpx", "--coordinates"],
    );
    scratch.fail("- -", &["standard input"]);
    scratch.fail("examples/a.csv", &["<B>"]);
    scratch.fail("--json info examples/a.csv", &["ged info"]);
}

#[test]
fn columns_that_change_places_are_not_paired() {
    let scratch = Scratch::new();
    scratch.write("a.csv", "pitch,roll\n1,20\n2,30\n");
    scratch.write("b.csv", "roll,pitch\n20,1\n30,2\n");
    scratch.fail("a.csv b.csv", &["--columns"]);
    assert_eq!(
        scratch.json("a.csv b.csv --columns pitch,roll")["distance"],
        0.0
    );
}

#[test]
fn no_arguments_show_the_usage() {
    let run = Scratch::new().run("");
    assert!(run.status == Some(2) && run.stderr.contains("Usage: ged"));
}
