//! Criterion benchmarks. Each checks its answer before it is timed.

mod geometry;
mod parts;

use std::time::Duration;

use criterion::Criterion;

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    geometry::run60k(&mut criterion);
    geometry::exact(&mut criterion);
    geometry::methods(&mut criterion);
    parts::oracle(&mut criterion);
    parts::strings(&mut criterion);
    parts::grid(&mut criterion);
    criterion.final_summary();
}
