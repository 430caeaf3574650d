//! What the picture shows, measured in its own pixels.

use ged_core::{Sequence, Side, euclidean};
use geoedit::Comparer;
use geoedit::route::{Track, compare_routes};
use proptest::prelude::{ProptestConfig, Strategy, prop_assume, proptest};
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::parsed::{Compared, Svg, charted, track};

fn draw(a: Sequence, b: Sequence, gap: f64) -> Svg {
    Svg::parse(&Compared::new(a, b, gap).report().svg())
}

/// A straight line of 101 points, and a copy that leaves it by 30 at points 40 to 49.
fn detour() -> Compared {
    let aside = |i: i32| if (40..50).contains(&i) { 30.0 } else { 1.0 };
    let a: Vec<_> = (0..=100).map(|i| [f64::from(5 * i), 0.0]).collect();
    let b: Vec<_> = (0..=100).map(|i| [f64::from(5 * i), aside(i)]).collect();
    let [a, b] = [a, b].map(|points| Sequence::from_points(&points).unwrap());
    Compared::new(a, b, 2.0)
}

/// Checks that each leg of the first sequence measures, by the scale bar, what it really does.
#[track_caller]
fn check_scale(a: Sequence) -> Svg {
    let svg = draw(a.clone(), a.clone(), 10.0);
    let [line] = &svg.lines("a")[..] else {
        panic!("the line is broken")
    };
    assert_eq!(line.len(), a.len());
    for leg in 1..a.len() {
        let drawn = euclidean(&line[leg - 1], &line[leg]) * svg.per_pixel();
        let real = euclidean(a.points().point(leg - 1), a.points().point(leg));
        assert!((drawn / real - 1.0).abs() < 0.005, "{drawn} for {real}");
    }
    svg
}

#[test]
fn plane_curves_are_to_scale_with_y_upwards() {
    let svg = check_scale(Sequence::from_points(&[[0.0, 0.0], [40.0, 0.0], [40.0, 30.0]]).unwrap());
    let line = &svg.lines("a")[0];
    assert!(line[1][0] > line[0][0] && line[2][1] < line[1][1]);
}

#[test]
fn maps_are_to_scale_with_north_up() {
    let svg = check_scale(track(&[(60.0, 10.0), (60.0, 10.04), (60.01, 10.04)]));
    let line = &svg.lines("a")[0];
    assert!(line[1][0] > line[0][0] && line[2][1] < line[1][1]);
    assert!(svg.says("Around 60.00") && svg.says("° N, 10.0"));
}

#[test]
fn the_antimeridian_is_crossed_the_short_way() {
    let line = &check_scale(track(&[(0.0, 179.9999), (0.0, -179.9999)])).lines("a")[0];
    assert!(line[1][0] > line[0][0], "east is to the right");
}

#[test]
fn a_pole_is_marked_in_place_of_the_north_arrow() {
    for (latitude, name) in [(89.99, "North Pole"), (-89.99, "South Pole")] {
        let svg = check_scale(track(&[0.0, 120.0, -120.0, 0.0].map(|lon| (latitude, lon))));
        assert!(svg.says(name));
        assert!(!svg.0.iter().any(|element| element.text == "N"));
    }
}

#[test]
fn a_journey_round_the_world_draws_no_line_across_the_map() {
    let places: Vec<_> = (0..360).map(|lon| (0.0, f64::from(lon) + 0.5)).collect();
    let svg = draw(track(&places), track(&places[..2]), 10.0);
    let legs = svg.lines("a").into_iter().flat_map(|line| {
        let lengths = line.windows(2).map(|leg| euclidean(&leg[0], &leg[1]));
        lengths.collect::<Vec<_>>()
    });
    assert!(legs.sum::<f64>() * svg.per_pixel() < 41e6);
    assert!(svg.says("scale and north hold there"));
}

#[test]
fn a_flat_curve_in_five_dimensions_keeps_its_shape() {
    let lifted = [[0.0, 0.0], [9.0, 1.0], [7.0, 6.0], [2.0, 3.0]]
        .map(|[u, v]| [u + v, 7.0, u - v, 2.0 * v, -u]);
    let svg = check_scale(Sequence::from_points(&lifted).unwrap());
    assert!(svg.says("100% of the variance"));
}

#[test]
fn signals_are_drawn_against_index_in_a_lane_each() {
    let [a, b] = [vec![0.0, 10.0, 20.0, 30.0], vec![0.5, 20.0, 30.25, 50.0]];
    let svg = draw(
        Sequence::new(a, 1).unwrap(),
        Sequence::new(b, 1).unwrap(),
        1.0,
    );
    let (a, b) = (&svg.lines("a")[0], &svg.lines("b")[0]);
    assert!((0..4).all(|i| (a[i][0] - b[i][0]).abs() < 0.01 && a[i][1] < b[3][1]));
    let links = svg.lines("links");
    assert_eq!(links.len(), 3);
    for (link, (i, j)) in links.iter().zip([(0, 0), (2, 1), (3, 2)]) {
        assert!(euclidean(&link[0], &a[i]) < 0.01 && euclidean(&link[1], &b[j]) < 0.01);
    }
    assert!(svg.says("Distance 2.75 at gap 1; 3 matched pairs"));
}

