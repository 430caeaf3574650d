//! Every public item of `many`, so that a break fails to compile.

use geoedit::many::{self, Found, Matrix, Measure, Nearest, Neighbour, Window};
use geoedit::{Comparer, Control, Gap, Result, Work};

use crate::line;

#[test]
fn every_item() -> Result<()> {
    let control = Control::new();
    let comparer = Comparer::new().control(control.clone());
    let sequences = [line(&[0.0, 1.0]), line(&[0.0])];
    let measure: Measure = "Similarity".parse()?;
    assert_eq!(
        (measure.to_string(), Measure::default()),
        ("similarity".into(), Measure::Distance)
    );
    assert!("cosine".parse::<Measure>().is_err());

    let matrix: Matrix =
        many::cross_matrix(&comparer, &sequences, &sequences[1..], Measure::Distance)?;
    let _: (usize, usize, Measure, Gap, Work) = (
        matrix.rows(),
        matrix.columns(),
        matrix.measure(),
        matrix.gap(),
        matrix.work(),
    );
    assert_eq!(
        (matrix.get(0, 0), matrix.row(1).len(), matrix.values()),
        (Some(1.0), 1, &[1.0, 0.0][..])
    );
    assert_eq!(
        many::matrix(&comparer, &sequences, Measure::Distance)?.into_values(),
        vec![1.0]
    );
    assert_eq!(control.progress(), 1.0);

    let Nearest {
        neighbours,
        gap,
        work,
        ..
    } = many::nearest(&comparer, &sequences[1], &sequences, 1, measure)?;
    let Neighbour {
        index,
        distance,
        similarity,
        ..
    } = neighbours[0];
    assert_eq!((index, distance, similarity), (1, 0.0, 1.0));
    let _: (Gap, Work, Vec<Nearest>, Vec<Nearest>) = (
        gap,
        work,
        many::nearest_each(&comparer, &sequences, &sequences, 1, measure)?,
        many::nearest_others(&comparer, &sequences, 1, measure)?,
    );

    let Found {
        windows, gap, work, ..
    } = many::find(&comparer, &sequences[1], &sequences[0], 1)?;
    let Window {
        start,
        end,
        distance,
        similarity,
        ..
    } = windows[0];
    assert_eq!((start, end, distance, similarity), (0, 1, 0.0, 1.0));
    let _: (Gap, Work) = (gap, work);
    Ok(())
}
