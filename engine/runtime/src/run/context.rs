use super::Cancel;
use crate::board::Records;
use crate::plan::Component;
use crate::{Plan, Probe, lock};
use marquetry_formats::{Diagnostic, JobFile};
use marquetry_model::{Fault, Job, Layout};
use marquetry_services::Problem;
use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

/// A plugin that logs or warns in a loop must not fill the memory.
const MOST_PENDING_LINES: usize = 1000;
const MOST_WARNINGS: usize = 100;
/// Once the time is up, parts are still placed for so long, so that even a short run gives a whole layout.
const GRACE: Duration = Duration::from_millis(500);

/// What all threads of a run share.
pub(crate) struct Context {
    pub plan: Arc<Plan>,
    pub file: Arc<JobFile>,
    pub job: Arc<Job>,
    /// Set once the constraints have declared their rules.
    pub problem: OnceLock<Arc<Problem>>,
    /// The locked placements of the layout that the run starts from, if it has any.
    pub locked: OnceLock<Layout>,
    pub records: Mutex<Records>,
    pub cancel: Cancel,
    pub probe: Probe,
    /// That of the whole run.
    pub deadline: OnceLock<Instant>,
    pub is_sub_job: bool,
    pub(super) messages: Arc<Mutex<Messages>>,
    /// The most that any worker has spent in this step.
    pub(super) iterations: AtomicU64,
    /// For each part, the first of those that belong with it.
    pub kin: Arc<OnceLock<Vec<Option<usize>>>>,
    hopeless_area: OnceLock<f64>,
    /// When the end of the time was first noticed.
    ended: Arc<OnceLock<Instant>>,
    failed: Arc<AtomicBool>,
}

#[derive(Default)]
pub(super) struct Messages {
    pub failure: Option<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    /// With the name of the plugin that wrote each.
    pub lines: Vec<(String, String)>,
    /// What only someone who follows the search closely wants to know.
    pub remarks: Vec<Diagnostic>,
    /// Why the latest layout of a built-in strategy was refused.
    pub last_refusal: Option<String>,
    /// The strategies that have found a best layout, in the order of their first.
    pub finders: Vec<String>,
    warned: HashSet<String>,
}

impl Context {
    pub fn new(plan: Plan, file: Arc<JobFile>, cancel: Cancel, probe: Probe) -> Self {
        let (problem, locked, deadline, messages, iterations, hopeless_area, failed) = Default::default();
        let (job, records) = (Arc::new(file.job.clone()), Records::new(file.job.objective()).into());
        Self {
            plan: Arc::new(plan),
            file,
            job,
            problem,
            locked,
            records,
            cancel,
            probe,
            deadline,
            is_sub_job: false,
            kin: Arc::default(),
            ended: Arc::default(),
            messages,
            iterations,
            hopeless_area,
            failed,
        }
    }

    /// It shares the run's plan, time, messages and failure. What is locked in `start` stays.
    pub fn for_sub_job(&self, problem: Problem, start: &Layout) -> Self {
        Self {
            plan: self.plan.clone(),
            file: self.file.clone(),
            job: problem.job.clone(),
            locked: start.locked_only().map_or_else(OnceLock::new, OnceLock::from),
            records: Records::new(problem.job.objective()).into(),
            problem: Arc::new(problem).into(),
            cancel: self.cancel.clone(),
            probe: self.probe.clone(),
            deadline: self.deadline.clone(),
            is_sub_job: true,
            kin: self.kin.clone(),
            ended: self.ended.clone(),
            messages: self.messages.clone(),
            iterations: 0.into(),
            hopeless_area: OnceLock::new(),
            failed: self.failed.clone(),
        }
    }

    /// Ends the run. The first failure is the cause; later ones follow from it.
    pub fn fail(&self, failure: Diagnostic) {
        lock(&self.messages).failure.get_or_insert(failure);
        self.failed.store(true, Relaxed);
    }

    /// The recorded cause of a plugin's error, or else that error.
    pub(super) fn cause_of(&self, error: marquetry_sdk::Error) -> Diagnostic {
        lock(&self.messages).failure.clone().unwrap_or_else(|| Diagnostic::new(error))
    }

    /// Each message is given once.
    pub fn warn(&self, warning: Diagnostic) {
        let mut messages = lock(&self.messages);
        if messages.warned.len() < MOST_WARNINGS && messages.warned.insert(warning.message().into()) {
            messages.warnings.push(warning);
        }
    }

    /// Each is made once.
    pub fn remark(&self, remark: Diagnostic, refusal: Option<&Fault>) {
        let mut messages = lock(&self.messages);
        if messages.warned.len() < MOST_WARNINGS && messages.warned.insert(remark.message().into()) {
            messages.remarks.push(remark);
        }
        if let Some(fault) = refusal {
            messages.last_refusal = Some(fault.to_string());
        }
    }

    pub fn last_refusal(&self) -> Option<String> {
        lock(&self.messages).last_refusal.clone()
    }

    pub fn credit(&self, strategy: &Component) {
        self.credit_name(&strategy.plugin.description.name);
    }

    pub(super) fn credit_name(&self, name: &str) {
        let finders = &mut lock(&self.messages).finders;
        if !finders.iter().any(|finder| finder == name) {
            finders.push(name.into());
        }
    }

    /// The pipeline's own.
    pub fn objective(&self) -> Option<&Arc<Component>> {
        self.plan.objective.as_ref().filter(|_| !self.is_sub_job)
    }

    pub fn log(&self, plugin: &str, line: &str) {
        let lines = &mut lock(&self.messages).lines;
        lines.extend((lines.len() < MOST_PENDING_LINES).then(|| (plugin.into(), line.into())));
    }

    pub fn note_iterations(&self, spent: u64) {
        self.iterations.fetch_max(spent, Relaxed);
    }

    pub fn has_failed(&self) -> bool {
        self.failed.load(Relaxed)
    }

    pub fn is_stopped(&self) -> bool {
        self.has_failed() || self.cancel.is_cancelled()
    }

    pub fn is_out_of_time(&self) -> bool {
        self.is_stopped() || self.deadline.get().is_some_and(|&deadline| Instant::now() >= deadline)
    }

    /// How long the run has been out of time.
    pub fn overtime(&self) -> Duration {
        if self.is_out_of_time() { self.ended.get_or_init(Instant::now).elapsed() } else { Duration::ZERO }
    }

    /// Whether even work that a layout needs has to stop.
    pub fn is_overdue(&self) -> bool {
        self.overtime() > GRACE
    }

    /// The area of the parts that have no orientation on any stock.
    pub fn hopeless_area(&self) -> f64 {
        let Some(problem) = self.problem.get() else { return 0.0 };
        *self.hopeless_area.get_or_init(|| {
            let hopeless = |&part: &usize| (0..self.job.stock.len()).all(|stock| problem.turns(part, stock).is_empty());
            let area = |part: usize| problem.parts[part].area * f64::from(self.job.parts[part].quantity);
            (0..self.job.parts.len()).filter(hopeless).map(area).sum()
        })
    }
}
