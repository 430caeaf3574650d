//! The engine as a dependant sees it.

mod cases;
mod public_api;
mod work;
