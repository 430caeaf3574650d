//! Small inputs with known answers, each standing for a fault that is common in such tools.

use geoedit::Sequence;

use crate::scratch::{METHODS, Scratch, assert_close, number};

/// In every method and either order: the optimum where it is promised, and true bounds elsewhere.
#[track_caller]
fn check(scratch: &Scratch, options: &str, optimum: f64) {
    for method in METHODS {
        for files in ["a.csv b.csv", "b.csv a.csv"] {
            let arguments = format!("{files} {options} --method {method}");
            let answer = scratch.compare(&arguments);
            assert!(
                number(&answer["lower_bound"]) <= optimum * (1.0 + 1e-9),
                "{arguments}: {answer}"
            );
            assert!(
                number(&answer["distance"]) >= optimum * (1.0 - 1e-9),
                "{arguments}: {answer}"
            );
            if matches!(method, "exact" | "approx") || answer["exact"] == true {
                assert_close(&answer["distance"], optimum);
                assert_close(&answer["lower_bound"], optimum);
            }
            let alone = scratch.json(&format!("{arguments} --distance-only"));
            assert_close(&alone["distance"], number(&answer["distance"]));
        }
    }
}

fn tables(a: &str, b: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("a.csv", a).write("b.csv", b);
    scratch
}

fn fail_in_every_method(scratch: &Scratch, arguments: &str, words: &[&str]) {
    for method in METHODS {
        scratch.fail(&format!("{arguments} --method {method}"), words);
    }
}

fn counting(values: std::ops::RangeInclusive<i32>) -> Vec<f64> {
    values.map(f64::from).collect()
}

#[test]
fn nan_and_infinity_are_not_swallowed() {
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        let scratch = Scratch::with_values(&[0.0, bad, 2.0], &[0.0, 1.0, 2.0]);
        fail_in_every_method(&scratch, "a.csv b.csv", &["a.csv", "line 2"]);
        fail_in_every_method(&scratch, "b.csv a.csv", &["a.csv", "line 2"]);
    }
}

#[test]
fn an_empty_file_is_an_error() {
    for empty in ["", "x,y\n"] {
        fail_in_every_method(&tables("x,y\n0,0\n", empty), "a.csv b.csv", &["b.csv"]);
    }
}

#[test]
fn single_points() {
    let scratch = tables("x,y\n0,0\n", "x,y\n3,4\n");
    check(&scratch, "--gap 1", 2.0);
    check(&scratch, "--gap 3", 5.0);
    for method in METHODS {
        let matched = |gap| {
            scratch.json(&format!("a.csv b.csv --gap {gap} --method {method}"))["matched"].clone()
        };
        assert_eq!([matched(1), matched(3)], [0, 1], "{method}");
    }
}

#[test]
fn differing_dimensions_are_both_given() {
    let scratch = tables(&"1\n".repeat(10), &format!("x,y\n{}", "1,2\n".repeat(10)));
    for files in ["a.csv b.csv", "b.csv a.csv"] {
        fail_in_every_method(
            &scratch,
            files,
            &["dimensions", "a.csv has 1", "b.csv has 2"],
        );
    }
}

#[test]
fn first_points_count() {
    check(
        &Scratch::with_values(&[9.0, 9.0, 9.0, 0.0, 1.0], &[0.0, 1.0]),
        "",
        3.0,
    );
}

#[test]
fn no_cell_leaks_in_from_outside_a_band() {
    let scratch = Scratch::with_values(&counting(1..=8), &[10.0; 8]);
    check(&scratch, "--gap 100", 44.0);
    check(&scratch, "--gap 1", 16.0);
}

#[test]
fn the_order_of_arguments_does_not_matter() {
    check(
        &Scratch::with_values(&counting(0..=9), &counting(0..=4)),
        "",
        5.0,
    );
}

#[test]
fn matching_and_cost_agree() {
    let scratch = Scratch::with_values(&[0.0, 10.0, 20.0, 30.0], &[0.5, 20.0, 30.25, 50.0]);
    check(&scratch, "", 2.75);
    scratch.compare("a.csv b.csv");
    assert_eq!(
        scratch.pairs("pairs.csv"),
        [(0, 0, 0.5), (2, 1, 0.0), (3, 2, 0.25)]
    );
}

