//! `sets`: where every quantity has a common divisor, nests one share of the order, and cuts it that many times.
//!
//! So several sets of a product never take more sheets than one set does each time, and need few setups.

use crate::order::Order;
use crate::pattern::Pattern;
use marquetry_sdk::{Description, Engine, Figures, Layout, Options, Result, Strategy};

/// A share of the order is hoped to lie this much denser than the best layout does, and never denser than all of it.
const HOPED_GAIN: f64 = 1.1;
/// How many divisors are tried at most, and the share of the budget for each.
const TRIALS: usize = 3;
const TRIAL: f64 = 0.06;
/// A sheet of very few parts may lie far denser than the best layout.
const FEW_PARTS: usize = 12;

marquetry_sdk::options! {
    pub struct Sets {
        /// Do nothing unless the job has a `setup_cost`.
        only_for_setups: bool = false;
    }
}

impl Strategy for Sets {
    fn describe() -> Description {
        let help =
            "Divides all quantities by a common divisor, has the inner strategy nest that, and repeats its sheets.";
        crate::describe("sets", help).options::<Self>()
    }

    fn new(engine: &Engine) -> Result<Self> {
        crate::require_inner(engine)?;
        Self::read(engine)
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        let Some((order, _)) = Order::of_repeatable_sheets(engine, 1.0, self.only_for_setups)? else { return Ok(()) };
        if order.best_patterns()?.iter().any(|pattern| pattern.has_locks) {
            return Ok(());
        }
        let common = order.demand.common_divisor();
        let mut divisors: Vec<usize> = (2..=common).filter(|&divisor| common.is_multiple_of(divisor)).collect();
        let mut leader = None;
        for _ in 0..TRIALS {
            let Some(best) = engine.best_figures()?.filter(|_| engine.spend(0) == Ok(true)) else { break };
            let Some(sets) = most_promising(&order, &divisors, best)? else { break };
            divisors.retain(|&divisor| divisor != sets);
            leader = nest(&order, sets, None, TRIAL)?.map(|layout| (sets, layout)).or(leader);
        }
        // Other steps would improve its sheets one by one, at a setup for each.
        if let Some((sets, layout)) = leader.filter(|_| engine.setup_cost().is_ok_and(|cost| cost > 0.0)) {
            nest(&order, sets, Some(&layout), order.share_until(1.0)?)?;
        }
        Ok(())
    }
}

/// Nests one of so many equal sets, and offers it that many times over. Returns its layout, if that became the best.
fn nest(order: &Order, sets: usize, start: Option<&Layout>, share: f64) -> Result<Option<Layout>> {
    let stock: Vec<usize> = order.stocks.iter().map(|stock| stock.quantity / sets).collect();
    let sub_job = order.packing(&stock, &order.demand.divided_by(sets))?;
    start.map_or(Ok(()), |start| sub_job.start_from(start))?;
    sub_job.submit(share)?;
    let patterns: Vec<Pattern> = order.patterns_from(&sub_job)?.iter().map(|one| one.cut(one.copies * sets)).collect();
    if order.engine.offer(&Pattern::layout_of(order.engine, &patterns)?)? { sub_job.result() } else { Ok(None) }
}

/// The divisor with the least cost that can be hoped for, if that is less than the best layout's. Of equals, the largest.
fn most_promising(order: &Order, divisors: &[usize], best: Figures) -> Result<Option<usize>> {
    let setup_cost = order.engine.setup_cost()?;
    let area = order.demand.sum(&order.areas);
    let hoped_cost = |sets: usize| {
        let is_small = order.demand.copies() / sets <= FEW_PARTS;
        let density = if is_small { 1.0 } else { (HOPED_GAIN * best.utilisation).min(1.0) };
        let costs = order.stocks.iter().filter(|stock| stock.quantity >= sets).map(|stock| {
            let sheets = (area / sets as f64 / (density * stock.area) - 1e-9).ceil();
            sheets * (sets as f64 * stock.cost + setup_cost)
        });
        costs.fold(f64::INFINITY, f64::min)
    };
    let promising = divisors
        .iter()
        .rev()
        .map(|&sets| (hoped_cost(sets), sets))
        .filter(|(cost, _)| *cost < best.cost * (1.0 - 1e-9));
    Ok(promising.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, sets)| sets))
}
