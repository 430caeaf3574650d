//! The latest results of one suite, as kept under `docs/benchmarks/`.

use std::io::ErrorKind;
use std::path::PathBuf;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::{Machine, Plot, Table, root};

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
    /// Its peers, each with its version.
    pub versions: Vec<String>,
    /// Its rows on the main page.
    pub headlines: Vec<Headline>,
    /// Where it found us slower: how many times, and a sentence that says so.
    pub losses: Vec<(f64, String)>,
    /// Its own page, in order.
    pub blocks: Vec<Block>,
}

/// Our time for a job, beside a peer's in the same run.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Headline {
    /// What was done.
    pub job: String,
    /// Our time.
    pub seconds: f64,
    /// The peer or baseline.
    pub peer: String,
    /// Its time.
    pub peer_seconds: f64,
}

/// One piece of a suite's page.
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

impl Record {
    /// The suite's own page, which lies beside its plots.
    pub fn markdown(&self) -> String {
        let mut parts = vec![format!("# {}\n", self.title)];
        parts.push(format!("The suite `{}`, on {}.\n", self.name, self.machine));
        parts.extend(self.blocks.iter().map(|block| match block {
            Block::Text(text) => format!("{text}\n"),
            Block::Table(table) => table.markdown(),
            Block::Plot(plot) => format!("![{}]({}.svg)\n", plot.title, plot.name),
        }));
        if !self.versions.is_empty() {
            parts.push(format!("Versions: {}.\n", self.versions.join(", ")));
        }
        if !self.losses.is_empty() {
            let losses = self.losses.iter().map(|loss| format!("- {}\n", loss.1));
            parts.extend(["## Losses\n".to_owned(), losses.collect()]);
        }
        parts.join("\n")
    }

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
