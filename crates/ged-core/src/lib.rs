#![doc = include_str!("../README.md")]

mod alignment;
mod control;
mod divergence;
mod error;
mod gap;
mod geo;
mod matching;
mod points;
mod problem;
mod sequence;
#[cfg(feature = "threads")]
mod threads;
mod work;

pub use alignment::{Alignment, Distance};
pub use control::Control;
pub use divergence::{Divergence, Side};
pub use error::{Error, Result};
pub use gap::Gap;
pub use geo::Position;
pub use matching::Matching;
pub use points::{Points, euclidean};
pub use problem::Problem;
pub use sequence::{MAX_DIMENSION, MAX_MAGNITUDE, MAX_POINTS, Sequence};
#[cfg(feature = "threads")]
pub use threads::Threads;
pub use work::Work;
