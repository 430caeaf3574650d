//! Sorting tracks into routes.

use ged_testkit::archive::{Archive, on_earth};
use geoedit::route::{Direction, Track, compare_routes, group};
use geoedit::{Comparer, Error, Sequence, Threads};

use super::{BLOCK, Outing, near, timed};

#[test]
fn a_group_has_its_dates_its_best_time_and_its_reverse() {
    let run = Outing::along(&BLOCK, 10.0);
    let on_day = |outing: &Outing, day: f64, pace: f64| {
        (
            on_earth(&outing.places),
            Vec::from_iter(outing.times.iter().map(|time| 1e5 * day + pace * time)),
        )
    };
    let mut back = run.clone();
    back.places.reverse();
    let runs = [
        on_day(&back, 0.0, 1.0),
        on_day(&run, 2.0, 1.0),
        on_day(&Outing::along(&BLOCK, 3.0).noisy(2.0, 1), 1.0, 0.96),
        // Quicker, but only by stopping short.
        on_day(&run.clone().without(560..601), 4.0, 1.0),
        on_day(&run.clone().without(130..270), 3.0, 1.1),
        on_day(&Outing::along(&BLOCK[..2], 10.0), 5.0, 1.0),
        (on_earth(&[]), Vec::new()),
    ];
    let tracks = Vec::from_iter(runs.iter().map(|(sequence, times)| timed(sequence, times)));
    let groups = group(&Comparer::new(), &tracks, None).unwrap();
    let members = Vec::from_iter(groups.iter().map(|group| &group.members[..]));
    assert_eq!(members, [&[1, 2, 3, 4][..], &[0], &[5], &[6]]);
    assert_eq!(
        Vec::from_iter(groups.iter().map(|group| group.reverse)),
        [Some(1), Some(0), None, None]
    );
    assert_eq!(
        (groups[0].first_time, groups[0].last_time),
        (Some(1e5), Some(4e5))
    );
    assert_eq!(
        groups[0]
            .best
            .map(|(member, seconds)| (member, seconds.round())),
        Some((2, 1440.0))
    );
    near(groups[0].length, 6000.0, 1.0);
}

#[test]
fn the_archive_sorts_into_its_routes() {
    let archive = Archive::new(750, 4);
    let tracks = Vec::from_iter(
        archive
            .runs
            .iter()
            .map(|run| timed(&run.sequence, &run.times)),
    );
    let groups = group(&Comparer::new(), &tracks, None).unwrap();
    let members = Vec::from_iter(groups.iter().map(|group| group.members.clone()));
    let [together, repeats, mixed] = archive.together(&members);
    assert!(
        10 * together >= 9 * repeats && 100 * mixed < repeats,
        "{together} of {repeats}; {mixed}"
    );
    let mut all = members.concat();
    all.sort_unstable();
    assert!(all.into_iter().eq(0..750) && members.is_sorted_by(|x, y| x.len() >= y.len()));
    for &member in &groups[1].members {
        let found = compare_routes(
            &Comparer::new(),
            tracks[groups[1].representative],
            tracks[member],
        )
        .unwrap();
        assert!(found.same && found.direction == Direction::Same);
    }
    let [one, two] = [1, 2].map(|count| {
        group(
            &Comparer::new().threads(Threads::new(count).unwrap()),
            &tracks[..80],
            None,
        )
    });
    assert_eq!(one, two);
}

#[test]
fn plain_sequences_are_linked_by_similarity_and_do_not_chain() {
    let lines = [0, 3, 6, 9, 12].map(|from| {
        Sequence::new((from..from + 10).map(|x| 5.0 * f64::from(x)).collect(), 1).unwrap()
    });
    let tracks = lines.each_ref().map(Track::new);
    let members = |similarity| {
        Vec::from_iter(
            group(&Comparer::new(), &tracks, similarity)
                .unwrap()
                .into_iter()
                .map(|group| group.members),
        )
    };
    assert_eq!(members(None), [vec![0, 1, 2], vec![3, 4]]);
    assert_eq!(members(Some(0.3)), [vec![0, 1, 2, 3, 4]]);
    let track = on_earth(&BLOCK);
    let mixed = group(&Comparer::new(), &[tracks[0], Track::new(&track)], None);
    assert!(matches!(mixed, Err(Error::InSequence { index: 1, .. })));
    assert_eq!(group(&Comparer::new(), &[], None), Ok(Vec::new()));
}
