//! Notes on a comparison, each with the flag that would help.

use geoedit::Note;

use crate::length::Unit;
use crate::words::{rough, typed};

pub(super) fn word(note: &Note, unit: Unit) -> String {
    match *note {
        Note::SpacingDiffers { a, b, step, .. } => format!(
            "the spacing differs (a has a point every {}, b every {}), which lowers the similarity; add --resample {}",
            rough(a, unit),
            rough(b, unit),
            typed(step, unit),
        ),
        Note::Sparse { step, .. } => format!("{note}; add --resample {}", typed(step, unit)),
        Note::AxesSwapped if unit == Unit::Metres => {
            "hardly anything matches, but much would with latitude and longitude swapped in one file".into()
        }
        Note::GapTooSmall { gap, .. } => format!("{note}; try --gap {}", typed(gap.get(), unit)),
        Note::FarApart { distance, .. } => {
            format!("{note}: {} or more, far beyond the gap", rough(distance, unit))
        }
        Note::AlphaClamped { asked, used, .. } => format!(
            "--alpha {} is outside the range for this length, and was clamped to {}",
            typed(asked, Unit::Unknown),
            rough(used, Unit::Unknown),
        ),
        Note::EmptyMatching => format!("{note}; try --method approx"),
        _ => note.to_string(),
    }
}
