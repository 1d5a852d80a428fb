//! Running a plan.

mod context;
mod events;
mod hand;
mod order;
mod steps;

pub(crate) use context::Context;
pub use events::{Best, Event};
pub(crate) use order::renumbered;

use crate::board::Record;
use crate::judge::completed;
use crate::plan::{Need, check_rules};
use crate::session::{OpenSession, Session};
use crate::{Cache, Plan, Probe, Result, Solution, lock};
use marquetry_formats::{Diagnostic, JobFile};
use marquetry_model::{Budget, Fault, Figures, Job, Layout, Rules};
use marquetry_sdk::Trait;
use marquetry_services::Problem;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// The search ends this much early, which leaves the time to tidy and write a layout of very many parts.
const FINISHING_PER_COPY: Duration = Duration::from_micros(4);

/// Stops a run from any thread. The run still returns its best layout.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}

/// How to run. Equal settings with a budget of iterations give equal placements.
#[derive(Clone)]
pub struct Settings {
    /// With neither limit, [`Settings::DEFAULT_TIME`].
    pub budget: Budget,
    /// When the budget's time began.
    pub start: Instant,
    pub seed: u64,
    /// 0 for one per core.
    pub threads: usize,
    pub cancel: Cancel,
    /// Hand the same one to run after run, to keep the polygons of shapes that stay.
    pub cache: Arc<Cache>,
    pub probe: Probe,
}

impl Settings {
    pub const DEFAULT_TIME: Duration = Duration::from_secs(10);
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            budget: Budget::default(),
            start: Instant::now(),
            seed: 1,
            threads: 0,
            cancel: Cancel::default(),
            cache: Arc::default(),
            probe: Probe::default(),
        }
    }
}

#[non_exhaustive]
pub struct Outcome {
    pub solution: Solution,
    /// The plugin error that ended the run early. The solution is then the best one before it.
    pub failure: Option<Diagnostic>,
    /// Per worker, over all steps.
    pub iterations: u64,
    /// The strategies that improved the layout, in order.
    pub searches: Vec<String>,
}

/// A plan and a job, with the constraints' rules compiled and every plugin found to start.
pub struct Run {
    session: OpenSession,
    settings: Settings,
}

impl Run {
    pub fn new(plan: Plan, job: Arc<JobFile>, mut settings: Settings) -> Result<Self> {
        let job = plan.view_of(job)?;
        job.job.validate().map_err(|error| job.diagnose(&error))?;
        // The clock cannot count much further, and no run will.
        settings.budget.time = settings.budget.time.map(|time| time.min(Duration::from_secs(1 << 32)));
        if settings.budget == Budget::default() {
            settings.budget.time = Some(Settings::DEFAULT_TIME);
        }
        let copies = job.job.parts.iter().map(|part| part.quantity).sum();
        settings.budget.time = settings.budget.time.map(|time| time - (FINISHING_PER_COPY * copies).min(time / 2));
        let open = |plan: Plan| {
            let context = Arc::new(Context::new(plan, job.clone(), settings.cancel.clone(), settings.probe.clone()));
            if let Some(time) = settings.budget.time {
                context.deadline.get_or_init(|| settings.start + time);
            }
            let run = Self { session: Session::open(&context), settings: settings.clone() };
            run.declare().map(|declared| (run, declared))
        };
        let (mut run, (mut rules, needs)) = open(plan)?;
        if let Some(other_steps) = run.plan().suited_to(&needs)? {
            (run, (rules, _)) = open(other_steps)?;
        }
        let context = run.session.0.context.clone();
        let (rules, engine, cache) = (Arc::new(rules), &context.plan.engine, run.settings.cache.clone());
        cache.set_limit(useful_bytes((engine.cache_megabytes as u64) << 20, &context.job));
        context
            .problem
            .get_or_init(|| Arc::new(Problem::new(context.job.clone(), rules, cache, engine.rotation_steps as u32)));
        for component in context.plan.components() {
            run.session.0.instance(component).map_err(|error| context.cause_of(error))?;
        }
        Ok(run)
    }

