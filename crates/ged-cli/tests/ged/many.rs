//! `ged matrix`, `ged nearest` and `ged find`.

use std::fmt::Write;
use std::fs;

use serde_json::{Value, json};

use crate::scratch::{METHODS, Scratch, assert_close, number};

/// The same three series as a table, `all.csv`, and as a folder, `each`.
fn three_series() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("all.csv", "id,x\np,0\np,1\np,2\nq,0\nq,1\nr,5\n");
    fs::create_dir(scratch.path("each")).unwrap();
    for (name, values) in [("p", "0\n1\n2\n"), ("q", "0\n1\n"), ("r", "5\n")] {
        scratch.write(&format!("each/{name}.csv"), values);
    }
    scratch
}

/// The values of some keys, for each object of a list.
fn picked(objects: &Value, keys: &[&str]) -> Value {
    let row = |object: &Value| {
        keys.iter()
            .map(|&key| object[key].clone())
            .collect::<Value>()
    };
    objects.as_array().unwrap().iter().map(row).collect()
}

#[test]
fn a_matrix_from_a_table_a_folder_or_files() {
    let scratch = three_series();
    let expected = json!([[0.0, 1.0, 4.0], [1.0, 0.0, 3.0], [4.0, 3.0, 0.0]]);
    for input in [
        "all.csv --id id",
        "each",
        "each/p.csv each/q.csv each/r.csv",
    ] {
        for threads in [1, 3] {
            assert_eq!(
                scratch.json(&format!("matrix {input} --threads {threads}"))["values"],
                expected
            );
        }
    }
    let csv = "id,p,q,r\np,0.0,1.0,4.0\nq,1.0,0.0,3.0\nr,4.0,3.0,0.0\n";
    assert_eq!(
        scratch.succeed("matrix all.csv --id id --stats").stdout,
        csv
    );
    assert!(
        scratch
            .succeed("matrix all.csv --id id -o m.CSV")
            .stdout
            .contains("gap 1")
    );
    assert_eq!(scratch.read("m.CSV"), csv);
    for method in METHODS {
        let answer = scratch.json(&format!("matrix each --method {method}"));
        assert!(
            answer["method"] == method && (1.0..=5.0).contains(&number(&answer["values"][0][1]))
        );
    }
}

#[test]
fn npy_holds_every_entry_row_by_row() {
    let scratch = three_series();
    let npy = |arguments: &str, shape: &str| {
        assert_eq!(
            scratch.json(&format!("matrix {arguments} -o m.npy"))["values"],
            Value::Null
        );
        let bytes = fs::read(scratch.path("m.npy")).unwrap();
        let (header, data) =
            bytes.split_at(10 + usize::from(u16::from_le_bytes([bytes[8], bytes[9]])));
        assert!(header.starts_with(b"\x93NUMPY\x01\x00"));
        assert!(header[10..].starts_with(b"{'descr': '<f8', 'fortran_order': False"));
        assert!(header.ends_with(b" \n") && header.len().is_multiple_of(64));
        assert!(String::from_utf8_lossy(header).contains(shape));
        data.as_chunks()
            .0
            .iter()
            .map(|&value| f64::from_le_bytes(value))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        npy("each --measure similarity", "(3, 3)"),
        [1.0, 0.8, 0.0, 0.8, 1.0, 0.0, 0.0, 0.0, 1.0]
    );
    assert_eq!(
        npy("each --against each/r.csv each/p.csv", "(3, 2)"),
        [4.0, 0.0, 3.0, 1.0, 0.0, 4.0]
    );
}

#[test]
fn ids_are_neither_formulas_nor_terminal_codes() {
    let scratch = Scratch::new();
    scratch.write(
        "t.csv",
        "id,x\n=1+1,0\n\"a,\"\"b\",1\n\"x\u{1b}[2J\ny\",2\n",
    );
    let csv = scratch.succeed("matrix t.csv --id id").stdout;
    assert!(
        csv.starts_with("id,'=1+1,\"a,\"\"b\",") && csv.contains("\n'=1+1,0.0,"),
        "{csv}"
    );
    assert_eq!(scratch.json("matrix t.csv --id id")["rows"][0], "=1+1");
    let plain = scratch
        .succeed("nearest --leave-one-out t.csv --id id")
        .stdout;
    assert!(
        !plain.contains('\u{1b}') && plain.lines().count() == 5,
        "{plain}"
    );
}

#[test]
fn bad_input_is_refused_and_nothing_is_written() {
    let scratch = three_series();
    let mut table = String::from("id,x\n");
    (0..1000).for_each(|series| writeln!(table, "s{series},1\ns{series},2").unwrap());
    scratch
        .write("nan.csv", table + "s999,NaN\n")
        .write("flat.csv", "x,y\n1,2\n");
    let before = scratch.names();
    scratch.fail(
        "matrix nan.csv --id id -o m.npy",
        &["nan.csv", "s999", "2002"],
    );
    scratch.fail(
        "nearest each/p.csv nan.csv --id id",
        &["nan.csv", "s999", "2002"],
    );
    scratch.fail(
        "matrix each flat.csv -o m.npy",
        &["flat.csv", "2 dimensions", "1 dimension"],
    );
    scratch.fail(
        "matrix each --against flat.csv",
        &["each has 1", "flat.csv has 2"],
    );
    scratch.fail("nearest flat.csv each", &["flat.csv has 2", "each has 1"]);
    scratch.fail(
        "find flat.csv each/p.csv",
        &["flat.csv has 2", "p.csv has 1"],
    );
    scratch.fail("matrix each -o m.xlsx", &[".csv or .npy"]);
    scratch.fail("matrix each -o absent/m.csv", &["cannot write"]);
    scratch.fail("matrix all.csv --id id -o all.csv", &["also an input"]);
    scratch.fail("matrix each -o each/q.csv", &["also an input"]);
    scratch.fail("matrix each -o - --json", &["standard output"]);
    scratch.fail("matrix - --against -", &["only once"]);
    scratch.fail("matrix each --gap 5m", &["not geographic"]);
    scratch.fail(
        "nearest each/p.csv all.csv --id di",
        &["all.csv", "no column \"di\""],
    );
    scratch.fail("nearest each", &["INPUT"]);
    scratch.fail("nearest each/p.csv each -k 0", &["1 or more"]);
    scratch.fail("find each/q.csv each/p.csv -k -1", &["1 or more"]);
    scratch.fail(
        "find each/q.csv each/p.csv --resample-to 9",
        &["--resample STEP"],
    );
    assert_eq!(
        (scratch.names(), scratch.read("each/q.csv").as_str()),
        (before, "0\n1\n")
    );
}

