//! Users' own rules: vetoes, penalties and checks, at the gate and in the searches.

use crate::support::{Scratch, figure};
use serde_json::{Value, json};

const TILES: &str = "{parts: [{id: tile, rect: [10, 10], quantity: 4}], stock: [{id: roll, roll: 20}]}";
const PIPELINE: [&str; 2] = ["--pipeline", "pipeline.yaml"];

/// With `job.yaml`, and `pipeline.yaml` that has the script as its last constraint.
pub fn with_rule(job: &str, script: &str, other_constraints: &str) -> Scratch {
    let scratch = Scratch::new();
    let pipeline = format!("constraints: [{other_constraints}{{script: rule.rhai}}]");
    scratch.write("job.yaml", job).write("rule.rhai", script).write("pipeline.yaml", pipeline);
    scratch
}

/// Each with the index of its sheet.
pub fn placements(layout: &Value) -> Vec<(usize, &Value)> {
    let sheets = layout["sheets"].as_array().unwrap().iter().enumerate();
    sheets
        .flat_map(|(index, sheet)| sheet["placements"].as_array().unwrap().iter().map(move |own| (index, own)))
        .collect()
}

fn tiles_at(corners: &[[f64; 2]]) -> String {
    let tiles: Vec<Value> = corners.iter().map(|[x, y]| json!({"part": "tile", "x": x, "y": y})).collect();
    let missing = Vec::from_iter((corners.len() < 4).then(|| json!({"part": "tile", "quantity": 4 - corners.len()})));
    json!({"version": 1, "sheets": [{"stock": "roll", "placements": tiles}], "unplaced": missing}).to_string()
}

#[test]
fn check_and_from_ask_the_vetoes() {
    let scratch = with_rule(TILES, "fn veto(candidate) { candidate.bounds.left < 5 }", "");
    scratch.write("bad.json", tiles_at(&[[10.0, 0.0], [0.0, 0.0]])).write("good.json", tiles_at(&[[5.0, 0.0]]));
    let run = |words: &[&str]| scratch.run(&[words, &PIPELINE].concat());
    run(&["check", "job.yaml", "bad.json"]).says(1, &["(placement 2) is vetoed by the constraint `rule`"]);
    run(&["solve", "job.yaml", "--from", "bad.json"]).says(2, &["cannot be cut", "is vetoed"]);
    let completed = scratch.solve("job.yaml", 300, &[&PIPELINE[..], &["--from", "good.json"]].concat());
    assert!(figure(&completed, "length") < 25.01);
}

#[test]
fn vetoes_are_replayed_in_the_order_of_the_placements() {
    let only_rightwards = "fn veto(candidate, options, nest) {
        let left = candidate.bounds.left;
        nest.placements(0).some(|earlier| earlier.bounds.left > left + 0.01)
    }";
    let scratch = with_rule(TILES, only_rightwards, "");
    let corners = [[0.0, 0.0], [0.0, 10.0], [10.0, 0.0], [10.0, 10.0]];
    scratch.write("good.json", tiles_at(&corners)).write("bad.json", tiles_at(&[corners[2], corners[0]]));
    scratch.run(&[&["check", "job.yaml", "good.json"][..], &PIPELINE].concat()).says(0, &[]);
    scratch.run(&[&["check", "job.yaml", "bad.json"][..], &PIPELINE].concat()).says(1, &["placement 2"]);
    assert!(figure(&scratch.solve("job.yaml", 100, &PIPELINE), "length") < 20.01);
}

