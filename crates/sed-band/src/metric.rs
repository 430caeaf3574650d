//! Which edits are allowed.

/// Which edits are allowed. Each costs 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Metric {
    /// Insertions and deletions, as `diff` counts them. The distance is the two lengths together,
    /// less twice the length of the longest common subsequence.
    Indel,
    /// Insertions, deletions and substitutions.
    Levenshtein,
}

impl Metric {
    /// The greatest distance that texts of these lengths can have.
    pub(crate) fn ceiling(self, m: usize, n: usize) -> usize {
        match self {
            Self::Indel => m + n,
            Self::Levenshtein => m.max(n),
        }
    }

    /// The step between the diagonals of a wave, and between the distances that two lengths allow.
    pub(crate) fn step(self) -> usize {
        match self {
            Self::Indel => 2,
            Self::Levenshtein => 1,
        }
    }

    /// The greatest possible distance that is at most `max_distance`, if there is one.
    pub(crate) fn tighten(self, m: usize, n: usize, max_distance: usize) -> Option<usize> {
        let bound = max_distance.min(self.ceiling(m, n));
        let slack = bound.checked_sub(m.abs_diff(n))?;
        Some(bound - slack % self.step())
    }
}
