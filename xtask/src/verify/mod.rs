//! `cargo xtask verify`: every promise about an answer, checked on real, random and awkward input.

mod answers;
mod bounds;
mod rates;
mod tracks;

use std::time::Instant;

use anyhow::{Context, Result, ensure};

/// Each part prints what it checked, and fails at the first broken promise.
type Part = fn() -> Result<()>;

const PARTS: [(&str, Part); 3] = [
    ("Real tracks", tracks::run),
    ("Proven costs, over many seeds", rates::run),
    ("Bounds around the optimum", bounds::run),
];

pub(crate) fn run(flags: &[String]) -> Result<()> {
    ensure!(flags.is_empty(), "verify takes no flags");
    let began = Instant::now();
    for (title, part) in PARTS {
        println!("{title}");
        part().context(title)?;
        println!();
    }
    println!("Passed in {:.0} s.", began.elapsed().as_secs_f64());
    Ok(())
}
