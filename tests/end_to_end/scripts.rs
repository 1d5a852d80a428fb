//! Rhai strategies, criteria and constraints at work.

use crate::support::{Ran, Scratch, figure, repository};
use serde_json::Value;

const SQUARES: &str = "version: 1
stock: [{id: sheet, rect: [100, 40], clamps: [[0, 0, 15, 15], [40, 30, 50, 40]]}]
parts: [{id: square, rect: [10, 10], quantity: 12, rotations: [0]}]";

/// With a small job for a roll in `job.yaml`.
pub fn with_job() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("job.yaml", include_str!("../../templates/job.yaml").replace("@KEYS@", ""));
    scratch
}

impl Scratch {
    /// Solves `job.yaml` into `out.json` with a pipeline of this body.
    pub fn attempt(&self, pipeline: &str, flags: &[&str]) -> Ran {
        self.write("pipeline.yaml", format!("version: 1\n{pipeline}"));
        self.run(
            &[&["solve", "job.yaml", "--pipeline", "pipeline.yaml", "-o", "out.json", "--threads", "2"], flags]
                .concat(),
        )
    }
}

const AS_STRATEGY: &str = "steps: [{use: bottom-left}, {script: s.rhai}]";
const AS_CRITERION: &str = "steps: [{use: bottom-left, criteria: [{script: s.rhai}]}]";
const AS_CONSTRAINT: &str = "constraints: [{script: s.rhai}]\nsteps: [{use: bottom-left}]";
pub const BRIEFLY: &[&str] = &["--iterations", "5"];

fn positions(layout: &Value, part: &str) -> Vec<[f64; 2]> {
    let placements =
        layout["sheets"].as_array().unwrap().iter().flat_map(|sheet| sheet["placements"].as_array().unwrap());
    placements
        .filter(|placed| placed["part"] == part)
        .map(|it| ["x", "y"].map(|axis| it[axis].as_f64().unwrap()))
        .collect()
}

#[test]
fn a_scripted_criterion_places_as_the_native_one_does_and_obeys_its_options() {
    let scratch = with_job();
    let sheets = |criterion: &str, flags: &[&str]| {
        scratch.attempt(&format!("steps: [{{use: bottom-left, criteria: [{criterion}]}}]"), flags).says(0, &[]);
        scratch.json("out.json")["sheets"].take()
    };
    let script = "{script: marquetry/bottom_left.rhai}";
    let pulled = sheets("{use: bottom-left, with: {downward_pull: 5}}", &[]);
    assert_eq!(sheets(script, &[]), sheets("bottom-left", &[]));
    assert_eq!(sheets(script, &["--set", "bottom_left.downward_pull=5"]), pulled);
    assert_ne!(sheets(script, &[]), pulled);
    scratch.write("s.rhai", "fn score_all(all) { all.map(|it| it.bounds.left + 5 * it.bounds.bottom) }");
    assert_eq!(sheets("{script: s.rhai}", &[]), pulled);
}

#[test]
fn options_are_listed_and_checked() {
    let scratch = with_job();
    let options = "size: #{ default: 3, least: 1, most: 9, help: \"How many.\" }, fast: true, word: \"a\"";
    let run = "fn run(options) { print(`${options.size + 1} ${options.fast} ${options.word}`); }";
    scratch.write("s.rhai", format!("// s.rhai: tries things.\nfn options() {{ #{{ {options} }} }}\n{run}"));
    scratch.run(&["list", "s.rhai"]).says(0, &["strategy `s`", "tries things.", "size: 3  (1 to 9)", "How many."]);
    scratch.attempt(AS_STRATEGY, &["--set", "size=7", "--set", "fast=false"]).says(0, &["s: 8 false a"]);
    scratch.attempt(AS_STRATEGY, &["--set", "size=1.5"]).says(2, &["`size`", "whole number from 1 to 9"]);
    scratch.attempt("steps: [{script: s.rhai, with: {sise: 2}}]", &[]).says(2, &["pipeline.yaml:2:", "mean `size`"]);
}

