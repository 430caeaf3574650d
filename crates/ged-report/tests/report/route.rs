//! What a report shows of a verdict.

use ged_core::{Sequence, Side, euclidean};
use ged_report::Report;
use geoedit::Comparer;
use geoedit::route::{Track, Verdict, compare_routes};
use serde_json::Value;

use crate::parsed::{Compared, Svg, charted, features, numbers, track};

/// Metres east, metres north, and seconds.
type Fix = [f64; 3];

struct Judged {
    compared: Compared,
    verdict: Verdict,
}

impl Judged {
    fn new(a: &[Fix], b: &[Fix]) -> Self {
        let place = |fix: &Fix| (fix[1] / 110_574.3, fix[0] / 111_319.5);
        let [of_a, of_b] = [a, b].map(|fixes| track(&fixes.iter().map(place).collect::<Vec<_>>()));
        let times = [a, b].map(|fixes| fixes.iter().map(|fix| fix[2]).collect::<Vec<_>>());
        let [a, b] = [(&of_a, &times[0]), (&of_b, &times[1])]
            .map(|(sequence, times)| Track::timed(sequence, Some(times)).unwrap());
        let verdict = compare_routes(&Comparer::new(), a, b).unwrap();
        let compared = Compared::new(of_a, of_b, 10.0);
        Self { compared, verdict }
    }

    fn report(&self) -> Report<'_> {
        self.compared.report().route(&self.verdict).unwrap()
    }

    fn svg(&self) -> Svg {
        Svg::parse(&self.report().svg())
    }
}

/// Six kilometres east, with a fix every 10 m and 3 s, and so far north at each.
fn east(north: impl Fn(u32) -> f64) -> Vec<Fix> {
    let fix = |i: u32| [10.0 * f64::from(i), north(i), 3.0 * f64::from(i)];
    (0..=600).map(fix).collect()
}

fn straight() -> Vec<Fix> {
    east(|_| 0.0)
}

/// It leaves the straight way at 2 km, is 200 m off at 2.5 km, and is back at 3 km.
fn bent() -> Vec<Fix> {
    east(|i| (200.0 - 4.0 * f64::from(i.abs_diff(250))).max(0.0))
}

/// The same places in another order, at the same times.
fn reordered(fixes: &[Fix], index: impl Fn(usize) -> usize) -> Vec<Fix> {
    let fix = |at: usize| [fixes[index(at)][0], fixes[index(at)][1], fixes[at][2]];
    (0..fixes.len()).map(fix).collect()
}

/// It waits for ten minutes at 3.5 km.
fn waiting(mut fixes: Vec<Fix>) -> Vec<Fix> {
    let [x, y, arrival] = fixes[350];
    fixes[351..].iter_mut().for_each(|fix| fix[2] += 600.0);
    fixes.splice(
        351..351,
        (1..=200).map(|i| [x, y, arrival + 3.0 * f64::from(i)]),
    );
    fixes
}

fn all(svg: &Svg, class: &str) -> Vec<usize> {
    let has_class = |&at: &usize| {
        svg.0[at]
            .attributes
            .get("class")
            .is_some_and(|c| c == class)
    };
    (0..svg.0.len()).filter(has_class).collect()
}

/// A pixel as metres east and north of the start of a.
fn ground(svg: &Svg, pixel: &[f64]) -> [f64; 2] {
    let start = svg.lines("a")[0][0];
    [pixel[0] - start[0], start[1] - pixel[1]].map(|pixels| pixels * svg.per_pixel())
}

#[track_caller]
fn check_pin(svg: &Svg, at: usize, expected: [f64; 2]) {
    let place = ground(svg, &numbers(&svg.0[at].attributes["transform"]));
    assert!(euclidean(&place, &expected) < 20.0, "{place:?}");
}

#[test]
fn the_verdict_leads_and_the_distance_is_no_length() {
    let sparse: Vec<_> = east(|_| 4.0).into_iter().step_by(5).collect();
    let judged = Judged::new(&straight(), &sparse);
    let svg = judged.svg();
    let texts = svg.0.iter().filter(|element| element.name == "text");
    let texts: Vec<_> = texts.map(|element| element.text.as_str()).collect();
    let expected = [
        "The same route",
        "On course: 100% of a and 100% of b, within 30 m",
        "Apart: typically 4 m where on course, and seldom over 4 m",
        "Time: both took 30:00",
    ];
    assert_eq!(texts[..4], expected);
    assert!(texts[4].starts_with("Edit distance 5284"), "{}", texts[4]);
    assert!(texts[4].ends_with("not a length on the map"));
    let page = judged.report().name(Side::A, "<b>").html();
    assert!(page.contains("<title>&lt;b&gt; and b: the same route</title>"));
    assert!(!page.contains("alike") && !page.contains("ivergence"));
}