#[test]
fn sheets_are_not_reordered_or_merged_against_a_check() {
    let job = "{parts: [{id: tag, rect: [30, 100]}, {id: slab, rect: [90, 100], quantity: 2}],
                stock: [{id: sheet, rect: [100, 100]}]}";
    let first_and_single = r#"fn check(layout) {
        for (sheet, index) in layout.sheets() {
            if sheet.copies > 1 { fault(index, "it is cut twice"); }
            if index > 0 && layout.placements(index).some(|placed| placed.part == 0) { fault(index, "the tag is late"); }
        }
    }"#;
    let layout = with_rule(job, first_and_single, "").solve("job.yaml", 200, &PIPELINE);
    assert_eq!(layout["sheets"].as_array().unwrap().len(), 3);
    assert_eq!(layout["sheets"][0]["placements"][0]["part"], "tag");
}

#[test]
fn the_overlap_search_runs_under_a_veto_and_finds_its_edges() {
    let job =
        "{parts: [{id: wedge, outline: [[0, 0], [30, 0], [0, 20]], quantity: 8}], stock: [{id: roll, roll: 40.1}]}";
    let window = "fn veto(candidate) { floor(candidate.bounds.left / 31.0) != floor(candidate.bounds.right / 31.0) }";
    let scratch = with_rule(job, window, "");
    // Four wedges fill a window.
    assert!(figure(&scratch.solve("job.yaml", 3000, &PIPELINE), "length") < 61.1);
}

#[test]
fn a_check_alone_leads_to_a_layout_that_it_accepts() {
    let job =
        "{parts: [{id: logo, rect: [12, 12]}, {id: tile, rect: [10, 10], quantity: 4}], stock: [{id: roll, roll: 30}]}";
    let raised = r#"fn check(layout) {
        if layout.placements(0).some(|placed| placed.part == 0 && placed.bounds.bottom < 5) { fault(0, "too low"); }
    }"#;
    let scratch = with_rule(job, raised, "");
    assert!(figure(&scratch.solve("job.yaml", 3000, &PIPELINE), "length") < 22.01);
    scratch.write("pipeline.yaml", "constraints: [{script: rule.rhai}]\nsteps: [overlap-search]");
    assert!(figure(&scratch.solve("job.yaml", 3000, &PIPELINE), "length") < 22.01);
}

#[test]
fn a_penalty_leads_to_places_that_no_corner_has() {
    let on_pegs = "fn penalty(candidate) {
        let centre = candidate.bounds.centre();
        hypot(centre.x % 12.0 - 6.5, centre.y - 8.25) - 0.001
    }";
    let layout = with_rule(TILES, on_pegs, "").solve("job.yaml", 500, &PIPELINE);
    assert!((figure(&layout, "length") - 47.5).abs() < 0.01, "{layout}");
}

#[test]
fn a_helper_named_penalty_is_no_hook() {
    let script = "fn penalty(area) { area * 2 }  fn veto(candidate) { penalty(candidate.bounds.left) < 0 }";
    let scratch = with_rule(TILES, script, "");
    scratch.solve("job.yaml", 20, &PIPELINE);
    scratch.run(&["list", "rule.rhai"]).says(0, &["hooks: veto"]);
}

#[test]
fn a_veto_keeps_batches_on_their_sheets() {
    let parts = (0..6)
        .map(|index| json!({"id": index.to_string(), "rect": [20 + 5 * index, 48], "quantity": 2, "batch": index / 2}));
    let job = json!({"parts": Vec::from_iter(parts), "stock": [{"id": "sheet", "rect": [125, 100]}]});
    let together = r#"
        fn describe() { #{ claims: ["part.batch"] } }
        fn veto(candidate, options, nest) {
            let batch = part_key(candidate.part, "batch");
            for sheet in 0..nest.sheets().len() {
                let has_kin = nest.placements(sheet).some(|placed| part_key(placed.part, "batch") == batch);
                if has_kin && sheet != candidate.sheet { return true; }
            }
            false
        }"#;
    let layout = with_rule(&job.to_string(), together, "").solve("job.yaml", 300, &PIPELINE);
    assert_eq!(figure(&layout, "sheets"), 2.0);
}

#[test]
fn a_part_that_is_vetoed_everywhere_does_not_hold_up_the_others() {
    let job = "{parts: [{id: never, rect: [3, 3]}, {id: wedge, outline: [[0, 0], [30, 0], [0, 20]], quantity: 4}],
                stock: [{id: roll, roll: 40.1}]}";
    let scratch = with_rule(job, "fn veto(candidate) { candidate.part == 0 }", "");
    let solve = ["solve", "job.yaml", "--iterations", "2000", "-o", "layout.json"];
    scratch.run(&[&solve[..], &PIPELINE].concat()).says(1, &["\"never\""]);
    assert!(figure(&scratch.json("layout.json"), "length") < 30.1);
}

