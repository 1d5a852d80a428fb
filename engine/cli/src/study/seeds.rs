//! `solve --seeds`: the best layout of many runs.
//!
//! After Ctrl-C the best of the finished runs is written. The winning layout may come from another machine, so it is
//! checked again first.

use super::{MOST_SEEDS, Preparation, Spread, names, seeds};
use crate::outputs::{Outputs, check_outputs};
use crate::solve;
use crate::warnings::Warnings;
use crate::{Result, Verdict, summary, terminal};
use marquetry_formats::{Diagnostic, JobFile, write_whole};
use marquetry_runtime::{Plan, Registry, Run, Settings, Solution};
use marquetry_study::{Measures, Task};
use std::sync::Arc;

#[derive(clap::Args, Clone)]
#[group(skip)]
#[command(group(clap::ArgGroup::new("many").args(["parallel", "cluster", "record", "retry"]).multiple(true).requires("seeds")))]
pub struct Arguments {
    #[command(flatten)]
    spread: Spread,
    /// Run this many seeds, counting from --seed and each with the whole budget, and keep the best layout
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=MOST_SEEDS))]
    #[arg(conflicts_with = "ui")]
    pub seeds: Option<u32>,
}

pub fn run(registry: &Registry, arguments: &solve::Arguments, many: &Arguments) -> Result<Verdict> {
    let solve::Arguments { effort, outputs, pipeline: choice, .. } = arguments;
    let mut preparation = Preparation::default();
    let job = Arc::new(arguments.read_job()?);
    preparation.files.extend(job.files.iter().cloned());
    job.imports().iter().for_each(terminal::say);
    let plan = Plan::new(registry, choice.read(registry)?.as_ref(), &choice.overrides, &job)?;
    let judge = Plan::for_checking(registry, Some(&plan.pipeline), &[], &job)?;
    let mut files = Outputs::of_plan(outputs, &job, &plan);
    let mut warnings = Warnings::default();
    warnings.add(job.warnings.iter().chain(&plan.warnings));
    // These are shown last, not as they are met.
    preparation.warned.extend(plan.warnings.iter().map(Diagnostic::to_string));
    let name = names(&[choice.pipeline.clone().unwrap_or("default".into())]).concat();
    let task = preparation.task(
        (&names(&arguments.inputs()).join(" "), &job),
        (&name, plan),
        arguments.from.as_deref(),
        effort,
    )?;
    check_outputs(outputs, &Vec::from_iter(&preparation.files))?;
    let seeded = |seed| Task { keeps_layout: true, ..task.with_seed(seed) };
    let tasks: Vec<Task> = seeds(effort.seed, many.seeds.unwrap_or(1)).map(seeded).collect();
    // An output may well replace the layout that the runs start from, so that is not among the inputs.
    let mut runner = many.spread.runner(effort, None, tasks.len() as u64, (&preparation.files, outputs))?;
    let records: Vec<_> = runner.run(&tasks)?.into_iter().flatten().collect();
    runner.finish(records.len() == tasks.len());

    let results = records.iter().filter_map(|record| Some((record.conditions.seed, record.result.as_ref()?)));
    for (seed, result) in results.clone().filter(|_| arguments.verbose) {
        terminal::aside(format_args!("seed {seed}: {:.2} % utilisation", 100.0 * result.utilisation));
    }
    let best = results.clone().reduce(|best, other| if other.1.ranking < best.1.ranking { other } else { best });
    let (seed, best) = best.ok_or_else(|| Diagnostic::new("no run gave a layout"))?;
    let solution = checked(judge, &job, best)?;
    let remark = format!("seed {seed}, the best of {}", summary::counted(results.count() as u64, "run"));
    match files.objection(&solution).filter(|_| records.len() < tasks.len()) {
        Some(objection) => summary::of_run(&solution, &remark).chain([objection]).for_each(terminal::say),
        None => solve::deliver(&solution, arguments, &mut files, &mut warnings, || remark.clone())?,
    }
    Ok(Verdict::of(&solution))
}

/// What comes from another process, or from the record file, passes the exact check here too.
fn checked(judge: Plan, job: &Arc<JobFile>, result: &Measures) -> Result<Solution> {
    let file = tempfile::NamedTempFile::new().map(tempfile::NamedTempFile::into_temp_path);
    let file = file.map_err(|error| Diagnostic::new(format_args!("cannot make a temporary file: {error}")))?;
    write_whole(&file, result.layout.as_deref().unwrap_or_default().as_bytes())?;
    let run = Run::new(judge, job.clone(), Settings { threads: 1, ..Settings::default() })?;
    solve::start_from(&run, Some(&file), job)
        .map_err(|error| error.note("it is the layout that the best run returned"))?;
    let outcome = run.solve(&mut |_| {})?;
    let mut solution = outcome.failure.map_or(Ok(outcome.solution), Err)?;
    (solution.layout.bound, solution.layout.optimal) = (result.bound, result.optimal);
    Ok(solution)
}
