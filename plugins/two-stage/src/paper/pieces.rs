//! GRASP on pieces: each step chooses a strip's height, or the next item in the strip.

use super::{best_of, draw};
use crate::meter::Meter;
use crate::strips::{Problem, Stack};
use crate::{Length, Random};

#[derive(Clone, Copy, Debug)]
pub struct PieceGrasp {
    pub iterations: u64,
    pub alpha: f64,
    pub improve: bool,
    /// The improvement may put two items in the place of one, where no single one gains.
    pub pairs: bool,
}

impl PieceGrasp {
    pub(super) fn run(self, problem: &Problem, keep: usize, random: &mut Random, meter: &mut Meter) -> Vec<Stack> {
        let mut dearest_first: Vec<usize> = (0..problem.items.len()).collect();
        dearest_first.sort_by(|&a, &b| problem.items[b].value.total_cmp(&problem.items[a].value));
        best_of(self.iterations, keep, meter, |meter| {
            let mut stack = self.construct(problem, random, meter);
            while self.improve && !meter.stopped() {
                let replaced = self.replace_items(problem, &mut stack, &dearest_first, meter);
                refill_last_strip(problem, &mut stack, &dearest_first);
                if !replaced {
                    break;
                }
            }
            stack
        })
    }

    fn construct(self, problem: &Problem, random: &mut Random, meter: &mut Meter) -> Stack {
        let (mut stack, mut candidates) = (Stack::new(problem), Vec::new());
        while let Some(height) = draw(&mut rated_heights(problem, &stack), self.alpha, random) {
            let strip = stack.open(problem, height);
            loop {
                let fits = |&item: &usize| fits(problem, &stack, item, height, stack.strips[strip].room);
                candidates.clear();
                candidates.extend((0..problem.items.len()).filter(fits).map(|item| (item, problem.items[item].value)));
                meter.charge(10 * problem.items.len());
                let Some(item) = draw(&mut candidates, self.alpha, random) else { break };
                stack.add(problem, strip, item, 1);
            }
            stack.tighten(problem);
        }
        stack
    }

    /// Offers each item's place to more valuable ones, in all strips but the last.
    fn replace_items(self, problem: &Problem, stack: &mut Stack, dearest_first: &[usize], meter: &mut Meter) -> bool {
        let mut replaced = false;
        for strip in 0..stack.strips.len().saturating_sub(1) {
            // Each item in turn leaves the front of the strip, and it or its replacements join the back.
            for _ in 0..stack.strips[strip].items.len() {
                let old = stack.strips[strip].items[0];
                stack.take(problem, strip, 0);
                let (height, room) = (stack.strips[strip].height, stack.strips[strip].room);
                let fitting = dearest_first.iter().copied().filter(|&item| fits(problem, stack, item, height, room));
                let fitting: Vec<usize> = fitting.collect();
                meter.charge(10 * problem.items.len() + fitting.len().pow(2));
                let least = problem.items[old].value * (1.0 + 1e-12);
                let new = match fitting.first() {
                    Some(&single) if problem.items[single].value > least => Some(vec![single]),
                    _ if self.pairs => best_pair(problem, stack, &fitting, room, least),
                    _ => None,
                };
                replaced |= new.is_some();
                new.as_deref().unwrap_or(&[old]).iter().for_each(|&item| stack.add(problem, strip, item, 1));
            }
        }
        replaced
    }
}

fn fits(problem: &Problem, stack: &Stack, item: usize, height: Length, room: Length) -> bool {
    problem.items[item].length <= room && stack.left[problem.items[item].kind] > 0 && problem.suits(item, height)
}

/// Each height that a new strip may have, with the mean value of the items it could hold. An item whose demand is
/// met still offers its height, as long as there are lower items to fill the strip.
fn rated_heights(problem: &Problem, stack: &Stack) -> Vec<(Length, f64)> {
    let (mut rated, mut value, mut count) = (Vec::<(Length, f64)>::new(), 0.0, 0.0);
    for item in problem.items.iter().rev().filter(|item| item.height <= stack.free) {
        if rated.pop_if(|last| last.0 == item.height).is_none() && !problem.trimming {
            (value, count) = (0.0, 0.0);
        }
        value += item.value * f64::from(stack.left[item.kind]);
        count += f64::from(stack.left[item.kind]);
        rated.push((item.height, if count > 0.0 { value / count } else { 0.0 }));
    }
    rated.retain(|height| height.1 > 0.0);
    rated
}

/// The most valuable two of `fitting` that share `room`, if they are worth more than `least`.
fn best_pair(problem: &Problem, stack: &Stack, fitting: &[usize], room: Length, mut least: f64) -> Option<Vec<usize>> {
    let mut best = None;
    for (rank, &first) in fitting.iter().enumerate() {
        let one = problem.items[first];
        let joins = |&&second: &&usize| {
            let other = problem.items[second];
            one.length + other.length <= room && (one.kind != other.kind || stack.left[one.kind] > 1)
        };
        if let Some(&second) = fitting[rank..].iter().find(joins)
            && one.value + problem.items[second].value > least
        {
            (least, best) = (one.value + problem.items[second].value, Some(vec![first, second]));
        }
    }
    best
}

/// Fills the last strip and the waste over it anew, dearest items first, if that gains.
fn refill_last_strip(problem: &Problem, stack: &mut Stack, dearest_first: &[usize]) {
    stack.tighten(problem);
    if let Some(last) = stack.strips.len().checked_sub(1) {
        let mut refilled = stack.clone();
        refilled.remove(problem, last);
        if problem.trimming {
            let strip = refilled.open(problem, refilled.free);
            refilled.top_up(problem, strip, dearest_first.iter().copied());
            refilled.tighten(problem);
        }
        refilled.fill_in_order(problem, dearest_first.iter().copied());
        stack.keep_better(refilled);
    }
}
