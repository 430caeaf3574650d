//! Matrices, nearest neighbours and windows.

use std::cmp::Reverse;

use anyhow::{Result, ensure};
use ged_core::{Gap, Problem, Sequence, euclidean};
use ged_exact::{Backend, Batch};
use ged_harness::{Bench, Cell, Goal, Suite, Table};
use ged_testkit::workloads::{self, Workload};
use ged_testkit::{data, textbook};
use geoedit::Comparer;
use geoedit::many::{self, Matrix, Measure};

use crate::measure::case::Case;
use crate::measure::{self, check_distance, engine};

pub(crate) const SUITE: Suite = Suite {
    name: "many",
    title: "Many sequences",
    needs_python: false,
    run,
};

/// The sum of all distances between the real pen drawings, by an independent program.
const PENS_SUM: f64 = 331_345_223.352;
/// Long enough for a median of several calls.
const BUDGET: f64 = 1.5;

/// Workload, points of the query, and points searched.
const SEARCHES: [(&str, usize, usize); 4] = [
    ("route", 1000, 300_000),
    ("laps", 1000, 300_000),
    ("ecg", 1000, 300_000),
    ("cloud", 1000, 300_000),
];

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

    /// Every pair on one thread and one vector unit, in some order.
    fn sum_on(&self, backend: Backend) -> Result<f64> {
        let mut sorted: Vec<_> = self.sequences.iter().collect();
        sorted.sort_by_key(|own| Reverse(own.len()));
        let batch = Batch::new(sorted.iter().copied(), self.gap)?;
        let (engine, mut sum) = (engine::single().backend(backend), 0.0);
        for (index, own) in sorted.iter().enumerate() {
            let row = batch
                .query(&engine, own)?
                .distances(index + 1..sorted.len())?;
            sum += row.iter().sum::<f64>();
        }
        Ok(sum)
    }

    /// The cells of the tables of all ordered pairs.
    fn cells(&self) -> f64 {
        let lengths = || self.sequences.iter().map(|own| own.len() as f64);
        lengths().sum::<f64>().powi(2) - lengths().map(|own| own * own).sum::<f64>()
    }
}

fn run(bench: &mut Bench) -> Result<()> {
    let mut pens = workloads::pens();
    pens.truncate(bench.size(usize::MAX, 12));
    let collections = [
        Collection::new("pens", pens, Gap::new(workloads::PENS_GAP)?),
        Collection::pieces(bench, "cloud", 1000, 16)?,
        Collection::pieces(bench, "ecg", 120, 256)?,
        Collection::pieces(bench, "ecg", 30, 1000)?,
        Collection::pieces(bench, "laps", 30, 1000)?,
        Collection::pieces(bench, "route", 80, 300)?,
    ];
    matrices(bench, &collections)?;
    neighbours(bench, &collections)?;
    windows(bench)
}

fn matrices(bench: &mut Bench, collections: &[Collection]) -> Result<()> {
    let mut table = Table::new([
        "Sequences, of mean points",
        "Textbook",
        "One thread",
        "Textbook over that",
        "Two threads",
        "One over two",
        "Textbook over AVX2",
    ]);
    for (index, collection) in collections.iter().enumerate() {
        if !bench.wants(&format!("matrix {}", collection.label)) {
            continue;
        }
        let (is_pens, mut expected) = (index == 0, Vec::new());
        let keep = |distances: Result<_>| distances.map(|distances| expected = distances);
        let textbook = bench.time_for(0.0, || collection.textbook(), keep)?;
        if is_pens && !bench.is_smoke() && data::folder().is_some() {
            check_distance(expected.iter().sum(), PENS_SUM)?;
        }
        let time = |threads| {
            let comparer = collection.comparer(threads);
            bench.time_for(
                if is_pens { BUDGET } else { BUDGET / 4.0 },
                || many::matrix(&comparer, &collection.sequences, Measure::Distance),
                |matrix| {
                    let values = matrix?.into_values();
                    ensure!(values.len() == expected.len(), "pairs are missing");
                    (values.iter().zip(&expected)).try_for_each(|(&x, &y)| check_distance(x, y))
                },
            )
        };
        let (one, two) = (time(1)?, time(2)?);
        let avx2 = Backend::available().find(|backend| backend.name() == "avx2");
        let avx2 = avx2.map(|backend| {
            let check = |sum: Result<f64>| check_distance(sum?, expected.iter().sum());
            bench.time_for(0.0, || collection.sum_on(backend), check)
        });
        let avx2 = avx2
            .transpose()?
            .map_or(Cell::Missing, |own| Cell::Times(textbook / own));
        let (lead, scaling) = (Cell::Times(textbook / one), Cell::Times(one / two));
        if is_pens {
            let what = "Matrix of `pens` on one thread, against the textbook table";
            bench.target(what, lead.clone(), Goal::AtLeast(4.0));
            let what = "Matrix of `pens` on two threads, against one";
            bench.target(what, scaling.clone(), Goal::AtLeast(1.8));
        }
        table.row([
            collection.label.as_str().into(),
            Cell::Seconds(textbook),
            Cell::Seconds(one),
            lead,
            Cell::Seconds(two),
            scaling,
            avx2,
        ]);
    }
    bench.heading("Matrices");
    bench.text(
        "The distances of all pairs, each checked against the textbook table. Apart from `pens`, a collection is \
         one side of a workload cut into consecutive pieces.",
    );
    bench.table(table);
    Ok(())
}

