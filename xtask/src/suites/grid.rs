//! `grid-hash` against the hash map that a user would otherwise write.

use std::collections::HashMap;

use anyhow::{Result, ensure};
use ged_harness::{Bench, Cell, Goal, Suite, Table};
use ged_testkit::workloads;
use grid_hash::Grid;

pub(crate) const SUITE: Suite = Suite {
    name: "grid",
    title: "Hashing points to cells",
    needs_python: false,
    run,
};

/// Each input: a workload in the plane, its points a side, and the side of a cell.
const CASES: [(&str, usize, f64); 5] = [
    ("route", 1_000_000, 10.0),
    ("route", 1_000_000, 0.1),
    ("route", 100_000, 10.0),
    ("laps", 1_000_000, 10.0),
    ("cloud", 1_000_000, 0.1),
];

fn run(bench: &mut Bench) -> Result<()> {
    bench.text(
        "Millions of points a second, on one thread, for both sequences of a workload. The standard \
         hash map takes each point's integer indices to its symbol, and gives the same strings. \
         *Reused* keeps its memory from call to call, as a loop over grids does. Snapping needs no table.",
    );
    let mut table = Table::new([
        "Input",
        "Points",
        "Side",
        "Cells",
        "`HashMap`",
        "`symbols`",
        "Times faster",
        "Reused",
        "`snap_into`",
    ]);
    for (index, (name, n, side)) in CASES.into_iter().enumerate() {
        if !bench.wants(name) {
            continue;
        }
        let workload = workloads::named(name, bench.size(n, 2000), 1);
        let sequences = [&workload.a, &workload.b].map(|sequence| sequence.points().coordinates());
        let grid = Grid::random(side, 2, 1)?;
        let mut symbols = grid.symbols(&sequences)?;
        let check = |texts: [&[u32]; 2]| {
            ensure!(symbols.sequences().eq(texts), "the strings differ");
            Ok(())
        };

        let peer = bench.time(|| by_hash_map(&grid, sequences), |[s, t]| check([&s, &t]))?;
        let ours = bench.time(
            || grid.symbols(&sequences),
            |answer| answer.map(|ours| check([ours.sequence(0), ours.sequence(1)]))?,
        )?;
        let cells = symbols.cells();
        let reused = bench.time_equal(&Ok(cells), || {
            grid.symbols_into(&sequences, &mut symbols)
                .map(|()| symbols.cells())
        })?;
        let mut corners = Vec::new();
        let last_corner = grid.snap(sequences[1])?.pop();
        let snapping = bench.time_equal(&Ok(last_corner), || {
            let done = sequences
                .iter()
                .try_for_each(|points| grid.snap_into(points, &mut corners));
            done.map(|()| corners.last().copied())
        })?;

        let points = workload.a.len() + workload.b.len();
        let rate = |seconds: f64| Cell::Number(points as f64 / seconds / 1e6);
        table.row([
            format!("`{name}`").into(),
            Cell::Count(points),
            format!("{side}").into(),
            Cell::Count(cells),
            rate(peer),
            rate(ours),
            Cell::Times(peer / ours),
            rate(reused),
            rate(snapping),
        ]);
        if index == 0 {
            let what = "`grid-hash` on `route`, against a standard hash map";
            bench.target(what, Cell::Times(peer / ours), Goal::AtLeast(3.0));
        }
    }
    bench.table(table);
    Ok(())
}

fn by_hash_map(grid: &Grid, sequences: [&[f64]; 2]) -> [Vec<u32>; 2] {
    let (side, shift) = (grid.side(), grid.shift());
    let mut names = HashMap::new();
    sequences.map(|coordinates| {
        let name = |point: &[f64; 2]| {
            let [x, y] = [0, 1].map(|axis| ((point[axis] - shift[axis]) / side).floor() as i64);
            let next = names.len() as u32;
            *names.entry((x, y)).or_insert(next)
        };
        coordinates.as_chunks().0.iter().map(name).collect()
    })
}