#[test]
fn a_cutoff_keeps_a_valid_answer() {
    let scratch = Scratch::with_values(&[0.0; 3], &[0.25, 0.25, 0.5]);
    check(&scratch, "", 1.0);
    assert_eq!(
        scratch.json("a.csv b.csv --max-distance 1")["distance"],
        1.0
    );
    for method in METHODS {
        for call in ["", "--distance-only"] {
            let arguments = format!("a.csv b.csv --method {method} {call}");
            let distance = &scratch.json(&arguments)["distance"];
            assert_eq!(
                &scratch.json(&format!("{arguments} --max-distance {distance}"))["distance"],
                distance
            );
            assert_eq!(
                scratch
                    .run(&format!("{arguments} --max-distance 0.999"))
                    .status,
                Some(1)
            );
        }
    }
}

#[test]
fn huge_values_never_match_falsely() {
    check(&Scratch::with_values(&[1e19, 2e19], &[3e19, 4e19]), "", 4.0);
    check(
        &Scratch::with_values(&[-1e150, 1e150], &[9e149, 8e149]),
        "",
        4.0,
    );
}

#[test]
fn a_huge_gap_keeps_the_small_distances() {
    let a = counting(0..=999);
    let b: Vec<_> = a.iter().map(|value| value + 0.001).collect();
    check(&Scratch::with_values(&a, &b), "--gap 1e12", 1.0);
}

#[test]
fn long_input_comes_with_its_matching() {
    let along = |y: f64, keep: fn(&u32) -> bool| {
        let points: Vec<_> = (0..120_000)
            .filter(keep)
            .map(|i| [10.0 * f64::from(i), y])
            .collect();
        Sequence::from_points(&points).unwrap()
    };
    let scratch = Scratch::with_planar(&along(0.0, |_| true), &along(0.25, |i| i % 100 != 0));
    assert_close(&scratch.compare("a.csv b.csv")["distance"], 30_900.0);
    // Address space is a stricter measure than memory in use, and a quadratic table needs gigabytes.
    #[cfg(target_os = "linux")]
    {
        let script = "ulimit -v 160000 && exec \"$0\" a.csv b.csv --threads 1";
        let mut capped = std::process::Command::new("sh");
        capped
            .args(["-c", script, crate::scratch::GED])
            .env("MALLOC_ARENA_MAX", "1");
        let run = crate::scratch::Run::from(capped.current_dir(scratch.path("")).output().unwrap());
        assert!(run.stdout.contains("30900"), "{}", run.stderr);
    }
}

#[test]
fn narrow_integers_do_not_wrap() {
    let npy = |value: i16| {
        let header = format!(
            "{:117}\n",
            "{'descr': '<i2', 'fortran_order': False, 'shape': (1,), }"
        );
        [
            b"\x93NUMPY\x01\x00\x76\x00",
            header.as_bytes(),
            &value.to_le_bytes(),
        ]
        .concat()
    };
    let scratch = Scratch::new();
    scratch
        .write("a.npy", npy(30_000))
        .write("b.npy", npy(-30_000));
    assert_eq!(
        scratch.compare("a.npy b.npy --gap 1e5")["distance"],
        60_000.0
    );
}

#[test]
fn resampling_undoes_the_sampling_rate() {
    let dense: String = (0..=10).map(|i| format!("{},0\n", 10 * i)).collect();
    let scratch = tables("x,y\n0,0\n100,0\n", &format!("x,y\n{dense}"));
    check(&scratch, "", 9.0);
    check(&scratch, "--resample 10", 0.0);
    check(&scratch, "--resample-to 11", 0.0);
}

#[test]
fn axes_go_by_their_names() {
    let scratch = tables(
        "lon,lat\n122.1,46.5\n122.2,46.6\n",
        "lat,lon\n46.5,122.1\n46.6,122.2\n",
    );
    check(&scratch, "", 0.0);
    scratch.write("b.csv", "lat,lon\n122.1,46.5\n");
    fail_in_every_method(&scratch, "a.csv b.csv", &["b.csv", "swap"]);
}

#[test]
fn the_antimeridian_is_no_border() {
    let scratch = tables("lat,lon\n0,179.9999\n", "lat,lon\n0,-179.9999\n");
    check(
        &scratch,
        "--gap 100m",
        2.0 * 6_378_137.0 * 0.0001f64.to_radians().sin(),
    );
    scratch.write("a.csv", "lat,lon\n0,179.9999\n0,-179.9999\n");
    assert_eq!(scratch.json("a.csv a.csv --resample 5m")["a"]["points"], 6);
    scratch.write("b.csv", "lat,lon\n0,-180.09\n");
    assert_close(&scratch.json("info b.csv")["first"][1], 179.91);
}
