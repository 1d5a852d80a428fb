//! Patterns with their copies, and the best such plan so far.

use crate::fill::Saw;
use crate::meter::ITERATION;
use crate::panel::{Order, Pattern, area};
use std::cmp::Ordering;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Batch {
    pub pattern: Rc<Pattern>,
    pub copies: u32,
}

#[derive(Clone, Debug)]
pub struct Plan {
    pub batches: Vec<Batch>,
    /// The demand that is not met, by part.
    pub left: Vec<u32>,
    /// The panels that are not used.
    pub stock: Vec<u32>,
}

/// Figures to compare in order, lower being better. Differences that are only rounding do not count.
#[derive(Clone, Copy, Debug)]
pub struct Rank(pub [f64; 3]);

impl Rank {
    pub fn compare(self, other: Self) -> Ordering {
        let mut pairs = self.0.into_iter().zip(other.0);
        let differing = pairs.find(|(a, b)| (a - b).abs() > 1e-10 * a.abs().max(b.abs()));
        differing.map_or(Ordering::Equal, |(own, theirs)| own.total_cmp(&theirs))
    }
}

impl Plan {
    pub fn new(order: &Order) -> Self {
        Self {
            batches: Vec::new(),
            left: order.demand.clone(),
            stock: order.panels.iter().map(|panel| panel.quantity).collect(),
        }
    }

    /// Adds at most `copies` of a pattern: as many as the demand and the stock allow. Returns how many.
    pub fn add(&mut self, pattern: &Rc<Pattern>, copies: u32) -> u32 {
        let copies = copies.min(pattern.repeats(&self.left)).min(self.stock[pattern.panel]);
        if copies > 0 {
            pattern.counts.iter().for_each(|&(part, count)| self.left[part] -= count * copies);
            self.stock[pattern.panel] -= copies;
            let same =
                |batch: &&mut Batch| batch.pattern.panel == pattern.panel && batch.pattern.counts == pattern.counts;
            match self.batches.iter_mut().filter(same).find(|batch| batch.pattern.end == pattern.end) {
                Some(batch) => batch.copies += copies,
                None => self.batches.push(Batch { pattern: pattern.clone(), copies }),
            }
        }
        copies
    }

    /// Takes back one copy of a batch.
    pub fn take(&mut self, batch: usize) -> Rc<Pattern> {
        let pattern = self.batches[batch].pattern.clone();
        pattern.counts.iter().for_each(|&(part, count)| self.left[part] += count);
        self.stock[pattern.panel] += 1;
        self.batches[batch].copies -= 1;
        self.batches.retain(|batch| batch.copies > 0);
        pattern
    }

    pub fn is_complete(&self) -> bool {
        self.left.iter().all(|&left| left == 0)
    }

    /// The worth of the parts that are left out.
    pub fn missing(&self, order: &Order) -> f64 {
        self.left.iter().zip(&order.worth).map(|(&left, worth)| f64::from(left) * worth).sum()
    }

    pub fn cost(&self, order: &Order) -> f64 {
        self.sum(|pattern| order.panels[pattern.panel].cost)
    }

    fn sum(&self, figure: impl Fn(&Pattern) -> f64) -> f64 {
        self.batches.iter().map(|batch| f64::from(batch.copies) * figure(&batch.pattern)).sum()
    }

    /// The batch that scores highest.
    pub fn batch_with_most(&self, score: impl Fn(&Pattern) -> f64) -> Option<usize> {
        (0..self.batches.len())
            .max_by(|&a, &b| score(&self.batches[a].pattern).total_cmp(&score(&self.batches[b].pattern)))
    }

    /// As the job ranks it.
    pub fn rank(&self, order: &Order) -> Rank {
        let offcut = self.batches.iter().map(|batch| batch.pattern.offcut(order)).fold(0.0, f64::max);
        Rank([self.missing(order), self.cost(order), -offcut])
    }

    /// As a search ranks it: the more its waste is gathered on few panels, the nearer it is to saving one.
    pub fn promise(&self, order: &Order) -> Rank {
        let scale = order.panels.iter().map(|panel| area(panel.size)).fold(0.0, f64::max);
        let waste = |pattern: &Pattern| (area(order.panels[pattern.panel].size) - pattern.area) / scale;
        Rank([self.missing(order), self.cost(order), -self.sum(|pattern| waste(pattern).powi(2))])
    }
}

/// Holds the best plan, and hands it out now and then, tidied.
pub struct Keeper<'a> {
    pub best: Plan,
    /// The work done when the best plan was found.
    pub found_at: u64,
    /// Checking a layout takes the engine time, so none is handed out before this much work is done.
    due_at: u64,
    unpublished: bool,
    publish: &'a mut dyn FnMut(&Plan),
}

impl<'a> Keeper<'a> {
    pub fn new(order: &Order, publish: &'a mut dyn FnMut(&Plan)) -> Self {
        Self { best: Plan::new(order), found_at: 0, due_at: 0, unpublished: true, publish }
    }

    /// For a search that goes on with a new meter.
    pub fn restart_clock(&mut self) {
        (self.found_at, self.due_at) = (0, 0);
    }

    pub fn consider(&mut self, plan: &Plan, saw: &mut Saw) {
        if plan.rank(saw.order).compare(self.best.rank(saw.order)).is_lt() {
            (self.best, self.found_at, self.unpublished) = (plan.clone(), saw.meter.work(), true);
        }
        if saw.meter.work() >= self.due_at {
            self.flush(saw);
        }
    }

    pub fn flush(&mut self, saw: &mut Saw) {
        if std::mem::take(&mut self.unpublished) {
            let mut tidied = self.best.clone();
            let roomiest = tidied.batch_with_most(|pattern| pattern.offcut(saw.order));
            for (index, batch) in tidied.batches.iter_mut().enumerate() {
                batch.pattern = Rc::new(saw.tidy(&batch.pattern, roomiest == Some(index)));
            }
            (self.publish)(&tidied);
            let spots: usize = tidied.batches.iter().map(|batch| batch.pattern.spots.len()).sum();
            self.due_at = saw.meter.work() + ITERATION * (20 + spots as u64 / 5);
        }
    }

    /// Whether the search has gone without a gain for long enough to stop polishing a plan of proven cost.
    pub fn is_stale(&self, saw: &Saw) -> bool {
        saw.meter.work() > 4 * self.found_at + 500 * ITERATION
    }
}
