//! The work that divergences take on input that defeats simpler searches, with nothing matched.

use std::f64::consts::TAU;

use ged_core::{Control, Sequence};
use ged_testkit::random::Random;

use super::off_course;

/// Point `i` of side 0 or 1, given a source of noise.
type Shape = fn(f64, f64, &mut Random) -> [f64; 2];

fn circle(radius: f64, turns: f64) -> [f64; 2] {
    [radius * (TAU * turns).cos(), radius * (TAU * turns).sin()]
}

const SHAPES: [(&str, Shape); 8] = [
    ("parallel lines", |i, side, _| {
        [3.0 * i + 20.0 * side, 3.0 * i - 20.0 * side]
    }),
    ("parting lines", |i, side, _| [5.0 * i, side * (30.0 + i)]),
    ("concentric laps", |i, side, random| {
        circle(200.0 + 40.0 * side + random.normal(2.0), i / 200.3)
    }),
    ("the same laps", |i, side, random| {
        circle(200.0 + random.normal(2.0), (1.0 - 2.0 * side) * i / 200.3)
    }),
    ("the same cloud", |_, _, random| {
        [random.normal(8.0), random.normal(8.0)]
    }),
    ("distant clouds", |_, side, random| {
        [random.normal(8.0) + 90.0 * side, random.normal(8.0)]
    }),
    ("a shuttle past a crowd", |i, side, random| {
        let centre = if side == 0.0 {
            [700.0, 300.0]
        } else {
            [1000.0 * (i % 2.0); 2]
        };
        centre.map(|x| x + random.normal(2.0))
    }),
    ("standing inside a ring", |i, side, _| {
        circle(500.0 * side, i / 1000.3)
    }),
];

fn work_per_point(shape: Shape, points: usize) -> f64 {
    let mut random = Random::new(1);
    let [a, b] = [0.0, 1.0].map(|side| {
        let points: Vec<_> = (0..points)
            .map(|i| shape(i as f64, side, &mut random))
            .collect();
        Sequence::from_points(&points).unwrap()
    });
    let work = |own: &Sequence, other: &Sequence| {
        off_course::<2>(
            own.curve(),
            other.curve(),
            [].into_iter(),
            20.0,
            &Control::new(),
        )
        .unwrap()
        .1
    };
    (work(&a, &b) + work(&b, &a)) as f64 / (2 * points) as f64
}

#[test]
fn work_is_near_linear() {
    for (name, shape) in SHAPES {
        let (small, large) = (work_per_point(shape, 4_000), work_per_point(shape, 64_000));
        println!("{name}: {small:.1} then {large:.1} distances a point");
        assert!(
            large < 150.0 && large < 2.5 * small,
            "{name}: {small} then {large}"
        );
    }
}
