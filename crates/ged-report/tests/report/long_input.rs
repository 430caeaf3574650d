//! Long input is thinned to a bounded size, and still looks like itself.

use ged_core::{Divergence, Gap, Matching, Sequence, Side};
use ged_report::Report;
use ged_testkit::random::Random;
use ged_testkit::workloads;
use geoedit::Comparer;
use geoedit::route::{Track, compare_routes};

use crate::parsed::Svg;

const LIMIT: usize = 2_000_000;

/// Draws with every other point matched and the rest divergent, which fills every budget at once.
fn check_size(a: &Sequence, b: &Sequence, gap: Gap) -> Svg {
    let shared = a.len().min(b.len());
    let matching = Matching::new((0..shared).step_by(2).map(|i| (i, i))).unwrap();
    let alone = |i| [Side::A, Side::B].map(|side| Divergence::new(side, i..i + 1, 0.0..0.0, 9.0));
    let divergences: Vec<_> = (1..shared).step_by(2).flat_map(alone).collect();
    let report = Report::new(a, b, gap, &matching).unwrap();
    let report = report.divergences(&divergences).unwrap();
    let (svg, html) = (report.svg(), report.html());
    assert!(
        svg.len().max(html.len()) < LIMIT,
        "{} and {}",
        svg.len(),
        html.len()
    );
    Svg::parse(&svg)
}

#[test]
fn a_million_points_stay_under_two_megabytes() {
    let route = workloads::route(1_000_000, 1);
    assert_eq!(
        check_size(&route.a, &route.b, route.gap).lines("a").len(),
        1
    );
}

#[test]
fn a_verdict_with_a_thousand_detours_and_stops_stays_under_two_megabytes() {
    let track = |aside: f64| {
        let mut random = Random::new(1);
        let point = |i: i32| {
            // In each hundred points it waits for ten, and swerves for ten.
            let along = f64::from(i - i / 100 * 10 - (i % 100).min(10)) * 10.0;
            let radius = 5000.0 + along / 100.0 + aside * f64::from(i % 100 / 10 == 5);
            let (sin, cos) = (along / 5000.0).sin_cos();
            [sin, cos].map(|part| part * radius + random.normal(1.0))
        };
        Sequence::from_points(&(0..110_000).map(point).collect::<Vec<_>>()).unwrap()
    };
    let (a, b, matching) = (track(0.0), track(90.0), Matching::default());
    let times: Vec<_> = (0..110_000).map(|i| 10.0 * f64::from(i)).collect();
    let [of_a, of_b] = [&a, &b].map(|track| Track::timed(track, Some(&times)).unwrap());
    let verdict = compare_routes(&Comparer::new().tolerance(20.0), of_a, of_b).unwrap();
    assert!(verdict.detours.len().min(verdict.stops.len()) > 1000);
    let report = Report::new(&a, &b, Gap::new(10.0).unwrap(), &matching).unwrap();
    let report = report.route(&verdict).unwrap();
    assert!(report.svg().len().max(report.html().len()) < LIMIT);
}

#[test]
fn tangles_clouds_and_signals_stay_under_two_megabytes() {
    for name in ["laps", "cloud", "ecg"] {
        let workload = workloads::named(name, 100_000, 1);
        let svg = check_size(&workload.a, &workload.b, workload.gap);
        assert_eq!(svg.says("without lines"), name == "cloud");
    }
}

#[test]
fn long_strokes_all_over_the_frame_stay_under_two_megabytes() {
    // Each step is long and keeps its heading, so this is neither simplified nor drawn as dots.
    let swing = |i: i32| {
        [
            (f64::from(i) * 0.7).sin() * 1.6,
            (f64::from(i) * 0.9001).cos(),
        ]
    };
    let a = Sequence::from_points(&(0..32_000).map(swing).collect::<Vec<_>>()).unwrap();
    check_size(&a, &a, Gap::new(1.0).unwrap());
}

#[test]
fn a_single_stray_point_survives_thinning() {
    for dimension in [1, 2] {
        let mut random = Random::new(1);
        let lap = |i: i32| [(f64::from(i) / 30.0).sin(), (f64::from(i) / 30.0).cos()];
        let points = (0..100_000).flat_map(|i| lap(i).into_iter().take(dimension));
        let mut coordinates: Vec<_> = points.map(|x| x + random.normal(0.05)).collect();
        coordinates[77_777 * dimension + dimension - 1] = 3.0;
        let a = Sequence::new(coordinates, dimension).unwrap();
        let matching = Matching::default();
        let report = Report::new(&a, &a, Gap::new(1.0).unwrap(), &matching).unwrap();
        let drawn = Svg::parse(&report.svg()).lines("a").concat();
        assert!(drawn.len() < 21_000);
        assert_eq!(drawn.iter().filter(|[_, y]| *y < 41.0).count(), 1);
    }
}
