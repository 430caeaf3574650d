//! Many sequences from files, folders and split tables.

use std::fs;

use ged_core::Threads;
use ged_io::{Collection, ErrorKind, Reader, Result};

use crate::support::{read_with, reader, refused_with};

/// Reads a folder of these files, and gives the ids without the folder's path.
fn folder(reader: &Reader, files: &[(&str, &str)]) -> Result<(Vec<String>, Collection)> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let collection = reader.read_collection([folder.path()])?;
    let prefix = folder.path().join("").display().to_string();
    let ids = collection.ids().iter();
    let ids = ids
        .map(|id| id.replace(&prefix, "").replace('\\', "/"))
        .collect();
    Ok((ids, collection))
}

fn values(collection: &Collection) -> Vec<&[f64]> {
    let sequences = collection.sequences().iter();
    sequences
        .map(|sequence| sequence.points().coordinates())
        .collect()
}

#[test]
fn a_folder_in_order_of_name_without_what_is_no_data() {
    let files = [
        ("c", "3"),
        ("a.csv", "1"),
        ("b/a.txt", "2"),
        (".hidden", ""),
        ("README.md", ""),
    ];
    let (ids, collection) = folder(&reader(), &files).unwrap();
    assert_eq!(ids, ["a.csv", "b/a.txt", "c"]);
    assert_eq!(values(&collection), [[1.0], [2.0], [3.0]]);
    assert!(collection.note().contains("passed over README.md"));
    assert_eq!(
        folder(&reader(), &[]).unwrap_err().kind(),
        ErrorKind::NoPoints
    );
}

#[test]
fn a_table_splits_by_id_in_order_of_first_appearance() {
    let table = "trip,v\n07,1\n7,2\n\"07\",3\n";
    let by_trip = reader().id("trip");
    let (ids, collection) = folder(&by_trip, &[("a", table)]).unwrap();
    assert_eq!(ids, ["07", "7"]);
    assert_eq!(values(&collection), [&[1.0, 3.0][..], &[2.0]]);
    let (ids, _) = folder(&by_trip, &[("a", table), ("b", "trip,v\n7,4\n")]).unwrap();
    assert_eq!(ids, ["a:07", "a:7", "b:7"]);
    refused_with(&by_trip, table, ErrorKind::Option, "2 sequences");
    assert_eq!(
        read_with(&by_trip, "trip,v\n7,1\n").sequence().dimension(),
        1
    );
    let misspelt = folder(&reader().id("trp"), &[("a", table)]).unwrap_err();
    assert_eq!(misspelt.kind(), ErrorKind::Option);
}

#[test]
fn a_nan_in_the_last_of_1000_series_names_its_row() {
    let rows: String = (0..999).map(|id| format!("s{id},0\ns{id},1\n")).collect();
    let table = format!("id,v\n{rows}last,0\nlast,NaN\n");
    let error = folder(&reader().id("id"), &[("a", &table)]).unwrap_err();
    assert_eq!(error.line(), Some(2001));
    assert!(error.to_string().contains("\"last\""), "{error}");
}

#[test]
fn sequences_that_cannot_be_compared_are_refused() {
    let error = folder(&reader(), &[("a", "1"), ("b", "1,2")])
        .unwrap_err()
        .to_string();
    assert!(
        error.contains("2 dimensions") && error.contains("1 dimension"),
        "{error}"
    );
    let error = folder(&reader(), &[("a", "1,2,3"), ("b", "lat,lon\n1,2")]).unwrap_err();
    assert!(
        error.to_string().contains("latitude and longitude"),
        "{error}"
    );
}

#[test]
fn columns_that_change_places_are_refused_until_they_are_listed() {
    let files = [("a", "MLII,V5\n1,2\n"), ("b", "v5,mlii\n2,1\n")];
    let error = folder(&reader(), &files).unwrap_err();
    assert!(error.to_string().ends_with("--columns MLII,V5"), "{error}");
    let (_, listed) = folder(&reader().columns(["MLII", "V5"]), &files).unwrap();
    assert_eq!(values(&listed), [[1.0, 2.0]; 2]);

    let check = |a: &str, b: &str| {
        reader().check_column_order(&read_with(&reader(), a), &read_with(&reader(), b))
    };
    assert_eq!(
        check(files[0].1, files[1].1).unwrap_err().kind(),
        ErrorKind::Ambiguous
    );
    for other in ["mlii,v5\n1,2\n", "c,d\n1,2\n", "1,2\n"] {
        check(files[0].1, other).unwrap();
    }
    check("x,y\n1,2\n", "y,x\n2,1\n").unwrap();
}

#[test]
fn the_earliest_fault_is_reported_at_any_thread_count() {
    let slow = "1\n".repeat(50_000) + "NaN\n";
    for count in [1, 4] {
        let reader = reader().threads(Threads::new(count).unwrap());
        let error = folder(&reader, &[("a", "1"), ("b", &slow), ("c", ""), ("d", "")]).unwrap_err();
        assert_eq!(error.line(), Some(50_001));
    }
}

#[cfg(unix)]
#[test]
fn a_link_back_into_a_folder_is_not_followed_twice() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a"), "1").unwrap();
    std::os::unix::fs::symlink(folder.path(), folder.path().join("loop")).unwrap();
    assert_eq!(reader().read_collection([folder.path()]).unwrap().len(), 1);
}
