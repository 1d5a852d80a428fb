//! Whole orders: which patterns to cut, and how often.

mod bounds;
mod columns;
mod plan;
mod sequential;
mod sheet;
#[cfg(test)]
mod tests;

pub use bounds::Bounds;
pub use plan::{Keeper, Plan};

use crate::fill::Saw;
use crate::meter::ITERATION;
use crate::panel::{Pattern, area};
use columns::{Columns, Relaxed};
use plan::Rank;
use rand::RngExt;
use std::rc::Rc;

/// With more kinds of part than this, the linear programme costs more than it gains.
const MOST_PRICED_PARTS: usize = 200;

impl Saw<'_> {
    /// Improves the keeper's plan until the budget is spent or nothing is left to gain.
    pub fn search(&mut self, keeper: &mut Keeper) -> Bounds {
        let bounds = match &self.order.panels[..] {
            [] => Bounds::default(),
            [panel] if panel.quantity == 1 => self.search_only_panel(keeper),
            _ => OrderSearch::new(self, keeper).run(),
        };
        keeper.flush(self);
        bounds
    }

    /// Cuts the order in one pass, a pattern at a time.
    pub fn construct(&mut self, keeper: &mut Keeper) {
        let plan = self.complete(Plan::new(self.order), &self.order.worth, 0, true);
        keeper.consider(&plan, self);
        if let Some(batch) = plan.batches.first().filter(|_| self.order.is_roll) {
            let (shortest, _) = self.shorten(Pattern::clone(&batch.pattern), &self.order.areas(), 0);
            self.consider_alone(keeper, &shortest);
        }
        keeper.flush(self);
    }

    fn search_only_panel(&mut self, keeper: &mut Keeper) -> Bounds {
        let (order, areas) = (self.order, self.order.areas());
        let missing = (Plan::new(order).missing(order) - self.fill_only_panel(keeper)).max(0.0);
        let (mut work, mut needed) = (ITERATION / 4, 0);
        while let Some(batch) = keeper.best.batches.first() {
            let (pattern, start) = (Pattern::clone(&batch.pattern), self.meter.work());
            // A long row of strips with many kinds of part is beyond one search, and gains only band by band.
            let is_long = pattern.counts.len() > MOST_PRICED_PARTS && pattern.axis == 0 && order.panels[0].is_clear();
            let (shorter, bound) = self.shorten(pattern, &areas, if is_long { 0 } else { work });
            self.consider_alone(keeper, &shorter);
            needed = needed.max(bound);
            // With parts left over the panel is full, and its offcut is not worth a long search.
            let is_settled = !order.is_roll && (!keeper.best.is_complete() || keeper.is_stale(self));
            if shorter.end - order.slack <= needed || is_settled || self.meter.stopped() {
                break;
            }
            let squeezed = self.squeeze(shorter, &areas, (16 * work).max(2 * (self.meter.work() - start)));
            self.consider_alone(keeper, &squeezed);
            work = (work + work / 2).min(1 << 30);
        }
        let length = if keeper.best.is_complete() { needed + order.slack } else { 0 };
        Bounds { cost: order.panels[0].cost, missing, length }
    }
}

/// Three ways to improve an order, which take turns so that each does its share of the work.
struct OrderSearch<'a, 's, 'k> {
    saw: &'a mut Saw<'s>,
    keeper: &'a mut Keeper<'k>,
    areas: Vec<f64>,
    bounds: Bounds,
    /// The plan that is being repaired.
    current: Plan,
    /// As sequential value correction has them.
    values: Vec<f64>,
    columns: Columns,
    /// The fractional plan for the whole order; `None` where no programme is solved.
    root: Option<Relaxed>,
    /// The work for one pattern.
    work: u64,
}

impl<'a, 's, 'k> OrderSearch<'a, 's, 'k> {
    fn new(saw: &'a mut Saw<'s>, keeper: &'a mut Keeper<'k>) -> Self {
        let (order, areas) = (saw.order, saw.order.areas());
        let root = (order.demand.len() <= MOST_PRICED_PARTS).then(Relaxed::default);
        let (current, bounds, values) = (keeper.best.clone(), Bounds::new(order), areas.clone());
        Self { saw, keeper, areas, bounds, current, values, columns: Columns::default(), root, work: ITERATION / 8 }
    }

