use super::{MOST_SEEDS, Preparation, Spread, names, seeds};
use crate::input::Input;
use crate::options::Effort;
use crate::{Result, Verdict, terminal};
use marquetry_formats::write_whole;
use marquetry_runtime::{Override, Plan, Registry};
use marquetry_study::bench::{Comparison, ReportFormat};
use std::path::{Path, PathBuf};

/// Stands for the pipeline that `solve` picks when it is given none.
const DEFAULT: &str = "default";

#[derive(clap::Args)]
pub struct Arguments {
    /// Each file is a job of its own
    #[arg(required = true, value_name = "JOB")]
    jobs: Vec<PathBuf>,
    /// A pipeline file, a built-in one, or `default`; may be repeated, and the first is the baseline
    #[arg(long = "pipeline", value_name = "FILE|NAME", default_value = DEFAULT)]
    pipelines: Vec<PathBuf>,
    /// Set an option in every pipeline: OPTION=VALUE or PLUGIN.OPTION=VALUE
    #[arg(long = "set", value_name = "KEY=VALUE")]
    overrides: Vec<Override>,
    /// How many seeds each pipeline gets on each job, counting from --seed
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..=MOST_SEEDS))]
    seeds: u32,
    /// Time how long runs take to reach this score [default: for each job, the lowest that a run ends with]
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    target: Option<f64>,
    /// Where to write a report: .html, .csv, or .runs.csv for a row per run
    #[arg(short, long = "output", value_name = "FILE")]
    outputs: Vec<PathBuf>,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    spread: Spread,
    #[command(flatten)]
    input: Input,
}

fn percent(text: &str) -> Result<f64, &'static str> {
    let number = text.trim_end_matches('%').trim().parse().ok();
    number.filter(|number| (0.0..=100.0).contains(number)).ok_or("expected a number from 0 to 100")
}

pub fn run(registry: &Registry, arguments: &Arguments) -> Result<Verdict> {
    let Arguments { effort, outputs, .. } = arguments;
    let formats = outputs.iter().map(|path| ReportFormat::from_path(path)).collect::<Result<Vec<_>>>()?;
    let read = |choice: &PathBuf| (choice != Path::new(DEFAULT)).then(|| registry.pipeline(choice)).transpose();
    let files = arguments.pipelines.iter().map(read).collect::<Result<Vec<_>>>()?;
    let (jobs, pipelines) = (names(&arguments.jobs), names(&arguments.pipelines));
    let (mut preparation, mut pairings) = (Preparation::default(), Vec::new());
    for (path, job_name) in arguments.jobs.iter().zip(&jobs) {
        let job = preparation.job(&arguments.input, std::slice::from_ref(path))?;
        for (file, name) in files.iter().zip(&pipelines) {
            let plan = Plan::new(registry, file.as_ref(), &arguments.overrides, &job)?;
            pairings.push(preparation.task((job_name, &job), (name, plan), None, effort)?);
        }
    }
    // The runs of a pair follow each other, so a drift in the machine's speed cancels out.
    let with_seed = |seed| pairings.iter().map(move |task| task.with_seed(seed));
    let tasks: Vec<_> = seeds(effort.seed, arguments.seeds).flat_map(with_seed).collect();
    let paths = (&preparation.files[..], &outputs[..]);
    let mut runner = arguments.spread.runner(effort, Some("bench.jsonl"), tasks.len() as u64, paths)?;
    let records: Vec<_> = runner.run(&tasks)?.into_iter().flatten().collect();
    let is_complete = records.len() == tasks.len();
    let is_clean = runner.finish(is_complete);
    let comparison = Comparison { jobs: &jobs, pipelines: &pipelines, records: &records, target: arguments.target };
    terminal::say(comparison.text());
    for (path, format) in outputs.iter().zip(formats).filter(|_| is_complete) {
        write_whole(path, &comparison.render(format))?;
        terminal::say(format_args!("wrote {}", path.display()));
    }
    Ok(if is_clean { Verdict::Done } else { Verdict::Wanting })
}
