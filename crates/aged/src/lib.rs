#![doc = include_str!("../README.md")]

mod algorithm4;
mod arc_length;
mod blocks;
mod equal_runs;
mod search;

pub use ged_core::{Alignment, Control, Error, Gap, Matching, Problem, Result, Sequence, Work};
pub use search::{Aged, Labelled};
