//! Clock times, as seconds since 1970 UTC. A time that cannot be read is no time, never an error.

pub(crate) const SECONDS_IN_DAY: f64 = 86_400.0;

/// The value of a run of digits.
#[inline]
pub(crate) fn digits(text: &[u8]) -> Option<u32> {
    text.iter().try_fold(0, |value, byte| {
        byte.is_ascii_digit()
            .then(|| value * 10 + u32::from(byte - b'0'))
    })
}

/// The start of a day in the Gregorian calendar.
#[inline]
pub(crate) fn midnight(year: u32, month: u32, day: u32) -> Option<f64> {
    let is_leap =
        || year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    let days_in_month = match month {
        2 => 28 + u32::from(is_leap()),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    if year == 0 || !(1..=12).contains(&month) || !(1..=days_in_month).contains(&day) {
        return None;
    }
    // Years that start in March have their leap day last.
    let (year, month) = if month > 2 {
        (year, month - 3)
    } else {
        (year - 1, month + 9)
    };
    let days = year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day - 1;
    Some((f64::from(days) - 719_468.0) * SECONDS_IN_DAY)
}

/// The start of a day written year first, as `2024-06-14` or `2024/06/14`.
#[inline]
pub(crate) fn date(text: &[u8]) -> Option<f64> {
    match *text {
        [
            a,
            b,
            c,
            d,
            b'-' | b'/' | b'.',
            e,
            f,
            b'-' | b'/' | b'.',
            g,
            h,
        ] => midnight(digits(&[a, b, c, d])?, digits(&[e, f])?, digits(&[g, h])?),
        _ => None,
    }
}

/// Seconds from midnight UTC for `13:42`, `13:42:22.269Z` or `13:42:22+02:00`.
#[inline]
pub(crate) fn clock(text: &[u8]) -> Option<f64> {
    let [a, b, b':', c, d, ref rest @ ..] = *text else {
        return None;
    };
    let (hours, minutes) = (digits(&[a, b])?, digits(&[c, d])?);
    let (seconds, mut rest) = match *rest {
        [b':', a, b, ref rest @ ..] => (digits(&[a, b])?, rest),
        _ => (0, rest),
    };
    let (mut fraction, mut scale) = (0, 1);
    if let [b'.' | b',', after @ ..] = rest {
        rest = after;
        while let [digit @ b'0'..=b'9', after @ ..] = rest {
            if scale < 1_000_000_000 {
                (fraction, scale) = (fraction * 10 + u32::from(digit - b'0'), scale * 10);
            }
            rest = after;
        }
    }
    let whole = f64::from(hours * 3600 + minutes * 60 + seconds) - zone(rest)?;
    (hours <= 24 && minutes < 60 && seconds <= 60)
        .then(|| whole + f64::from(fraction) / f64::from(scale))
}

#[inline]
fn zone(text: &[u8]) -> Option<f64> {
    let (sign, hours, minutes) = match *text.trim_ascii_start() {
        [] | [b'Z' | b'z'] | [b'U', b'T', b'C'] | [b'G', b'M', b'T'] => return Some(0.0),
        [sign, a, b] => (sign, [a, b], *b"00"),
        [sign, a, b, c, d] | [sign, a, b, b':', c, d] => (sign, [a, b], [c, d]),
        _ => return None,
    };
    let offset = f64::from(digits(&hours)? * 3600 + digits(&minutes)? * 60);
    match sign {
        b'+' => Some(offset),
        b'-' => Some(-offset),
        _ => None,
    }
}

/// A date and a time of day, as ISO 8601 and databases write them.
#[inline]
pub(crate) fn timestamp(text: &[u8]) -> Option<f64> {
    match super::trim(text).split_at_checked(10)? {
        (day, [b'T' | b't' | b' ', time @ ..]) => Some(date(day)? + clock(time)?),
        _ => None,
    }
}

/// Reads [`timestamp`]s that follow each other, and so mostly share all but their seconds.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Timestamps {
    /// The last `2024-06-14T13:42`, with its midnight and its seconds from then.
    minute: Option<([u8; 16], f64, u32)>,
}

impl Timestamps {
    #[inline(always)]
    pub(crate) fn read(&mut self, text: &[u8]) -> Option<f64> {
        if let Some((minute, midnight, start)) = &self.minute
            && let Some((head, &[b':', tens @ b'0'..=b'5', ones @ b'0'..=b'9', ref rest @ ..])) =
                text.split_first_chunk()
            && head == minute
        {
            let whole = f64::from(start + u32::from((tens - b'0') * 10 + (ones - b'0')));
            match *rest.strip_suffix(b"Z").unwrap_or(rest) {
                [] => return Some(midnight + whole),
                [b'.', a, b, c] if let Some(thousandths) = digits(&[a, b, c]) => {
                    return Some(midnight + (whole + f64::from(thousandths) / 1e3));
                }
                _ => return timestamp(text),
            }
        }
        self.read_new_minute(text)
    }

    #[inline(never)]
    fn read_new_minute(&mut self, text: &[u8]) -> Option<f64> {
        let time = timestamp(text)?;
        self.minute = text
            .first_chunk::<16>()
            .and_then(|head| Some((*head, date(&head[..10])?, clock(&head[11..])? as u32)));
        Some(time)
    }
}

/// A count of seconds, or of their thousandths down to nanoseconds, that falls in 1990 to 2100. The
/// ranges do not overlap, and leave out times that count from the start of a recording.
pub(crate) fn since_1970(count: f64) -> Option<f64> {
    [1.0, 1e3, 1e6, 1e9]
        .into_iter()
        .map(|scale| count / scale)
        .find(|seconds| (6.3e8..4.1e9).contains(seconds))
}
