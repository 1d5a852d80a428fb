//! Sub-jobs, and the steps that divide an order with them.

use crate::support::{Scratch, figure, repository};
use serde_json::{Value, json};

/// Eight kinds of wedge, `quantity` of each; about 20 parts fill a sheet of 150 × 100.
fn wedges(quantity: usize) -> Value {
    let part = |index: usize| {
        let width = 22 + 3 * index;
        let height = 15 + 7 * index % 23;
        json!({"id": format!("p{index}"), "quantity": quantity, "outline": [[0, 0], [width, 0], [index + 9, height], [0, 12]]})
    };
    let parts: Vec<Value> = (1..=8).map(part).collect();
    json!({"version": 1, "spacing": 1, "margin": 2, "parts": parts, "stock": [{"id": "sheet", "rect": [150, 100]}]})
}

/// A greedy start, and then a step with the overlap search inside.
fn pipeline(step: &str) -> String {
    format!("version: 1\nsteps: [{{use: bottom-left, budget: 1%}}, {{{step}, inner: {{use: overlap-search}}}}]")
}

/// The layouts of the greedy start alone, and with the step after it.
fn before_and_after(job: &Value, step: &str, more: &[&str]) -> [Value; 2] {
    let scratch = Scratch::new();
    scratch.write("job.json", job.to_string()).write("step.yaml", pipeline(step));
    scratch.write("greedy.yaml", "version: 1\nsteps: [{use: bottom-left}]");
    scratch.write("start.json", locked_start().to_string());
    ["greedy.yaml", "step.yaml"].map(|name| scratch.solve("job.json", 6000, &[&["--pipeline", name], more].concat()))
}

fn locked_start() -> Value {
    let lock = json!({"part": "p3", "x": 90.5, "y": 60.25, "rotation": 0, "mirror": false, "locked": true});
    json!({"version": 1, "sheets": [{"stock": "sheet", "placements": [lock]}]})
}

fn placements(layout: &Value) -> impl Iterator<Item = &Value> {
    layout["sheets"].as_array().unwrap().iter().flat_map(|sheet| sheet["placements"].as_array().unwrap())
}

#[test]
fn each_step_gains_on_flawed_sheets_around_a_lock() {
    let mut job = wedges(24);
    job["stock"][0]["holes"] = json!([[[40, 40], [52, 40], [46, 55]]]);
    for step in ["use: refill", "use: patterns", "use: renest, with: {always: true}"] {
        let [before, after] = before_and_after(&job, step, &["--from", "start.json"]);
        assert!(figure(&after, "utilisation") > figure(&before, "utilisation") + 0.01, "{step}: {}", after["summary"]);
        let locked: Vec<&Value> = placements(&after).filter(|placement| placement["locked"] == true).collect();
        assert!(matches!(locked[..], [lock] if lock["x"] == 90.5 && lock["y"] == 60.25), "{step}: {locked:?}");
    }
}

#[test]
fn a_script_divides_a_job_too_and_its_run_repeats_exactly() {
    let step = format!("script: {:?}", repository("scripts/pairs_of_sheets.rhai"));
    let [[before, after], [_, again]] = [(); 2].map(|()| before_and_after(&wedges(10), &step, &[]));
    assert!(figure(&after, "utilisation") > figure(&before, "utilisation") + 0.01, "{}", after["summary"]);
    assert_eq!(after["sheets"], again["sheets"]);
}

#[test]
fn patterns_are_few_and_keep_to_the_stock_at_hand() {
    let mut job = wedges(60);
    job["stock"] = json!([
        {"id": "bargain", "rect": [150, 100], "cost": 6, "quantity": 9},
        {"id": "sheet", "rect": [150, 100], "cost": 10},
    ]);
    let [before, after] = before_and_after(&job, "use: patterns", &[]);
    assert!(figure(&after, "cost") < figure(&before, "cost"));
    assert!(
        3.0 * (after["sheets"].as_array().unwrap().len() as f64) < figure(&after, "sheets"),
        "{}",
        after["summary"]
    );
}

