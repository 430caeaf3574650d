//! An alignment as runs of edits.

use std::fmt::Write;
use std::ops::Range;

/// What a run does on the way from `a` to `b`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Edit {
    /// Symbols of `a` stay as they are. CIGAR `=`.
    Match,
    /// Symbols of `a` are replaced, one for one, by different symbols of `b`. CIGAR `X`.
    Substitute,
    /// Symbols of `b` are added. CIGAR `I`.
    Insert,
    /// Symbols of `a` are dropped. CIGAR `D`.
    Delete,
}

/// A stretch of one kind of edit.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Run {
    /// The kind of edit.
    pub edit: Edit,
    /// The symbols of `a` that the run covers; empty for an insertion.
    pub a: Range<usize>,
    /// The symbols of `b` that the run covers; empty for a deletion.
    pub b: Range<usize>,
}

/// A cheapest way to turn `a` into `b`.
///
/// ```
/// let alignment = sed_band::align("kitten", "sitting", sed_band::Metric::Levenshtein);
/// assert_eq!(alignment.distance(), 3);
/// assert_eq!(alignment.cigar(), "1X3=1X1=1I");
/// assert_eq!(alignment.basic_cigar(), "6M1I");
/// assert!(alignment.pairs().eq([(1, 1), (2, 2), (3, 3), (5, 5)]));
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Alignment {
    distance: usize,
    runs: Vec<Run>,
}

impl Alignment {
    pub(crate) fn empty() -> Self {
        Self {
            distance: 0,
            runs: Vec::new(),
        }
    }

    /// Adds `len` edits at the end.
    pub(crate) fn push(&mut self, edit: Edit, len: usize) {
        if len == 0 {
            return;
        }
        if edit != Edit::Match {
            self.distance += len;
        }
        let (i, j) = self
            .runs
            .last()
            .map_or((0, 0), |run| (run.a.end, run.b.end));
        let a = i..if edit == Edit::Insert { i } else { i + len };
        let b = j..if edit == Edit::Delete { j } else { j + len };
        match self.runs.last_mut() {
            Some(last) if last.edit == edit => (last.a.end, last.b.end) = (a.end, b.end),
            _ => self.runs.push(Run { edit, a, b }),
        }
    }

    /// The number of edits, matches aside. O(1).
    pub fn distance(&self) -> usize {
        self.distance
    }

    /// The runs in order. They cover both texts, none is empty, and neighbours differ in kind, so
    /// there are at most `2 * distance + 1`. O(1).
    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    /// The positions `(i, j)` of the symbols that match, rising in both. O(1) a pair.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        let matches = self.runs.iter().filter(|run| run.edit == Edit::Match);
        matches.flat_map(|run| run.a.clone().zip(run.b.clone()))
    }

    /// The CIGAR string in the letters `=`, `X`, `I` and `D`, with `a` as the reference and `b` as
    /// the query. Empty if both texts are. O(1) a run.
    pub fn cigar(&self) -> String {
        self.spell('=', 'X')
    }

    /// The CIGAR string with `M` for matches and substitutions alike. O(1) a run.
    pub fn basic_cigar(&self) -> String {
        self.spell('M', 'M')
    }

    fn spell(&self, matched: char, substituted: char) -> String {
        let letter = |run: &Run| match run.edit {
            Edit::Match => matched,
            Edit::Substitute => substituted,
            Edit::Insert => 'I',
            Edit::Delete => 'D',
        };
        let mut cigar = String::new();
        for alike in self
            .runs
            .chunk_by(|left, right| letter(left) == letter(right))
        {
            let len: usize = alike.iter().map(|run| run.a.len().max(run.b.len())).sum();
            write!(cigar, "{len}{}", letter(&alike[0])).expect("a string takes any text");
        }
        cigar
    }
}
