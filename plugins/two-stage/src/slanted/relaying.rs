//! The search's one move: change the order of the parts of a few sheets, and place them again from the change on.

use super::plan::{Costs, Item, Pane, Plan, USUAL_PULL};
use crate::Random;
use marquetry_sdk::{Engine, Nest, Placement, Point, Result, Turn};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

/// The share of area that simplification may add to a part.
const DETAIL: f64 = 0.003;
/// The most sheets, and the most copies without a place, that one change draws.
const MOST_PANES: usize = 3;
const MOST_MISSING: usize = 6;
/// A part looks for room on so many of the latest sheets.
const OPEN_PANES: usize = 20;
/// When an order is sorted by area, each area is multiplied by up to this much.
const BLUR: f64 = 1.8;
const PULLS: [f64; 5] = [USUAL_PULL, -USUAL_PULL, 0.5, -0.5, 4.0];

pub struct Relayer<'a> {
    engine: &'a Engine,
    costs: &'a Costs,
    random: Random,
    /// By part, as drawn.
    centroids: Vec<Point>,
    hulls: Vec<Vec<Point>>,
}

/// Some sheets in the course of being filled. The nest has the same ones.
struct Table {
    nest: Nest,
    plan: Plan,
    /// By stock, how many more sheets may be opened.
    in_store: Vec<usize>,
    /// The stocks in the order in which they are tried for a new sheet.
    preferred: Vec<usize>,
}

impl<'a> Relayer<'a> {
    pub fn new(engine: &'a Engine, costs: &'a Costs) -> Result<Self> {
        let hulls = costs.parts.iter().map(|part| engine.part_shape(part.index)?.hull()).collect::<Result<Vec<_>>>()?;
        Ok(Self {
            engine,
            costs,
            random: Random::seed_from_u64(engine.random_seed()?),
            centroids: hulls.iter().map(|hull| hull.centroid()).collect::<Result<_>>()?,
            hulls: hulls.iter().map(|hull| hull.ring(0)).collect::<Result<_>>()?,
        })
    }

    /// Places what the plan lacks, the largest first. `None` if the budget ends before.
    pub fn complete(&mut self, Plan { panes, mut missing }: Plan) -> Result<Option<Plan>> {
        missing.sort_by(|a, b| self.costs.penalties[b.part].total_cmp(&self.costs.penalties[a.part]));
        let table = self.table(panes, &[], self.cheapest_first())?;
        self.fill(table, &missing, f64::INFINITY)
    }

    /// Makes a random change, unless it costs more than `allowance`.
    pub fn change(&mut self, plan: &mut Plan, allowance: f64) -> Result<bool> {
        let panes = self.draw_panes(plan);
        let missing: Vec<Item> = (0..MOST_MISSING.min(plan.missing.len()))
            .map(|_| plan.missing.swap_remove(self.random.random_range(0..plan.missing.len())))
            .collect();
        let old = Plan { panes, missing };
        let bar = self.cost(&old) + allowance;
        let new = self.relaid(&old, &plan.panes, bar)?.filter(|new| self.cost(new) <= bar);
        let is_changed = new.is_some();
        let Plan { panes, missing } = new.unwrap_or(old);
        plan.panes.extend(panes);
        plan.missing.extend(missing);
        Ok(is_changed)
    }

    fn cost(&self, plan: &Plan) -> f64 {
        plan.panes.iter().map(|pane| self.costs.of_pane(pane)).sum::<f64>() + self.costs.of_missing(&plan.missing)
    }

    /// Takes a few sheets out of the plan. Often the last of them is the emptiest of all.
    fn draw_panes(&mut self, plan: &mut Plan) -> Vec<Pane> {
        let filled = |index: &usize| self.costs.filled(&plan.panes[*index]);
        let emptiest = (0..plan.panes.len()).min_by(|a, b| filled(a).total_cmp(&filled(b)));
        let last = emptiest.filter(|_| self.random.random_bool(0.4)).map(|index| plan.panes.swap_remove(index));
        let count = self.random.random_range(1..=MOST_PANES) - usize::from(last.is_some());
        let mut panes: Vec<Pane> = (0..count.min(plan.panes.len()))
            .map(|_| plan.panes.swap_remove(self.random.random_range(0..plan.panes.len())))
            .collect();
        panes.extend(last);
        panes
    }

    /// The same parts in a changed order. `None` if that is sure to cost more than `bar`.
    fn relaid(&mut self, old: &Plan, others: &[Pane], bar: f64) -> Result<Option<Plan>> {
        let movable = old.panes.iter().flat_map(|pane| &pane.placed).filter(|(_, placement)| !placement.locked);
        let mut order: Vec<Item> = movable.map(|(item, _)| *item).collect();
        let placed = order.len();
        order.extend(&old.missing);
        if order.is_empty() {
            return Ok(None);
        }
        let unchanged = self.mutate(&mut order)?.min(placed);
        let mut left_to_keep = unchanged;
        let mut kept = old.panes.clone();
        for pane in &mut kept {
            pane.placed.retain(|(_, placement)| {
                let stays = placement.locked || left_to_keep > 0;
                left_to_keep -= usize::from(stays && !placement.locked);
                stays
            });
        }
        let mut preferred: Vec<usize> =
            kept.iter().filter(|pane| pane.placed.is_empty()).map(|pane| pane.stock).collect();
        if self.random.random_bool(0.2) {
            preferred.insert(0, self.random.random_range(0..self.costs.stocks.len()));
        }
        preferred.extend(self.cheapest_first());
        kept.retain(|pane| !pane.placed.is_empty());
        let table = self.table(kept, others, preferred)?;
        self.fill(table, &order[unchanged..], bar)
    }

