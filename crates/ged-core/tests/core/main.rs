//! The core types as a dependant sees them.

mod public_api;
mod validation;
