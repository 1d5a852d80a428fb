//! Getting more onto the stock at hand: a part is forced in, the others make way, and what still overlaps is taken out.

use crate::Search;
use marquetry_sdk::{Figures, Objective, Result};

impl Search<'_> {
    /// Goes on until every part that can be placed is, which it returns, or the budget ends.
    pub fn fill(&self) -> Result<bool> {
        let (engine, by_value) = (self.engine, self.engine.objective()? == Objective::MaxValue);
        let Some(start) = engine.best()? else { return Ok(false) };
        self.overlap.load(&start)?;
        let wanted = self.wanted(by_value)?;
        let worth: Vec<f64> = self.parts.iter().map(|part| if by_value { part.value } else { part.area }).collect();
        let whole: f64 = self.parts.iter().map(|part| worth[part.index] * part.quantity as f64).sum();
        let gain = |figures: Figures| if by_value { figures.value } else { whole - figures.missing_area };
        let (mut current, mut known_best) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
        loop {
            let best = engine.best_figures()?.map_or(0.0, gain);
            if best > known_best * (1.0 + 1e-9) {
                engine.best()?.map_or(Ok(()), |layout| self.overlap.load(&layout))?;
                (current, known_best) = (best, best);
            }
            let left: Vec<usize> = self.left_over(&wanted)?;
            if left.is_empty() || !self.goes_on(1, 1.0)? {
                return Ok(left.is_empty());
            }
            let (before, part) = (self.overlap.snapshot()?, left[engine.random_below(left.len())?]);
            if self.add_opening_a_sheet(part)? {
                let reached = current + worth[part] - self.make_way(&worth)?;
                let mean = current / self.overlap.item_count()?.max(1) as f64;
                let temperature = self.settings.fill_temperature * mean * (1.0 - engine.progress()?);
                if reached >= current + temperature * engine.random()?.ln() {
                    current = reached;
                    if reached > known_best * (1.0 + 1e-9) && engine.offer(&self.overlap.to_layout()?)? {
                        known_best = reached;
                    }
                    continue;
                }
            }
            self.overlap.restore(&before)?;
        }
    }

    /// The parts worth trying. Where all must be placed, one that fits nowhere must not keep the search from going on.
    fn wanted(&self, by_value: bool) -> Result<Vec<usize>> {
        let mut wanted = Vec::new();
        for &part in &self.placeable {
            let mut fits = by_value || self.overlap.remaining(part)? < self.parts[part].quantity;
            for stock in self.stocks.iter().filter(|stock| stock.quantity > 0) {
                fits = fits || self.engine.fits(part, stock.index)?;
            }
            wanted.extend(fits.then_some(part));
        }
        Ok(wanted)
    }

    fn left_over(&self, wanted: &[usize]) -> Result<Vec<usize>> {
        let mut left = Vec::with_capacity(wanted.len());
        for &part in wanted {
            left.extend((self.overlap.remaining(part)? > 0).then_some(part));
        }
        Ok(left)
    }

    /// Stock that is still unused is opened first: a part is left over only if it failed there on rougher outlines.
    fn add_opening_a_sheet(&self, part: usize) -> Result<bool> {
        let stock = &self.stocks[self.engine.random_below(self.stocks.len())?];
        if !stock.is_roll && !self.engine.turns(part, stock.index)?.is_empty() {
            self.overlap.open_sheet(stock.index)?;
        }
        Ok(self.overlap.add(part)?.is_some())
    }

    /// Separates as far as it can, then removes items until nothing overlaps. Returns their worth.
    fn make_way(&self, worth: &[f64]) -> Result<f64> {
        let (overlap, mut lost) = (&self.overlap, 0.0);
        let Some(miss) = self.separate(self.settings.fill_patience, 1.0)? else { return Ok(0.0) };
        overlap.restore(&miss.state)?;
        loop {
            let ends: Vec<usize> =
                overlap.contacts()?.iter().flat_map(|contact| [contact.first, contact.second]).collect();
            // The least worth per overlap that its going ends.
            let mut cheapest = (f64::INFINITY, None);
            for &item in &ends {
                let placement = overlap.item(item)?;
                let price = worth[placement.part] / ends.iter().filter(|&&end| end == item).count() as f64;
                if price < cheapest.0 && !placement.locked {
                    cheapest = (price, Some((item, placement.part)));
                }
            }
            let Some((item, part)) = cheapest.1 else { return Ok(lost) };
            overlap.remove(item)?;
            lost += worth[part];
        }
    }
}