#[test]
fn the_shipped_searches_improve_on_their_start_and_repeat() {
    let scratch = with_job();
    let searches =
        [("scripted-overlap-search", "300"), ("scripted-annealing", "80"), ("scripted-hyper-heuristic", "80")];
    for (name, iterations) in searches {
        let solve = |pipeline: &str, iterations: &str| {
            let flags = ["--pipeline", pipeline, "--iterations", iterations, "--threads", "2", "-o", "out.json"];
            let ran = scratch.run(&[&["solve", "job.yaml"], &flags[..]].concat());
            assert!(ran.code == Some(0) && !ran.stderr.contains("warning"), "{ran:?}");
            scratch.json("out.json")
        };
        let found = solve(name, iterations);
        assert!(figure(&found, "utilisation") > figure(&solve(name, "0"), "utilisation") + 0.005, "{name}");
        assert_eq!(solve(&repository(&format!("configs/{name}.yaml")), iterations)["sheets"], found["sheets"]);
    }
}

#[test]
fn the_contact_criterion_fills_a_notch_that_bottom_left_passes_by() {
    let scratch = Scratch::new();
    let notched = "[[0, 0], [30, 0], [30, 10], [20, 10], [20, 20], [30, 20], [30, 30], [0, 30]]";
    let parts = format!("{{id: notched, outline: {notched}, rotations: [0]}}, {{id: plug, rect: [10, 10]}}");
    scratch.write("job.yaml", format!("version: 1\nstock: [{{id: roll, roll: 60}}]\nparts: [{parts}]"));
    let is_in_the_notch = |script: &str, flags: &[&str]| {
        scratch.attempt(&AS_CRITERION.replace("s.rhai", script), flags).says(0, &[]);
        positions(&scratch.json("out.json"), "plug")[0][0] > 19.0
    };
    assert!(is_in_the_notch("marquetry/contact.rhai", &["--set", "pull=0.05"]));
    assert!(!is_in_the_notch("marquetry/bottom_left.rhai", &[]));
}

#[test]
fn parts_keep_off_the_clamps() {
    let scratch = Scratch::new();
    scratch.write("job.yaml", SQUARES);
    let layout = scratch.solve("job.yaml", 30, &["--pipeline", "clamps", "--set", "clearance=1"]);
    for [x, y] in positions(&layout, "square") {
        assert!((x > 15.2 || y > 15.2) && (!(29.8..=50.2).contains(&x) || y < 19.8), "({x}, {y})");
    }
    let mut moved = layout;
    (moved["sheets"][0]["placements"][0]["x"], moved["sheets"][0]["placements"][0]["y"]) = (0.into(), 0.into());
    scratch.write("moved.json", moved.to_string());
    scratch.run(&["check", "job.yaml", "moved.json", "--pipeline", "clamps"]).says(1, &["on a clamp"]);
    scratch.write("job.yaml", SQUARES.replace("30, 50, 40", "30"));
    scratch.run(&["solve", "job.yaml", "--pipeline", "clamps"]).says(2, &["job.yaml:2:", "[left, bottom, right, top]"]);
}

#[test]
fn parts_of_one_shade_stay_together() {
    let scratch = Scratch::new();
    let part =
        |id: &str, length: u32, more: &str| format!("  - {{id: {id}, rect: [{length}, 10], rotations: [0]{more}}}\n");
    let parts = [part("front", 30, ", shade: a"), part("lining", 20, ", quantity: 3"), part("flap", 10, ", shade: a")];
    scratch.write("job.yaml", format!("version: 1\nstock: [{{id: roll, roll: 10}}]\nparts:\n{}", parts.concat()));
    let solve = |reach: &str, output: &str| {
        let flags =
            ["--pipeline", "shade-match", "--set", reach, "--iterations", "200", "--threads", "1", "-o", output];
        scratch.run(&[&["solve", "job.yaml"], &flags[..]].concat()).says(0, &[]);
        let layout = scratch.json(output);
        (positions(&layout, "front")[0][0] + 15.0 - positions(&layout, "flap")[0][0] - 5.0).abs()
    };
    assert!(solve("reach=25", "near.json") <= 25.0 && solve("reach=1000", "far.json") > 25.0);
    let check = |layout| scratch.run(&["check", "job.yaml", layout, "--pipeline", "shade-match", "--set", "reach=25"]);
    check("near.json").says(0, &[]);
    check("far.json").says(1, &["too far from", "\"flap\""]);
}

