//! Whole layouts: one sheet after another, each repeated for as long as its parts last.

use crate::beam::{Beam, Filling};
use crate::catalogue::Catalogue;
use crate::taste::Taste;
use marquetry_sdk::{Engine, Layout, Result};

/// How many of the cheapest stocks are tried for each sheet.
const STOCKS_TRIED: usize = 3;

#[derive(Clone)]
struct Batch {
    bin: usize,
    filling: Filling,
    copies: u32,
}

#[derive(Clone)]
pub struct Plan {
    batches: Vec<Batch>,
    /// Copies, by part.
    pub left: Vec<u32>,
    /// Pieces of stock, by bin.
    stock: Vec<u32>,
}

impl Batch {
    fn parts<'a>(&'a self, catalogue: &'a Catalogue) -> impl Iterator<Item = usize> + 'a {
        self.filling.placed.iter().map(|&(piece, _)| catalogue.pieces[piece].part)
    }

    /// The share of the sheet that its parts cover.
    fn fill(&self, catalogue: &Catalogue) -> f64 {
        self.parts(catalogue).map(|part| catalogue.parts[part].area).sum::<f64>() / catalogue.bins[self.bin].stock.area
    }
}

impl Plan {
    pub fn empty(catalogue: &Catalogue) -> Self {
        Self {
            batches: Vec::new(),
            left: catalogue.parts.iter().map(|part| part.quantity as u32).collect(),
            stock: catalogue.bins.iter().map(|bin| bin.stock.quantity.min(u32::MAX as usize) as u32).collect(),
        }
    }

    fn add(&mut self, catalogue: &Catalogue, batch: Batch) {
        batch.parts(catalogue).for_each(|part| self.left[part] -= batch.copies);
        self.stock[batch.bin] -= batch.copies;
        self.batches.push(batch);
    }

    pub fn pattern_count(&self) -> usize {
        self.batches.len()
    }

    /// Grows as the area that is placed gathers on the sheets that cost least for what they hold. Unlike the cost, it
    /// shows progress long before a sheet is saved.
    pub fn concentration(&self, catalogue: &Catalogue, setup_cost: f64) -> f64 {
        let term = |batch: &Batch| {
            let stock = catalogue.bins[batch.bin].stock;
            let area = f64::from(batch.copies) * batch.fill(catalogue) * stock.area;
            let cost = f64::from(batch.copies) * stock.cost + setup_cost;
            area * (area / cost.max(1e-30)).powi(3)
        };
        self.batches.iter().map(term).sum()
    }

    /// Without its `count` emptiest patterns, and without `others` more that are drawn at random.
    pub fn ruined(&self, engine: &Engine, catalogue: &Catalogue, count: usize, others: usize) -> Result<Self> {
        let mut kept = self.batches.clone();
        kept.sort_by(|a, b| b.fill(catalogue).total_cmp(&a.fill(catalogue)));
        kept.truncate(kept.len().saturating_sub(count));
        for _ in 0..others.min(kept.len()) {
            kept.remove(engine.random_below(kept.len())?);
        }
        let mut ruined = Self::empty(catalogue);
        kept.into_iter().for_each(|batch| ruined.add(catalogue, batch));
        Ok(ruined)
    }

    /// Adds sheets until the parts, the stock or the budget are used up.
    pub fn complete(
        &mut self,
        engine: &Engine,
        catalogue: &Catalogue,
        taste: &Taste,
        by_value: bool,
        effort: usize,
    ) -> Result<()> {
        let prices = taste.prices(catalogue, by_value);
        let gains = if by_value { catalogue.parts.iter().map(|part| part.value).collect() } else { prices.clone() };
        loop {
            let mut batches = Vec::new();
            for (index, bin) in catalogue.bins.iter().enumerate().filter(|&(index, _)| self.stock[index] > 0) {
                let beam = Beam { engine, catalogue, bin, prices: &prices, gains: &gains, taste, effort };
                let filling = beam.fill(&self.left)?;
                batches.extend((!filling.placed.is_empty()).then_some(Batch { bin: index, filling, copies: 1 }));
                if batches.len() == STOCKS_TRIED {
                    break;
                }
            }
            let price = |batch: &Batch| catalogue.bins[batch.bin].stock.cost / batch.filling.gain;
            let Some(mut batch) = batches.into_iter().min_by(|a, b| price(a).total_cmp(&price(b))) else {
                return Ok(());
            };
            let mut counts = vec![0; self.left.len()];
            batch.parts(catalogue).for_each(|part| counts[part] += 1);
            let lasting = self.left.iter().zip(counts).filter_map(|(left, count)| left.checked_div(count));
            batch.copies = lasting.fold(self.stock[batch.bin], u32::min);
            self.add(catalogue, batch);
        }
    }

    /// By part: the material that its copies took, for their prices, over that of all parts. A sheet's waste is shared
    /// among its parts, and the last sheet counts up to their end.
    pub fn relative_costs(&self, catalogue: &Catalogue, prices: &[f64]) -> Vec<f64> {
        let mut taken = vec![0.0; prices.len()];
        let mut priced = vec![0.0; prices.len()];
        for (index, batch) in self.batches.iter().enumerate() {
            let stock = catalogue.bins[batch.bin].stock;
            let used = (batch.filling.end - stock.bounds.left) * stock.bounds.height();
            let area = if index + 1 == self.batches.len() { used.min(stock.area) } else { stock.area };
            let whole: f64 = batch.parts(catalogue).map(|part| prices[part]).sum();
            for part in batch.parts(catalogue) {
                taken[part] += f64::from(batch.copies) * prices[part] * area / whole;
                priced[part] += f64::from(batch.copies) * prices[part];
            }
        }
        let mean = taken.iter().sum::<f64>() / priced.iter().sum::<f64>();
        let relative = |(taken, priced): (&f64, &f64)| if *priced > 0.0 { taken / priced / mean } else { 1.0 };
        taken.iter().zip(&priced).map(relative).collect()
    }

    pub fn layout(&self, engine: &Engine, catalogue: &Catalogue) -> Result<Layout> {
        let layout = engine.new_layout()?;
        for batch in &self.batches {
            let sheet = layout.add_sheet(catalogue.bins[batch.bin].stock.index, batch.copies as usize)?;
            for &(piece, at) in &batch.filling.placed {
                let piece = &catalogue.pieces[piece];
                layout.add(sheet, piece.part, piece.pose(at))?;
            }
        }
        Ok(layout)
    }
}
