//! Two sequences from a few bytes, which are read as a program so that they can make long input.

use ged_core::{Alignment, Gap, Problem, Sequence};
use ged_testkit::random::Random;
use ged_testkit::textbook;

/// Long enough to cross the edges of tiles, and short enough for the textbook table.
const MOST_POINTS: usize = 700;

/// The input of one run.
pub struct Pair {
    a: Sequence,
    b: Sequence,
    gap: Gap,
    /// A byte for the target's own choices.
    pub choice: u8,
}

impl Pair {
    /// `None` if there are too few bytes.
    pub fn new(data: &[u8]) -> Option<Self> {
        let (&[shape, gap, scale, choice], program) = data.split_first_chunk()?;
        let dimension = [1, 2, 3, 5][usize::from(shape % 4)];
        let scale = [1.0, 0.1, 1e-100, 1e100][usize::from(scale % 4)];
        let origin = [0.0, -1000.0, 6.4e6, 1e13][usize::from(shape / 4 % 4)];
        let gap = [1.0, 0.5, 2.0, 10.0, 0.01, 300.0, 1e6, 1e12][usize::from(gap % 8)];
        let [a, b] = run(program, dimension).map(|side| {
            let coordinates = side.iter().map(|value| (origin + value) * scale).collect();
            Sequence::new(coordinates, dimension).expect("coordinates are in range")
        });
        Some(Self {
            a,
            b,
            gap: Gap::new(gap * scale).expect("the gap is in range"),
            choice,
        })
    }

    /// The problem to solve.
    pub fn problem(&self) -> Problem<'_> {
        Problem::new(&self.a, &self.b, self.gap).expect("the dimensions agree")
    }
}

/// Each instruction adds a run of points to one side or both.
fn run(program: &[u8], dimension: usize) -> [Vec<f64>; 2] {
    let mut sides = [Vec::new(), Vec::new()];
    for &[kind, count, size] in program.as_chunks().0 {
        let count = if kind & 0x40 == 0 {
            usize::from(count % 8)
        } else {
            usize::from(count)
        } * dimension;
        let mut random = Random::new(u64::from(size));
        let spread = f64::from(size % 16) / 4.0;
        for side in (0..2).filter(|side| kind & 3 != 1 + *side as u8) {
            if kind & 3 == 3 {
                random = Random::new(u64::from(size));
            }
            for index in 0..count.min(MOST_POINTS * dimension - sides[side].len()) {
                let own = &sides[side];
                let back = |points: usize| {
                    own.len()
                        .checked_sub(points * dimension)
                        .map_or(0.0, |at| own[at])
                };
                let other = sides[1 - side]
                    .get(usize::from(size) * dimension + index)
                    .copied()
                    .unwrap_or(0.0);
                let value = match kind >> 2 & 7 {
                    0 => f64::from(size as i8),
                    1 => back(1) + spread,
                    2 => back(1) + random.normal(spread),
                    3 => random.normal(4.0 * spread),
                    4 => random.below(3) as f64,
                    5 => back(1 + usize::from(size)),
                    6 => other,
                    _ => other + random.normal(0.01),
                };
                sides[side].push(value);
            }
        }
    }
    sides
}

/// The matching must re-add to its distance, and the bounds must hold the optimum between them.
pub fn check_bounds(problem: &Problem<'_>, alignment: &Alignment, optimum: f64) {
    let Alignment {
        distance,
        lower_bound,
        matching,
        ..
    } = alignment;
    assert!(textbook::close(
        textbook::score(problem, matching),
        *distance,
        1e-9
    ));
    assert!(
        *lower_bound <= optimum * (1.0 + 1e-9),
        "the lower bound {lower_bound} is above {optimum}"
    );
    assert!(
        *distance >= optimum * (1.0 - 1e-9),
        "the distance {distance} is below {optimum}"
    );
}