#[test]
fn errors_show_the_line_and_keep_the_best_layout() {
    let scratch = with_job();
    scratch.write("s.rhai", "fn run() {\n    let nest = new_nest(0);\n    nest.place_bets(0);\n}");
    let ran = scratch.attempt(AS_STRATEGY, BRIEFLY);
    ran.says(2, &["s.rhai:3:10", "nest.place_bets(0);", "did you mean `place_best`?"]);
    scratch.run(&["check", "job.yaml", "out.json"]).says(0, &["18 parts"]);
    for (script, pipeline, words) in [
        ("fn score(c) {\n  c.bounds.left +* 2 }", AS_CRITERION, &["s.rhai:2:", "+* 2"][..]),
        ("fn score(c) { 0.0 / 0.0 }", AS_CRITERION, &["criterion `s`", "NaN"]),
        ("fn score(c) { c.bounds.left; () }", AS_CRITERION, &["s.rhai:1:", "expected a number, found nothing"]),
        ("fn score_all(all) { [1] }", AS_CRITERION, &["1 elements for"]),
        ("fn score(c, options) { options.pul }", AS_CRITERION, &["s.rhai:1:32", "pul"]),
        ("fn veto(c) { 1 }", AS_CONSTRAINT, &["expected true or false"]),
        ("fn run() { part_id(99) }", AS_STRATEGY, &["s.rhai:1:12", "`part_id`", "99"]),
        ("fn run() { }", AS_CRITERION, &["a criterion needs"]),
    ] {
        scratch.write("s.rhai", script).attempt(pipeline, BRIEFLY).says(2, words);
    }
    scratch.attempt("steps: [{script: anealing.rhai}]", &[]).says(2, &["pipeline.yaml:2:", "marquetry/annealing.rhai"]);
}

#[test]
fn imports_come_from_the_pipelines_folder_or_the_shipped_library_only() {
    let scratch = with_job();
    let module = "fn word() { \"hello\" }";
    scratch.write("outside.rhai", module).write("own/words.rhai", module);
    scratch.write("own/pipeline.yaml", "version: 1\nsteps: [{use: bottom-left}, {script: deep/s.rhai}]");
    let importing = |name: &str| {
        let shipped = "import \"marquetry/orders\" as orders;";
        let script = format!("import {name:?} as m;\n{shipped}\nfn run() {{ print(m::word() + orders::MOVES[0]); }}");
        // As Notepad saves it.
        scratch.write("own/deep/s.rhai", format!("\u{feff}{}", script.replace('\n', "\r\n")));
        scratch.run(&["solve", "job.yaml", "--pipeline", "own/pipeline.yaml", "--iterations", "1"])
    };
    importing("../words").says(0, &["s: helloswap"]);
    importing("absent").says(2, &["s.rhai:1:8", "own/deep/absent.rhai"]);
    importing("../../outside").says(2, &["s.rhai:1:8", "outside the pipeline's folder"]);
    importing(scratch.path("outside").to_str().unwrap()).says(2, &["outside the pipeline's folder"]);
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(scratch.path("outside.rhai"), scratch.path("own/link.rhai")).unwrap();
        importing("../link").says(2, &["outside the pipeline's folder"]);
    }
}

#[test]
fn endless_loops_stop_at_the_budget_and_the_best_layout_is_written() {
    let scratch = with_job();
    let late_veto = "constraints: [{script: s.rhai}]\nsteps: [{use: bottom-left}, {use: bottom-left}]";
    let after_a_layout = "fn veto(c) { if best_figures() != () { loop {} } false }";
    for (script, pipeline) in [
        ("fn run() { loop { try { loop { spend(1); } } catch {} } }", AS_STRATEGY),
        ("fn score(c) { loop {} }", AS_CRITERION),
        (after_a_layout, late_veto),
    ] {
        let ran = scratch.write("s.rhai", script).attempt(pipeline, &["--time", "1s"]);
        ran.says(0, &["s.rhai:1:", "still running when the budget ended"]);
        scratch.run(&["check", "job.yaml", "out.json"]).says(0, &["18 parts"]);
        std::fs::remove_file(scratch.path("out.json")).unwrap();
    }
}

#[test]
fn without_a_clock_the_limits_on_steps_and_objects_end_a_loop() {
    let scratch = with_job();
    scratch.write("s.rhai", "fn run() { loop { spacing(); } }");
    scratch.attempt(AS_STRATEGY, BRIEFLY).says(2, &["s.rhai:1:", "loop for ever"]);
    scratch.run(&["check", "job.yaml", "out.json"]).says(0, &["18 parts"]);
    // A captured variable hides the array from Rhai's own count, which would make this slow.
    let hoard = "let all = []; for i in 0..999 { let some = []; for j in 0..99 { some.push(new_layout()); } all.push(|| some); }";
    scratch
        .write("s.rhai", format!("fn run() {{ {hoard} }}"))
        .attempt(AS_STRATEGY, BRIEFLY)
        .says(2, &["more than 50000"]);
}
