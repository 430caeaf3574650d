//! Each option reaches the part that it is meant for.

use std::fs::File;

use ged_testkit::workloads::{self, Workload};
use serde_json::json;

use crate::scratch::{METHODS, Run, Scratch, assert_close, number};

const RUNS: &str = "examples/monday.gpx examples/thursday.gpx";

#[test]
fn geographic_lengths_take_units() {
    let scratch = Scratch::with_examples();
    for (gap, metres) in [
        ("25", 25.0),
        ("25m", 25.0),
        ("0.025km", 25.0),
        ("50ft", 15.24),
        ("0.01mi", 16.09344),
    ] {
        assert_close(&scratch.json(&format!("{RUNS} --gap {gap}"))["gap"], metres);
    }
    assert_eq!(
        scratch.run(&format!("{RUNS} --max-distance 1km")).status,
        Some(1)
    );
    scratch.succeed(&format!("{RUNS} --max-distance 100km"));
}

#[test]
fn a_distance_just_printed_is_accepted() {
    let scratch = Scratch::with_examples();
    for gap in 1..=12 {
        let arguments = format!("{RUNS} --gap {gap}");
        let plain = scratch.succeed(&arguments).stdout;
        let printed = plain
            .split("Edit distance")
            .nth(1)
            .unwrap()
            .split_whitespace()
            .next()
            .unwrap();
        scratch.succeed(&format!("{arguments} --max-distance {printed}"));
        let alone = &scratch.json(&format!("{arguments} --distance-only"))["distance"];
        scratch.succeed(&format!("{arguments} --max-distance {alone}"));
    }
}

#[test]
fn output_repeats_for_a_seed_at_any_thread_count() {
    let Workload { a, b, .. } = workloads::copy(4000, 1);
    let scratch = Scratch::with_planar(&a, &b);
    for method in METHODS {
        let [one, three] = [1, 3].map(|threads| {
            let answer = scratch.compare(&format!(
                "a.csv b.csv --gap 20 --method {method} --seed 5 --threads {threads}"
            ));
            (answer, scratch.read("pairs.csv"))
        });
        assert!(one == three, "{method}");
    }
}

#[test]
fn the_papers_methods_match_near_copies_and_follow_the_seed() {
    let a: Vec<_> = (0..3000).map(|i| f64::from(i) * 0.7).collect();
    let b: Vec<_> = a
        .iter()
        .enumerate()
        .filter(|(i, _)| i % 1000 != 5)
        .map(|(_, x)| x + 0.002)
        .collect();
    let scratch = Scratch::with_values(&a, &b);
    let answer =
        |method, seed| scratch.compare(&format!("a.csv b.csv --method {method} --seed {seed}"));
    for method in ["sqrt", "alpha"] {
        assert!(number(&answer(method, 0)["matched"]) > 2500.0, "{method}");
    }
    assert!((1..5).any(|seed| answer("sqrt", seed) != answer("sqrt", 0)));
}

#[test]
fn an_approximation_is_never_called_exact() {
    let run = Scratch::with_examples().succeed(&format!("{RUNS} --method sqrt"));
    assert!(!run.stdout.contains("exact") && run.stdout.contains("the optimum is between"));
    assert!(run.stderr.contains("empty matching"));
}

#[test]
fn an_option_of_one_method_implies_it() {
    let scratch = Scratch::with_examples();
    let timed = scratch.json(&format!("{RUNS} --time-limit 30"));
    assert_eq!(
        [&timed["method"], &timed["exact"]],
        [&json!("approx"), &json!(true)]
    );
    assert_eq!(scratch.json(&format!("{RUNS} --alpha 4"))["alpha"], 4.0);
    assert!(
        scratch
            .succeed(&format!("{RUNS} --alpha 1000"))
            .stderr
            .contains("clamped")
    );
}

#[test]
fn the_flag_in_a_spacing_note_works_as_given() {
    let scratch = Scratch::with_examples();
    let files = "examples/plan.geojson examples/thursday.gpx";
    let notes = scratch.succeed(files).stderr;
    let flag = notes.split_once("add ").unwrap().1.lines().next().unwrap();
    let (before, after) = (
        scratch.json(files),
        scratch.json(&format!("{files} {flag}")),
    );
    assert!(number(&after["similarity"]) > 2.0 * number(&before["similarity"]));
    assert_eq!(after["notes"], json!([]));
    assert_eq!(after["b"]["points_read"], before["b"]["points"]);

    let detour = |answer: &serde_json::Value| {
        answer["divergences"][0]["start_time"].as_str().unwrap()[..16].to_owned()
    };
    assert_eq!(detour(&before), detour(&after));
}

#[test]
fn quiet_drops_notes_but_not_warnings() {
    let scratch = Scratch::with_examples();
    assert_eq!(
        scratch
            .succeed("examples/plan.geojson examples/monday.gpx --quiet")
            .stderr,
        ""
    );
    scratch.write("cut.gpx", &scratch.read("examples/monday.gpx")[..5000]);
    assert!(
        scratch
            .succeed("cut.gpx examples/monday.gpx --quiet")
            .stderr
            .starts_with("warning: cut.gpx")
    );
}

#[test]
fn either_side_can_be_standard_input() {
    let scratch = Scratch::with_examples();
    for files in ["- examples/b.csv", "examples/b.csv -"] {
        let input = File::open(scratch.path("examples/a.csv")).unwrap();
        let run = Run::from(scratch.command(files).stdin(input).output().unwrap());
        assert!(
            run.stdout.contains("2.75") && run.stdout.contains("standard input"),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn reading_options_reach_the_reader() {
    let scratch = Scratch::new();
    let cases = [
        ("p,q,r\n1,2,3\n", "--columns r,1", json!([3.0, 1.0])),
        ("x,y\n1,\n3,4\n", "--skip-missing", json!([3.0, 4.0])),
        ("7.5,46.5\n", "--coordinates lon-lat", json!([46.5, 7.5])),
        (
            "1,5|2,5\n",
            "--delimiter | --decimal comma",
            json!([1.5, 2.5]),
        ),
        ("1,2\n3,4\n", "--header 1", json!([3.0, 4.0])),
        (
            "1 2\n",
            "--format text --max-decompressed 1GiB",
            json!([1.0, 2.0]),
        ),
        ("trip,v\n5,2\n", "--id trip", json!([2.0])),
    ];
    for (content, options, first) in cases {
        assert_eq!(
            scratch
                .write("t", content)
                .json(&format!("info t {options}"))["first"],
            first,
            "{options}"
        );
    }
}

#[test]
fn heights_count_only_on_request() {
    let scratch = Scratch::new();
    scratch
        .write("a.csv", "lat,lon,ele\n46,7,500\n")
        .write("b.csv", "lat,lon,ele\n46,7,512\n");
    assert_eq!(scratch.json("a.csv b.csv")["distance"], 0.0);
    assert_close(&scratch.json("a.csv b.csv --elevation")["distance"], 12.0);
    assert_eq!(scratch.json("info a.csv --elevation")["dimension"], 3);
}
