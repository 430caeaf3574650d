//! NPY 1.0 to 3.0.

use ged_io::Coordinates;
use ged_io::ErrorKind::{self, Malformed, NoPoints};

use crate::support::{
    assert_places, assert_points, assert_warns, npy, read, read_with, reader, refused,
    refused_with, zip,
};

fn floats(shape: &str, values: &[f64]) -> Vec<u8> {
    let data: Vec<_> = values
        .iter()
        .flat_map(|value| value.to_le_bytes())
        .collect();
    npy("<f8", false, shape, &data)
}

#[test]
fn every_real_dtype_in_either_byte_order() {
    let values: [(&str, &[u8], f64); 14] = [
        ("b1", &[1], 1.0),
        ("i1", &[0x80], -128.0),
        ("u1", &[0xff], 255.0),
        ("i2", &(-30_000_i16).to_le_bytes(), -30_000.0),
        ("u2", &60_000_u16.to_le_bytes(), 60_000.0),
        ("i4", &(-2_000_000_000_i32).to_le_bytes(), -2e9),
        ("u4", &4_000_000_000_u32.to_le_bytes(), 4e9),
        ("i8", &(-5_000_000_000_i64).to_le_bytes(), -5e9),
        ("u8", &10_000_000_000_000_000_000_u64.to_le_bytes(), 1e19),
        ("f2", &0xc100_u16.to_le_bytes(), -2.5),
        ("f2", &0x7bff_u16.to_le_bytes(), 65_504.0),
        ("f2", &1_u16.to_le_bytes(), 1.0 / 16_777_216.0),
        ("f4", &0.1_f32.to_le_bytes(), 0.1_f32.into()),
        ("f8", &0.1_f64.to_le_bytes(), 0.1),
    ];
    for (dtype, bytes, value) in values {
        let reversed: Vec<_> = bytes.iter().rev().copied().collect();
        for (order, bytes) in [('<', bytes), ('>', &reversed)] {
            let file = npy(&format!("{order}{dtype}"), false, "(1,)", bytes);
            assert_points(&read(file), &[[value]]);
        }
    }
}

#[test]
fn the_long_double_of_this_machine() {
    let bits: u128 = if cfg!(any(target_arch = "x86", target_arch = "x86_64")) {
        0xdead_beef_0000_c000_a000_0000_0000_0000
    } else {
        0xc000_4000 << 96
    };
    assert_points(
        &read(npy("<f16", false, "(1,)", &bits.to_le_bytes())),
        &[[-2.5]],
    );
}

#[test]
fn either_layout_gives_the_same_points() {
    let points = [[0.0, 1.0], [2.0, 3.0], [4.0, 5.0]];
    for (is_fortran_order, data) in [(false, [0, 1, 2, 3, 4, 5]), (true, [0, 2, 4, 1, 3, 5])] {
        let file = npy("|u1", is_fortran_order, "(3, 2)", &data);
        assert_points(&read(&file), &points);
        assert_points(
            &read_with(&reader().columns(["2"]), &file),
            &[[1.0], [3.0], [5.0]],
        );
        refused_with(
            &reader().columns(["3"]),
            &file,
            ErrorKind::Option,
            "no column 3",
        );
    }
}

#[test]
fn later_versions_any_key_order_and_python_2_integers() {
    let header = b"{\"shape\": (2L,), 'fortran_order': False, 'descr': '|i1'}\n";
    for version in [2, 3] {
        let start = [version, 0, header.len() as u8, 0, 0, 0];
        let file = [b"\x93NUMPY", &start[..], header, &[7, 8]].concat();
        assert_points(&read(file), &[[7.0], [8.0]]);
    }
}

#[test]
fn an_npz_of_one_array() {
    let array = floats("(1,)", &[2.5]);
    assert_points(&read(zip(&[("arr_0.npy", &array)])), &[[2.5]]);
}

#[test]
fn degrees_on_request() {
    let file = floats("(1, 2)", &[122.5, 47.25]);
    let with = |order| reader().coordinates(order);
    assert_places(
        &read_with(&with(Coordinates::LonLat), &file),
        &[[47.25, 122.5]],
    );
    refused_with(
        &with(Coordinates::LatLon),
        &file,
        Malformed,
        "--coordinates lon-lat",
    );
}

#[test]
fn what_is_no_list_of_real_points_is_refused() {
    for (dtype, words) in [
        ("<c16", "complex"),
        ("|O", "objects"),
        ("<U3", "text"),
        ("<M8[ns]", "times"),
    ] {
        refused(npy(dtype, false, "(1,)", &[0; 16]), Malformed, words);
    }
    refused(floats("(1, 1, 1)", &[1.0]), Malformed, "(1, 1, 1)");
    refused(floats("()", &[1.0]), Malformed, "not (n,) or (n, d)");
    refused(floats("(0, 2)", &[]), NoPoints, "(0, 2)");
    refused(floats("(3,)", &[1.0, 2.0]), Malformed, "2 of its 3 values");
    refused(
        floats("(2, 2)", &[0.0, 0.0, 0.0, f64::NAN]),
        Malformed,
        "point 1",
    );
    refused(floats("(1,)", &[f64::INFINITY]), Malformed, "infinite");
}

#[test]
fn doubts_are_warnings() {
    assert_warns(&read(floats("(2, 20)", &[0.0; 40])), "transpose");
    assert_warns(
        &read(floats("(1,)", &[1.0]).repeat(2)),
        "only the first array",
    );
    assert_warns(
        &read(npy("<i8", false, "(1,)", &i64::MAX.to_le_bytes())),
        "rounded",
    );
}
