//! Files as real programs write them, if the folder of real data is there.

use ged_io::{ErrorKind, Reader};
use ged_testkit::data;

#[test]
fn every_expected_count() {
    let (Some(folder), Some(rows)) = (data::folder(), data::rows("expected/points.tsv", '\t'))
    else {
        eprintln!("skipped: the folder of real data was not found");
        return;
    };
    assert!(!rows.is_empty());
    for row in rows {
        let count = match Reader::new().read(folder.join(&row[0])) {
            Ok(recording) => recording.sequence().len(),
            Err(error) if error.kind() == ErrorKind::NoPoints => 0,
            Err(error) => panic!("{error}"),
        };
        assert_eq!(count.to_string(), row[1], "{}", row[0]);
    }
}

#[test]
fn tables_of_many_sequences() {
    let Some(folder) = data::folder() else {
        eprintln!("skipped: the folder of real data was not found");
        return;
    };
    let count = |reader: Reader, file| reader.read_collection([folder.join(file)]).unwrap().len();
    assert_eq!(
        count(Reader::new().id("trip_id"), "tracks/liverpool_bus14.csv"),
        16
    );
    let pens = Reader::new().id("id").columns(["x", "y"]);
    assert_eq!(count(pens, "series/pen_omniglot_latin.csv"), 520);
}
