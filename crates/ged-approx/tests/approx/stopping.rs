//! Time limits and cancellation.

use std::time::{Duration, Instant};

use ged_approx::{Approximator, Control, Error, Matching};
use ged_exact::Engine;
use ged_testkit::{adversarial, workloads};

use crate::{METHODS, assert_certified};

#[test]
fn any_time_limit_gives_a_certified_answer_and_enough_time_the_optimum() {
    let workload = workloads::cloud(10_000, 1);
    let problem = workload.problem();
    let optimum = Engine::new().distance(&problem).unwrap().distance;
    let within = |limit| {
        let found = Approximator::new().time_limit(limit).align(&problem);
        let found = found.unwrap().alignment;
        assert_certified(&problem, &found, optimum);
        found
    };
    let hurried = within(Duration::ZERO);
    assert!(!hurried.is_exact() && hurried.matching.len() > 4000);
    for milliseconds in [3, 30] {
        within(Duration::from_millis(milliseconds));
    }
    assert!(within(Duration::from_secs(3600)).is_exact() && within(Duration::MAX).is_exact());
}

#[test]
fn no_time_at_all_still_certifies_awkward_input() {
    let hurried = Approximator::new().time_limit(Duration::ZERO);
    for (name, workload) in adversarial::all(2000, 1) {
        println!("{name}");
        let problem = workload.problem();
        let best = Engine::new().align(&problem).unwrap();
        let found = hurried.align(&problem).unwrap().alignment;
        assert_certified(&problem, &found, best.distance);
        let kept = hurried.refine(&problem, &best.matching).unwrap();
        assert_certified(&problem, &kept, best.distance);
        assert!(kept.distance <= best.distance);
    }
}

#[test]
fn a_cancelled_control_stops_every_call() {
    let (workload, control) = (workloads::cloud(10, 1), Control::new());
    control.cancel();
    let options = Approximator::new().control(control);
    for (name, method) in METHODS {
        let outcome = method(&options, &workload.problem());
        assert_eq!(outcome, Err(Error::Cancelled), "{name}");
    }
    assert_eq!(
        options.refine(&workload.problem(), &Matching::default()),
        Err(Error::Cancelled)
    );
}

#[test]
fn cancelling_in_mid_work_is_not_taken_for_the_time_limit() {
    let (workload, control) = (workloads::cloud(300_000, 1), Control::new());
    let options = Approximator::new()
        .time_limit(Duration::from_secs(3600))
        .control(control.clone());
    std::thread::scope(|scope| {
        let call = scope.spawn(|| options.align(&workload.problem()));
        std::thread::sleep(Duration::from_millis(100));
        control.cancel();
        assert_eq!(call.join().unwrap(), Err(Error::Cancelled));
    });
}

#[test]
fn the_deadline_of_a_control_is_an_error_in_every_method() {
    let workload = workloads::cloud(300_000, 1);
    for (name, method) in METHODS {
        let control = Control::new().until(Instant::now() + Duration::from_millis(2));
        let outcome = method(&Approximator::new().control(control), &workload.problem());
        assert_eq!(outcome, Err(Error::Cancelled), "{name}");
    }
}
