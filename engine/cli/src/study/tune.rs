use super::{MOST_SEEDS, Preparation, Runner, Spread, names, seeds};
use crate::input::Input;
use crate::options::{Effort, PipelineChoice};
use crate::{Result, Verdict, summary, terminal};
use marquetry_formats::{Diagnostic, PipelineFile, read_ranges, write_whole};
use marquetry_runtime::{Plan, Registry};
use marquetry_study::tune::{Contest, FEWEST_RUNS, Setting, Space, Trial, Winner, search};
use marquetry_study::{Difference, Sources, Task, relocated};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// Each file is a job of its own
    #[arg(required = true, value_name = "JOB")]
    jobs: Vec<PathBuf>,
    /// Where to write the winning pipeline
    #[arg(short, long, value_name = "FILE", default_value = "tuned.yaml")]
    output: PathBuf,
    /// Search only this option, as OPTION or PLUGIN.OPTION; may be repeated [default: all]
    #[arg(long = "option", value_name = "KEY")]
    options: Vec<String>,
    /// Search only the options that this YAML file names, over the ranges that it gives
    #[arg(long, value_name = "FILE")]
    ranges: Option<PathBuf>,
    /// The most runs that the search may make
    #[arg(long, value_name = "N", default_value_t = 300)]
    #[arg(value_parser = clap::value_parser!(u32).range(FEWEST_RUNS as i64..=MOST_SEEDS))]
    runs: u32,
    /// On how many further seeds the winner is compared with the start
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u32).range(2..=MOST_SEEDS))]
    seeds: u32,
    #[command(flatten)]
    pipeline: PipelineChoice,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    spread: Spread,
    #[command(flatten)]
    input: Input,
}

/// Instances go through the jobs with one seed, then through them again with the next.
struct Track<'a> {
    runner: Runner,
    space: &'a Space,
    /// As the tasks' inputs name its files.
    pipeline: PipelineFile,
    /// One for each job, with the first seed.
    tasks: Vec<Task>,
}

impl Contest for Track<'_> {
    fn run(&mut self, trials: &[Trial]) -> Result<Option<Vec<Option<f64>>>> {
        let task = |&Trial { setting, instance }: &Trial| {
            let (first, round) = (&self.tasks[instance % self.tasks.len()], (instance / self.tasks.len()) as u64);
            let named = self.space.describe().zip(setting).map(|((name, _), value)| format!("{name}={value}"));
            Task {
                pipeline_name: Vec::from_iter(named).join(" "),
                pipeline: self.space.apply(setting, &self.pipeline).to_yaml().into(),
                ..first.with_seed(first.conditions.seed.wrapping_add(round))
            }
        };
        let tasks: Vec<Task> = trials.iter().map(task).collect();
        Ok(self.runner.run(&tasks)?.into_iter().map(|record| Some(record?.score())).collect())
    }
}

