//! The sample files through the general parsers that a Rust program would otherwise use.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use ged_core::{Position, Sequence};
use quick_xml::events::Event;
use serde::Deserialize;

#[derive(Clone, Copy)]
pub(super) struct Peer {
    pub(super) name: &'static str,
    pub(super) read: fn(&Path) -> Result<Sequence>,
}

pub(super) const GPX: Peer = Peer {
    name: "`quick-xml`",
    read: |path| {
        let text = fs::read_to_string(path)?;
        let (mut events, mut pairs) = (quick_xml::Reader::from_str(&text), Vec::new());
        loop {
            match events.read_event()? {
                Event::Start(tag) if tag.name().as_ref() == "trkpt" => {
                    let value = |name| -> Result<f64> {
                        let attribute = tag.try_get_attribute(name)?.context("no position")?;
                        Ok(attribute.value.parse()?)
                    };
                    pairs.push([value("lat")?, value("lon")?]);
                }
                Event::Eof => return positions(pairs),
                _ => {}
            }
        }
    },
};

pub(super) const GEOJSON: Peer = Peer {
    name: "`serde_json`",
    read: |path| {
        #[derive(Deserialize)]
        struct Line {
            coordinates: Vec<[f64; 2]>,
        }
        let line: Line = serde_json::from_slice(&fs::read(path)?)?;
        positions(line.coordinates.into_iter().map(|[lon, lat]| [lat, lon]))
    },
};

pub(super) const CSV: Peer = Peer {
    name: "`csv`",
    read: |path| positions(first_two_columns(path)?),
};

pub(super) const PLAIN_CSV: Peer = Peer {
    name: "`csv`",
    read: |path| Ok(Sequence::new(first_two_columns(path)?.into_flattened(), 2)?),
};

fn first_two_columns(path: &Path) -> Result<Vec<[f64; 2]>> {
    let mut table = csv::Reader::from_path(path)?;
    let (mut row, mut pairs) = (csv::StringRecord::new(), Vec::new());
    while table.read_record(&mut row)? {
        pairs.push([row[0].parse()?, row[1].parse()?]);
    }
    Ok(pairs)
}

fn positions(pairs: impl IntoIterator<Item = [f64; 2]>) -> Result<Sequence> {
    let positions = pairs.into_iter().map(|[lat, lon]| Position::new(lat, lon));
    Ok(Sequence::from_positions(positions)?)
}
