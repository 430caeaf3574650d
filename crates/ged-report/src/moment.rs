//! Clock times.

use std::fmt;

use jiff::SignedDuration;
use jiff::civil::{DateTime, date};

/// A time as reports write it: in UTC, to the nearest second. It displays as RFC 3339.
///
/// ```
/// let moment = ged_report::Moment::from_unix(951_827_696.2).unwrap();
/// assert_eq!(moment.to_string(), "2000-02-29T12:34:56Z");
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Moment(DateTime);

impl Moment {
    /// `None` for NaN, which stands for an unknown time, and outside the years 1 to 9999.
    pub fn from_unix(seconds: f64) -> Option<Self> {
        let since_epoch = SignedDuration::try_from_secs_f64(seconds.round()).ok()?;
        let time = date(1970, 1, 1).at(0, 0, 0, 0).checked_add(since_epoch);
        time.ok().filter(|time| time.year() >= 1).map(Self)
    }

    /// The time of day, such as `07:30:05`.
    pub fn clock(self) -> String {
        self.0.time().to_string()
    }

    /// The date, such as `2026-05-17`.
    pub fn date(self) -> String {
        self.0.date().to_string()
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}T{}Z", self.date(), self.clock())
    }
}

#[cfg(test)]
mod tests {
    use super::Moment;

    #[test]
    fn dates_cross_leap_days_and_the_epoch() {
        let written = |seconds| Moment::from_unix(seconds).map(|moment| moment.to_string());
        assert_eq!(written(-1.0).unwrap(), "1969-12-31T23:59:59Z");
        assert_eq!(written(951_782_400.0).unwrap(), "2000-02-29T00:00:00Z");
        assert_eq!(written(4_107_542_399.6).unwrap(), "2100-03-01T00:00:00Z");
        assert_eq!(written(-62_135_596_800.0).unwrap(), "0001-01-01T00:00:00Z");
        assert_eq!((written(f64::NAN), written(1e18)), (None, None));
    }
}
