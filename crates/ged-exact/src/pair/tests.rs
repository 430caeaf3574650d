//! The solver's steps, where the public calls do not show them.

use ged_core::{Control, Threads};
use ged_testkit::workloads;

use super::{Sizes, Solver, Table, Wanted};
use crate::Backend;

#[test]
fn progress_moves_before_the_main_pass_of_a_dense_pair() {
    let cloud = workloads::cloud(20_000, 1);
    let problem = cloud.problem();
    let table = Table::new(problem, None, Backend::default(), Sizes::of(&problem));
    let mut solver = Solver::new(&table, Threads::ONE, Wanted::Distance);
    // A cutoff of a tenth of the distance ends the main pass in its first few blocks. So nearly all
    // the progress is that of the steps before it, which on a long pair take seconds.
    let control = Control::new();
    assert!(solver.solve(19_000.0, &control).unwrap().is_none());
    assert!((0.05..0.2).contains(&control.progress()));

    let control = Control::new();
    solver.narrow_beam(f64::INFINITY, &control).unwrap();
    assert!(control.progress() > 0.99);
}
