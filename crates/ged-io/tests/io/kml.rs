//! KML 2.2 with Google's extensions, and KML 2.3.

use ged_io::ErrorKind::{Malformed, NoPoints};

use crate::support::{
    assert_notes, assert_places, assert_survives_any_cut, assert_warns, read, read_with, reader,
    refused, times,
};

fn kml(geometry: &str) -> String {
    format!("<kml><Document><Folder><Placemark>\n{geometry}</Placemark></Folder></Document></kml>")
}

fn geometry(kind: &str, coordinates: &str) -> String {
    format!("<{kind}><coordinates>{coordinates}</coordinates></{kind}>")
}

fn line(coordinates: &str) -> String {
    kml(&geometry("LineString", coordinates))
}

#[test]
fn tracks_come_before_lines_then_rings_then_points() {
    let ring = geometry("LinearRing", "3,4");
    let kinds = [
        geometry("Point", "1,2"),
        format!("<Polygon><outerBoundaryIs>{ring}</outerBoundaryIs></Polygon>"),
        format!(
            "<MultiGeometry>{}</MultiGeometry>",
            geometry("LineString", "5,6")
        ),
        "<gx:Track><gx:coord>7 8 0</gx:coord></gx:Track>".to_owned(),
    ];
    for (last, place) in [[2.0, 1.0], [4.0, 3.0], [6.0, 5.0], [8.0, 7.0]]
        .into_iter()
        .enumerate()
    {
        assert_places(&read(kml(&kinds[..=last].concat())), &[place]);
    }
}

#[test]
fn tuples_are_longitude_first_however_they_are_spaced() {
    for coordinates in [
        "8.25,47.5 -70.5,-33.875",
        "\n\t8.25,47.5,400\r\n\t-70.5,-33.875,0\n",
        "8.25, 47.5, 400  -70.5 , -33.875",
        "<![CDATA[8.25,47.5]]>&#10;-70.5,<!-- 1,1 -->-33.875",
        "8.25,47.5,0, -70.5,-33.875,0,",
    ] {
        assert_places(&read(line(coordinates)), &[[47.5, 8.25], [-33.875, -70.5]]);
    }
    let raised = read_with(&reader().elevation(), line("1,2,30"));
    assert_places(&raised, &[[2.0, 1.0, 30.0]]);
}

#[test]
fn tuples_that_run_together_are_refused() {
    refused(line("1,2,3,4,5,6"), Malformed, "is not a longitude");
    refused(line("1.5 2.5 3.5 4.5"), Malformed, "is not a longitude");
    refused(line("1.5,2.5,0.01.5"), Malformed, "the altitude");
    assert_eq!(
        refused(line("1,2\n47,122\n3,4"), Malformed, "swapped").line(),
        Some(3)
    );
}

#[test]
fn a_list_longer_than_the_window_loses_nothing() {
    let places: Vec<_> = (0..20_000).map(|n| [f64::from(n) / 1e3, 8.25]).collect();
    let tuples: String = places
        .iter()
        .map(|[lat, lon]| format!("{lon},{lat},0 "))
        .collect();
    assert_places(&read(line(&tuples)), &places);
}

#[test]
fn a_track_pairs_its_times_with_its_positions_past_an_empty_one() {
    let whens = [0, 1, 2].map(|second| format!("<when>2024-06-14T12:00:0{second}Z</when>"));
    for prefix in ["gx:", ""] {
        let coords =
            ["1 2 3", "", "4 5 6"].map(|text| format!("<{prefix}coord>{text}</{prefix}coord>"));
        let track = format!(
            "<{prefix}Track>{}{}</{prefix}Track>",
            whens.concat(),
            coords.concat()
        );
        let recording = read(kml(&format!(
            "<gx:MultiTrack>{track}{track}</gx:MultiTrack>"
        )));
        assert_places(&recording, &[[2.0, 1.0], [5.0, 4.0]].repeat(2));
        assert_eq!(times(&recording), [0.0, 2.0, 0.0, 2.0].map(Some));
        assert_notes(&recording, "2 tracks, joined");
    }
}

#[test]
fn overlays_and_links_give_no_points() {
    let others = geometry("gx:LatLonQuad", "1,1 2,2 3,3 4,4")
        + "<NetworkLink><Link><href>other.kml</href></Link></NetworkLink>";
    refused(kml(&others), NoPoints, "only links to other files");
    let recording = read(kml(&(others + &geometry("Point", "5,6"))));
    assert_places(&recording, &[[6.0, 5.0]]);
    assert_warns(&recording, "did not follow 1 link");
}

#[test]
fn a_truncated_file_gives_its_points_so_far() {
    let file = line("8.125,47.125,10 8.25,47.25,10\n8.375,47.375,10");
    assert_survives_any_cut(file.as_bytes(), file.len());
}
