//! Notes on a comparison, each with the flag that would help.

use ged_core::text::Unit;
use geoedit::Note;

pub(super) fn word(note: &Note, unit: Unit) -> String {
    match *note {
        Note::SpacingDiffers { a, b, step, .. } => format!(
            "the spacing differs (a has a point every {}, b every {}), which lowers the similarity; add --resample {}",
            unit.rough(a),
            unit.rough(b),
            unit.typed(step),
        ),
        Note::Sparse { step, .. } => format!("{note}; add --resample {}", unit.typed(step)),
        Note::AxesSwapped if unit == Unit::Metres => {
            "hardly anything matches, but much would with latitude and longitude swapped in one file".into()
        }
        Note::GapTooSmall { gap, .. } => format!("{note}; try --gap {}", unit.typed(gap.get())),
        Note::FarApart { distance, .. } => {
            format!("{note}: {} or more, far beyond the gap", unit.rough(distance))
        }
        Note::AlphaClamped { asked, used, .. } => format!(
            "--alpha {} is outside the range for this length, and was clamped to {}",
            Unit::Plain.typed(asked),
            Unit::Plain.rough(used),
        ),
        Note::EmptyMatching => format!("{note}; try --method approx"),
        _ => note.to_string(),
    }
}
