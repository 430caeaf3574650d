//! Small inputs with known answers, each standing for a kind of fault.

use ged_core::{Control, Error, Matching, Threads};
use ged_exact::{Backend, Corridor, Engine};
use ged_testkit::textbook::{self, close};
use ged_testkit::workloads::{self, Workload};

fn line(a: &[f64], b: &[f64], gap: f64) -> Workload {
    Workload::new(a.to_vec(), b.to_vec(), 1, gap)
}

/// Every entry point, back end and order of arguments gives `expected`.
fn check(workload: &Workload, expected: f64) {
    for backend in Backend::available() {
        let engine = Engine::new().backend(backend);
        for problem in [workload.problem(), workload.problem().swapped()] {
            let alignment = engine.align(&problem).unwrap();
            assert!(alignment.is_exact());
            let answers = [
                engine.distance(&problem).unwrap().distance,
                alignment.distance,
                textbook::score(&problem, &alignment.matching),
            ];
            assert!(
                answers.iter().all(|&answer| close(answer, expected, 1e-9)),
                "{answers:?} for {expected} on {}",
                backend.name()
            );
        }
    }
}

#[test]
fn known_distances() {
    let rising: Vec<_> = (0..10).map(f64::from).collect();
    check(&line(&[], &[], 1.0), 0.0);
    check(
        &Workload::new(vec![], vec![0.0, 0.0, 1.0, 1.0], 2, 1.0),
        2.0,
    );
    check(&Workload::new(vec![0.0, 0.0], vec![3.0, 4.0], 2, 1.0), 2.0);
    check(&Workload::new(vec![0.0, 0.0], vec![3.0, 4.0], 2, 3.0), 5.0);
    check(&line(&[9.0, 9.0, 9.0, 0.0, 1.0], &[0.0, 1.0], 1.0), 3.0);
    check(&line(&rising[1..9], &[10.0; 8], 100.0), 44.0);
    check(&line(&rising[1..9], &[10.0; 8], 1.0), 16.0);
    check(&line(&rising, &rising[..5], 1.0), 5.0);
    check(&line(&[1e19, 2e19], &[3e19, 4e19], 1.0), 4.0);
}

#[test]
fn the_limits_of_magnitude_neither_overflow_nor_vanish() {
    for scale in [1e-150, 1e148] {
        let small = workloads::cloud(300, 1);
        let scaled =
            |points: ged_core::Points<'_>| points.coordinates().iter().map(|x| x * scale).collect();
        let workload = Workload::new(
            scaled(small.a.points()),
            scaled(small.b.points()),
            2,
            10.0 * scale,
        );
        check(&workload, textbook::distance(&small.problem()) * scale);
    }
    check(
        &Workload::new(vec![1e150; 4096], vec![-1e150; 4096], 4096, 1e150),
        2e150,
    );
}

#[test]
fn a_huge_gap_keeps_small_distances() {
    let a: Vec<_> = (0..1000).map(f64::from).collect();
    let moved: Vec<_> = a.iter().map(|x| x + 0.001).collect();
    check(&line(&a, &moved, 1e12), 1.0);
}

#[test]
fn a_cutoff_is_inclusive() {
    let workload = line(&[0.0; 3], &[0.25, 0.25, 0.5], 1.0);
    let within = |limit| Engine::new().distance_within(&workload.problem(), limit);
    assert_eq!(within(1.0).unwrap().unwrap().distance, 1.0);
    assert_eq!(within(0.999), Ok(None));
    assert!(within(f64::NAN).is_err() && within(-1.0).is_err());
}

#[test]
fn distance_and_matching_agree_on_long_input_with_an_inexact_gap() {
    let a = (0..120_000).flat_map(|i| [f64::from(i), 0.0]).collect();
    let b = (0..120_000)
        .filter(|i| i % 100 != 0)
        .flat_map(|i| [f64::from(i), 0.025])
        .collect();
    let workload = Workload::new(a, b, 2, 0.1);
    let engine = Engine::new();
    assert!(close(
        engine.distance(&workload.problem()).unwrap().distance,
        3090.0,
        1e-13
    ));
    assert!(close(
        engine.align(&workload.problem()).unwrap().distance,
        3090.0,
        1e-13
    ));
}

#[test]
fn threads_change_nothing() {
    let workload = workloads::cloud(5000, 2);
    let align = |count| {
        Engine::new()
            .threads(Threads::new(count).unwrap())
            .align(&workload.problem())
            .unwrap()
    };
    let alone = align(1);
    assert_eq!(align(2), alone);
    assert_eq!(align(5), alone);
}

#[test]
fn cancelling_stops_a_long_run_and_progress_ends_at_one() {
    let control = Control::new();
    let engine = Engine::new().control(control.clone());
    let long = workloads::cloud(100_000, 1);
    std::thread::scope(|scope| {
        let run = scope.spawn(|| engine.align(&long.problem()));
        while control.progress() == 0.0 {
            std::thread::yield_now();
        }
        control.cancel();
        assert_eq!(run.join().unwrap(), Err(Error::Cancelled));
    });
    assert!(control.progress() < 1.0);

    let control = Control::new();
    Engine::new()
        .control(control.clone())
        .align(&workloads::route(500, 1).problem())
        .unwrap();
    assert_eq!(control.progress(), 1.0);
}

#[test]
fn a_corridor_belongs_to_its_lengths() {
    let (short, long) = (workloads::route(10, 1), workloads::route(50, 1));
    let corridor = Corridor::around(&short.problem(), &Matching::default(), 4).unwrap();
    assert!(Engine::new().align_in(&long.problem(), &corridor).is_err());
    assert!(Corridor::around(&short.problem(), &Matching::new([(10, 0)]).unwrap(), 4).is_err());
}
