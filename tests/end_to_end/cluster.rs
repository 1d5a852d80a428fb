//! Studies on a real Dask cluster, on loopback.
#![cfg(target_os = "linux")]

use crate::background::{Background, run_under, skip, wait_for};
use crate::studies::{records, words, workshop};
use crate::support::{Scratch, repository};
use serde_json::Value;
use std::process::{Command, Stdio};

const ON_LOOPBACK: &str = "--host 127.0.0.1 --no-dashboard --dashboard-address 127.0.0.1:0";

fn python(folder: &Scratch, arguments: &[&str]) -> Command {
    let mut command = Command::new(std::env::var_os("MARQUETRY_PYTHON").unwrap_or("python3".into()));
    command.args(arguments).current_dir(folder.path("")).env("TMPDIR", folder.path(""));
    command.env("PYTHONPATH", repository("python")).env("MARQUETRY_BINARY", env!("CARGO_BIN_EXE_marquetry"));
    command.stdout(Stdio::null()).stderr(Stdio::null());
    command
}

/// In a fixed order, and without what the clock decides.
fn timeless(mut records: Vec<Value>) -> Vec<Value> {
    for result in records.iter_mut().filter_map(|record| record.get_mut("result")) {
        (result["seconds"], result["trace"]) = Default::default();
    }
    records.sort_by_key(|record| record["key"].to_string());
    records
}

#[test]
fn a_cluster_that_loses_a_worker_gives_the_same_records() {
    let (scratch, elsewhere) = (workshop(), Scratch::new());
    let has_dask = "import importlib.util; assert importlib.util.find_spec('distributed')";
    if !python(&elsewhere, &["-c", has_dask]).status().is_ok_and(|status| status.success()) {
        return skip("the cluster test", "Dask (`pip install ./python`)");
    }
    let dask = |line: String| Background::start(&mut python(&elsewhere, &words(&format!("-m dask {line}"))));
    let _scheduler = dask(format!("scheduler --port 0 --scheduler-file scheduler.json {ON_LOOPBACK}"));
    let worker = format!("worker --scheduler-file scheduler.json --nthreads 1 --no-nanny {ON_LOOPBACK}");
    let doomed = dask(worker.clone());
    let _survivor = dask(worker);

    let study = "bench job.yaml --pipeline default --pipeline own/shuffle.yaml --iterations 20 --seeds 10";
    scratch.run(&words(&format!("{study} --record local.jsonl"))).says(0, &[]);
    let address = wait_for("the scheduler", || {
        let facts: Value = serde_json::from_slice(&std::fs::read(elsewhere.path("scheduler.json")).ok()?).ok()?;
        Some(facts["address"].as_str()?.to_owned())
    });
    let both_joined = format!("import distributed; distributed.Client('{address}').wait_for_workers(2, 120)");
    assert!(python(&elsewhere, &["-c", &both_joined]).status().unwrap().success());

    let mut command = scratch.command(&words(&format!("{study} --record cluster.jsonl --cluster {address}")));
    let mut bench = Background::start(command.env("PYTHONPATH", repository("python")).stdout(Stdio::null()));
    wait_for("the first record", || records(&scratch, "cluster.jsonl").pop());
    // Runs cannot be reading these.
    std::fs::remove_dir_all(scratch.path("own")).unwrap();
    wait_for("a run on the doomed worker", || {
        assert!(bench.0.try_wait().unwrap().is_none(), "the study ended before the worker could be");
        run_under(&doomed)
    });
    drop(doomed);
    assert!(records(&scratch, "cluster.jsonl").len() < 20);
    assert_eq!(bench.ending().code(), Some(0));

    let [local, cluster] = ["local.jsonl", "cluster.jsonl"].map(|name| timeless(records(&scratch, name)));
    assert_eq!(local.len(), 20);
    assert_eq!(cluster, local);

    let solve = "solve job.yaml --seeds 3 --iterations 200";
    scratch.run(&words(&format!("{solve} -o local.json"))).says(0, &[]);
    let mut command = scratch.command(&words(&format!("{solve} -o cluster.json --cluster {address}")));
    assert!(command.env("PYTHONPATH", repository("python")).output().unwrap().status.success());
    assert_eq!(scratch.read("cluster.json"), scratch.read("local.json"));
}

#[test]
fn without_python_the_flag_says_what_to_install() {
    let scratch = workshop();
    let mut command = scratch.command(&words("bench job.yaml --cluster tcp://127.0.0.1:0"));
    let output = command.env("MARQUETRY_PYTHON", scratch.path("no-python")).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("pip install ./python"));
}
