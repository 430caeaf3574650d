//! All four methods on every workload, as the length grows.

use anyhow::Result;
use ged_harness::{Axis, Bench, Cell, Panel, Plot, Series, Suite};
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

const LENGTHS: [usize; 5] = [1_500, 5_000, 15_000, 50_000, 150_000];
/// The one length of `--against`, where both sides must finish every call.
const SHORT: [usize; 1] = [5_000];
/// The length that the table shows.
const TABLE_LENGTH: usize = 15_000;
/// A call is stopped after this many seconds.
const CAP: f64 = 1.0;

fn run(bench: &mut Bench) -> Result<()> {
    // There are many points, and a logarithmic plot forgives their noise.
    bench.set_budget(0.01);
    bench.text(format!(
        "Each method with its matching, on one thread, with its default options. The plots are logarithmic. A \
         call is stopped after {CAP} s, and a line ends where the next length was stopped or, growing no faster \
         than it had, would have been. The textbook line is scaled from one timing. A run that matched nothing \
         has a cost, but is given no time.",
    ));
    let (mut times, mut costs) = (Vec::new(), Vec::new());
    for name in workloads::NAMES {
        let lengths = if bench.takes_turns() {
            &SHORT[..]
        } else {
            &LENGTHS
        };
        let case = |&length| Some((length, Case::named(bench, name, length)?));
        let cases: Vec<_> = lengths.iter().filter_map(case).collect();
        let curves = Method::ALL
            .iter()
            .map(|&method| curves(bench, method, &cases));
        let (mut time, cost): (Vec<_>, Vec<_>) = curves.collect::<Result<_>>()?;
        time.push(textbook(bench, &cases)?);
        let panel = |series| Panel {
            title: name.into(),
            series,
        };
        times.push(panel(time));
        costs.push(panel(cost));
    }
    let (time, cost) = ("time".into(), "cost over optimum".into());
    for (name, title, y, panels) in [
        ("methods-time", "Time", Axis::Seconds(time), times),
        (
            "methods-cost",
            "Cost over optimum",
            Axis::Number(cost),
            costs,
        ),
    ] {
        bench.plot(Plot {
            name: name.into(),
            title: format!("{title} against length"),
            x: Axis::Number("points a side".into()),
            y,
            panels,
        });
    }
    Ok(())
}

/// One method's times and costs on one workload, up to the length at which it gets too slow.
fn curves(bench: &mut Bench, method: Method, cases: &[(usize, Case)]) -> Result<(Series, Series)> {
    let (mut times, mut costs, mut before) = (Vec::new(), Vec::new(), f64::INFINITY);
    for (length, case) in cases {
        let cap = (!bench.takes_turns()).then_some(CAP);
        let Some(outcome) = method::time(bench, method, case, cap)? else {
            break;
        };
        let (points, seconds) = (case.points() as f64, outcome.seconds);
        let cost = outcome.over_optimum(bench, case)?;
        costs.push((points, cost));
        let mut time = Cell::from("matched nothing");
        if outcome.matched > 0 {
            times.push((points, seconds));
            time = Cell::Seconds(seconds);
        }
        if *length == TABLE_LENGTH {
            bench.row([
                ("Workload", case.label.as_str().into()),
                ("Method", format!("`{method}`").into()),
                ("Time", time),
                ("Cost over optimum", Cell::Factor(cost)),
            ]);
        }
        // `approx` can get faster, when it stops being exact.
        if method != Method::Approx && seconds * (seconds / before).min(3.0) > CAP {
            break;
        }
        before = seconds;
    }
    let series = |points| Series {
        name: method.to_string(),
        points,
    };
    Ok((series(times), series(costs)))
}

fn textbook(bench: &Bench, cases: &[(usize, Case)]) -> Result<Series> {
    let (name, mut points) = ("textbook".into(), Vec::new());
    if let Some((_, longest)) = cases.last() {
        let seconds_a_cell = longest.textbook_seconds(bench)? / longest.cells();
        let point = |(_, case): &(_, Case)| (case.points() as f64, case.cells() * seconds_a_cell);
        points.extend(cases.iter().map(point));
    }
    Ok(Series { name, points })
}
