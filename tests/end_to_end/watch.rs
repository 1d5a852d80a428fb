//! Editing, breaking and mending files under a running `watch`.

use crate::building::{library_file, succeed};
use crate::libraries::{USES_MINE, c_criterion};
use crate::scripts::{BRIEFLY, with_job};
use crate::support::{Scratch, figure};
use crate::watching::Watching;
use marquetry_formats::{ImportOptions, JobFile, read_job};
use marquetry_runtime::watch::{Command, Ending, Event, Inputs, Watch};
use marquetry_runtime::{Plan, Run, Settings};
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

fn watch(scratch: &Scratch, pipeline: &str, flags: &[&str]) -> Watching {
    scratch.write("pipeline.yaml", format!("version: 1\n{pipeline}"));
    let arguments = ["watch", "job.yaml", "--pipeline", "pipeline.yaml", "-o", "out.json", "--threads", "1"];
    Watching::start(scratch.command(&[&arguments, flags].concat()))
}

impl Scratch {
    fn edit(&self, name: &str, old: &str, new: &str) {
        assert!(self.read(name).contains(old));
        self.write(name, self.read(name).replace(old, new));
    }

    fn sheets(&self) -> serde_json::Value {
        self.json("out.json")["sheets"].take()
    }
}

#[test]
fn a_pipeline_is_edited_broken_and_mended_however_it_is_saved() {
    let scratch = with_job();
    let pipeline = |pull: &str| {
        format!("steps: [{{use: bottom-left, criteria: [{{use: bottom-left, with: {{downward_pull: {pull}}}}}]}}]")
    };
    let whole = |pull: &str| format!("version: 1\n{}", pipeline(pull));
    let watching = watch(&scratch, &pipeline("0"), &["--iterations", "1", "-v"]);
    assert!(!watching.until("run 1: 18 parts").contains(" 0 new no-fit"));
    let first = scratch.sheets();

    scratch.write("pipeline.yaml", whole("50"));
    let line = watching.until("run 2 (downward_pull 0 → 50): 18 parts");
    assert!(line.contains("on the previous") && line.contains("on the best"), "{line}");
    let second = scratch.sheets();
    assert_ne!(second, first);

    scratch.write("pipeline.yaml", whole("much"));
    watching.until("pipeline.yaml:2:");
    assert_eq!(scratch.sheets(), second);
    scratch.edit("job.yaml", "name: brackets", "name: other");
    watching.until("run 3 (job.yaml, with the last good pipeline): 18 parts");
    assert_eq!(scratch.sheets(), second);

    std::fs::rename(scratch.write("draft", whole("0")).path("draft"), scratch.path("pipeline.yaml")).unwrap();
    assert!(watching.until("run 4 (downward_pull 50 → 0): ").contains(" 0 new no-fit"));
    assert_eq!(scratch.sheets(), first);

    std::fs::remove_file(scratch.path("pipeline.yaml")).unwrap();
    watching.until("pipeline.yaml");
    scratch.write("pipeline.yaml", "version: 1\nsteps: [{use: bottom-left, criteria: [min-length]}]");
    watching.until("run 5 (bottom-left → min-length): ");
}

#[test]
fn a_script_and_its_import_are_edited_broken_and_mended() {
    let scratch = with_job();
    scratch.write("s.rhai", "import \"parts/weight\" as weight;\nfn score(c) { c.bounds.left + weight::of(c) }");
    let watching = watch(&scratch, "steps: [bottom-left, {use: bottom-left, criteria: [{script: s.rhai}]}]", BRIEFLY);
    watching.until("cannot import `parts/weight`");
    scratch.write("parts/weight.rhai", "fn of(c) { 0 }");
    watching.until("run 1: 18 parts");
    scratch.write("parts/weight.rhai", "fn of(c) { print(\"edited\"); c.bounds.top }");
    assert!(watching.until("run 2 (weight.rhai): 18 parts").contains("s: edited"));
    let good = scratch.read("out.json");

    scratch.edit("s.rhai", "left +", "left + +* ");
    watching.until("s.rhai:2:");
    scratch.edit("s.rhai", "left + +* ", "lefty +");
    assert!(watching.until("run 3 (s.rhai): failed").contains("no property `lefty`"));
    assert_eq!(scratch.read("out.json"), good);
    scratch.edit("s.rhai", "lefty", "right");
    watching.until("run 4 (s.rhai): 18 parts");
}

#[test]
fn a_library_is_rebuilt_broken_and_mended_and_never_loaded_in_part() {
    let scratch = with_job();
    let (file, original) = (library_file("mine"), c_criterion("bounds.top", "bounds.top"));
    let watching = watch(scratch.compile("mine", &original), USES_MINE, BRIEFLY);
    watching.until("run 1: 18 parts");
    let (first, bytes) = (scratch.sheets(), std::fs::read(scratch.path(&file)).unwrap());
    scratch.compile("mine", &c_criterion("bounds.top", "bounds.top * 500"));
    watching.until(&format!("run 2 ({file}): 18 parts"));
    let second = scratch.sheets();
    assert_ne!(second, first);

    let mut half_written = std::fs::File::create(scratch.path(&file)).unwrap();
    half_written.write_all(&bytes[..bytes.len() / 2]).unwrap();
    watching.until("cannot load the plugin library");
    assert_eq!(scratch.sheets(), second);
    half_written.write_all(&bytes[bytes.len() / 2..]).unwrap();
    drop(half_written);
    watching.until(&format!("run 3 ({file}): 18 parts"));
    assert_eq!(scratch.sheets(), first);
}

