//! The chain of blocks, rising in both row and column, that saves most.
//!
//! It is the recurrence of a longest common subsequence, with weights. Each row covers a range of
//! columns, and neither end of that range may move left from one row to the next.

/// Steps of the traceback kept in a word, at two bits each.
const STEPS_PER_WORD: usize = 32;
/// A step's bits: the block is reached from its left, or else it is part of the chain.
const FROM_LEFT: u64 = 2;
const TAKEN: u64 = 1;

/// The table of the best total savings, built row by row.
pub(super) struct Chain {
    /// Entry c is the most that the rows so far save within the first c columns.
    totals: Vec<u64>,
    /// The columns that `totals` has reached.
    reached: usize,
    /// For each row, its first column, its length, and where its steps start.
    rows: Vec<(usize, usize, usize)>,
    steps: Vec<u64>,
}

impl Chain {
    pub(super) fn new(columns: usize) -> Self {
        Self {
            totals: vec![0; columns + 1],
            reached: 0,
            rows: Vec::new(),
            steps: Vec::new(),
        }
    }

    /// Adds a row whose blocks, from column `first` on, save this much.
    pub(super) fn push_row(&mut self, first: usize, savings: &[u32]) {
        let (end, furthest) = (first + savings.len(), self.totals[self.reached]);
        self.totals[self.reached..=end].fill(furthest);
        self.reached = end;
        self.rows.push((first, savings.len(), self.steps.len()));
        let (mut left, mut corner) = (self.totals[first], self.totals[first]);
        let words = self.totals[first + 1..=end].chunks_mut(STEPS_PER_WORD);
        for (totals, savings) in words.zip(savings.chunks(STEPS_PER_WORD)) {
            let mut word = 0;
            for (total, &saving) in totals.iter_mut().zip(savings) {
                let (above, taking) = (*total, corner + u64::from(saving));
                let own = above.max(taking);
                word = word << 2
                    | (u64::from(left > own) * FROM_LEFT)
                    | (u64::from(taking > above) * TAKEN);
                left = left.max(own);
                (corner, *total) = (above, left);
            }
            self.steps
                .push(word << (2 * (STEPS_PER_WORD - savings.len())));
        }
    }

    /// The rows and columns of the chain, in order.
    pub(super) fn blocks(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let (mut blocks, mut columns) = (Vec::new(), self.reached);
        for (row, &(first, len, start)) in self.rows.iter().enumerate().rev() {
            columns = columns.min(first + len);
            while columns > first {
                let x = columns - 1 - first;
                let step = self.steps[start + x / STEPS_PER_WORD]
                    >> (2 * (STEPS_PER_WORD - 1 - x % STEPS_PER_WORD));
                if step & FROM_LEFT != 0 {
                    columns -= 1;
                    continue;
                }
                if step & TAKEN != 0 {
                    columns -= 1;
                    blocks.push((row, columns));
                }
                break;
            }
        }
        blocks.into_iter().rev()
    }
}
