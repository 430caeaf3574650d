//! Uses every public item. A change that breaks this breaks users.

use std::time::Duration;

use ged_approx::{
    Alignment, Approximation, Approximator, Control, Error, Gap, Matching, Problem, Result,
    Sequence, Threads, Work, refine,
};

fn is_shareable<T: Clone + std::fmt::Debug + Send + Sync>(_: &T) {}

#[test]
fn public_api() -> Result<()> {
    let a = Sequence::new(vec![0.0, 10.0, 20.0, 30.0], 1)?;
    let b = Sequence::new(vec![0.5, 20.0, 30.25, 50.0], 1)?;
    let problem = Problem::new(&a, &b, Gap::new(1.0)?)?;
    let control = Control::new();
    let options = Approximator::default()
        .seed(7)
        .alpha(100.0)
        .failure_probability(0.01)
        .time_limit(Duration::from_secs(60))
        .threads(Threads::ONE)
        .control(control.clone());

    let best: Approximation = options.align(&problem)?;
    is_shareable(&(options.clone(), best.clone()));
    let Approximation {
        alignment,
        fell_back,
        guess,
        alpha,
        alpha_clamped,
        ..
    } = best;
    assert_eq!((alignment.distance, control.progress()), (2.75, 1.0));
    assert_eq!((fell_back, alpha_clamped), (false, false));
    assert_eq!((guess, alpha), (None::<f64>, None::<f64>));

    let sqrt = options.align_sqrt(&problem)?;
    let work: Work = sqrt.alignment.work;
    assert_eq!((sqrt.guess, work.trials), (Some(1.0), 1));
    let alpha = options.align_alpha(&problem)?;
    assert_eq!(
        (alpha.alpha, alpha.alpha_clamped),
        (Some(2f64.sqrt()), true)
    );

    let refined: Alignment = refine(&problem, &Matching::default())?;
    assert_eq!(refined.matching, alignment.matching);
    let beyond = Matching::new([(4, 0)])?;
    assert_eq!(
        options.refine(&problem, &beyond),
        Err(Error::Pair { a: 4, b: 0 })
    );

    let refused = |options: Approximator| match options.align_alpha(&problem) {
        Err(Error::Option { name, .. }) => name,
        other => panic!("{other:?}"),
    };
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(refused(Approximator::new().alpha(bad)), "alpha");
        assert_eq!(
            refused(Approximator::new().failure_probability(bad)),
            "failure_probability"
        );
    }
    Ok(())
}
