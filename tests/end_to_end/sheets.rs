use crate::support::{Scratch, figure, repository};
use serde_json::{Value, json};

fn solve(job: &str) -> Value {
    Scratch::new().write("job.yaml", format!("version: 1\n{job}")).solve("job.yaml", 2000, &[])
}

#[test]
fn the_cheapest_mix_of_stock_is_found() {
    let layout = solve(
        "parts: [{id: tile, rect: [40, 40], quantity: 7}]
stock: [{id: large, rect: [120, 80], cost: 12}, {id: small, rect: [40, 40], cost: 5}]",
    );
    assert_eq!(figure(&layout, "cost"), 17.0);
}

#[test]
fn parts_move_between_sheets_to_save_one() {
    // Largest first takes three sheets: 5 4 | 4 3 2 | 2.
    let bars: Vec<String> = [5, 4, 4, 3, 2, 2]
        .iter()
        .enumerate()
        .map(|(id, length)| format!("{{id: b{id}, rect: [{length}, 2], rotations: [0]}}"))
        .collect();
    let layout = solve(&format!("parts: [{}]\nstock: [{{id: board, rect: [10, 2]}}]", bars.join(", ")));
    assert_eq!(figure(&layout, "cost"), 40.0);
}

#[test]
fn identical_sheets_come_out_once_and_the_last_keeps_the_offcut() {
    let layout = solve("parts: [{id: tile, rect: [50, 50], quantity: 13}]\nstock: [{id: sheet, rect: [100, 100]}]");
    let sheets = layout["sheets"].as_array().unwrap();
    assert_eq!(sheets.iter().map(|sheet| sheet["copies"].as_u64().unwrap()).collect::<Vec<_>>(), [3, 1]);
    assert!(sheets[0].get("offcuts").is_none() && sheets[1]["offcuts"].as_array().unwrap().len() == 1);
}

#[test]
fn the_next_job_can_name_the_offcut() {
    let scratch = Scratch::new();
    scratch.write(
        "first.yaml",
        "version: 1\nparts: [{id: door, rect: [60, 100]}]\nstock: [{id: sheet, rect: [100, 100]}]",
    );
    scratch.write("first.json", scratch.solve("first.yaml", 50, &[]).to_string());
    scratch
        .write("next.yaml", "version: 1\nparts: [{id: shelf, rect: [40, 100]}]\nstock: [{id: rest, file: first.json}]");
    assert!(figure(&scratch.solve("next.yaml", 50, &[]), "utilisation") > 0.9999);
}

#[test]
fn max_value_gives_up_a_dense_part_for_a_better_whole() {
    let layout = solve(
        "objective: max-value
parts: [{id: dense, rect: [60, 10], value: 7}, {id: half, rect: [50, 10], value: 5, quantity: 2}]
stock: [{id: strip, rect: [100, 10], quantity: 1}]",
    );
    assert_eq!(figure(&layout, "value"), 10.0);
}

#[test]
fn parts_keep_their_margin_from_the_edge_and_holes_of_a_remnant() {
    let layout = solve(
        "margin: 2
parts: [{id: tile, rect: [20, 20], quantity: 3}]
stock: [{id: remnant, outline: [[0,0], [70,0], [70,24], [24,24], [24,44], [0,44]], holes: [[[44,10], [46,10], [46,12], [44,12]]]}]",
    );
    assert_eq!(layout["unplaced"].as_array().map_or(0, Vec::len), 0);
}

#[test]
fn stock_that_runs_out_leaves_named_parts() {
    let scratch = Scratch::new();
    scratch.write(
        "job.yaml",
        "version: 1\nparts: [{id: tile, rect: [5, 5], quantity: 5}]\nstock: [{id: sheet, rect: [10, 10], quantity: 1}]",
    );
    scratch.run(&["solve", "job.yaml", "--iterations", "300"]).says(1, &["1 × \"tile\"", "no stock is left"]);
}

#[test]
fn a_run_continues_from_a_layout_and_leaves_locked_parts_alone() {
    let (scratch, job) = (Scratch::new(), repository("examples/shirts.yaml"));
    let lock = json!({"part": "back M", "x": 1234.5, "y": 700.25, "rotation": 0, "mirror": false, "locked": true});
    scratch
        .write("start.json", json!({"version": 1, "sheets": [{"stock": "poplin", "placements": [lock]}]}).to_string());
    let first = scratch.solve(&job, 300, &["--from", "start.json"]);
    let second = scratch.write("start.json", first.to_string()).solve(&job, 1500, &["--from", "start.json"]);
    assert!(figure(&second, "length") < figure(&first, "length"));
    let locked: Vec<_> = second["sheets"][0]["placements"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|placement| placement["locked"] == true)
        .collect();
    assert_eq!(locked.len(), 1);
    assert_eq!((&locked[0]["part"], &locked[0]["x"], &locked[0]["y"]), (&lock["part"], &lock["x"], &lock["y"]));
}
