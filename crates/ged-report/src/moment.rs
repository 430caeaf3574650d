//! Clock times.

use std::fmt;

/// A time as reports write it: in UTC, to the nearest second. It displays as RFC 3339.
///
/// ```
/// let moment = ged_report::Moment::from_unix(951_827_696.2).unwrap();
/// assert_eq!(moment.to_string(), "2000-02-29T12:34:56Z");
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Moment(i64);

impl Moment {
    /// `None` for NaN, which stands for an unknown time, and outside the years 1 to 9999.
    pub fn from_unix(seconds: f64) -> Option<Self> {
        (-62_135_596_800.0..253_402_300_799.0)
            .contains(&seconds)
            .then(|| Self(seconds.round() as i64))
    }

    /// The time of day, such as `07:30:05`.
    pub fn clock(self) -> String {
        let second = self.0.rem_euclid(86_400);
        let (hour, minute) = (second / 3600, second / 60 % 60);
        format!("{hour:02}:{minute:02}:{:02}", second % 60)
    }

    /// The date, such as `2026-05-17`.
    pub fn date(self) -> String {
        // Years are counted from March, which puts the leap day last; 400 of them repeat exactly.
        let days = self.0.div_euclid(86_400) + 719_468;
        let (era, day_of_era) = (days / 146_097, days % 146_097);
        let year =
            (day_of_era - day_of_era / 1460 + day_of_era / 36_524 - day_of_era / 146_096) / 365;
        let day_of_year = day_of_era - (365 * year + year / 4 - year / 100);
        let month = (5 * day_of_year + 2) / 153;
        let day = day_of_year - (153 * month + 2) / 5 + 1;
        let year = 400 * era + year + i64::from(month >= 10);
        format!("{year:04}-{:02}-{day:02}", (month + 2) % 12 + 1)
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
