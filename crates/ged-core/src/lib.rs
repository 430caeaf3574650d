//! The vocabulary of the geometric edit distance (GED), shared by every crate that computes it.
//!
//! A [`Matching`] pairs points of two [`Sequence`]s, in order. Its cost is the Euclidean distance
//! of each pair, plus a [`Gap`] for every point left out; the GED is the least such cost. Input is
//! checked once, when these types are made, so an algorithm given a [`Problem`] checks nothing.
//!
//! ```
//! use ged_core::{Gap, Matching, Problem, Sequence};
//!
//! let a = Sequence::new(vec![0.0, 10.0, 20.0, 30.0], 1)?;
//! let b = Sequence::new(vec![0.5, 20.0, 30.25, 50.0], 1)?;
//! let problem = Problem::new(&a, &b, Gap::new(1.0)?)?;
//! let matching = Matching::new([(0, 0), (2, 1), (3, 2)])?;
//! assert_eq!(problem.cost(&matching)?, 2.75);
//! # Ok::<(), ged_core::Error>(())
//! ```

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
