//! Latitude and longitude to Earth-centred WGS 84 coordinates, and back.

const SEMI_MAJOR_AXIS: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;
const ECCENTRICITY_SQUARED: f64 = FLATTENING * (2.0 - FLATTENING);

/// A place on the WGS 84 ellipsoid. It is checked when it enters a [`Sequence`](crate::Sequence).
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Position {
    /// Degrees north.
    pub latitude: f64,
    /// Degrees east.
    pub longitude: f64,
    /// Metres above the ellipsoid.
    pub elevation: f64,
}

impl Position {
    /// A position at elevation zero.
    #[inline]
    pub fn new(latitude: f64, longitude: f64) -> Self {
        Self {
            latitude,
            longitude,
            elevation: 0.0,
        }
    }

    /// The same place at another elevation.
    #[inline]
    #[must_use]
    pub fn with_elevation(self, elevation: f64) -> Self {
        Self { elevation, ..self }
    }

    /// Earth-centred coordinates in metres, in O(1).
    #[inline]
    pub fn to_earth_centred(self) -> [f64; 3] {
        let (sin_lat, cos_lat) = self.latitude.to_radians().sin_cos();
        let (sin_lon, cos_lon) = self.longitude.to_radians().sin_cos();
        let normal = prime_vertical_radius(sin_lat);
        let from_axis = (normal + self.elevation) * cos_lat;
        let z = (normal * (1.0 - ECCENTRICITY_SQUARED) + self.elevation) * sin_lat;
        [from_axis * cos_lon, from_axis * sin_lon, z]
    }

    /// The inverse of [`to_earth_centred`](Self::to_earth_centred), in O(1), within a micrometre
    /// for points within 100 km of the surface. The longitude is from -180 to 180.
    pub fn from_earth_centred([x, y, z]: [f64; 3]) -> Self {
        let from_axis = x.hypot(y);
        // The first guess is exact on the surface, and each round gains over two digits.
        let mut rise = z / (1.0 - ECCENTRICITY_SQUARED);
        for _ in 0..5 {
            let sin_lat = rise / rise.hypot(from_axis).max(f64::MIN_POSITIVE);
            rise = z + ECCENTRICITY_SQUARED * prime_vertical_radius(sin_lat) * sin_lat;
        }
        let latitude = rise.atan2(from_axis);
        Self {
            latitude: latitude.to_degrees(),
            longitude: y.atan2(x).to_degrees(),
            elevation: rise.hypot(from_axis) - prime_vertical_radius(latitude.sin()),
        }
    }
}

#[inline]
fn prime_vertical_radius(sin_lat: f64) -> f64 {
    SEMI_MAJOR_AXIS / (1.0 - ECCENTRICITY_SQUARED * sin_lat * sin_lat).sqrt()
}
