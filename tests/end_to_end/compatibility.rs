//! What was written for version 0.1, or by it, still works. The files in `tests/frozen` are never changed.

use crate::building::{library_file, succeed};
use crate::support::{Scratch, figure, repository};
use std::process::Command;

fn frozen() -> Scratch {
    let scratch = Scratch::new();
    for file in std::fs::read_dir(repository("tests/frozen/0.1")).unwrap().map(Result::unwrap) {
        scratch.write(&file.file_name().to_string_lossy(), std::fs::read(file.path()).unwrap());
    }
    scratch
}

#[test]
fn stored_layouts_of_stored_jobs_are_valid_and_can_be_continued() {
    let scratch = frozen();
    for name in ["roll", "sheets", "hides"] {
        let (job, layout) = (format!("{name}.yaml"), format!("{name}.layout.json"));
        scratch.run(&["check", &job, &layout]).says(0, &["no faults"]);
        let (before, after) = (scratch.json(&layout), scratch.solve(&job, 5, &["--from", &layout]));
        assert!(figure(&after, "utilisation") >= figure(&before, "utilisation") - 1e-9, "{name}");
    }
}

#[test]
fn stored_pipelines_and_scripts_run() {
    let layout = frozen().solve("roll.yaml", 60, &["--pipeline", "scripted.pipeline.yaml"]);
    assert!(figure(&layout, "utilisation") > 0.6);
}

#[test]
fn stored_run_records_open() {
    let scratch = frozen();
    let before = scratch.read("bench.jsonl");
    scratch.run(&["bench", "roll.yaml", "--seeds", "2", "--seed", "70", "--iterations", "3"]).says(0, &["roll"]);
    let after = scratch.read("bench.jsonl");
    assert!(after.starts_with(&before) && after.lines().count() == before.lines().count() + 2);
}

#[test]
fn a_plugin_built_with_the_old_header_loads_and_is_obeyed() {
    let scratch = frozen();
    let flags = ["-std=c99", "-shared", "-fPIC", "part_limit.c", "-o", &library_file("part_limit")];
    succeed(Command::new("cc").args(flags).current_dir(scratch.path("")));
    let layout = scratch.solve("signs.yaml", 1, &["--pipeline", "native.pipeline.yaml"]);
    let counts = layout["sheets"].as_array().unwrap().iter().map(|sheet| sheet["placements"].as_array().unwrap().len());
    assert_eq!(counts.max(), Some(5));
}