#[test]
fn a_change_cancels_a_long_run_but_a_broken_one_does_not() {
    let scratch = with_job();
    let drawing = |width: u32| {
        let size = "width=\"200mm\" height=\"200mm\" viewBox=\"0 0 200 200\"";
        format!("<svg xmlns=\"http://www.w3.org/2000/svg\" {size}><rect width=\"{width}\" height=\"50\"/></svg>")
    };
    scratch
        .write("tab.svg", drawing(80))
        .write("job.yaml", scratch.read("job.yaml") + "  - {id: tab, file: tab.svg}\n");
    scratch.write("s.rhai", "fn run() { print(\"under way\"); loop {} }");
    let mut watching = watch(&scratch, "steps: [bottom-left, {script: s.rhai}]", &["--time", "1h"]);
    watching.until("under way");
    scratch.write("tab.svg", "<svg");
    assert!(!watching.until("tab.svg").contains("run 1"));
    scratch.write("tab.svg", drawing(90));
    assert!(watching.until("run 1: 19 parts").contains("stopped after"));
    watching.until("under way");
    std::fs::remove_file(scratch.path("out.json")).unwrap();
    succeed(&mut scratch.shell(&format!("kill -INT {}", watching.child.id())));
    watching.until("run 2 (tab.svg): 19 parts");
    assert!(watching.child.wait().unwrap().success());
    scratch.run(&["check", "job.yaml", "out.json"]).says(0, &[]);
}

#[test]
fn keep_best_continues_while_the_layout_is_valid() {
    let scratch = with_job();
    let watching = watch(&scratch, "steps: [bottom-left, overlap-search]", &["--iterations", "200", "--keep-best"]);
    watching.until("run 1: ");
    let best = figure(&scratch.json("out.json"), "utilisation");
    let mut lines: Vec<String> = scratch.read("job.yaml").lines().map(String::from).collect();
    let count = lines.len();
    lines.swap(count - 1, count - 4);
    scratch.edit("pipeline.yaml", ", overlap-search", "");
    watching.until("run 2 (without overlap-search): ");
    scratch.write("job.yaml", lines.join("\n"));
    watching.until("run 3 (job.yaml): ");
    assert!((figure(&scratch.json("out.json"), "utilisation") - best).abs() < 1e-9);

    scratch.edit("job.yaml", "spacing: 2", "spacing: 9");
    assert!(watching.until("run 4 (job.yaml): 18 parts").contains("no longer valid"));
    scratch.run(&["check", "job.yaml", "out.json"]).says(0, &[]);
}

#[test]
fn a_mistaken_command_line_ends_the_watch() {
    with_job().run(&["watch", "absent.yaml"]).says(2, &["absent.yaml"]);
    with_job().run(&["watch", "job.yaml", "--pipeline", "absent.yaml"]).says(2, &["absent.yaml"]);
    with_job().run(&["watch", "job.yaml", "-o", "out.xyz"]).says(2, &["out.xyz"]);
}

struct Folder(PathBuf);

impl Inputs for Folder {
    fn job(&self) -> Result<JobFile, marquetry::Error> {
        read_job(&[self.0.join("job.yaml")], &ImportOptions::default())
    }

    fn plan(&self, job: &JobFile) -> Result<Plan, marquetry::Error> {
        let pipeline = marquetry::registry().pipeline(&self.0.join("pipeline.yaml"))?;
        Plan::new(marquetry::registry(), Some(&pipeline), &[], job)
    }

    fn start(&self, _: &Run, _: &JobFile) -> Result<(), marquetry::Error> {
        Ok(())
    }
}

#[test]
fn an_observer_sees_the_texts_and_commands_the_runs() {
    let (scratch, script) = (with_job(), "fn run() { print(random()); while spend(1) {} }");
    scratch.write("s.rhai", script).write("pipeline.yaml", "version: 1\nsteps: [bottom-left, {script: s.rhai}]");
    let mut settings = Settings { threads: 1, ..Settings::default() };
    settings.budget.time = Some(Duration::from_secs(60));
    let (quit, watch) = (settings.cancel.clone(), Watch::new(Arc::new(Folder(scratch.path(""))), settings, false));
    let (remote, mut next) = (watch.remote(), [Command::Rerun, Command::Seed(7)].into_iter());
    let (mut draws, mut changes) = (Vec::new(), Vec::new());
    let mut listener = |event| match event {
        Event::Started(started) => {
            assert_eq!(started.texts[1], (scratch.path("s.rhai"), script.into()));
            changes.push(started.changes.join(", "));
        }
        Event::Log { line, .. } => {
            draws.push(line);
            assert!(remote.send(Command::Stop));
        }
        Event::Ended(ended) => {
            assert!(matches!(ended.ending, Ending::Stopped) && ended.solution.is_some());
            next.next().map_or_else(|| quit.cancel(), |command| assert!(remote.send(command)));
        }
        Event::Refused(error) => panic!("{error}"),
        _ => {}
    };
    watch.run(&mut listener).unwrap();
    assert_eq!(changes, ["", "", "seed 1 → 7"]);
    assert!(draws[0] == draws[1] && draws[1] != draws[2], "{draws:?}");
}
