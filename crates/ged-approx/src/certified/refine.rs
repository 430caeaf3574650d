//! Refinement: the exact kernel in a corridor around a matching.

use ged_core::{Alignment, Matching, Points, Problem, Result, euclidean};
use ged_exact::{Corridor, Engine};

use super::State;

/// The radius of the first corridor. A narrower one is hardly cheaper, as the engine works in strips.
pub(super) const FIRST_RADIUS: usize = 64;
/// Each corridor is this many times as wide as the last.
const WIDENING: usize = 4;
/// No corridor is wider than this without a time limit, which keeps the time linear.
const LAST_RADIUS: usize = 4096;
/// The share of the cost that a corridor must save for a wider one to be tried.
const WORTHWHILE: f64 = 0.01;
/// The same where few pairs are near, as on laps. There a small saving often leads to a larger one.
const WORTHWHILE_IF_SPARSE: f64 = 0.002;
/// The radius that is affordable when the engine can skip nothing.
const DENSE_RADIUS: usize = 768;
/// Tiles looked at to judge how much it can skip, and their side.
const SAMPLES: usize = 1024;
const TILE: usize = 12;

/// The best matching within `radius` of a guide, which may be sparse.
pub(super) fn around(
    engine: &Engine,
    problem: &Problem<'_>,
    guide: &Matching,
    radius: usize,
) -> Result<Alignment> {
    engine.align_in(problem, &Corridor::around(problem, guide, radius)?)
}

impl State<'_> {
    pub(super) fn widen_while_it_pays(&mut self) -> Result<()> {
        if self.radius < FIRST_RADIUS {
            self.widen(FIRST_RADIUS)?;
        }
        // On laps, a wider corridor gains nothing until it reaches a better lap. But there the
        // engine skips most of it, so it can be wide from the first.
        let near_share = self.near_share();
        let (least, worthwhile) = if near_share < 0.5 {
            (
                (DENSE_RADIUS as f64 / near_share) as usize,
                WORTHWHILE_IF_SPARSE,
            )
        } else {
            (0, WORTHWHILE)
        };
        while self.radius < LAST_RADIUS {
            let before = self.best.distance;
            self.widen((WIDENING * self.radius).max(least).min(LAST_RADIUS))?;
            if self.best.distance >= (1.0 - worthwhile) * before {
                break;
            }
        }
        Ok(())
    }

    pub(super) fn widen(&mut self, radius: usize) -> Result<()> {
        let engine = self.engine(self.quiet());
        self.offer(around(&engine, &self.problem, &self.best.matching, radius)?);
        self.radius = radius;
        Ok(())
    }

    /// Roughly the share of the widest corridor whose tiles may hold a pair worth matching. The
    /// engine's own counters would tell, but they may differ from machine to machine.
    pub(super) fn near_share(&self) -> f64 {
        let (a, b, matching) = (self.problem.a(), self.problem.b(), &self.best.matching);
        let extent = |points: Points<'_>, at: usize| {
            euclidean(
                points.point(at),
                points.point((at + TILE).min(points.len() - 1)),
            )
        };
        let is_near = |&sample: &usize| {
            matching
                .get(matching.len() / SAMPLES * sample)
                .is_none_or(|(i, j)| {
                    // A prime stride scatters the samples across the corridor.
                    let j = (j + sample * 5003 % (2 * LAST_RADIUS)).abs_diff(LAST_RADIUS) % b.len();
                    euclidean(a.point(i), b.point(j))
                        < 2.0 * self.problem.gap().get() + extent(a, i) + extent(b, j)
                })
        };
        (0..SAMPLES).filter(is_near).count() as f64 / SAMPLES as f64
    }
}
