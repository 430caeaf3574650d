//! Input made to trip grids, slides and greedy choices. The gap is 1 throughout.

use crate::random::Random;
use crate::workloads::Workload;

/// Every kind, by name, with about `n` points a side.
pub fn all(n: usize, seed: u64) -> Vec<(&'static str, Workload)> {
    let random = &mut Random::new(seed);
    let line = |a, b| Workload::new(a, b, 1, 1.0);
    let plane = |a, b| Workload::new(a, b, 2, 1.0);

    let periodic = values(n + 3, |i| 3.0 * (i % 7) as f64);
    let alternating = values(n + 1, |i| 1.5 * (i % 2) as f64);
    let noise = values(2 * n + 2, |_| random.normal(50.0));
    // An unshifted grid of any side that is a power of two parts every pair of these.
    let borders = values(2 * n, |_| 64.0 * random.below(9) as f64 - 256.0);
    let below_borders = values(2 * n, |i| borders[i] - 2.0 / n as f64);
    let mut strays = vec![7.0; 2 * n];
    for _ in 0..n.min(5) {
        strays[random.below(2 * n)] = -7.0;
    }
    // No run of these is equal, so no oracle can skip it, yet every diagonal slides far.
    let mut tremor = || values(n, |_| random.normal(0.01));
    let nearly_equal = line(tremor(), tremor());
    // The motif on which AGED costs three times the optimum.
    let motifs = |motif: &[f64]| {
        let len = motif.len();
        values(n / 5 * len, |i| motif[i % len] + 20.0 * (i / len) as f64)
    };
    let far = |i| 1e19 * (1 + i % 5) as f64;

    vec![
        ("periodic", line(periodic[..n].into(), periodic[3..].into())),
        (
            "alternating",
            line(alternating[..n].into(), alternating[1..].into()),
        ),
        (
            "shifted by one",
            plane(noise[..2 * n].into(), noise[2..].into()),
        ),
        ("on cell borders", plane(borders, below_borders)),
        ("all equal", plane(vec![7.0; 2 * n], vec![7.0; 2 * n])),
        (
            "all equal, lengths apart",
            line(vec![0.0; n], vec![-0.0; n - n / 50]),
        ),
        ("all equal but five", plane(vec![7.0; 2 * n], strays)),
        ("nearly equal", nearly_equal),
        ("just worth matching", line(vec![0.0; n], vec![1.999; n])),
        ("just too far", line(vec![0.0; n], vec![2.001; n])),
        (
            "greedy traps",
            line(motifs(&[4.0, 3.0, 5.0]), motifs(&[4.0, 1.0, 0.0, 3.0, 5.0])),
        ),
        (
            "reversed",
            line(values(n, |i| i as f64), values(n, |i| (n - i) as f64)),
        ),
        (
            "beyond the integers",
            line(values(n, far), values(n, |i| far(i + i / 100))),
        ),
    ]
}

/// A random walk, and a copy that has lost `lost` points and whose others have moved by about
/// `moved` gaps in all. Its distance is at most about their sum.
pub fn near_copy(n: usize, dimension: usize, lost: usize, moved: f64, seed: u64) -> Workload {
    let mut random = Random::new(seed);
    let mut a = values(n * dimension, |_| random.normal(3.0));
    for at in dimension..a.len() {
        a[at] += a[at - dimension];
    }
    let deviation = moved / n as f64 / (dimension as f64).sqrt();
    let mut b = values(a.len(), |at| a[at] + random.normal(deviation));
    for left in (n - lost..n).rev() {
        let at = random.below(left + 1) * dimension;
        b.drain(at..at + dimension);
    }
    Workload::new(a, b, dimension, 1.0)
}

fn values(count: usize, value: impl FnMut(usize) -> f64) -> Vec<f64> {
    (0..count).map(value).collect()
}
