//! Material and cutting in one measure: what the material in all the parts costs is 1.

use crate::edges::Edges;
use marquetry_sdk::{Engine, Result, Sheet, Stock};

/// The share of its price at which the largest offcut is credited. At the full price, one more sheet would be free.
const OFFCUT_WORTH: f64 = 0.5;

pub struct Prices {
    /// Of a unit of length.
    pub cut: f64,
    /// Of a unit of area, on the cheapest stock that costs anything.
    area: f64,
    /// Of a unit of the job's own costs.
    money: f64,
    setup_cost: f64,
    stocks: Vec<Stock>,
}

impl Prices {
    pub fn new(engine: &Engine, edges: &Edges, cutting_cost: f64) -> Result<Self> {
        let parts = engine.parts()?;
        let stocks = engine.stocks()?;
        let area: f64 = parts.iter().map(|part| part.quantity as f64 * part.area).sum();
        let length: f64 = parts.iter().map(|part| part.quantity as f64 * edges.perimeters[part.index]).sum();
        let priced = stocks.iter().filter(|stock| !stock.is_roll && stock.cost > 0.0);
        let cheapest = priced.map(|stock| stock.cost / stock.area).reduce(f64::min).unwrap_or(1.0);
        let per = |total: f64| if total > 0.0 { total.recip() } else { 0.0 };
        Ok(Self {
            cut: cutting_cost * per(length),
            area: per(area),
            money: per(cheapest * area),
            setup_cost: engine.setup_cost()?,
            stocks,
        })
    }

    pub fn of_material(&self, sheets: &[Sheet]) -> f64 {
        let price = |(index, sheet): (usize, &Sheet)| {
            let stock = &self.stocks[sheet.stock];
            match stock.is_roll {
                true => self.of_length(sheets, index) * sheet.end,
                false => self.money * (sheet.copies as f64 * stock.cost + self.setup_cost),
            }
        };
        let offcut = sheets.iter().map(|sheet| self.offcut(sheet)).fold(0.0, f64::max);
        sheets.iter().enumerate().map(price).sum::<f64>() - OFFCUT_WORTH * self.area * offcut
    }

    /// What it costs to use one more unit of length of a sheet.
    pub fn of_length(&self, sheets: &[Sheet], index: usize) -> f64 {
        let stock = &self.stocks[sheets[index].stock];
        let full = self.area * stock.bounds.height();
        if stock.is_roll {
            return full;
        }
        let has_largest_offcut = sheets.iter().all(|other| self.offcut(other) <= self.offcut(&sheets[index]));
        if has_largest_offcut { OFFCUT_WORTH * full } else { 0.0 }
    }

    /// On a shaped sheet it is an estimate.
    fn offcut(&self, sheet: &Sheet) -> f64 {
        let Stock { is_roll, area, bounds, .. } = self.stocks[sheet.stock];
        if is_roll { 0.0 } else { area * (bounds.right - sheet.end) / bounds.width() }
    }
}
