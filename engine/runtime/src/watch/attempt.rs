//! One attempt to load the files and run, on a thread of its own, so that the run before goes on until this one is sound.

use super::changes::Recipe;
use super::{Event, Inputs, Message};
use crate::{self as runtime, Outcome, Result, Run, Settings, Solution};
use marquetry_formats::{Diagnostic, JobFile, Reading, journalled, read_bytes};
use marquetry_model::{Job, Layout, Placement, Sheet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::Instant;

/// Making layouts ready for the observer may take one part in this many of a core.
const REPORTING_SHARE: u32 = 50;
/// Scripts recurse on this thread's stack too.
const STACK_BYTES: usize = 16 << 20;

/// What an attempt tells the watch, in this order.
pub(super) enum Report {
    /// The files to follow from now on.
    Read(Vec<Reading>),
    Refused(Diagnostic),
    Ready(Box<Ready>),
    Event(Event),
    /// With the outcome, if it ran.
    Over(Option<Box<Result<Outcome>>>),
}

pub(super) struct Ready {
    pub recipe: Recipe,
    pub job: Arc<JobFile>,
    pub pipeline: String,
    pub uses_last_good_pipeline: bool,
    pub warnings: Vec<Diagnostic>,
}

pub(super) struct Attempt {
    pub id: u64,
    pub inputs: Arc<dyn Inputs>,
    pub settings: Settings,
    /// Earlier results; the run starts from the first that is still valid.
    pub kept: Vec<Arc<Solution>>,
    /// The pipeline's files as they last loaded, if this attempt is to fall back on them.
    pub last_good: Option<Vec<Reading>>,
    /// These stay followed if loading fails before it gets to them.
    pub followed: Vec<PathBuf>,
    pub sender: Sender<Message>,
}

impl Attempt {
    pub fn spawn(self) -> Result<()> {
        let work = move || {
            let panicked = |_| Some(Err(Diagnostic::new("the engine failed; the message above says where")));
            let outcome = catch_unwind(AssertUnwindSafe(|| Some(self.solve(self.load()?)))).unwrap_or_else(panicked);
            self.send(Report::Over(outcome.map(Box::new)));
        };
        let spawned = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work);
        spawned.map(drop).map_err(|error| Diagnostic::new(format_args!("a run could not be started: {error}")))
    }

    fn send(&self, report: Report) {
        // A watch that has ended has no more use for it.
        let _ = self.sender.send(Message::Report(self.id, report));
    }

    fn load(&self) -> Option<Run> {
        let (job, job_files) = journalled(&[], || self.inputs.job().map(Arc::new));
        let (run, mut pipeline_files) = journalled(&[], || self.prepare(job.as_ref().map_err(Clone::clone)?));
        let unread = self.followed.iter().filter(|_| run.is_err());
        let read = [&job_files[..], &pipeline_files].concat();
        self.send(Report::Read(journalled(&read, || unread.for_each(|path| _ = read_bytes(path))).1));

        let uses_last_good_pipeline = run.is_err();
        let run = run.map_err(|error| self.send(Report::Refused(error)));
        let job = job.ok()?;
        let (run, notes) = run.ok().or_else(|| {
            pipeline_files = self.last_good.clone()?;
            journalled(&pipeline_files, || self.prepare(&job)).0.ok()
        })?;
        let plan = run.plan();
        self.send(Report::Ready(Box::new(Ready {
            recipe: Recipe::new(plan, self.settings.seed, job_files, pipeline_files),
            pipeline: plan.pipeline.to_yaml(),
            uses_last_good_pipeline,
            warnings: job.warnings.iter().chain(&plan.warnings).cloned().chain(notes).collect(),
            job: run.job().clone(),
        })));
        Some(run)
    }

    /// The run, and a warning if it cannot keep the best layout.
    fn prepare(&self, job: &Arc<JobFile>) -> Result<(Run, Option<Diagnostic>)> {
        let run = Run::new(self.inputs.plan(job)?, job.clone(), self.settings.clone())?;
        let mut layouts = self.kept.iter().filter_map(|kept| carried_over(kept, &job.job));
        if layouts.any(|layout| run.start_from(&layout).is_ok()) {
            return Ok((run, None));
        }
        // Its file is not followed: it may well be an output.
        journalled(&[], || self.inputs.start(&run, job)).0?;
        let lost = Diagnostic::new("the best layout is no longer valid, so this run starts afresh");
        Ok((run, (!self.kept.is_empty()).then_some(lost)))
    }

    fn solve(&self, run: Run) -> Result<Outcome> {
        let (mut is_reported, mut next_report) = (true, Instant::now());
        let tell = |event: Event| self.send(Report::Event(event));
        run.solve(&mut |event| match event {
            runtime::Event::StepStarted { strategy, .. } => tell(Event::StepStarted { strategy: strategy.into() }),
            runtime::Event::Log { plugin, line } => tell(Event::Log { plugin: plugin.into(), line: line.into() }),
            runtime::Event::Warning(warning) => tell(Event::Warning(warning.clone())),
            runtime::Event::Remark(_) => {}
            runtime::Event::Improved(_) => is_reported = false,
            runtime::Event::Tick { progress, best, step_ended } => {
                let now = Instant::now();
                if let Some(best) = best.filter(|_| !is_reported && (step_ended || now >= next_report)) {
                    let improved = |solution| Event::Improved { solution: Arc::new(solution), after: best.after };
                    best.solution().into_iter().map(improved).for_each(tell);
                    (is_reported, next_report) = (true, now + now.elapsed() * REPORTING_SHARE);
                }
                tell(Event::Progress(progress));
            }
        })
    }
}

/// The layout in the indices of a job that may have been edited. `None` if a part or a stock of it is gone.
fn carried_over(kept: &Solution, job: &Job) -> Option<Layout> {
    let old = &kept.job.job;
    let parts: Vec<_> = old.parts.iter().map(|part| job.parts.iter().position(|other| other.id == part.id)).collect();
    let sheet = |sheet: &Sheet| {
        let stock = job.stock.iter().position(|stock| stock.id == old.stock[sheet.stock].id)?;
        let placement = |placement: &Placement| {
            Some(Placement::new(parts[placement.part]?, placement.pose).locked(placement.locked))
        };
        let mut carried = Sheet::new(stock, sheet.placements.iter().map(placement).collect::<Option<_>>()?);
        carried.copies = sheet.copies;
        Some(carried)
    };
    Some(Layout::new(kept.layout.sheets.iter().map(sheet).collect::<Option<_>>()?))
}
