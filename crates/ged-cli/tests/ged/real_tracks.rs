//! The command on real recordings.

use std::fs;

use ged_testkit::data;
use serde_json::Value;

use crate::scratch::{Scratch, assert_close, number};

/// With copies of two files of the data folder, as `a` and `b`.
fn pair(a: &str, b: &str) -> Scratch {
    let folder = data::required(data::folder());
    let scratch = Scratch::new();
    scratch
        .write("a", fs::read(folder.join(a)).unwrap())
        .write("b", fs::read(folder.join(b)).unwrap());
    scratch
}

#[test]
#[ignore = "needs the real data"]
fn distances_match_the_textbook_table_and_their_pairs() {
    let rows = data::required(data::rows("expected/pairs.tsv", '\t'));
    assert!(!rows.is_empty());
    for row in rows {
        let answer = pair(&row[0], &row[1]).compare(&format!("a b --gap {}", row[4]));
        assert_eq!(
            [
                answer["a"]["points"].to_string(),
                answer["b"]["points"].to_string()
            ],
            row[2..4]
        );
        assert_close(&answer["distance"], row[5].parse().unwrap());
    }
}

#[test]
#[ignore = "needs the real data"]
fn resampling_lifts_two_recordings_of_one_run() {
    let scratch = pair("tracks/run60k_polar.gpx", "tracks/run60k_garmin.gpx");
    let (recorded, even) = (scratch.json("a b"), scratch.json("a b --resample 5m"));
    assert!(
        recorded["notes"][0]
            .as_str()
            .unwrap()
            .ends_with("add --resample 5m")
    );
    assert_eq!(
        [recorded, even].map(|answer| (100.0 * number(&answer["similarity"])).round()),
        [23.0, 61.0]
    );
}

#[test]
#[ignore = "needs the real data"]
fn the_detour_at_thun_comes_first() {
    let scratch = pair("tracks/thun_1.gpx", "tracks/thun_2.gpx");
    let largest = &scratch.json("a b")["divergences"][0];
    assert_eq!(largest["side"], "a");
    for (key, expected) in [("start", 666.0), ("end", 1075.0), ("max_offset", 810.0)] {
        assert!((number(&largest[key]) - expected).abs() <= 5.0, "{largest}");
    }
}

/// The key `route` for two files of `tracks/`.
fn route(a: &str, b: &str) -> Value {
    pair(&format!("tracks/{a}.gpx"), &format!("tracks/{b}.gpx")).json("a b")["route"].take()
}

#[test]
#[ignore = "needs the real data"]
fn every_device_followed_the_planned_route() {
    for device in ["xiaomi", "edge605", "etrex30x"] {
        let route = route("whitchurchA_route", &format!("whitchurchA_{device}"));
        let lesser = number(&route["a"]["on_course"]).min(number(&route["b"]["on_course"]));
        assert!(
            route["same"] == true && lesser >= 0.99,
            "{device}: {lesser}"
        );
    }
}

#[test]
#[ignore = "needs the real data"]
fn two_watches_have_few_detours_and_thun_has_one() {
    let watches = route("run60k_polar", "run60k_garmin");
    assert!(watches["same"] == true && watches["detours"].as_array().unwrap().len() <= 5);
    let thun = route("thun_1", "thun_2");
    let [detour] = &thun["detours"].as_array().unwrap()[..] else {
        panic!("{thun}")
    };
    assert!(detour["kind"] == "detour" && (number(&detour["max_offset"]) - 810.0).abs() < 5.0);
}
