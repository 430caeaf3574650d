#![doc = include_str!("../README.md")]

#[path = "simd/backend.rs"]
mod backend;
mod batch;
#[path = "prune/beam.rs"]
mod beam;
#[path = "pair/block.rs"]
mod block;
#[path = "pair/block_trace.rs"]
mod block_trace;
#[path = "pair/borders.rs"]
mod borders;
#[path = "prune/upper_bound.rs"]
mod bound;
#[path = "prune/boxes.rs"]
mod boxes;
#[path = "prune/corridor.rs"]
mod corridor;
#[path = "pair/rounds.rs"]
mod crew;
mod engine;
mod kernel;
#[path = "simd.rs"]
mod lanes;
#[path = "prune/cost_to_go.rs"]
mod screen;
#[path = "prune/skip.rs"]
mod skip;
#[path = "pair.rs"]
mod solve;
#[path = "kernel/exact.rs"]
mod strip;
#[path = "pair/pass.rs"]
mod sweep;
#[path = "pair/table.rs"]
mod table;
#[path = "pair/trace.rs"]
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
