//! Checks that the test modules share.

use ged_testkit::strings;
use proptest::test_runner::{Config, RngSeed};
use sed_band::{Alignment, Edit, Metric};

pub(crate) const METRICS: [Metric; 2] = [Metric::Indel, Metric::Levenshtein];

pub(crate) fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

pub(crate) fn textbook<T: Eq>(metric: Metric, a: &[T], b: &[T]) -> usize {
    match metric {
        Metric::Indel => strings::indel(a, b),
        _ => strings::levenshtein(a, b),
    }
}

/// The cost of an alignment, which must be a well-formed way from `a` to `b`.
pub(crate) fn rescore<T: Eq>(metric: Metric, a: &[T], b: &[T], alignment: &Alignment) -> usize {
    let (mut i, mut j, mut cost, mut before) = (0, 0, 0, None);
    for run in alignment.runs() {
        assert_eq!((run.a.start, run.b.start), (i, j));
        assert_ne!(before.replace(run.edit), Some(run.edit));
        let (x, y) = (&a[run.a.clone()], &b[run.b.clone()]);
        assert!(x.len() + y.len() > 0);
        assert!(
            match run.edit {
                Edit::Match => x == y,
                Edit::Insert => x.is_empty(),
                Edit::Delete => y.is_empty(),
                _ =>
                    metric == Metric::Levenshtein
                        && x.len() == y.len()
                        && x.iter().zip(y).all(|(x, y)| x != y),
            },
            "{run:?}"
        );
        if run.edit != Edit::Match {
            cost += x.len().max(y.len());
        }
        (i, j) = (run.a.end, run.b.end);
    }
    assert_eq!((i, j, cost), (a.len(), b.len(), alignment.distance()));
    cost
}
