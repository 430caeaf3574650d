//! The verdict on two tracks.

use ged_testkit::archive::on_earth;
use ged_testkit::workloads;
use geoedit::route::{DetourKind, Direction, Track, Verdict, compare_routes};
use geoedit::{Comparer, Control, Error, Note, Position, Sequence, Side, Threads, level_heights};
use proptest::prelude::{ProptestConfig, proptest};
use proptest::test_runner::RngSeed;

use super::{BLOCK, Outing, laps, near, timed, verdict};

fn untimed(comparer: &Comparer, a: &Sequence, b: &Sequence) -> Verdict {
    compare_routes(comparer, Track::new(a), Track::new(b)).unwrap()
}

#[track_caller]
fn check_all_on_course(found: &Verdict) {
    let lesser = found.a.on_course.min(found.b.on_course);
    assert!(
        found.same && lesser > 0.995 && found.detours.is_empty(),
        "{found}"
    );
}

#[test]
fn sampling_rates_do_not_count() {
    let bypass = [
        [0.0, 0.0],
        [500.0, 0.0],
        [500.0, -300.0],
        [900.0, -300.0],
        [900.0, 0.0],
    ];
    let longer = [&bypass, &BLOCK[1..]].concat();
    for (a, b) in [(1.0, 1.0), (3.0, 50.0), (5000.0, 2.0), (5000.0, 5000.0)] {
        let [a, b] =
            [(&BLOCK[..], a), (&longer, b)].map(|(way, spacing)| Outing::along(way, spacing));
        let found = untimed(&Comparer::new(), &on_earth(&a.places), &on_earth(&b.places));
        near(found.a.on_course, 1.0 - 340.0 / 6000.0, 0.004);
        near(found.b.on_course, 1.0 - 940.0 / 6600.0, 0.004);
        let [detour] = &found.detours[..] else {
            panic!("{found}")
        };
        assert_eq!(
            (found.same, detour.kind, detour.side),
            (false, DetourKind::Detour, Side::B)
        );
        near(detour.max_offset, 300.0, 1.0);
        near(detour.a.along, 530.0, 10.0);
        near(detour.b.length, 940.0, 20.0);
        let middle = on_earth(&[[700.0, -300.0]]);
        near(
            geoedit::euclidean(&detour.point, middle.points().point(0)),
            0.0,
            15.0,
        );
        assert!(b.places[detour.b.start][0] <= 500.0 && b.places[detour.b.end - 1][0] >= 900.0);
    }
}

#[test]
fn the_offset_is_from_the_polyline() {
    let [a, b] = [(0.0, 700.0), (12.0, 7.0)]
        .map(|(y, spacing)| Outing::along(&[[0.0, y], [2100.0, y]], spacing));
    let found = verdict(&a, &b);
    check_all_on_course(&found);
    near(found.offset.unwrap().median, 12.0, 0.01);
    near(found.offset.unwrap().p95, 12.0, 0.01);
}

#[test]
fn a_run_and_its_reverse_are_the_same_road() {
    let mut back = BLOCK;
    back.reverse();
    let found = verdict(
        &Outing::along(&BLOCK, 5.0).noisy(2.0, 1),
        &Outing::along(&back, 20.0),
    );
    check_all_on_course(&found);
    assert_eq!(
        (found.direction, found.start_shift),
        (Direction::Reversed, 0.0)
    );
    near(found.splits.last().unwrap().b_seconds, 1500.0, 3.0);
}

#[test]
fn an_out_and_back_is_not_called_reversed() {
    let there_and_back = |end| Outing::along(&[[0.0, 0.0], [end, 0.0], [0.0, 0.0]], 10.0);
    for seed in 0..5 {
        let found = verdict(
            &there_and_back(2000.0).noisy(3.0, seed),
            &there_and_back(1500.0).noisy(3.0, 9),
        );
        assert_eq!((found.direction, found.start_shift), (Direction::Same, 0.0));
        assert!(
            found.b.on_course > 0.99 && !found.same && found.detours.len() == 1,
            "{found}"
        );
    }
}

#[test]
fn a_loop_begun_elsewhere_is_the_same_loop() {
    let a = Outing::along(&BLOCK, 8.0);
    for (from, shift) in [([2000.0, 500.0], 3500.0), ([2000.0, 1000.0], 3000.0)] {
        let mut corners = vec![from, BLOCK[2], BLOCK[3], BLOCK[0], BLOCK[1], from];
        let found = verdict(&a, &Outing::along(&corners, 15.0));
        check_all_on_course(&found);
        assert_eq!(found.direction, Direction::Same);
        near(found.start_shift, shift, 10.0);
        near(found.splits.last().unwrap().b_seconds, 1500.0, 5.0);

        corners.reverse();
        let found = verdict(&a, &Outing::along(&corners, 15.0));
        check_all_on_course(&found);
        assert_eq!(found.direction, Direction::Reversed);
        near(found.start_shift, 6000.0 - shift, 10.0);
    }
}

