//! The contract of the README, as seen from outside.

mod contract;
mod probability;
mod public_api;
