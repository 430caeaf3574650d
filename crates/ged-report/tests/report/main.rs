//! The reports, read back by independent XML and JSON parsers.

mod gallery;
mod geojson;
mod long_input;
mod parsed;
mod picture;
mod public_api;
mod route;