#[test]
fn the_ends_of_a_shifted_loop_stay_apart() {
    let (door, gate) = ([2200.0, 500.0], [2000.0, 500.0]);
    let corners = [
        door, gate, BLOCK[2], BLOCK[3], BLOCK[0], BLOCK[1], gate, door,
    ];
    let found = verdict(&Outing::along(&BLOCK, 8.0), &Outing::along(&corners, 8.0));
    let mut ends: Vec<_> = found
        .detours
        .iter()
        .map(|d| (d.kind.name(), d.b.along > 100.0))
        .collect();
    ends.sort_unstable();
    assert_eq!(ends, [("finish", true), ("start", false)], "{found}");
    found
        .detours
        .iter()
        .for_each(|detour| near(detour.b.length, 170.0, 15.0));
}

#[test]
fn order_still_counts_on_laps() {
    let [ten, thirteen] =
        [10, 13].map(|count| Outing::along(&laps(count), 10.0).noisy(1.0, count as u64));
    let found = verdict(&ten, &thirteen);
    assert!(!found.same && found.a.on_course > 0.995, "{found}");
    near(found.b.on_course, 0.79, 0.03);
    for found in [verdict(&thirteen, &ten), found] {
        let kinds = Vec::from_iter(found.detours.iter().map(|detour| detour.kind));
        assert!(
            kinds == [DetourKind::Finish] && found.start_shift == 0.0,
            "{found}"
        );
        let last = found.splits.last().unwrap();
        near(last.a_seconds, last.b_seconds, 3.0);
    }
}

#[test]
fn half_an_hour_at_a_cafe_is_a_stop() {
    let plain = Outing::along(&BLOCK, 4.0);
    for deviation in [0.0, 4.0, 12.0] {
        let found = verdict(&plain, &plain.clone().stopping(600, 1800, deviation));
        check_all_on_course(&found);
        let [stop] = found.stops[..] else {
            panic!("{found}")
        };
        assert!(
            stop.side == Side::B && stop.start.abs_diff(600) < 10 && stop.end.abs_diff(2400) < 10
        );
        near(stop.seconds, 1800.0, 15.0);
        near(stop.along, 2400.0, 20.0);
        near(found.b.length, 6000.0, 30.0);
        let lost: Vec<_> = found
            .splits
            .iter()
            .map(|s| (s.b_seconds - s.a_seconds).round())
            .collect();
        assert_eq!(lost[..5], [0.0, 0.0, 1800.0, 1800.0, 1800.0]);
    }
    assert_eq!(
        verdict(&plain, &plain.clone().stopping(600, 30, 1.0)).stops,
        []
    );
}

#[test]
fn stops_on_either_side_of_a_kilometre_give_no_lead() {
    let [a, b] = [247, 253].map(|at| Outing::along(&BLOCK, 4.0).stopping(at, 200, 1.0));
    for split in verdict(&a, &b).splits {
        near(split.a_seconds, split.b_seconds, 2.0);
    }
}

#[test]
fn slow_travel_is_no_stop() {
    let mut walk = Outing::along(&[[0.0, 0.0], [500.0, 0.0], [0.0, 0.0]], 1.0);
    walk.times.iter_mut().for_each(|time| *time *= 5.0);
    let sequence = on_earth(&walk.places);
    for tolerance in [30.0, 200.0] {
        let track = timed(&sequence, &walk.times);
        let found = compare_routes(&Comparer::new().tolerance(tolerance), track, track).unwrap();
        assert_eq!(found.stops, [], "{tolerance}");
    }
}

