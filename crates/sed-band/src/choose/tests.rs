//! Each method by itself, on each instruction set by name, across word, lane and strip edges.

use fearless_simd::{Level, Simd};
use ged_testkit::random::Random;
use ged_testkit::strings::{self, Kind};

use super::Engine;
use crate::bit_parallel::{Forecast, narrow};
use crate::symbols::Unit;
use crate::wave::first_waves::{LAST, Limits};
use crate::wave::{Opening, Slider};
use crate::{Alignment, Metric};

fn levels() -> Vec<(&'static str, Level)> {
    let best = Level::new();
    let named = [
        ("baseline", Some(Level::baseline())),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        ("SSE4.2", best.as_sse4_2().map(Simd::level)),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        ("AVX2", best.as_avx2().map(Simd::level)),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        ("AVX-512", best.as_avx512().map(Simd::level)),
        #[cfg(target_arch = "aarch64")]
        ("NEON", best.as_neon().map(Simd::level)),
    ];
    let present = named.into_iter().filter_map(|(name, level)| {
        println!(
            "{name}: {}",
            if level.is_some() {
                "tested"
            } else {
                "skipped, not on this processor"
            }
        );
        Some((name, level?))
    });
    present.collect()
}

/// One engine for each metric and level, reused so that stale buffers would show.
fn engines() -> Vec<(&'static str, Engine)> {
    let both = |(name, level)| {
        [Metric::Indel, Metric::Levenshtein].map(|metric| (name, Engine::with_level(metric, level)))
    };
    levels().into_iter().flat_map(both).collect()
}

fn check<S: Unit>(engines: &mut [(&str, Engine)], a: &[S], b: &[S], case: &str) {
    let (indel, levenshtein) = (strings::indel(a, b), strings::levenshtein(a, b));
    let go_on = &mut || Ok(());
    for (name, engine) in engines {
        let metric = engine.metric;
        let case = format!(
            "{name}, {metric:?}, {case}, lengths {} and {}",
            a.len(),
            b.len()
        );
        let distance = if metric == Metric::Indel {
            indel
        } else {
            levenshtein
        };
        let difference = a.len().abs_diff(b.len());
        for bound in [distance.saturating_sub(1), distance, usize::MAX] {
            let expected = Ok((bound >= distance).then_some(distance));
            assert_eq!(engine.measure(a, b, bound, go_on), expected, "{case}");
            for estimate in [0, 10 * distance] {
                let forecast = Forecast {
                    lower_bound: difference,
                    estimate,
                };
                assert_eq!(
                    engine.buffers().band.distance(a, b, bound, forecast, go_on),
                    expected,
                    "band: {case}"
                );
            }
        }
        let (mut slider, mut path) = (Slider::new(engine.level, a, b), Alignment::empty());
        assert_eq!(
            engine
                .buffers()
                .waves
                .append(&mut slider, distance, &mut path, go_on),
            Ok(Some(distance)),
            "waves: {case}"
        );

        if a.len() < 2 {
            continue;
        }
        let path = engine
            .buffers()
            .band
            .waypoints(a, b, distance, go_on)
            .unwrap();
        assert!(path.len() > 2 && path[0].edits == distance, "{case}");
        for [to, from] in path.array_windows() {
            let piece = engine.measure(&a[from.i..to.i], &b[from.j..to.j], usize::MAX, go_on);
            assert_eq!(piece, Ok(Some(to.edits - from.edits)), "waypoints: {case}");
        }
    }
}

#[test]
fn every_pair_of_edge_lengths() {
    let lengths = [
        0, 1, 2, 3, 4, 7, 8, 16, 17, 63, 64, 65, 128, 129, 511, 512, 513, 577, 1025,
    ];
    let (mut engines, mut random) = (engines(), Random::new(1));
    for m in lengths {
        for n in lengths {
            let (a, b) = (
                Kind::Dna.generate(m, &mut random),
                Kind::Dna.generate(n, &mut random),
            );
            check(&mut engines, &a, &b, "unrelated DNA");
        }
    }
}

