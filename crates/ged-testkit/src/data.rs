//! Where the optional real data lives.
//!
//! A test that needs it is marked `#[ignore = "needs the real data"]` and takes it through
//! [`required`], so it never passes without having checked anything.

use std::path::{Path, PathBuf};

/// The folder of real data: `GEOEDIT_DATA`, or `../shared/data` beside the checkout, if it exists.
pub fn folder() -> Option<PathBuf> {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data");
    Some(std::env::var_os("GEOEDIT_DATA").map_or_else(beside, PathBuf::from))
        .filter(|path| path.is_dir())
}

/// What was looked up in the data folder. Panics if the folder is absent.
#[track_caller]
pub fn required<T>(found: Option<T>) -> T {
    found.expect("this test needs the folder of real data, which GEOEDIT_DATA can name")
}

/// The rows under the header of a plain table in the data folder; `None` without the folder.
pub fn rows(relative_path: &str, separator: char) -> Option<Vec<Vec<String>>> {
    let path = folder()?.join(relative_path);
    let text = std::fs::read_to_string(&path)
        .unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    Some(
        text.lines()
            .skip(1)
            .map(|line| line.split(separator).map(str::to_owned).collect())
            .collect(),
    )
}

/// Two real tracks, and their distance by the textbook table.
#[derive(Debug, Clone)]
pub struct TrackPair {
    /// The first track's file.
    pub a: PathBuf,
    /// The second track's file.
    pub b: PathBuf,
    /// The gap, in metres.
    pub gap: f64,
    /// The distance in metres, to six decimals.
    pub distance: f64,
}

/// The pairs of `expected/pairs.tsv`, the two `run60k` recordings first; `None` without the folder.
pub fn track_pairs() -> Option<Vec<TrackPair>> {
    let folder = folder()?;
    let pair = |row: Vec<String>| TrackPair {
        a: folder.join(&row[0]),
        b: folder.join(&row[1]),
        gap: row[4].parse().expect("a gap"),
        distance: row[5].parse().expect("a distance"),
    };
    Some(
        rows("expected/pairs.tsv", '\t')?
            .into_iter()
            .map(pair)
            .collect(),
    )
}
