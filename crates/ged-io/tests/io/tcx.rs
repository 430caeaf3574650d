//! Training Center XML, version 2.

use ged_io::ErrorKind::{Malformed, NoPoints};
use ged_io::Format;

use crate::support::{
    assert_notes, assert_places, assert_survives_any_cut, read, read_with, reader, refused, times,
};

fn position(element: &str, latitude: f64, longitude: f64) -> String {
    format!(
        "<{element}><LatitudeDegrees>{latitude}</LatitudeDegrees>\
         <LongitudeDegrees>{longitude}</LongitudeDegrees></{element}>"
    )
}

fn point(second: u8, position: &str) -> String {
    format!(
        "<Trackpoint><Time>2024-06-14T12:00:0{second}Z</Time>{position}\
         <AltitudeMeters>1{second}</AltitudeMeters><HeartRateBpm><Value>90</Value></HeartRateBpm></Trackpoint>\n"
    )
}

fn database(content: &str) -> String {
    format!("<?xml version=\"1.0\"?>\n<TrainingCenterDatabase>{content}</TrainingCenterDatabase>")
}

fn activity() -> String {
    let first = point(0, &position("Position", 47.5, 8.25)) + &point(1, "");
    let second = point(2, &position("Position", -33.875, -70.5));
    database(&format!(
        "<Activities><Activity><Lap><Track>{first}</Track></Lap><Lap><Track>{second}</Track></Lap></Activity></Activities>"
    ))
}

#[test]
fn the_points_of_every_lap_that_have_a_position() {
    let recording = read(activity());
    assert_eq!(recording.format(), Format::Tcx);
    assert_places(&recording, &[[47.5, 8.25], [-33.875, -70.5]]);
    assert_eq!(times(&recording), [Some(0.0), Some(2.0)]);
    assert_notes(&recording, "skipped 1 record without a fix");
    let raised = read_with(&reader().elevation(), activity());
    assert_places(&raised, &[[47.5, 8.25, 10.0], [-33.875, -70.5, 12.0]]);
}

#[test]
fn the_lap_ends_and_cues_of_a_course_are_no_points() {
    let file = database(&format!(
        "<Courses><Course><Lap>{}</Lap><Track>{}</Track><CoursePoint>{}</CoursePoint></Course></Courses>",
        position("BeginPosition", 1.0, 1.0),
        point(0, &position("Position", 2.0, 3.0)),
        position("Position", 4.0, 4.0),
    ));
    assert_places(&read(file), &[[2.0, 3.0]]);
}

#[test]
fn a_workout_indoors_has_no_points() {
    let file = database(&point(0, "").repeat(3));
    refused(file, NoPoints, "no position in its 3 records");
}

#[test]
fn half_a_position_is_refused() {
    let half = "<Position><LatitudeDegrees>1</LatitudeDegrees></Position>";
    refused(
        database(&point(0, half)),
        Malformed,
        "the longitude is missing",
    );
}

#[test]
fn a_truncated_file_gives_its_points_so_far() {
    assert_survives_any_cut(activity().as_bytes(), activity().len());
}