#[test]
fn refill_adds_value_to_several_sheets() {
    let mut job = wedges(20);
    job["objective"] = "max-value".into();
    job["stock"][0]["quantity"] = 4.into();
    let [before, after] = before_and_after(&job, "use: refill", &[]);
    assert!(figure(&after, "value") > 1.02 * figure(&before, "value"));
}

#[test]
fn a_setup_cost_is_counted_once_for_each_pattern_and_buys_fewer() {
    let scratch = Scratch::new();
    let [job, stored] = ["yaml", "layout.json"].map(|ending| repository(&format!("tests/frozen/0.2/setups.{ending}")));
    scratch.run(&["check", &job, &stored]).says(0, &["no faults"]);
    for more in [&[][..], &["--pipeline", "saw"]] {
        let layout = scratch.solve(&job, 3000, more);
        assert_eq!((layout["sheets"].as_array().unwrap().len(), figure(&layout, "cost")), (1, 17.0), "{more:?}");
    }
    let mut job = wedges(23);
    job["parts"][0]["quantity"] = 31.into();
    job["setup_cost"] = 60_000.into();
    let layout = scratch.write("job.json", job.to_string()).solve("job.json", 6000, &[]);
    assert!(layout["sheets"].as_array().unwrap().len() <= 3, "{}", layout["summary"]);
    job["setup_cost"] = (-1).into();
    scratch.write("job.json", job.to_string()).run(&["solve", "job.json"]).says(2, &["setup_cost", "a number from 0"]);
}

#[test]
fn a_sub_job_is_a_job_of_its_own_to_the_inner_strategy() {
    let scratch = Scratch::new();
    scratch.write("job.json", wedges(5).to_string());
    scratch.write("pipeline.yaml", "version: 1\nsteps: [{script: outer.rhai, inner: {script: inner.rhai}}]");
    scratch.write(
        "inner.rhai",
        r#"fn run(options) {
            let nest = new_nest(0.0);
            print(`${objective()}: ${parts()[0].quantity} ${nest.remaining(2)} ${parts()[2].value} ${stocks()[0].quantity}`);
            while nest.place_best(2) != () {}
            offer(nest.to_layout());
        }"#,
    );
    let run = |body: &str| {
        let begun = r#"let job = new_sub_job("max-value"); job.add_stock(0, 1); job.add_part(2, 3);"#;
        scratch.write("outer.rhai", format!("fn run(options) {{ {begun} {body} }}"));
        scratch.run(&["solve", "job.json", "--pipeline", "pipeline.yaml", "--iterations", "10", "-v"])
    };
    run("job.set_value(2, 7.5); job.submit(0.5); offer(job.result());")
        .says(1, &["max-value: 0 3 7.5 1", "3 of 40 parts"]);
    run("job.add_part(2, 3); job.submit(1);").says(2, &["only 5 of part \"p3\", not 6"]);
    run("job.result(); job.submit(1);").says(2, &["has not been submitted"]);
    run(r#"new_sub_job("min-length").submit(1);"#).says(2, &["`min-cost` or `max-value` on sheets"]);
    scratch.write("pipeline.yaml", "version: 1\nsteps: [{use: refill}]");
    run("").says(2, &["refill", "inner: {use: overlap-search}"]);
}

#[test]
fn options_that_have_moved_still_load() {
    let scratch = Scratch::new();
    scratch.write("job.json", wedges(1).to_string());
    scratch.write("old.yaml", "version: 1\nsteps: [{use: overlap-search, with: {block: 30, blocks_until: 0.5}}]");
    scratch.run(&["solve", "job.json", "--pipeline", "old.yaml", "--iterations", "10"]).says(0, &["`blocks` step"]);
}

#[test]
fn a_strategy_in_c_divides_a_job() {
    let scratch = Scratch::new();
    scratch.compile("halves", include_str!("halves.c")).write("job.json", wedges(4).to_string());
    scratch.write("halves.yaml", "plugins: [halves]\nsteps: [{use: halves, inner: {use: overlap-search}}]");
    let layout = scratch.solve("job.json", 300, &["--pipeline", "halves.yaml"]);
    assert_eq!(layout["sheets"][0]["copies"], 2);
    assert_eq!(layout["sheets"][0]["placements"].as_array().unwrap().len(), 16);
}
