//! Uses every public item with its types spelled out, so that a break fails to compile.

use ged_exact::{
    Alignment, Backend, Batch, Control, Corridor, Distance, Engine, Found, Gap, Matching, Problem,
    Query, Result, Sequence, Threads, Window, Work,
};

#[test]
fn public_api() -> Result<()> {
    let (a, b) = (
        Sequence::new(vec![0.0, 1.0], 1)?,
        Sequence::new(vec![0.0, 1.0, 5.0], 1)?,
    );
    let gap = Gap::new(1.0)?;
    let problem = Problem::new(&a, &b, gap)?;
    let names: Vec<&'static str> = Backend::available().map(Backend::name).collect();
    assert_eq!(
        (names[0], names[names.len() - 1]),
        (Backend::default().name(), "portable")
    );
    let engine: Engine = Engine::new()
        .threads(Threads::ONE)
        .control(Control::new())
        .backend(Backend::default());

    let distance: Distance = Engine::default().distance(&problem)?;
    let within: Option<Distance> = engine.distance_within(&problem, 1.0)?;
    assert_eq!(within, Some(distance));
    let corridor: Corridor = Corridor::around(&problem, &Matching::default(), 8)?;
    let alignments: [Option<Alignment>; 4] = [
        Some(engine.align(&problem)?),
        engine.align_within(&problem, 1.0)?,
        Some(engine.align_in(&problem, &corridor)?),
        Some(engine.align_greedily(&problem, 8)?),
    ];
    assert_eq!(
        alignments.map(|found| found.map(|found| found.distance)),
        [Some(1.0); 4]
    );
    let cells: u64 = engine.estimate_cells(&problem)?;
    assert!(cells > 0);

    let Found {
        windows,
        gap: used,
        work,
        ..
    } = engine.find(&problem, 1)?;
    let Window {
        start,
        end,
        distance,
        similarity,
        ..
    } = windows[0];
    assert_eq!(
        (start, end, distance, similarity, used),
        (0usize, 2usize, 0f64, 1f64, gap)
    );
    assert_ne!(work, Work::default());

    let batch: Batch<'_> = Batch::new([&b], gap)?;
    let mut query: Query<'_> = batch.query(&engine, &a)?;
    assert_eq!(query.distances(0..1)?, [1.0]);
    assert_eq!(query.distances_within(0..1, |_: usize| 0.5)?, [None]);
    assert_ne!(query.work(), Work::default());
    let _: [usize; 2] = [Batch::WIDTH, Batch::SHORT];
    Ok(())
}