    /// The rules, and what a strategy has to honour for their sake.
    fn declare(&self) -> Result<(Rules, Vec<Need>)> {
        let (session, context) = (&self.session.0, &self.session.0.context);
        let counts =
            |rules: &Rules| [rules.turns.len(), rules.keep_outs.len(), rules.distances.len(), rules.grids.len()];
        let forms = [
            (Trait::HonoursTurns, "orientations"),
            (Trait::HonoursKeepOuts, "keep-out regions"),
            (Trait::HonoursDistances, "distances"),
            (Trait::HonoursKeepOuts, "grids"),
        ];
        let mut rules = Rules::default();
        let mut needs = Vec::new();
        for constraint in &context.plan.constraints {
            let before = counts(&rules);
            session.declared.replace(Some(rules));
            let declared = session.instance(constraint).and_then(|instance| instance.declare());
            rules = session.declared.take().unwrap_or_default();
            declared.map_err(|error| context.cause_of(error))?;
            for (form, (honours, what)) in forms.into_iter().enumerate() {
                if counts(&rules)[form] > before[form] {
                    needs.push(Need { honours, what: format!("the {what} of the {}", constraint.plugin) });
                }
            }
        }
        Ok((rules, needs))
    }

    /// The job as the plan sees it: without the meaning of the keys that its plugins claim.
    #[doc(hidden)]
    pub fn job(&self) -> &Arc<JobFile> {
        &self.session.0.context.file
    }

    pub fn plan(&self) -> &Plan {
        &self.session.0.context.plan
    }

    /// Everything that the exact check, the vetoes and the constraints' checks find wrong with a layout.
    pub fn check(&self, layout: &Layout) -> Result<Vec<Fault>> {
        self.session.0.faults_of(layout).map_err(|error| self.session.0.context.cause_of(error))
    }

    /// What plugins have warned of since the last call. During [`Run::solve`] the listener hears of it instead.
    pub fn take_warnings(&self) -> Vec<Diagnostic> {
        std::mem::take(&mut lock(&self.session.0.context.messages).warnings)
    }

    /// The figures of a layout whose parts and stock are the job's.
    pub fn figures(&self, layout: &Layout) -> Figures {
        let session = &self.session.0;
        // An objective that fails has ended the run, and is reported.
        let unranked = |_| session.problem().map(|problem| problem.checker.measurer().figures(layout));
        session.figures(layout).or_else(unranked).unwrap_or_default()
    }

    /// Makes a layout the best so far, and keeps its locked placements in every later one. Parts that it lacks are
    /// still to be placed. It is an error if the layout cannot be cut.
    pub fn start_from(&self, layout: &Layout) -> Result<()> {
        let context = &self.session.0.context;
        let malformed = context.problem.get().and_then(|problem| problem.checker.malformation(layout));
        let layout = if malformed.is_some() { layout.clone() } else { completed(layout, &context.job) };
        let faults = self.check(&layout)?;
        if !faults.is_empty() {
            return Err(faults
                .iter()
                .take(5)
                .fold(Diagnostic::new("the layout to start from cannot be cut"), Diagnostic::note));
        }
        if let Some(locked) = layout.locked_only() {
            check_rules(&context.plan, Trait::HonoursLocks, "locked placements")?;
            context.locked.get_or_init(|| locked);
        }
        let record = Record { figures: self.figures(&layout), layout, found: Instant::now() };
        if record.figures.placed > 0 || context.objective().is_none() {
            lock(&context.records).offer(&Arc::new(record));
        }
        Ok(())
    }

    /// Runs the steps, telling `listener` what happens, and returns the best layout.
    pub fn solve(self, listener: &mut dyn FnMut(Event)) -> Result<Outcome> {
        let (session, context) = (&self.session.0, &self.session.0.context);
        let mut reporter =
            events::Reporter { session: session.clone(), start: self.settings.start, listener, best: None };
        let iterations = if order::needs_dividing(&context.job) && !context.plan.steps.is_empty() {
            order::solve(&self, &mut reporter)?
        } else {
            steps::run_all(context, &self.settings, &mut reporter)?
        };
        let records = lock(&context.records).clone();
        let solution = session.finish(&records).map_err(|error| context.cause_of(error))?;
        context.file.lack_of_cuts(&solution.layout).into_iter().for_each(|warning| context.warn(warning));
        reporter.tick(1.0, false);
        let failure = lock(&context.messages).failure.clone();
        let searches = lock(&context.messages).finders.clone();
        Ok(Outcome { solution, failure, iterations, searches })
    }
}

/// Among hundreds of one-offs few polygons are used twice, so a full cache would only hold memory.
fn useful_bytes(allowed: u64, job: &Job) -> u64 {
    const MANY: usize = 400;
    let one_offs = job.parts.iter().filter(|part| part.quantity == 1).count();
    if one_offs > MANY { allowed / 5 * 2 } else { allowed }
}
