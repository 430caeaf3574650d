//! A comparison as an RFC 7946 feature collection.

mod route;

use std::ops::Range;

use ged_core::geometry::half_way;
use ged_core::{Divergence, Position, Sequence, Side};
use serde_json::Value;

use crate::Report;
use crate::markup::put;
use crate::style::{DIVERGENCE, LINK, colour};

/// Longitude and latitude in degrees.
type Place = [f64; 2];

/// A GIS joins points straight in degrees. Over more longitude than this, as beside a pole, that
/// strays far from the short way, and points are added.
const WIDEST_STEP: f64 = 10.0;

pub(crate) fn collection(report: &Report<'_>) -> String {
    let mut features = Vec::new();
    for side in [Side::A, Side::B] {
        let points = report.points(side).len();
        let name = quoted(report.name_of(side).unwrap_or(side.name()));
        let properties = format!(
            r#""kind":"track","side":"{side}","name":{name},"points":{points},"stroke":"{}""#,
            colour(side)
        );
        features.push(feature(
            &properties,
            &runs([(report.sequence(side), 0..points)]),
        ));
    }
    features.push(matching(report));
    for (index, divergence) in report.divergences.iter().enumerate() {
        let Divergence {
            side, start, end, ..
        } = *divergence;
        let mut properties = format!(
            r#""kind":"divergence","rank":{},"side":"{side}","start":{start},"end":{end},"along":{},"length":{},"max_offset":{}"#,
            index + 1,
            number(divergence.along),
            number(divergence.length),
            number(divergence.max_offset),
        );
        if let Some(clock) = report.clock(divergence) {
            for (key, time) in [("start_time", clock.0), ("end_time", clock.1)] {
                put!(properties, r#","{key}":"{time}""#);
            }
        }
        put!(properties, r#","stroke":"{DIVERGENCE}","stroke-width":6"#);
        features.push(feature(
            &properties,
            &runs([(report.sequence(side), start..end)]),
        ));
    }
    // Programs take all of `features` after the third for divergences, so the verdict stands apart.
    let route = report.route.map_or(String::new(), |verdict| {
        format!(",\"route\":{{{}}}", members(&route::features(verdict)))
    });
    format!("{{{}{route}}}\n", members(&features))
}

/// The members of a feature collection.
fn members(features: &[String]) -> String {
    let features = features.join(",\n");
    format!("\"type\":\"FeatureCollection\",\"features\":[\n{features}\n]")
}

fn matching(report: &Report<'_>) -> String {
    let mut links = Vec::new();
    for (i, j) in report.matching.iter() {
        let ends = [(Side::A, i), (Side::B, j)];
        let ends = ends.map(|(side, index)| report.sequence(side).position(index));
        trace(ends.into_iter().flatten(), &mut links);
    }
    let properties = format!(
        r#""kind":"matching","matched":{},"distance":{},"lower_bound":{},"similarity":{},"gap":{},"stroke":"{LINK}","stroke-width":1"#,
        report.matching.len(),
        number(report.distance),
        number(
            report
                .distance
                .min(report.lower_bound.unwrap_or(f64::INFINITY))
        ),
        number(report.problem.similarity(report.distance)),
        number(report.problem.gap().get()),
    );
    feature(&properties, &geometry("MultiLineString", &links))
}

/// The geometry of runs of consecutive points. A lone point is a line of no length, so that a GIS puts
/// every feature in one layer.
fn runs<'a>(runs: impl IntoIterator<Item = (&'a Sequence, Range<usize>)>) -> String {
    let mut lines = Vec::new();
    for (sequence, indices) in runs {
        let again = (indices.len() == 1).then_some(indices.start);
        let position = |index| sequence.position(index);
        trace(indices.chain(again).filter_map(position), &mut lines);
    }
    let kind = if lines.len() == 1 {
        "LineString"
    } else {
        "MultiLineString"
    };
    geometry(kind, &lines)
}

/// Adds the line through some positions, cut wherever it crosses the antimeridian.
fn trace(mut positions: impl Iterator<Item = Position>, lines: &mut Vec<Vec<Place>>) {
    let Some(mut from) = positions.next() else {
        return;
    };
    let mut line = vec![[from.longitude, from.latitude]];
    for to in positions {
        bend(from, to, 8, &mut |place| extend(&mut line, place, lines));
        from = to;
    }
    lines.push(line);
}

/// Visits places along the short way to `to`, halving wide steps at most `depth` times.
fn bend(from: Position, to: Position, depth: u32, visit: &mut impl FnMut(Place)) {
    let turn = (to.longitude - from.longitude).abs();
    if depth > 0 && turn.min(360.0 - turn) > WIDEST_STEP {
        let middle = half_way(from, to);
        bend(from, middle, depth - 1, visit);
        return bend(middle, to, depth - 1, visit);
    }
    visit([to.longitude, to.latitude]);
}

fn extend(line: &mut Vec<Place>, [longitude, latitude]: Place, done: &mut Vec<Vec<Place>>) {
    let [last_longitude, last_latitude] = line[line.len() - 1];
    if (longitude - last_longitude).abs() > 180.0 {
        let edge = 180f64.copysign(last_longitude);
        let (before, after) = ((edge - last_longitude).abs(), (longitude + edge).abs());
        let share = before / (before + after).max(f64::MIN_POSITIVE);
        let crossing = last_latitude + share * (latitude - last_latitude);
        line.push([edge, crossing]);
        done.push(std::mem::replace(line, vec![[-edge, crossing]]));
    }
    line.push([longitude, latitude]);
}

fn geometry(kind: &str, lines: &[Vec<Place>]) -> String {
    if lines.is_empty() {
        return "null".into();
    }
    // Seven decimals are about a centimetre.
    let rounded = |degrees: f64| (degrees * 1e7).round() / 1e7 + 0.0;
    let mut text = String::new();
    for line in lines {
        for (index, place) in line.iter().enumerate() {
            let [longitude, latitude] = place.map(rounded);
            let before = if index == 0 { '[' } else { ',' };
            put!(text, "{before}[{longitude},{latitude}]");
        }
        text.push_str("],");
    }
    let text = text.trim_end_matches(',');
    match kind {
        "LineString" => format!(r#"{{"type":"{kind}","coordinates":{text}}}"#),
        _ => format!(r#"{{"type":"{kind}","coordinates":[{text}]}}"#),
    }
}

fn feature(properties: &str, geometry: &str) -> String {
    format!(r#"{{"type":"Feature","properties":{{{properties}}},"geometry":{geometry}}}"#)
}

/// Null if it is not finite.
fn number(value: f64) -> Value {
    value.into()
}

fn quoted(text: &str) -> String {
    // With `<` escaped the file can also sit inside a page's script.
    Value::from(text).to_string().replace('<', "\\u003c")
}
