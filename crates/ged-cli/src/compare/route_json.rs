//! The JSON key `route`.

use geoedit::Side;
use geoedit::route::{Coverage, Detour, Stop, Stretch, Verdict};
use serde_json::{Value, json};

use crate::input::Input;

/// Points are counted in each file as it was read, whatever resampling made of them.
pub(super) fn object(verdict: &Verdict, inputs: [&Input; 2]) -> Value {
    let time = |side: Side, point| {
        let time = inputs[side as usize].recorded.time(point);
        time.map(|time| time.to_string())
    };
    let coverage = |side: &Coverage| json!({"on_course": side.on_course, "length": side.length, "strays": side.strays});
    let stretch = |side: Side, stretch: Stretch| {
        json!({
            "start": stretch.start,
            "end": stretch.end,
            "along": stretch.along,
            "length": stretch.length,
            "start_time": time(side, stretch.start),
            "end_time": time(side, stretch.end - 1),
        })
    };
    let detour = |detour: &Detour| {
        json!({
            "kind": detour.kind.name(),
            "side": detour.side.name(),
            "max_offset": detour.max_offset,
            "latitude": detour.position.map(|position| position.latitude),
            "longitude": detour.position.map(|position| position.longitude),
            "a": stretch(Side::A, detour.a),
            "b": stretch(Side::B, detour.b),
        })
    };
    let stop = |stop: &Stop| {
        json!({
            "side": stop.side.name(),
            "start": stop.start,
            "end": stop.end,
            "along": stop.along,
            "seconds": stop.seconds,
            "start_time": time(stop.side, stop.start),
            "latitude": stop.position.map(|position| position.latitude),
            "longitude": stop.position.map(|position| position.longitude),
        })
    };
    let splits = verdict.splits.iter().map(|split| {
        json!({"along": split.along, "a_seconds": split.a_seconds, "b_seconds": split.b_seconds})
    });
    json!({
        "tolerance": verdict.tolerance,
        "same": verdict.same,
        "direction": verdict.direction.name(),
        "start_shift": verdict.start_shift,
        "a": coverage(&verdict.a),
        "b": coverage(&verdict.b),
        "offset": {
            "median": verdict.offset.map(|offset| offset.median),
            "p95": verdict.offset.map(|offset| offset.p95),
        },
        "detours": Value::from_iter(verdict.detours.iter().map(detour)),
        "stops": Value::from_iter(verdict.stops.iter().map(stop)),
        "splits": Value::from_iter(splits),
        "splits_from": verdict.splits_from,
    })
}
