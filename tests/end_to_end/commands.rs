use crate::support::Scratch;
use serde_json::{Value, json};

const JOB: &str = "version: 1\nspacing: 2\nparts:\n  - id: tile\n    rect: [10, 10]\n    quantity: 2\nstock: [{id: roll, roll: 30}]\n";

fn with_pipeline(pipeline: &str, more: &[&str]) -> crate::support::Ran {
    let scratch = Scratch::new();
    scratch.write("job.yaml", JOB).write("pipeline.yaml", format!("version: 1\n{pipeline}"));
    scratch.run(&[&["solve", "job.yaml", "--iterations", "5", "--pipeline", "pipeline.yaml"], more].concat())
}

#[test]
fn a_misspelt_key_is_pointed_at_with_the_one_that_was_meant() {
    let ran = Scratch::new().write("job.yaml", JOB.replace("quantity", "quantiy")).run(&["solve", "job.yaml"]);
    ran.says(2, &["job.yaml:6:", "quantiy", "did you mean `quantity`?"]);
}

#[test]
fn a_wrong_pipeline_is_refused_with_its_line() {
    with_pipeline("steps: [{use: overlap-serch}]", &[])
        .says(2, &["pipeline.yaml:2:", "did you mean `overlap-search`?"]);
    with_pipeline("steps:\n- use: overlap-search\n  with: {patiense: 3}", &[])
        .says(2, &["pipeline.yaml:4:", "`patience`"]);
    with_pipeline("steps: [{use: overlap-search, with: {decay: 7}}]", &[]).says(2, &["from 0.1 to 1", "not 7"]);
    with_pipeline("steps: [{use: overlap-search, criteria: [min-length]}]", &[]).says(2, &["takes no `criteria`"]);
    with_pipeline("steps: [min-length]", &[]).says(2, &["`min-length` is a criterion"]);
    with_pipeline("steps: [bottom-left]", &["--set", "bottom-left.ordre=job"]).says(2, &["`bottom-left.order`"]);
}

#[test]
fn a_key_whose_constraint_is_left_out_is_a_warning() {
    let scratch = Scratch::new();
    scratch
        .write("job.yaml", JOB.replace("quantity: 2", "grain: 0"))
        .write("plain.yaml", "version: 1\nwithout: [directionality]\nsteps: [bottom-left]");
    scratch
        .run(&["solve", "job.yaml", "--pipeline", "plain.yaml"])
        .says(0, &["warning", "`grain`", "`directionality`"]);
}

#[test]
fn check_names_each_kind_of_fault() {
    let check = |second: Value| {
        let first = json!({"part": "tile", "x": 0, "y": 0, "rotation": 0});
        let placements: Vec<_> = [first, second].into_iter().filter(|placement| !placement.is_null()).collect();
        let layout = json!({"version": 1, "sheets": [{"stock": "roll", "placements": placements}]});
        Scratch::new().write("job.yaml", JOB).write("layout.json", layout.to_string()).run(&[
            "check",
            "job.yaml",
            "layout.json",
        ])
    };
    let at = |x: f64, y: f64, rotation: f64| json!({"part": "tile", "x": x, "y": y, "rotation": rotation});
    check(at(12.0, 0.0, 0.0)).says(0, &["no faults"]);
    check(at(11.999, 0.0, 0.0)).says(1, &["closer than 2 mm"]);
    check(at(0.0, 0.0, 0.0)).says(1, &["overlap"]);
    check(at(20.0, 20.001, 0.0)).says(1, &["outside the stock"]);
    check(at(30.0, 5.0, 45.0)).says(1, &["turned by 45°"]);
    check(json!({"part": "tile", "x": 40, "y": 0, "rotation": 0, "mirror": true})).says(1, &["mirrored"]);
    check(Value::Null).says(1, &["1 placed and 0 unplaced, but 2 ordered"]);
}

#[test]
fn list_shows_plugins_with_their_options() {
    let scratch = Scratch::new();
    scratch.run(&["list"]).says(0, &["overlap-search", "min-length"]);
    scratch.run(&["list", "overlap-search"]).says(0, &["patience: ", "built in"]);
    scratch.run(&["list", "overlap"]).says(2, &["no plugin"]);
    let listed: Value = serde_json::from_str(&scratch.run(&["list", "bottom-left", "--json"]).stdout).unwrap();
    assert_eq!(listed["plugins"][0]["options"][0]["choices"], json!(["area", "length", "job"]));
}

#[test]
fn outputs_are_checked_before_the_search() {
    let scratch = Scratch::new();
    scratch
        .write("job.json", r#"{"version": 1, "parts": [{"id": "a", "circle": 5}], "stock": [{"id": "r", "roll": 9}]}"#);
    scratch.run(&["solve", "job.json", "--time", "1h", "-o", "job.json"]).says(2, &["overwritten"]);
    scratch.run(&["solve", "job.json", "--time", "1h", "-o", "no/such/folder.svg"]).says(2, &["folder.svg"]);
}

#[cfg(unix)]
#[test]
fn an_interrupt_writes_the_best_layout_so_far() {
    let (scratch, job) = (Scratch::new(), crate::support::repository("examples/shirts.yaml"));
    for signal in ["-INT", "-TERM"] {
        let name = format!("layout{signal}.json");
        let mut command = scratch.command(&["solve", &job, "--time", "5m", "--threads", "1", "-o", &name]);
        let mut child = command.stdout(std::process::Stdio::piped()).spawn().unwrap();
        while !scratch.path(&name).exists() && child.try_wait().unwrap().is_none() {
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        std::process::Command::new("sh").args(["-c", &format!("kill {signal} {}", child.id())]).status().unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && String::from_utf8_lossy(&output.stdout).contains("65 parts"), "{output:?}");
        scratch.run(&["check", &job, &name]).says(0, &["no faults"]);
    }
}

#[test]
fn completions_and_the_man_page_know_the_flags() {
    let scratch = Scratch::new();
    for shell in ["bash", "zsh", "fish", "powershell"] {
        scratch.run(&["completions", shell]).says(0, &["solve", "cut-layers"]);
    }
    scratch.run(&["man"]).says(0, &[".TH marquetry 1", ".SH SOLVE", r"\-\-iterations", "EXIT STATUS"]);
}
