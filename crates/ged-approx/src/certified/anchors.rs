//! Refinement of a near copy, whose matching is wrong only around its few edits.
//!
//! Where a long run of pairs is far cheaper than the runs on both neighbouring diagonals, those
//! pairs are anchors: they stay matched. Only the stretches between them go to the engine.

use std::ops::Range;

use ged_core::{Alignment, Matching, Problem, Result, Threads, Work, euclidean};

use super::refine;
use super::state::State;
use super::tuning::{self, ANCHOR_MARGIN, ANCHOR_SAMPLE};

pub(super) fn refine_between(state: &mut State<'_>) -> Result<()> {
    let (problem, rough) = (state.problem, &state.best.matching);
    // Runs of anchors, as ranges of the rough matching's pairs.
    let mut runs = Vec::new();
    let mut first = 0;
    while first < rough.len() {
        let end = end_of_run(rough, first);
        runs.extend(anchors_in(&problem, rough, first..end));
        first = end;
    }
    if runs.is_empty() {
        return refine::finish(state);
    }
    runs.push(rough.len()..rough.len());

    // Each stretch starts at the points `i` and `j`, and at the rough pair `next`.
    let (mut stretches, mut work) = (Vec::new(), Work::default());
    let (mut i, mut j, mut next) = (0, 0, 0);
    for run in runs {
        let ends = (problem.a().len(), problem.b().len());
        let (to_i, to_j) = rough.get(run.start).unwrap_or(ends);
        let inside = (next..run.start).filter_map(|index| rough.get(index));
        let inside = inside.map(|(a, b)| (a - i, b - j));
        let refined = refine_stretch(state, &problem.slice(i..to_i, j..to_j), inside)?;
        work += refined.work;
        stretches.push((i, j, refined.matching, (to_i..to_i + run.len()).zip(to_j..)));
        (i, j, next) = (to_i + run.len(), to_j + run.len(), run.end);
    }
    let pairs = stretches.iter().flat_map(|(i, j, stretch, anchors)| {
        let stretch = stretch.iter().map(move |(a, b)| (a + i, b + j));
        stretch.chain(anchors.clone())
    });
    state.offer(Alignment::new(&problem, Matching::new(pairs)?, 0.0, work)?);
    Ok(())
}

fn refine_stretch(
    whole: &State<'_>,
    problem: &Problem<'_>,
    rough: impl Iterator<Item = (usize, usize)>,
) -> Result<Alignment> {
    if problem.a().len().saturating_mul(problem.b().len()) <= tuning::SMALL_STRETCH {
        return whole.engine().threads(Threads::ONE).align(problem);
    }
    let options = whole.options.clone().control(whole.options.quiet());
    let mut stretch = State::new(&options, problem, Matching::new(rough)?)?;
    refine::finish(&mut stretch)?;
    Ok(stretch.best)
}

/// The end of the longest run of consecutive pairs that starts at this one, in O(log n).
fn end_of_run(matching: &Matching, first: usize) -> usize {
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
    first + outside
}

/// The part of a run from its first to its last sample that clearly beats both neighbouring diagonals.
fn anchors_in(problem: &Problem<'_>, rough: &Matching, run: Range<usize>) -> Option<Range<usize>> {
    let (a, b, (i, j)) = (problem.a(), problem.b(), rough.get(run.start)?);
    let is_clear = |&x: &usize| {
        let cost = |j: usize| -> f64 {
            let pair = |y| euclidean(a.point(i + x + y), b.point(j + y));
            (0..ANCHOR_SAMPLE).map(pair).sum()
        };
        let (j, stake) = (j + x, tuning::ANCHOR_STAKE * problem.gap().get());
        (tuning::ANCHOR_CONTRAST * cost(j)).max(stake) < cost(j - 1).min(cost(j + 1))
    };
    let end = run.len().saturating_sub(ANCHOR_MARGIN + ANCHOR_SAMPLE);
    let mut samples = (ANCHOR_MARGIN..end).step_by(ANCHOR_SAMPLE);
    let first = samples.find(is_clear)?;
    let last = samples.rfind(is_clear).unwrap_or(first);
    Some(run.start + first..run.start + last + ANCHOR_SAMPLE)
}
