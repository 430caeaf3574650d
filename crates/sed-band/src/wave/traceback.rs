//! The few waves that are kept for the traceback.
//!
//! A sweep over k waves keeps at most `KEPT` of them, evenly spaced. To step back from one kept
//! wave to the one before, the waves between are swept again, but only on the diagonals that can
//! reach the path. Such a sweep is `KEPT` times shorter and about as many times narrower, so all
//! sweeps together take O(k) memory and little more time than the first.

use super::wave_buf::{Front, Goal};

const KEPT: usize = 32;

/// A stack of waves, the latest on top. Popped waves keep their memory for the next push.
#[derive(Debug, Clone, Default)]
pub(super) struct Checkpoints {
    fronts: Vec<Front>,
    len: usize,
}

impl Checkpoints {
    /// The waves from one kept wave to the next, in a sweep over this many.
    pub(super) fn spacing(waves: usize) -> usize {
        waves.div_ceil(KEPT).max(1)
    }

    pub(super) fn clear(&mut self) {
        self.len = 0;
    }

    pub(super) fn push(&mut self, front: &Front, goal: Goal) {
        if self.len == self.fronts.len() {
            self.fronts.push(Front::default());
        }
        self.fronts[self.len].copy_from(front, goal);
        self.len += 1;
    }

    /// For the first sweep, whose length is not known: when the stack is full, drops every second
    /// wave and doubles the spacing.
    pub(super) fn thin(&mut self, spacing: &mut usize) {
        if self.len > 2 * KEPT {
            self.len = self.len.div_ceil(2);
            for index in 1..self.len {
                self.fronts.swap(index, 2 * index);
            }
            *spacing *= 2;
        }
    }

    /// Drops the waves from number `edits` on, which must not be 0, and gives the latest one left.
    pub(super) fn latest_before(&mut self, edits: usize) -> &Front {
        while self.fronts[self.len - 1].edits >= edits {
            self.len -= 1;
        }
        &self.fronts[self.len - 1]
    }
}
