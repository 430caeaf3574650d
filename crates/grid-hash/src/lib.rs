#![doc = include_str!("../README.md")]

mod axis;
mod error;
mod grid;
mod symbols;

pub use error::Error;
pub use grid::Grid;
pub use symbols::Symbols;
