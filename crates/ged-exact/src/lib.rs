#![doc = include_str!("../README.md")]

mod backend;
mod batch;
mod beam;
mod block;
mod block_trace;
mod borders;
mod bound;
mod boxes;
mod corridor;
mod crew;
mod engine;
mod kernel;
mod lanes;
mod screen;
mod skip;
mod solve;
mod strip;
mod sweep;
mod table;
mod trace;
mod window;

pub use backend::Backend;
pub use batch::{Batch, Query};
pub use corridor::Corridor;
pub use engine::Engine;
pub use ged_core::{
    Alignment, Control, Distance, Error, Gap, Matching, Problem, Result, Sequence, Threads, Work,
};
pub use window::{Found, Window};
