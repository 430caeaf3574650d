//! The paper's trade-off between time and cost, across α.

use anyhow::Result;
use ged_harness::{Axis, Bench, Cell, Panel, Plot, Series, Suite, Table};
use ged_testkit::workloads;
use geoedit::Method;

use crate::measure::case::Case;
use crate::measure::method;

pub(crate) const SUITE: Suite = Suite {
    name: "alpha",
    title: "The trade-off across alpha",
    needs_python: false,
    run,
};

const POINTS: usize = 10_000;
const STEPS: usize = 5;
/// A call is stopped after this many seconds.
const CAP: f64 = 1.5;

fn run(bench: &mut Bench) -> Result<()> {
    let mut table = Table::new([
        "Workload",
        "α",
        "Time",
        "Cost over optimum",
        "Pairs matched",
    ]);
    let (mut times, mut costs) = (Vec::new(), Vec::new());
    for name in workloads::NAMES {
        let Some(case) = Case::named(bench, name, POINTS) else {
            continue;
        };
        let (mut time, mut cost) = (Vec::new(), Vec::new());
        for alpha in falling_alphas(case.points()) {
            let comparer = method::single(Method::Alpha).alpha(alpha);
            let Some(outcome) = method::time_capped(bench, &comparer, &case, CAP)? else {
                break;
            };
            let ratio = outcome.over_optimum(&case)?;
            time.push((alpha, outcome.seconds));
            cost.push((alpha, ratio));
            table.row([
                case.label.as_str().into(),
                Cell::Number(alpha),
                Cell::Seconds(outcome.seconds),
                Cell::Factor(ratio),
                Cell::Count(outcome.matched),
            ]);
        }
        let series = |points| Series {
            name: name.into(),
            points,
        };
        times.push(series(time));
        costs.push(series(cost));
    }
    bench.text(format!(
        "`--method alpha` promises O(α) times the optimum in O(N²/α² · log N) time, for α from √(lg N) to \
         √(N / lg N); the default is the upper end. Each workload goes down that range in even ratios, until a \
         call has to be stopped after {CAP} s. That time is a worst case: a run ends at its first successful \
         guess, so where a guess succeeds, the distance sets the time more than α does.",
    ));
    let plot = |name: &str, title: &str, y, series| Plot {
        name: name.into(),
        title: title.into(),
        x: Axis::Number("α".into()),
        y,
        panels: vec![Panel {
            title: format!("{} points a side", Cell::Count(POINTS)),
            series,
        }],
    };
    bench.plot(plot(
        "alpha-time",
        "Time against α",
        Axis::Seconds("time".into()),
        times,
    ));
    let y = Axis::Number("cost over optimum".into());
    bench.plot(plot("alpha-cost", "Cost over optimum against α", y, costs));
    bench.table(table);
    Ok(())
}

/// The paper's range of α, from the fast end to the slow one.
fn falling_alphas(points: usize) -> impl Iterator<Item = f64> {
    let logarithm = (points as f64).log2();
    let (low, high) = (logarithm.sqrt(), (points as f64 / logarithm).sqrt());
    (0..STEPS).map(move |step| high * (low / high).powf(step as f64 / (STEPS - 1) as f64))
}
