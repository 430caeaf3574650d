//! A start for sequences that overlap, such as two windows of one recording.
//!
//! In a smooth signal, a short probe fits many places by chance, and hides the one true fit. So a
//! few long probes each vote for their best diagonal. If several votes are close, that is no chance.

use ged_core::{Alignment, Control, Matching, Problem, Result};
use ged_exact::Engine;

use super::measure::Prober;
use super::straight_line;
use crate::certified::refine::around;
use crate::certified::tuning::{self, LONG_PROBES, PART_SPACING, PARTS, PROBE};

/// The best matching around a far diagonal, or the straight line if none wins the vote, in O(N).
pub(super) fn start(
    engine: &Engine,
    problem: &Problem<'_>,
    control: &Control,
) -> Result<Alignment> {
    let (m, n) = (problem.a().len(), problem.b().len());
    if m < LONG_PROBES * PARTS * PART_SPACING {
        return straight_line(problem);
    }
    let mut start = match guide(&votes(problem, control)?, m, n) {
        Some(guide) => around(engine, problem, &guide, tuning::SHIFTED_RADIUS)?,
        None => straight_line(problem)?,
    };
    start.work.cells += (LONG_PROBES * PARTS * PROBE) as u64 * n as u64;
    Ok(start)
}

/// For each long probe, its first row and the first column at which it fits best.
fn votes(problem: &Problem<'_>, control: &Control) -> Result<Vec<(usize, usize)>> {
    let (stride, n) = (problem.a().len() / LONG_PROBES, problem.b().len());
    let mut prober = Prober::new(problem);
    let (mut votes, mut savings, mut totals) = (Vec::new(), vec![0; n], vec![0; n]);
    for row in (0..LONG_PROBES).map(|x| stride * x + stride / 2 - PARTS * PART_SPACING / 2) {
        totals.fill(0);
        for down in (0..PARTS).map(|part| part * PART_SPACING) {
            control.check()?;
            prober.measure(row + down, down as isize, 1, &mut savings);
            for (total, saving) in totals.iter_mut().zip(&savings) {
                *total += saving;
            }
        }
        let most = totals.iter().max();
        let column = totals.iter().position(|total| Some(total) == most);
        votes.extend(column.map(|column| (row, column)));
    }
    Ok(votes)
}

/// A path through the largest cluster of votes around a far diagonal, if it is large enough.
fn guide(votes: &[(usize, usize)], m: usize, n: usize) -> Option<Matching> {
    let diagonal = |&(i, j): &(usize, usize)| j as isize - i as isize;
    let cluster = |vote| -> Vec<_> {
        let is_near = |other: &_| diagonal(other).abs_diff(diagonal(vote)) <= m / tuning::SPREAD;
        votes.iter().copied().filter(is_near).collect()
    };
    let is_far = |vote: &&_| diagonal(vote).unsigned_abs() >= tuning::LEAST_SHIFT;
    let largest = votes
        .iter()
        .filter(is_far)
        .map(cluster)
        .max_by_key(Vec::len);
    let mut path = largest.filter(|cluster| cluster.len() >= tuning::LEAST_VOTES)?;
    // The path runs on along the outer votes' diagonals, to the borders of the table.
    let (first, last) = (path[0], path[path.len() - 1]);
    let (back, on) = (first.0.min(first.1), (m - 1 - last.0).min(n - 1 - last.1));
    path.insert(0, (first.0 - back, first.1 - back));
    path.push((last.0 + on, last.1 + on));
    path.dedup();
    Matching::new(path).ok()
}
