//! The workload `archive`, whose truth is known by construction.

use ged_testkit::archive::{Archive, Run, Tally, on_earth};
use geoedit::Comparer;
use geoedit::route::{Track, compare_routes, efforts};

use super::timed;

fn track(run: &Run) -> Track<'_> {
    timed(&run.sequence, &run.times)
}

#[test]
fn repeats_are_the_same_route_and_others_are_not() {
    let archive = Archive::new(750, 1);
    let same = |[a, b]: &&[&Run; 2]| {
        compare_routes(&Comparer::new(), track(a), track(b))
            .unwrap()
            .same
    };
    let (repeats, others) = (archive.pairs(true), archive.pairs(false));
    assert!(repeats.len() > 600 && others.len() > 600);
    assert!(100 * repeats.iter().filter(same).count() >= 95 * repeats.len());
    assert_eq!(others.iter().filter(same).count(), 0);
}

#[test]
fn efforts_are_found_and_timed() {
    let archive = Archive::new(750, 2);
    let tracks = Vec::from_iter(archive.runs.iter().map(track));
    let mut tally = Tally::default();
    for segment in archive.segments(6) {
        let found = efforts(&Comparer::new(), &on_earth(&segment), &tracks).unwrap();
        let listed = found.iter().map(|e| (e.index, e.start_time, e.seconds));
        tally.add(&archive, &segment, listed);
    }
    assert!(tally.passes > 500 && tally.false_efforts == 0, "{tally:?}");
    assert!(100 * tally.found >= 99 * tally.passes, "{tally:?}");
    assert!(10 * tally.timed_as_fix >= 9 * tally.found, "{tally:?}");
}
