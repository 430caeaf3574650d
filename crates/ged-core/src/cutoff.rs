//! The rule for a maximum distance, which the crates of this workspace share. It is no part of the
//! stable interface.
//!
//! A cutoff is inclusive. Two ways of adding up one matching may differ by rounding, so a distance
//! that one call returned passes as the cutoff of another only with a little slack.

use crate::{Error, Result};

/// The share within which any two ways of computing one distance agree.
pub const AGREEMENT: f64 = 1e-12;

/// The largest distance that counts as within `max_distance`.
#[inline]
pub fn with_slack(max_distance: f64) -> f64 {
    max_distance * (1.0 + AGREEMENT)
}

/// As [`with_slack`], for a caller's value. Fails if it is negative or NaN.
pub fn checked(max_distance: f64) -> Result<f64> {
    if max_distance >= 0.0 {
        Ok(with_slack(max_distance))
    } else {
        Err(Error::Option {
            name: "max_distance",
            reason: format!("must be zero or more, not {max_distance}"),
        })
    }
}