pub fn run(registry: &Registry, arguments: &Arguments) -> Result<Verdict> {
    let Arguments { effort, output, pipeline: choice, .. } = arguments;
    let (given, mut preparation, mut tasks) = (choice.read(registry)?, Preparation::default(), Vec::new());
    let mut common: Option<Plan> = None;
    for (path, name) in arguments.jobs.iter().zip(names(&arguments.jobs)) {
        let job = preparation.job(&arguments.input, std::slice::from_ref(path))?;
        let plan = || Plan::new(registry, given.as_ref(), &choice.overrides, &job);
        let own = plan()?;
        // An import that is allowed from the pipeline's folder need not be from the output's.
        let moved = PipelineFile { path: Some(output.clone()), ..relocated(&own.pipeline, output) };
        let pipeline = own.pipeline.to_yaml();
        if common.get_or_insert(own).pipeline.to_yaml() != pipeline {
            let (first, other) = (arguments.jobs[0].display(), path.display());
            let error = Diagnostic::new(format_args!("{first} and {other} have different default pipelines"));
            return Err(error.help("name a pipeline with steps, or tune these jobs apart"));
        }
        marquetry_formats::check_writable(output)?;
        Plan::new(registry, Some(&moved), &[], &job)
            .map_err(|error| error.help("put the output beside the pipeline"))?;
        tasks.push(preparation.task((&name, &job), ("", plan()?), None, effort)?);
    }
    let plan = common.expect("there is at least one job");
    let ranges = arguments.ranges.as_deref().map(read_ranges).transpose()?.unwrap_or_default();
    preparation.files.extend(arguments.ranges.clone());
    let space = Space::new(&plan, &arguments.options, &ranges)?;
    let runs = u64::from(arguments.runs) + 2 * u64::from(arguments.seeds) * tasks.len() as u64;
    let runner = arguments.spread.runner(
        effort,
        Some("tune.jsonl"),
        runs,
        (&preparation.files, std::slice::from_ref(output)),
    )?;
    let mut track = Track { runner, space: &space, pipeline: Sources::of(&plan)?.pipeline, tasks };

    let winner = search(&space, arguments.runs as usize, effort.seed, &mut track)?;
    let findings = winner.as_ref().map(|winner| track.confirm(winner, arguments)).transpose()?.flatten();
    track.runner.finish(findings.is_some());
    let Some((winner, findings)) = winner.zip(findings) else { return Ok(Verdict::Wanting) };
    write_whole(output, relocated(&space.apply(&winner.setting, &plan.pipeline), output).to_yaml().as_bytes())?;
    let (settings, runs) = (summary::counted(winner.settings_tried as u64, "setting"), winner.runs);
    terminal::say(format_args!("the best of {settings} in {runs} runs:"));
    changes(&space, &winner.setting).for_each(terminal::say);
    terminal::say(format_args!("{findings}\nwrote {}", output.display()));
    Ok(Verdict::Done)
}

impl Track<'_> {
    /// Compares the winner with the start on seeds that the search has not used. `None` after Ctrl-C.
    fn confirm(&mut self, winner: &Winner, arguments: &Arguments) -> Result<Option<String>> {
        let (start, jobs) = (self.space.start(), self.tasks.len());
        if winner.setting == start {
            return Ok(Some("no setting that was tried beat the start".into()));
        }
        let (used, count) = (winner.instances.div_ceil(jobs), arguments.seeds as usize);
        let pair = |instance| [&start, &winner.setting].map(|setting| Trial { setting, instance });
        let trials: Vec<Trial> = (used * jobs..(used + count) * jobs).flat_map(pair).collect();
        self.runner.bar.set_length(self.runner.bar.position() + trials.len() as u64);
        let Some(scores) = self.run(&trials)? else { return Ok(None) };
        let pairs: Vec<(f64, f64)> = scores.chunks(2).filter_map(|pair| pair[0].zip(pair[1])).collect();
        let gains: Vec<f64> = pairs.iter().map(|(start, tuned)| tuned - start).collect();
        let first = arguments.effort.seed.wrapping_add(used as u64);
        let unseen =
            format!("on the unseen seeds {first} to {}", seeds(first, arguments.seeds).last().unwrap_or(first));
        let Some(gain) = Difference::of(&gains, 0.95) else {
            return Ok(Some(format!("{unseen}, too few runs gave a result to compare")));
        };
        let before = pairs.iter().map(|pair| pair.0).sum::<f64>() / pairs.len() as f64;
        Ok(Some(format!("{unseen}: {before:.2} % → {:.2} %\ntuned against the start: {gain}", before + gain.mean)))
    }
}

fn changes<'a>(space: &'a Space, setting: &'a Setting) -> impl Iterator<Item = String> + 'a {
    let width = space.describe().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    space.describe().zip(space.start().into_iter().zip(setting)).map(move |((name, range), (start, tuned))| {
        let change = if start == *tuned { start.to_string() } else { format!("{start} → {tuned}") };
        format!("  {name:width$}  {change:20} ({range})")
    })
}