#[test]
fn a_matrix_too_large_gives_its_size_and_nearest_still_works() {
    let scratch = three_series();
    let mut table = String::from("id,x\n");
    // Against itself this needs two terabytes.
    (0..500_000).for_each(|series| writeln!(table, "{series},{series}").unwrap());
    scratch.write("big.csv", table);
    scratch.fail(
        "matrix big.csv --against big.csv --id id",
        &["500000 by 500000", "2000.0 GB", "ged nearest", "ged join"],
    );
    assert_eq!(
        scratch.json("nearest each/r.csv big.csv --id id")["neighbours"][0]["id"],
        "5"
    );
}

#[test]
fn nearest_for_one_query_many_or_each_of_a_collection() {
    let scratch = three_series();
    let neighbours = |arguments: &str, keys: &[&str]| {
        picked(
            &scratch.json(&format!("nearest {arguments}"))["neighbours"],
            keys,
        )
    };
    assert_eq!(
        neighbours(
            "each/q.csv all.csv --id id -k 9",
            &["id", "index", "distance", "similarity"]
        ),
        json!([["q", 1, 0.0, 1.0], ["p", 0, 1.0, 0.8], ["r", 2, 3.0, 0.0]])
    );
    assert_eq!(
        neighbours("all.csv each --id id", &["query", "index"]),
        json!([["p", 0], ["q", 1], ["r", 2]])
    );
    let each = "--leave-one-out all.csv --id id";
    assert_eq!(
        neighbours(each, &["query", "id"]),
        json!([["p", "q"], ["q", "p"], ["r", "q"]])
    );
    // Nothing is similar to r, so the tie goes to the first.
    assert_eq!(
        neighbours(&format!("{each} --measure similarity"), &["id"]),
        json!([["q"], ["p"], ["p"]])
    );
    assert_eq!(
        neighbours("each/q.csv each/p.csv --resample-to 2", &["distance"]),
        json!([[1.0]])
    );
}

#[test]
fn find_gives_the_best_window_and_further_ones() {
    let scratch = Scratch::with_values(&[10.0, 20.0], &[0.0, 0.0, 10.0, 20.0, 0.0, 10.5, 20.0]);
    let keys = ["distance", "start", "end"];
    assert_eq!(
        picked(&json!([scratch.json("find a.csv b.csv")]), &keys),
        json!([[0.0, 2, 4]])
    );
    let answer = scratch.json("find a.csv b.csv -k 3");
    assert_eq!(
        picked(&answer["windows"], &keys),
        json!([[0.0, 2, 4], [0.5, 5, 7]])
    );
    assert_eq!(
        answer["notes"],
        json!(["after 2 windows nothing more matches"])
    );
    let nothing = scratch.write("a.csv", "99\n").succeed("find a.csv b.csv");
    assert!(nothing.stdout.contains("0..0") && nothing.stderr.contains("--gap"));
}

#[test]
fn find_advises_resampling_for_a_sparse_query() {
    let scratch = Scratch::with_examples();
    let search = "find examples/segment.geojson examples/monday.gpx";
    let poor = scratch.json(search);
    let advice = poor["notes"][0]
        .as_str()
        .unwrap()
        .split_once("add ")
        .unwrap()
        .1;
    let good = scratch.json(&format!("{search} {advice}"));
    assert!(
        number(&good["similarity"]) > 0.7 && number(&poor["similarity"]) < 0.4,
        "{poor} {good}"
    );
    assert_eq!(good["notes"], json!([]));
}

#[test]
#[ignore = "needs the real data"]
fn real_bus_trips_agree_with_single_comparisons() {
    let folder = ged_testkit::data::required(ged_testkit::data::folder());
    let scratch = Scratch::new();
    let table = fs::read_to_string(folder.join("tracks/liverpool_bus14.csv")).unwrap();
    let answer = scratch
        .write("trips.csv", &table)
        .json("matrix trips.csv --id trip_id --gap 50m");
    assert_eq!(answer["rows"].as_array().unwrap().len(), 16);
    let header = table.lines().next().unwrap();
    let column = header
        .split(',')
        .position(|name| name.trim_matches('"') == "trip_id")
        .unwrap();
    for (name, row) in [("a.csv", 2), ("b.csv", 11)] {
        let own = |line: &&str| {
            line.replace('"', "").split(',').nth(column) == answer["rows"][row].as_str()
        };
        let lines: Vec<_> = [header]
            .into_iter()
            .chain(table.lines().filter(own))
            .collect();
        scratch.write(name, lines.join("\n"));
    }
    assert_close(
        &answer["values"][11][2],
        number(&scratch.json("a.csv b.csv --gap 50m")["distance"]),
    );
}
