//! The GeoJSON, against RFC 7946.

use ged_core::{Sequence, Side};
use serde_json::{Value, json};

use crate::parsed::{Compared, features, track};

fn geometry(places: &[(f64, f64)]) -> Value {
    let compared = Compared::new(track(places), track(places), 10.0);
    features(&compared.report())[0]["geometry"].clone()
}

#[test]
fn it_holds_the_tracks_the_matching_and_the_divergences() {
    let a = track(&[(47.5, 8.25), (47.51, 8.255), (47.5, 8.26)]);
    let compared = Compared::new(a, track(&[(47.5, 8.25), (47.5, 8.26)]), 10.0);
    let name = "a \"b\"\\\n</script>é";
    let report = compared.report().name(Side::A, name);
    let [a, b, matching, divergence] =
        &features(&report.times(Side::A, &[0.0, 61.0, 99.0]).unwrap())[..]
    else {
        panic!("four features")
    };
    let line = json!([[8.25, 47.5], [8.255, 47.51], [8.26, 47.5]]);
    assert_eq!(
        a["geometry"],
        json!({"type": "LineString", "coordinates": line})
    );
    let expected =
        json!({"kind": "track", "side": "a", "name": name, "points": 3, "stroke": "#e69f00"});
    assert_eq!(a["properties"], expected);
    assert_eq!(b["properties"]["name"], "b");

    assert_eq!(
        matching["geometry"]["coordinates"][1],
        json!([[8.26, 47.5], [8.26, 47.5]])
    );
    let expected = json!({
        "kind": "matching", "matched": 2, "distance": 10.0, "lower_bound": 10.0, "similarity": 0.8,
        "gap": 10.0, "stroke": "#8a8f98", "stroke-width": 1,
    });
    assert_eq!(matching["properties"], expected);

    assert_eq!(
        divergence["geometry"]["coordinates"],
        json!([[8.255, 47.51], [8.255, 47.51]])
    );
    let run = compared.divergences[0];
    let expected = json!({
        "kind": "divergence", "rank": 1, "side": "a", "start": 1, "end": 2, "along": run.along,
        "length": 0.0, "max_offset": run.max_offset, "start_time": "1970-01-01T00:01:01Z",
        "end_time": "1970-01-01T00:01:01Z", "stroke": "#111111", "stroke-width": 6,
    });
    assert_eq!(divergence["properties"], expected);
}

#[test]
fn lines_are_cut_at_the_antimeridian() {
    let expected = json!([[[179.9, 1], [180, 2]], [[-180, 2], [-179.8, 4]]]);
    let cut = geometry(&[(1.0, 179.9), (4.0, -179.8)]);
    assert_eq!(
        cut,
        json!({"type": "MultiLineString", "coordinates": expected})
    );
    let expected = json!([[[-179.8, 4], [-180, 2]], [[180, 2], [179.9, 1]]]);
    assert_eq!(
        geometry(&[(4.0, -179.8), (1.0, -180.1)])["coordinates"],
        expected
    );
}

#[test]
fn a_step_past_a_pole_goes_the_short_way() {
    let line = geometry(&[(89.0, 0.0), (89.0, 170.0)]);
    let latitudes = line["coordinates"].as_array().unwrap().iter();
    assert!(
        latitudes
            .filter_map(|place| place[1].as_f64())
            .any(|lat| lat > 89.9)
    );
}

#[test]
fn an_empty_track_has_no_geometry() {
    let compared = Compared::new(track(&[(1.0, 2.0)]), track(&[]), 10.0);
    let features = features(&compared.report());
    assert!(features[1]["geometry"].is_null() && features[2]["geometry"].is_null());
    assert!(features[3]["properties"]["max_offset"].is_null());
}

#[test]
fn plain_coordinates_are_refused() {
    let plain = Sequence::from_points(&[[8.0, 47.0]]).unwrap();
    let error = Compared::new(plain.clone(), plain, 1.0)
        .report()
        .geojson()
        .unwrap_err();
    assert!(error.to_string().contains("needs latitude and longitude"));
}
