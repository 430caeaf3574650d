//! The colours of every format.
//!
//! The sequences differ in hue, lightness and width, and divergences in width and outline, so that
//! nothing rests on colour alone. The blue and the orange are Okabe and Ito's.

use ged_core::Side;

pub(crate) const DIVERGENCE: &str = "#111111";
pub(crate) const LINK: &str = "#8a8f98";
/// Behind both tracks, along a detour and along a dropout.
pub(crate) const DETOUR: &str = "#f2b8d8";
pub(crate) const UNKNOWN: &str = "#e3e5e9";
/// The other tracks of a route, under the one that stands for it.
pub(crate) const MEMBER: &str = "#c3dcee";
pub(crate) const FAINT: &str = "#d5d8dd";
pub(crate) const QUIET: &str = "#555b65";

pub(crate) fn colour(side: Side) -> &'static str {
    match side {
        Side::A => "#e69f00",
        Side::B => "#0072b2",
    }
}

/// The colour of a sequence, dark enough for small text.
pub(crate) fn ink(side: Side) -> &'static str {
    match side {
        Side::A => "#946200",
        Side::B => colour(side),
    }
}
