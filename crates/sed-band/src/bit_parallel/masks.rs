//! Which rows of a strip hold the symbol of each column.
//!
//! The table is made anew for each strip, so it stays in the first-level cache for any alphabet.

use super::row::BITS;
use crate::symbols::Unit;
use crate::tuning::{SLOTS_PER_SYMBOL, STRIP_HEIGHT};

pub(super) const LANES: usize = STRIP_HEIGHT / BITS;

/// The kernel takes this many columns a turn: its longest delay, so that delaying needs no moves.
pub(super) const UNROLL: usize = 4;

/// A bit for each row of a strip, in one cache line.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Mask(pub(super) [u64; LANES]);

#[derive(Debug, Clone, Default)]
pub(super) struct Masks {
    /// The rows of the strip. The last is the highest bit of a lane, so lane 0 may start late.
    pub(super) height: usize,
    /// Every bit but those of lane 0 that come before the first row.
    pub(super) in_use: Mask,
    /// The columns of the strip.
    pub(super) width: usize,
    /// A mask for each byte; or for each wide symbol in the strip's rows, after an empty one that
    /// serves all others.
    pub(super) table: Vec<Mask>,
    /// For each column its *slot*, the index of its mask; then padding until the last lane
    /// finishes.
    pub(super) columns: Vec<u16>,
    /// The slot of each wide symbol: all 0 between strips.
    slots: Vec<u16>,
}

impl Masks {
    /// Whether a table indexed by the symbols of `a` would be out of proportion to the texts.
    pub(super) fn is_too_sparse<S: Unit>(&self, a: &[S], b: &[S]) -> bool {
        let limit = self.slots.len().max(SLOTS_PER_SYMBOL * (a.len() + b.len()));
        S::WIDTH > 1 && a.iter().copied().map(Into::into).fold(0, u32::max) as usize > limit
    }

    /// Prepares the strip with these rows and columns.
    pub(super) fn load<'a, S: Unit>(
        &mut self,
        rows: impl ExactSizeIterator<Item = &'a S> + Clone,
        columns: impl ExactSizeIterator<Item = &'a S>,
    ) {
        (self.height, self.width) = (rows.len(), columns.len());
        self.in_use = Mask([!0; LANES]);
        self.in_use.0[0] <<= self.height.next_multiple_of(BITS) - self.height;
        let steps = (self.width + self.last_lane()).next_multiple_of(UNROLL);
        self.table.clear();
        self.columns.clear();
        self.columns.reserve(steps);
        if S::WIDTH == 1 {
            // A byte is its own slot.
            self.table.resize(256, Mask::default());
            self.mark(rows, |_, symbol| symbol);
            self.columns
                .extend(columns.map(|symbol| index(symbol) as u16));
        } else {
            self.table.push(Mask::default());
            self.mark(rows.clone(), |masks, symbol| {
                match masks.slots.get(symbol) {
                    Some(&slot) if slot != 0 => usize::from(slot),
                    _ => masks.add_slot(symbol),
                }
            });
            let slots = &mut self.slots[..];
            self.columns
                .extend(columns.map(|symbol| slots.get(index(symbol)).copied().unwrap_or(0)));
            rows.for_each(|symbol| slots[index(symbol)] = 0);
        }
        self.columns.resize(steps, 0);
    }

    /// Sets each row's bit in the mask of its symbol.
    #[inline(always)]
    fn mark<'a, S: Unit>(
        &mut self,
        mut rows: impl Iterator<Item = &'a S>,
        slot_of: impl Fn(&mut Self, usize) -> usize,
    ) {
        for lane in 0..LANES {
            let first = self.in_use.0[lane].trailing_zeros() as usize;
            let mut bit = 1 << first;
            for symbol in rows.by_ref().take(BITS - first) {
                let slot = slot_of(self, index(symbol));
                self.table[slot].0[lane] |= bit;
                bit <<= 1;
            }
        }
    }

    #[inline]
    fn add_slot(&mut self, symbol: usize) -> usize {
        if symbol >= self.slots.len() {
            self.slots.resize((symbol + 1).next_multiple_of(4096), 0);
        }
        self.slots[symbol] = self.table.len() as u16;
        self.table.push(Mask::default());
        self.table.len() - 1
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
