//! How often a random grid parts two points: Lemma 1 of Fox and Li.

use grid_hash::Grid;
use proptest::prelude::{ProptestConfig, prop_assert};
use proptest::test_runner::RngSeed;
use proptest::{collection, proptest};

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(2), ..Default::default() })]

    #[test]
    fn points_part_at_the_predicted_rate(
        axes in collection::vec((-100.0..100.0f64, -1.0..1.0f64), 1..5),
        side in 0.5..8.0f64,
    ) {
        const GRIDS: u64 = 2000;
        let p: Vec<f64> = axes.iter().map(|(x, _)| *x).collect();
        let q: Vec<f64> = axes.iter().map(|(x, step)| x + step).collect();
        let parts = |&seed: &u64| {
            let grid = Grid::random(side, axes.len(), seed).unwrap();
            grid.symbols(&[&p, &q]).unwrap().cells() == 2
        };
        let rate = (0..GRIDS).filter(parts).count() as f64 / GRIDS as f64;

        let chances = axes.iter().map(|(_, step)| (step.abs() / side).min(1.0));
        let lemma = chances.clone().sum::<f64>().min(1.0);
        let predicted = 1.0 - chances.map(|chance| 1.0 - chance).product::<f64>();
        let slack = 4.5 * (predicted * (1.0 - predicted) / GRIDS as f64).sqrt() + 1e-3;
        prop_assert!((rate - predicted).abs() <= slack, "{rate} against {predicted}");
        prop_assert!(rate <= lemma + slack);
    }
}
