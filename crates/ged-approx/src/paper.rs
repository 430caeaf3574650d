//! Algorithms 1 and 2 of Fox and Li. Each has a file, and both run the same `loops`.
//!
//! The paper's gap is 1, so its lengths are in gaps here. Its `n` is the longer length, `g` is a
//! guess at the distance, `Δ` is the side of a grid's cells, and `k` is the most edits of a trial.

mod algorithm1;
mod algorithm2;
mod filter;
mod loops;

pub(crate) use algorithm1::algorithm1;
pub(crate) use algorithm2::algorithm2;
