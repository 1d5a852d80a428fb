//! The method of Alves et al.

use crate::support::{Scratch, figure, repository};
use serde_json::{Value, json};

const HIDE: &str = "outline: [[0, 20], [40, 0], [150, 8], [190, 0], [200, 70], [170, 130], [90, 118], [10, 135]], \
                    holes: [[[120, 60], [128, 58], [126, 68]]], zones: [{quality: C, rect: [30, 140]}]";

fn parts(quantity: u32) -> String {
    let shapes = [
        "outline: [[0, 0], [60, 0], [52, 35], [5, 40]]",
        "outline: [[0, 0], [50, 0], [50, 14], [16, 14], [16, 44], [0, 44]]",
        "outline: [[0, 0], [48, 0], [20, 38]]",
        "rect: [42, 17], quality: C",
        "outline: [[0, 0], [24, 0], [30, 16], [6, 19]], quality: C",
    ];
    let entry = |(index, shape)| format!("{{id: p{index}, quantity: {quantity}, {shape}}}");
    shapes.into_iter().enumerate().map(entry).collect::<Vec<_>>().join(", ")
}

fn one_hide() -> String {
    format!("objective: max-value\nparts: [{}]\nstock: [{{id: hide, {HIDE}}}]", parts(30))
}

fn solve(job: &str, iterations: u32, settings: &[&str]) -> Value {
    let pipeline = repository("configs/papers/alves.yaml");
    let flags: Vec<&str> = settings.iter().flat_map(|setting| ["--set", setting]).collect();
    let scratch = Scratch::new();
    scratch.write("job.yaml", format!("version: 1\n{job}"));
    scratch.solve("job.yaml", iterations, &[&["--pipeline", &pipeline], &flags[..]].concat())
}

#[test]
fn each_move_improves_on_the_constructive_start() {
    let start = figure(&solve(&one_hide(), 1, &["moves=none"]), "utilisation");
    assert!(start > 0.6, "{start}");
    for moves in ["moves=1", "moves=2", "moves=3", "moves=4"] {
        let searched = figure(&solve(&one_hide(), 40, &[moves]), "utilisation");
        assert!(searched > start, "{moves}: {searched} after {start}");
    }
}

#[test]
fn a_run_can_be_repeated_and_its_windows_matter() {
    let run = |windows| solve(&one_hide(), 30, &[windows])["sheets"].clone();
    let first = run("windows=10-30");
    assert_eq!(first, run("windows=10-30"));
    assert_ne!(first, run("windows=40-50, 50-100"));
}

#[test]
fn the_heuristic_starts_with_the_largest_part_at_the_border() {
    let job = "objective: max-value\nparts: [{id: small, circle: 5, quantity: 900}, {id: large, circle: 40}]\n\
               stock: [{id: hide, circle: 100}]";
    let first = &solve(job, 1, &["moves=none"])["sheets"][0]["placements"][0];
    let radius = first["x"].as_f64().unwrap().hypot(first["y"].as_f64().unwrap());
    assert!(first["part"] == "large" && (radius - 30.0).abs() < 0.5, "{first}");
}

#[test]
fn value_counts_for_more_than_area() {
    let job = "objective: max-value\nparts: [{id: big, rect: [10, 10], value: 1}, {id: dear, rect: [6, 6], value: 5}]\n\
               stock: [{id: hide, rect: [10, 10], quantity: 1}]";
    assert_eq!(figure(&solve(job, 5, &[]), "value"), 5.0);
}

#[test]
fn hides_are_filled_one_after_another_and_the_last_keeps_an_offcut() {
    let stock = format!("{{id: dear, cost: 9, quantity: 9, {HIDE}}}, {{id: cheap, cost: 5, quantity: 2, {HIDE}}}");
    let layout = solve(&format!("parts: [{}]\nstock: [{stock}]", parts(7)), 30, &["pack_last=true"]);
    let sheets = layout["sheets"].as_array().unwrap();
    assert_eq!(sheets.iter().map(|sheet| &sheet["stock"]).collect::<Vec<_>>(), ["cheap", "cheap", "dear"]);
    assert!(figure(&layout, "length") < 150.0, "{}", layout["summary"]);
}

#[test]
fn locked_placements_stay() {
    let locked = json!({"part": "p0", "x": 50, "y": 40, "rotation": 0, "mirror": false, "locked": true});
    let earlier = json!({"version": 1, "sheets": [{"stock": "hide", "placements": [locked]}]});
    let scratch = Scratch::new();
    scratch.write("job.yaml", format!("version: 1\n{}", one_hide())).write("earlier.json", earlier.to_string());
    let layout = scratch.solve(
        "job.yaml",
        10,
        &["--pipeline", &repository("configs/papers/alves.yaml"), "--from", "earlier.json"],
    );
    assert!(layout["sheets"][0]["placements"].as_array().unwrap().contains(&locked));
    assert!(figure(&layout, "utilisation") > 0.6);
}

