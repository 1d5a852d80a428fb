//! Column generation: a linear programme says how often to cut each pattern, and its prices say which pattern to
//! look for next. Diving rounds its answer to whole panels.
//!
//! The solver reports no dual values, but takes new constraints warmly. So the prices come from the dual programme,
//! in which a pattern is a constraint, and the primal one is solved once at the end.

use super::bounds::Bounds;
use super::plan::Plan;
use crate::fill::{Saw, Wish};
use crate::panel::{Order, Pattern};
use microlp::{ComparisonOp, OptimizationDirection, Problem, Variable};
use rand::RngExt;
use std::collections::HashSet;
use std::rc::Rc;

/// A pattern has to gain this much, in costs of the dearest panel, to enter.
const LEAST_GAIN: f64 = 1e-5;
/// What leaving out the most valuable part costs, in the same unit, where the stock may run out.
const PENALTY: f64 = 1000.0;
/// The most known patterns that join the programme before a new one is sought.
const MOST_RECALLED: usize = 3;
/// The work that each row and column of a programme counts for when it is solved again.
const ROW_WORK: usize = 2500;

#[derive(Default)]
pub struct Columns {
    pool: Vec<Rc<Pattern>>,
    seen: HashSet<(usize, Vec<(usize, u32)>)>,
}

/// A fractional plan.
#[derive(Clone, Default)]
pub struct Relaxed {
    /// Indices into the pool, with their copies.
    usage: Vec<(usize, f64)>,
    /// No further pattern was found that gains.
    pub converged: bool,
}

/// The rest of a plan, in the programme's units.
struct Master<'a> {
    plan: &'a Plan,
    costs: Vec<f64>,
    penalties: Vec<f64>,
    /// The penalty per unit of worth, where the stock may run out.
    rate: f64,
}

impl<'a> Master<'a> {
    fn new(order: &Order, plan: &'a Plan) -> Self {
        let largest = |figures: &mut dyn Iterator<Item = f64>| figures.fold(f64::MIN_POSITIVE, f64::max);
        let dearest = largest(&mut order.panels.iter().map(|panel| panel.cost));
        let rate = PENALTY / largest(&mut order.worth.iter().copied());
        let mut penalties: Vec<f64> = order.worth.iter().map(|worth| worth * rate).collect();
        let copies: u32 = plan.left.iter().sum();
        for (panel, _) in order.panels.iter().zip(&plan.stock).filter(|&(_, &stock)| stock >= copies) {
            panel.pieces.iter().for_each(|piece| penalties[piece.part] = 2.0);
        }
        Self { plan, costs: order.panels.iter().map(|panel| panel.cost / dearest).collect(), penalties, rate }
    }

    /// A pattern's parts, as far as they are still wanted.
    fn wanted(&self, pattern: &'a Pattern) -> impl Iterator<Item = (usize, f64)> + Clone {
        let counts = pattern.counts.iter().map(|&(part, count)| (part, f64::from(count.min(self.plan.left[part]))));
        counts.filter(|&(_, count)| count > 0.0)
    }

    fn is_usable(&self, pattern: &Pattern) -> bool {
        self.plan.stock[pattern.panel] > 0 && self.wanted(pattern).next().is_some()
    }

    /// How often to cut each of these patterns.
    fn solve_primal(&self, patterns: impl Iterator<Item = &'a Pattern>) -> Option<Vec<f64>> {
        let mut primal = Problem::new(OptimizationDirection::Minimize);
        let mut left_out = |&penalty: &f64| vec![(primal.add_var(penalty, (0.0, f64::INFINITY)), 1.0)];
        let mut cover: Vec<_> = self.penalties.iter().map(&mut left_out).collect();
        let (mut stock, mut copies) = (vec![Vec::new(); self.costs.len()], Vec::new());
        for pattern in patterns {
            let variable = primal.add_var(self.costs[pattern.panel], (0.0, f64::INFINITY));
            self.wanted(pattern).for_each(|(part, count)| cover[part].push((variable, count)));
            stock[pattern.panel].push((variable, 1.0));
            copies.push(variable);
        }
        for (row, &left) in cover.into_iter().zip(&self.plan.left).filter(|&(_, &left)| left > 0) {
            primal.add_constraint(row, ComparisonOp::Ge, left.into());
        }
        for (row, &stock) in stock.into_iter().zip(&self.plan.stock).filter(|(row, _)| !row.is_empty()) {
            primal.add_constraint(row, ComparisonOp::Le, stock.into());
        }
        let solution = primal.solve().ok()?.into_solution().ok()?;
        Some(copies.into_iter().map(|variable| solution.var_value(variable)).collect())
    }
}

impl Columns {
    /// Adds a pattern to the pool, and returns its index if it is new.
    pub fn learn(&mut self, pattern: &Rc<Pattern>) -> Option<usize> {
        self.seen.insert((pattern.panel, pattern.counts.clone())).then(|| {
            self.pool.push(pattern.clone());
            self.pool.len() - 1
        })
    }