#[test]
fn a_dropout_is_unknown_ground_and_a_shortcut_is_not() {
    let whole = Outing::along(&BLOCK, 4.0);
    let lost = whole.clone().without(313..688);
    for (found, side) in [
        (verdict(&whole, &lost), Side::B),
        (verdict(&lost, &whole), Side::A),
    ] {
        let [detour] = &found.detours[..] else {
            panic!("{found}")
        };
        assert_eq!((detour.kind, detour.side), (DetourKind::Dropout, side));
        assert!(
            found.same && found.a.on_course.min(found.b.on_course) > 0.999,
            "{found}"
        );
    }
    let cut = Outing::along(
        &[
            BLOCK[0],
            [1250.0, 0.0],
            [2000.0, 750.0],
            BLOCK[2],
            BLOCK[3],
            BLOCK[4],
        ],
        4.0,
    );
    let found = verdict(&whole, &cut);
    assert!(
        !found.same && found.detours[0].kind == DetourKind::Detour,
        "{found}"
    );
    // A watch that saw only the front door proves nothing.
    assert!(!verdict(&whole, &whole.clone().without(50..1450)).same);
}

#[test]
fn a_different_start_and_finish_are_named() {
    let a = Outing::along(&[[-400.0, 0.0], [0.0, 0.0], [3000.0, 0.0]], 5.0);
    let b = Outing::along(&[[0.0, 0.0], [3000.0, 0.0], [3000.0, 250.0]], 9.0);
    let found = verdict(&a, &b);
    let kinds: Vec<_> = found.detours.iter().map(|d| (d.kind, d.side)).collect();
    assert_eq!(
        kinds,
        [(DetourKind::Start, Side::A), (DetourKind::Finish, Side::B)]
    );
    near(found.splits_from, 400.0, 1.0);
    let along: Vec<_> = found
        .splits
        .iter()
        .map(|split| split.along.round())
        .collect();
    assert_eq!(along, [1000.0, 2000.0, 3000.0, 3400.0]);
    near(found.splits[0].a_seconds, 150.0, 0.5);
    near(found.splits[3].b_seconds, 750.0, 1.5);
}

#[test]
fn splits_say_where_time_was_lost() {
    let a = Outing::along(&BLOCK, 5.0);
    let mut b = Outing::along(&BLOCK, 23.0);
    // Twice as slow from 2 km to 3 km, and an hour later in the day.
    b.times
        .iter_mut()
        .for_each(|time| *time += 3600.0 + (*time - 500.0).clamp(0.0, 250.0));
    b.times[40] = f64::NAN;
    let found = verdict(&a, &b);
    for split in &found.splits {
        near(split.a_seconds, split.along / 4.0, 0.5);
        near(
            split.b_seconds - split.a_seconds,
            if split.along > 2500.0 { 250.0 } else { 0.0 },
            2.0,
        );
    }
    let words = found.to_string();
    assert!(
        words.contains("a was 4:10 faster") && words.contains("a gained most from 2 km to 3 km"),
        "{words}"
    );
    assert_eq!(
        untimed(&Comparer::new(), &on_earth(&a.places), &on_earth(&b.places)).splits,
        []
    );
}

#[test]
fn a_stray_fix_is_left_out() {
    let run = Outing::along(&BLOCK, 4.0);
    let good = on_earth(&run.places);
    let glitch = on_earth(&[[900.0, -800.0]]).position(0).unwrap();
    let elsewhere = Position::new(0.0, 0.0);
    for (strays, place) in [
        (vec![0], elsewhere),
        (vec![1500], elsewhere),
        (vec![7, 8, 900], elsewhere),
        (vec![200], glitch),
    ] {
        let position = |at| {
            if strays.contains(&at) {
                place
            } else {
                good.position(at).unwrap()
            }
        };
        let bad = Sequence::from_positions((0..good.len()).map(position)).unwrap();
        let found =
            compare_routes(&Comparer::new(), Track::new(&good), timed(&bad, &run.times)).unwrap();
        check_all_on_course(&found);
        assert_eq!(found.b.strays, strays);
    }
}

#[test]
fn the_cost_of_a_flight_follows_its_points() {
    let flight = |points: u32, bulge: f64| {
        let position = |step| {
            let share = f64::from(step) / f64::from(points);
            let aside = bulge * (0.05 - (share - 0.5).abs()).max(0.0);
            Position::new(aside, 100.0 * share)
        };
        Sequence::from_positions((0..=points).map(position)).unwrap()
    };
    let comparer = Comparer::new();
    let found = untimed(&comparer, &flight(1, 0.0), &flight(700, 0.0).reversed());
    check_all_on_course(&found);
    assert_eq!(found.direction, Direction::Reversed);
    assert!(
        found
            .course(Side::A)
            .0
            .len()
            .max(found.course(Side::B).0.len())
            < 21_000
    );
    let found = untimed(&comparer, &flight(300, 0.0), &flight(700, 10.0));
    near(found.a.on_course, 0.9, 0.002);
    assert_eq!(found.detours.len(), 1);
}

