//! The waves of Fox and Li as printed: every diagonal, every wave kept, one pair at a time.

use std::collections::HashMap;

use ged_core::{Matching, Problem, euclidean};

/// The slide of AGED: how many pairs from `a[i]` and `b[j]` on cost at most two gaps together.
pub fn geometric_slide(problem: &Problem<'_>, i: usize, j: usize) -> usize {
    let mut sum = 0.0;
    let pairs = problem.a().iter().skip(i).zip(problem.b().iter().skip(j));
    let affordable = |(p, q): &(&[f64], &[f64])| {
        sum += euclidean(p, q);
        sum <= 2.0 * problem.gap().get()
    };
    pairs.take_while(affordable).count()
}

/// AGED: the label and the matching, if the label is at most `k`.
pub fn aged(problem: &Problem<'_>, k: usize) -> Option<(usize, Matching)> {
    let lengths = (problem.a().len(), problem.b().len());
    waves(lengths, k, |i, j| geometric_slide(problem, i, j))
}

/// SED: the insert/delete distance and the matching, if the distance is at most `k`.
pub fn sed<T: PartialEq>(s: &[T], t: &[T], k: usize) -> Option<(usize, Matching)> {
    waves((s.len(), t.len()), k, |i, j| {
        crate::strings::common_prefix(&s[i..], &t[j..])
    })
}

/// A slide: its rows, and the diagonal of the slide before it.
type Entry = (std::ops::Range<isize>, isize);

fn waves(
    (m, n): (usize, usize),
    k: usize,
    slide: impl Fn(usize, usize) -> usize,
) -> Option<(usize, Matching)> {
    let (m, n) = (m as isize, n as isize);
    let mut furthest: HashMap<(isize, isize), Entry> = HashMap::new();
    for e in 0..=k as isize {
        for h in (-e..=e).step_by(2) {
            let from = |side: isize, gain: isize| {
                let (rows, _) = furthest.get(&(h + side, e - 1))?;
                Some((rows.end + gain, h + side))
            };
            // On a tie the higher diagonal wins, which leaves out a point of the first sequence.
            let start = if e == 0 {
                Some((0, 0))
            } else {
                from(-1, 0).max(from(1, 1))
            };
            if let Some((r, before)) = start.filter(|&(r, _)| r <= m && r + h <= n) {
                let len = slide(r as usize, (r + h) as usize) as isize;
                furthest.insert((h, e), (r..r + len, before));
            }
        }
        if furthest
            .get(&(n - m, e))
            .is_some_and(|(rows, _)| rows.end == m)
        {
            let (mut pairs, mut h) = (Vec::new(), n - m);
            for wave in (0..=e).rev() {
                let (rows, before) = furthest[&(h, wave)].clone();
                pairs.extend(rows.rev().map(|r| (r as usize, (r + h) as usize)));
                h = before;
            }
            return Some((
                e as usize,
                Matching::new(pairs.into_iter().rev()).expect("rising pairs"),
            ));
        }
    }
    None
}
