//! What the search needs to know of the job.

use marquetry_sdk::{Engine, Part, Result, Stock};

pub struct Facts {
    pub parts: Vec<Part>,
    pub stocks: Vec<Stock>,
    /// The stock of which the job has any.
    pub in_stock: Vec<usize>,
    /// The parts that are ordered, and have an orientation on some stock.
    pub placeable: Vec<usize>,
    /// The square root of a part's hull area, on average over all copies.
    pub mean_size: f64,
    /// Whether some part may take a whole range of angles.
    pub turns_freely: bool,
}

impl Facts {
    pub fn read(engine: &Engine) -> Result<Self> {
        let parts = engine.parts()?;
        let stocks = engine.stocks()?;
        let in_stock: Vec<usize> = stocks.iter().filter(|stock| stock.quantity > 0).map(|stock| stock.index).collect();
        let mut placeable = Vec::new();
        let mut turns_freely = false;
        for part in parts.iter().filter(|part| part.quantity > 0) {
            for &stock in &in_stock {
                if !engine.turns(part.index, stock)?.is_empty() {
                    placeable.push(part.index);
                    turns_freely |= engine.turns_freely(part.index, stock)?;
                    break;
                }
            }
        }
        let copies: usize = parts.iter().map(|part| part.quantity).sum();
        let sizes: f64 = parts.iter().map(|part| part.hull_area.sqrt() * part.quantity as f64).sum();
        Ok(Self { parts, stocks, in_stock, placeable, mean_size: sizes / copies.max(1) as f64, turns_freely })
    }

    pub fn largest_first(&self, mut parts: Vec<usize>) -> Vec<usize> {
        parts.sort_by(|&a, &b| self.parts[b].area.total_cmp(&self.parts[a].area));
        parts
    }

    /// Whether there is a roll, or a sheet for every copy.
    pub fn has_endless_stock(&self) -> bool {
        let copies: usize = self.parts.iter().map(|part| part.quantity).sum();
        self.stocks.iter().any(|stock| stock.quantity >= if stock.is_roll { 1 } else { copies })
    }

    /// Any stock of which the job has some.
    pub fn random_stock(&self, engine: &Engine) -> Result<usize> {
        Ok(self.in_stock[engine.random_below(self.in_stock.len())?])
    }
}
