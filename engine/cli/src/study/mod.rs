//! The commands that make many runs, and what they have in common.

pub mod bench;
pub mod seeds;
pub mod tune;

use crate::input::Input;
use crate::options::Effort;
use crate::outputs::check_not_an_input;
use crate::solve::{cancel_on_interrupt, start_from};
use crate::{Result, summary, terminal};
use indicatif::{ProgressBar, ProgressStyle};
use marquetry_formats::{Diagnostic, JobFile, check_writable};
use marquetry_runtime::{Cancel, Plan, Run, Settings};
use marquetry_study::{Conditions, Inputs, News, Record, Sources, Study, Task, Venue};
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Runs that go wrong are shown up to this many; the record has them all.
const MOST_TROUBLES: u64 = 5;
const MOST_SEEDS: i64 = 1_000_000;

#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Many runs (each on one thread, unless --threads is given)")]
pub struct Spread {
    /// How many runs to make at once [default: as many as the cores can take]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), conflicts_with = "cluster")]
    parallel: Option<u16>,
    /// Send the runs to the Dask scheduler at this address, such as tcp://10.0.0.5:8786
    #[arg(long, value_name = "ADDRESS")]
    cluster: Option<String>,
    /// Append each run to this file, and skip those that it has [default: bench.jsonl for bench, tune.jsonl for tune]
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// Repeat the runs that are recorded as failed or crashed
    #[arg(long)]
    retry: bool,
}

/// A study with its progress bar.
struct Runner {
    study: Study,
    record: Option<PathBuf>,
    /// Hidden unless standard error is a terminal.
    bar: ProgressBar,
    recalled: u64,
    troubles: u64,
}

impl Spread {
    /// Checks first that the record and the `outputs` can be written without harm to `inputs` or to each other.
    fn runner(
        &self,
        effort: &Effort,
        default_record: Option<&str>,
        runs: u64,
        (inputs, outputs): (&[PathBuf], &[PathBuf]),
    ) -> Result<Runner> {
        let record = self.record.clone().or(default_record.map(PathBuf::from));
        if self.retry && record.is_none() {
            return Err(Diagnostic::new("`--retry` needs `--record`"));
        }
        for path in outputs.iter().chain(&record) {
            check_not_an_input(path, &Vec::from_iter(inputs))?;
            check_writable(path)?;
        }
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let processes = self.parallel.map_or((cores / conditions(effort).threads).max(1), usize::from);
        let (venue, cancel) = (self.cluster.clone().map_or(Venue::Local(processes), Venue::Cluster), Cancel::default());
        cancel_on_interrupt(cancel.clone());
        let study = Study::new(venue, record.as_deref(), self.retry, cancel)?;
        outputs.iter().try_for_each(|output| check_not_an_input(output, &Vec::from_iter(&record)))?;
        let style = ProgressStyle::with_template("{bar:32} {pos}/{len} runs  {elapsed}, about {eta} left");
        let bar = ProgressBar::new(runs).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        Ok(Runner { study, record, bar, recalled: 0, troubles: 0 })
    }
}

impl Runner {
    /// Some records are missing only after Ctrl-C.
    fn run(&mut self, tasks: &[Task]) -> Result<Vec<Option<Record>>> {
        let Self { study, bar, recalled, troubles, .. } = self;
        study.run(tasks, &mut |news| match news {
            News::Recalled(record) | News::Finished(record) => {
                bar.inc(1);
                if matches!(news, News::Recalled(_)) {
                    *recalled += 1;
                    bar.reset_eta();
                }
                if let Some(trouble) = record.trouble() {
                    *troubles += 1;
                    (*troubles <= MOST_TROUBLES).then(|| bar.suspend(|| terminal::warning(trouble)));
                }
            }
            News::Notice(notice) => bar.suspend(|| terminal::aside(notice)),
            News::Tick => bar.tick(),
        })
    }

    /// Says how the runs went. True if all were made, and each gave a result.
    fn finish(self, is_complete: bool) -> bool {
        let runs = summary::counted(self.bar.position(), "run");
        self.bar.finish_and_clear();
        if self.troubles > 0 {
            terminal::warning(format_args!("{} of {runs} gave no result", self.troubles));
        }
        match (self.record.as_deref().map(Path::display), is_complete) {
            (Some(record), true) if self.recalled > 0 => {
                terminal::aside(format_args!("{runs} in {record}; {} of them were there already", self.recalled))
            }
            (Some(record), true) => terminal::aside(format_args!("{runs} in {record}")),
            (Some(record), false) => {
                terminal::aside(format_args!("interrupted with {runs} in {record}; the same command resumes"))
            }
            (None, true) => {}
            (None, false) => terminal::aside(format_args!("interrupted after {runs}")),
        }
        is_complete && self.troubles == 0
    }
}

fn conditions(effort: &Effort) -> Conditions {
    let time = effort.time.or(effort.iterations.is_none().then_some(Settings::DEFAULT_TIME));
    let (time, threads) = (time.map(|time| time.as_secs_f64()), effort.threads.map_or(1, usize::from));
    Conditions { seed: effort.seed, time, iterations: effort.iterations, threads }
}

fn seeds(first: u64, count: u32) -> impl Iterator<Item = u64> {
    (0..count).map(move |offset| first.wrapping_add(offset.into()))
}

/// The files' names without their endings, or their whole paths where names clash; a repeated one is numbered.
fn names(paths: &[PathBuf]) -> Vec<String> {
    let short = |path: &PathBuf| path.file_stem().unwrap_or_default().display().to_string();
    let mut taken = HashSet::new();
    let name = |path: &PathBuf| {
        let clashes = paths.iter().any(|other| other != path && short(other) == short(path));
        let name = if clashes { path.display().to_string() } else { short(path) };
        let mut spellings = std::iter::once(name.clone()).chain((2..).map(|number| format!("{name} ({number})")));
        spellings.find(|spelling| taken.insert(spelling.clone())).unwrap_or_default()
    };
    paths.iter().map(name).collect()
}

/// Makes tasks of jobs and plans, finding beforehand what would keep every run from starting.
#[derive(Default)]
struct Preparation {
    /// Every file that was read.
    files: Vec<PathBuf>,
    warned: HashSet<String>,
}

impl Preparation {
    fn warn(&mut self, warnings: &[Diagnostic]) {
        warnings.iter().filter(|warning| self.warned.insert(warning.to_string())).for_each(terminal::warning);
    }

    fn job(&mut self, input: &Input, files: &[PathBuf]) -> Result<Arc<JobFile>> {
        let job = input.read(files)?;
        self.warn(&job.warnings);
        self.files.extend(job.files.iter().cloned());
        Ok(Arc::new(job))
    }

    fn task(
        &mut self,
        (job_name, job): (&str, &Arc<JobFile>),
        (pipeline_name, plan): (&str, Plan),
        start: Option<&Path>,
        effort: &Effort,
    ) -> Result<Task> {
        self.warn(&plan.warnings);
        self.files.extend(plan.files.iter().chain(&plan.pipeline.path).cloned());
        let sources = Sources::of(&plan)?;
        let run = Run::new(plan, job.clone(), Settings::default())?;
        start_from(&run, start, job)?;
        Ok(Task {
            job_name: job_name.into(),
            pipeline_name: pipeline_name.into(),
            inputs: Inputs::new(job, &sources, start)?,
            pipeline: sources.pipeline.to_yaml().into(),
            conditions: conditions(effort),
            keeps_layout: false,
        })
    }
}
