//! `ged join`.

use std::fmt::Write;

use serde_json::Value;

use crate::routes::north;
use crate::scratch::{Run, Scratch, number};

/// With `t.csv`: short strokes along a line, each overlapping the next few.
fn strokes(count: usize) -> Scratch {
    let mut text = String::from("id,x,y\n");
    for id in 0..count {
        for x in 2 * id..2 * id + 5 + id % 4 {
            writeln!(text, "{id},{x},0.{}", id % 3).unwrap();
        }
    }
    let scratch = Scratch::new();
    scratch.write("t.csv", text);
    scratch
}

/// The pairs of an answer as their ids, which are numbers, and one measure; sorted.
fn pairs(answer: &Value, measure: &str) -> Vec<(usize, usize, f64)> {
    let id = |id: &Value| id.as_str().unwrap().parse().unwrap();
    let pair = |pair: &Value| (id(&pair["a"]), id(&pair["b"]), number(&pair[measure]));
    let mut pairs = Vec::from_iter(answer["pairs"].as_array().unwrap().iter().map(pair));
    pairs.sort_by_key(|&(a, b, _)| (a, b));
    pairs
}

#[test]
fn a_join_is_the_filtered_matrix() {
    let scratch = strokes(200);
    let few: Vec<_> = scratch
        .read("t.csv")
        .lines()
        .take(40)
        .map(|line| format!("{line}\n"))
        .collect();
    scratch.write("few.csv", few.concat());
    for (measure, flag, wanted) in [
        ("distance", "--max-distance 9", 0.0..=9.0),
        ("similarity", "--min-similarity 0.33", 0.33..=1.0),
    ] {
        for against in ["", "--against few.csv"] {
            let input = format!("t.csv --id id {against}");
            let matrix = scratch.json(&format!("matrix {input} --measure {measure}"));
            let mut expected = Vec::new();
            for (a, row) in matrix["values"].as_array().unwrap().iter().enumerate() {
                let entries = row.as_array().unwrap().iter().map(number).enumerate();
                let kept = entries
                    .filter(|(b, value)| wanted.contains(value) && (a < *b || !against.is_empty()));
                expected.extend(kept.map(|(b, value)| (a, b, value)));
            }
            let answer = scratch.json(&format!("join {input} {flag}"));
            assert!(expected.len() > 10 && answer["count"] == expected.len());
            assert_eq!(pairs(&answer, measure), expected);
            assert_eq!(scratch.json(&format!("join {input} {flag} -j1")), answer);
        }
    }
}

#[test]
fn every_destination_gets_the_same_pairs() {
    let scratch = Scratch::new();
    scratch.write("t.csv", "id,x\n=1+1,0\n\"b,c\",0.5\nfar,9\n");
    let join = "join t.csv --id id --min-similarity 0.5";
    let csv = "a,b,distance,similarity\n'=1+1,\"b,c\",0.5,0.75\n";
    let run = scratch.succeed(&format!("{join} --stats"));
    assert!(
        run.stdout == csv
            && run.stderr.contains("note: 1 pair ")
            && run.stderr.contains("computing")
    );

    let summary = scratch.json(&format!("{join} -o p.csv"));
    assert!(summary["pairs"].is_null() && summary["count"] == 1 && scratch.read("p.csv") == csv);
    assert_eq!(scratch.succeed(&format!("{join} -o p.json")).stdout, "");
    let written: Value = serde_json::from_str(&scratch.read("p.json")).unwrap();
    assert!(written == scratch.json(join) && written["pairs"][0]["a"] == "=1+1");
}

#[test]
fn no_pair_brings_advice_that_works() {
    let scratch = Scratch::new();
    scratch
        .write("a", north(0..=200, 1, 0.0))
        .write("b", north((0..=200).step_by(10), 9, 0.0));
    let answer = scratch.json("join a b --min-similarity 0.5");
    let note = answer["notes"][0].as_str().unwrap();
    assert!(answer["count"] == 0 && note.contains("--resample 10m") && note.contains("ged group"));
    assert_eq!(
        scratch.json("join a b --min-similarity 0.5 --resample 10m")["count"],
        1
    );
    assert_eq!(scratch.json("join a b --max-distance 2km")["count"], 1);
    assert!(
        scratch
            .succeed("join a --max-distance 1")
            .stderr
            .contains("--id COLUMN")
    );
}

#[test]
fn bad_usage_is_refused_before_any_output() {
    let scratch = strokes(3);
    for (flags, words) in [
        ("", "--min-similarity"),
        ("--max-distance 1 --min-similarity 1", "cannot be used with"),
        ("--min-similarity 50", "from 0 to 1"),
        ("--max-distance -1", "--max-distance"),
        ("--max-distance 1km", "not geographic"),
        ("--max-distance 1 -o p.npy", ".csv or .json"),
        ("--max-distance 1 -o t.csv", "also an input"),
    ] {
        scratch.fail(&format!("join t.csv --id id {flags}"), &[words]);
    }
    assert_eq!(scratch.names(), ["t.csv"]);
}

#[test]
fn a_closed_pipe_ends_the_work() {
    // The whole answer has over a billion pairs.
    let scratch = strokes(50_000);
    let closed = || std::io::pipe().unwrap().1;
    for format in ["", "--json"] {
        let mut command =
            scratch.command(&format!("join t.csv --id id --min-similarity 0 {format}"));
        let run = Run::from(command.stdout(closed()).output().unwrap());
        assert!(
            run.status == Some(0) && !run.stderr.contains("note:"),
            "{}",
            run.stderr
        );
    }
}
