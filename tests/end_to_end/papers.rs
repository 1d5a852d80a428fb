//! The criteria, the order searches and tabu thresholding.

use crate::support::{Scratch, figure, repository};
use serde_json::Value;

const CONSTRAINTS: &str = "constraints: [{use: quality-zones}, {use: directionality}]";

fn thesis(name: &str) -> String {
    repository(&format!("examples/thesis/{name}.yaml"))
}

fn solve(job: &str, step: &str, iterations: u32) -> Value {
    let pipeline = format!("version: 1\n{CONSTRAINTS}\nsteps: [{step}]");
    Scratch::new().write("pipeline.yaml", pipeline).solve(job, iterations, &["--pipeline", "pipeline.yaml"])
}

fn written(job: &str) -> (Scratch, String) {
    let scratch = Scratch::new();
    let path = scratch.write("job.yaml", format!("version: 1\n{job}")).path("job.yaml").display().to_string();
    (scratch, path)
}

#[test]
fn each_criterion_takes_its_own_best_position() {
    // A bar of 4 × 3 can lie above or beside a block; on the last block, above adds no length but much height.
    for (block, criteria, expected) in [
        ("[10, 4]", "bottom-left", [0.0, 4.0]),
        ("[10, 4]", "min-length", [0.0, 4.0]),
        ("[10, 4]", "min-bounding-box", [10.0, 0.0]),
        ("[10, 4]", "min-convex-hull", [10.0, 0.0]),
        ("[4, 10]", "min-convex-hull", [0.0, 10.0]),
        ("[4, 10]", "min-center-distance", [4.0, 0.0]),
        ("[4, 10]", "{use: two-phase, with: {switch_at: 1}}", [4.0, 0.0]),
        ("[4, 10]", "two-phase", [0.0, 10.0]),
        ("[4, 10]", "min-length, min-center-distance", [0.0, 10.0]),
    ] {
        let parts =
            format!("[{{id: block, rect: {block}, rotations: [0]}}, {{id: bar, rect: [4, 3], rotations: [0]}}]");
        let (_scratch, job) = written(&format!("parts: {parts}\nstock: [{{id: roll, roll: 20}}]"));
        let layout = solve(&job, &format!("{{use: bottom-left, criteria: [{criteria}]}}"), 1);
        let bar = &layout["sheets"][0]["placements"][1];
        assert_eq!(["x", "y"].map(|axis| bar[axis].as_f64().unwrap().round()), expected, "{criteria} by {block}");
    }
}

#[test]
fn every_order_search_improves_on_its_first_order() {
    let job = thesis("kendall13");
    for step in [
        "use: hill-climbing",
        "use: hill-climbing, with: {neighbour: next-door, neighbourhood: 4, positions: vertices}",
        "use: simulated-annealing",
        "use: simulated-annealing, with: {cooling: geometric, temperature: 2, hold: 8, evaluation: utilisation}",
        "use: tabu-search, with: {neighbourhood: 5}",
        "use: tabu-search, with: {neighbourhood: 5, memory: swaps}",
        "use: genetic, with: {mutation: heavy, mutation_rate: 0, dynamic_mutation: 0.5}",
        "use: genetic, with: {crossover: order, mutation: inversion, fitness: evaluation, replacement: pool}",
        "use: genetic, with: {population: 4, local_iterations: 5}, inner: {use: compaction}",
        "use: genetic, with: {population: 4, local_iterations: 20}, inner: {use: tabu-thresholding}",
        "use: ant-system",
        "use: ant-system, with: {local_iterations: 6}, inner: {use: tabu-search, with: {neighbourhood: 3}}",
        "use: genetic-tabu, with: {population: 10}",
    ] {
        let [first, last] =
            [1, 200].map(|iterations| figure(&solve(&job, &format!("{{{step}}}"), iterations), "utilisation"));
        assert!(last > first + 0.02, "{step}: from {first} to {last}");
    }
}

#[test]
fn the_speed_ups_change_no_result() {
    for strategy in ["hill-climbing", "tabu-search", "genetic-tabu"] {
        let [quick, plain] = ["", "cache: 0, cut_off: false"].map(|slow| {
            solve(&thesis("kendall26"), &format!("{{use: {strategy}, with: {{neighbourhood: 4, {slow}}}}}"), 150)
        });
        assert_eq!(quick["sheets"], plain["sheets"], "{strategy}");
    }
}

#[test]
fn the_decoders_work_on_sheets_and_on_a_hide_with_zones() {
    let parts = "spacing: 1\nmargin: 2\nparts:
      - {id: hook, quantity: 5, outline: [[0, 0], [30, 0], [30, 8], [8, 8], [8, 20], [0, 20]], mirror: true}
      - {id: wedge, quantity: 5, outline: [[0, 0], [25, 0], [0, 14]], rotations: any}";
    for stock in [
        "{id: sheet, rect: [70, 50]}",
        "{id: hide, outline: [[0, 20], [80, 0], [400, 5], [390, 90], [30, 80]], \
          zones: [{quality: D, outline: [[40, 30], [60, 30], [50, 50]]}]}",
    ] {
        let (_scratch, job) = written(&format!("{parts}\nstock: [{stock}]"));
        for (options, criterion) in [
            ("placement: anywhere, evaluation: objective", "min-center-distance"),
            ("positions: vertices", "min-bounding-box"),
            ("placement: rows, evaluation: rows", "min-convex-hull"),
            ("placement: hull-rows, positions: vertices", "two-phase"),
            ("placement: cluster", "two-phase"),
        ] {
            let layout = solve(&job, &format!("{{use: genetic, criteria: [{criterion}], with: {{{options}}}}}"), 20);
            assert_eq!(figure(&layout, "placed"), 10.0, "{options} on {stock}");
        }
    }
}

