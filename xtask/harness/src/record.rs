//! The latest results of one suite, as kept under `docs/benchmarks/`.

use std::io::ErrorKind;
use std::path::PathBuf;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::{Machine, Plot, Table, Target, root};

/// Where the records and their plots are kept.
pub fn records_folder() -> PathBuf {
    root().join("docs/benchmarks")
}

/// All that a suite reported.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Record {
    /// The suite's name.
    pub name: String,
    /// Its heading.
    pub title: String,
    /// Where it ran.
    pub machine: Machine,
    /// How long the whole suite took.
    pub seconds: f64,
    /// Its peers, each with its version.
    pub versions: Vec<String>,
    /// Its targets, met or missed.
    pub targets: Vec<Target>,
    /// Where it found us slower or worse, a sentence each.
    pub losses: Vec<String>,
    /// Its section, in order.
    pub blocks: Vec<Block>,
}

/// One piece of a section.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Block {
    /// A paragraph of Markdown.
    Text(String),
    /// A table.
    Table(Table),
    /// A plot.
    Plot(Plot),
}

impl Block {
    /// As it stands on the page, ending in a line break.
    pub fn markdown(&self) -> String {
        match self {
            Self::Text(text) => format!("{text}\n"),
            Self::Table(table) => table.markdown(),
            Self::Plot(plot) => format!("![{}](benchmarks/{}.svg)\n", plot.title, plot.name),
        }
    }
}

impl Record {
    /// The record kept for a suite, if there is one.
    pub fn load(name: &str) -> Result<Option<Self>> {
        let path = records_folder().join(format!("{name}.json"));
        match std::fs::read_to_string(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            text => serde_json::from_str(&text?).with_context(|| path.display().to_string()),
        }
    }

    pub(crate) fn save(&self) -> Result<()> {
        std::fs::create_dir_all(records_folder())?;
        let path = records_folder().join(format!("{}.json", self.name));
        Ok(std::fs::write(path, serde_json::to_string(self)? + "\n")?)
    }
}
