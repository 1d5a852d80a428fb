//! Declared grids and groups, and the constraints that stand on them.

use crate::rules::{placements, with_rule};
use crate::support::{Scratch, figure, repository};
use serde_json::{Value, json};

const PIPELINE: [&str; 2] = ["--pipeline", "pipeline.yaml"];

fn number(placement: &Value, key: &str) -> f64 {
    placement[key].as_f64().unwrap()
}

fn with_job(job: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("job.yaml", job);
    scratch
}

#[test]
fn kits_are_dealt_to_the_fewest_sheets() {
    // The largest first would take three: 50 + 40, 40 + 30 + 20, and 20.
    let part = |(kit, width): (usize, u32)| json!({"id": kit.to_string(), "rect": [width, 50], "quantity": 2, "kit": kit, "rotations": [0]});
    let parts = Vec::from_iter([50, 40, 40, 30, 20, 20].into_iter().enumerate().map(part));
    let job = json!({"parts": parts, "stock": [{"id": "sheet", "rect": [101, 101]}]});
    let layout = with_job(&job.to_string()).solve("job.yaml", 4000, &[]);
    assert_eq!(figure(&layout, "sheets"), 2.0);
    let all = placements(&layout);
    assert!(all.iter().all(|(sheet, own)| all.iter().all(|(its, other)| own["part"] != other["part"] || sheet == its)));
}

#[test]
fn a_sheet_that_is_cut_twice_splits_a_kit_and_a_shade() {
    let tile = json!({"part": "tile", "x": 0, "y": 0});
    let layout = json!({"version": 1, "sheets": [{"stock": "sheet", "copies": 2, "placements": [tile]}]});
    for (key, more) in [("kit", &[][..]), ("shade", &["--pipeline", "shade-match"])] {
        let scratch = with_job(&format!(
            "{{parts: [{{id: tile, rect: [9, 9], quantity: 2, {key}: a}}], stock: [{{id: sheet, rect: [20, 20]}}]}}"
        ));
        scratch.write("twice.json", layout.to_string());
        scratch.run(&[&["check", "job.yaml", "twice.json"], more].concat()).says(1, &["\"a\"", "cut 2 times"]);
    }
}

#[test]
fn match_points_land_on_the_repeat_and_show_in_the_picture() {
    let scratch = with_job(
        "{parts: [{id: front, rect: [23, 17], quantity: 4, rotations: [0], match: {at: [3, 4]}},
                  {id: pocket, rect: [6, 6], quantity: 5}],
          stock: [{id: roll, roll: 50, repeat: [10, 8]}]}",
    );
    let layout = scratch.solve("job.yaml", 1000, &["-o", "layout.svg"]);
    for (_, front) in placements(&layout).into_iter().filter(|(_, own)| own["part"] == "front") {
        let steps = [(number(front, "x") + 3.0) / 10.0, (number(front, "y") + 4.0) / 8.0];
        assert!(steps.iter().all(|steps| (steps - steps.round()).abs() < 1e-5), "{front}");
    }
    assert!(figure(&layout, "length") < 60.01);
    assert!(["repeat", "match point"].iter().all(|label| scratch.read("layout.svg").contains(label)));
}

#[test]
fn a_set_lies_alike_wherever_that_is() {
    let scratch = with_job(
        "{parts: [{id: half, rect: [23, 17], quantity: 2, rotations: [0], match: {at: [3, 4], set: yoke}}],
          stock: [{id: roll, roll: 20, repeat: [10, 0]}]}",
    );
    assert!((figure(&scratch.solve("job.yaml", 500, &[]), "length") - 53.0).abs() < 0.01);
    let halves = [0, 25].map(|x| json!({"part": "half", "x": x, "y": 0}));
    scratch.write("off.json", json!({"version": 1, "sheets": [{"stock": "roll", "placements": halves}]}).to_string());
    scratch.run(&["check", "job.yaml", "off.json"]).says(1, &["out of step with the set \"yoke\""]);
}

#[test]
fn a_bad_match_or_repeat_is_named() {
    for (keys, repeat, words) in [
        ("match: [1, 2]", "[4, 4]", "must be a map"),
        ("match: {at: [1, 2], withn: 1}", "[4, 4]", "not `withn`"),
        ("match: {at: [1, 2], within: -1}", "[4, 4]", "0 or more"),
        ("match: {at: [1, 2]}", "4", "two numbers"),
        ("kit: [a]", "[4, 4]", "must be a name"),
    ] {
        let job =
            format!("{{parts: [{{id: a, rect: [9, 9], {keys}}}], stock: [{{id: roll, roll: 20, repeat: {repeat}}}]}}");
        with_job(&job).run(&["solve", "job.yaml"]).says(2, &["job.yaml:1", words]);
    }
}

#[test]
fn a_script_declares_spans_and_stock() {
    let job = "{parts: [{id: a, rect: [10, 10], quantity: 4}, {id: b, rect: [11, 10], quantity: 4}],
                stock: [{id: cheap, rect: [60, 20], cost: 1}, {id: dear, rect: [60, 20], cost: 2}]}";
    let rule = r#"fn declare() { keep_within_span([parts()[0]], 20.5, "too spread out"); keep_off_stock(0, 0, "on cheap stock"); }"#;
    let layout = with_rule(job, rule, "").solve("job.yaml", 2000, &PIPELINE);
    assert_eq!(figure(&layout, "cost"), 2.0);
}

#[test]
fn a_users_plugin_takes_over_the_keys_that_it_claims() {
    let job = "{parts: [{id: slab, rect: [80, 80], quantity: 3, kit: all, match: 5}], stock: [{id: sheet, rect: [100, 100], repeat: [7, 7]}]}";
    let rule = r#"fn describe() { #{ claims: ["part.kit", "part.match"] } }  fn declare() { keep_apart(0, 0, part_key(0, "match")); }"#;
    assert_eq!(figure(&with_rule(job, rule, "").solve("job.yaml", 50, &PIPELINE), "sheets"), 3.0);
}

#[test]
fn the_frozen_rules_still_hold() {
    let [job, pipeline] =
        ["rules-job.yaml", "rules-pipeline.yaml"].map(|name| repository(&format!("tests/frozen/0.2/{name}")));
    assert_eq!(figure(&Scratch::new().solve(&job, 300, &["--pipeline", &pipeline]), "sheets"), 1.0);
}