#[test]
fn the_papers_pipelines_reach_their_figures() {
    let mean = |job: &str, paper: &str, iterations, name: &str| {
        let pipeline = repository(&format!("configs/papers/{paper}.yaml"));
        let run = |seed| Scratch::new().solve(&thesis(job), iterations, &["--pipeline", &pipeline, "--seed", seed]);
        ["1", "2", "3"].map(|seed| figure(&run(seed), name)).iter().sum::<f64>() / 3.0
    };
    // The papers give 79.6 % and 156. A mean of three seeds varies by about 1 point and 2 units.
    assert!(mean("kendall13", "ekkachai", 2000, "utilisation") > 0.77);
    assert!(mean("christofides", "kendall", 3000, "length") < 159.0);
}

#[test]
fn a_cluster_grows_to_the_left_too() {
    // The second part covers the first one's slope only from the left, where the roll's start would be in its way.
    let (_scratch, job) = written(
        "stock: [{id: roll, roll: 10}]\nparts:
      - {id: ramp, outline: [[0, 0], [12, 0], [12, 10], [10, 10]], rotations: [0]}
      - {id: cover, outline: [[-1, 0], [0, 0], [10, 10], [-1, 10]], rotations: [0]}",
    );
    let length = |placement: &str| {
        let options = format!("{{start: largest-first, placement: {placement}}}");
        figure(&solve(&job, &format!("{{use: hill-climbing, criteria: [two-phase], with: {options}}}"), 1), "length")
    };
    assert_eq!(["cluster", "anywhere"].map(|placement| length(placement).round()), [13.0, 23.0]);
}

#[test]
fn memetic_ants_learn_from_the_local_search_only_with_feedback() {
    let run = |feedback: bool| {
        let options = format!("{{ants: 4, visibility: 1, local_iterations: 6, feedback: {feedback}}}");
        let step = format!("{{use: ant-system, with: {options}, inner: {{use: hill-climbing}}}}");
        solve(&thesis("kendall26"), &step, 400)["sheets"].clone()
    };
    assert_ne!(run(false), run(true));
}

#[test]
fn tabu_thresholding_as_published_ends_by_itself_and_owes_nothing_to_a_greedy_layout() {
    let pipeline = repository("configs/papers/bennell-dowsland.yaml");
    let length = |start: &str| {
        let sets = ["least_moves=50", "patience=0", "optimise=false", start].map(|set| ["--set", set]).concat();
        // With restarts, so many iterations would take hours.
        let flags = [&["--pipeline", &pipeline], &sets[..]].concat();
        figure(&Scratch::new().solve(&thesis("kendall13"), 1_000_000_000, &flags), "length")
    };
    assert_ne!(length("start=random"), length("start=greedy"));
}

#[test]
fn every_variant_of_tabu_thresholding_beats_greedy_placement_around_a_hole() {
    let (_scratch, job) = written(
        "spacing: 0.5\nmargin: 1\nstock: [{id: roll, roll: 40, holes: [[[12, 15], [17, 15], [15, 22]]]}]\nparts:
      - {id: hook, quantity: 7, outline: [[0, 0], [14, 0], [14, 4], [4, 4], [4, 11], [0, 11]], rotations: [0, 180]}
      - {id: wedge, quantity: 6, outline: [[0, 0], [13, 0], [3, 9]], rotations: [0, 180]}",
    );
    let greedy = figure(&solve(&job, "{use: bottom-left}", 1), "length");
    for variant in ["grid, optimise: false", "grid", "no-fit, optimise: false", "no-fit"] {
        let layout = solve(&job, &format!("{{use: tabu-thresholding, with: {{neighbourhood: {variant}}}}}"), 1200);
        assert!(figure(&layout, "length") < greedy - 0.1, "{variant}: {}, not below {greedy}", layout["summary"]);
    }
}

#[test]
fn tabu_thresholding_refuses_what_it_cannot_do() {
    let (scratch, sheets) = written("parts: [{id: a, rect: [1, 1]}]\nstock: [{id: sheet, rect: [5, 5]}]");
    let run = |job: &str, set: &str| {
        scratch.run(&["solve", job, "--pipeline", &repository("configs/papers/bennell-dowsland.yaml"), "--set", set])
    };
    run(&sheets, "grid=1").says(2, &["tabu-thresholding", "min-cost"]);
    run(&thesis("hopper1"), "least_mixed=9").says(2, &["`least_mixed` is above `most_mixed`"]);
    run(&thesis("hopper1"), "grid=0.0001").says(2, &["at least 0.02"]);
}

#[test]
fn the_constructive_default_improves_on_greedy_placement_under_vetoes() {
    let (scratch, job) = (Scratch::new(), thesis("christofides"));
    let guillotine = "constraints: [{use: guillotine, with: {stages: any, first_cut: any}}]";
    let default = std::fs::read_to_string(repository("configs/constructive.yaml")).unwrap();
    scratch.write("greedy.yaml", format!("version: 1\n{guillotine}\nsteps: [{{use: bottom-left}}]"));
    scratch.write("default.yaml", format!("{default}{guillotine}"));
    let [greedy, searched] = ["greedy.yaml", "default.yaml"]
        .map(|pipeline| figure(&scratch.solve(&job, 400, &["--pipeline", pipeline]), "length"));
    assert!(searched < greedy - 1.0, "{searched}, not below {greedy}");
}
