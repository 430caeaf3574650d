//! Matrices, nearest neighbours and windows.

use anyhow::{Result, ensure};
use ged_core::{Gap, Problem, Sequence, euclidean};
use ged_harness::{Bench, Cell, Suite, stopwatch};
use ged_testkit::workloads::{self, Workload};
use ged_testkit::{data, textbook};
use geoedit::Comparer;
use geoedit::many::{self, Matrix, Measure};

use crate::measure::{self, check_distance};

pub(crate) const SUITE: Suite = Suite {
    name: "many",
    title: "Many sequences",
    needs_python: false,
    run,
};

/// The sum of all distances between the real pen drawings, by an independent program.
const PENS_SUM: f64 = 331_345_223.352;

/// The workloads that are searched for a window, and the points of the query and of what is searched.
const SEARCHED: [&str; 4] = ["route", "laps", "ecg", "cloud"];
const SEARCH_POINTS: (usize, usize) = (1000, 300_000);

struct Collection {
    label: String,
    sequences: Vec<Sequence>,
    gap: Gap,
}

impl Collection {
    fn new(name: &str, sequences: Vec<Sequence>, gap: Gap) -> Self {
        let count = sequences.len();
        let mean = sequences.iter().map(Sequence::len).sum::<usize>() / count;
        Self {
            label: format!("`{name}`, {} of {}", Cell::Count(count), Cell::Count(mean)),
            sequences,
            gap,
        }
    }

    /// Consecutive pieces of one side of a workload.
    fn pieces(bench: &Bench, name: &str, count: usize, points: usize) -> Result<Self> {
        let count = bench.size(count, 4);
        let Workload { a, gap, .. } = workloads::named(name, count * points, 1);
        let pieces = a.points().coordinates().chunks(points * a.dimension());
        let pieces = pieces.map(|piece| Sequence::new(piece.to_vec(), a.dimension()));
        Ok(Self::new(name, pieces.collect::<Result<_, _>>()?, gap))
    }

    fn comparer(&self, threads: usize) -> Comparer {
        (Comparer::new().gap(self.gap)).threads(measure::threads(threads))
    }

    /// Every pair by the textbook table, in the order of [`Matrix::values`].
    fn textbook(&self) -> Result<Vec<f64>> {
        let mut distances = Vec::new();
        for (index, a) in self.sequences.iter().enumerate() {
            for b in &self.sequences[index + 1..] {
                distances.push(textbook::distance(&Problem::new(a, b, self.gap)?));
            }
        }
        Ok(distances)
    }
}

fn run(bench: &mut Bench) -> Result<()> {
    let mut pens = workloads::pens();
    pens.truncate(bench.size(usize::MAX, 12));
    let collections = [
        Collection::new("pens", pens, Gap::new(workloads::PENS_GAP)?),
        Collection::pieces(bench, "cloud", 1000, 16)?,
        Collection::pieces(bench, "ecg", 120, 256)?,
        Collection::pieces(bench, "laps", 30, 1000)?,
        Collection::pieces(bench, "route", 80, 300)?,
    ];
    matrices(bench, &collections)?;
    neighbours(bench, &collections)?;
    windows(bench)
}

fn matrices(bench: &mut Bench, collections: &[Collection]) -> Result<()> {
    bench.text("## Matrices");
    bench.text(
        "The distances of all pairs, each checked against the textbook table. Apart from `pens`, a collection is \
         one side of a workload cut into consecutive pieces.",
    );
    for (index, collection) in collections.iter().enumerate() {
        let (label, is_pens) = (format!("Matrix of {}", collection.label), index == 0);
        if !bench.wants(&label) {
            continue;
        }
        // The table is too slow to fill more than once.
        let (expected, textbook) = stopwatch(|| collection.textbook());
        let expected = expected?;
        if is_pens && !bench.is_smoke() && data::folder().is_some() {
            check_distance(expected.iter().sum(), PENS_SUM)?;
        }
        let time = |label: &str, threads| {
            let comparer = collection.comparer(threads);
            bench.time(
                label,
                || many::matrix(&comparer, &collection.sequences, Measure::Distance),
                |matrix| {
                    let values = matrix?.into_values();
                    ensure!(values.len() == expected.len(), "pairs are missing");
                    (values.iter().zip(&expected)).try_for_each(|(&x, &y)| check_distance(x, y))
                },
            )
        };
        let (one, two) = (time(&label, 1)?, time(&format!("{label}, two threads"), 2)?);
        if is_pens {
            bench.headline("All pairs of `pens`", one, "textbook", textbook);
        }
        bench.row([
            (
                "Sequences, of mean points",
                collection.label.as_str().into(),
            ),
            ("Textbook", Cell::Seconds(textbook)),
            ("One thread", Cell::Seconds(one)),
            ("Textbook over that", Cell::Times(textbook / one)),
            ("Two threads", Cell::Seconds(two)),
            ("One over two", Cell::Times(one / two)),
        ]);
    }
    Ok(())
}

