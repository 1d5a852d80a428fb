use crate::support::{Scratch, figure};
use std::collections::HashSet;

/// Sets of twelve wedges of different sizes, and a few more.
fn order(sets: usize) -> String {
    let part = |index: usize| {
        let (width, height, quantity) = (20 + 3 * index, 15 + 7 * index % 23, sets + index % 2);
        format!("{{id: p{index}, quantity: {quantity}, outline: [[0, 0], [{width}, 0], [{index}, {height}], [0, 9]]}}")
    };
    let parts: Vec<String> = (1..=12).map(part).collect();
    format!("version: 1\nspacing: 1.5\nmargin: 4\nstock: [{{id: roll, roll: 120}}]\nparts: [{}]", parts.join(", "))
}

#[test]
fn a_block_that_recurs_is_nested_once_and_the_run_repeats_exactly() {
    let scratch = Scratch::new();
    scratch.write("job.yaml", order(80));
    scratch.write(
        "blocks.yaml",
        "version: 1\nsteps: [{use: bottom-left, budget: 1%}, {use: blocks, inner: {use: overlap-search}}]",
    );
    let [blocks, again] = [(); 2].map(|()| scratch.solve("job.yaml", 3000, &["--pipeline", "blocks.yaml"]));
    assert_eq!(blocks["sheets"], again["sheets"]);
    let placements = blocks["sheets"][0]["placements"].as_array().unwrap();
    let across: HashSet<String> = placements.iter().map(|it| format!("{} {}", it["part"], it["y"])).collect();
    assert!(placements.len() == 966 && across.len() < 100, "{}", across.len());
    let greedy = scratch.solve("job.yaml", 1, &["--pipeline", "constructive"]);
    let joined = scratch.solve("job.yaml", 3000, &[]);
    let [joined, greedy] = [joined, greedy].map(|layout| figure(&layout, "utilisation"));
    assert!(joined > greedy + 0.03, "{joined} and {greedy}");
}

#[test]
fn greedy_placement_gives_up_only_the_gaps_far_behind() {
    let scratch = Scratch::new();
    scratch.write("job.yaml", order(20)).write("greedy.yaml", "version: 1\nsteps: [{use: bottom-left}]");
    let solve = |pairs: &str| scratch.solve("job.yaml", 1, &["--pipeline", "greedy.yaml", "--set", pairs]);
    let [all, few] = ["pairs=40000", "pairs=12"].map(|pairs| figure(&solve(pairs), "utilisation"));
    assert!(few < all && few > 0.8 * all, "{few} and {all}");
}
