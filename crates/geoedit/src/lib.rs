#![doc = include_str!("../README.md")]

mod comparer;
mod curve;
mod divergences;
pub mod many;
mod method;
mod notes;
mod resample;
mod score;

pub use comparer::{Comparer, align, default_gap, distance};
pub use curve::length;
pub use ged_core::{
    Control, Divergence, Error, Gap, MAX_DIMENSION, MAX_MAGNITUDE, MAX_POINTS, Matching, Points,
    Position, Result, Sequence, Side, Threads, Work, euclidean,
};
pub use method::Method;
pub use notes::Note;
pub use resample::Resampling;
pub use score::{Comparison, Score};
