//! The kinds of output.

use std::path::Path;

use ged_core::{Error, Result, Sequence};

/// What a [`Report`](crate::Report) is rendered as.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A picture; see [`Report::svg`](crate::Report::svg).
    Svg,
    /// A page to explore; see [`Report::html`](crate::Report::html).
    Html,
    /// Features for a GIS; see [`Report::geojson`](crate::Report::geojson).
    GeoJson,
}

impl Format {
    /// The format that a file's extension names, in any letter case: `.svg`, `.html`, `.htm` or
    /// `.geojson`. Fails on any other. The file is not touched.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("svg") => Ok(Self::Svg),
            Some("html" | "htm") => Ok(Self::Html),
            Some("geojson") => Ok(Self::GeoJson),
            _ => Err(Error::Option {
                name: "plot",
                reason: format!(
                    "must end in .svg, .html or .geojson, and \"{}\" does not",
                    path.display()
                ),
            }),
        }
    }

    /// Fails, in O(1), if this format cannot show the sequence: GeoJSON holds only latitude and
    /// longitude. Call it before a long comparison.
    pub fn check(self, sequence: &Sequence) -> Result<()> {
        if self == Self::GeoJson && !sequence.is_geographic() && !sequence.is_empty() {
            return Err(Error::Option {
                name: "plot",
                reason: "as GeoJSON needs latitude and longitude, and these are plain coordinates: use .svg or .html".into(),
            });
        }
        Ok(())
    }
}
