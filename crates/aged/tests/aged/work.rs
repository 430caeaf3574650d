//! The speed-ups, by their counters: a broken one would still give the right answer.

use aged::Aged;
use ged_testkit::paper;
use ged_testkit::workloads::{self, Workload};

#[test]
fn repetitive_input_takes_linear_work() {
    let (n, strays) = (200_000, 2000);
    for period in [1, 2] {
        let a: Vec<f64> = (0..n).map(|i| 3.0 * (i % period) as f64).collect();
        let mut b = a.clone();
        b.iter_mut().step_by(n / strays).for_each(|x| *x = -9.0);
        let workload = Workload::new(a, b, 1, 1.0);
        let found = Aged::new()
            .align_within(&workload.problem(), n)
            .unwrap()
            .unwrap();
        assert_eq!((found.label, found.alignment.distance), (4000, 4000.0));
        let work = found.alignment.work;
        // Runs are compared directly until that has cost as much as the oracle would.
        assert!(work.cells < 520 * n as u64 + 44 * work.slides, "{work:?}");
        assert_eq!(work.oracles, u64::from(period == 2), "{work:?}");
    }
}

#[test]
fn short_runs_build_no_oracle() {
    let workload = workloads::copy(20_000, 1);
    let found = Aged::new()
        .align_within(&workload.problem(), 1000)
        .unwrap()
        .unwrap();
    let work = found.alignment.work;
    assert_eq!(work.oracles, 0);
    assert!(work.slides <= (found.label * found.label) as u64);
}

#[test]
fn far_diagonals_are_passed_over() {
    let line = |offset: f64| (0..1000).map(|i| f64::from(i) + offset).collect();
    let workload = Workload::new(line(0.0), line(0.5), 1, 0.3);
    let problem = workload.problem();
    let found = Aged::new().align_within(&problem, 1000).unwrap().unwrap();
    let work = found.alignment.work;
    assert!(work.cells < 2 * work.slides, "{work:?}");
    assert_eq!(
        paper::aged(&problem, 1000),
        Some((found.label, found.alignment.matching))
    );
}