#[test]
fn a_divergence_is_outlined_numbered_and_timed() {
    let mut compared = detour();
    compared.divergences.retain(|run| run.side == Side::B);
    let mut times: Vec<_> = (0..=100).map(|i| 86_400.0 + f64::from(i)).collect();
    times[40] = f64::NAN;
    let svg = Svg::parse(&compared.report().times(Side::B, &times).unwrap().svg());
    let outline = &svg.lines("divergences")[0];
    assert!((euclidean(&outline[0], &outline[1]) * svg.per_pixel() - 45.0).abs() < 0.2);
    assert!(svg.position("pin number-1").is_some());
    assert!(svg.says("b is up to 30 from a for 45"));
    assert!(svg.says("at 00:00:41 UTC on 1970-01-02, points 40 to 49"));
}

#[test]
fn the_chart_gives_each_point_its_offset() {
    let heights = charted(&Svg::parse(&detour().report().svg()), Side::B);
    assert_eq!(heights.len(), 101);
    for (index, height) in heights.iter().enumerate() {
        let offset = if (40..50).contains(&index) { 30.0 } else { 1.0 };
        assert!(
            (height / heights[45] * 30.0 - offset).abs() < 0.1,
            "{index}"
        );
    }
}

#[test]
fn a_reversed_track_has_no_offset_although_nothing_matches() {
    let bend = |i: i32| [f64::from(i), 500.0 * (f64::from(i) / 300.0).sin()];
    let a: Vec<_> = (0..5000).map(bend).collect();
    let b: Vec<_> = a.iter().rev().copied().collect();
    let [a, b] = [a, b].map(|points| Sequence::from_points(&points).unwrap());
    let mut compared = Compared::new(a, b, 1.0);
    compared.matching = ged_core::Matching::default();
    compared.divergences.clear();
    let svg = Svg::parse(&compared.report().svg());
    assert!(charted(&svg, Side::A).iter().all(|&height| height == 0.0));
}

#[test]
fn only_an_open_bound_is_shown_as_an_interval() {
    let compared = detour();
    let svg = Svg::parse(&compared.report().lower_bound(100.0).svg());
    assert!(svg.says("At least 67.5% alike") && svg.says("Distance 100 to 131 at gap 2"));
    for (bound, printed) in [(99.999_999, "99.9999"), (131.0 - 1e-8, "130.999")] {
        let svg = Svg::parse(&compared.report().lower_bound(bound).svg());
        assert!(svg.says(&format!("Distance {printed} to 131")), "{bound}");
    }
    assert_eq!(
        compared.report().lower_bound(131.0).svg(),
        compared.report().svg()
    );
}

#[test]
fn names_and_notes_stay_text() {
    let hostile = "</text></title><script>alert(\"&'\")</script>\u{1}";
    let compared = detour();
    let report = compared.report().name(Side::A, hostile).note(hostile);
    let svg = Svg::parse(&report.svg());
    let shown = hostile.replace('\u{1}', "\u{fffd}");
    assert_eq!(svg.0.iter().filter(|e| e.text.contains(&shown)).count(), 2);
    assert!(!report.html().contains("<script>alert"));
}

fn any_pair() -> impl Strategy<Value = (Sequence, Sequence)> {
    let scales = select(&[1.0, 1e-320, 1e-160, 1e-9, 1e19, 1e149][..]);
    (1..6usize, scales, select(&[0.0, 1e15][..])).prop_flat_map(|(dimension, scale, shift)| {
        let coordinate = (-2..3).prop_map(move |x| shift + f64::from(x) * scale);
        let points =
            proptest::collection::vec(proptest::collection::vec(coordinate, dimension), 0..6);
        let sequence = points.prop_map(move |p| Sequence::new(p.concat(), dimension).unwrap());
        (sequence.clone(), sequence)
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 1000, ..ProptestConfig::default() })]

    #[test]
    fn any_input_lands_inside_the_frame((a, b) in any_pair(), gap in select(&[1e-150, 1.0, 1e150][..])) {
        let compared = Compared::new(a, b, gap);
        let svg = Svg::parse(&compared.report().svg());
        let height: f64 = svg.0[svg.position("frame").unwrap()].attributes["height"].parse().unwrap();
        for (class, sequence) in [("a", &compared.a), ("b", &compared.b)] {
            let drawn = svg.lines(class).concat();
            assert_eq!(drawn.is_empty(), sequence.is_empty());
            assert!(drawn.iter().all(|[x, y]| (0.0..860.0).contains(x) && (0.0..height).contains(y)));
        }
        assert!(!compared.report().html().contains("NaN"));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 60, ..ProptestConfig::default() })]

    #[test]
    fn any_verdict_can_be_drawn((a, b) in any_pair(), tolerance in select(&[1e-149, 1.0, 1e150][..])) {
        prop_assume!(!a.is_empty() && !b.is_empty());
        let comparer = Comparer::new().tolerance(tolerance);
        let verdict = compare_routes(&comparer, Track::new(&a), Track::new(&b)).unwrap();
        let compared = Compared::new(a, b, 1.0);
        let report = compared.report().route(&verdict).unwrap();
        Svg::parse(&report.svg());
        assert!(!report.html().contains("NaN"));
    }
}
