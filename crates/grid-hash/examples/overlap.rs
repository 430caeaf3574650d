//! Estimates how much ground two tracks share, as the overlap of the cells that they visit.

use std::collections::HashSet;

use grid_hash::{Grid, Symbols};

fn main() -> Result<(), grid_hash::Error> {
    // Two walks along one road, a metre apart; the second turns off half-way.
    let a: Vec<f64> = (0..1000).flat_map(|i| [f64::from(i), 0.0]).collect();
    let b: Vec<f64> = (0..1000)
        .flat_map(|i| [f64::from(i.min(500)), f64::from(1 + (i - 500).max(0))])
        .collect();

    // One grid may happen to run a border between the walks, so average over many.
    let (grids, mut total, mut symbols) = (100, 0.0, Symbols::default());
    for seed in 0..grids {
        Grid::random(25.0, 2, seed)?.symbols_into(&[&a, &b], &mut symbols)?;
        let [in_a, in_b] = [0, 1].map(|i| symbols.sequence(i).iter().collect::<HashSet<_>>());
        total += in_a.intersection(&in_b).count() as f64 / symbols.cells() as f64;
    }
    println!(
        "{:.0}% of the visited cells are shared",
        100.0 * total / grids as f64
    );
    Ok(())
}
