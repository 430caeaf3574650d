//! A start for sequences that overlap, such as two windows of one recording.
//!
//! In a smooth signal, a short probe fits many places by chance, and hides the one true fit. So a
//! few long probes are laid on every diagonal. If several choose much the same one, that is no chance.

use ged_core::{Control, Matching, Problem, Result};

use super::measure::{PROBE, Planes};

/// Long probes, each of several short ones this many rows apart.
const VOTERS: usize = 12;
const PARTS: usize = 4;
const SPACING: usize = 40;
/// Votes that must fall within this share of the diagonals.
const QUORUM: usize = 4;
const SPREAD: usize = 128;
/// The other starts find shifts smaller than this.
const LEAST_SHIFT: usize = 1024;

/// Way-points along a far diagonal, if the probes agree on one, and the cells measured, in O(N).
pub(crate) fn shifted_guide(
    problem: &Problem<'_>,
    control: &Control,
) -> Result<(Option<Matching>, u64)> {
    let (m, n) = (problem.a().len(), problem.b().len());
    if m < VOTERS * PARTS * SPACING {
        return Ok((None, 0));
    }
    let mut planes = Planes::new(problem);
    let (mut votes, mut savings, mut totals) = (Vec::new(), vec![0; n], vec![0; n]);
    for row in (0..VOTERS).map(|voter| m / VOTERS * voter + m / VOTERS / 2 - PARTS * SPACING / 2) {
        totals.fill(0);
        for down in (0..PARTS).map(|part| part * SPACING) {
            control.check()?;
            planes.measure(row + down, down as isize, 1, &mut savings);
            totals
                .iter_mut()
                .zip(&savings)
                .for_each(|(total, saving)| *total += saving);
        }
        let most = totals.iter().max();
        votes.extend(
            totals
                .iter()
                .position(|total| Some(total) == most)
                .map(|column| (row, column)),
        );
    }

    let diagonal = |&(i, j): &(usize, usize)| j as isize - i as isize;
    let allies = |vote| -> Vec<_> {
        let is_near = |other: &_| diagonal(other).abs_diff(diagonal(vote)) <= m / SPREAD;
        votes.iter().copied().filter(is_near).collect()
    };
    let party = votes
        .iter()
        .filter(|vote| diagonal(vote).unsigned_abs() >= LEAST_SHIFT)
        .map(allies)
        .max_by_key(Vec::len);
    let guide = party
        .filter(|party| party.len() >= QUORUM)
        .and_then(|mut party| {
            // The path runs on along the outer votes' diagonals, to the borders of the table.
            let (first, last) = (party[0], party[party.len() - 1]);
            let (back, on) = (first.0.min(first.1), (m - 1 - last.0).min(n - 1 - last.1));
            party.insert(0, (first.0 - back, first.1 - back));
            party.push((last.0 + on, last.1 + on));
            party.dedup();
            Matching::new(party).ok()
        });
    Ok((guide, (VOTERS * PARTS * PROBE) as u64 * n as u64))
}
