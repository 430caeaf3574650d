//! What there is to say about one file: notes on what was chosen, and warnings.

use ged_core::text::count;

#[derive(Debug, Default)]
pub(crate) struct Log {
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
    pub(crate) is_truncated: bool,
    /// The names of the coordinates, if only their order in the file says which is which.
    pub(crate) axes: Vec<String>,
}

impl Log {
    pub(crate) fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    pub(crate) fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }

    /// Notes that some things were passed over, if any were.
    pub(crate) fn skipped(&mut self, number: usize, noun: &str, reason: &str) {
        if number > 0 {
            self.note(format!("skipped {} {reason}", count(number, noun)).trim_end());
        }
    }

    pub(crate) fn truncated(&mut self) {
        self.is_truncated = true;
    }
}