    fn run(mut self) -> Bounds {
        let order = self.saw.order;
        if self.current.batches.is_empty() {
            let first = self.saw.complete(Plan::new(order), &order.worth, 0, true);
            self.adopt(first);
        }
        let mut spent = [0; 3];
        while !self.saw.meter.stopped() {
            let is_proven = self.bounds.are_met_by(order, &self.keeper.best);
            if is_proven && (self.keeper.is_stale(self.saw) || self.keeper.best.batches.is_empty()) {
                break;
            }
            // The programme pays where patterns repeat, and repair where they do not.
            let best = &self.keeper.best.batches;
            let repeats = best.iter().map(|batch| batch.copies as usize).sum::<usize>() > 2 * best.len();
            let programme = if self.root.is_none() || is_proven {
                0
            } else if repeats {
                16
            } else {
                2
            };
            let shares = [1, programme, 4];
            let turn = (0..3).min_by_key(|&way| (spent[way] + 1_u64).checked_div(shares[way]).unwrap_or(u64::MAX));
            let start = self.saw.meter.work();
            match turn {
                Some(0) => self.correct_values(),
                Some(1) => self.generate_columns(spent[1]),
                _ => self.repair(),
            }
            spent[turn.unwrap_or(2)] += self.saw.meter.work() - start;
            // The longer the search has run, the more care each pattern gets.
            let sheets = self.keeper.best.batches.len().max(1) * order.panels.len();
            self.work = (self.saw.meter.work() / (80 * sheets as u64)).clamp(ITERATION / 8, 20 * ITERATION);
        }
        self.bounds
    }

    /// Where the stock runs out, the parts' worth decides what is cut; otherwise only their size matters.
    fn guide(&mut self, noise: f64) -> Vec<f64> {
        let is_short = !self.current.is_complete();
        self.saw.shaken(if is_short { &self.saw.order.worth } else { &self.areas }, noise)
    }

    fn correct_values(&mut self) {
        let by_worth = !self.current.is_complete() && self.saw.random.random();
        let values = if by_worth { self.guide(0.05) } else { self.values.clone() };
        let plan = self.saw.complete(Plan::new(self.saw.order), &values, self.work, false);
        if !by_worth {
            self.saw.correct(&mut self.values, &self.areas, &plan);
        }
        self.adopt(plan);
    }

    fn generate_columns(&mut self, spent: u64) {
        let Some(start) = self.root.take() else { return };
        let (empty, allowance) = (Plan::new(self.saw.order), (spent / 2).max(100 * ITERATION));
        for batch in &self.keeper.best.batches {
            self.columns.learn(&batch.pattern);
        }
        let effort = [4 * self.work, self.saw.meter.work() + allowance];
        self.root = self.columns.relax(self.saw, &empty, &start, effort, Some(&mut self.bounds));
        if let Some(root) = self.root.clone() {
            // From a programme that is not yet solved, only the whole copies are worth taking.
            let effort = [self.work, self.saw.meter.work() + if root.converged { allowance } else { 0 }];
            let plan = self.columns.dive(self.saw, empty, root, effort);
            let values = self.guide(0.05);
            let plan = self.saw.complete(plan, &values, self.work, false);
            self.adopt(plan);
        }
    }

    /// Cuts the parts of a few panels anew, the emptiest most often among them.
    fn repair(&mut self) {
        let (order, mut plan) = (self.saw.order, self.current.clone());
        let emptiest = plan.batch_with_most(|pattern| -pattern.fill(order));
        if let Some(batch) = emptiest.filter(|_| self.saw.random.random_bool(0.6)) {
            plan.take(batch);
        }
        for _ in 0..self.saw.random.random_range(1..=3).min(plan.batches.len()) {
            let [one, other] = [(); 2].map(|()| self.saw.random.random_range(0..plan.batches.len()));
            let fill = |batch: usize| plan.batches[batch].pattern.fill(order);
            plan.take(if fill(one) < fill(other) { one } else { other });
        }
        self.saw.meter.charge(1000 + 100 * plan.batches.len());
        let noise = self.saw.random.random_range(0.0..0.25);
        let values = self.guide(noise);
        let plan = self.saw.complete(plan, &values, self.work, false);
        self.adopt(plan);
    }

    /// Goes on from this plan if it is no worse, and shows it to the keeper with its emptiest panel shortened.
    fn adopt(&mut self, mut plan: Plan) {
        let order = self.saw.order;
        if plan.promise(order).compare(self.current.promise(order)).is_le() {
            self.current = plan.clone();
        }
        let spare = |pattern: &Pattern| area(order.panels[pattern.panel].size) - pattern.area;
        let (Rank([missing, cost, _]), best) = (plan.rank(order), self.keeper.best.rank(order));
        if let Some(batch) = plan.batch_with_most(spare)
            && Rank([missing, cost, -spare(&plan.batches[batch].pattern)]).compare(best).is_lt()
            && (Rank([missing, cost, best.0[2]]).compare(best).is_lt() || self.saw.random.random_bool(0.25))
        {
            let pattern = Pattern::clone(&plan.take(batch));
            plan.add(&Rc::new(self.saw.shorten(pattern, &self.areas, self.work / 2).0), 1);
        }
        self.keeper.consider(&plan, self.saw);
    }
}
