//! Notes on a comparison, each with the flag that would help.

use ged_core::text::Unit;
use geoedit::Note;

/// Beside a route verdict, a note says what it is about: the verdict needs none of these cures.
pub(super) fn word(note: &Note, unit: Unit, has_route: bool) -> String {
    let is_about_both = matches!(note, Note::AxesSwapped | Note::FarApart { .. });
    let scope = if has_route && !is_about_both {
        "for the edit distance only: "
    } else {
        ""
    };
    format!("{scope}{}", sentence(note, unit))
}

fn sentence(note: &Note, unit: Unit) -> String {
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
        Note::Reversed => format!("{note}; add --reverse"),
        Note::HeightsOffset { offset, .. } => format!(
            "the heights differ by a constant (b is {} {} a), which lowers the similarity; add --level-heights",
            unit.rough(offset.abs()),
            if offset > 0.0 { "above" } else { "below" },
        ),
        Note::EmptyMatching => format!("{note}; try --method approx"),
        _ => note.to_string(),
    }
}
