//! The exact engine, on each back end, against the textbook table.
#![no_main]

use ged_core::{Points, Problem, Result, Sequence, Threads};
use ged_exact::{Backend, Corridor, Engine};
use ged_fuzz::pairs::{Pair, check_bounds};
use ged_testkit::textbook;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some(pair) = Pair::new(data) {
        check(&pair).expect("valid input is never refused");
    }
});

fn check(pair: &Pair) -> Result<()> {
    let problem = pair.problem();
    let optimum = textbook::distance(&problem);
    let is_optimal = |distance| textbook::close(distance, optimum, 1e-9);
    let backend = Backend::available()
        .nth(usize::from(pair.choice % 4))
        .unwrap_or_default();
    let engine = Engine::new().threads(Threads::ONE).backend(backend);

    let alignment = engine.align(&problem)?;
    check_bounds(&problem, &alignment, optimum);
    assert!(
        is_optimal(alignment.distance),
        "{} is not {optimum}",
        alignment.distance
    );
    check_repeated(&engine, &problem)?;
    let radius = usize::from(pair.choice / 16);
    match pair.choice / 4 % 4 {
        0 => assert!(is_optimal(engine.distance(&problem.swapped())?.distance)),
        1 => {
            assert!(
                engine
                    .distance_within(&problem, alignment.distance)?
                    .is_some()
            );
            assert!(
                optimum == 0.0
                    || engine
                        .distance_within(&problem, optimum * (1.0 - 1e-8))?
                        .is_none()
            );
        }
        2 => {
            let corridor = Corridor::around(&problem, &alignment.matching, radius)?;
            assert!(is_optimal(engine.align_in(&problem, &corridor)?.distance));
        }
        _ => check_bounds(
            &problem,
            &engine.align_greedily(&problem, 1 + radius)?,
            optimum,
        ),
    }
    Ok(())
}

/// Short input never reaches the whole-number kernel. So one pair in eight is repeated until it does.
fn check_repeated(engine: &Engine, problem: &Problem<'_>) -> Result<()> {
    let (a, b) = (problem.a(), problem.b());
    if a.is_empty() || b.is_empty() || a.dimension() > 1 || (a.len() + b.len()) % 8 != 0 {
        return Ok(());
    }
    let repeated = |points: Points<'_>| {
        let coordinates = points.coordinates().repeat(400usize.div_ceil(points.len()));
        Sequence::new(coordinates, points.dimension())
    };
    let (a, b) = (repeated(a)?, repeated(b)?);
    let long = Problem::new(&a, &b, problem.gap())?;
    check_bounds(&long, &engine.align(&long)?, textbook::distance(&long));
    Ok(())
}