#[test]
fn the_saw_keeps_distances_and_vetoes() {
    let job =
        "{spacing: 4, parts: [{id: hot, rect: [400, 300], quantity: 4}, {id: cool, rect: [300, 200], quantity: 4}],
                stock: [{id: sheet, rect: [1400, 700]}]}";
    for rule in [
        "fn declare() { keep_apart(parts()[0], parts()[0], 20); }",
        "fn veto(candidate) { candidate.part == 1 && candidate.bounds.width() > 250 }",
        "fn veto(candidate) { candidate.bounds.left < 50 && candidate.bounds.bottom < 50 }",
    ] {
        let scratch = with_rule(job, rule, "guillotine, ");
        assert_eq!(figure(&scratch.solve("job.yaml", 200, &PIPELINE), "sheets"), 1.0, "{rule}");
        let solve = ["solve", "job.yaml", "--iterations", "200"];
        scratch.run(&[&solve[..], &PIPELINE].concat()).says(0, &["saw-search"]);
    }
}

#[test]
fn built_in_constraints_stay_on_unless_the_pipeline_says_otherwise() {
    let job = "{parts: [{id: door, rect: [60, 20], quantity: 2, grain: 0}], stock: [{id: roll, roll: 60, grain: 0}]}";
    let scratch = with_rule(job, r#"fn describe() { #{ claims: ["part.grain"] } }  fn declare() {}"#, "");
    let length = |pipeline: &str| {
        scratch.write("own.yaml", pipeline);
        scratch
            .run(&["solve", "job.yaml", "--pipeline", "own.yaml", "--iterations", "200", "-o", "out.json"])
            .says(0, &[]);
        figure(&scratch.json("out.json"), "length").round()
    };
    assert_eq!(length("steps: [bottom-left, overlap-search]"), 60.0);
    assert_eq!(length("without: [directionality]"), 40.0);
    assert_eq!(length("constraints: [{script: rule.rhai}]"), 40.0);
    assert_eq!(length("constraints: [directionality, {script: rule.rhai}]"), 60.0);
    scratch.write("own.yaml", "without: [directionalty]");
    scratch.run(&["solve", "job.yaml", "--pipeline", "own.yaml"]).says(2, &["own.yaml:1", "`directionality`?"]);
}

#[test]
fn slips_in_a_script_are_named() {
    let solve = |script: &str| {
        with_rule(TILES, script, "").run(&[&["solve", "job.yaml", "--iterations", "1"][..], &PIPELINE].concat())
    };
    solve("fn declare() {}\nfn vetoe(candidate) { true }")
        .says(0, &["`vetoe` is never called", "rule.rhai:2", "`veto`?"]);
    solve("fn declare() { let all = [2, 1]; all.sort(|a, b| a.nothing); }")
        .says(0, &["line 1", "left unsorted", "nothing"]);
    solve("fn declare() { let all = [2, 1]; all.sort(|a, b| \"less\"); }")
        .says(0, &["its comparer failed", "expected a number"]);
    let by_floats =
        "fn declare() { let all = [0.3, 0.1, 0.2]; all.sort(|a, b| a - b); print(all.order(|a, b| b - a) + all); }";
    solve(by_floats).says(0, &["[0.3, 0.2, 0.1, 0.1, 0.2, 0.3]"]);
}
