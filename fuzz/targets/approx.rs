//! Every approximation: `lower_bound <= optimum <= distance`, and the certified ratio.
#![no_main]

use std::time::Duration;

use ged_approx::Approximator;
use ged_core::{Matching, Result, Threads};
use ged_fuzz::pairs::{Pair, check_bounds};
use ged_testkit::textbook;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some(pair) = Pair::new(data) {
        check(&pair).expect("valid input is never refused");
    }
});

fn check(pair: &Pair) -> Result<()> {
    let problem = pair.problem();
    let approximator = Approximator::new()
        .threads(Threads::ONE)
        .seed(u64::from(pair.choice / 8));
    let method = pair.choice % 8;
    let alignment = match method {
        0 => approximator.align(&problem)?.alignment,
        // Without time to be exact, the answer rests on the bounds.
        1 | 2 => {
            approximator
                .time_limit(Duration::ZERO)
                .align(&problem)?
                .alignment
        }
        3 => approximator.refine(&problem, &Matching::new([])?)?,
        4 | 5 => approximator.align_sqrt(&problem)?.alignment,
        6 => approximator.align_alpha(&problem)?.alignment,
        _ => approximator.alpha(1.0).align_alpha(&problem)?.alignment,
    };
    check_bounds(&problem, &alignment, textbook::distance(&problem));
    let ratio = 2.0 * (problem.a().len().max(problem.b().len()) as f64).sqrt();
    assert!(
        method > 2 || alignment.distance <= ratio * alignment.lower_bound * (1.0 + 1e-9),
        "{alignment:?}"
    );
    Ok(())
}
