//! The values of the options that settle what a file leaves open. Each parses from a word.

use std::str::FromStr;

use crate::{Error, Result};

/// What stands between the cells of a table. Parses from the character, `tab` or `space`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Delimiter(pub(crate) u8);

impl Delimiter {
    /// A comma.
    pub const COMMA: Self = Self(b',');
    /// A semicolon.
    pub const SEMICOLON: Self = Self(b';');
    /// A tab.
    pub const TAB: Self = Self(b'\t');
    /// Any run of spaces and tabs.
    pub const SPACE: Self = Self(b' ');
}

impl FromStr for Delimiter {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_ascii_lowercase().as_bytes() {
            b"comma" => Ok(Self::COMMA),
            b"semicolon" => Ok(Self::SEMICOLON),
            b"tab" | b"\t" | b"\\t" => Ok(Self::TAB),
            b"space" | b" " => Ok(Self::SPACE),
            &[mark] if mark.is_ascii_punctuation() && !b"\".+-".contains(&mark) => Ok(Self(mark)),
            _ => Err(Error::bad_option(format!(
                "the delimiter must be tab, space or one mark such as , ; or |, not {text:?}"
            ))),
        }
    }
}

/// The decimal mark of a table; the other mark may group thousands. Parses from `point` or `comma`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl Decimal {
    pub(crate) fn mark(self) -> u8 {
        match self {
            Self::Point => b'.',
            Self::Comma => b',',
        }
    }
}

impl FromStr for Decimal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_ascii_lowercase().as_str() {
            "point" | "dot" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err(Error::bad_option(format!(
                "the decimal mark must be point or comma, not {text:?}"
            ))),
        }
    }
}

/// Where a table names its columns. Parses from a line number or `none`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Header {
    /// Nowhere: the data starts at the first row that holds a number.
    None,
    /// On this line, counted from 1. The lines above it are passed over.
    Line(u64),
}

impl FromStr for Header {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.parse() {
            Ok(line) if line > 0 => Ok(Self::Line(line)),
            _ if text.eq_ignore_ascii_case("none") => Ok(Self::None),
            _ => Err(Error::bad_option(format!(
                "the header must be a line number from 1, or none, not {text:?}"
            ))),
        }
    }
}

/// What the columns of a table or array mean. Parses from `lat-lon`, `lon-lat` or `plain`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coordinates {
    /// Latitude, then longitude, in degrees; a third column is the elevation in metres.
    LatLon,
    /// Longitude, then latitude, in degrees; a third column is the elevation in metres.
    LonLat,
    /// Plain numbers, even under the names of latitude and longitude.
    Plain,
}

impl FromStr for Coordinates {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text
            .to_ascii_lowercase()
            .replace(['-', '_', ','], "")
            .as_str()
        {
            "latlon" => Ok(Self::LatLon),
            "lonlat" => Ok(Self::LonLat),
            "plain" => Ok(Self::Plain),
            _ => Err(Error::bad_option(format!(
                "the coordinates must be lat-lon, lon-lat or plain, not {text:?}"
            ))),
        }
    }
}

/// A number of bytes from text such as `8GiB`, `500 MB` or `1000`, for
/// [`Reader::max_decompressed`](crate::Reader::max_decompressed). `KB` to `TB` are powers of 1,000;
/// `KiB` to `TiB`, and the bare letters, are powers of 1,024.
pub fn parse_size(text: &str) -> Result<u64> {
    let lower = text.trim().to_ascii_lowercase();
    let number = lower.trim_end_matches(char::is_alphabetic);
    let scale = match lower.as_bytes()[number.len()..] {
        [] | [b'b'] => Some(1.0),
        [prefix, ref rest @ ..] => b"kmgt"
            .iter()
            .zip(1..)
            .find(|(p, _)| **p == prefix)
            .and_then(|(_, power)| match rest {
                b"b" => Some(1000_f64.powi(power)),
                b"" | b"ib" => Some(1024_f64.powi(power)),
                _ => None,
            }),
    };
    match (number.trim().parse::<f64>(), scale) {
        (Ok(number), Some(scale)) if number * scale >= 1.0 => Ok((number * scale) as u64),
        _ => Err(Error::bad_option(format!(
            "the size must be a positive number of bytes, such as 8GiB, not {text:?}"
        ))),
    }
}
