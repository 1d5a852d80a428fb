//! What no plan can beat.

use super::plan::Plan;
use crate::panel::{Order, Panel, area};
use crate::{Length, value_step};

/// The most mixes of panels that are tried for one bound.
const MOST_MIXES: u32 = 20_000;
/// The share by which a pattern search may understate what a panel holds.
const PRECISION: f64 = 2e-7;

#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds {
    /// Of a plan that cuts everything.
    pub cost: f64,
    /// The worth that any plan leaves out.
    pub missing: f64,
    /// Of a roll that holds everything, on the grid.
    pub length: Length,
}

/// One kind of panel: the most value that one holds, its cost, and how many there are.
#[derive(Clone, Copy)]
struct Supply {
    holds: f64,
    cost: f64,
    quantity: f64,
}

impl Bounds {
    /// From areas alone.
    pub fn new(order: &Order) -> Self {
        let panels: Vec<f64> = order.panels.iter().map(|panel| area(panel.size)).collect();
        let mut bounds = Self::default();
        bounds.raise(order, &order.least_areas(), &panels, f64::INFINITY);
        bounds
    }

    /// Takes in any prices for the parts, with the most that each panel can hold at those prices. A part that is
    /// left out is fined `rate` times its worth.
    pub fn raise(&mut self, order: &Order, prices: &[f64], holds: &[f64], rate: f64) {
        let over_parts = |figure: &dyn Fn(usize) -> f64| -> f64 {
            (0..prices.len()).map(|part| f64::from(order.demand[part]) * figure(part)).sum()
        };
        let supply = |(panel, &holds): (&Panel, &f64)| Supply {
            holds: holds * (1.0 + PRECISION),
            cost: panel.cost,
            quantity: panel.quantity.into(),
        };
        let mut supplies: Vec<Supply> =
            order.panels.iter().zip(holds).map(supply).filter(|supply| supply.holds > 0.0).collect();
        if supplies.iter().any(|supply| supply.holds.is_infinite()) {
            return;
        }
        let held: f64 = supplies.iter().map(|supply| supply.holds * supply.quantity).sum();
        if rate.is_finite() {
            self.missing =
                self.missing.max((over_parts(&|part| prices[part].min(order.worth[part] * rate)) - held) / rate);
        }
        supplies.sort_by(|a, b| (a.cost / a.holds).total_cmp(&(b.cost / b.holds)));
        let (need, mut cheapest, mut mixes) = (over_parts(&|part| prices[part]), f64::INFINITY, MOST_MIXES);
        cheapest_mix(&supplies, need, 0.0, &mut cheapest, &mut mixes);
        let cost = if mixes > 0 { cheapest } else { fractional_cost(&supplies, need) };
        if cost.is_finite() {
            self.cost = self.cost.max(cost);
        }
    }

    /// Whether no plan cuts more, or the same for less.
    pub fn are_met_by(&self, order: &Order, plan: &Plan) -> bool {
        if plan.is_complete() {
            return plan.cost(order) <= self.cost * (1.0 + 1e-9);
        }
        let all = Plan::new(order).missing(order);
        let least_gain = (0.99 * value_step(order.worth.iter().copied(), all)).max(2.0 * PRECISION * all);
        plan.missing(order) - self.missing < least_gain
    }
}

/// The least cost of holding `need` if panels could be bought in fractions. The best bargains come first.
fn fractional_cost(supplies: &[Supply], mut need: f64) -> f64 {
    let mut cost = 0.0;
    for supply in supplies {
        let panels = (need / supply.holds).clamp(0.0, supply.quantity);
        cost += panels * supply.cost;
        if panels < supply.quantity {
            return cost;
        }
        need -= panels * supply.holds;
    }
    if need > 0.0 { f64::INFINITY } else { cost }
}

/// Lowers `cheapest` to the least cost of whole panels that hold `need`, unless the `mixes` run out.
fn cheapest_mix(supplies: &[Supply], need: f64, spent: f64, cheapest: &mut f64, mixes: &mut u32) {
    if need <= 0.0 {
        *cheapest = cheapest.min(spent);
        return;
    }
    let Some((first, rest)) = supplies.split_first() else { return };
    let most = (need / first.holds).ceil().min(first.quantity) as u32;
    for panels in (0..=most).rev() {
        let (need, spent) = (need - f64::from(panels) * first.holds, spent + f64::from(panels) * first.cost);
        *mixes = mixes.saturating_sub(1);
        if *mixes > 0 && spent + fractional_cost(rest, need) < *cheapest {
            cheapest_mix(rest, need, spent, cheapest, mixes);
        } else if *mixes == 0 || panels < most {
            // Still fewer of the best bargain only cost more.
            return;
        }
    }
}