#[test]
fn every_kind_and_rate_in_bytes_and_wide_symbols() {
    let (mut engines, mut random) = (engines(), Random::new(2));
    for seed in 0..60 {
        let (kind, len) = (Kind::ALL[seed % 4], random.below([90, 700, 1800][seed % 3]));
        let edits = (len as f64 * random.uniform().powi(3)) as usize;
        let (a, mut b) = kind.pair(len, edits, seed as u64);
        // A block cut out or moved takes the path far from the main diagonal.
        let block = random.below(b.len() / 2 + 1);
        match seed % 5 {
            0 => b.rotate_left(block),
            1 => drop(b.drain(block..2 * block)),
            _ => {}
        }
        check(&mut engines, &a, &b, &format!("seed {seed}"));
        // Symbols that differ only in their high byte, and are far too sparse to index a table.
        let widen = |text: &[u8]| {
            text.iter()
                .map(|&letter| u32::from(letter) << 24)
                .collect::<Vec<_>>()
        };
        check(
            &mut engines,
            &widen(&b),
            &widen(&a),
            &format!("wide, seed {seed}"),
        );
    }
}

#[test]
fn narrow_bands_find_every_distance_below_their_width() {
    let (levels, mut random, mut found) = (levels(), Random::new(4), 0);
    for seed in 0..600 {
        let width = narrow::WIDTHS[seed % 2];
        let a = Kind::ALL[seed / 2 % 3].generate(width + random.below(200), &mut random);
        let mut b = strings::edited(&a, random.below(width / 2), b"Aab", &mut random);
        // What is added at one end and taken from the other leads along the edge of the band.
        let (moved, added) = (random.below(width / 2), random.below(width / 2));
        b.rotate_left(moved * (seed / 6 % 2));
        b.rotate_right(moved * (seed / 12 % 2));
        b.resize(b.len().max(a.len()) + added * (seed % 5 / 2), b'z');
        let wide = |text: &[u8]| text.iter().map(|&x| u32::from(x) << 16).collect::<Vec<_>>();
        let (x, y) = (wide(&a), wide(&b));
        for (metric, distance) in [
            (Metric::Indel, strings::indel(&a, &b)),
            (Metric::Levenshtein, strings::levenshtein(&a, &b)),
        ] {
            let bounds = [distance.saturating_sub(1), distance, width - 1].into_iter();
            for bound in bounds.filter(|bound| (b.len() - a.len()..width).contains(bound)) {
                let expected = (distance <= bound).then_some(distance);
                found += usize::from(expected.is_some());
                for &(name, level) in &levels {
                    let bytes = narrow::distance(level, metric, (&a, &b), width, bound).ok();
                    let wide = narrow::distance(level, metric, (&x, &y), width, bound).ok();
                    assert_eq!(
                        (bytes, wide),
                        (expected, expected),
                        "{name}, {metric:?}, seed {seed}"
                    );
                }
            }
        }
    }
    assert!(found > 500);
}

#[test]
fn openings_find_every_distance_up_to_their_last_wave() {
    let (levels, mut random) = (levels(), Random::new(5));
    let limits = Limits {
        last: LAST,
        affordable: 1 << 20,
    };
    for seed in 0..400 {
        let (a, b) =
            Kind::ALL[seed % 4].pair(LAST + random.below(200), random.below(LAST), seed as u64);
        let (a, b) = ([b"(", &a[..], b")"].concat(), [b"[", &b[..], b"]"].concat());
        for (metric, distance) in [
            (Metric::Indel, strings::indel(&a, &b)),
            (Metric::Levenshtein, strings::levenshtein(&a, &b)),
        ] {
            for &(name, level) in &levels {
                let found = Opening::new().run(level, metric, (&a[..], &b[..]), limits);
                let expected = (distance <= LAST).then_some(distance);
                assert_eq!(found, expected, "{name}, {metric:?}, seed {seed}");
            }
        }
    }
}

#[test]
fn a_strip_of_all_different_symbols() {
    let a: Vec<u32> = (0..1500).collect();
    let b = strings::edited(&a, 600, &[3, 700, 1499, 9000], &mut Random::new(3));
    check(&mut engines(), &a, &b, "distinct");
}

#[test]
fn one_difference_at_every_offset_of_a_block() {
    let mut engines = engines();
    for offset in 0..200 {
        let (a, mut b) = ([0u8; 200], [0u8; 200]);
        b[offset] = 1;
        check(&mut engines, &a, &b, &format!("offset {offset}"));
    }
}
