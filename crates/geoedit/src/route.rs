//! Questions about the ground covered: is this the same route, where did the two part, who was
//! faster where, when was a segment done, and which of many tracks are one route.
//!
//! The edit distance is a sum over points, so it depends on how a device sampled. These answers do
//! not: each track is cleaned and spaced evenly before it is aligned. Each function takes its
//! [tolerance](crate::Comparer::tolerance), threads and control from a
//! [`Comparer`](crate::Comparer), and no result depends on the thread count. Heights are ignored.
//!
//! ```
//! use geoedit::route::{self, Direction, Track};
//! use geoedit::{Comparer, Position, Sequence};
//!
//! let north = |step: u32| Position::new(47.0 + 1e-4 * f64::from(step), 8.0);
//! let plan = Sequence::from_positions([north(100), north(0)])?;
//! let run = Sequence::from_positions((0..=100).map(north))?;
//! let verdict = route::compare_routes(&Comparer::new(), Track::new(&plan), Track::new(&run))?;
//! assert!(verdict.same && verdict.direction == Direction::Reversed);
//!
//! let times: Vec<f64> = (0..=100).map(|step| 4.0 * f64::from(step)).collect();
//! let segment = Sequence::from_positions([north(20), north(70)])?;
//! let efforts = route::efforts(&Comparer::new(), &segment, &[Track::timed(&run, Some(&times))?])?;
//! assert_eq!(efforts[0].seconds.round(), 200.0);
//! # Ok::<(), geoedit::Error>(())
//! ```

mod arrangement;
mod cleaned;
mod compare;
mod course;
mod detours;
mod efforts;
mod fit;
mod groups;
mod heading;
mod representatives;
mod splits;
mod stops;
mod track;
mod tuning;
mod verdict;
mod words;

pub use compare::compare_routes;
pub use efforts::{Effort, efforts};
pub use groups::{Group, group};
pub use track::Track;
pub use verdict::{Coverage, Detour, DetourKind, Direction, Offset, Split, Stop, Stretch, Verdict};
#[doc(hidden)]
pub use words::Words;
