//! Uses every public item, so that a break fails to compile.

use aged::{
    Aged, Alignment, Control, Error, Gap, Labelled, Matching, Problem, Result, Sequence, Work,
};

fn shareable<T: Clone + std::fmt::Debug + Send + Sync>(_: &T) {}

#[test]
fn public_api() -> Result<(), Error> {
    let (a, b) = (
        Sequence::new(vec![0.0, 9.0], 1)?,
        Sequence::new(vec![9.0], 1)?,
    );
    let problem = Problem::new(&a, &b, Gap::new(1.0)?)?;
    let control = Control::new();
    let mut aged: Aged = Aged::default().control(control.clone()).max_cells(u64::MAX);
    let found: Option<Labelled> = aged.align_within(&problem, 1usize)?;
    shareable(&(Aged::new(), found.clone()));
    let Labelled {
        label, alignment, ..
    } = found.unwrap();
    let alignment: Alignment = alignment;
    assert_eq!(alignment.matching, Matching::new([(1, 0)])?);
    assert_eq!(aged.label_within(&problem, 1)?, Some(label));
    let (lower_bound, work): (f64, Work) = (aged.lower_bound(), aged.work());
    assert_eq!(
        (lower_bound, work.oracles, control.progress()),
        (1.0, 0, 1.0)
    );
    Ok(())
}
