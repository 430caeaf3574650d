//! Uses every public item, so that a break fails to compile.

use grid_hash::{Error, Grid, Symbols};

fn shareable<T: Clone + PartialEq + std::fmt::Debug + Send + Sync>(_: &T) {}

#[test]
fn public_api() -> Result<(), Box<dyn std::error::Error>> {
    let grid: Grid = Grid::new(2.0, &[1.0])?;
    assert_eq!(
        (grid.side(), grid.dimension(), grid.shift()),
        (2.0, 1, &[1.0][..])
    );
    let cell: Vec<i64> = grid.cell(&[4.0])?;
    assert_eq!(cell, [1]);
    let mut snapped: Vec<f64> = grid.snap(&[4.0])?;
    grid.snap_into(&[0.0], &mut snapped)?;
    assert_eq!(snapped, [-1.0]);

    let mut symbols = Symbols::default();
    grid.symbols_into(&[&[4.0, 0.0]], &mut symbols)?;
    assert_eq!(symbols, grid.symbols(&[&[4.0, 0.0]])?);
    let text: &[u32] = symbols.sequence(0);
    assert_eq!(
        (symbols.sequences().next_back(), symbols.cells()),
        (Some(text), 2)
    );

    let error: Error = Grid::random(0.0, 1, 0u64).unwrap_err();
    match error {
        Error::Side(value) | Error::Shift(value) | Error::OutOfRange(value) => {
            assert_eq!(value, 0.0)
        }
        Error::ZeroDimension
        | Error::TooManyPoints(_)
        | Error::PartialPoint {
            coordinates: _,
            dimension: _,
        }
        | Error::Coordinate {
            sequence: _,
            point: _,
            value: _,
        } => panic!("{error}"),
        _ => unreachable!(),
    }
    shareable(&(grid, symbols, error));
    Ok(())
}
