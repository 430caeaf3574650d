//! Where every format puts its points: they are checked here, once, while their line is known.

use std::collections::TryReserveError;

use ged_core::{Control, MAX_MAGNITUDE, MAX_POINTS, Position, Sequence};

use crate::wording::{Setting, count};
use crate::{Error, Format, Reader, Result};

/// A geographic record as a file gives it: degrees, metres, and seconds since 1970.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Fix {
    pub(crate) latitude: Option<f64>,
    pub(crate) longitude: Option<f64>,
    pub(crate) elevation: Option<f64>,
    pub(crate) time: Option<f64>,
}

/// The points so far.
#[derive(Debug, Default)]
pub(crate) struct Track {
    /// Positions are latitude, longitude and elevation until [`Self::make_earth_centred`].
    coordinates: Vec<f64>,
    is_geographic: bool,
    len: usize,
    /// Empty until a point has a time; may lag behind the points.
    times: Vec<f64>,
    ends: Option<[[f64; 2]; 2]>,
    without_fix: usize,
    incomplete: usize,
    strays: usize,
}

impl Track {
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn skipped(&self) -> usize {
        self.without_fix + self.incomplete
    }

    pub(crate) fn ends(&self) -> Option<[[f64; 2]; 2]> {
        self.ends
    }

    #[inline(always)]
    pub(crate) fn push_fix(&mut self, fix: Fix, reader: &Reader) -> Result<()> {
        let (latitude, mut longitude) = match (fix.latitude, fix.longitude) {
            (Some(latitude), Some(longitude))
                if latitude.abs() <= 90.0 && longitude.abs() <= 360.0 =>
            {
                (latitude, longitude)
            }
            _ => return self.refuse_fix(fix, reader),
        };
        let elevation = match fix.elevation {
            _ if !reader.elevation => 0.0,
            Some(elevation) => checked(elevation, "the elevation")?,
            None => return self.skip_incomplete("the elevation", reader),
        };
        if longitude.abs() > 180.0 {
            longitude -= 360.0_f64.copysign(longitude);
        }
        self.is_geographic = true;
        self.push(&[latitude, longitude, elevation], fix.time)
    }

    #[cold]
    fn refuse_fix(&mut self, fix: Fix, reader: &Reader) -> Result<()> {
        let latitude = fix
            .latitude
            .map(|value| checked(value, "the latitude"))
            .transpose()?;
        let longitude = fix
            .longitude
            .map(|value| checked(value, "the longitude"))
            .transpose()?;
        match (latitude, longitude) {
            (None, None) => {
                self.without_fix += 1;
                Ok(())
            }
            (None, _) => self.skip_incomplete("the latitude", reader),
            (_, None) => self.skip_incomplete("the longitude", reader),
            (Some(latitude), Some(longitude)) => Err(Error::malformed(if fix.looks_swapped() {
                format!(
                    "the latitude {latitude} is outside -90 to 90, so latitude and longitude may be swapped"
                )
            } else if latitude.abs() > 90.0 {
                format!("the latitude {latitude:?} is outside -90 to 90 degrees")
            } else {
                format!("the longitude {longitude:?} is outside -360 to 360 degrees")
            })),
        }
    }

    /// Passes over a point that lacks `what`, if the reader allows that.
    #[cold]
    pub(crate) fn skip_incomplete(&mut self, what: &str, reader: &Reader) -> Result<()> {
        if !reader.skip_missing {
            return Err(Error::malformed(format!("{what} is missing"))
                .remedy("to pass over such points", [Setting::SKIP_MISSING]));
        }
        self.incomplete += 1;
        Ok(())
    }

    /// Adds a point whose coordinates are checked.
    #[inline(always)]
    pub(crate) fn push(&mut self, point: &[f64], time: Option<f64>) -> Result<()> {
        if self.len == MAX_POINTS {
            return Err(Error::limit(format!(
                "there are more points than the limit of {MAX_POINTS}"
            )));
        }
        self.coordinates
            .try_reserve(point.len())
            .map_err(out_of_memory)?;
        // One at a time: a wider load of values that were just stored would stall.
        for &coordinate in point {
            self.coordinates.push(coordinate);
        }
        self.len += 1;
        time.map_or(Ok(()), |time| self.set_time(self.len - 1, time))
    }

    /// Sets the time of a point that is there.
    #[inline]
    pub(crate) fn set_time(&mut self, index: usize, time: f64) -> Result<()> {
        if let Some(known) = self.times.get_mut(index) {
            *known = time;
            return Ok(());
        }
        self.times
            .try_reserve(index + 1 - self.times.len())
            .map_err(out_of_memory)?;
        if self.times.len() < index {
            self.times.resize(index, f64::NAN);
        }
        self.times.push(time);
        Ok(())
    }

    /// Plain points from coordinates that are checked.
    pub(crate) fn of_coordinates(coordinates: Vec<f64>, len: usize) -> Self {
        Self {
            coordinates,
            len,
            ..Self::default()
        }
    }

    /// Moves the geographic points of `other`, which has no times, to the end.
    pub(crate) fn append(&mut self, other: Self) -> Result<()> {
        if self.len == 0 {
            self.coordinates = other.coordinates;
        } else {
            self.coordinates
                .try_reserve(other.coordinates.len())
                .map_err(out_of_memory)?;
            self.coordinates.extend(other.coordinates);
        }
        self.is_geographic |= other.is_geographic;
        self.len += other.len;
        self.without_fix += other.without_fix;
        self.incomplete += other.incomplete;
        Ok(())
    }

