//! What the fuzz targets share.

#[cfg(feature = "parsers")]
pub mod files;
#[cfg(feature = "engines")]
pub mod pairs;
