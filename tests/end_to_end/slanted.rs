//! Cuts from edge to edge at any angle.

use crate::support::{Scratch, figure, repository};
use serde_json::{Value, json};

const SLANTED: &str = "version: 1\nconstraints: [{use: guillotine, with: {stages: any, angles: any}}]";
const GABLES: &str = "parts: [{id: gable, outline: [[0, 0], [1000, 0], [0, 600]], quantity: 2, rotations: [0, 180]}]
stock: [{id: pane, rect: [1000, 600]}]";

fn with_job(job: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("job.yaml", format!("version: 1\n{job}")).write("slanted.yaml", SLANTED);
    scratch
}

fn solve(scratch: &Scratch, iterations: u32, more: &[&str]) -> Value {
    scratch.solve("job.yaml", iterations, &[&["--pipeline", "slanted.yaml"], more].concat())
}

#[test]
fn two_triangles_come_from_one_pane_by_one_cut() {
    let scratch = with_job(GABLES);
    let layout = solve(&scratch, 50, &["-o", "cuts.csv", "-o", "report.html"]);
    assert_eq!(figure(&layout, "sheets"), 1.0);
    let table = scratch.read("cuts.csv");
    let [headings, cut] = table.lines().collect::<Vec<_>>()[..] else { panic!("{table}") };
    assert!(headings.contains("angle") && cut.contains(",slanted,,") && cut.contains("149.036"), "{table}");
    let report = scratch.read("report.html");
    assert!(
        report.contains("Cut the sheet from (0, 600) to (1000, 0), at 149.0°, for #1 gable and #1 gable."),
        "{report}"
    );
    scratch.run(&["check", "job.yaml", "layout.json", "--pipeline", "saw"]).says(1, &["cannot be sawn"]);
}

#[test]
fn the_saw_pipeline_can_be_set_to_any_angle() {
    let sets = ["--set", "guillotine.angles=any"];
    let ran =
        with_job(GABLES).run(&[&["solve", "job.yaml", "--pipeline", "saw", "--iterations", "50"], &sets[..]].concat());
    ran.says(0, &["1 sheet", "not held to 2 stages"]);
}

#[test]
fn limits_on_stages_are_refused_at_any_angle() {
    for (option, value) in [("stages", "3"), ("first_cut", "vertical"), ("trimming", "false")] {
        let scratch = with_job(GABLES);
        scratch.write(
            "own.yaml",
            format!("version: 1\nconstraints: [{{use: guillotine, with: {{angles: any, {option}: {value}}}}}]"),
        );
        scratch
            .run(&["solve", "job.yaml", "--pipeline", "own.yaml"])
            .says(2, &[&format!("`{option}` limits"), "own.yaml:2"]);
    }
}

#[test]
fn the_panes_of_the_thesis_take_less_roll_than_their_rectangles() {
    let job = repository("examples/thesis/kendall13.yaml");
    let length = |pipeline| figure(&with_job("").solve(&job, 300, &["--pipeline", pipeline]), "length");
    let [slanted, square] = ["slanted.yaml", "saw"].map(length);
    assert!(slanted < 0.9 * square, "{slanted} beside {square}");
}

#[test]
fn an_order_with_a_kerf_a_flawed_remnant_and_a_lock_takes_fewer_sheets() {
    let scratch = with_job(
        "spacing: 3\nmargin: 10\nparts:
  - {id: gable, outline: [[0, 0], [900, 0], [0, 550]], quantity: 10, mirror: true}
  - {id: hip, outline: [[0, 0], [1000, 0], [700, 400], [300, 400]], quantity: 6, rotations: any}
  - {id: porthole, circle: 300}
  - {id: light, rect: [500, 350], quantity: 3}
stock:
  - {id: pane, rect: [2000, 1200]}
  - {id: remnant, outline: [[0, 0], [1200, 0], [1000, 800], [0, 800]], holes: [[[50, 50], [90, 50], [70, 90]]], cost: 1}",
    );
    let square = figure(&scratch.solve("job.yaml", 100, &["--pipeline", "saw"]), "cost");
    let locked = json!({"part": "light", "x": 10, "y": 840, "rotation": 0, "mirror": false, "locked": true});
    scratch.write(
        "earlier.json",
        json!({"version": 1, "sheets": [{"stock": "pane", "placements": [locked]}]}).to_string(),
    );
    let layout = solve(&scratch, 400, &["--from", "earlier.json"]);
    assert!(figure(&layout, "cost") < square, "{}", layout["summary"]);
    let sheets = layout["sheets"].as_array().unwrap();
    assert!(sheets.iter().any(|sheet| sheet["placements"].as_array().unwrap().contains(&locked)));
    assert!(sheets.iter().all(|sheet| !sheet["cuts"].as_array().unwrap().is_empty()));
}

#[test]
fn the_most_valuable_parts_share_a_pane() {
    let job = "objective: max-value\nstock: [{id: pane, rect: [1000, 600], quantity: 1}]\nparts:
  - {id: gable, outline: [[0, 0], [1000, 0], [0, 600]], quantity: 5, rotations: [0, 180], value: 4}
  - {id: whole, rect: [1000, 600], value: 7}";
    assert_eq!(figure(&solve(&with_job(job), 100, &[]), "value"), 8.0);
}
