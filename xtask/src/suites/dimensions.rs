//! The exact engine in other dimensions.

use anyhow::Result;
use ged_harness::{Bench, Cell, Suite, Table};
use ged_testkit::workloads::{self, Workload};
use ged_testkit::{data, textbook};

use crate::measure::case::Case;
use crate::measure::{check_distance, engine};

pub(crate) const SUITE: Suite = Suite {
    name: "dimensions",
    title: "Other dimensions",
    needs_python: false,
    run,
};

/// Dimensions, with lengths at which the textbook table takes a tenth of a second or so.
const CLOUDS: [(usize, usize); 7] = [
    (1, 8000),
    (2, 8000),
    (3, 8000),
    (4, 5000),
    (9, 5000),
    (32, 2500),
    (256, 800),
];

/// Real signals: name, file, first column of coordinates, and gap.
const SIGNALS: [(&str, &str, usize, f64); 2] = [
    ("Vector ECG", "series/vcg_ptb_s0010.csv", 0, 100.0),
    ("Motion sensor", "series/imu9_xio.csv", 1, 20.0),
];
const SIGNAL_POINTS: usize = 6000;

fn run(bench: &mut Bench) -> Result<()> {
    let backends = engine::backends();
    let mut columns = ["Workload", "Dimension", "Points", "Textbook"]
        .map(String::from)
        .to_vec();
    for &backend in &backends {
        columns.extend([engine::title(backend), "Textbook over that".into()]);
    }
    let mut table = Table::new(columns);
    for case in cases(bench)? {
        let problem = case.problem();
        if !bench.wants(&format!("{} {}", case.label, problem.dimension())) {
            continue;
        }
        let optimum = engine::single().distance(&problem)?.distance;
        let textbook = bench.time(
            || textbook::distance(&problem),
            |found| check_distance(optimum, found),
        )?;
        let mut row = vec![
            case.label.as_str().into(),
            Cell::Count(problem.dimension()),
            Cell::Count(case.points()),
            Cell::Seconds(textbook),
        ];
        for &backend in &backends {
            let engine = engine::single().backend(backend);
            let seconds = engine::distance(bench, &engine, &problem, optimum)?.seconds;
            row.extend([Cell::Seconds(seconds), Cell::Times(textbook / seconds)]);
        }
        table.row(row);
    }
    bench.text(
        "The distance alone. One, two and three dimensions have kernels of their own, and one vectorised kernel \
         serves the rest; there the textbook table also loops over the coordinates at run time. The clouds are \
         scaled to keep the mean square distance between points. Each real signal is compared with its own \
         continuation, at a gap of 100 for the ECG and 20 for the sensor.",
    );
    bench.table(table);
    Ok(())
}

fn cases(bench: &Bench) -> Result<Vec<Case>> {
    let cloud = |(dimension, points): (usize, usize)| {
        let workload = workloads::cloud_in(dimension, bench.size(points, points / 40), 1);
        Case::new("`cloud`".into(), workload)
    };
    let mut cases = Vec::from(CLOUDS.map(cloud));
    let points = bench.size(SIGNAL_POINTS, 100);
    for (name, file, first_column, gap) in SIGNALS {
        let Some(rows) = data::rows(file, ',') else {
            continue;
        };
        let window = |from: usize| -> Result<Vec<f64>> {
            let fields = rows[from..from + points]
                .iter()
                .flat_map(|row| &row[first_column..]);
            fields.map(|text| Ok(text.parse()?)).collect()
        };
        let dimension = rows[0].len() - first_column;
        cases.push(Case::new(
            name.into(),
            Workload::new(window(0)?, window(points)?, dimension, gap),
        ));
    }
    Ok(cases)
}