fn neighbours(bench: &mut Bench, collections: &[Collection]) -> Result<()> {
    let mut table = Table::new([
        "Sequences, of mean points",
        "By",
        "k",
        "Each query",
        "Cells skipped",
        "Its row of the matrix over that",
    ]);
    for (index, collection) in collections.iter().enumerate() {
        if !bench.wants(&format!("nearest {}", collection.label)) {
            continue;
        }
        let (comparer, sequences) = (collection.comparer(1), &collection.sequences);
        let searches = [
            (Measure::Distance, 1),
            (Measure::Distance, 10),
            (Measure::Similarity, 1),
        ];
        for &(measure, k) in &searches[..if index == 0 { 3 } else { 1 }] {
            let (matrix, half) =
                ged_harness::stopwatch(|| many::matrix(&comparer, sequences, measure));
            let (expected, mut cells) = (sorted_rows(&matrix?, k), 0);
            let seconds = bench.time(
                || many::nearest_others(&comparer, sequences, k, measure),
                |nearest| {
                    cells = 0;
                    for (found, expected) in nearest?.iter().zip(&expected) {
                        let indices = found.neighbours.iter().map(|own| &own.index);
                        ensure!(indices.eq(expected), "got {found:?}, not {expected:?}");
                        cells += found.work.cells;
                    }
                    Ok(())
                },
            )?;
            if seconds > 2.0 * half {
                let (label, ratio) = (&collection.label, Cell::Times(seconds / (2.0 * half)));
                bench.loss(format!(
                    "On {label}, a search takes {ratio} as long as a row of the matrix."
                ));
            }
            table.row([
                collection.label.as_str().into(),
                measure.to_string().into(),
                Cell::Count(k),
                Cell::Seconds(seconds / sequences.len() as f64),
                Cell::Share((1.0 - cells as f64 / collection.cells()).max(0.0)),
                Cell::Times(2.0 * half / seconds),
            ]);
        }
    }
    bench.heading("Nearest neighbours");
    bench.text(
        "The exact neighbours of each sequence among the others, on one thread, checked against the sorted matrix. \
         The last column compares a search with computing every distance from the query, as a matrix does.",
    );
    bench.table(table);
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
    let mut table = Table::new([
        "Searched",
        "Query",
        "Textbook",
        "Best window",
        "Textbook over that",
        "Cells skipped",
        "Ten windows",
    ]);
    for (name, query_points, points) in SEARCHES {
        if !bench.wants(&format!("find {name}")) {
            continue;
        }
        let (m, n) = bench.size((query_points, points), (20, 500));
        let Workload { a, b, gap } = workloads::named(name, n, 1);
        let piece = a.points().slice(n / 2..n / 2 + m).coordinates().to_vec();
        let workload = Workload::new(piece, b.into_coordinates(), a.dimension(), gap.get());
        let case = Case::new(format!("`{name}`, {}", Cell::Count(n)), workload);
        let expected = least_window_cost(&case.problem());
        let comparer = Comparer::new().gap(gap).threads(measure::threads(1));
        let mut cells = 0;
        let mut time = |k| {
            bench.time(
                || many::find(&comparer, &case.workload.a, &case.workload.b, k),
                |found| {
                    let found = found?;
                    cells = found.work.cells;
                    check_distance(found.windows[0].distance, expected)
                },
            )
        };
        let (ten, one) = (time(10)?, time(1)?);
        let textbook = case.textbook_seconds(bench)?;
        table.row([
            case.label.as_str().into(),
            Cell::Count(m),
            Cell::Seconds(textbook),
            Cell::Seconds(one),
            Cell::Times(textbook / one),
            Cell::Share((1.0 - cells as f64 / case.cells()).max(0.0)),
            Cell::Seconds(ten),
        ]);
    }
    bench.heading("Windows");
    bench.text(
        "A piece from the middle of one side of a workload, sought in all of the other side, on one thread. The \
         best window is checked against the textbook table with a free start.",
    );
    bench.table(table);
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
