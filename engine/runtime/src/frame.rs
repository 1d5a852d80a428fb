//! One step at work on one thread: its budget, and its view of the records.

use crate::board::{Exchange, Records};
use crate::lock;
use crate::plan::Step;
use crate::run::Context;
use marquetry_formats::StepBudget;
use marquetry_model::Budget;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// How often, at least, workers exchange layouts in a step that counts iterations.
const EXCHANGES: u64 = 50;
const LONGEST_INTERVAL: u64 = 2000;

/// What a step may use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    start: Instant,
    pub deadline: Option<Instant>,
    pub iterations: Option<u64>,
}

impl Allowance {
    pub fn new(start: Instant, budget: Budget) -> Self {
        Self { start, deadline: budget.time.map(|time| start + time), iterations: budget.iterations }
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// For the first of `steps`. One without a budget shares what the others' budgets leave with the others like it.
    pub fn for_step(steps: &[Arc<Step>], whole: Budget, left: Budget) -> Self {
        let portion = |whole: Option<f64>, left: Option<f64>, stated: fn(StepBudget) -> Option<f64>| {
            let amount = |budget: StepBudget| match budget {
                StepBudget::Share(share) => whole.map(|whole| whole * share),
                other => stated(other),
            };
            let wanted = match steps[0].budget {
                Some(budget) => amount(budget),
                None => left.map(|left| {
                    let reserved: f64 = steps.iter().filter_map(|step| amount(step.budget?)).sum();
                    (left - reserved).max(0.0) / steps.iter().filter(|step| step.budget.is_none()).count() as f64
                }),
            };
            [wanted, left].into_iter().flatten().reduce(f64::min)
        };
        let seconds = |time: Option<Duration>| time.map(|time| time.as_secs_f64());
        let time = portion(seconds(whole.time), seconds(left.time), |budget| match budget {
            StepBudget::Time(time) => Some(time.as_secs_f64()),
            _ => None,
        });
        let count = |iterations: Option<u64>| iterations.map(|iterations| iterations as f64);
        let iterations = portion(count(whole.iterations), count(left.iterations), |budget| match budget {
            StepBudget::Iterations(iterations) => Some(iterations as f64),
            _ => None,
        });
        let budget =
            Budget { time: time.map(Duration::from_secs_f64), iterations: iterations.map(|count| count.ceil() as u64) };
        Self::new(Instant::now(), budget)
    }

    /// A share of all that was allowed, but no more iterations than are left.
    pub fn share(&self, share: f64, spent: u64) -> Budget {
        Budget {
            time: self.deadline.map(|deadline| (deadline - self.start).mul_f64(share)),
            iterations: self.iterations.map(|all| ((all as f64 * share).ceil() as u64).min(all.saturating_sub(spent))),
        }
    }

    /// Iterations decide where they are counted, so that such a run does not depend on the clock.
    pub fn progress(&self, spent: u64) -> f64 {
        let share = match (self.iterations, self.deadline) {
            (Some(iterations), _) => spent as f64 / iterations as f64,
            (None, Some(deadline)) => self.start.elapsed().as_secs_f64() / (deadline - self.start).as_secs_f64(),
            (None, None) => 0.0,
        };
        // `min` also turns the NaN of an empty budget into 1.
        share.min(1.0)
    }

    pub fn is_left(&self, spent: u64) -> bool {
        self.iterations.is_none_or(|iterations| spent < iterations)
            && self.deadline.is_none_or(|deadline| Instant::now() < deadline)
    }
}

pub(crate) enum View {
    /// The run's records, as they are at each moment.
    Common,
    /// A copy, pooled with the other workers' at fixed counts.
    Lockstep(RefCell<Records>, Arc<Exchange>),
    /// An inner strategy's own, within the frame that called it.
    Inner(RefCell<Records>, Rc<Frame>),
}

pub(crate) struct Frame {
    pub context: Arc<Context>,
    pub step: Arc<Step>,
    pub allowance: Allowance,
    pub worker: usize,
    pub worker_count: usize,
    pub view: View,
    pub spent: Cell<u64>,
}

impl Frame {
    pub fn records<T>(&self, work: impl FnOnce(&mut Records) -> T) -> T {
        match &self.view {
            View::Common => work(&mut lock(&self.context.records)),
            View::Lockstep(records, _) | View::Inner(records, _) => work(&mut records.borrow_mut()),
        }
    }

    /// This frame, then those that it runs within.
    pub fn outward(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(
            Some(self),
            |frame| if let View::Inner(_, outer) = &frame.view { Some(&**outer) } else { None },
        )
    }

    /// Whether any budget is left.
    pub fn spend(&self, iterations: u64) -> bool {
        let before = self.spent.replace(self.spent.get().saturating_add(iterations));
        let goes_on = match &self.view {
            View::Inner(_, outer) => outer.spend(iterations),
            View::Common | View::Lockstep(..) => {
                let interval = (self.allowance.iterations.unwrap_or(0) / EXCHANGES).clamp(1, LONGEST_INTERVAL);
                if self.spent.get() / interval != before / interval {
                    self.exchange(false);
                    self.context.note_iterations(self.spent.get());
                }
                !self.context.is_stopped() && !self.records(|records| records.is_optimal(self.context.hopeless_area()))
            }
        };
        goes_on && self.allowance.is_left(self.spent.get())
    }

    pub fn exchange(&self, leaving: bool) {
        if let View::Lockstep(records, exchange) = &self.view {
            exchange.meet(self.worker, records.borrow().clone(), leaving, &self.context.records);
            records.replace(lock(&self.context.records).clone());
        }
    }
}
