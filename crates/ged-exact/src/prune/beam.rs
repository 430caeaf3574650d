//! A beam: a narrow pass that finds a good matching's cost in linear time, as an upper bound.

use ged_core::{Control, Problem, Result, Work};

use super::corridor::Corridor;
use crate::kernel::exact::ExactKernel;
use crate::kernel::{ROWS, Run};
use crate::simd::backend::Backend;

/// How the beam moves from one strip to the next.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Steering {
    /// After the cheapest cell: follows a pace that changes.
    Greedy,
    /// Along the straight line to the end: cannot be led astray.
    Straight,
}

/// The outcome of a narrow pass.
pub(crate) struct Beam {
    /// The least cost within the corridor.
    pub(crate) cost: f64,
    pub(crate) corridor: Corridor,
    pub(crate) work: Work,
}

/// A greedy beam adds this share of a gap for each column off the straight line. It settles ties,
/// such as where nothing matches.
const PULL: f64 = 0.02;

/// Computes `radius` columns on each side of a moving centre. Neither sequence may be empty.
pub(crate) fn beam(
    problem: &Problem<'_>,
    radius: usize,
    steering: Steering,
    backend: Backend,
    control: &Control,
) -> Result<Beam> {
    let (a, b, gap) = (problem.a(), problem.b(), problem.gap().get());
    let (m, n, radius) = (a.len(), b.len(), radius.min(b.len()));
    let mut kernel = ExactKernel::new(a, b, gap, backend);
    let mut strips = Vec::with_capacity(m.div_ceil(ROWS));
    // The cells from column `start` to column `end`, both included.
    let mut row = vec![0.0];
    let (mut start, mut end, mut centre, mut cost) = (0, 0, 0usize, 0.0);
    let mut work = Work::default();
    work.passes = 1;
    for top in (0..m).step_by(ROWS) {
        control.check()?;
        control.report(top as f64 / m as f64);
        let height = ROWS.min(m - top);
        // Where the straight line from the centre to the end leaves this strip.
        let straight_on =
            centre + ((n - centre) as u64 * height as u64).div_ceil((m - top) as u64) as usize;
        let left_behind = centre.saturating_sub(radius).clamp(start, n - 1) - start;
        row.drain(..left_behind);
        start += left_behind;
        end = (straight_on.max(centre + ROWS) + radius).clamp(end, n);
        let (known, last) = (row.len(), row[row.len() - 1]);
        row.extend((1..=end - start + 1 - known).map(|along| last + gap * along as f64));

        let corner = row[0];
        let mut column = std::array::from_fn(|down| corner + gap * (down + 1) as f64);
        row[0] = column[ROWS - 1];
        kernel.load(top);
        work.cells += kernel.compute(Run {
            columns: start..end,
            corner,
            row: &mut row[1..],
            column: &mut column,
            ways: &mut [],
        });
        strips.push(start..end);

        cost = column[height - 1];
        centre = match steering {
            Steering::Straight => ((top + height) as u64 * n as u64 / m as u64) as usize,
            Steering::Greedy => {
                // Cells further right have paid for more points, so each is credited the mean cost.
                let rate = row[straight_on - start] / (top + ROWS + straight_on) as f64;
                let (mut best, mut lowest) = (0, f64::INFINITY);
                for (index, cell) in row.iter().enumerate() {
                    let off = (index + start) as i64 - straight_on as i64;
                    let score = cell - rate * off as f64 + PULL * gap * off.abs() as f64;
                    if score < lowest {
                        (best, lowest) = (index, score);
                    }
                }
                start + best
            }
        };
    }
    Ok(Beam {
        cost,
        corridor: Corridor::new((m, n), strips),
        work,
    })
}
