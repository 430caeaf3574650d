//! Groups side by side.

use ged_core::Sequence;
use ged_report::Gallery;
use ged_testkit::workloads;
use geoedit::Comparer;
use geoedit::route::{Group, Track, group};

use crate::parsed::{Svg, track};

fn groups(sequences: &[Sequence]) -> Vec<Group> {
    group(
        &Comparer::new(),
        &Vec::from_iter(sequences.iter().map(Track::new)),
        None,
    )
    .unwrap()
}

/// The picture and the page, with each sequence named by its index after this text.
fn draw(sequences: &[Sequence], name: &str) -> [String; 2] {
    let names = Vec::from_iter((0..sequences.len()).map(|index| format!("{name}{index}")));
    let groups = groups(sequences);
    let gallery = Gallery::new(sequences, &names, &groups).unwrap();
    [gallery.svg(), gallery.html()]
}

fn count(svg: &str, class: &str) -> usize {
    let elements = Svg::parse(svg).0.into_iter();
    elements
        .filter(|element| {
            element
                .attributes
                .get("class")
                .is_some_and(|own| own == class)
        })
        .count()
}

fn road() -> Vec<(f64, f64)> {
    (0..=100)
        .map(|step| (47.0 + 1e-4 * f64::from(step), 8.0))
        .collect()
}

#[test]
fn each_route_has_its_map_and_facts() {
    let there = track(&road());
    let [svg, html] = draw(&[there.clone(), there.reversed(), there], "home/me/<b>");
    let classes = [
        "representative",
        "members",
        "scale",
        "pin start",
        "pin arrow-b",
    ];
    assert_eq!(classes.map(|class| count(&svg, class)), [2, 1, 2, 2, 6]);
    for text in [&svg, &html] {
        for words in [
            "2 routes among 3 tracks",
            "Route 1: 2 times",
            "1.11 km, reverse of 2",
            "&lt;b&gt;1",
        ] {
            assert!(text.contains(words), "{words}");
        }
        assert!(!text.contains("<b>") && !text.contains("home/me"));
        // North is up, so one route's arrows point up the page and the other's down.
        assert!(text.find("rotate(-90)").unwrap() < text.find("rotate(90)").unwrap());
    }
}

#[test]
fn a_stray_fix_does_not_set_the_scale() {
    let mut places = road();
    places[50] = (0.0, 0.0);
    assert!(draw(&[track(&places)], "")[0].contains(">500 m<"));
}

#[test]
fn any_dimension_and_length_is_drawn() {
    for dimension in [1, 2, 5] {
        let sequence = |points: u32| {
            Sequence::new(
                (0..points * dimension).map(f64::from).collect(),
                dimension as usize,
            )
            .unwrap()
        };
        let [svg, _] = draw(&[0, 1, 2, 900, 900].map(sequence), "");
        assert!(count(&svg, "sketch") >= 3 && count(&svg, "members") >= 1);
    }
    assert_eq!(count(&draw(&[], "")[0], "sketch"), 0);
}

#[test]
fn thousands_of_routes_stay_small() {
    // Clouds take the most ink. Each comes twice, so that it has a member under it.
    let cloud = |seed: u64| workloads::cloud(if seed < 100 { 1500 } else { 2 }, seed).a;
    let moved = |seed: u64| {
        let cloud = cloud(seed);
        let coordinates = cloud
            .points()
            .coordinates()
            .iter()
            .map(|x| x + 1e6 * seed as f64);
        Sequence::new(coordinates.collect(), 2).unwrap()
    };
    let sequences = Vec::from_iter((0..100).chain(0..2000).map(moved));
    let [svg, html] = draw(&sequences, &"&".repeat(99));
    assert!(svg.contains("2,000 routes among 2,100 tracks: the first 100"));
    assert!(count(&svg, "members") == 100 && svg.len().max(html.len()) < 2_000_000);
}

#[test]
fn groups_of_other_sequences_are_refused() {
    let two = [track(&road()), track(&road())];
    let (groups, names) = (groups(&two), [String::new()]);
    assert!(Gallery::new(&two[..1], &names, &groups).is_err());
    assert!(Gallery::new(&two, &names, &groups).is_err());
}