fn neighbours(bench: &mut Bench, collections: &[Collection]) -> Result<()> {
    bench.text("## Nearest neighbours");
    bench.text(
        "The exact neighbours of each sequence among the others, on one thread, checked against the sorted matrix. \
         The last column compares a search with computing every distance from the query, as a matrix does.",
    );
    for (index, collection) in collections.iter().enumerate() {
        let (comparer, sequences) = (collection.comparer(1), &collection.sequences);
        let searches = [(Measure::Distance, 5), (Measure::Similarity, 5)];
        for &(measure, k) in &searches[..if index == 0 { 2 } else { 1 }] {
            let label = format!("Nearest {k} by {measure} in {}", collection.label);
            if !bench.wants(&label) {
                continue;
            }
            let (matrix, half) = stopwatch(|| many::matrix(&comparer, sequences, measure));
            let expected = sorted_rows(&matrix?, k);
            let seconds = bench.time(
                &label,
                || many::nearest_others(&comparer, sequences, k, measure),
                |nearest| {
                    for (found, expected) in nearest?.iter().zip(&expected) {
                        let indices = found.neighbours.iter().map(|own| &own.index);
                        ensure!(indices.eq(expected), "got {found:?}, not {expected:?}");
                    }
                    Ok(())
                },
            )?;
            // A matrix computes each pair once, and the searches meet it from both sides.
            let count = sequences.len() as f64;
            let (each, row) = (seconds / count, 2.0 * half / count);
            bench.note_any_loss(&label, each, "computing every distance", row);
            if (index, measure) == (0, Measure::Distance) {
                let job = format!("The {k} nearest to one drawing of `pens`");
                bench.headline(&job, each, "our own row of the matrix", row);
            }
            bench.row([
                (
                    "Sequences, of mean points",
                    collection.label.as_str().into(),
                ),
                ("Search", format!("{k} by {measure}").into()),
                ("Each query", Cell::Seconds(each)),
                ("Its row of the matrix over that", Cell::Times(row / each)),
            ]);
        }
    }
    Ok(())
}

/// The columns of the `k` best entries of each row, off the diagonal.
fn sorted_rows(matrix: &Matrix, k: usize) -> Vec<Vec<usize>> {
    let is_distance = matrix.measure() == Measure::Distance;
    let best = |row| {
        let keys = matrix.row(row).map(|x| if is_distance { x } else { -x });
        let mut entries: Vec<_> = keys.enumerate().filter(|entry| entry.0 != row).collect();
        entries.sort_by(|x, y| x.1.total_cmp(&y.1));
        entries.iter().take(k).map(|entry| entry.0).collect()
    };
    (0..matrix.rows()).map(best).collect()
}

fn windows(bench: &mut Bench) -> Result<()> {
    bench.text("## Windows");
    bench.text(
        "A piece from the middle of one side of a workload, sought in all of the other side, on one thread. The \
         best window is checked against the textbook table with a free start.",
    );
    for name in SEARCHED {
        let (m, n) = bench.size(SEARCH_POINTS, (20, 500));
        let label = format!("Find {m} points in `{name}`, {}", Cell::Count(n));
        if !bench.wants(&label) {
            continue;
        }
        let Workload { a, b, gap } = workloads::named(name, n, 1);
        let piece = a.points().slice(n / 2..n / 2 + m).coordinates().to_vec();
        let query = Sequence::new(piece, a.dimension())?;
        let problem = Problem::new(&query, &b, gap)?;
        let (expected, textbook) = stopwatch(|| least_window_cost(&problem));
        let comparer = Comparer::new().gap(gap).threads(measure::threads(1));
        let time = |k| {
            bench.time(
                &format!("{label}, best {k}"),
                || many::find(&comparer, &query, &b, k),
                |found| check_distance(found?.windows[0].distance, expected),
            )
        };
        let (ten, one) = (time(10)?, time(1)?);
        if matches!(name, "route" | "ecg") {
            bench.headline(&label, one, "textbook", textbook);
        }
        bench.row([
            ("Search", label.into()),
            ("Textbook", Cell::Seconds(textbook)),
            ("Best window", Cell::Seconds(one)),
            ("Textbook over that", Cell::Times(textbook / one)),
            ("Ten windows", Cell::Seconds(ten)),
        ]);
    }
    Ok(())
}

/// The least distance from `a` to a window of `b`.
fn least_window_cost(problem: &Problem<'_>) -> f64 {
    let (query, gap) = (problem.a(), problem.gap().get());
    let mut row: Vec<_> = (1..=query.len()).map(|i| i as f64 * gap).collect();
    let mut least = query.len() as f64 * gap;
    for point in problem.b().iter() {
        let (mut diagonal, mut left) = (0.0, 0.0_f64);
        for (cell, own) in row.iter_mut().zip(query.iter()) {
            left = (diagonal + euclidean(own, point)).min(left.min(*cell) + gap);
            diagonal = std::mem::replace(cell, left);
        }
        least = least.min(left);
    }
    least
}