#[test]
fn bad_moves_and_windows_are_refused() {
    let scratch = Scratch::new();
    scratch.write("job.yaml", format!("version: 1\n{}", one_hide()));
    for (option, value) in [("moves", "15"), ("windows", "50-10"), ("windows", "10-150"), ("windows", "early")] {
        scratch.write(
            "pipeline.yaml",
            format!("version: 1\nsteps:\n  - use: leather-vns\n    with: {{{option}: {value}}}"),
        );
        scratch
            .run(&["solve", "job.yaml", "--pipeline", "pipeline.yaml"])
            .says(2, &["pipeline.yaml:4:", option, value]);
    }
}

#[test]
fn offset_contact_finds_the_snuggest_place() {
    // The bay on the right holds the part on three sides, where a corner holds it on two.
    let stock = "outline: [[0, 0], [50, 0], [50, 20], [62, 20], [62, 32], [50, 32], [50, 50], [0, 50]]";
    let scratch = Scratch::new();
    scratch.write(
        "job.yaml",
        format!("version: 1\nmargin: 1\nparts: [{{id: a, rect: [10, 10]}}]\nstock: [{{id: b, {stock}}}]"),
    );
    scratch.write(
        "pipeline.yaml",
        "version: 1\nsteps: [{use: bottom-left, criteria: [offset-contact], with: {detail: 0}}]",
    );
    let x = scratch.solve("job.yaml", 1, &["--pipeline", "pipeline.yaml"])["sheets"][0]["placements"][0]["x"].as_f64();
    assert!((x.unwrap() - 51.0).abs() < 1e-3, "{x:?}");

    // Between the long part and the edge the tile is held on three sides, though the spacing keeps them apart.
    let parts = "[{id: long, rect: [30, 10], rotations: [0]}, {id: tile, rect: [10, 10]}]";
    scratch.write("job.yaml", format!("version: 1\nspacing: 2\nparts: {parts}\nstock: [{{id: b, rect: [80, 22]}}]"));
    let layout = scratch.solve("job.yaml", 1, &["--pipeline", "pipeline.yaml"]);
    let [long, tile] = [0, 1].map(|index| layout["sheets"][0]["placements"][index].clone());
    let gap = |axis: &str| (long[axis].as_f64().unwrap() - tile[axis].as_f64().unwrap()).abs();
    assert!(gap("x") < 20.001 && (gap("y") - 12.0).abs() < 1e-3, "{long} and {tile}");
}

/// The area of an offcut as a layout lists it.
fn area(offcut: &Value) -> f64 {
    let enclosed = |ring: &Value| {
        let corners: Vec<[f64; 2]> = serde_json::from_value(ring.clone()).unwrap();
        let edges = corners.iter().zip(corners.iter().cycle().skip(1));
        edges.map(|(from, to)| from[0] * to[1] - from[1] * to[0]).sum::<f64>().abs() / 2.0
    };
    enclosed(&offcut["outline"]) - offcut["holes"].as_array().into_iter().flatten().map(enclosed).sum::<f64>()
}

#[test]
fn the_usable_remainder_is_listed_with_its_true_outline() {
    // The locked parts leave an L with a hole, and a slit between them that is too narrow to count.
    let scratch = Scratch::new();
    let stock = "[{id: hide, rect: [100, 100], holes: [[[80, 80], [90, 80], [90, 90], [80, 90]]]}]";
    scratch.write("job.yaml", format!("version: 1\nparts: [{{id: a, rect: [20, 60], quantity: 2}}]\nstock: {stock}"));
    let locked = [0, 22].map(|x| json!({"part": "a", "x": x, "y": 0, "rotation": 0, "mirror": false, "locked": true}));
    scratch.write("from.json", json!({"version": 1, "sheets": [{"stock": "hide", "placements": locked}]}).to_string());
    scratch.write("own.yaml", "version: 1\nobjective: {use: usable-remainder, with: {least_width: 8}}");
    let layout = scratch.solve("job.yaml", 5, &["--pipeline", "own.yaml", "--from", "from.json"]);
    let [offcut] = &layout["sheets"][0]["offcuts"].as_array().unwrap()[..] else { panic!("{layout}") };
    assert!((area(offcut) - (10_000.0 - 100.0 - 42.0 * 60.0)).abs() < 10.0, "{offcut}");
}

#[test]
fn the_usable_remainder_keeps_the_wide_end_of_a_hide_whole() {
    // From the left, the parts would take the body and leave the narrow tail with scraps.
    let scratch = Scratch::new();
    let hide = "[[0, 0], [60, 0], [60, 25], [140, 25], [140, 36], [60, 36], [60, 60], [0, 60]]";
    let parts = "[{id: strap, rect: [25, 10], quantity: 3}]";
    scratch.write("job.yaml", format!("version: 1\nparts: {parts}\nstock: [{{id: hide, outline: {hide}}}]"));
    scratch.write("own.yaml", "version: 1\nobjective: {use: usable-remainder, with: {least_width: 20}}");
    let layout = scratch.solve("job.yaml", 1000, &["--pipeline", "own.yaml"]);
    assert!(area(&layout["sheets"][0]["offcuts"][0]) > 0.98 * 3600.0, "{layout}");
}