#[test]
fn a_detour_has_one_mark_with_its_coordinates_and_hides_neither_track() {
    let judged = Judged::new(&straight(), &bent());
    assert_eq!(judged.compared.divergences.len(), 2);
    let svg = judged.svg();
    check_pin(&svg, svg.position("pin number-1").unwrap(), [2500.0, 200.0]);
    assert!(svg.position("pin number-2").is_none());
    assert!(svg.says("apart, near 0.0018") && svg.says(", 0.022"));
    let band = &svg.lines("detours-a")[0];
    let ends = [band[0], band[band.len() - 1]].map(|pixel| ground(&svg, &pixel)[0]);
    assert!(euclidean(&ends, &[2080.0, 2920.0]) < 30.0, "{ends:?}");

    let layers = ["detours-b", "a", "b"].map(|class| svg.position(class).unwrap());
    let widths = layers.map(|at| numbers(&svg.0[at].attributes["stroke-width"])[0]);
    assert!(layers.is_sorted() && widths.is_sorted_by(|lower, upper| *lower > 2.0 * upper));
}

#[test]
fn the_chart_follows_the_verdict_in_any_order_of_b() {
    let lap = |radius: &dyn Fn(u32) -> f64| {
        let fix = |i: u32| {
            let (sin, cos) = (f64::from(i) * 0.6).to_radians().sin_cos();
            [radius(i) * sin, radius(i) * cos, 3.0 * f64::from(i)]
        };
        (0..600).map(fix).collect::<Vec<_>>()
    };
    let a = lap(&|_| 1000.0);
    let b = lap(&|i| 1010.0 + (60.0 - 2.0 * f64::from(i.abs_diff(150))).max(0.0));
    // Where b begins, its step round the lap, and the share of its way at which it is farthest off.
    for (first, step, farthest) in [
        (0, 1, 0.25),
        (599, 599, 0.75),
        (390, 1, 0.6),
        (390, 599, 0.4),
    ] {
        let order = |at| (first + step * at) % 600;
        let svg = Judged::new(&a, &reordered(&b, order)).svg();
        assert!(svg.says("dashed: the tolerance, 30 m"));
        let heights = charted(&svg, Side::B);
        let mut highest = 0.0;
        for (column, height) in heights.iter().enumerate() {
            // A strip is 56 pixels high, for three tolerances.
            let offset = height * 90.0 / 56.0;
            let from_peak = (column as f64 / heights.len() as f64 - farthest).abs();
            assert!(from_peak < 0.06 || offset < 15.0, "{offset} at {column}");
            if from_peak < 0.01 {
                highest = offset.max(highest);
            }
        }
        assert!((highest - 70.0).abs() < 2.0, "{highest} at {farthest}");
    }
}

#[test]
fn each_track_has_arrows_and_distances_of_its_own() {
    let svg = Judged::new(&straight(), &reordered(&straight(), |at| 600 - at)).svg();
    for (side, degrees, start) in [(Side::A, 0.0, 0.0), (Side::B, 180.0, 6000.0)] {
        let arrows = all(&svg, &format!("pin arrow-{side}"));
        assert!(arrows.len() >= 3);
        for at in arrows {
            assert_eq!(
                numbers(&svg.0[at + 1].attributes["transform"])[0].abs(),
                degrees
            );
        }
        let marks = all(&svg, &format!("pin distance-{side}"));
        assert!(marks.len() >= 4);
        for at in marks {
            let kilometres = numbers(&svg.0[at + 2].text)[0];
            check_pin(&svg, at, [f64::abs(start - 1000.0 * kilometres), 0.0]);
        }
    }
}