    /// Fails if there is no point. `lacking` says what the format would have taken.
    pub(crate) fn require_points(self, lacking: &str) -> Result<Self> {
        match (self.len, self.without_fix, self.incomplete) {
            (1.., ..) => Ok(self),
            (0, 0, 0) => Err(Error::no_points(lacking)),
            (0, records, 0) => Err(Error::no_points(&format!(
                "there is no position in its {}",
                count(records, "record")
            ))),
            _ => Err(Error::no_points("every record lacks a coordinate")),
        }
    }

    /// The sequence and its times, of a track that has points.
    pub(crate) fn finish(mut self) -> Result<(Sequence, Vec<f64>)> {
        if !self.times.is_empty() {
            self.times.resize(self.len, f64::NAN);
        }
        self.times.shrink_to_fit();
        self.coordinates.shrink_to_fit();
        let dimension = self.coordinates.len() / self.len;
        let sequence = if self.is_geographic {
            Sequence::from_earth_centred(self.coordinates)
        } else {
            Sequence::new(self.coordinates, dimension)
        };
        Ok((sequence.map_err(Error::from_core)?, self.times))
    }

    /// Ends the adding of points. The trigonometry is quicker in a loop of its own than point by point.
    pub(crate) fn make_earth_centred(&mut self, control: &Control) -> Result<()> {
        let points = self.coordinates.as_chunks_mut::<3>().0;
        if !self.is_geographic {
            return Ok(());
        }
        self.ends = points
            .first()
            .zip(points.last())
            .map(|(first, last)| [[first[0], first[1]], [last[0], last[1]]]);
        // Receivers write 0, 0 while they have no fix; far from there, it is hardly a place visited.
        if points.len() > 2
            && points
                .iter()
                .any(|point| point[0].abs().max(point[1].abs()) > 5.0)
        {
            self.strays = points.iter().filter(|point| point[..2] == [0.0; 2]).count();
        }
        for chunk in points.chunks_mut(1 << 16) {
            control.check().map_err(Error::from_core)?;
            for point in chunk {
                *point = Position::new(point[0], point[1])
                    .with_elevation(point[2])
                    .to_earth_centred();
            }
        }
        Ok(())
    }
}

impl Fix {
    /// In the order of GeoJSON and KML.
    #[inline]
    pub(crate) fn longitude_first([longitude, latitude, elevation]: [Option<f64>; 3]) -> Self {
        Self {
            latitude,
            longitude,
            elevation,
            time: None,
        }
    }

    pub(crate) fn looks_swapped(self) -> bool {
        let size = |value: Option<f64>| value.map_or(f64::NAN, f64::abs);
        size(self.latitude) > 90.0 && size(self.latitude) <= 360.0 && size(self.longitude) <= 90.0
    }
}

/// Refuses NaN, infinity and values past the limit; `what` names the value.
pub(crate) fn checked(value: f64, what: &str) -> Result<f64> {
    if value.abs() <= MAX_MAGNITUDE {
        Ok(value)
    } else if value.is_finite() {
        Err(Error::limit(format!(
            "{what} is {value:e}, beyond the limit of {MAX_MAGNITUDE:e}"
        )))
    } else {
        let name = if value.is_nan() { "NaN" } else { "infinite" };
        Err(Error::malformed(format!(
            "{what} is {name}, and coordinates must be finite"
        )))
    }
}

#[cold]
pub(crate) fn out_of_memory(_: TryReserveError) -> Error {
    Error::limit("the points need more memory than is available")
}

/// What there is to say about one file.
#[derive(Debug, Default)]
pub(crate) struct Log {
    notes: Vec<String>,
    warnings: Vec<String>,
    is_truncated: bool,
    /// The names of the coordinates, if only their place in the file gave their order.
    pub(crate) axes: Vec<String>,
}

impl Log {
    pub(crate) fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    pub(crate) fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }

    /// Notes that some things were passed over, if any were.
    pub(crate) fn skipped(&mut self, number: usize, noun: &str, reason: &str) {
        if number > 0 {
            self.note(format!("skipped {} {reason}", count(number, noun)).trim_end());
        }
    }

    pub(crate) fn truncated(&mut self) {
        self.is_truncated = true;
    }

    pub(crate) fn is_truncated(&self) -> bool {
        self.is_truncated
    }

    /// The one line of notes, and the warnings.
    pub(crate) fn finish(
        mut self,
        name: &str,
        format: Format,
        tracks: &[(Option<String>, Track)],
    ) -> (String, Vec<String>) {
        let total = |part: fn(&Track) -> usize| tracks.iter().map(|(_, track)| part(track)).sum();
        self.skipped(total(|track| track.without_fix), "record", "without a fix");
        self.skipped(
            total(|track| track.incomplete),
            "point",
            "with a missing coordinate",
        );
        let points = count(total(Track::len), "point");
        if self.is_truncated {
            self.warn(format!(
                "the file is truncated; using the {points} before the break"
            ));
        }
        let strays = total(|track| track.strays);
        if strays > 0 {
            self.warn(format!(
                "kept {} at latitude 0, longitude 0, which often stands for no fix",
                count(strays, "point")
            ));
        }
        let mut note = format!("{name}: {format}, {points}");
        if tracks[0].0.is_some() {
            note += &format!(" in {}", count(tracks.len(), "sequence"));
        }
        for part in &self.notes {
            note += "; ";
            note += part;
        }
        (
            note,
            self.warnings
                .iter()
                .map(|warning| format!("{name}: {warning}"))
                .collect(),
        )
    }
}
