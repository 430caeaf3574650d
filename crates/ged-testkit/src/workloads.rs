//! The benchmark workloads, at any length. `docs/benchmarks.md` gives the recipes.

use std::f64::consts::TAU;

use ged_core::{Gap, Problem, Sequence};

use crate::data;
use crate::random::Random;

/// Two sequences and their gap.
#[derive(Debug, Clone)]
pub struct Workload {
    /// The first sequence.
    pub a: Sequence,
    /// The second sequence.
    pub b: Sequence,
    /// The gap.
    pub gap: Gap,
}

impl Workload {
    /// From flat coordinates. Panics on input that `ged-core` refuses.
    pub fn new(a: Vec<f64>, b: Vec<f64>, dimension: usize, gap: f64) -> Self {
        let sequence = |coordinates| Sequence::new(coordinates, dimension).expect("valid points");
        Self {
            a: sequence(a),
            b: sequence(b),
            gap: Gap::new(gap).expect("a valid gap"),
        }
    }

    /// The workload as the algorithms take it.
    pub fn problem(&self) -> Problem<'_> {
        Problem::new(&self.a, &self.b, self.gap).expect("sequences of one kind")
    }
}

/// The names of five workloads that differ in kind.
pub const NAMES: [&str; 5] = ["route", "laps", "cloud", "ecg", "copy"];

/// A workload by name, with about `n` points a side. Panics on a name that is neither in
/// [`NAMES`] nor `signal`.
pub fn named(name: &str, n: usize, seed: u64) -> Workload {
    match name {
        "route" => route(n, seed),
        "laps" => laps(n, seed),
        "cloud" => cloud(n, seed),
        "ecg" => ecg(n, seed),
        "signal" => signal(n, seed),
        "copy" => copy(n, seed),
        _ => panic!("no workload is named {name}"),
    }
}

/// Two noisy recordings of a long walk.
pub fn route(n: usize, seed: u64) -> Workload {
    route_at_two_rates(n, n, seed)
}

/// As [`route`], recorded in `m` and in `n` points; the shorter takes steps of 5 m.
pub fn route_at_two_rates(m: usize, n: usize, seed: u64) -> Workload {
    let mut random = Random::new(seed);
    let (mut x, mut y, mut heading) = (0.0, 0.0, 0.0f64);
    let step = |_| {
        heading += random.normal(0.06);
        x += 5.0 * heading.cos();
        y += 5.0 * heading.sin();
        [x, y]
    };
    let course: Vec<_> = (0..=m.min(n).max(1)).map(step).collect();
    Workload::new(
        recording(&course, m, &mut random),
        recording(&course, n, &mut random),
        2,
        10.0,
    )
}

/// Two noisy recordings of many laps of one ellipse.
pub fn laps(n: usize, seed: u64) -> Workload {
    let mut random = Random::new(seed);
    let angles = (0..=n).map(|i| TAU * i as f64 / 200.0);
    let course: Vec<_> = angles
        .map(|angle| [200.0 * angle.cos(), 120.0 * angle.sin()])
        .collect();
    Workload::new(
        recording(&course, n, &mut random),
        recording(&course, n, &mut random),
        2,
        10.0,
    )
}

/// Samples a course in `n` points, at a drifting pace.
fn recording(course: &[[f64; 2]], n: usize, random: &mut Random) -> Vec<f64> {
    let steps = course.len() - 1;
    let phase = TAU * random.uniform();
    let paces: Vec<f64> = (0..n)
        .map(|i| (0.25 * (i as f64 / 300.0 + phase).sin() + random.normal(0.05)).exp())
        .collect();
    let scale = steps as f64 / paces.iter().sum::<f64>();
    let mut along = 0.0f64;
    let mut coordinates = Vec::with_capacity(2 * n);
    for pace in paces {
        let step = (along as usize).min(steps - 1);
        for (from, to) in course[step].into_iter().zip(course[step + 1]) {
            coordinates.push(from + (to - from) * (along - step as f64) + random.normal(2.0));
        }
        along += pace * scale;
    }
    coordinates
}

/// Two independent normal samples in the plane.
pub fn cloud(n: usize, seed: u64) -> Workload {
    cloud_in(2, n, seed)
}

/// As [`cloud`] in any dimension, scaled to keep the mean square distance between points.
pub fn cloud_in(dimension: usize, n: usize, seed: u64) -> Workload {
    let mut random = Random::new(seed);
    let deviation = 8.0 * (2.0 / dimension as f64).sqrt();
    let mut sample = || {
        (0..dimension * n)
            .map(|_| random.normal(deviation))
            .collect()
    };
    Workload::new(sample(), sample(), dimension, 10.0)
}

/// The gap that goes with [`city`].
pub const CITY_GAP: f64 = 10.0;

