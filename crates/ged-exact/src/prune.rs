//! The ways to leave cells of the table out. None of them changes an answer.
//!
//! [`boxes`] finds where points are too far apart to match, and [`skip`] carries costs across those
//! parts. [`upper_bound`] drops cells that cost too much already, with a bound from a [`beam`], and
//! [`cost_to_go`] drops blocks that will cost too much by the end.

pub(crate) mod beam;
pub(crate) mod boxes;
pub(crate) mod corridor;
pub(crate) mod cost_to_go;
pub(crate) mod skip;
pub(crate) mod upper_bound;
