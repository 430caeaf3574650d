//! `grid-hash` against the hash map that a user would otherwise write.

use std::collections::HashMap;

use anyhow::{Result, ensure};
use ged_harness::{Bench, Cell, Suite};
use ged_testkit::workloads;
use grid_hash::Grid;

pub(crate) const SUITE: Suite = Suite {
    name: "grid",
    title: "Hashing points to cells",
    needs_python: false,
    run,
};

/// Each input: a workload in the plane, its points a side, and the side of a cell.
const CASES: [(&str, usize, f64); 4] = [
    ("route", 1_000_000, 10.0),
    ("route", 1_000_000, 0.1),
    ("laps", 1_000_000, 10.0),
    ("cloud", 1_000_000, 0.1),
];

fn run(bench: &mut Bench) -> Result<()> {
    bench.text(
        "Millions of points a second, on one thread, for both sequences of a workload. The standard \
         hash map takes each point's integer indices to its symbol, and gives the same strings.",
    );
    for (index, (name, n, side)) in CASES.into_iter().enumerate() {
        let label = format!("`{name}` in cells of {side}");
        if !bench.wants(&label) {
            continue;
        }
        let workload = workloads::named(name, bench.size(n, 2000), 1);
        let sequences = [&workload.a, &workload.b].map(|sequence| sequence.points().coordinates());
        let grid = Grid::random(side, 2, 1)?;
        let symbols = grid.symbols(&sequences)?;
        let check = |texts: [&[u32]; 2]| {
            ensure!(symbols.sequences().eq(texts), "the strings differ");
            Ok(())
        };

        let peer = bench.time_peer(|| by_hash_map(&grid, sequences), |[s, t]| check([&s, &t]))?;
        let ours = bench.time(
            &label,
            || grid.symbols(&sequences),
            |answer| answer.map(|ours| check([ours.sequence(0), ours.sequence(1)]))?,
        )?;

        let points = workload.a.len() + workload.b.len();
        let rate = |seconds: f64| Cell::Number(points as f64 / seconds / 1e6);
        bench.row([
            ("Input", format!("`{name}`").into()),
            ("Points", Cell::Count(points)),
            ("Side", format!("{side}").into()),
            ("Cells", Cell::Count(symbols.cells())),
            ("`HashMap`", rate(peer)),
            ("`symbols`", rate(ours)),
            ("Times faster", Cell::Times(peer / ours)),
        ]);
        let job = format!("`grid-hash`: {} points of `{name}`", Cell::Count(points));
        bench.note_any_loss(&job, ours, "`HashMap`", peer);
        if index == 0 {
            bench.headline(&job, ours, "`HashMap`", peer);
        }
    }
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
