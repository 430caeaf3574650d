//! The benchmark suites whose peers are slow to compile. `cargo xtask bench` runs this program.

use anyhow::Result;
use ged_harness::{Options, Suite};

const SUITES: &[Suite] = &[
    // One line each.
];

fn main() -> Result<()> {
    let flags: Vec<String> = std::env::args().skip(1).collect();
    let options = Options::parse(&flags)?;
    for suite in SUITES.iter().filter(|suite| options.selects(suite)) {
        suite.execute(&options)?;
    }
    Ok(())
}
