//! Where the optional real data lives.

use std::path::{Path, PathBuf};

/// The folder of real data: `GEOEDIT_DATA`, or `../shared/data` beside the checkout, if it exists.
pub fn folder() -> Option<PathBuf> {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data");
    Some(std::env::var_os("GEOEDIT_DATA").map_or_else(beside, PathBuf::from))
        .filter(|path| path.is_dir())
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
