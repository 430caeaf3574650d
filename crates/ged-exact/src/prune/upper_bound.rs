//! Pruning by an upper bound on the distance, after Ukkonen.
//!
//! Each diagonal between a cell and the end costs one gap to cross. A cell is *live* if its cost
//! plus those gaps is within the bound, and only live cells need to be right. A pass under a bound
//! either finds the distance or proves it larger, so a bound that is a mere guess is safe.

use std::ops::Range;

use ged_core::Problem;

use crate::kernel::ROWS;

/// Every matching leaves out the difference in length.
pub(crate) fn length_bound(problem: &Problem<'_>) -> f64 {
    problem.gap().get() * problem.a().len().abs_diff(problem.b().len()) as f64
}

/// The cost of a path as a bound for a pass that adds it up in another order.
pub(crate) fn with_margin(cost: f64) -> f64 {
    cost * (1.0 + 1e-9)
}

/// Far lower bounds to try before `bound`, rising, in case the beam that gave it lost its way, as
/// it does at a long cut in a near copy.
pub(crate) fn guesses(problem: &Problem<'_>, bound: f64) -> impl Iterator<Item = f64> + use<> {
    /// A guess that is too low dies early: at a sixteenth of the distance it wastes under 1%.
    const FIRST: f64 = 16.0;
    const STEP: f64 = 4.0;
    let (floor, narrowest) = (
        length_bound(problem),
        (2 * ROWS) as f64 * problem.gap().get(),
    );
    let excesses = std::iter::successors(Some((bound - floor) / FIRST), |last| Some(last / STEP));
    let excesses: Vec<_> = excesses.take_while(|&excess| excess > narrowest).collect();
    excesses.into_iter().rev().map(move |excess| floor + excess)
}

/// The number of a cell's diagonal.
#[inline]
pub(crate) fn diagonal((row, column): (usize, usize)) -> isize {
    column as isize - row as isize
}

/// What is known of the paths through one block.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Passage {
    /// They pass neither above nor left of this cell, counted from the block's corner.
    pub(crate) first: (usize, usize),
    /// The most that they cost at any of its cells.
    pub(crate) ceiling: f64,
}

/// The diagonal on which paths must end, and the most that they may cost.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Goal {
    diagonal: isize,
    limit: f64,
    gap: f64,
    passage: Passage,
}

impl Goal {
    pub(crate) fn new(end: (usize, usize), bound: f64, gap: f64) -> Self {
        Self {
            diagonal: diagonal(end),
            // The margin is far above any rounding, so no cell of a best path is ever lost.
            limit: bound * (1.0 + 1e-10),
            gap,
            passage: Passage {
                first: (0, 0),
                ceiling: f64::INFINITY,
            },
        }
    }

    /// The same goal, for one block.
    pub(crate) fn through(self, passage: Passage) -> Self {
        Self { passage, ..self }
    }

    /// The same goal, with cells counted from `origin` and costs from `base`.
    pub(crate) fn relative_to(mut self, origin: (usize, usize), base: f64) -> Self {
        self.diagonal -= diagonal(origin);
        self.limit -= base;
        self.passage.ceiling -= base;
        self
    }

    #[inline]
    pub(crate) fn is_live(self, cost: f64, diagonal: isize) -> bool {
        let gaps = self.gap * (self.diagonal - diagonal).abs() as f64;
        cost + gaps <= self.limit && cost <= self.passage.ceiling
    }
}

/// The diagonals of a block that may still hold a live cell, from `low` to `high`. Costs never fall
/// along a diagonal, so one that has died stays dead. Cells are counted from the block's corner.
pub(crate) struct LiveDiagonals {
    low: isize,
    high: isize,
    width: usize,
    goal: Goal,
}

impl LiveDiagonals {
    /// From the top and left borders, which both start with the corner; `None` if all are dead.
    pub(crate) fn new(goal: Goal, top: &[f64], left: &[f64]) -> Option<Self> {
        let mut live = (1 - left.len() as isize..top.len() as isize).filter(|&diagonal| {
            let border = if diagonal < 0 { left } else { top };
            goal.is_live(border[diagonal.unsigned_abs()], diagonal)
        });
        let low = live.next()?;
        Some(Self {
            low,
            high: live.next_back().unwrap_or(low),
            width: top.len() - 1,
            goal,
        })
    }

    /// Drops the outer diagonals that have left the block, or are dead in `cells`: a piece of a row
    /// that starts at the cell `first`.
    pub(crate) fn narrow(&mut self, cells: &[f64], first: (usize, usize)) {
        self.high = self.high.min(diagonal((first.0, self.width)));
        let is_dead = |on: isize| {
            let index = usize::try_from(on - diagonal(first)).ok();
            let cell = index.and_then(|index| cells.get(index));
            cell.is_some_and(|&cost| !self.goal.is_live(cost, on))
        };
        while self.low <= self.high && is_dead(self.low) {
            self.low += 1;
        }
        while self.low <= self.high && is_dead(self.high) {
            self.high -= 1;
        }
    }

    /// The columns in which the strip that starts at `row` meets a live diagonal.
    pub(crate) fn columns(&self, row: usize) -> Range<usize> {
        let column = |row: usize, on: isize| row.saturating_add_signed(on).min(self.width);
        let (first_row, first_column) = self.goal.passage.first;
        if self.low > self.high || row + ROWS <= first_row {
            return 0..0;
        }
        column(row, self.low).max(first_column)..column(row + ROWS, self.high)
    }
}
