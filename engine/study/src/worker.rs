//! The child's side of a run.
//!
//! It starts in an empty folder, reads the inputs and the order as a line each from standard input, and leaves its
//! answer in a file, where nothing that a plugin prints can spoil it. It ends when standard input closes, so it never
//! outlives whoever started it.

use crate::record::{Answer, Measures};
use crate::score::Scorer;
use crate::task::{JOB_FILE, Order, START_FILE};
use crate::{Conditions, Result, cannot, fingerprint, to_json};
use base64::prelude::{BASE64_STANDARD, Engine};
use marquetry_formats::{Diagnostic, OutputFormat, PipelineFile, read_job, read_layout, render, write_whole};
use marquetry_model::{Budget, Objective};
use marquetry_runtime::{Event, Plan, Registry, Run, Settings};
use serde::de::DeserializeOwned;
use std::collections::BTreeMap;
use std::path::{Component, Path};
use std::sync::Arc;
use std::time::Duration;

/// The subcommand that calls [`work`].
pub const WORKER_COMMAND: &str = "run-task";
pub(crate) const ANSWER_FILE: &str = "answer.json";
const PIPELINE_FILE: &str = "pipeline.yaml";
/// A run that overstays its time by this much hangs in a plugin.
const GRACE: Duration = Duration::from_secs(30);

/// Makes the run that standard input describes. It may end the process.
pub fn work(registry: &Registry) -> Result<()> {
    let (files, order): (BTreeMap<String, String>, Order) = (read_line()?, read_line()?);
    std::thread::spawn(|| {
        let _ = std::io::copy(&mut std::io::stdin(), &mut std::io::sink());
        std::process::exit(1)
    });
    if let Some(seconds) = order.conditions.time {
        std::thread::spawn(move || {
            std::thread::sleep(Duration::from_secs_f64(seconds) + GRACE);
            let _ = answer(&Err(format!("it was still running {} s after its time", GRACE.as_secs())));
            std::process::exit(1)
        });
    }
    files.iter().try_for_each(|(path, contents)| unpack(Path::new(path), contents))?;
    write_whole(Path::new(PIPELINE_FILE), order.pipeline.as_bytes())?;
    answer(&solve(registry, &order, files.contains_key(START_FILE)).map_err(|error| error.to_string()))
}

fn read_line<T: DeserializeOwned>() -> Result<T> {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).map_err(cannot("read the task"))?;
    serde_json::from_str(&line).map_err(cannot("read the task"))
}

fn unpack(path: &Path, contents: &str) -> Result<()> {
    let action = || format!("unpack {}", path.display());
    if !path.components().all(|component| matches!(component, Component::Normal(_))) {
        return Err(cannot(action())("it lies outside the task's folder"));
    }
    path.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(cannot(action()))?;
    write_whole(path, &BASE64_STANDARD.decode(contents).map_err(cannot(action()))?)
}

fn answer(answer: &Answer) -> Result<()> {
    write_whole(Path::new(ANSWER_FILE), to_json(answer).as_bytes())
}

fn solve(registry: &Registry, order: &Order, has_start: bool) -> Result<Measures, Diagnostic> {
    let Conditions { seed, time, iterations, threads } = order.conditions;
    let budget = Budget { time: time.map(Duration::from_secs_f64), iterations };
    let settings = Settings { budget, seed, threads, ..Settings::default() };
    // Freeing the polygons one by one would only delay the exit.
    std::mem::forget(settings.cache.clone());
    let (start, job) = (settings.start, Arc::new(read_job(&[JOB_FILE.into()], &Default::default())?));
    let plan = Plan::new(registry, Some(&PipelineFile::read(Path::new(PIPELINE_FILE))?), &[], &job)?;
    let run = Run::new(plan, job.clone(), settings)?;
    if has_start {
        run.start_from(&read_layout(Path::new(START_FILE), &job.job)?)?;
    }
    let (scorer, mut trace) = (Scorer::new(&job.job), Vec::new());
    let seconds = |time: Duration| (time.as_secs_f64() * 1e4).round() / 1e4;
    let outcome = run.solve(&mut |event| {
        if let Event::Improved(best) = event {
            trace.push([seconds(best.after), scorer.score(&best.figures)]);
        }
    })?;
    outcome.failure.map_or(Ok(()), Err)?;
    let (solution, objective) = (&outcome.solution, job.job.objective());
    let (figures, layout) = (solution.figures, render(OutputFormat::Json, &solution.report())?);
    Ok(Measures {
        score: scorer.score(&figures),
        utilisation: figures.utilisation,
        length: figures.length,
        cost: figures.cost,
        value: figures.value,
        sheets: figures.sheets,
        placed: figures.placed,
        unplaced: if objective == Objective::MaxValue { 0 } else { figures.unplaced },
        ranking: figures.ranking(objective),
        bound: solution.layout.bound,
        optimal: solution.layout.optimal,
        fingerprint: fingerprint(&layout),
        iterations: outcome.iterations,
        seconds: seconds(start.elapsed()),
        trace,
        layout: order.keeps_layout.then(|| String::from_utf8_lossy(&layout).into_owned()),
    })
}
