//! Searches on one panel: the most valuable pattern, and the shortest one for given parts.

use super::plan::{Keeper, Plan};
use crate::Length;
use crate::fill::{Saw, Wish, strip_problem, strip_spots};
use crate::meter::ITERATION;
use crate::panel::{Order, Pattern, area};
use crate::strips::ExactSearch;
use rand::RngExt;
use std::rc::Rc;

/// Lengths that one bisection tries.
const BISECTIONS: usize = 7;

impl Saw<'_> {
    /// Seeks the most valuable pattern for the order's only panel, and returns a limit on its worth.
    pub fn fill_only_panel(&mut self, keeper: &mut Keeper) -> f64 {
        let (order, panel) = (self.order, &self.order.panels[0]);
        let (length, wish) = (panel.size[0], Wish::new(&order.worth, &order.demand, 0));
        let first = self.fill(0, length, wish);
        let (mut current, mut upper) = (first.pattern, first.upper);
        self.consider_alone(keeper, &current);
        let known =
            |keeper: &Keeper| keeper.best.batches.first().map_or(0.0, |batch| batch.pattern.value(&order.worth));

        let exact = order.first_axes.iter().filter(|_| self.stages == 2 && panel.is_clear());
        let regions: Vec<_> = exact.map(|&axis| self.whole(0, length, axis)).collect();
        let pose = |&region| strip_problem(panel, region, order.trimming, &wish.offers(panel, region, 0), wish.left);
        let problems: Vec<_> = regions.iter().map(pose).collect();
        let mut searches = Vec::new();
        let mut work = 8 * ITERATION;
        while !keeper.best.is_complete() && known(keeper) < upper * (1.0 - 1e-12) && !self.meter.stopped() {
            for (index, problem) in problems.iter().enumerate() {
                if index == searches.len() {
                    searches.push(ExactSearch::new(problem, 100 * ITERATION, known(keeper), &mut self.meter));
                }
                let search = &mut searches[index];
                search.raise_floor(known(keeper));
                search.advance(work, &mut self.meter);
                let spots = strip_spots(panel, regions[index], problem, &search.best);
                self.consider_alone(keeper, &Pattern::new(order, 0, regions[index].axis, spots));
            }
            match searches.iter().map(ExactSearch::bound).reduce(f64::max) {
                Some(bound) => upper = upper.min(bound),
                None => {
                    current = self.fill(0, length, Wish { work, ..wish }).pattern;
                    self.consider_alone(keeper, &current);
                }
            }
            if !searches.is_empty() || self.random.random() {
                current = keeper.best.batches.first().map_or(current, |batch| Pattern::clone(&batch.pattern));
            }
            let limit = self.meter.work() + work / if searches.is_empty() { 1 } else { 2 };
            while self.meter.before(limit) && known(keeper) < upper * (1.0 - 1e-12) {
                let values = self.shaken(&order.worth, 0.01);
                let next = self.refill(&current, length, Wish::new(&values, wish.left, ITERATION.max(work / 64)));
                if next.value(&order.worth) >= current.value(&order.worth) * (1.0 - 1e-12) {
                    current = next;
                    self.consider_alone(keeper, &current);
                }
            }
            work = (work + work / 2).min(1 << 32);
        }
        upper
    }

    pub fn consider_alone(&mut self, keeper: &mut Keeper, pattern: &Pattern) {
        let mut plan = Plan::new(self.order);
        plan.add(&Rc::new(pattern.clone()), 1);
        keeper.consider(&plan, self);
    }

    /// The same parts in a shorter length, by bisection, and a length that they cannot do without.
    pub fn shorten(&mut self, mut pattern: Pattern, areas: &[f64], work: u64) -> (Pattern, Length) {
        let (slack, left) = (self.order.slack, pattern.demand(self.order));
        let mut needed = least_length(self.order, &pattern);
        let (mut failed, mut values) = (needed, self.shaken(areas, 0.05));
        for round in 1..=BISECTIONS {
            if pattern.end - slack <= needed || self.meter.stopped() {
                break;
            }
            let just_under = pattern.end - slack;
            let length = if round == BISECTIONS { just_under } else { failed.midpoint(pattern.end).min(just_under) };
            let (all, least) =
                (pattern.value(&values), pattern.counts.iter().map(|&(part, _)| values[part]).fold(f64::MAX, f64::min));
            let filled =
                self.fill(pattern.panel, length, Wish { floor: all - least / 2.0, ..Wish::new(&values, &left, work) });
            if filled.pattern.spots.len() == pattern.spots.len() {
                pattern = filled.pattern;
                continue;
            }
            failed = length;
            if filled.upper < all * (1.0 - 1e-6) {
                needed = needed.max(length);
            }
            let placed = filled.pattern.demand(self.order);
            pattern
                .counts
                .iter()
                .filter(|&&(part, count)| placed[part] < count)
                .for_each(|&(part, _)| values[part] *= 1.05);
        }
        (pattern, needed)
    }

    /// The same parts in no greater length, by cutting a few bands at a time anew, for about `work`.
    pub fn squeeze(&mut self, mut pattern: Pattern, areas: &[f64], work: u64) -> Pattern {
        let (left, limit) = (pattern.demand(self.order), self.meter.work() + work);
        let mut gain = self.order.slack;
        while self.meter.before(limit) {
            let values = self.shaken(areas, 0.1);
            // Every other try only stirs the bands, so that the next one has others to work with.
            let length = pattern.end - if self.random.random() { gain } else { 0 };
            let effort = (ITERATION / 64) << self.random.random_range(0..6);
            let next = self.refill(&pattern, length, Wish::new(&values, &left, effort));
            if next.spots.len() == pattern.spots.len() {
                gain = (2 * (pattern.end - next.end)).max(self.order.slack).min(next.end / 2);
                pattern = next;
            } else {
                gain = self.order.slack.max(gain / 4);
            }
        }
        pattern
    }
}

/// The length that a pattern's parts need for their area, and the widest of them for itself.
fn least_length(order: &Order, pattern: &Pattern) -> Length {
    let (panel, demand) = (&order.panels[pattern.panel], pattern.demand(order));
    let (mut covered, mut widest) = (0.0, panel.locked_end());
    for same in panel.pieces.chunk_by(|a, b| a.part == b.part).filter(|same| demand[same[0].part] > 0) {
        covered += f64::from(demand[same[0].part]) * same.iter().map(|piece| area(piece.size)).fold(f64::MAX, f64::min);
        widest = widest.max(same.iter().map(|piece| piece.size[0]).min().unwrap_or(0));
    }
    widest.max((covered / panel.size[1] as f64) as Length)
}
