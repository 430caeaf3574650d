#![doc = include_str!("../README.md")]

mod approximator;
mod certified;
mod methods;
mod paper;

pub use approximator::{Approximation, Approximator};
pub use ged_core::{
    Alignment, Control, Error, Gap, Matching, Problem, Result, Sequence, Threads, Work,
};
pub use methods::refine;

/// The longer length, and at least 1: the paper's n, and the docs' N.
fn size(problem: &Problem<'_>) -> usize {
    problem.a().len().max(problem.b().len()).max(1)
}
