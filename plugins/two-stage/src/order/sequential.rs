//! Sequential value correction: patterns are cut one after another, and the parts that ended up on wasteful ones
//! count for more in the next pass.

use super::plan::Plan;
use crate::fill::{Saw, Wish};
use crate::panel::Pattern;
use rand::RngExt;
use std::rc::Rc;

impl Saw<'_> {
    /// Adds the pattern with the most value for its cost, as often as it goes, until nothing more fits. Once the
    /// budget has run out the patterns come from the quickest search; with `needed` unset it gives up instead.
    pub fn complete(&mut self, mut plan: Plan, values: &[f64], work: u64, needed: bool) -> Plan {
        let order = self.order;
        let mut patterns: Vec<Option<Rc<Pattern>>> = vec![None; order.panels.len()];
        let mut finished: Option<Plan> = None;
        while !plan.is_complete() && (needed || !self.meter.stopped()) {
            for (index, slot) in patterns.iter_mut().enumerate() {
                let usable = |pattern: &Rc<Pattern>| pattern.spots.is_empty() || pattern.repeats(&plan.left) > 0;
                if plan.stock[index] == 0 {
                    *slot = None;
                } else if !slot.as_ref().is_some_and(usable) {
                    let wish = Wish::new(values, &plan.left, work);
                    *slot = Some(Rc::new(self.fill(index, order.panels[index].size[0], wish).pattern));
                }
            }
            let candidates = patterns.iter().flatten().filter(|pattern| !pattern.spots.is_empty());
            // A dearer panel that takes all the rest may cost less than going on with the best bargains.
            let rest: u32 = plan.left.iter().sum();
            for pattern in candidates.clone().filter(|pattern| pattern.spots.len() == rest as usize) {
                let mut ending = plan.clone();
                ending.add(pattern, 1);
                finished = Some(self.better(ending, finished));
            }
            let bargain =
                |pattern: &Pattern| (pattern.value(values) / order.panels[pattern.panel].cost, pattern.fill(order));
            let compare = |a: (f64, f64), b: (f64, f64)| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1));
            let Some(best) = candidates.max_by(|a, b| compare(bargain(a), bargain(b))) else { break };
            plan.add(best, u32::MAX);
            self.meter.charge(4 * plan.left.len() + 10 * plan.batches.len());
        }
        self.better(plan, finished)
    }

    fn better(&self, plan: Plan, other: Option<Plan>) -> Plan {
        other.filter(|other| other.promise(self.order).compare(plan.promise(self.order)).is_lt()).unwrap_or(plan)
    }

    /// `base`, with large values raised a little and each one shaken by up to `noise`.
    pub fn shaken(&mut self, base: &[f64], noise: f64) -> Vec<f64> {
        let power = self.random.random_range(1.0..=1.0 + noise);
        self.meter.charge(30 * base.len());
        base.iter().map(|value| value.powf(power) * self.random.random_range(1.0..=1.0 + noise)).collect()
    }

    /// Moves each part's value towards the share of a panel that it took up in this plan, waste included.
    pub fn correct(&mut self, values: &mut [f64], areas: &[f64], plan: &Plan) {
        const MOST_WASTE: f64 = 1.6;
        let mut taken: Vec<f64> = plan.left.iter().map(|&left| f64::from(left) * MOST_WASTE).collect();
        for batch in &plan.batches {
            let waste = batch.pattern.fill(self.order).recip().min(MOST_WASTE) * f64::from(batch.copies);
            batch.pattern.counts.iter().for_each(|&(part, count)| taken[part] += waste * f64::from(count));
        }
        let power = self.random.random_range(1.0..1.1);
        for (part, value) in values.iter_mut().enumerate().filter(|&(part, _)| self.order.demand[part] > 0) {
            let target = areas[part].powf(power) * taken[part] / f64::from(self.order.demand[part]);
            *value += self.random.random_range(0.1..0.4) * (target - *value);
        }
    }
}
