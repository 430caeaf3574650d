//! `cargo xtask bench`: runs the chosen suites, and writes the page.

use std::process::Command;

use anyhow::{Result, ensure};
use ged_harness::{Mode, Options, release_binary};

use crate::page;
use crate::suites::{self, Entry};

pub(crate) fn run(flags: &[String]) -> Result<()> {
    let options = Options::parse(flags)?;
    let names: Vec<_> = suites::all().map(|entry| entry.name()).collect();
    for name in &options.only {
        let known = names.contains(&name.as_str());
        ensure!(
            known,
            "no suite is named {name}; there are {}",
            names.join(", ")
        );
    }
    if ged_testkit::data::folder().is_none() {
        println!("{}\n", suites::STAND_INS);
    }

    // One failure should not cost the results of the other suites.
    let mut failed = Vec::new();
    for entry in suites::all() {
        let outcome = match entry {
            Entry::Here(suite) if options.selects(suite) => suite.execute(&options).map(drop),
            Entry::Rival { name, needs_python } if options.selects_named(name, needs_python) => {
                in_rivals(name, &options)
            }
            _ => continue,
        };
        if let Err(error) = outcome {
            eprintln!("error: {error:#}\n");
            failed.push(entry.name());
        }
    }
    if options.mode == Mode::Record {
        page::write()?;
    }
    ensure!(
        failed.is_empty(),
        "these suites failed, and keep their old records: {}",
        failed.join(", ")
    );
    Ok(())
}

fn in_rivals(name: &str, options: &Options) -> Result<()> {
    let mut command = Command::new(release_binary("ged-rivals", "rivals", &["heavy"])?);
    command.args(["--only", name]);
    command.args(match options.mode {
        Mode::Record => None,
        Mode::Print => Some("--print"),
        Mode::Smoke => Some("--smoke"),
    });
    command.args(options.case.iter().flat_map(|case| ["--case", case]));
    ged_harness::run(&mut command)
}
