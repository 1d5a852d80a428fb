//! A part of the job, solved by a step's inner strategy.
//!
//! A sub-job is a run of its own, with its own context, and a session for each thread that works on it. So every service
//! answers for the sub-job, and every plugin is made afresh for it. Outlines and polygons are those of the whole job.

use crate::board::Exchange;
use crate::frame::{Allowance, Frame, View};
use crate::lock;
use crate::plan::Step;
use crate::run::Context;
use crate::session::Session;
use marquetry_model::{Budget, Job, Layout, Objective, Owner, Sheet};
use marquetry_sdk::{Error, Result, Trait};
use marquetry_services::Random;
use rand::{RngExt, SeedableRng};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

/// A sub-job as a plugin puts it together.
pub(crate) struct SubJob {
    job: Arc<Job>,
    pub start: Layout,
    /// What was last submitted.
    pub task: Option<Arc<Task>>,
}

/// A sub-job that has been submitted.
pub(crate) struct Task {
    context: Arc<Context>,
    step: Arc<Step>,
    start: Layout,
    budget: Budget,
    /// That of the step which submitted it.
    deadline: Option<Instant>,
    seed: u64,
    /// The most that one of its workers has spent.
    spent: AtomicU64,
}

/// The threads that work on one task.
struct Team {
    size: usize,
    exchange: Option<Arc<Exchange>>,
}

impl SubJob {
    pub fn empty(whole: &Job, objective: Objective) -> Self {
        let mut job = whole.clone();
        job.objective = Some(objective);
        // The step that divides the job decides which parts matter.
        job.cede(Owner::Part(0), "priority");
        job.parts.iter_mut().for_each(|part| part.quantity = 0);
        job.stock.iter_mut().for_each(|stock| stock.quantity = Some(0));
        Self { job: Arc::new(job), start: Layout::default(), task: None }
    }

    pub fn job_mut(&mut self) -> &mut Job {
        Arc::make_mut(&mut self.job)
    }

    /// The start, less the copies that are not ordered. Locked ones have the first claim.
    fn trimmed_start(&self) -> Layout {
        let mut left: Vec<u32> = self.job.parts.iter().map(|part| part.quantity).collect();
        for sheet in &self.start.sheets {
            for placement in sheet.placements.iter().filter(|placement| placement.locked) {
                left[placement.part] = left[placement.part].saturating_sub(sheet.copies);
            }
        }
        let mut sheets: Vec<Sheet> = self.start.sheets.clone();
        for sheet in &mut sheets {
            sheet.placements.retain(|placement| {
                let is_ordered = !placement.locked && left[placement.part] >= sheet.copies;
                left[placement.part] -= if is_ordered { sheet.copies } else { 0 };
                is_ordered || placement.locked
            });
        }
        Layout::new(sheets)
    }
}

impl Task {
    pub fn best(&self) -> Option<Layout> {
        lock(&self.context.records).best.as_ref().map(|best| Layout::new(best.layout.sheets.clone()))
    }

    fn team(&self, threads: usize) -> Team {
        let size = if self.step.strategy.plugin.description.has(Trait::EveryWorker) { threads } else { 1 };
        Team { size, exchange: (size > 1 && self.budget.iterations.is_some()).then(|| Arc::new(Exchange::new(size))) }
    }

    /// `outer` is this thread's session for the job that the task is a part of.
    fn work(&self, outer: &Session, team: &Team, worker: usize) {
        let session = Session::open(&self.context);
        let session = &session.0;
        session.share_polygons_with(outer);
        session.random.replace(Random::seed_from_u64(self.seed.wrapping_add(worker as u64)));
        // A budget on the inner step narrows what the caller grants.
        let mut allowance = Allowance::for_step(std::slice::from_ref(&self.step), self.budget, self.budget);
        allowance.deadline = allowance.deadline.into_iter().chain(self.deadline).min();
        let lockstep = |exchange| View::Lockstep(lock(&self.context.records).clone().into(), exchange);
        let frame = Rc::new(Frame {
            context: self.context.clone(),
            step: self.step.clone(),
            allowance,
            worker,
            worker_count: team.size,
            view: team.exchange.clone().map_or(View::Common, lockstep),
            spent: 0.into(),
        });
        // A failure is already recorded in the context, where it stops the other workers too.
        let _ = session.within(&frame, || session.offer(&self.start)).and_then(|_| session.run(&frame));
        frame.exchange(true);
        self.spent.fetch_max(frame.spent.get(), Relaxed);
    }
}

impl Session {
    pub fn submit(&self, sub_job: &mut SubJob, share: f64) -> Result<()> {
        let frame = self.frame()?;
        let step = frame.step.inner.clone().ok_or_else(|| Error::new("the step names no `inner` strategy"))?;
        let (strategy, objective) = (&step.strategy.plugin, sub_job.job.objective());
        if !crate::plan::serves(&step, &sub_job.job) {
            return Err(Error::new(format_args!("its inner {strategy} cannot solve a `{objective}` job")));
        }
        let start = sub_job.trimmed_start();
        let context = self.context.for_sub_job(self.problem()?.narrowed(sub_job.job.clone()), &start);
        let task = Arc::new(Task {
            context: Arc::new(context),
            step,
            start,
            budget: frame.allowance.share(share, frame.spent.get()),
            deadline: frame.outward().filter_map(|frame| frame.allowance.deadline).min(),
            seed: self.random.borrow_mut().random(),
            spent: 0.into(),
        });
        sub_job.task = Some(task.clone());
        self.queued.borrow_mut().push(task);
        Ok(())
    }

    pub fn solve_queued(self: &Rc<Self>) -> Result<()> {
        let (tasks, threads) = (self.queued.take(), self.idle_threads());
        if tasks.is_empty() {
            return Ok(());
        }
        // With fewer tasks than threads each has a team. Otherwise each thread takes the next task that is waiting.
        let team_size = (threads / tasks.len()).max(1);
        let teams: Vec<Team> = tasks.iter().map(|task| task.team(team_size)).collect();
        let next = AtomicUsize::new(0);
        self.on_idle_threads(|session, thread, _| {
            if team_size > 1 {
                let (index, worker) = (thread / team_size, thread % team_size);
                if index < tasks.len() && worker < teams[index].size {
                    tasks[index].work(session, &teams[index], worker);
                }
                return;
            }
            while let index = next.fetch_add(1, Relaxed)
                && index < tasks.len()
            {
                tasks[index].work(session, &teams[index], 0);
            }
        })?;
        let spent: u64 = tasks.iter().map(|task| task.spent.load(Relaxed).max(1)).sum();
        self.frame()?.spend(spent.div_ceil(threads.min(tasks.len()) as u64));
        if self.context.has_failed() { Err(Error::new("its inner strategy failed")) } else { Ok(()) }
    }
}