/// So many trips through a grid of streets, about ten on each course.
pub fn city(trips: usize, seed: u64) -> Vec<Sequence> {
    const BLOCK: f64 = 200.0;
    let mut random = Random::new(seed);
    let course = |_| {
        let mut corner = [(); 2].map(|()| BLOCK * (50.0 + random.normal(17.0)).round());
        let steps = [(); 2].map(|()| [-BLOCK, BLOCK][random.below(2)]);
        let mut corners = vec![corner];
        for _ in 0..10 + random.below(31) {
            let axis = random.below(2);
            corner[axis] += steps[axis];
            corners.push(corner);
        }
        corners
    };
    let courses: Vec<Vec<[f64; 2]>> = (0..trips.div_ceil(10)).map(course).collect();
    let trip = |_| {
        let corners = &courses[random.below(courses.len())];
        let blocks = (corners.len() - 1) as f64;
        let [start, end] =
            [random.uniform(), 10.0 - random.uniform()].map(|tenths| blocks * tenths / 10.0);
        let points = ((end - start) * BLOCK / 20.0).ceil() as usize;
        let mut coordinates = Vec::with_capacity(2 * points);
        for along in (0..points).map(|point| start + point as f64 * 20.0 / BLOCK) {
            let (from, to) = (corners[along as usize], corners[along as usize + 1]);
            coordinates.extend(
                [0, 1].map(|k| from[k] + along.fract() * (to[k] - from[k]) + random.normal(3.0)),
            );
        }
        Sequence::new(coordinates, 2).expect("valid points")
    };
    (0..trips).map(trip).collect()
}

/// The gap that goes with [`pens`].
pub const PENS_GAP: f64 = 20.0;

/// The 520 pen drawings, or without the data folder as many scribbles of about their lengths.
pub fn pens() -> Vec<Sequence> {
    let drawings: Vec<Vec<f64>> = match data::rows("series/pen_omniglot_latin.csv", ',') {
        Some(rows) => (rows.chunk_by(|row, next| row[0] == next[0]))
            .map(|drawing| {
                let x_and_y = drawing.iter().flat_map(|row| &row[3..5]);
                x_and_y
                    .map(|text| text.parse().expect("a number"))
                    .collect()
            })
            .collect(),
        None => (0..520).map(scribble).collect(),
    };
    let sequence = |coordinates| Sequence::new(coordinates, 2).expect("valid points");
    drawings.into_iter().map(sequence).collect()
}

fn scribble(seed: u64) -> Vec<f64> {
    let mut random = Random::new(seed);
    let axes = [(); 2].map(|()| (TAU * random.uniform(), 2.0 + 8.0 * random.uniform()));
    let n = 30 + random.below(150);
    let point = |i| axes.map(|(phase, rate)| 25.0 * (phase + rate * i as f64 / n as f64).sin());
    (0..n).flat_map(point).collect()
}

/// Two windows of one ECG lead, half the recording apart; they overlap past 325,000 points.
pub fn ecg(n: usize, seed: u64) -> Workload {
    let leads = leads();
    let start = Random::new(seed).below(10_000);
    let window = |from| {
        leads
            .iter()
            .cycle()
            .skip(from)
            .take(n)
            .map(|sample| sample[0])
            .collect()
    };
    Workload::new(window(start), window(start + leads.len() / 2), 1, 20.0)
}

/// [`ecg`] with noise on every sample, so that its values are not whole numbers.
pub fn signal(n: usize, seed: u64) -> Workload {
    let (Workload { a, b, gap }, mut random) = (ecg(n, seed), Random::new(seed));
    let [a, b] = [a, b].map(|samples| {
        let samples = samples.into_coordinates().into_iter();
        samples.map(|sample| sample + random.normal(0.3)).collect()
    });
    Workload::new(a, b, 1, gap.get())
}

/// Both ECG leads, twice: each copy loses 200 points (a tenth if that is fewer), one gains noise.
pub fn copy(n: usize, seed: u64) -> Workload {
    let mut random = Random::new(seed);
    let leads = leads();
    let mut damaged = |noise: f64| {
        let mut lost = std::collections::BTreeSet::new();
        while lost.len() < 200.min(n / 10) {
            lost.insert(random.below(n));
        }
        let kept = leads
            .iter()
            .cycle()
            .take(n)
            .enumerate()
            .filter(|(i, _)| !lost.contains(i));
        kept.flat_map(|(_, sample)| *sample)
            .map(|value| value + random.normal(noise))
            .collect()
    };
    Workload::new(damaged(0.0), damaged(0.02), 2, 20.0)
}

/// The real two-lead recording, or without the data folder a stand-in of spiky beats.
fn leads() -> &'static [[f64; 2]] {
    static LEADS: std::sync::OnceLock<Vec<[f64; 2]>> = std::sync::OnceLock::new();
    LEADS.get_or_init(|| match data::rows("series/ecg_mitbih100.csv", ',') {
        Some(rows) => rows
            .iter()
            .map(|row| [0, 1].map(|lead| row[lead].parse().expect("a number")))
            .collect(),
        None => generated_leads(),
    })
}

fn generated_leads() -> Vec<[f64; 2]> {
    let mut random = Random::new(0);
    let (mut phase, mut period, mut baseline) = (0.0f64, 290.0, 0.0);
    let sample = |_| {
        phase += 1.0 / period;
        if phase >= 1.0 {
            (phase, period) = (0.0, 290.0 + random.normal(12.0));
        }
        baseline = 0.999 * baseline + random.normal(0.5);
        let bump = |centre: f64, width: f64| (-((phase - centre) / width).powi(2)).exp();
        let beat = 20.0 * bump(0.1, 0.04) + 250.0 * bump(0.3, 0.015) + 25.0 * bump(0.7, 0.08);
        [1.0, 0.6].map(|gain| (960.0 + baseline + gain * beat + random.normal(2.0)).round())
    };
    (0..650_000).map(sample).collect()
}