#[test]
fn two_barometers_ride_the_same_route() {
    let flat = on_earth(&Outing::along(&BLOCK, 10.0).places);
    let [a, b] = [400.0, 450.0].map(|base| {
        let raised = |at: usize| {
            flat.position(at)
                .unwrap()
                .with_elevation(base + 30.0 * (at as f64 / 40.0).sin())
        };
        Sequence::from_positions((0..flat.len()).map(raised)).unwrap()
    });
    let comparer = Comparer::new();
    check_all_on_course(&untimed(&comparer, &a, &b));
    let notes = |b| {
        comparer
            .notes(&a, b, &comparer.distance(&a, b).unwrap())
            .unwrap()
    };
    let [Note::HeightsOffset { offset, .. }] = notes(&b)[..] else {
        panic!("{:?}", notes(&b))
    };
    near(offset, 50.0, 0.01);
    let level = level_heights(&a, &b).unwrap();
    assert!(comparer.distance(&a, &level).unwrap().similarity > 0.999);
    assert_eq!(notes(&level), []);
    assert!(level_heights(&a, &on_earth(&[[9000.0, 0.0]])).is_err());
}

#[test]
fn long_tracks_get_one_verdict_at_any_thread_count() {
    let workload = workloads::route(60_000, 1);
    let [one, two] = [1, 2].map(|threads| {
        let comparer = Comparer::new()
            .tolerance(30.0)
            .threads(Threads::new(threads).unwrap());
        untimed(&comparer, &workload.a, &workload.b)
    });
    assert!(one == two && one.same);
}

#[test]
fn what_cannot_be_judged_is_refused() {
    let (plain, track) = (Sequence::new(vec![0.0, 1.0], 1).unwrap(), on_earth(&BLOCK));
    let empty = on_earth(&[]);
    let error = |comparer: Comparer, a, b| {
        compare_routes(&comparer, Track::new(a), Track::new(b)).unwrap_err()
    };
    let about = |error: Error, word| assert!(error.to_string().contains(word), "{error}");
    about(error(Comparer::new(), &plain, &plain), "tolerance");
    for tolerance in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        about(
            error(Comparer::new().tolerance(tolerance), &track, &track),
            "tolerance",
        );
    }
    assert_eq!(
        error(Comparer::new(), &track, &plain),
        Error::GeographicMismatch
    );
    about(error(Comparer::new(), &track, &empty), "no points");
    about(Track::timed(&plain, Some(&[0.0])).unwrap_err(), "times");
    let control = Control::new();
    control.cancel();
    assert_eq!(
        error(Comparer::new().control(control), &track, &track),
        Error::Cancelled
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(12), failure_persistence: None, ..ProptestConfig::default() })]

    /// Repeated points, one-point tracks, and times that stand still, jump or run backwards.
    #[test]
    fn any_input_gets_a_sound_verdict(
        a in proptest::collection::vec((0..4u8, 0..4u8, 0..6usize), 1..12),
        b in proptest::collection::vec((0..4u8, 0..4u8, 0..6usize), 1..12),
        tolerance in proptest::sample::select(&[0.4, 1.5, 30.0][..]),
    ) {
        let [(a, a_times), (b, b_times)] = [a, b].map(|points| {
            let places: Vec<_> = points.iter().map(|&(x, y, _)| [x, y].map(|v| f64::from(v).powi(2))).collect();
            let time = |(at, point): (usize, &(u8, u8, usize))| 40.0 * at as f64 + [0.0, 0.0, -40.0, 900.0, -900.0, f64::NAN][point.2];
            (Sequence::from_points(&places).unwrap(), Vec::from_iter(points.iter().enumerate().map(time)))
        });
        let comparer = Comparer::new().tolerance(tolerance);
        let found = compare_routes(&comparer, timed(&a, &a_times), timed(&b, &b_times)).unwrap();
        assert!([&found.a, &found.b].iter().all(|side| (0.0..=1.0).contains(&side.on_course)));
        for detour in &found.detours {
            assert!(detour.a.start < detour.a.end && detour.a.end <= a.len() && detour.b.end <= b.len());
        }
        assert!(!format!("{found} {found:?}").contains("NaN"), "{found:?}");
        assert!(compare_routes(&comparer, timed(&a, &a_times), timed(&a, &a_times)).unwrap().same);
        for effort in geoedit::route::efforts(&comparer, &a, &[timed(&b, &b_times)]).unwrap_or_default() {
            assert!(effort.seconds > 0.0 && effort.start < effort.end && effort.end <= b.len());
        }
    }
}
