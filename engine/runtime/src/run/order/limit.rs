//! Dividing a run's budget among attempts.

use crate::frame::Allowance;
use crate::{Cancel, Settings};
use marquetry_model::Budget;
use std::cell::OnceCell;
use std::time::{Duration, Instant};

/// Enough for a first step to begin. A constructive one then places every part, in a hurry.
const LEAST_TIME: Duration = Duration::from_millis(10);
/// For so long after the end, attempts that add parts still begin.
const GRACE: Duration = Duration::from_millis(300);

/// Where a stretch of the run ends: at a time, at a count of the whole run's iterations, or at the first of both.
#[derive(Clone, Copy)]
pub(super) struct Limit {
    deadline: Option<Instant>,
    iterations: Option<u64>,
}

pub(super) struct Clock {
    whole: Allowance,
    cancel: Cancel,
    /// When the cancelling was first noticed.
    cancelled: OnceCell<Instant>,
    /// Iterations per worker, over all attempts that have ended.
    pub spent: u64,
}

impl Clock {
    pub fn new(settings: &Settings) -> Self {
        let whole = Allowance::new(settings.start, settings.budget);
        Self { whole, cancel: settings.cancel.clone(), cancelled: OnceCell::new(), spent: 0 }
    }

    pub fn whole(&self) -> Limit {
        Limit { deadline: self.whole.deadline, iterations: self.whole.iterations }
    }

    /// The limit that lies a fraction of the way from now to another.
    pub fn part_of(&self, limit: Limit, fraction: f64) -> Limit {
        let now = Instant::now();
        // `min` also turns the NaN of nothing over nothing into 1.
        let fraction = fraction.min(1.0);
        let iterations = |end: u64| self.spent + (end.saturating_sub(self.spent) as f64 * fraction).ceil() as u64;
        Limit {
            deadline: limit.deadline.map(|end| now + end.saturating_duration_since(now).mul_f64(fraction)),
            iterations: limit.iterations.map(iterations),
        }
    }

    /// What an attempt that starts now may use. It is never nothing.
    pub fn budget(&self, limit: Limit) -> Budget {
        // Hundreds of materials may still be waiting for their first layout.
        if self.is_late() {
            return Budget { time: Some(LEAST_TIME / 10), iterations: None };
        }
        if self.cancel.is_cancelled() {
            return Budget { time: Some(LEAST_TIME), iterations: None };
        }
        Budget {
            time: limit.deadline.map(|end| end.saturating_duration_since(Instant::now()).max(LEAST_TIME)),
            iterations: limit.iterations.map(|end| end.saturating_sub(self.spent).max(1)),
        }
    }

    pub fn has_left(&self, limit: Limit) -> bool {
        !self.cancel.is_cancelled()
            && limit.deadline.is_none_or(|end| Instant::now() + LEAST_TIME < end)
            && limit.iterations.is_none_or(|end| self.spent < end)
    }

    /// Whether it is too late for any attempt that the layout can do without.
    pub fn is_late(&self) -> bool {
        let cancelled = self.cancel.is_cancelled().then(|| *self.cancelled.get_or_init(Instant::now));
        [self.whole.deadline, cancelled].into_iter().flatten().any(|end| Instant::now() > end + GRACE)
    }

    /// Of the whole run, with `more` iterations of an attempt that goes on.
    pub fn progress(&self, more: u64) -> f64 {
        self.whole.progress(self.spent + more)
    }
}
