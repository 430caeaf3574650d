//! `ged group`.

use std::fs;

use serde_json::json;

use crate::routes::north;
use crate::scratch::{Scratch, number};

/// One road three times, sampled unalike, once backwards and once in part, and a day at the gym.
fn runs() -> Scratch {
    let scratch = Scratch::new();
    fs::create_dir(scratch.path("runs")).unwrap();
    scratch
        .write("runs/a.gpx", north(0..=200, 4, 0.0))
        .write(
            "runs/b.gpx",
            north((0..=200).step_by(5), 15, 0.0).replace("05-11", "06-01"),
        )
        .write("runs/c.gpx", north((0..=200).step_by(2), 7, 0.0))
        .write("runs/d.gpx", north((0..=200).rev(), 2, 0.0))
        .write("runs/e.gpx", north(0..=100, 2, 0.0))
        .write("runs/gym.gpx", "<gpx></gpx>");
    scratch
}

#[test]
fn a_folder_is_sorted_into_routes() {
    let scratch = runs();
    let answer = scratch.json("group runs");
    let [road, back, part] = &answer["groups"].as_array().unwrap()[..] else {
        panic!("{answer}")
    };
    assert_eq!(
        road["members"],
        json!(["runs/a.gpx", "runs/b.gpx", "runs/c.gpx"])
    );
    assert!(road["best"] == "runs/b.gpx" && road["best_seconds"] == 600.0);
    assert!((number(&road["length"]) - 2223.0).abs() < 5.0);
    assert!(road["reverse"] == 2 && back["reverse"] == 1 && part["reverse"].is_null());
    assert!(part["representative"] == "runs/e.gpx" && answer["tracks"] == 5);
    assert_eq!(scratch.json("group runs -j1"), answer);

    let run = scratch.succeed("group runs");
    let row = "1      3     2.22 km  2026-05-11  2026-06-01  10:00  2        runs/";
    assert!(
        run.stdout.starts_with("3 routes among 5 tracks, 1 done") && run.stdout.contains(row),
        "{}",
        run.stdout
    );
    assert!(run.stderr.contains("1 file without") && !run.stderr.contains("note:"));
}

#[test]
fn a_shorter_way_is_no_best_time_and_a_note_says_so() {
    let scratch = runs();
    scratch.write("runs/f.gpx", north(0..=186, 1, 0.0));
    let answer = scratch.json("group runs");
    assert!(
        answer["groups"][0]["members"][3] == "runs/f.gpx"
            && answer["groups"][0]["best"] == "runs/b.gpx"
    );
    assert!(
        answer["notes"][0]
            .as_str()
            .unwrap()
            .contains("1 quicker track ")
    );
}

#[test]
fn similarity_links_when_asked_and_resampling_keeps_the_times() {
    let scratch = runs();
    let answer = scratch.json("group runs --min-similarity 0.9");
    assert!(answer["link"] == "similarity" && answer["groups"].as_array().unwrap().len() == 5);
    assert!(answer["notes"][0].as_str().unwrap().contains("--resample"));
    let road = &scratch.json("group runs --min-similarity 0.9 --resample 10m")["groups"][0];
    assert!(road["members"].as_array().unwrap().len() == 3 && road["best_seconds"] == 600.0);
}

#[test]
fn a_table_is_grouped_by_similarity_unless_there_is_a_tolerance() {
    let scratch = Scratch::new();
    scratch.write("t.csv", "id,x,y\np,0,0\np,9,0\nq,0,3\nq,9,3\n");
    let groups = |flags| {
        scratch.json(&format!("group t.csv --id id {flags}"))["groups"]
            .as_array()
            .unwrap()
            .len()
    };
    assert_eq!(
        ["", "--gap 9", "--tolerance 1", "--tolerance 5"].map(groups),
        [2, 1, 2, 1]
    );
    assert!(
        scratch
            .succeed("group t.csv --columns x,y")
            .stderr
            .contains("--id COLUMN")
    );
}

#[test]
fn routes_done_once_do_not_drown_the_rest() {
    let scratch = Scratch::new();
    let rows = (0..30).map(|id| format!("\u{1b}{id},{0},0\n\u{1b}{id},{0},5\n", id.max(1) * 100));
    scratch.write("t.csv", format!("id,x,y\n{}", String::from_iter(rows)));
    let printed = scratch.succeed("group t.csv --id id").stdout;
    assert!(
        printed.lines().count() == 14 && printed.contains("and 18 more groups"),
        "{printed}"
    );
    assert!(!printed.contains('\u{1b}') && !printed.contains("Best"));
    assert_eq!(
        scratch
            .succeed("group t.csv --id id --all")
            .stdout
            .lines()
            .count(),
        31
    );
}

#[test]
fn a_flag_without_effect_is_refused() {
    let scratch = runs();
    for flag in ["--gap 5", "--resample 5", "--resample-to 5", "--elevation"] {
        let name = flag.split(' ').next().unwrap();
        scratch.fail(
            &format!("group runs {flag}"),
            &[name, "no effect", "--min-similarity"],
        );
    }
    scratch.fail(
        "group runs --tolerance 5 --min-similarity 0.5",
        &["cannot be used with"],
    );
    scratch.fail("group runs --all --json", &["cannot be used with"]);
    scratch.fail("group runs --min-similarity 50", &["from 0 to 1"]);
    scratch.fail("group runs --plot map.geojson", &[".svg or .html"]);
}

#[test]
fn the_routes_are_drawn() {
    let scratch = runs();
    for (name, start) in [("r.svg", "<svg"), ("r.html", "<!DOCTYPE html>")] {
        scratch.succeed(&format!("group runs --plot {name}"));
        let text = scratch.read(name);
        assert!(
            text.starts_with(start)
                && text.contains("Route 1: 3 times")
                && text.contains("best 10:00")
        );
    }
}
