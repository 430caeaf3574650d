//! The rows of a table: headers, numbers, gaps and faults.

use ged_io::ErrorKind::{Ambiguous, Malformed, NoPoints};
use ged_io::{Decimal, Delimiter, Header};

use crate::support::{
    assert_notes, assert_places, assert_points, assert_warns, read, read_with, reader, refused,
};

#[test]
fn a_first_row_of_numbers_is_data() {
    for table in [
        "0,1\n2,3\n",
        "0 1\n2 3",
        "0;1\n2;3\n",
        "\t0\t1\n\t2\t3\n",
        "Title\n\n0.0 1.0\n2 3\n",
    ] {
        assert_points(&read(table), &[[0.0, 1.0], [2.0, 3.0]]);
    }
    assert_points(&read("5"), &[[5.0]]);
    refused("x,y\n", NoPoints, "no row under the header");
}

#[test]
fn a_faulty_first_row_does_not_pass_for_a_header() {
    refused("1.5x\n2.5\n3.5\n", Ambiguous, "--header 1");
    refused("NaN\n1\n2\n", Malformed, "NaN");
    refused("#DIV/0!,1\n1,2\n2,3\n", Malformed, "not a number");
    refused("1.5,oops\n1,2\n2,3\n3,4\n", Ambiguous, "--header 1");
    refused(",1\n1,2\n2,3\n", Malformed, "missing");
}

#[test]
fn the_header_can_be_given() {
    let table = "2023,2024\n1,2\n";
    assert_points(
        &read_with(&reader().header(Header::Line(1)), table),
        &[[1.0, 2.0]],
    );
    let joined = read_with(&reader().header(Header::Line(1)), "id,0\na,5\nid,0\nb,6\n");
    assert_points(&joined, &[[5.0], [6.0]]);
    let far = format!("{}x,y\n1,2\n", "words\n".repeat(299));
    refused(&far, NoPoints, "--header");
    assert_points(
        &read_with(&reader().header(Header::Line(300)), far),
        &[[1.0, 2.0]],
    );
}

#[test]
fn a_bad_value_is_refused_on_its_line_wherever_it_is() {
    for (value, words) in [
        ("NaN", "NaN"),
        ("-inf", "infinite"),
        ("1e999", "infinite"),
        ("", "--skip-missing"),
        ("N/A", "--skip-missing"),
        ("1.2.3", "not a number"),
        ("0x10", "not a number"),
        ("1,5", "3 cells"),
    ] {
        for (rows, end) in [(3, "\n"), (9000, "\r\n"), (9000, "\r")] {
            let good = "1.25,2.5\n".repeat(rows);
            let table = format!("a,b\n{good}1.25,{value}\n{good}").replace('\n', end);
            assert_eq!(
                refused(table, Malformed, words).line(),
                Some(rows as u64 + 2)
            );
        }
    }
}

#[test]
fn only_empty_values_can_be_skipped() {
    let skipping = reader().skip_missing();
    let recording = read_with(&skipping, "x,y\n1,2\n3,\nNA,4\n5,6\n");
    assert_points(&recording, &[[1.0, 2.0], [5.0, 6.0]]);
    assert_notes(&recording, "skipped 2 points");
    assert!(skipping.read_bytes("a", b"x,y\n1,2\nNaN,4\n").is_err());
    refused("x\n1\n\"\"\n2\n", Malformed, "missing");
}

#[test]
fn a_record_without_a_fix_is_passed_over_but_half_a_fix_is_not() {
    let recording = read("hr,lat,lon\n90,,\n91,1,2\n");
    assert_places(&recording, &[[1.0, 2.0]]);
    assert_notes(&recording, "1 record without a fix");
    refused(
        "hr,lat,lon\n90,1,\n91,1,2\n",
        Malformed,
        "the longitude is missing",
    );
    // A receiver may take longer to find the sky than the rows that the layout is judged by.
    let slow = format!("hr;lat;lon\n{}91;1,5;2,5\n", "90;;\n".repeat(500));
    assert_places(&read(slow), &[[1.5, 2.5]]);
}

#[test]
fn thousands_are_told_from_decimals() {
    for table in [
        "x;y\n1.234,5;2\n",
        "x,y\n\"1,234.5\",2\n",
        "x;y\n1'234.5;2\n",
        "x;y\n1\u{202f}234,5;2\n",
        "x y\n1.2345D+03 2\n",
    ] {
        assert_points(&read(table), &[[1234.5, 2.0]]);
    }
}

#[test]
fn a_doubtful_mark_is_refused_and_settled_by_the_flag() {
    let with = |decimal| reader().decimal(decimal);
    let table = "x\ty\n1,234\t5\n";
    refused(table, Ambiguous, "--decimal comma");
    assert_points(&read_with(&with(Decimal::Comma), table), &[[1.234, 5.0]]);
    assert_points(&read_with(&with(Decimal::Point), table), &[[1234.0, 5.0]]);
    refused("x;y\n1.234;5\n", Ambiguous, "--decimal");
    refused("47,3765,8,5488\n47,3766,8,5489\n", Ambiguous, "semicolons");
    let column = "height\n1,5\n2,25\n";
    refused(column, Ambiguous, "--decimal comma");
    assert_points(&read_with(&with(Decimal::Comma), column), &[[1.5], [2.25]]);
    refused("x;y\n1,5;2\n1.5;2\n", Malformed, "a decimal point where");
}

#[test]
fn a_cell_is_quoted_only_if_its_closing_mark_ends_it() {
    for table in [
        "name,x,y\n\"a,\"\"b\"\"\" ,1,2\n\"c\"d,3,4\n",
        "name,x,y\n\"a,1,2\nb \"c\" d,3,4\n",
        "name;x;y\n\"a\",\"b\";1;2\n\"c,d\";3;4\n",
    ] {
        assert_points(&read(table), &[[1.0, 2.0], [3.0, 4.0]]);
    }
    let table = "name x y\n\"a b\"\t1 2\n\"c\" \"3\"\t\"4\"\n";
    let spaced = read_with(&reader().delimiter(Delimiter::SPACE), table);
    assert_points(&spaced, &[[1.0, 2.0], [3.0, 4.0]]);
}

#[test]
fn the_delimiter_can_be_given() {
    let colon: Delimiter = ":".parse().unwrap();
    assert_points(
        &read_with(&reader().delimiter(colon), "1:2\n"),
        &[[1.0, 2.0]],
    );
}

#[test]
fn rows_of_another_width_are_never_silent() {
    refused("lat,lon\n47,5,8,25\n", Malformed, "quotation marks");
    refused("1 \n1 -", Malformed, "1 cell");
    refused("1 2 3\n4 5\n6 7 8\n9 1 2\n", Malformed, "2 cells");
    assert_warns(&read("x,y,hr\n1,2,3\n4,5\n6,7,8\n"), "line 3");
}

#[test]
fn a_last_row_that_stops_short_is_a_cut() {
    for cut in ["5.", "5.5,6\0\0\0\0"] {
        let recording = read(format!("x,y\n1,2\n3,4\n{cut}"));
        assert_points(&recording, &[[1.0, 2.0], [3.0, 4.0]]);
        assert_warns(&recording, "truncated");
    }
}

#[test]
fn text_from_a_file_cannot_steer_a_terminal_or_a_shell() {
    let error = refused("a $(b),c\n1,2 m\n", Ambiguous, "--columns 'a $(b)'");
    assert_eq!(error.option(), Some("columns"));
    assert!(!read("a\x1b[2Jb,c\n1,2\n").note().contains('\x1b'));
}
