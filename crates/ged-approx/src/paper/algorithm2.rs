//! A trial of Algorithm 2: points go to the corners of their cells, and those go to AGED.

use std::f64::consts::SQRT_2;

use aged::Aged;
use ged_core::{Control, MAX_MAGNITUDE, Matching, Points, Problem, Result, Sequence, Work};
use grid_hash::Grid;

use super::Trial;
use crate::waves::size;

#[derive(Clone)]
pub(super) struct Snapped<'a> {
    problem: Problem<'a>,
    alpha: f64,
    n: f64,
    root_d: f64,
    buffers: [Vec<f64>; 2],
    aged: Aged,
}

impl<'a> Snapped<'a> {
    pub(super) fn new(problem: &Problem<'a>, alpha: f64) -> Self {
        Self {
            problem: *problem,
            alpha,
            n: size(problem) as f64,
            root_d: (problem.dimension() as f64).sqrt(),
            buffers: Default::default(),
            aged: Aged::new(),
        }
    }
}

impl Trial for Snapped<'_> {
    fn last_guess(&self) -> f64 {
        self.n / self.alpha
    }

    fn side(&self, guess: f64) -> f64 {
        guess * self.alpha / self.n
    }

    /// The published factor holds up to dimension 33.
    fn max_edits(&self, guess: f64) -> f64 {
        (2.0 * self.root_d).max(4.0 * SQRT_2 + 6.0) * guess
    }

    /// Snapping moves each pair by less than a cell's diagonal, or twice that with rounding.
    fn ceiling(&self, guess: f64) -> f64 {
        3.0 * self.max_edits(guess) + 2.0 + 2.0 * self.root_d * guess * self.alpha
    }

    fn run(
        &mut self,
        grid: &Grid,
        max_edits: usize,
        control: &Control,
        work: &mut Work,
    ) -> Result<Option<Matching>> {
        let [for_a, for_b] = std::mem::take(&mut self.buffers);
        let (a, b) = (
            snap(grid, self.problem.a(), for_a)?,
            snap(grid, self.problem.b(), for_b)?,
        );
        self.aged = std::mem::take(&mut self.aged).control(control.clone());
        let found = self
            .aged
            .align_within(&Problem::new(&a, &b, self.problem.gap())?, max_edits)?;
        *work += self.aged.work();
        self.buffers = [a.into_coordinates(), b.into_coordinates()];
        Ok(found.map(|found| found.alignment.matching))
    }
}

fn snap(grid: &Grid, points: Points<'_>, mut corners: Vec<f64>) -> Result<Sequence> {
    grid.snap_into(points.coordinates(), &mut corners)
        .expect("the points are valid");
    // At the edge of the valid range a corner can lie beyond it, and is drawn back to its points.
    // A small cell cannot reach so far: there, each value is its own corner.
    if grid.side() > MAX_MAGNITUDE * f64::EPSILON {
        corners
            .iter_mut()
            .for_each(|x| *x = x.clamp(-MAX_MAGNITUDE, MAX_MAGNITUDE));
    }
    Sequence::new(corners, points.dimension())
}
