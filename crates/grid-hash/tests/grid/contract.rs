//! Cells, corners and symbols against their definitions.

use std::collections::HashMap;

use grid_hash::{Error, Grid, Symbols};
use proptest::prelude::{ProptestConfig, Strategy, any, prop_assert, prop_assert_eq};
use proptest::test_runner::RngSeed;
use proptest::{collection, prop_oneof, proptest};

fn symbols(side: f64, xs: &[f64]) -> Vec<u32> {
    let symbols = Grid::new(side, &[0.0]).unwrap().symbols(&[xs]).unwrap();
    symbols.sequence(0).to_vec()
}

#[test]
fn negative_coordinates_round_down() {
    assert_eq!(
        symbols(1.0, &[0.5, -0.5, -1.0, -1.5, -0.0, 0.0]),
        [0, 1, 1, 2, 0, 0]
    );
}

#[test]
fn a_border_belongs_to_the_cell_above() {
    for side in (1..200).map(f64::from) {
        let grid = Grid::new(side, &[0.5]).unwrap();
        for index in -50..50 {
            let border = index as f64 * side + 0.5;
            assert_eq!(grid.cell(&[border]).unwrap(), [index]);
            assert_eq!(grid.cell(&[border - 1e-9]).unwrap(), [index - 1]);
            assert_eq!(grid.snap(&[border]).unwrap(), [border]);
        }
    }
}

#[test]
fn far_values_are_cells_of_their_own() {
    let far = [
        1e19,
        2e19,
        1e19f64.next_up(),
        -1e19,
        f64::MAX,
        f64::MIN,
        1e19,
    ];
    for side in [1e-290, 1e-3, 1.0, 3.0] {
        assert_eq!(symbols(side, &far), [0, 1, 2, 3, 4, 5, 0]);
        let grid = Grid::random(side, 1, 5).unwrap();
        assert_eq!(grid.snap(&far).unwrap(), far);
        assert_eq!(grid.cell(&[1e19]), Err(Error::OutOfRange(1e19)));
    }
}

#[test]
fn no_cell_is_lost_where_the_integers_end() {
    for edge in [31, 32, 50, 51, 52]
        .into_iter()
        .flat_map(|bits| [1i64 << bits, -1 << bits])
    {
        let xs: Vec<f64> = (-3..3)
            .chain(edge - 3..edge + 3)
            .map(|x| x as f64)
            .collect();
        assert_eq!(symbols(1.0, &xs), (0..12).collect::<Vec<_>>(), "{edge}");
    }
}

#[test]
fn bad_input_is_named_and_leaves_the_buffers_empty() {
    for side in [0.0, -1.0, f64::NAN, f64::INFINITY, 1e-300] {
        assert!(matches!(Grid::random(side, 2, 0), Err(Error::Side(_))));
    }
    assert_eq!(Grid::random(1.0, 0, 0), Err(Error::ZeroDimension));
    assert_eq!(Grid::new(1.0, &[0.0, 1.5]), Err(Error::Shift(1.5)));

    let grid = Grid::random(1.0, 2, 0).unwrap();
    let (mut symbols, mut snapped) = (grid.symbols(&[&[1.0, 2.0]]).unwrap(), vec![1.0]);
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        let mut xs = vec![0.0; 4000];
        xs[3001] = bad;
        let error = grid.symbols_into(&[&[], &xs], &mut symbols).unwrap_err();
        assert!(error.to_string().starts_with("point 1500 of sequence 1"));
        let error = grid.snap_into(&xs, &mut snapped).unwrap_err();
        assert!(matches!(error, Error::Coordinate { point: 1500, .. }));
        assert!(matches!(
            grid.cell(&[0.0, bad]),
            Err(Error::Coordinate { .. })
        ));
        assert!(snapped.is_empty() && symbols == Symbols::default());
    }
    let partial = Error::PartialPoint {
        coordinates: 3,
        dimension: 2,
    };
    assert_eq!(grid.snap(&[0.0; 3]), Err(partial.clone()));
    assert_eq!(grid.cell(&[0.0; 3]), Err(partial.clone()));
    assert_eq!(grid.symbols(&[&[0.0; 3]]), Err(partial));
}

#[test]
fn too_many_points_are_refused_before_any_work() {
    let long = vec![0.0; 1 << 16];
    let refused = Grid::random(1.0, 1, 0)
        .unwrap()
        .symbols(&vec![&long[..]; 1 << 15]);
    assert_eq!(refused, Err(Error::TooManyPoints(1 << 31)));
}

#[test]
fn nothing_in_gives_nothing_out() {
    let grid = Grid::random(1.0, 3, 0).unwrap();
    assert_eq!(grid.symbols(&[]).unwrap().sequences().len(), 0);
    assert_eq!(grid.symbols(&[&[], &[]]).unwrap().sequence(1), []);
    assert_eq!(grid.snap(&[]).unwrap(), []);
}

#[test]
fn a_seed_gives_the_same_grid_for_ever() {
    assert_eq!(
        Grid::random(1.0, 2, 0).unwrap().shift(),
        [0.12765728561943035, 0.34755282876335303]
    );
}

fn coordinates() -> impl Strategy<Value = Vec<f64>> {
    let lattice = (-8..8).prop_map(|x| f64::from(x) / 2.0);
    collection::vec(prop_oneof![lattice, -3.0..3.0, -1e9..1e9], 0..1500)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn symbols_and_corners_follow_the_formula(
        a in coordinates(),
        b in coordinates(),
        dimension in prop_oneof![1..6usize, 500..520usize],
        side in prop_oneof![0.01..10.0, (1..4).prop_map(f64::from)],
        seed in any::<Option<u64>>(),
    ) {
        let grid = match seed {
            Some(seed) => Grid::random(side, dimension, seed).unwrap(),
            None => Grid::new(side, &vec![0.0; dimension]).unwrap(),
        };
        let sequences = [&a, &b, &a].map(|xs| &xs[..xs.len() - xs.len() % dimension]);
        // Buffers that held something else must not show it.
        let mut symbols = grid.symbols(&sequences[1..]).unwrap();
        let mut snapped = b.clone();
        grid.symbols_into(&sequences, &mut symbols).unwrap();
        let mut names = HashMap::new();
        for (xs, text) in sequences.into_iter().zip(symbols.sequences()) {
            grid.snap_into(xs, &mut snapped).unwrap();
            prop_assert_eq!((text.len() * dimension, snapped.len()), (xs.len(), xs.len()));
            for ((point, corner), &symbol) in xs.chunks(dimension).zip(snapped.chunks(dimension)).zip(text) {
                let index = |(x, shift): (&f64, &f64)| ((x - shift) / side).floor() as i64;
                let cell: Vec<i64> = point.iter().zip(grid.shift()).map(index).collect();
                prop_assert_eq!(&grid.cell(point).unwrap(), &cell);
                let expected = cell.iter().zip(grid.shift()).map(|(&i, shift)| i as f64 * side + shift);
                prop_assert!(expected.eq(corner.iter().copied()));
                let next = names.len() as u32;
                prop_assert_eq!(symbol, *names.entry(cell).or_insert(next));
            }
        }
        prop_assert_eq!(symbols.cells(), names.len());
    }
}
