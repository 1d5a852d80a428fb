//! `bench`, `tune` and `solve --seeds`.

use crate::support::{Scratch, figure};
use serde_json::Value;

pub const JOB: &str = "
version: 1
parts:
  - {id: hook, quantity: 4, outline: [[0, 0], [31, 0], [31, 9], [11, 9], [11, 27], [0, 27]]}
  - {id: wedge, quantity: 4, outline: [[0, 0], [29, 0], [7, 22]]}
  - {id: kite, quantity: 3, outline: [[0, 8], [12, 0], [33, 8], [12, 17]]}
stock: [{id: roll, roll: 62}]
";

/// Places parts in a shuffled order. It needs a file outside its own folder, and fails on request.
const SHUFFLE: &str = r#"
import "../orders/random" as order;
fn options() { #{ failing: false, pace: #{ default: 1, least: 1, most: 5 } } }
fn run(options) {
    if options.failing && random() < 0.5 { throw "bad luck"; }
    while spend(options.pace) {
        let nest = new_nest(0.01);
        for part in order::shuffled() { nest.place_best(part); }
        offer(nest.to_layout());
    }
}
"#;

const ORDER: &str = "
fn shuffled() {
    let order = [];
    for part in parts() { for copy in 0..part.quantity { order.insert(random_below(order.len() + 1), part); } }
    order
}
";

/// With `job.yaml`, and the scripted pipeline `own/shuffle.yaml`.
pub fn workshop() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("job.yaml", JOB).write("own/scripts/shuffle.rhai", SHUFFLE).write("own/orders/random.rhai", ORDER);
    scratch.write("own/shuffle.yaml", "version: 1\nsteps: [{script: scripts/shuffle.rhai}]");
    scratch
}

pub fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}

/// The lines that are whole so far.
pub fn records(scratch: &Scratch, name: &str) -> Vec<Value> {
    let text = std::fs::read_to_string(scratch.path(name)).unwrap_or_default();
    text.lines().filter_map(|line| serde_json::from_str(line).ok()).collect()
}

#[test]
fn bench_tells_a_weak_pipeline_from_an_equal_one() {
    let scratch = workshop();
    let pipelines = "--pipeline default --pipeline default --pipeline constructive";
    let line = format!("bench job.yaml {pipelines} --seeds 5 --iterations 2000 -o r.html -o r.csv -o r.runs.csv");
    let ran = scratch.run(&words(&line));
    ran.says(0, &["default (2) against default: no difference shown", "constructive against default: worse, -"]);
    let records = records(&scratch, "bench.jsonl");
    assert_eq!(records.len(), 15);
    let scores =
        records.iter().filter(|record| record["pipeline"] == "default").map(|record| &record["result"]["score"]);
    let mean = scores.map(|score| score.as_f64().unwrap()).sum::<f64>() / 5.0;
    let summary = scratch.read("r.csv");
    let row: Vec<&str> = summary.lines().nth(1).unwrap().split(',').collect();
    assert_eq!(row[..5], ["job", "default", "5", "0", "0"]);
    assert!((row[5].parse::<f64>().unwrap() - mean).abs() < 1e-9, "{summary}");
    assert!(row[6].parse::<f64>().unwrap() > 0.0, "seeds must differ: {summary}");
    assert_eq!(scratch.read("r.runs.csv").lines().count(), 16);
    assert_eq!(scratch.read("r.html").matches("<svg").count(), 3);
}

#[test]
fn bench_resumes_from_its_record_until_an_input_changes() {
    let scratch = workshop();
    let line = words("bench job.yaml --pipeline own/shuffle.yaml --seeds 3 --iterations 2 --parallel 1");
    scratch.run(&line).says(0, &["3 runs in bench.jsonl"]);
    let whole = scratch.read("bench.jsonl");
    let torn = &whole[..whole.len() - 40];
    scratch.write("bench.jsonl", torn).run(&line).says(0, &["2 of them were there already"]);
    assert!(scratch.read("bench.jsonl").starts_with(torn));
    scratch.run(&line).says(0, &["3 of them were there already"]);
    scratch.write("own/orders/random.rhai", format!("{ORDER}// edited")).run(&line).says(0, &[]);
    assert_eq!(records(&scratch, "bench.jsonl").len(), 6);
}

