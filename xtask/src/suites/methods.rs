//! All four methods on every workload, as the length grows.

use anyhow::Result;
use ged_harness::{Axis, Bench, Cell, Panel, Plot, Series, Suite, Table};
use ged_testkit::workloads;
use geoedit::Method;

use crate::measure::case::Case;
use crate::measure::method;

pub(crate) const SUITE: Suite = Suite {
    name: "methods",
    title: "The four methods compared",
    needs_python: false,
    run,
};

const LENGTHS: [usize; 6] = [1_500, 5_000, 15_000, 50_000, 150_000, 500_000];
/// The length that the table shows.
const TABLE_LENGTH: usize = 15_000;
/// Up to here the optimum is computed however long that takes.
const LONGEST_OPTIMUM: usize = 150_000;
/// A call is stopped after this many seconds.
const CAP: f64 = 1.0;

/// One method's results on one workload, as (length, value).
struct Curve {
    method: Method,
    seconds: Vec<(f64, f64)>,
    over_optimum: Vec<(f64, f64)>,
    stopped: bool,
}

fn run(bench: &mut Bench) -> Result<()> {
    let mut columns = vec!["Workload".to_owned()];
    for method in Method::ALL {
        columns.push(format!("`{method}`"));
        columns.extend((*method != Method::Exact).then(|| "Its cost".to_owned()));
    }
    let mut table = Table::new(columns);
    let (mut times, mut costs) = (Vec::new(), Vec::new());
    for name in workloads::NAMES {
        let (curves, textbook) = curves(bench, name, &mut table)?;
        let mut time = panel(name, &curves, |curve| &curve.seconds);
        time.series.push(textbook);
        times.push(time);
        costs.push(panel(name, &curves, |curve| &curve.over_optimum));
    }
    let plot = |name: &str, title: &str, y, panels| Plot {
        name: name.into(),
        title: title.into(),
        x: Axis::Number("points a side".into()),
        y,
        panels,
    };
    bench.text(format!(
        "Each method with its matching, on one thread, with its default options. Both axes are logarithmic. A \
         call is stopped after {CAP} s, and a line ends where the next length was stopped or, growing no faster \
         than it had, would have been. The textbook line is scaled from one timing.",
    ));
    bench.plot(plot(
        "methods-time",
        "Time against length",
        Axis::Seconds("time".into()),
        times,
    ));
    bench.text(format!(
        "Cost over the optimum, where 1 is exact. Past {} points it is shown only where the exact engine \
         finished. A level line for `sqrt` or `alpha` is usually the cost of the empty matching.",
        Cell::Count(LONGEST_OPTIMUM),
    ));
    let y = Axis::Number("cost over optimum".into());
    bench.plot(plot(
        "methods-cost",
        "Cost over optimum against length",
        y,
        costs,
    ));
    bench.text("The same figures at one length: time, and cost over the optimum. A dash is a call that was stopped.");
    bench.table(table);
    Ok(())
}

fn curves(bench: &Bench, name: &str, table: &mut Table) -> Result<(Vec<Curve>, Series)> {
    let mut curves: Vec<_> = Method::ALL
        .iter()
        .map(|&method| Curve::new(method))
        .collect();
    let mut textbook = Vec::new();
    let mut seconds_a_cell = None;
    for length in LENGTHS {
        let Some(case) = Case::named(bench, name, length) else {
            continue;
        };
        let mut row = vec![Cell::from(case.label.as_str())];
        let mut knows_optimum = length <= LONGEST_OPTIMUM;
        for curve in &mut curves {
            let outcome = curve.advance(bench, &case)?;
            row.push(outcome.map_or(Cell::Missing, |outcome| Cell::Seconds(outcome.seconds)));
            let is_exact = curve.method == Method::Exact;
            knows_optimum |= is_exact && outcome.is_some();
            let mut cost = Cell::Missing;
            if let Some(outcome) = outcome.filter(|_| knows_optimum) {
                let ratio = outcome.over_optimum(&case)?;
                curve.over_optimum.push((case.points() as f64, ratio));
                cost = Cell::Factor(ratio);
            }
            row.extend((!is_exact).then_some(cost));
        }
        textbook.push((case.points() as f64, case.cells()));
        if length == TABLE_LENGTH {
            seconds_a_cell = Some(case.textbook_seconds(bench)? / case.cells());
            table.row(row);
        }
    }
    let scaled = |(length, cells)| Some((length, cells * seconds_a_cell?));
    let points = textbook.into_iter().filter_map(scaled).collect();
    let name = "textbook".into();
    Ok((curves, Series { name, points }))
}

impl Curve {
    fn new(method: Method) -> Self {
        Self {
            method,
            seconds: Vec::new(),
            over_optimum: Vec::new(),
            stopped: false,
        }
    }

    /// Times the next length, unless the method has no hope of finishing it.
    fn advance(&mut self, bench: &Bench, case: &Case) -> Result<Option<method::Outcome>> {
        let length = case.points() as f64;
        // `approx` can get faster, when it stops being exact.
        if let (&[.., (_, before), (_, last)], false) =
            (&self.seconds[..], self.method == Method::Approx)
        {
            self.stopped |= last * (last / before).min(3.0) > CAP;
        }
        if self.stopped {
            return Ok(None);
        }
        let outcome = method::time_capped(bench, &method::single(self.method), case, CAP)?;
        self.stopped = outcome.is_none();
        self.seconds
            .extend(outcome.map(|outcome| (length, outcome.seconds)));
        Ok(outcome)
    }
}

fn panel(name: &str, curves: &[Curve], values: fn(&Curve) -> &[(f64, f64)]) -> Panel {
    let series = |curve: &Curve| Series {
        name: curve.method.to_string(),
        points: values(curve).to_vec(),
    };
    Panel {
        title: name.to_owned(),
        series: curves.iter().map(series).collect(),
    }
}
