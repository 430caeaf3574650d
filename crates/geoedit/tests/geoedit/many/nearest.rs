//! The k nearest, against the sorted matrix.

use ged_testkit::workloads;
use geoedit::many::{self, Measure};
use geoedit::{Comparer, Result, Sequence};
use proptest::collection::vec;
use proptest::prelude::proptest;

use super::{on, rows, stretches};
use crate::{at_gap, line, seeded};

const MEASURES: [Measure; 2] = [Measure::Distance, Measure::Similarity];

/// Checks a search against the sorted rows of the matrix.
fn check_nearest(
    comparer: &Comparer,
    queries: Option<&[Sequence]>,
    sequences: &[Sequence],
    ks: &[usize],
) {
    let [distances, similarities] = MEASURES.map(|measure| {
        rows(
            &many::cross_matrix(comparer, queries.unwrap_or(sequences), sequences, measure)
                .unwrap(),
        )
    });
    for (measure, &k) in MEASURES
        .into_iter()
        .flat_map(|measure| ks.iter().map(move |k| (measure, k)))
    {
        let nearest = match queries {
            Some(queries) => many::nearest_each(comparer, queries, sequences, k, measure).unwrap(),
            None => many::nearest_others(comparer, sequences, k, measure).unwrap(),
        };
        assert_eq!(nearest.len(), distances.len());
        for (query, found) in nearest.iter().enumerate() {
            let mut expected: Vec<_> = (0..sequences.len())
                .filter(|&index| queries.is_some() || index != query)
                .map(|index| (index, distances[query][index], similarities[query][index]))
                .collect();
            expected.sort_by(|x, y| match measure {
                Measure::Distance => x.1.total_cmp(&y.1),
                _ => y.2.total_cmp(&x.2),
            });
            expected.truncate(k);
            let found: Vec<_> = found
                .neighbours
                .iter()
                .map(|one| (one.index, one.distance, one.similarity))
                .collect();
            assert_eq!(found, expected, "query {query}, k {k}, {measure}");
        }
    }
}

#[test]
fn nearest_is_the_sorted_matrix() {
    let sequences = stretches(50);
    check_nearest(&on(2, &at_gap(10.0)), None, &sequences, &[1, 3]);
    check_nearest(
        &at_gap(10.0),
        Some(&sequences[..3]),
        &sequences,
        &[2, usize::MAX],
    );
    // One long query, which the threads share.
    check_nearest(
        &on(4, &at_gap(10.0)),
        Some(&sequences[4..5]),
        &stretches(300),
        &[1, 2, 9],
    );
    check_nearest(&at_gap(1e12), None, &sequences[5..13], &[2]);
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn ties_go_to_the_lower_index(lattice in vec(vec(0..4u8, 0..5), 0..30), k in 1..6usize) {
        let sequence = |values: &Vec<u8>| line(&values.iter().map(|&value| f64::from(value)).collect::<Vec<_>>());
        let sequences: Vec<_> = lattice.iter().map(sequence).collect();
        check_nearest(&at_gap(0.75), None, &sequences, &[k]);
        check_nearest(&at_gap(0.1), Some(&[line(&[1.0, 2.0]), line(&[])]), &sequences, &[k]);
    }
}

#[test]
fn nearest_skips_most_of_the_work() -> Result<()> {
    let (comparer, pens) = (on(1, &at_gap(workloads::PENS_GAP)), workloads::pens());
    let points = |sequences: &[Sequence]| sequences.iter().map(Sequence::len).sum::<usize>() as u64;
    for measure in MEASURES {
        let nearest = many::nearest_each(&comparer, &pens[..10], &pens[10..], 1, measure)?;
        let cells: u64 = nearest.iter().map(|found| found.work.cells).sum();
        assert!(
            cells < points(&pens[..10]) * points(&pens[10..]) / 4,
            "{cells} cells by {measure}"
        );
    }
    Ok(())
}
