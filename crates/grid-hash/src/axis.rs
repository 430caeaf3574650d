//! The arithmetic of one axis, and the vector loop that applies it to many coordinates.

use fearless_simd::{Level, dispatch};

/// The largest index. Up to it, rounding moves a border or a corner by under half a cell.
const REACH: f64 = (1u64 << 50) as f64;

/// The index of a coordinate's cell, if it is at most [`REACH`] from zero.
#[inline(always)]
pub(crate) fn index(x: f64, shift: f64, side: f64) -> Option<f64> {
    // A reciprocal would be quicker, but puts exact borders such as 49 / 49 in the cell below.
    let index = ((x - shift) / side).floor();
    (index.abs() <= REACH).then_some(index)
}

/// The lower end of a coordinate's cell.
#[inline(always)]
pub(crate) fn corner(x: f64, shift: f64, side: f64) -> f64 {
    index(x, shift, side).map_or(x, |index| index * side + shift)
}

/// A word that two finite coordinates share exactly when they share a cell.
///
/// A coordinate too far out to have an index is keyed by its own bits. An index is keyed by the
/// bits of a NaN that carries it, so the two kinds of key never collide.
#[inline(always)]
pub(crate) fn key(x: f64, shift: f64, side: f64) -> u64 {
    // Adding 1.5 * 2^52 leaves a small integer in the low bits, with no slow conversion.
    const TO_LOW_BITS: f64 = (3u64 << 51) as f64;
    const NAN_EXPONENT: u64 = 0x7ff << 52;
    index(x, shift, side).map_or(x.to_bits(), |index| {
        (index + TO_LOW_BITS).to_bits() | NAN_EXPONENT
    })
}

/// Sets each `out[i]` to `rule(coordinates[i], shifts[i])`, as far as the shortest slice goes, and
/// says whether those coordinates were all finite.
#[inline]
pub(crate) fn map<T>(
    level: Level,
    coordinates: &[f64],
    shifts: &[f64],
    out: &mut [T],
    rule: impl Fn(f64, f64) -> T,
) -> bool {
    dispatch!(level, _ => {
        let mut finite = true;
        for ((out, &x), &shift) in out.iter_mut().zip(coordinates).zip(shifts) {
            *out = rule(x, shift);
            finite &= x.is_finite();
        }
        finite
    })
}

#[cfg(test)]
mod tests {
    use super::{Level, corner, key, map};

    fn levels() -> Vec<(&'static str, Level)> {
        #[allow(unused_mut)]
        let mut levels = vec![("best", Level::new()), ("baseline", Level::baseline())];
        #[cfg(target_arch = "x86_64")]
        {
            let best = Level::new();
            levels.extend(best.as_sse4_2().map(|simd| ("SSE4.2", Level::Sse4_2(simd))));
            levels.extend(best.as_avx2().map(|simd| ("AVX2", Level::Avx2(simd))));
        }
        levels
    }

    #[test]
    fn every_back_end_gives_the_scalar_bits_at_every_length() {
        let values = [-0.0, 0.25, -2.75, 3.25, 1e19, -1e300, 7.0, -1e-320, 3e15];
        for (name, level) in levels() {
            println!("back end: {name}");
            for len in 0..100 {
                let xs: Vec<f64> = values.into_iter().cycle().take(len).collect();
                let (mut keys, mut corners) = (vec![0; len], vec![0.0; len]);
                let shifts = vec![0.25; len];
                assert!(map(level, &xs, &shifts, &mut keys, |x, s| key(x, s, 3.0)));
                assert!(map(level, &xs, &shifts, &mut corners, |x, s| corner(
                    x, s, 3.0
                )));
                for (i, x) in xs.into_iter().map(std::hint::black_box).enumerate() {
                    assert_eq!(keys[i], key(x, 0.25, 3.0), "{name}");
                    assert_eq!(corners[i], corner(x, 0.25, 3.0), "{name}");
                }
            }
        }
    }
}