    /// Returns how many copies at the start of the order it has left alone.
    fn mutate(&mut self, order: &mut [Item]) -> Result<usize> {
        let [one, other] = [(); 2].map(|()| self.random.random_range(0..order.len()));
        let first = one.min(other);
        let last = one.max(other);
        match self.random.random_range(0..10) {
            0..3 => order.swap(first, last),
            3..5 => order[first..=last].rotate_right(1),
            5 => order[first..=last].rotate_left(1),
            6 => {
                let mut worth = |item: &Item| self.costs.penalties[item.part] * self.random.random_range(1.0..BLUR);
                // Positive numbers sort as their bits do.
                order[first..].sort_by_cached_key(|item| std::cmp::Reverse(worth(item).to_bits()));
            }
            _ => {
                order[one].downward_pull = *PULLS.choose(&mut self.random).unwrap_or(&USUAL_PULL);
                order[one].turn = if self.random.random_bool(0.7) { self.draw_turn(order[one].part)? } else { None };
                return Ok(one);
            }
        }
        Ok(first)
    }

    /// A part that may turn freely gets one of its sides in line with an edge of the stock.
    fn draw_turn(&mut self, part: usize) -> Result<Option<Turn>> {
        let stock = self.random.random_range(0..self.costs.stocks.len());
        let Some(&turn) = self.engine.turns(part, stock)?.choose(&mut self.random) else { return Ok(None) };
        if !self.engine.turns_freely(part, stock)? {
            return Ok(Some(turn));
        }
        let hull = &self.hulls[part];
        let corner = self.random.random_range(0..hull.len());
        let side = hull[(corner + 1) % hull.len()] - hull[corner];
        let slope = side.y.atan2(if turn.mirror { -side.x } else { side.x }).to_degrees();
        let rotation = (90.0 * f64::from(self.random.random_range(0..4)) - slope).rem_euclid(360.0);
        Ok(Some(Turn { rotation, ..turn }))
    }

    fn cheapest_first(&self) -> Vec<usize> {
        let Costs { stocks, prices, .. } = self.costs;
        let mut order: Vec<usize> = (0..stocks.len()).collect();
        order.sort_by(|&a, &b| prices[a].total_cmp(&prices[b]).then(stocks[b].area.total_cmp(&stocks[a].area)));
        order
    }

    fn table(&self, panes: Vec<Pane>, others: &[Pane], preferred: Vec<usize>) -> Result<Table> {
        let mut in_store: Vec<usize> =
            self.costs.stocks.iter().map(|stock| if stock.is_roll { 1 } else { stock.quantity }).collect();
        for pane in panes.iter().chain(others) {
            in_store[pane.stock] = in_store[pane.stock].saturating_sub(1);
        }
        let mut plan = Plan { panes, missing: Vec::new() };
        let nest = plan.layout(self.engine)?.to_nest(DETAIL)?;
        // A nest opens its roll by itself.
        for sheet in &nest.sheets()?[plan.panes.len()..] {
            in_store[sheet.stock] = 0;
            plan.panes.push(Pane { stock: sheet.stock, placed: Vec::new() });
        }
        Ok(Table { nest, plan, in_store, preferred })
    }

    /// `None` if the budget ends, or as soon as the result is sure to cost more than `bar`.
    fn fill(&self, mut table: Table, order: &[Item], bar: f64) -> Result<Option<Plan>> {
        for &item in order {
            if !self.engine.spend(0)? || (bar.is_finite() && self.costs.floor(&table.plan) > bar) {
                return Ok(None);
            }
            let is_hopeless = table.plan.missing.last() == Some(&item);
            match if is_hopeless { None } else { self.find_place(&mut table, item)? } {
                Some(placement) => {
                    table.nest.place(placement)?;
                    table.plan.panes[placement.sheet].placed.push((item, placement));
                }
                None => table.plan.missing.push(item),
            }
        }
        table.plan.panes.retain(|pane| !pane.placed.is_empty());
        Ok(Some(table.plan))
    }

    /// On the first sheet with room, or else on a new one.
    fn find_place(&self, table: &mut Table, item: Item) -> Result<Option<Placement>> {
        let panes = &mut table.plan.panes;
        for (sheet, pane) in panes.iter().enumerate().skip(panes.len().saturating_sub(OPEN_PANES)) {
            let room = self.costs.stocks[pane.stock].area * (1.0 + 1e-6) - self.costs.filled(pane);
            if room >= self.costs.parts[item.part].area
                && let Some(placement) = self.best_place(&table.nest, sheet, item)?
            {
                return Ok(Some(placement));
            }
        }
        for &stock in &table.preferred {
            let is_open = panes.iter().any(|pane| pane.stock == stock && pane.placed.is_empty());
            if table.in_store[stock] > 0
                && !is_open
                && self.engine.fits(item.part, stock)?
                && let Some(sheet) = table.nest.open_sheet(stock)?
            {
                table.in_store[stock] -= 1;
                panes.push(Pane { stock, placed: Vec::new() });
                return self.best_place(&table.nest, sheet, item);
            }
        }
        Ok(None)
    }

    fn best_place(&self, nest: &Nest, sheet: usize, item: Item) -> Result<Option<Placement>> {
        let mut candidates = item.turn.map_or(Ok(Vec::new()), |turn| nest.candidates_turned(item.part, sheet, turn))?;
        if candidates.is_empty() {
            candidates = nest.candidates(item.part, sheet)?;
        }
        let gravity = Point::new(1.0, item.downward_pull);
        let height = |candidate: &Placement| candidate.pose.apply(self.centroids[item.part]).dot(gravity);
        Ok(candidates.into_iter().min_by(|a, b| height(a).total_cmp(&height(b))))
    }
}
