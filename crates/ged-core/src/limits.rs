//! The largest input that the types take.

/// The most points in a sequence, 2³¹ - 1: indices are held in 32 bits.
pub const MAX_POINTS: usize = i32::MAX as usize;
/// The most coordinates in a point.
pub const MAX_DIMENSION: usize = 4096;
/// The largest size of a coordinate or gap; up to it no squared distance overflows.
pub const MAX_MAGNITUDE: f64 = 1e150;
