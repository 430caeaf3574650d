//! The colours of every format.
//!
//! The sequences differ in hue, lightness and width, and divergences in width and outline, so that
//! nothing rests on colour alone. The blue and the orange are Okabe and Ito's.

use ged_core::Side;

pub(crate) const DIVERGENCE: &str = "#111111";
pub(crate) const LINK: &str = "#8a8f98";
pub(crate) const FAINT: &str = "#d5d8dd";
pub(crate) const QUIET: &str = "#555b65";

pub(crate) fn colour(side: Side) -> &'static str {
    match side {
        Side::A => "#e69f00",
        Side::B => "#0072b2",
    }
}
