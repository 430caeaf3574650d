//! The quadratic table, and an independent scorer of matchings.

use ged_core::{Matching, Problem};

/// The geometric edit distance by the two-row table, compiled for the dimension at hand.
pub fn distance(problem: &Problem<'_>) -> f64 {
    let (a, b, gap) = (
        problem.a().coordinates(),
        problem.b().coordinates(),
        problem.gap().get(),
    );
    match problem.dimension() {
        1 => table(a, b, 1, gap, |p, q| (p[0] - q[0]).abs()),
        2 => table(a, b, 2, gap, straight_line),
        3 => table(a, b, 3, gap, straight_line),
        dimension => table(a, b, dimension, gap, straight_line),
    }
}

#[inline(always)]
fn table(
    a: &[f64],
    b: &[f64],
    dimension: usize,
    gap: f64,
    between: impl Fn(&[f64], &[f64]) -> f64,
) -> f64 {
    // `f64::min` also handles NaN, which would slow the baseline and flatter every ratio.
    let least = |x: f64, y: f64| if x < y { x } else { y };
    let mut above: Vec<f64> = (0..=b.len() / dimension).map(|j| j as f64 * gap).collect();
    let mut row = above.clone();
    for (i, p) in a.chunks_exact(dimension).enumerate() {
        let mut left = (i + 1) as f64 * gap;
        row[0] = left;
        for ((q, up), cell) in b
            .chunks_exact(dimension)
            .zip(above.windows(2))
            .zip(&mut row[1..])
        {
            left = least(least(up[0] + between(p, q), up[1] + gap), left + gap);
            *cell = left;
        }
        std::mem::swap(&mut above, &mut row);
    }
    above[above.len() - 1]
}

#[inline(always)]
fn straight_line(p: &[f64], q: &[f64]) -> f64 {
    p.iter()
        .zip(q)
        .map(|(x, y)| (x - y) * (x - y))
        .sum::<f64>()
        .sqrt()
}

/// The cost of a matching, added up afresh. Panics unless the pairs rise and are in range.
pub fn score(problem: &Problem<'_>, matching: &Matching) -> f64 {
    let pairs: Vec<_> = matching.iter().collect();
    assert!(
        pairs
            .windows(2)
            .all(|two| two[0].0 < two[1].0 && two[0].1 < two[1].1),
        "pairs must rise"
    );
    let (a, b) = (problem.a(), problem.b());
    let matched: f64 = pairs
        .iter()
        .map(|&(i, j)| straight_line(a.point(i), b.point(j)))
        .sum();
    matched + (a.len() + b.len() - 2 * pairs.len()) as f64 * problem.gap().get()
}

/// Whether two numbers agree within a relative tolerance.
pub fn close(x: f64, y: f64, tolerance: f64) -> bool {
    (x - y).abs() <= tolerance * x.abs().max(y.abs())
}
