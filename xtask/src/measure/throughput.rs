//! The clock rate, and how fast this processor issues vector instructions that wait for nothing.

use std::hint::black_box;

use anyhow::{Context, Result};
use fearless_simd::{Bytes, Level, Simd, SimdBase, SimdFloat};
use ged_exact::Backend;
use ged_harness::Bench;

/// Independent chains: enough to hide the latency, and few enough for sixteen registers.
const CHAINS: usize = 14;

/// Seconds for each median. The loops are steady, so a short one will do.
const BUDGET: f64 = 0.03;

/// Cycles a second, from a chain of one-cycle instructions: virtual machines hide the counters.
pub(crate) fn clock(bench: &Bench) -> Result<f64> {
    let links = bench.size(2_000_000, 1000);
    let (addend, mask) = black_box((0x9e37_79b9_u64, 0x85eb_ca6b_u64));
    let chain = || (0..links).fold(1_u64, |x, _| x.wrapping_add(addend) ^ mask);
    let seconds = bench.time_for(BUDGET, || black_box(chain()), |_| Ok(()))?;
    Ok(2.0 * f64::from(links) / seconds)
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Instruction {
    Add,
    Minimum,
    Multiply,
    Root,
    SingleRoot,
}

/// The least seconds in which a vector unit issues these counts of instructions on 64 bytes.
pub(crate) fn seconds(
    bench: &Bench,
    backend: Backend,
    counts: &[(Instruction, usize)],
) -> Result<f64> {
    // The divider works beside the other units, but would hold up a chain that they share.
    let is_root = |kind| matches!(kind, Instruction::Root | Instruction::SingleRoot);
    let (roots, others): (Vec<_>, Vec<_>) = counts.iter().partition(|count| is_root(count.0));
    let rounds = bench.size(2000, 1);
    let mut slowest = 0.0;
    for schedule in [interleave(&roots), interleave(&others)] {
        let run = || on(backend, &schedule, rounds).context("an unknown vector unit");
        let mut issued = 0.0;
        let seconds = bench.time_for(BUDGET, run, |times| times.map(|times| issued = times))?;
        slowest = f64::max(slowest, seconds / issued);
    }
    Ok(slowest)
}

/// Spreads each kind evenly, so that the processor always has some of each to choose from.
fn interleave(counts: &[(Instruction, usize)]) -> Vec<Instruction> {
    let mut places = Vec::new();
    for &(kind, count) in counts {
        places.extend((0..count).map(|index| ((index as f64 + 0.5) / count as f64, kind)));
    }
    places.sort_by(|x, y| x.0.total_cmp(&y.0));
    places.into_iter().map(|(_, kind)| kind).collect()
}

fn on(backend: Backend, schedule: &[Instruction], rounds: u32) -> Option<f64> {
    let level = Level::new();
    Some(match backend.name() {
        #[cfg(target_arch = "x86_64")]
        "avx512" => repeat(level.as_avx512()?, schedule, rounds),
        #[cfg(target_arch = "x86_64")]
        "avx2" => repeat(level.as_avx2()?, schedule, rounds),
        _ => fearless_simd::dispatch!(level, simd => repeat(simd, schedule, rounds)),
    })
}

/// Runs the schedule on every chain, and returns how many times that issued it on 64 bytes.
fn repeat<S: Simd>(simd: S, schedule: &[Instruction], rounds: u32) -> f64 {
    macro_rules! each {
        ($chains:ident, $x:ident => $next:expr) => {
            for $x in &mut $chains {
                *$x = $next;
            }
        };
    }
    simd.vectorize(
        #[inline(always)]
        || {
            // Not a round number, for which some dividers finish early.
            let operand = S::f64s::splat(simd, black_box(0.737));
            let mut chains = [operand; CHAINS];
            each!(chains, x => black_box(*x));
            for _ in 0..rounds {
                for kind in schedule {
                    match kind {
                        Instruction::Add => each!(chains, x => *x + operand),
                        Instruction::Minimum => each!(chains, x => x.min(operand)),
                        Instruction::Multiply => each!(chains, x => x.mul_add(operand, operand)),
                        Instruction::Root => each!(chains, x => x.sqrt() + operand),
                        Instruction::SingleRoot => {
                            each!(chains, x => x.bitcast::<S::f32s>().sqrt().bitcast::<S::f64s>().max(operand));
                        }
                    }
                }
            }
            each!(chains, x => black_box(*x));
        },
    );
    f64::from(rounds) * (CHAINS * S::f64s::LEN) as f64 / 8.0
}

#[cfg(test)]
mod tests {
    use super::Instruction::{Add, Minimum};
    use super::interleave;

    #[test]
    fn kinds_are_spread_evenly() {
        let schedule = interleave(&[(Add, 4), (Minimum, 2)]);
        assert_eq!(schedule, [Add, Minimum, Add, Add, Minimum, Add]);
    }
}
