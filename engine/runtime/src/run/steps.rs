//! Hands each step to the pool, and keeps the caller informed meanwhile.

use super::events::{Event, Reporter};
use super::{Context, Settings};
use crate::board::Exchange;
use crate::frame::{Allowance, Frame, View};
use crate::plan::Step;
use crate::session::Session;
use crate::{Result, lock};
use marquetry_formats::Diagnostic;
use marquetry_model::Budget;
use marquetry_sdk::Trait;
use marquetry_services::Random;
use rand::SeedableRng;
use std::rc::Rc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, mpsc};
use std::time::Duration;

const TICK: Duration = Duration::from_millis(50);
/// So long after the end of the time, workers that are still in some long computation are no longer waited for.
const PATIENCE: Duration = Duration::from_millis(700);
/// Scripts recurse on the worker's stack.
const STACK_BYTES: usize = 16 << 20;

/// Returns the iterations spent per worker.
pub(super) fn run_all(context: &Arc<Context>, settings: &Settings, reporter: &mut Reporter) -> Result<u64> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(settings.threads).stack_size(STACK_BYTES).build();
    let pool =
        pool.map_err(|error| Diagnostic::new(format_args!("the worker threads could not be started: {error}")))?;
    let (whole, mut spent) = (Allowance::new(settings.start, settings.budget), 0);
    for (index, step) in context.plan.steps.iter().enumerate() {
        let records = lock(&context.records).clone();
        // Even without budget a step runs while there is no layout: a constructive one needs none.
        let is_over =
            context.cancel.is_cancelled() || !whole.is_left(spent) || records.is_optimal(context.hopeless_area());
        if context.has_failed() || (is_over && records.best.is_some()) {
            break;
        }
        (reporter.listener)(Event::StepStarted { index, strategy: &step.strategy.plugin.description.name });
        let left =
            Budget { time: whole.time_left(), iterations: whole.iterations.map(|all| all.saturating_sub(spent)) };
        let allowance = Allowance::for_step(&context.plan.steps[index..], settings.budget, left);
        let worker_count =
            if step.strategy.plugin.description.has(Trait::EveryWorker) { pool.current_num_threads() } else { 1 };
        let exchange =
            (worker_count > 1 && allowance.iterations.is_some()).then(|| Arc::new(Exchange::new(worker_count)));
        let (running, ended) = mpsc::channel::<()>();
        let task = Task {
            context: context.clone(),
            step: step.clone(),
            allowance,
            worker_count,
            exchange,
            seed: settings.seed,
            index,
        };
        pool.spawn_broadcast(move |thread| {
            let _held_until_the_last_worker_ends = &running;
            task.work(thread.index());
        });
        while ended.recv_timeout(TICK) == Err(mpsc::RecvTimeoutError::Timeout) {
            reporter.tick(whole.progress(spent + context.iterations.load(Relaxed)), false);
            if context.overtime() > PATIENCE {
                let message = format!("the {} was still at work when the time ended", step.strategy.plugin);
                context.warn(Diagnostic::new(message).at(&step.strategy.location));
                pool.spawn_broadcast(|_| Session::close_on_this_thread());
                return Ok(spent + context.iterations.load(Relaxed));
            }
        }
        spent += context.iterations.swap(0, Relaxed);
        lock(&context.records).topics.clear();
        reporter.tick(whole.progress(spent), true);
    }
    pool.broadcast(|_| Session::close_on_this_thread());
    Ok(spent)
}

struct Task {
    context: Arc<Context>,
    step: Arc<Step>,
    allowance: Allowance,
    worker_count: usize,
    exchange: Option<Arc<Exchange>>,
    seed: u64,
    index: usize,
}

impl Task {
    fn work(&self, worker: usize) {
        let session = Session::of_this_thread(&self.context);
        let stream = ((self.index as u64) << 32 | worker as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        session.random.replace(Random::seed_from_u64(self.seed ^ stream));
        if worker >= self.worker_count {
            return;
        }
        let lockstep = |exchange| View::Lockstep(lock(&self.context.records).clone().into(), exchange);
        let (context, step, view) =
            (self.context.clone(), self.step.clone(), self.exchange.clone().map_or(View::Common, lockstep));
        let frame = Rc::new(Frame {
            context,
            step,
            allowance: self.allowance,
            worker,
            worker_count: self.worker_count,
            view,
            spent: 0.into(),
        });
        // A failure is already recorded in the context, where it stops the other workers too.
        let _ = session.run(&frame);
        frame.exchange(true);
        self.context.note_iterations(frame.spent.get());
    }
}
