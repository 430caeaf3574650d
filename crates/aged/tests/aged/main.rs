//! AGED as seen from outside.

mod bounds;
mod public_api;
mod work;
