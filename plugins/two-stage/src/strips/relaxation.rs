//! The Lagrangian bound. With a price on each kind in place of its demand, strips no longer compete for items, and
//! two knapsacks solve the problem: one along the strips and one across them.

use super::knapsack::{StripKnapsack, Table};
use super::{Problem, Stack};
use crate::Length;
use crate::meter::Meter;

/// How much of the last direction each step keeps.
const MOMENTUM: f64 = 0.7;

/// What is still to be decided: strips of the items from `first` on, within `height`.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub first: usize,
    pub height: Length,
    pub left: &'a [u32],
}

/// How the prices are sought.
#[derive(Clone, Copy)]
pub struct Descent {
    pub rounds: usize,
    /// A bound below this settles the matter.
    pub need: f64,
    /// The value that the steps aim at.
    pub aim: f64,
}

#[derive(Clone, Debug)]
pub struct Relaxation {
    pub prices: Vec<f64>,
    pub along: StripKnapsack,
    /// Its entries are the best strips that each item leads.
    pub across: Table,
}

impl Relaxation {
    pub fn new(problem: &Problem, most_cells: usize) -> Self {
        let across = Table::new(problem.items.iter().map(|item| item.height), problem.height, most_cells);
        Self { prices: vec![0.0; problem.demand.len()], along: StripKnapsack::new(problem, most_cells), across }
    }

    /// The price of all the demand that the scope can still use.
    pub fn credit(&self, problem: &Problem, scope: Scope) -> f64 {
        let kinds = (scope.first..problem.items.len()).filter(|&item| problem.last_of_kind[item]);
        kinds.map(|item| problem.items[item].kind).map(|kind| self.prices[kind] * f64::from(scope.left[kind])).sum()
    }

    /// Computes both tables at the present prices, and returns the bound.
    pub fn evaluate(&mut self, problem: &Problem, scope: Scope, meter: &mut Meter) -> f64 {
        self.along.compute(problem, scope.first, scope.left, Some(&self.prices), meter);
        let (along, full) = (&self.along.table, self.along.table.cell(problem.length));
        for (index, item) in problem.items.iter().enumerate().skip(scope.first) {
            let entry = &mut self.across.entries[index];
            entry.value = along.choose(index, full, 1, along.entries[index].count).1;
            entry.count = (scope.height / item.height).min(scope.left[item.kind].into()) as u32;
        }
        self.across.compute(scope.first, scope.height, meter);
        self.credit(problem, scope) + self.across.best(scope.first, self.across.cell(scope.height))
    }

    /// Lowers the bound by deflected subgradient steps, and returns it. `visit` sees the tables of each round, and
    /// may raise the need and the aim.
    pub fn descend(
        &mut self,
        problem: &Problem,
        scope: Scope,
        mut descent: Descent,
        meter: &mut Meter,
        mut visit: impl FnMut(&Self, &mut Descent, &mut Meter),
    ) -> f64 {
        let mut weights = vec![0.0; self.prices.len()];
        problem.items[scope.first..].iter().for_each(|item| weights[item.kind] = item.value);
        let (mut direction, mut excess) = (vec![0.0; weights.len()], vec![0.0; weights.len()]);
        let (mut lowest, mut best_prices) = (f64::INFINITY, self.prices.clone());
        let (mut pace, mut stale, patience) = (1.0, 0, 2 + descent.rounds / 20);
        for round in 1.. {
            let bound = self.evaluate(problem, scope, meter);
            visit(self, &mut descent, meter);
            if bound < lowest {
                (lowest, stale) = (bound, 0);
                best_prices.copy_from_slice(&self.prices);
            } else if stale + 1 == patience {
                (pace, stale) = (pace * 0.6, 0);
            } else {
                stale += 1;
            }
            if lowest < descent.need || round >= descent.rounds || meter.stopped() {
                break;
            }
            self.measure_excess(problem, scope, &mut excess);
            let mut norm = 0.0;
            for (kind, direction) in direction.iter_mut().enumerate() {
                let slope = if self.prices[kind] > 0.0 { excess[kind] } else { excess[kind].max(0.0) };
                *direction = MOMENTUM * *direction + slope;
                norm += weights[kind] * *direction * *direction;
            }
            if norm == 0.0 {
                break;
            }
            let stride = pace * (lowest - descent.aim) / norm;
            for (kind, price) in self.prices.iter_mut().enumerate() {
                *price = (*price + stride * weights[kind] * direction[kind]).max(0.0);
            }
        }
        if self.prices != best_prices {
            self.prices = best_prices;
            self.evaluate(problem, scope, meter);
        }
        lowest
    }

    /// By how much the relaxed solution exceeds the demand of each kind.
    fn measure_excess(&self, problem: &Problem, scope: Scope, excess: &mut [f64]) {
        excess.iter_mut().zip(scope.left).for_each(|(excess, &left)| *excess = -f64::from(left));
        let along = &self.along.table;
        self.across.trace(scope.first, self.across.cell(scope.height), 0, |leader, strips| {
            along.trace(leader, along.cell(problem.length), 1, |item, count| {
                excess[problem.items[item].kind] += f64::from(strips) * f64::from(count);
            });
        });
    }

    /// A true solution, as near to the relaxed one as the demand allows.
    pub fn repair(&self, problem: &Problem, meter: &mut Meter) -> Stack {
        let mut stack = Stack::new(problem);
        for (leader, item) in problem.items.iter().enumerate() {
            let most = (stack.free / item.height).min(stack.left[item.kind].into()) as u32;
            for _ in 0..self.across.choose(leader, self.across.cell(stack.free), 0, most).0 {
                if stack.left[item.kind] > 0 {
                    stack.push(problem, self.along.follow(problem, leader, 1, &stack.left));
                }
            }
        }
        (0..stack.strips.len()).for_each(|strip| stack.top_up(problem, strip, 0..problem.items.len()));
        stack.fill(problem);
        meter.charge(40 * problem.items.len() * (1 + stack.strips.len()));
        stack
    }
}
