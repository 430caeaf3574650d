#![doc = include_str!("../README.md")]

mod batch;
mod engine;
mod kernel;
mod pair;
mod prune;
mod simd;
mod window;

pub use batch::{Batch, Query};
pub use engine::Engine;
pub use ged_core::{
    Alignment, Control, Distance, Error, Gap, Matching, Problem, Result, Sequence, Threads, Work,
};
pub use prune::corridor::Corridor;
pub use simd::backend::Backend;
pub use window::{Found, Window};
