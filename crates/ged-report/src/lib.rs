#![doc = include_str!("../README.md")]

mod drawing;
mod format;
mod geojson;
mod moment;
mod offsets;
mod page;
mod principal;
mod projection;
mod report;
mod text;
mod thin;

pub use format::Format;
pub use ged_core::{Divergence, Error, Gap, Matching, Position, Result, Sequence, Side};
pub use moment::Moment;
pub use report::Report;
