//! Writes sequences as files, for the command and the Python peers.

use std::fmt::Write;
use std::path::PathBuf;

use anyhow::Result;
use ged_core::Sequence;
use ged_harness::Bench;
use ged_testkit::archive::Archive;
use ged_testkit::workloads::Workload;

/// A file format, with the bytes of a sequence in it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Npy,
    /// With every digit, so that the points are read back exactly.
    Csv,
}

impl Format {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Npy => "NPY",
            Self::Csv => "CSV",
        }
    }

    /// Writes one sequence as a temporary file.
    pub(crate) fn write(self, bench: &Bench, stem: &str, sequence: &Sequence) -> Result<PathBuf> {
        let path = bench.scratch(&format!("{stem}.{}", self.name().to_lowercase()))?;
        let bytes = match self {
            Self::Npy => npy(sequence),
            Self::Csv => csv(sequence)?.into_bytes(),
        };
        std::fs::write(&path, bytes)?;
        Ok(path)
    }

    /// Writes both sequences of a workload.
    pub(crate) fn write_pair(self, bench: &Bench, workload: &Workload) -> Result<[PathBuf; 2]> {
        Ok([
            self.write(bench, "a", &workload.a)?,
            self.write(bench, "b", &workload.b)?,
        ])
    }
}

/// Writes a collection as one array, and gives the request from which a script cuts it up again.
pub(crate) fn joined(bench: &Bench, sequences: &[Sequence]) -> Result<serde_json::Value> {
    let coordinates = sequences.iter().flat_map(|own| own.points().coordinates());
    let joined = Sequence::new(coordinates.copied().collect(), sequences[0].dimension())?;
    Ok(serde_json::json!({
        "joined": Format::Npy.write(bench, "joined", &joined)?,
        "lengths": sequences.iter().map(Sequence::len).collect::<Vec<_>>(),
    }))
}

/// Writes each run as GPX, and gives their folder.
pub(crate) fn archive(bench: &Bench, archive: &Archive) -> Result<PathBuf> {
    let folder = bench.scratch("archive")?;
    std::fs::create_dir_all(&folder)?;
    for (index, run) in archive.runs.iter().enumerate() {
        std::fs::write(
            folder.join(format!("{index:04}.gpx")),
            gpx(&run.sequence, &run.times),
        )?;
    }
    Ok(folder)
}

/// A geographic sequence as a watch would write it: to a centimetre, and to a second if it has times.
pub(crate) fn gpx(sequence: &Sequence, times: &[f64]) -> String {
    let point = |index: usize| {
        let (position, time) = (sequence.position(index)?, times.get(index));
        let time = time.and_then(|time| jiff::Timestamp::from_second(time.round() as i64).ok());
        Some(format!(
            "<trkpt lat=\"{:.7}\" lon=\"{:.7}\"><ele>408.2</ele>{}</trkpt>\n",
            position.latitude,
            position.longitude,
            time.map_or(String::new(), |time| format!("<time>{time}</time>")),
        ))
    };
    let points: String = (0..).map_while(point).collect();
    format!("<gpx><trk><trkseg>\n{points}</trkseg></trk></gpx>\n")
}

fn npy(sequence: &Sequence) -> Vec<u8> {
    let shape = (sequence.len(), sequence.dimension());
    let header = format!("{{'descr': '<f8', 'fortran_order': False, 'shape': {shape:?}}}");
    // Version 1.0, with a header of 118 bytes, so that the data starts at 128.
    let mut bytes = b"\x93NUMPY\x01\x00\x76\x00".to_vec();
    bytes.extend(format!("{header:117}\n").bytes());
    let coordinates = sequence.points().coordinates();
    bytes.extend(coordinates.iter().flat_map(|value| value.to_le_bytes()));
    bytes
}

fn csv(sequence: &Sequence) -> Result<String> {
    let mut text = String::new();
    for point in sequence.points().iter() {
        for value in point {
            write!(text, "{value},")?;
        }
        text.pop();
        text.push('\n');
    }
    Ok(text)
}
