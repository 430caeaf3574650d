#![doc = include_str!("../README.md")]

mod equal_runs;
mod odometer;
mod search;
mod slider;

pub use ged_core::{Alignment, Control, Error, Gap, Matching, Problem, Result, Sequence, Work};
pub use search::{Aged, Labelled};
