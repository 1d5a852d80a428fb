//! What scripts, shared libraries and reloading cost: `cargo bench --bench scripts [-- JOB…]`, on Linux.

#[allow(dead_code)]
#[path = "../tests/end_to_end/building.rs"]
mod building;
#[allow(dead_code)]
#[path = "../tests/end_to_end/support.rs"]
mod support;
#[path = "../tests/end_to_end/watching.rs"]
mod watching;

use std::time::{Duration, Instant};
use support::{Scratch, repository};
use watching::Watching;

/// Decodes one order again and again, and prints nothing.
const DECODER: &str = "fn run() {
    let parts = parts();
    parts.sort(|a, b| sign(b.area - a.area));
    loop {
        let nest = new_nest(0.005);
        for part in parts { for copy in 0..part.quantity { nest.place_best(part.index); } }
        offer(nest.to_layout());
        if !spend(1) { return; }
    }
}";
const RELOADS: usize = 1000;

fn main() {
    let named = std::env::args().skip(1).filter(|argument| !argument.starts_with('-'));
    let mut jobs: Vec<String> = named.map(|job| std::path::absolute(job).unwrap().display().to_string()).collect();
    if jobs.is_empty() {
        jobs.push(repository("examples/shirts.yaml"));
    }
    let scratch = Scratch::new();
    scratch.write("decode.rhai", DECODER);
    let libraries = ["criteria", "overlap-search"].map(|name| building::export(&format!("marquetry-{name}")));
    let decoding = |criterion: &str| format!("steps: [{{script: decode.rhai, criteria: [{criterion}]}}]");
    for job in &jobs {
        let pipelines = [decoding("bottom-left"), decoding("{script: marquetry/bottom_left.rhai}")];
        let ([native, script], [native_once, script_once]) =
            (race(&scratch, job, &pipelines, 101, 3), race(&scratch, job, &pipelines, 1, 2));
        let [native, script] = [native - native_once, script - script_once].map(|seconds| 1000.0 * seconds / 100.0);
        println!("decode of {job}: native criterion {native:.2} ms, script {script:.2} ms: {:.2}", script / native);
    }
    let steps = [(decoding("bottom-left"), 1500), ("steps: [bottom-left, overlap-search]".into(), 40_000)];
    for ((steps, iterations), library) in steps.into_iter().zip(libraries) {
        let pipelines = [steps.clone(), format!("plugins: [{library:?}]\n{steps}")];
        let [linked, loaded] = race(&scratch, &jobs[0], &pipelines, iterations, 7);
        println!("{}: linked {linked:.3} s, loaded {loaded:.3} s: {:.3}", library.display(), loaded / linked);
    }
    delay(&scratch, &jobs[0]);
    memory(&scratch);
}

/// The shortest time of each pipeline's whole process, over rounds in which they take turns. They must place alike.
fn race(scratch: &Scratch, job: &str, pipelines: &[String; 2], iterations: u32, rounds: usize) -> [f64; 2] {
    let (mut shortest, iterations) = ([f64::INFINITY; 2], iterations.to_string());
    for _ in 0..rounds {
        let [first, second] = [0, 1].map(|index| {
            scratch.write("race.yaml", format!("version: 1\n{}", pipelines[index]));
            let flags = ["--pipeline", "race.yaml", "--threads", "1", "--iterations", &iterations, "-o", "out.json"];
            let start = Instant::now();
            scratch.run(&[&["solve", job], &flags[..]].concat()).says(0, &[]);
            shortest[index] = shortest[index].min(start.elapsed().as_secs_f64());
            scratch.json("out.json")["sheets"].take()
        });
        assert_eq!(first, second);
    }
    shortest
}

/// Saves the script or the pipeline, by turns, with a new number in it.
fn save(scratch: &Scratch, number: usize, rest: &str) {
    match number % 2 {
        0 => scratch.write("s.rhai", format!("fn run() {{ print(\"running {number}\"); }}")),
        _ => scratch.write(
            "watched.yaml",
            format!("version: 1\ndescription: n{number}\nsteps: [{{script: s.rhai, budget: 1}}, {rest}]"),
        ),
    };
}

fn watch(scratch: &Scratch, job: &str, rest: &str, budget: [&str; 2]) -> Watching {
    (0..2).for_each(|number| save(scratch, number, rest));
    Watching::start(scratch.command(&[
        "watch",
        job,
        "--pipeline",
        "watched.yaml",
        "-v",
        "-o",
        "out.json",
        budget[0],
        budget[1],
    ]))
}

/// From a save, while a search has every core, until the first step of the new run has printed a line.
fn delay(scratch: &Scratch, job: &str) {
    let rest = "bottom-left, overlap-search";
    let watching = watch(scratch, job, rest, ["--time", "1h"]);
    watching.until("running");
    let measure = |number| {
        std::thread::sleep(Duration::from_millis(130));
        let start = Instant::now();
        save(scratch, number, rest);
        watching.until("running");
        start.elapsed()
    };
    let mut delays: Vec<Duration> = (2..22).map(measure).collect();
    delays.sort();
    println!("save to new run: median {:.0?}, longest {:.0?}", delays[delays.len() / 2], delays[delays.len() - 1]);
}

fn memory(scratch: &Scratch) {
    let rest = "{use: bottom-left, criteria: [{script: marquetry/bottom_left.rhai}]}";
    let watching = watch(scratch, &repository("examples/thesis/kendall13.yaml"), rest, ["--iterations", "5"]);
    for reload in 0..=RELOADS {
        watching.until(" parts on ");
        if reload % 250 == 0 || reload == 50 {
            let status = std::fs::read_to_string(format!("/proc/{}/status", watching.child.id())).unwrap();
            println!("after {reload} reloads: {}", status.lines().find(|line| line.starts_with("VmRSS")).unwrap());
        }
        save(scratch, reload + 2, rest);
    }
}