#[test]
fn a_run_that_fails_is_recorded_and_names_stay_text() {
    let scratch = workshop();
    scratch.write("=&job.yaml", JOB);
    let line = "bench =&job.yaml --pipeline own/shuffle.yaml --set failing=true --iterations 1 -o r.html -o r.csv";
    scratch.run(&words(line)).says(1, &["shuffle failed on =&job with seed", "bad luck", "of 10 runs gave no result"]);
    let records = records(&scratch, "bench.jsonl");
    let count = |status: &str| records.iter().filter(|record| record["status"] == status).count();
    assert!(count("ok") > 0 && count("failed") > 0 && count("ok") + count("failed") == 10, "{records:?}");
    assert!(scratch.read("r.html").contains("<h2>=&amp;job</h2>") && scratch.read("r.csv").contains("\n'=&job,"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_crash_is_recorded_and_an_interruption_is_not() {
    use crate::background::{Background, run_under, signal, wait_for};
    let scratch = workshop();
    let mut command = scratch.command(&words("bench job.yaml --time 1h --seeds 3 --parallel 1"));
    let mut bench = Background::start(command.stdout(std::process::Stdio::null()).stderr(std::process::Stdio::null()));
    let first = wait_for("the first run", || run_under(&bench));
    assert!(signal(first, "KILL"));
    let second = wait_for("the second run", || run_under(&bench).filter(|&run| run != first));
    wait_for("the record", || records(&scratch, "bench.jsonl").pop());
    signal(bench.0.id(), "INT");
    assert_eq!(bench.ending().code(), Some(1));
    assert!(!signal(second, "0"), "a run outlived its study");
    let [record] = &records(&scratch, "bench.jsonl")[..] else { panic!("{}", scratch.read("bench.jsonl")) };
    assert_eq!([&record["status"], &record["message"]], ["crashed", "the process was ended by signal 9"]);
}

#[test]
fn many_seeds_give_the_layout_of_the_best_one() {
    let scratch = workshop();
    let solve = |more: &str| {
        let ran = scratch.run(&words(&format!("solve job.yaml --iterations 600 -o layout.json {more}")));
        ran.says(0, &[]);
        (scratch.json("layout.json"), ran.stdout)
    };
    let singles: Vec<Value> = (7..11).map(|seed| solve(&format!("--threads 1 --seed {seed}")).0).collect();
    let best = (0..4).min_by(|&a, &b| figure(&singles[a], "length").total_cmp(&figure(&singles[b], "length"))).unwrap();
    let (layout, said) = solve("--seed 7 --seeds 4");
    assert_eq!(layout, singles[best]);
    assert!(said.contains(&format!("seed {}, the best of 4 runs", 7 + best)), "{said}");
}

#[test]
fn tune_recovers_a_shipped_script_from_poor_settings() {
    let scratch = workshop();
    let (shipped, effort) = ("--pipeline scripted-overlap-search", "--iterations 1500");
    let options = "--option patience --option cut --option exploring";
    let poor = "--set patience=1 --set cut=0.4 --set exploring=1";
    let ran = scratch.run(&words(&format!("tune job.yaml {shipped} {poor} {effort} --runs 90 --seeds 5 {options}")));
    ran.says(0, &["tuned against the start: better, +", "wrote tuned.yaml"]);
    // Only the winner and the start have run on the seeds that are reported as unseen.
    let first_unseen: u64 = words(ran.stdout.split("unseen seeds").nth(1).unwrap())[0].parse().unwrap();
    let records = records(&scratch, "tune.jsonl");
    assert_eq!(records.iter().filter(|record| record["seed"].as_u64() >= Some(first_unseen)).count(), 10);
    assert!(records.len() <= 100);

    let line = format!("bench job.yaml {shipped} --pipeline tuned.yaml {effort} --seed 1000 --seeds 8");
    let ran = scratch.run(&words(&line));
    ran.says(0, &["tuned against scripted-overlap-search: "]);
    assert!(!ran.stdout.contains("worse"), "{}", ran.stdout);
}

#[test]
fn tune_takes_ranges_from_a_file_and_writes_a_pipeline_that_works_where_it_lies() {
    let scratch = workshop();
    scratch.write("ranges.yaml", "pace: [1, 4]\nfailing: [false]");
    let line = "tune job.yaml --pipeline own/shuffle.yaml --ranges ranges.yaml --set pace=5 --iterations 5 --runs 20";
    scratch.run(&words(&format!("{line} --seeds 2"))).says(0, &["shuffle.pace", "5 → 1"]);
    assert!(scratch.read("tuned.yaml").contains("script: own/scripts/shuffle.rhai"));
    scratch.solve("job.yaml", 2, &["--pipeline", "tuned.yaml"]);
}

#[test]
fn bad_input_is_refused_before_any_run() {
    let scratch = workshop();
    scratch.write("notes.jsonl", "{\"mine\": 1}\n").write("wide.yaml", "\npace: {least: 1, most: 9}");
    let tune = "tune job.yaml --pipeline own/shuffle.yaml";
    for (line, said) in [
        ("bench job.yaml --record notes.jsonl".into(), "notes.jsonl:1:1"),
        ("bench job.yaml --record job.yaml".into(), "is an input"),
        ("bench job.yaml -o report.txt".into(), "names no kind of report"),
        ("bench job.yaml --pipeline default --pipeline constructiv".into(), "did you mean `constructive`?"),
        ("solve job.yaml --parallel 2".into(), "--seeds"),
        (format!("{tune} --option pase"), "did you mean `pace`?"),
        (format!("{tune} --ranges wide.yaml"), "cannot be 9"),
        (format!("{tune} --ranges wide.yaml"), "wide.yaml:2:1"),
        (format!("{tune} -o own/shuffle.yaml"), "is an input"),
        (format!("{tune} -o own/scripts/tuned.yaml"), "put the output beside the pipeline"),
    ] {
        scratch.run(&words(&line)).says(2, &[said]);
    }
    assert_eq!(scratch.read("notes.jsonl"), "{\"mine\": 1}\n");
    assert!(records(&scratch, "bench.jsonl").is_empty() && records(&scratch, "tune.jsonl").is_empty());
}
