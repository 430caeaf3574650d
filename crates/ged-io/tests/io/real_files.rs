//! Files as real programs write them.

use ged_io::{ErrorKind, Reader};
use ged_testkit::data;

#[test]
#[ignore = "needs the real data"]
fn every_expected_count() {
    let folder = data::required(data::folder());
    let rows = data::required(data::rows("expected/points.tsv", '\t'));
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
#[ignore = "needs the real data"]
fn tables_of_many_sequences() {
    let folder = data::required(data::folder());
    let count = |reader: Reader, file| reader.read_collection([folder.join(file)]).unwrap().len();
    assert_eq!(
        count(Reader::new().id("trip_id"), "tracks/liverpool_bus14.csv"),
        16
    );
    let pens = Reader::new().id("id").columns(["x", "y"]);
    assert_eq!(count(pens, "series/pen_omniglot_latin.csv"), 520);
}
