//! One generated outing, written in each text format.

use std::path::Path;

use anyhow::Result;
use ged_core::{Position, Sequence};
use ged_testkit::workloads;

use super::peers::{self, Peer};

/// Degrees, rounded as they are written, and a time of day.
struct Fix {
    lat: f64,
    lon: f64,
    clock: String,
}

pub(super) struct Outing(Vec<Fix>);

impl Outing {
    pub(super) fn new(points: usize) -> Self {
        let degrees = |start: f64, metres: f64| (start * 1e7 + metres * 90.0).round() / 1e7;
        let fix = |(second, point): (usize, &[f64])| Fix {
            lat: degrees(47.0, point[1]),
            lon: degrees(18.0, point[0]),
            clock: format!(
                "{:02}:{:02}:{:02}",
                second / 3600 % 24,
                second / 60 % 60,
                second % 60
            ),
        };
        let route = workloads::route(points, 1).a;
        Self(route.points().iter().enumerate().map(fix).collect())
    }

    pub(super) fn sequence(&self, is_geographic: bool) -> Result<Sequence> {
        let fixes = self.0.iter();
        Ok(if is_geographic {
            Sequence::from_positions(fixes.map(|fix| Position::new(fix.lat, fix.lon)))?
        } else {
            Sequence::new(fixes.flat_map(|fix| [fix.lon, fix.lat]).collect(), 2)?
        })
    }
}

/// A kind of file.
pub(super) struct Sample {
    pub(super) name: &'static str,
    pub(super) is_geographic: bool,
    pub(super) peer: Option<Peer>,
    /// The text before the points, between them and after them.
    frame: [&'static str; 3],
    point: fn(&Fix) -> String,
}

impl Sample {
    pub(super) fn write(&self, path: &Path, outing: &Outing) -> Result<()> {
        let [start, between, end] = self.frame;
        let points = Vec::from_iter(outing.0.iter().map(self.point)).join(between);
        Ok(std::fs::write(path, format!("{start}{points}{end}\n"))?)
    }
}

pub(super) const ALL: [Sample; 7] = [GPX, TCX, KML, GEOJSON, NMEA, CSV, PLAIN_CSV];

const GPX: Sample = Sample {
    name: "GPX",
    is_geographic: true,
    peer: Some(peers::GPX),
    frame: ["<gpx><trk><trkseg>\n", "\n", "\n</trkseg></trk></gpx>"],
    point: |Fix { lat, lon, clock }| {
        format!(
            r#"<trkpt lat="{lat}" lon="{lon}"><ele>408.2</ele><time>2024-06-14T{clock}Z</time></trkpt>"#
        )
    },
};

const TCX: Sample = Sample {
    name: "TCX",
    is_geographic: true,
    peer: None,
    frame: [
        "<TrainingCenterDatabase><Track>\n",
        "\n",
        "\n</Track></TrainingCenterDatabase>",
    ],
    point: |Fix { lat, lon, clock }| {
        format!(
            "<Trackpoint><Time>2024-06-14T{clock}Z</Time><Position><LatitudeDegrees>{lat}</LatitudeDegrees>\
             <LongitudeDegrees>{lon}</LongitudeDegrees></Position><AltitudeMeters>408.2</AltitudeMeters></Trackpoint>"
        )
    },
};

const KML: Sample = Sample {
    name: "KML",
    is_geographic: true,
    peer: None,
    frame: [
        "<kml><LineString><coordinates>",
        " ",
        "</coordinates></LineString></kml>",
    ],
    point: |Fix { lat, lon, .. }| format!("{lon},{lat},408.2"),
};

const GEOJSON: Sample = Sample {
    name: "GeoJSON",
    is_geographic: true,
    peer: Some(peers::GEOJSON),
    frame: [r#"{"type": "LineString", "coordinates": ["#, ", ", "]}"],
    point: |Fix { lat, lon, .. }| format!("[{lon}, {lat}]"),
};

const NMEA: Sample = Sample {
    name: "NMEA",
    is_geographic: true,
    peer: None,
    frame: ["", "\r\n", ""],
    point: |Fix { lat, lon, clock }| {
        let [lat, lon] = [lat, lon].map(|degrees| 100.0 * degrees.trunc() + 60.0 * degrees.fract());
        let clock = clock.replace(':', "");
        let fields = format!("GPRMC,{clock},A,{lat:011.6},N,{lon:012.6},E,9.7,84.4,140624,,,A");
        format!(
            "${fields}*{:02X}",
            fields.bytes().fold(0, |sum, byte| sum ^ byte)
        )
    },
};

const CSV: Sample = Sample {
    name: "CSV of positions and times",
    is_geographic: true,
    peer: Some(peers::CSV),
    frame: ["lat,lon,ele,time\n", "\n", ""],
    point: |Fix { lat, lon, clock }| format!("{lat},{lon},408.2,2024-06-14T{clock}Z"),
};

const PLAIN_CSV: Sample = Sample {
    name: "CSV of x and y",
    is_geographic: false,
    peer: Some(peers::PLAIN_CSV),
    frame: ["x,y\n", "\n", ""],
    point: |Fix { lat, lon, .. }| format!("{lon},{lat}"),
};
