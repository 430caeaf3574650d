//! `cargo xtask bench`: runs the chosen suites.

use std::process::Command;

use anyhow::{Result, ensure};
use ged_harness::{Options, release_binary};

use crate::suites;

pub(crate) fn run(flags: &[String]) -> Result<()> {
    let options = Options::parse(flags)?;
    let names = suites::HERE.iter().map(|suite| suite.name);
    let names: Vec<_> = names
        .chain(suites::IN_RIVALS.iter().map(|suite| suite.0))
        .collect();
    for name in &options.only {
        ensure!(
            names.contains(&name.as_str()),
            "no suite is named {name}; there are {}",
            names.join(", ")
        );
    }
    for suite in suites::HERE.iter().filter(|suite| options.selects(suite)) {
        suite.execute(&options)?;
    }
    let asked =
        |name: &str| options.only.is_empty() || options.only.iter().any(|only| only == name);
    if suites::IN_RIVALS.iter().any(|suite| asked(suite.0)) {
        let rivals = release_binary("ged-rivals", "rivals", &["heavy"])?;
        ged_harness::run(Command::new(rivals).args(flags))?;
    }
    Ok(())
}
