//! Passes over a segment.

use ged_testkit::archive::{Place, on_earth};
use geoedit::route::{Track, efforts};
use geoedit::{Comparer, Error, Note, Sequence, many};

use super::{BLOCK, Outing, laps, near, timed};

/// 1,100 m round the second corner of the block.
const SEGMENT: [Place; 3] = [[1400.0, 0.0], [2000.0, 0.0], [2000.0, 500.0]];

/// The seconds of each effort, the fastest first.
fn seconds(segment: &[Place], outing: &Outing) -> Vec<f64> {
    let sequence = on_earth(&outing.places);
    let found = efforts(
        &Comparer::new(),
        &on_earth(segment),
        &[timed(&sequence, &outing.times)],
    );
    found
        .unwrap()
        .iter()
        .map(|effort| effort.seconds.round())
        .collect()
}

#[test]
fn the_whole_segment_is_timed_between_points() {
    for spacing in [1.0, 17.0, 130.0] {
        assert_eq!(seconds(&SEGMENT, &Outing::along(&BLOCK, spacing)), [275.0]);
    }
}

#[test]
fn the_fastest_comes_first_and_a_track_without_times_has_none() {
    let run = Outing::along(&BLOCK, 10.0);
    let (sequence, quick) = (
        on_earth(&run.places),
        Vec::from_iter(run.times.iter().map(|time| time / 2.0)),
    );
    let tracks = [
        timed(&sequence, &run.times),
        Track::new(&sequence),
        timed(&sequence, &quick),
    ];
    let found = efforts(&Comparer::new(), &on_earth(&SEGMENT), &tracks).unwrap();
    assert_eq!(
        Vec::from_iter(found.iter().map(|effort| effort.index)),
        [2, 0]
    );
    near(found[1].start_time, 350.0, 0.01);
    near(found[1].end_time, 625.0, 0.01);
    assert!(
        found[1].on_course == 1.0
            && found[1].start.abs_diff(140) <= 1
            && found[1].end.abs_diff(251) <= 1
    );
}

/// The window of `find` drops the ends that lie more than a gap away, and so gives too short a time.
#[test]
fn ends_on_the_other_pavement_are_still_timed() {
    let segment = Outing::along(&[[0.0, 0.0], [1100.0, 0.0]], 10.0).places;
    let run = Outing::along(
        &[
            [-500.0, 14.0],
            [240.0, 14.0],
            [250.0, 0.0],
            [850.0, 0.0],
            [860.0, 14.0],
            [1600.0, 14.0],
        ],
        10.0,
    );
    assert_eq!(seconds(&segment, &run), [279.0]);

    let (comparer, query, long) = (Comparer::new(), on_earth(&segment), on_earth(&run.places));
    let notes = |long| {
        let window = many::find(&comparer, &query, long, 1).unwrap().windows[0];
        many::find_notes(&comparer, &query, long, &window).unwrap()
    };
    let [Note::EndsLeftOut { start, end, .. }] = notes(&long)[..] else {
        panic!("{:?}", notes(&long))
    };
    near(start, 245.0, 15.0);
    near(end, 245.0, 15.0);
    assert_eq!(notes(&query), []);
}

#[test]
fn one_that_leaves_the_segment_is_not_listed() {
    let none: [f64; 0] = [];
    for corners in [
        &[BLOCK[0], [1800.0, 0.0], [2000.0, 200.0], BLOCK[2]][..],
        &[BLOCK[0], BLOCK[1], [2400.0, 0.0], BLOCK[1], BLOCK[2]],
        &[BLOCK[0], BLOCK[1], [2000.0, 450.0]],
        &[BLOCK[2], BLOCK[1], BLOCK[0]],
    ] {
        assert_eq!(
            seconds(&SEGMENT, &Outing::along(corners, 5.0)),
            none,
            "{corners:?}"
        );
    }
    assert_eq!(
        seconds(&SEGMENT, &Outing::along(&BLOCK, 4.0).without(420..580)),
        none
    );
}

#[test]
fn laps_give_one_effort_each() {
    assert_eq!(
        seconds(&laps(1), &Outing::along(&laps(12), 11.0)),
        [100.0; 12]
    );
    // Twenty-four laps are 96% of twenty-five, and no personal best.
    assert_eq!(
        seconds(&laps(25), &Outing::along(&laps(25), 11.0)),
        [2500.0]
    );
}

#[test]
fn a_stop_counts_within_the_segment_but_not_at_its_ends() {
    let run = Outing::along(&BLOCK, 4.0);
    assert_eq!(
        seconds(&SEGMENT, &run.clone().stopping(450, 300, 8.0)),
        [575.0]
    );
    for at in [350, 625] {
        near(
            seconds(&SEGMENT, &run.clone().stopping(at, 300, 2.0))[0],
            275.0,
            5.0,
        );
    }
}

#[test]
fn turning_just_past_the_end_does_not_add_to_the_time() {
    let run = Outing::along(&[BLOCK[0], BLOCK[1], [2003.0, 540.0], BLOCK[1]], 4.0);
    assert_eq!(seconds(&SEGMENT, &run), [275.0]);
}

#[test]
fn what_cannot_be_searched_is_refused() {
    let (plain, comparer) = (Sequence::new(vec![0.0, 1.0], 1).unwrap(), Comparer::new());
    for segment in [&SEGMENT[..0], &SEGMENT[..1]] {
        let error = efforts(&comparer, &on_earth(segment), &[]).unwrap_err();
        assert!(error.to_string().contains("no length"));
    }
    let error = efforts(&comparer, &on_earth(&SEGMENT), &[Track::new(&plain)]);
    assert!(matches!(error, Err(Error::InSequence { index: 0, .. })));
}
