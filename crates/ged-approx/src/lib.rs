#![doc = include_str!("../README.md")]

mod approximator;
mod certified;
mod paper;
mod waves;

pub use approximator::{Approximation, Approximator, refine};
pub use ged_core::{
    Alignment, Control, Error, Gap, Matching, Problem, Result, Sequence, Threads, Work,
};
