//! Objectives as plugins.

use crate::support::{Scratch, figure};

const JOB: &str = "{parts: [{id: tile, rect: [20, 20], quantity: 10}], stock: [{id: sheet, rect: [101, 101]}]}";

fn with_objective(script: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("job.yaml", JOB).write("own.rhai", script).write("own.yaml", "objective: {script: own.rhai}");
    scratch
}

#[test]
fn the_offcut_is_kept_along_the_top_edge() {
    let layout = with_objective("").solve("job.yaml", 20_000, &["--pipeline", "top-offcut"]);
    let offcuts = layout["sheets"][0]["offcuts"].as_array().unwrap();
    assert_eq!(offcuts.len(), 1);
    let heights = offcuts[0]["outline"].as_array().unwrap().iter().map(|corner| corner[1].as_f64().unwrap());
    let lowest = heights.fold(f64::INFINITY, f64::min);
    assert!((39.99..41.0).contains(&lowest), "two rows take 40, not {lowest}");
}

#[test]
fn a_scripts_rank_steers_the_search_and_rules_out_a_proof() {
    let scratch = with_objective(
        "fn rank(layout) { -layout.placements(0).reduce(|left, placed| min(left, placed.bounds.left), 1e9) }",
    );
    let layout = scratch.solve("job.yaml", 20_000, &["--pipeline", "own.yaml"]);
    assert_eq!(figure(&layout, "placed"), 10.0);
    assert_ne!(layout["summary"]["optimal"], true);
    // Two columns against the right edge begin at 61. A turned tile's x is its right side.
    let xs = layout["sheets"][0]["placements"].as_array().unwrap().iter().map(|placed| placed["x"].as_f64().unwrap());
    assert!(xs.fold(f64::INFINITY, f64::min) > 59.0, "{layout}");
}

#[test]
fn bench_scores_by_the_rank() {
    let scratch = with_objective("fn rank(layout) { 1234.5 }");
    let bench = ["bench", "job.yaml", "--pipeline", "own.yaml", "--iterations", "5", "--seeds", "1"];
    scratch.run(&bench).says(0, &["-1234.5"]);
}

#[test]
fn an_objective_at_fault_is_named() {
    let solve = ["solve", "job.yaml", "--pipeline", "own.yaml", "--iterations", "5"];
    with_objective("fn score(candidate) { 1 }").run(&solve).says(2, &["an objective needs `fn rank"]);
    with_objective("fn rank(layout) { \"good\" }").run(&solve).says(2, &["the result of `rank`", "own.rhai:1"]);
    let on_a_roll = with_objective("");
    on_a_roll.write("job.yaml", JOB.replace("rect: [101, 101]", "roll: 101"));
    on_a_roll.run(&["solve", "job.yaml", "--pipeline", "top-offcut"]).says(2, &["not made for a `min-length` job"]);
}
