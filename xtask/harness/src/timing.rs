//! Medians of checked calls.

use std::hint::black_box;
use std::time::Instant;

use anyhow::Result;

/// A call of this many budgets is timed once: noise is small beside it, and the run must stay short.
const ONCE_BEYOND_BUDGETS: f64 = 5.0;
const FEWEST_SAMPLES: usize = 3;
const MOST_SAMPLES: usize = 1001;

/// Calls `sample`, which gives seconds, until `budget` seconds have passed, and takes the median.
pub(crate) fn median_of(budget: f64, mut sample: impl FnMut() -> Result<f64>) -> Result<f64> {
    let start = Instant::now();
    let mut samples = vec![sample()?];
    if samples[0] < ONCE_BEYOND_BUDGETS * budget {
        // An odd count makes the median a time that was seen.
        while samples.len() < FEWEST_SAMPLES
            || samples.len() % 2 == 0
            || (samples.len() < MOST_SAMPLES && start.elapsed().as_secs_f64() < budget)
        {
            samples.push(sample()?);
        }
    }
    Ok(median(samples))
}

/// A sample that times one call of `work`, and then checks its answer.
pub(crate) fn checked<T>(
    mut work: impl FnMut() -> T,
    mut check: impl FnMut(T) -> Result<()>,
) -> impl FnMut() -> Result<f64> {
    move || {
        let (answer, seconds) = stopwatch(&mut work);
        check(answer).map(|()| seconds)
    }
}

/// The answer of one call, and its seconds.
pub fn stopwatch<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    let answer = black_box(black_box(work)());
    (answer, start.elapsed().as_secs_f64())
}

/// The middle value, or the upper of the two middle ones. Panics on none.
pub fn median(values: Vec<f64>) -> f64 {
    quantile(values, 0.5)
}

/// The value that has this share of the values below it.
pub(crate) fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() as f64 * share) as usize]
}

/// The mean to take of ratios.
pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

#[cfg(test)]
mod tests {
    use super::median_of;

    #[test]
    fn a_slow_first_call_does_not_move_the_median() {
        let mut samples = [4e-12, 1e-12, 2e-12].into_iter();
        let median = median_of(1e-12, || Ok(samples.next().unwrap())).unwrap();
        assert_eq!(median, 2e-12);
    }

    #[test]
    fn a_wrong_answer_in_any_sample_is_an_error() {
        let mut samples = [Ok(1e-12), Ok(1e-12), Err(anyhow::anyhow!("wrong"))].into_iter();
        assert!(median_of(1e-12, || samples.next().unwrap()).is_err());
    }
}
