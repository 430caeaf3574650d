//! Refinement of a near copy, whose matching is wrong only around its few edits.
//!
//! Where a long run of pairs is far cheaper than the runs on both neighbouring diagonals, it is
//! kept as it is. Only the windows between such anchors go to the engine.

use std::ops::Range;

use ged_core::{Alignment, Matching, Problem, Result, Threads, Work, euclidean};

use super::State;
use crate::Approximator;

/// Pairs at each end of a run that are left to the window beside it.
const MARGIN: usize = 24;
/// Pairs that are compared with their neighbours, at an end of an anchor.
const SAMPLE: usize = 16;
/// How many times dearer both neighbouring diagonals must be.
const CONTRAST: f64 = 4.0;
/// What they must also cost, in gaps. Under a gap so large that a wrong diagonal costs next to
/// nothing, the best matching may well take one.
const STAKE: f64 = 0.5;
/// A window with no more cells than this is solved exactly.
const SMALL_WINDOW: usize = 1 << 20;

/// The pairs `(a.start + x, b + x)`.
struct Run {
    a: Range<usize>,
    b: usize,
}

impl Run {
    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        self.a.clone().zip(self.b..)
    }
}

impl State<'_> {
    pub(super) fn refine_between_anchors(&mut self) -> Result<()> {
        let (problem, rough) = (self.problem, &self.best.matching);
        let (m, n) = (problem.a().len(), problem.b().len());
        let mut anchors = Vec::new();
        let mut first = 0;
        while first < rough.len() {
            let run = run_from(rough, first);
            anchors.extend(
                firm_part(&problem, &run).map(|firm| (first + firm.a.start - run.a.start, firm)),
            );
            first += run.a.len();
        }
        if anchors.is_empty() {
            return self.polish();
        }
        anchors.push((rough.len(), Run { a: m..m, b: n }));

        let (mut windows, mut work) = (Vec::new(), Work::default());
        let (mut i, mut j, mut pair) = (0, 0, 0);
        for (first, anchor) in &anchors {
            let window = problem.slice(i..anchor.a.start, j..anchor.b);
            let inside = (pair..*first).filter_map(|index| rough.get(index));
            let refined = self.refine_window(window, inside.map(|(a, b)| (a - i, b - j)))?;
            work += refined.work;
            windows.push((i, j, refined.matching));
            (i, j, pair) = (
                anchor.a.end,
                anchor.b + anchor.a.len(),
                first + anchor.a.len(),
            );
        }
        let pairs = windows
            .iter()
            .zip(&anchors)
            .flat_map(|((i, j, window), (_, anchor))| {
                window
                    .iter()
                    .map(move |(a, b)| (a + i, b + j))
                    .chain(anchor.pairs())
            });
        self.offer(Alignment::new(&problem, Matching::new(pairs)?, 0.0, work)?);
        Ok(())
    }

    fn refine_window(
        &self,
        problem: Problem<'_>,
        rough: impl Iterator<Item = (usize, usize)>,
    ) -> Result<Alignment> {
        if problem.a().len().saturating_mul(problem.b().len()) <= SMALL_WINDOW {
            return self
                .engine(self.quiet())
                .threads(Threads::ONE)
                .align(&problem);
        }
        let options = Approximator::new()
            .threads(self.threads)
            .control(self.quiet());
        let mut window = State::new(&options, &problem, Matching::new(rough)?)?;
        window.polish()?;
        Ok(window.best)
    }
}

/// The longest run of consecutive pairs that starts at this one, in O(log n).
fn run_from(matching: &Matching, first: usize) -> Run {
    let (i, j) = matching.get(first).expect("a pair of the matching");
    // Pairs rise in both indices, so a run that reaches a pair holds all those before it.
    let (mut inside, mut outside) = (0, matching.len() - first);
    while inside + 1 < outside {
        let x = inside.midpoint(outside);
        if matching.get(first + x) == Some((i + x, j + x)) {
            inside = x;
        } else {
            outside = x;
        }
    }
    Run {
        a: i..i + outside,
        b: j,
    }
}

/// The part of a run between its first and last firm samples, away from its ends.
fn firm_part(problem: &Problem<'_>, run: &Run) -> Option<Run> {
    let is_firm = |&x: &usize| {
        let cost = |j: usize| -> f64 {
            let (a, b) = (problem.a(), problem.b());
            (0..SAMPLE)
                .map(|y| euclidean(a.point(run.a.start + x + y), b.point(j + y)))
                .sum()
        };
        let j = run.b + x;
        let least = (CONTRAST * cost(j)).max(STAKE * problem.gap().get());
        least < cost(j - 1).min(cost(j + 1))
    };
    let mut samples = (MARGIN..run.a.len().saturating_sub(MARGIN + SAMPLE)).step_by(SAMPLE);
    let first = samples.find(is_firm)?;
    let last = samples.rfind(is_firm).unwrap_or(first);
    Some(Run {
        a: run.a.start + first..run.a.start + last + SAMPLE,
        b: run.b + first,
    })
}
