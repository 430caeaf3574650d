//! Matrices, against single pairs.

use ged_core::Problem;
use ged_testkit::{data, textbook, workloads};
use geoedit::many::{self, Measure};
use geoedit::{Comparer, Gap, Method, Result};

use super::{on, rows, stretches};
use crate::{at_gap, line};

#[test]
fn a_small_matrix_at_any_thread_count() -> Result<()> {
    let sequences = [line(&[0.0, 1.0, 2.0]), line(&[0.0, 1.0]), line(&[5.0])];
    for threads in [1, 2, 7] {
        let matrix = many::matrix(
            &on(threads, &Comparer::new()),
            &sequences,
            Measure::Distance,
        )?;
        assert_eq!(
            rows(&matrix),
            [[0.0, 1.0, 4.0], [1.0, 0.0, 3.0], [4.0, 3.0, 0.0]]
        );
    }
    let matrix = many::matrix(&Comparer::new(), &sequences, Measure::Similarity)?;
    assert_eq!(
        rows(&matrix),
        [[1.0, 0.8, 0.0], [0.8, 1.0, 0.0], [0.0, 0.0, 1.0]]
    );
    Ok(())
}

#[test]
fn entries_agree_with_single_pairs_and_keep_their_bits() -> Result<()> {
    let (comparer, sequences) = (at_gap(10.0), stretches(60));
    let whole = rows(&many::matrix(
        &on(1, &comparer),
        &sequences,
        Measure::Distance,
    )?);
    for (i, j) in (0..sequences.len()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
        let alone = comparer.distance(&sequences[i], &sequences[j])?.distance;
        assert!(textbook::close(whole[i][j], alone, 1e-12), "pair {i} {j}");
    }
    for threads in [2, 5] {
        let comparer = on(threads, &comparer);
        assert_eq!(
            rows(&many::matrix(&comparer, &sequences, Measure::Distance)?),
            whole
        );
        for (a, b) in [(0..7, 3..64), (2..60, 4..5), (0..0, 1..9), (1..9, 0..0)] {
            let block = many::cross_matrix(
                &comparer,
                &sequences[a.clone()],
                &sequences[b.clone()],
                Measure::Distance,
            )?;
            assert_eq!((block.rows(), block.columns()), (a.len(), b.len()));
            assert_eq!(
                block.values(),
                whole[a]
                    .iter()
                    .flat_map(|row| &row[b.clone()])
                    .copied()
                    .collect::<Vec<_>>()
            );
        }
    }
    Ok(())
}

#[test]
fn every_method_fills_a_matrix_as_it_compares_a_pair() -> Result<()> {
    let sequences = &stretches(5)[..7];
    for &method in Method::ALL {
        let comparer = at_gap(10.0).method(method).seed(3);
        let all = many::matrix(&on(3, &comparer), sequences, Measure::Distance)?;
        let cross = many::cross_matrix(&comparer, sequences, &sequences[..3], Measure::Similarity)?;
        for (i, j) in (0..7).flat_map(|i| (0..7).map(move |j| (i, j))) {
            let score = comparer.distance(&sequences[i], &sequences[j])?;
            assert!(
                i >= j || textbook::close(all.get(j, i).unwrap(), score.distance, 1e-12),
                "{method}"
            );
            assert!(
                j >= 3 || (cross.get(i, j).unwrap() - score.similarity).abs() < 1e-12,
                "{method}"
            );
        }
    }
    Ok(())
}

#[test]
#[ignore = "needs the real data"]
fn real_pen_drawings_match_the_table() -> Result<()> {
    // Without the folder, `pens` would give generated drawings.
    data::required(data::folder());
    let (gap, pens) = (Gap::new(workloads::PENS_GAP)?, workloads::pens());
    let matrix = many::cross_matrix(
        &Comparer::new().gap(gap),
        &pens[..4],
        &pens,
        Measure::Distance,
    )?;
    let pairs = pens[..4]
        .iter()
        .flat_map(|a| pens.iter().map(move |b| (a, b)));
    for ((a, b), &found) in pairs.zip(matrix.values()) {
        assert!(textbook::close(
            found,
            textbook::distance(&Problem::new(a, b, gap)?),
            1e-12
        ));
    }
    Ok(())
}
