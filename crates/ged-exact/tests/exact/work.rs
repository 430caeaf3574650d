//! A broken speed-up still gives the right distance, so these count the cells.

use ged_exact::Engine;
use ged_testkit::workloads::{self, Workload};

fn cells_a_row(workload: &Workload) -> u64 {
    Engine::new()
        .distance(&workload.problem())
        .unwrap()
        .work
        .cells
        / workload.a.len() as u64
}

#[test]
fn a_route_takes_a_fixed_number_of_cells_a_point() {
    for length in [5_000, 50_000] {
        assert!(cells_a_row(&workloads::route(length, 1)) < 100);
    }
}

#[test]
fn a_near_copy_takes_cells_in_proportion_to_its_distance() {
    assert!(cells_a_row(&workloads::copy(30_000, 1)) < 600);
}

#[test]
fn a_long_cut_that_loses_the_beam_is_found_by_a_guess() {
    let whole = workloads::cloud(30_000, 1).a.into_coordinates();
    let cut = [&whole[..4_000], &whole[5_000..], &whole[..1_000]].concat();
    assert!(cells_a_row(&Workload::new(whole, cut, 2, 10.0)) < 4_000);
}

#[test]
fn a_bound_prunes_a_cloud_and_its_matching_costs_little_more() {
    let (cloud, engine) = (workloads::cloud(12_000, 1), Engine::new());
    let cells = engine.distance(&cloud.problem()).unwrap().work.cells;
    assert!(cells < 12_000 * 12_000 * 8 / 10);
    assert!(engine.align(&cloud.problem()).unwrap().work.cells < cells + cells / 10);
    let estimate = engine.estimate_cells(&cloud.problem()).unwrap();
    assert!(cells / 3 < estimate && estimate < cells * 3);
}

#[test]
fn the_matching_of_a_route_takes_hardly_more_cells_than_its_distance() {
    let (route, engine) = (workloads::route(200_000, 1), Engine::new());
    let cells = engine.distance(&route.problem()).unwrap().work.cells;
    assert!(engine.align(&route.problem()).unwrap().work.cells < cells + cells / 50);
}