    /// Solves the programme for the rest of a plan, from the patterns of `start`, until `limit` work is done in all.
    /// `None` if the solver fails. What the prices prove about the whole order goes into `bounds`.
    pub fn relax(
        &mut self,
        saw: &mut Saw,
        plan: &Plan,
        start: &Relaxed,
        [work, limit]: [u64; 2],
        mut bounds: Option<&mut Bounds>,
    ) -> Option<Relaxed> {
        let (order, master) = (saw.order, Master::new(saw.order, plan));
        let mut dual = Problem::new(OptimizationDirection::Maximize);
        let wanted = plan.left.iter().zip(&master.penalties);
        let part_prices: Vec<Variable> =
            wanted.map(|(&left, &most)| dual.add_var(left.into(), (0.0, if left > 0 { most } else { 0.0 }))).collect();
        let rents: Vec<Variable> =
            plan.stock.iter().map(|&stock| dual.add_var(-f64::from(stock), (0.0, f64::INFINITY))).collect();
        let row = |pattern: &Pattern| -> Vec<(Variable, f64)> {
            let parts = master.wanted(pattern).map(|(part, count)| (part_prices[part], count));
            parts.chain([(rents[pattern.panel], -1.0)]).collect()
        };
        let mut active: Vec<usize> = start.usage.iter().map(|&(column, _)| column).collect();
        active.retain(|&column| master.is_usable(&self.pool[column]));
        for pattern in active.iter().map(|&column| &self.pool[column]) {
            dual.add_constraint(row(pattern), ComparisonOp::Le, master.costs[pattern.panel]);
        }
        let solving = |rows: usize| ROW_WORK * (rows + part_prices.len());
        saw.meter.charge(solving(active.len()) * (2 + active.len() / 8));
        let mut solution = dual.solve().ok()?.into_solution().ok()?;
        let converged = loop {
            let prices: Vec<f64> = part_prices.iter().map(|&price| solution.var_value(price).max(0.0)).collect();
            let hurdles: Vec<f64> = rents
                .iter()
                .zip(&master.costs)
                .map(|(&rent, cost)| cost + solution.var_value(rent) + LEAST_GAIN)
                .collect();
            let gain = |pattern: &Pattern| {
                master.wanted(pattern).map(|(part, count)| prices[part] * count).sum::<f64>() - hurdles[pattern.panel]
            };
            let known = self.pool.iter().enumerate().filter(|(_, pattern)| plan.stock[pattern.panel] > 0);
            let mut gaining: Vec<(f64, usize)> =
                known.map(|(column, pattern)| (gain(pattern), column)).filter(|entry| entry.0 > 0.0).collect();
            saw.meter.charge(40 * self.pool.len());
            gaining.sort_by(|a, b| b.0.total_cmp(&a.0));
            let mut entering: Vec<usize> = gaining.into_iter().take(MOST_RECALLED).map(|(_, column)| column).collect();
            if entering.is_empty() {
                // A part without a price still fills a gap.
                let values: Vec<f64> = prices.iter().map(|price| price.max(1e-7)).collect();
                let mut uppers = vec![0.0; order.panels.len()];
                for panel in (0..order.panels.len()).filter(|&panel| plan.stock[panel] > 0) {
                    let wish = Wish { floor: hurdles[panel], ..Wish::new(&values, &plan.left, work) };
                    let filled = saw.fill(panel, order.panels[panel].size[0], wish);
                    uppers[panel] = filled.upper;
                    if gain(&filled.pattern) > 0.0 {
                        entering.extend(self.learn(&Rc::new(filled.pattern)));
                    }
                }
                if let Some(bounds) = &mut bounds {
                    bounds.raise(order, &values, &uppers, master.rate);
                }
            }
            if entering.is_empty() || !saw.meter.before(limit) {
                break entering.is_empty();
            }
            for column in entering {
                let pattern = &self.pool[column];
                let outcome = solution.add_constraint(row(pattern), ComparisonOp::Le, master.costs[pattern.panel]);
                solution = outcome.ok()?.into_solution().ok()?;
                active.push(column);
                saw.meter.charge(solving(active.len()) / 2);
            }
        };
        if saw.meter.stopped() {
            return None;
        }
        saw.meter.charge(solving(active.len()) * (2 + part_prices.len() / 8));
        let copies = master.solve_primal(active.iter().map(|&column| &*self.pool[column]))?;
        Some(Relaxed {
            usage: active.into_iter().zip(copies).filter(|&(_, copies)| copies > 1e-6).collect(),
            converged,
        })
    }

    /// Fixes the whole copies of a fractional plan, or else one of its largest fractions, and solves for the rest
    /// again, until the plan is complete or `limit` work is done in all.
    pub fn dive(&mut self, saw: &mut Saw, mut plan: Plan, mut relaxed: Relaxed, [work, limit]: [u64; 2]) -> Plan {
        loop {
            let (mut fixed, mut rounded) = (0, None::<(f64, usize)>);
            for &(column, copies) in &relaxed.usage {
                // Holding a copy back now and then leaves the rest more ways to come out even.
                let held = u32::from(saw.random.random_bool(0.1));
                fixed += plan.add(&self.pool[column], ((copies + 1e-6) as u32).saturating_sub(held));
                let score = copies.min(1.0) + saw.random.random_range(0.0..0.3);
                rounded = rounded.filter(|best| best.0 > score).or(Some((score, column)));
            }
            if fixed == 0 {
                let Some((_, column)) = rounded else { return plan };
                fixed = plan.add(&Rc::new(self.pool[column].within(saw.order, &plan.left)), 1);
            }
            if fixed == 0 || plan.is_complete() || !saw.meter.before(limit) {
                return plan;
            }
            let Some(next) = self.relax(saw, &plan, &relaxed, [work, limit], None) else { return plan };
            relaxed = next;
        }
    }
}
