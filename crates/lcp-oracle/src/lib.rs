#![doc = include_str!("../README.md")]

mod error;
mod lcp_array;
mod oracle;
mod packed;
mod range_min;
mod suffix_array;
mod text;

pub use error::Error;
pub use oracle::{LcpOracle, PairOracle};
pub use range_min::RangeMin;
pub use suffix_array::SuffixArray;
pub use text::{Symbol, Text};
