//! What one thread holds during a run: plugin instances, their objects, and the step at work.

use crate::boundary::Instance;
use crate::frame::{Frame, View};
use crate::host::objects::Objects;
use crate::plan::Component;
use crate::run::Context;
use crate::sub_job::Task;
use marquetry_model::{Fault, Rules};
use marquetry_sdk::{Error, Result};
use marquetry_services::{Problem, Random, Workspace};
use rand::SeedableRng;
use rustc_hash::FxHashMap;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

pub(crate) struct Session {
    pub context: Arc<Context>,
    pub objects: Objects,
    pub random: RefCell<Random>,
    /// While a constraint declares.
    pub declared: RefCell<Option<Rules>>,
    /// While a constraint checks.
    pub faults: RefCell<Option<Vec<Fault>>>,
    /// Sub-jobs that have been submitted, and not yet solved.
    pub queued: RefCell<Vec<Arc<Task>>>,
    /// The indices of the constraints without a veto whose check has refused a layout on this thread.
    pub strict_checks: RefCell<Vec<usize>>,
    frame: RefCell<Option<Rc<Frame>>>,
    workspace: OnceCell<Rc<Workspace>>,
    /// By the address of their component.
    instances: RefCell<FxHashMap<*const Component, Rc<Instance>>>,
}

/// Instances point back to their session, so they have to be dropped by hand; this does it.
pub(crate) struct OpenSession(pub Rc<Session>);

impl Drop for OpenSession {
    fn drop(&mut self) {
        drop(self.0.instances.take());
    }
}

thread_local! {
    /// That of a pool thread.
    static SESSION: RefCell<Option<OpenSession>> = const { RefCell::new(None) };
}

impl Session {
    pub fn open(context: &Arc<Context>) -> OpenSession {
        let (objects, declared, faults, frame, workspace, instances) = Default::default();
        let (context, random) = (context.clone(), Random::seed_from_u64(0).into());
        let (queued, strict_checks) = Default::default();
        OpenSession(Rc::new(Self {
            context,
            objects,
            random,
            declared,
            faults,
            queued,
            strict_checks,
            frame,
            workspace,
            instances,
        }))
    }

    pub fn of_this_thread(context: &Arc<Context>) -> Rc<Self> {
        SESSION.with_borrow_mut(|session| session.get_or_insert_with(|| Self::open(context)).0.clone())
    }

    pub fn close_on_this_thread() {
        drop(SESSION.take());
    }

    /// This thread's instance, made on first use.
    pub fn instance(self: &Rc<Self>, component: &Arc<Component>) -> Result<Rc<Instance>> {
        if let Some(instance) = self.instances.borrow().get(&Arc::as_ptr(component)) {
            return Ok(instance.clone());
        }
        let instance = Rc::new(Instance::new(self.clone(), component.clone())?);
        self.instances.borrow_mut().insert(Arc::as_ptr(component), instance.clone());
        Ok(instance)
    }

    pub fn problem(&self) -> Result<&Arc<Problem>> {
        self.context
            .problem
            .get()
            .ok_or_else(|| Error::new("it cannot be asked until every constraint has declared its rules"))
    }

    pub fn workspace(&self) -> Result<&Rc<Workspace>> {
        let problem = self.problem()?;
        Ok(self.workspace.get_or_init(|| Rc::new(Workspace::new(problem.clone()))))
    }

    /// For a sub-job's session: it uses the polygons that this thread keeps ready for the whole job.
    pub fn share_polygons_with(&self, outer: &Self) {
        if let (Ok(problem), Ok(workspace)) = (self.problem(), outer.workspace()) {
            self.workspace.get_or_init(|| Rc::new(workspace.narrowed(problem.clone())));
        }
    }

    pub fn frame(&self) -> Result<Rc<Frame>> {
        self.frame.borrow().clone().ok_or_else(|| Error::new("it can only be asked while a step runs"))
    }

    pub fn within<T>(&self, frame: &Rc<Frame>, work: impl FnOnce() -> T) -> T {
        let outer = self.frame.replace(Some(frame.clone()));
        let result = work();
        self.frame.replace(outer);
        result
    }

    /// Runs the frame's strategy.
    pub fn run(self: &Rc<Self>, frame: &Rc<Frame>) -> Result<()> {
        self.within(frame, || self.instance(&frame.step.strategy)?.run())
    }

    /// How many threads the step at work has to itself. A sub-job's strategy has only its own.
    pub fn idle_threads(&self) -> usize {
        let is_alone = self.frame().is_ok_and(|frame| frame.outward().all(|frame| frame.worker_count == 1));
        if is_alone && !self.context.is_sub_job { rayon::current_num_threads() } else { 1 }
    }

    /// Runs `work` on every thread that this step has to itself, each with its own session and its own instances of
    /// the step's criteria and the constraints. `work` is also told which thread it is on, and how many there are.
    pub fn on_idle_threads<T: Send>(
        self: &Rc<Self>,
        work: impl Fn(&Rc<Self>, usize, usize) -> T + Sync,
    ) -> Result<Vec<T>> {
        let frame = self.frame()?;
        if self.idle_threads() == 1 {
            return Ok(vec![work(self, 0, 1)]);
        }
        let (context, step, allowance, spent) = (&frame.context, &frame.step, frame.allowance, frame.spent.get());
        Ok(rayon::broadcast(|thread| {
            let (session, (context, step)) = (Self::of_this_thread(context), (context.clone(), step.clone()));
            // Two workers, so that a nested call stays on its thread.
            let frame =
                Frame { context, step, allowance, worker: 0, worker_count: 2, view: View::Common, spent: spent.into() };
            session.within(&Rc::new(frame), || work(&session, thread.index(), thread.num_threads()))
        }))
    }
}
