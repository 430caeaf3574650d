#![doc = include_str!("../README.md")]

mod drawing;
mod findings;
mod format;
mod gallery;
mod geojson;
mod markup;
mod moment;
mod page;
mod render;
mod report;
mod style;
mod words;

pub use format::Format;
pub use gallery::Gallery;
pub use ged_core::{Divergence, Error, Gap, Matching, Position, Result, Sequence, Side};
pub use moment::Moment;
pub use report::Report;
