//! A layout as the search holds it, and what it costs.

use marquetry_sdk::{Engine, Layout, Objective, Part, Placement, Result, Stock, Turn};

/// How much a sheet's used length counts beside the sheet itself. Parts that lie close leave room for more.
const LENGTH_WEIGHT: f64 = 0.2;
/// How much the parts' mean place along a roll counts beside its length.
const PULL_WEIGHT: f64 = 0.25;
/// A little, so that the lowest of the leftmost places wins.
pub const USUAL_PULL: f64 = 0.02;

/// One copy of a part, and how it chooses its place.
#[derive(Clone, Copy, PartialEq)]
pub struct Item {
    pub part: usize,
    /// The orientation that it tries first. Without one it takes the best.
    pub turn: Option<Turn>,
    /// How much a unit of height counts against a unit of length.
    pub downward_pull: f64,
}

#[derive(Clone)]
pub struct Pane {
    pub stock: usize,
    /// In the order in which they were placed.
    pub placed: Vec<(Item, Placement)>,
}

#[derive(Default)]
pub struct Plan {
    pub panes: Vec<Pane>,
    pub missing: Vec<Item>,
}

impl Item {
    fn of(part: usize) -> Self {
        Self { part, turn: None, downward_pull: USUAL_PULL }
    }
}

impl Pane {
    fn end(&self) -> f64 {
        self.placed.iter().map(|(_, placement)| placement.bounds.right).fold(f64::NEG_INFINITY, f64::max)
    }

    pub fn add_to(&self, layout: &Layout) -> Result<()> {
        let sheet = layout.add_sheet(self.stock, 1)?;
        self.placed.iter().try_for_each(|(_, placement)| layout.add(sheet, placement.part, placement.pose))
    }
}

impl Plan {
    /// Parts that fit no stock are left out.
    pub fn of(engine: &Engine, layout: &Layout) -> Result<Self> {
        let mut left: Vec<usize> = engine.parts()?.iter().map(|part| part.quantity).collect();
        let mut plan = Self::default();
        for (index, sheet) in layout.sheets()?.into_iter().enumerate() {
            let placements = layout.placements(index)?;
            for placement in &placements {
                left[placement.part] = left[placement.part].saturating_sub(sheet.copies);
            }
            let placed: Vec<_> =
                placements.into_iter().map(|placement| (Item::of(placement.part), placement)).collect();
            if !placed.is_empty() {
                plan.panes.extend(std::iter::repeat_n(Pane { stock: sheet.stock, placed }, sheet.copies));
            }
        }
        let stocks = engine.stocks()?;
        for (part, &count) in left.iter().enumerate().filter(|(_, count)| **count > 0) {
            for stock in &stocks {
                if engine.spend(0)? && engine.fits(part, stock.index)? {
                    plan.missing.extend(std::iter::repeat_n(Item::of(part), count));
                    break;
                }
            }
        }
        Ok(plan)
    }

    pub fn layout(&self, engine: &Engine) -> Result<Layout> {
        let layout = engine.new_layout()?;
        self.panes.iter().try_for_each(|pane| pane.add_to(&layout))?;
        Ok(layout)
    }
}

/// All costs are areas of the cheapest stock.
pub struct Costs {
    pub parts: Vec<Part>,
    pub stocks: Vec<Stock>,
    pub mean_area: f64,
    /// By stock, for a unit of area. Where the job asks for value, stock is free.
    pub prices: Vec<f64>,
    /// By part, for each copy that is left out.
    pub penalties: Vec<f64>,
}

impl Costs {
    pub fn new(engine: &Engine) -> Result<Self> {
        let parts = engine.parts()?;
        let stocks = engine.stocks()?;
        let total = |of: fn(&Part) -> f64| parts.iter().map(|part| part.quantity as f64 * of(part)).sum::<f64>();
        let area = total(|part| part.area);
        let mut prices: Vec<f64> =
            stocks.iter().map(|stock| if stock.is_roll { 1.0 } else { stock.cost / stock.area }).collect();
        let cheapest = prices.iter().copied().filter(|&price| price > 0.0).reduce(f64::min).unwrap_or(1.0);
        prices.iter_mut().for_each(|price| *price /= cheapest);
        let penalties = if engine.objective()? == Objective::MaxValue {
            prices.fill(0.0);
            let value = total(|part| part.value).max(f64::MIN_POSITIVE);
            parts.iter().map(|part| 5.0 * area * part.value / value).collect()
        } else {
            // No saving of stock makes up for a part.
            let whole = |stock: &Stock| if stock.is_roll { area } else { stock.area * prices[stock.index].max(1.0) };
            let dearest = stocks.iter().map(whole).fold(0.0, f64::max);
            let smallest = parts.iter().map(|part| part.area).fold(f64::INFINITY, f64::min);
            parts.iter().map(|part| 10.0 * dearest * part.area / smallest).collect()
        };
        Ok(Self { mean_area: area / total(|_| 1.0), parts, stocks, prices, penalties })
    }

    pub fn filled(&self, pane: &Pane) -> f64 {
        pane.placed.iter().map(|(item, _)| self.parts[item.part].area).sum()
    }

    /// The area of the stock's bounds up to the last part.
    fn used(&self, pane: &Pane) -> f64 {
        let bounds = self.stocks[pane.stock].bounds;
        (pane.end() - bounds.left).max(0.0) * bounds.height()
    }

    /// What the search lowers. A part costs less on a fuller sheet, so the emptiest one drains.
    pub fn of_pane(&self, pane: &Pane) -> f64 {
        let stock = &self.stocks[pane.stock];
        if pane.placed.is_empty() {
            0.0
        } else if stock.is_roll {
            let moment = |(item, placement): &(Item, Placement)| self.parts[item.part].area * placement.bounds.right;
            let mean_place = pane.placed.iter().map(moment).sum::<f64>() / self.filled(pane);
            self.used(pane) + PULL_WEIGHT * mean_place * stock.bounds.height()
        } else {
            let empty = 1.0 - self.filled(pane) / stock.area;
            self.prices[pane.stock] * stock.area * (1.0 - empty * empty / 2.0) + LENGTH_WEIGHT * self.used(pane)
        }
    }

    /// No plan that grows from this one costs less.
    pub fn floor(&self, plan: &Plan) -> f64 {
        let least = |pane: &Pane| if self.stocks[pane.stock].is_roll { self.used(pane) } else { self.of_pane(pane) };
        plan.panes.iter().map(least).sum::<f64>() + self.of_missing(&plan.missing)
    }

    pub fn of_missing(&self, missing: &[Item]) -> f64 {
        missing.iter().map(|item| self.penalties[item.part]).sum()
    }

    /// Ranks plans as the job's objective does: by what is missing, then by the stock, then by the largest offcut.
    pub fn standing(&self, plan: &Plan) -> [f64; 3] {
        // Sums are taken by part and by stock, so that they do not depend on the plan's order.
        let mut missing = vec![0.0; self.parts.len()];
        plan.missing.iter().for_each(|item| missing[item.part] += self.penalties[item.part]);
        let mut spent = vec![0.0; self.stocks.len()];
        let mut offcut = 0.0_f64;
        for pane in &plan.panes {
            let stock = &self.stocks[pane.stock];
            if stock.is_roll {
                spent[pane.stock] += self.used(pane);
            } else {
                spent[pane.stock] += stock.cost;
                offcut = offcut.max(stock.bounds.width() * stock.bounds.height() - self.used(pane));
            }
        }
        [missing.iter().sum(), spent.iter().sum(), -offcut]
    }
}
