//! Where every format puts its points: they are checked here, once, while their line is known.

use ged_core::text::count;
use ged_core::{Control, MAX_MAGNITUDE, MAX_POINTS, Position, Sequence};

use crate::error::{Error, Result, out_of_memory};
use crate::options::Options;
use crate::wording::Setting;

/// A geographic record as a file gives it: degrees, metres, and seconds since 1970.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Fix {
    pub(crate) latitude: Option<f64>,
    pub(crate) longitude: Option<f64>,
    pub(crate) elevation: Option<f64>,
    pub(crate) time: Option<f64>,
}

/// The points of one sequence, while they are being read.
#[derive(Debug, Default)]
pub(crate) struct Track {
    /// Its value in the id column of a table.
    pub(crate) id: Option<String>,
    /// Positions are latitude, longitude and elevation until [`Self::make_earth_centred`].
    coordinates: Vec<f64>,
    is_geographic: bool,
    len: usize,
    /// Empty until a point has a time; may lag behind the points.
    times: Vec<f64>,
    /// The first and last position, in degrees.
    pub(crate) ends: Option<[[f64; 2]; 2]>,
    /// Records that were passed over for having no position, and for lacking a coordinate.
    pub(crate) without_fix: usize,
    pub(crate) incomplete: usize,
    /// Points at latitude 0, longitude 0, on a track that lies far from there.
    pub(crate) at_origin: usize,
}

impl Track {
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(crate) fn push_fix(&mut self, fix: Fix, options: &Options) -> Result<()> {
        let Some([latitude, mut longitude]) = fix.position() else {
            return self.refuse_fix(fix, options);
        };
        let elevation = match fix.elevation {
            _ if !options.elevation => 0.0,
            Some(elevation) => checked(elevation, "the elevation")?,
            None => return self.skip_incomplete("the elevation", options),
        };
        if longitude.abs() > 180.0 {
            longitude -= 360.0_f64.copysign(longitude);
        }
        self.is_geographic = true;
        self.push(&[latitude, longitude, elevation], fix.time)
    }

    #[cold]
    fn refuse_fix(&mut self, fix: Fix, options: &Options) -> Result<()> {
        let check = |value: Option<f64>, what| value.map(|value| checked(value, what)).transpose();
        let latitude = check(fix.latitude, "the latitude")?;
        let longitude = check(fix.longitude, "the longitude")?;
        match (latitude, longitude) {
            (None, None) => {
                self.without_fix += 1;
                Ok(())
            }
            (None, _) => self.skip_incomplete("the latitude", options),
            (_, None) => self.skip_incomplete("the longitude", options),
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
    pub(crate) fn skip_incomplete(&mut self, what: &str, options: &Options) -> Result<()> {
        if !options.skip_missing {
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
        // For so few values, this is faster than a copy of the slice.
        for &coordinate in point {
            self.coordinates.push(coordinate);
        }
        self.len += 1;
        self.set_time(self.len - 1, time)
    }

    /// Sets the times of the points from `first` on, which are there but may lack times.
    pub(crate) fn set_times(
        &mut self,
        first: usize,
        times: impl Iterator<Item = Option<f64>>,
    ) -> Result<()> {
        (first..)
            .zip(times)
            .try_for_each(|(index, time)| self.set_time(index, time))
    }

    #[inline]
    fn set_time(&mut self, index: usize, time: Option<f64>) -> Result<()> {
        let Some(time) = time else { return Ok(()) };
        if let Some(missing) = (index + 1).checked_sub(self.times.len()) {
            self.times.try_reserve(missing).map_err(out_of_memory)?;
            self.times.resize(index + 1, f64::NAN);
        }
        self.times[index] = time;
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

    /// Converts the positions once all are there: the trigonometry is faster in a loop of its own.
    pub(crate) fn make_earth_centred(&mut self, control: &Control) -> Result<()> {
        let points = self.coordinates.as_chunks_mut::<3>().0;
        if !self.is_geographic {
            return Ok(());
        }
        let ends = points.first().zip(points.last());
        self.ends = ends.map(|(first, last)| [[first[0], first[1]], [last[0], last[1]]]);
        // Receivers write 0, 0 while they have no fix; far from there, it is hardly a place visited.
        let is_far = |point: &[f64; 3]| point[0].abs().max(point[1].abs()) > 5.0;
        if points.len() > 2 && points.iter().any(is_far) {
            self.at_origin = points.iter().filter(|point| point[..2] == [0.0; 2]).count();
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

    /// The latitude and the longitude, if both are there and within their ranges.
    #[inline]
    pub(crate) fn position(self) -> Option<[f64; 2]> {
        let (latitude, longitude) = self.latitude.zip(self.longitude)?;
        (latitude.abs() <= 90.0 && longitude.abs() <= 360.0).then_some([latitude, longitude])
    }

    /// Adds the settings that swap the columns to an error about this fix, if they would help.
    #[cold]
    pub(crate) fn advise_swap(self, error: Error, swap: &[Setting]) -> Error {
        if self.looks_swapped() {
            error.remedy("to swap them", swap)
        } else {
            error
        }
    }

    fn looks_swapped(self) -> bool {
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
