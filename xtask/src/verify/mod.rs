//! `cargo xtask verify`.

use anyhow::{Result, bail};

pub(crate) fn run(_flags: &[String]) -> Result<()> {
    bail!("there are no checks to run")
}
