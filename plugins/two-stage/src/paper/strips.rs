//! GRASP on strips: each step adds a whole strip, filled by a knapsack.

use super::{best_of, draw};
use crate::meter::Meter;
use crate::strips::{Problem, Stack, Strip, StripKnapsack};
use crate::{Length, Random};

#[derive(Clone, Copy, Debug)]
pub struct StripGrasp {
    pub iterations: u64,
    pub alpha: f64,
    /// Solve the knapsacks exactly, and not greedily.
    pub exact: bool,
    /// Score a strip by its value per height, and not by its value.
    pub relative: bool,
    /// Of the strips that leave no room for another, only the best is a candidate.
    pub merge_last: bool,
    pub improve: bool,
    /// Refill freed space by knapsacks too, and not only by the bottom-left procedure.
    pub knapsack_refills: bool,
}

pub(super) struct Builder<'a> {
    settings: StripGrasp,
    problem: &'a Problem,
    knapsack: StripKnapsack,
    /// The items by value per length, for the greedy knapsack.
    richest_first: Vec<usize>,
    random: &'a mut Random,
}

impl StripGrasp {
    pub(super) fn run(self, problem: &Problem, keep: usize, random: &mut Random, meter: &mut Meter) -> Vec<Stack> {
        let mut builder = Builder::new(self, problem, random);
        best_of(self.iterations, keep, meter, |meter| {
            let mut stack = Stack::new(problem);
            builder.construct(&mut stack, self.alpha, None, meter);
            if self.improve { builder.improve(stack, meter) } else { stack }
        })
    }
}

impl<'a> Builder<'a> {
    pub fn new(settings: StripGrasp, problem: &'a Problem, random: &'a mut Random) -> Self {
        let richness = |item: usize| problem.items[item].value / problem.items[item].length as f64;
        let mut richest_first: Vec<usize> = (0..problem.items.len()).collect();
        richest_first.sort_by(|&a, &b| richness(b).total_cmp(&richness(a)));
        Self { settings, problem, knapsack: StripKnapsack::new(problem, 4096), richest_first, random }
    }

    /// Fills the free height, beginning with a strip that is not of the `barred` height.
    pub fn refill(&mut self, stack: &mut Stack, barred: Option<Length>, meter: &mut Meter) {
        let by_knapsacks = self.settings.knapsack_refills.then(|| stack.clone());
        let items = &self.problem.items;
        let allowed = (0..items.len()).filter(|&item| barred != Some(items[item].height));
        stack.fill_in_order(self.problem, allowed);
        stack.fill(self.problem);
        meter.charge(20 * items.len());
        if let Some(mut other) = by_knapsacks {
            self.construct(&mut other, 1.0, barred, meter);
            stack.keep_better(other);
        }
    }

    /// Adds strips until none fits. The first is not of the `barred` height.
    fn construct(&mut self, stack: &mut Stack, alpha: f64, mut barred: Option<Length>, meter: &mut Meter) {
        let items = &self.problem.items;
        loop {
            let first = items.partition_point(|item| item.height > stack.free);
            let mut leaders: Vec<usize> =
                (first..items.len()).filter(|&item| stack.left[items[item].kind] > 0).collect();
            leaders.dedup_by_key(|item| items[*item].height);
            let Some(&lowest) = leaders.last() else { return };
            if self.settings.exact {
                self.knapsack.compute(self.problem, leaders[0], &stack.left, None, meter);
            }
            let is_last = |leader: usize| items[leader].height + items[lowest].height > stack.free;
            let score = |leader: usize| {
                let value = match self.settings.exact {
                    true => self.knapsack.value(self.problem, leader),
                    false => self.greedy_strip(leader, &stack.left, meter).value,
                };
                // A strip that leaves no room for another uses up all the free height.
                let taken = if is_last(leader) { stack.free } else { items[leader].height };
                (leader, if self.settings.relative { value / taken as f64 } else { value })
            };
            leaders.retain(|&leader| barred != Some(items[leader].height));
            let (last, mut scored): (Vec<_>, Vec<_>) =
                leaders.into_iter().map(score).partition(|strip| is_last(strip.0));
            if self.settings.merge_last {
                scored.extend(last.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)));
            } else {
                scored.extend(last);
            }
            let Some(leader) = draw(&mut scored, alpha, self.random) else { return };
            let mut strip = match self.settings.exact {
                true => self.knapsack.best_strip(self.problem, leader, &stack.left, meter),
                false => self.greedy_strip(leader, &stack.left, meter),
            };
            strip.tighten(self.problem);
            stack.push(self.problem, strip);
            barred = None;
        }
    }

    fn greedy_strip(&self, leader: usize, left: &[u32], meter: &mut Meter) -> Strip {
        let mut stack = Stack { left: left.to_vec(), ..Stack::new(self.problem) };
        let strip = stack.open(self.problem, self.problem.items[leader].height);
        stack.top_up(self.problem, strip, self.richest_first.iter().copied());
        meter.charge(20 * self.richest_first.len());
        stack.strips.swap_remove(strip)
    }

    /// Takes out the strip whose space is best filled anew, for as long as that gains.
    pub fn improve(&mut self, mut stack: Stack, meter: &mut Meter) -> Stack {
        loop {
            let mut best = stack.clone();
            for strip in 0..stack.strips.len() {
                if meter.stopped() {
                    return best;
                }
                let mut opened = stack.clone();
                let removed = opened.remove(self.problem, strip);
                // The best refill is often the strip itself, so one without its height is tried too.
                for barred in [None, Some(removed.height)] {
                    let mut neighbour = opened.clone();
                    self.refill(&mut neighbour, barred, meter);
                    best.keep_better(neighbour);
                }
            }
            if !best.beats(&stack) {
                return stack;
            }
            stack = best;
        }
    }
}