#[test]
fn a_dropout_is_dotted_and_is_no_detour() {
    let mut b = bent();
    b.drain(201..300);
    let svg = Judged::new(&bent(), &b).svg();
    let [before, after] = &svg.lines("b")[..] else {
        panic!("the line is not broken once")
    };
    assert!(ground(&svg, &after[0])[0] - ground(&svg, &before[before.len() - 1])[0] > 800.0);
    let dots = svg.position("unseen-b").unwrap();
    assert!(svg.0[dots - 1].attributes.contains_key("stroke-dasharray"));
    assert!(
        svg.position("detours-a")
            .or(svg.position("detours-b"))
            .is_none()
    );
    assert!(svg.position("unjudged a").is_some() && svg.says("b has no fixes while"));
}

#[test]
fn a_stop_is_marked_and_charted_as_time_lost() {
    let svg = Judged::new(&straight(), &waiting(straight())).svg();
    check_pin(&svg, svg.position("pin stop-b").unwrap(), [3500.0, 0.0]);
    assert!(svg.says("stop 10:0") && svg.says("a +10:00"));
    let bars = all(&svg, "gain a").into_iter().chain(all(&svg, "gain b"));
    let bars = bars.map(|at| {
        (
            numbers(&svg.0[at].attributes["d"]),
            &svg.0[at].attributes["class"],
        )
    });
    let tall: Vec<_> = bars
        .filter(|(bar, _)| (bar[1] - bar[3]).abs() > 1.0)
        .collect();
    let [(bar, class)] = &tall[..] else {
        panic!("{tall:?}")
    };
    let kilometres = [bar[0], bar[2]].map(|x| ((x - 76.0) / 860.0 * 6.0).round());
    assert_eq!((kilometres, class.as_str()), ([3.0, 4.0], "gain a"));
    assert!(bar[3] < bar[1], "a's lead is upwards");
}

#[test]
fn a_stray_fix_does_not_shrink_the_map() {
    let mut b = straight();
    b[77] = [15e6, -4e6, b[77][2]];
    let svg = Judged::new(&straight(), &b).svg();
    assert!(svg.per_pixel() < 10.0 && svg.says("1 stray point of b"));
}

#[test]
fn different_routes_have_no_detours_and_no_race() {
    let svg = Judged::new(&straight(), &east(|_| 900.0)).svg();
    assert!(svg.says("Different routes"));
    assert!(
        ["pin number-1", "detours-a", "gains"]
            .iter()
            .all(|class| svg.position(class).is_none())
    );
}

#[test]
fn geojson_keeps_its_features_and_gains_the_verdict() {
    let judged = Judged::new(&straight(), &waiting(bent()));
    let (plain, with) = (
        features(&judged.compared.report()),
        features(&judged.report()),
    );
    assert_eq!(with, plain);
    let all: Value = serde_json::from_str(&judged.report().geojson().unwrap()).unwrap();
    let [route, detour, stop] = &all["route"]["features"].as_array().unwrap()[..] else {
        panic!("three more features")
    };
    let kinds = [route, detour, stop].map(|feature| &feature["properties"]["kind"]);
    assert_eq!(kinds, ["route", "detour", "stop"]);
    let near =
        |value: &Value, expected: f64| (value.as_f64().unwrap() / expected - 1.0).abs() < 0.03;
    assert!(near(&route["properties"]["a_on_course"], 0.86));
    assert!(near(&route["properties"]["b_seconds"], 2400.0));
    assert!(near(&detour["properties"]["max_offset"], 200.0));
    assert_eq!(detour["geometry"]["type"], "MultiLineString");
    for way in [0, 1] {
        assert!(near(
            &detour["geometry"]["coordinates"][way][0][0],
            2070.0 / 111_319.5
        ));
    }
    assert!(near(&stop["properties"]["seconds"], 600.0));
    assert!(near(
        &stop["geometry"]["coordinates"][0][0],
        3500.0 / 111_319.5
    ));
}

#[test]
fn a_signal_is_drawn_as_a_signal_and_refuses_the_verdict_on_tracks() {
    let signal = Sequence::new(vec![0.0, 5.0, 2.0], 1).unwrap();
    let (comparer, track) = (Comparer::new().tolerance(1.0), Track::new(&signal));
    let verdict = compare_routes(&comparer, track, track).unwrap();
    let compared = Compared::new(signal.clone(), signal, 1.0);
    assert_eq!(
        compared.report().route(&verdict).unwrap().svg(),
        compared.report().svg()
    );
    let on_tracks = Judged::new(&straight(), &straight()).verdict;
    let error = compared.report().route(&on_tracks).unwrap_err();
    assert!(error.to_string().contains("another kind of input"));
}
