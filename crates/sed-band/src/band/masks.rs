//! Which rows of a strip hold the symbol of each column.
//!
//! The table is made anew for each strip, so it stays in the first-level cache for any alphabet.

use std::ops::Range;

use super::row::BITS;
use super::strip::{LANES, UNROLL};
use crate::symbols::Unit;

/// Whether the texts are read from their starts or from their ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    /// The symbols at a range of positions, counted in this direction.
    pub(super) fn part<S>(self, text: &[S], range: Range<usize>) -> &[S] {
        match self {
            Self::Forward => &text[range],
            Self::Backward => &text[text.len() - range.end..text.len() - range.start],
        }
    }
}

/// A bit for each row of a strip, in one cache line.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Mask(pub(super) [u64; LANES]);

#[derive(Debug, Clone, Default)]
pub(super) struct Masks {
    /// The rows of the strip. The last is the highest bit of a lane, so lane 0 may start late.
    pub(super) height: usize,
    /// The columns of the strip.
    pub(super) width: usize,
    /// One mask for each symbol in the strip's rows. Slot 0 is empty, for all other symbols.
    pub(super) table: Vec<Mask>,
    /// The slot of each column, and then slot 0 until the last lane has finished.
    pub(super) columns: Vec<u16>,
    /// The slot of each symbol: all 0 between strips.
    slots: Vec<u16>,
}

impl Masks {
    /// Whether a table indexed by the symbols of `a` would be out of proportion to the texts.
    pub(super) fn is_too_sparse<S: Unit>(&self, a: &[S], b: &[S]) -> bool {
        let limit = self.slots.len().max(8 * (a.len() + b.len()));
        S::WIDTH > 1 && a.iter().copied().map(Into::into).fold(0, u32::max) as usize > limit
    }

    /// Prepares the strip with these rows and columns.
    pub(super) fn load<S: Unit>(&mut self, rows: &[S], columns: &[S], direction: Direction) {
        (self.height, self.width) = (rows.len(), columns.len());
        match direction {
            Direction::Forward => self.fill(rows.iter().map(index), columns.iter().map(index)),
            Direction::Backward => self.fill(
                rows.iter().rev().map(index),
                columns.iter().rev().map(index),
            ),
        }
        if S::WIDTH == 1 {
            self.slots[..256].fill(0);
        } else {
            rows.iter().for_each(|symbol| self.slots[index(symbol)] = 0);
        }
    }

    #[inline(always)]
    fn fill(&mut self, rows: impl Iterator<Item = usize>, columns: impl Iterator<Item = usize>) {
        if self.slots.is_empty() {
            self.slots.resize(256, 0);
            self.table.reserve(64);
        }
        self.table.clear();
        self.table.push(Mask::default());
        for (bit, symbol) in (self.unused_bits()..).zip(rows) {
            let slot = match self.slots.get(symbol) {
                Some(&slot) if slot != 0 => usize::from(slot),
                _ => self.add_slot(symbol),
            };
            self.table[slot].0[bit / BITS % LANES] |= 1 << (bit % BITS);
        }
        let slots = &self.slots[..];
        self.columns.clear();
        self.columns.reserve(self.width + LANES + UNROLL);
        self.columns
            .extend(columns.map(|symbol| slots.get(symbol).copied().unwrap_or(0)));
        self.columns
            .resize((self.width + self.last_lane()).next_multiple_of(UNROLL), 0);
    }

    fn add_slot(&mut self, symbol: usize) -> usize {
        if symbol >= self.slots.len() {
            self.slots.resize((symbol + 1).next_multiple_of(4096), 0);
        }
        self.slots[symbol] = self.table.len() as u16;
        self.table.push(Mask::default());
        self.table.len() - 1
    }

    /// The low bits of lane 0 that stand for no row.
    pub(super) fn unused_bits(&self) -> usize {
        self.height.next_multiple_of(BITS) - self.height
    }

    /// The lane that holds the last row.
    pub(super) fn last_lane(&self) -> usize {
        (self.height - 1) / BITS
    }
}

#[inline(always)]
fn index<S: Unit>(symbol: &S) -> usize {
    (*symbol).into() as usize
}
