//! The matching of a long track in two halves, which two threads can take at once.
//!
//! The second half cannot wait for the first, so it starts a little before the *cut* between them,
//! as if nothing had matched so far. Best paths soon merge. By the cut its savings near the track
//! are then the true ones less a constant, its *deficit*, and elsewhere they lack no more than that.
//!
//! That is checked, not assumed. No path saves more than the second half's best plus the greatest
//! deficit on the cut. So if the path found crosses the cut at that deficit, it is a best one.
//! Otherwise the second half is computed again, from the true costs.

use ged_core::{Control, Result, Threads, Work};

use super::borders::KnownCell;
use super::frontier::Frontier;
use super::pass::Pass;
use super::table::Table;
use super::trace::{History, Path};
use super::{NEGLIGIBLE, Solution};

/// The anti-diagonals before the cut that both halves compute.
const OVERLAP: usize = 6;

/// The matching, with no bound. Its work has a second pass if the halves did not join.
pub(super) fn solve(
    table: &Table<'_>,
    threads: Threads,
    control: &Control,
    work: &mut Work,
) -> Result<Solution> {
    let (last, gap, cut) = (table.last_block(), table.gap, table.middle());
    let new_pass = || Pass::new(table, f64::INFINITY, Threads::ONE, control.part(0.0..0.9));
    let (mut guessed, mut lead) = (Frontier::start(last), new_pass());
    guessed.next = cut.saturating_sub(OVERLAP);
    lead.control = control.part(0.0..0.0);
    lead.run(&mut guessed, last, cut, |_, _| ())?;
    work.cells += lead.work.cells;
    // This hides the cells from before the paths merged, whose deficit may be a little greater.
    let floor = guessed.raise(gap);

    let half = |(start, until)| {
        let (mut pass, mut history) = (new_pass(), History::new(start));
        pass.is_traced = true;
        let frontier = history.record(&mut pass, last, until)?;
        Ok((pass, history, frontier))
    };
    let halves = vec![
        (Frontier::start(last), cut),
        (guessed.clone(), last.beyond()),
    ];
    let mut halves = threads.map(halves, half);
    let mut next = || halves.pop().expect("there are two halves");
    let (second, (mut pass, history, known)) = (next()?, next()?);

    // The second half's path, where that crosses the cut, and what it costs from there.
    let back = control.part(0.9..1.0);
    let mut walk_back = |(mut pass, history, finished): (Pass<'_>, History, Frontier)| {
        let (mut path, end) = (Path::default(), finished.corner(last));
        let crossing = history.walk_back(&mut pass, end, &mut path, &back)?;
        *work += pass.work;
        Ok((
            path,
            crossing,
            end.cost_at((table.m, table.n), gap) - crossing.cost,
        ))
    };
    let (path, crossing, rest) = walk_back(second)?;
    let joined = known.cost_of(table, crossing.cell()).filter(|&cost| {
        // Savings are rounded at the size of the cost of matching nothing.
        let rounding = 4.0 * f64::EPSILON * gap * (table.m + table.n) as f64;
        let lost = known.greatest_lead(&guessed, floor, table) - (crossing.cost - cost);
        lost + rounding <= NEGLIGIBLE * (cost + rest)
    });
    let (mut path, crossing, rest) = match joined {
        Some(cost) => (path, KnownCell { cost, ..crossing }, rest),
        None => walk_back(half((known, last.beyond()))?)?,
    };
    history.walk_back(&mut pass, crossing, &mut path, &back)?;
    work.cells += pass.work.cells;
    Ok(Solution {
        distance: crossing.cost + rest,
        matching: path.matching()?,
        work: *work,
    })
}
