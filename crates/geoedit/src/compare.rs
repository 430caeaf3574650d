//! Two sequences: their distance by any method, where they part, and what to know about the score.

mod comparer;
mod divergences;
mod method;
mod notes;
mod offsets;
mod score;

pub use comparer::{Comparer, align, default_gap, distance};
pub use method::Method;
pub use notes::Note;
pub(crate) use notes::Spacing;
pub use offsets::Offsets;
pub use score::{Comparison, Score};
