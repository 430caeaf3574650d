//! What the wave method asks of the two sequences.

/// Two sequences, as the wave method sees them.
pub trait Slide {
    /// The lengths of `a` and of `b`, each below 2³¹.
    fn lengths(&self) -> (usize, usize);

    /// How many pairs, from `a[i]` with `b[j]` on, are passed for free.
    ///
    /// `i` and `j` may equal the lengths, and the slide must not pass the end of either sequence.
    /// It may depend on where it starts, but must always give the same answer for the same start,
    /// because an alignment repeats some slides.
    fn slide(&mut self, i: usize, j: usize) -> usize;

    /// Adds its [`slide`](Self::slide) to every row of a wave. Override it to vectorise the slides.
    fn slide_wave(&mut self, mut wave: Wave<'_>) {
        let (mut diagonal, step) = (wave.first_diagonal(), wave.step());
        for row in wave.rows_mut() {
            let i = *row as usize;
            *row += self.slide(i, i.wrapping_add_signed(diagonal)) as u32;
            diagonal += step as isize;
        }
    }
}

/// The cells at which the slides of one wave start. Every method is O(1).
///
/// Entry `x` is the cell with `i = rows[x]` and `j = i + first_diagonal + x * step`. All of them lie
/// in the table: `i <= a.len()` and `j <= b.len()`.
#[derive(Debug)]
pub struct Wave<'a> {
    pub(super) first_diagonal: isize,
    pub(super) step: usize,
    pub(super) rows: &'a mut [u32],
}

impl Wave<'_> {
    /// The diagonal `j - i` of the first entry.
    #[inline]
    pub fn first_diagonal(&self) -> isize {
        self.first_diagonal
    }

    /// The step from one entry's diagonal to the next: 1, or 2 without substitutions.
    #[inline]
    pub fn step(&self) -> usize {
        self.step
    }

    /// The row of each entry, to be moved to the end of its slide.
    #[inline]
    pub fn rows_mut(&mut self) -> &mut [u32] {
        self.rows
    }
}
