//! The real pairs of `expected/pairs.tsv`, from their files to their matchings.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use ged_approx::{Approximator, Gap, Problem};
use ged_io::Reader;
use ged_testkit::data::{self, TrackPair};

use super::answers::{check_approximations, check_certified, check_exact};

/// Recorded distances have six decimals.
const LAST_DECIMAL: f64 = 1e-6;
/// `alpha` is nearly quadratic on tracks, so the paper's algorithms get only the shorter pairs.
const MOST_POINTS_FOR_ALL_METHODS: usize = 8000;

pub(super) fn run() -> Result<()> {
    let Some(pairs) = data::track_pairs() else {
        println!("  SKIPPED: the folder of real data was not found. GEOEDIT_DATA can name it.");
        return Ok(());
    };
    ensure!(!pairs.is_empty(), "pairs.tsv lists no pairs");
    let stem = |path: &Path| path.file_stem().unwrap_or_default().display().to_string();
    for pair in &pairs {
        let name = format!("{}, {}, gap {} m", stem(&pair.a), stem(&pair.b), pair.gap);
        let distance = check(pair).context(name.clone())?;
        println!("  {name:<54}{distance:>14.6} m");
    }
    println!(
        "  All {} distances match, and each matching adds up to its distance.",
        pairs.len()
    );
    Ok(())
}

fn check(pair: &TrackPair) -> Result<f64> {
    let read = |path| Reader::new().read(path).map(|read| read.into_sequence());
    let (a, b) = (read(&pair.a)?, read(&pair.b)?);
    let problem = Problem::new(&a, &b, Gap::new(pair.gap)?)?;
    let distance = ged_exact::Engine::new().distance(&problem)?.distance;
    ensure!(
        (distance - pair.distance).abs() <= LAST_DECIMAL.max(1e-9 * distance),
        "got the distance {distance}, not {}",
        pair.distance
    );
    check_exact(&problem, distance)?;
    let options = Approximator::new();
    if a.len() + b.len() <= MOST_POINTS_FOR_ALL_METHODS {
        check_approximations(&problem, &options, distance)?;
    } else {
        check_certified(&problem, &options.align(&problem)?.alignment, distance)?;
    }
    Ok(distance)
}
