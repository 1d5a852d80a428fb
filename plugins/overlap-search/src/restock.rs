//! Trading sheets for cheaper ones.

use crate::Search;
use marquetry_sdk::Result;

/// Random trades that are drawn; the one that leaves the most room is tried.
const DRAWS: usize = 12;

impl Search<'_> {
    /// Replaces one or two sheets with up to three that cost less, and adds their parts again where they overlap least.
    /// False if no such trade was found that leaves enough area.
    pub fn restock(&self) -> Result<bool> {
        let Some((closed, opened)) = self.draw_trade()? else { return Ok(false) };
        let items = self.overlap.items()?;
        let homeless: Vec<_> = items.iter().filter(|item| closed.contains(&item.sheet)).collect();
        if homeless.iter().any(|item| item.locked) {
            return Ok(false);
        }
        closed.iter().rev().try_for_each(|&sheet| self.overlap.close_sheet(sheet))?;
        for stock in opened {
            if self.overlap.open_sheet(stock)?.is_none() {
                return Ok(false);
            }
        }
        for part in self.largest_first(homeless.iter().map(|item| item.part).collect()) {
            if !self.goes_on(0, 1.0)? || self.overlap.add(part)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The sheets to close, in rising order, and the stock to open.
    fn draw_trade(&self) -> Result<Option<(Vec<usize>, Vec<usize>)>> {
        let (engine, sheets) = (self.engine, self.overlap.sheets()?);
        let spare_area: f64 = sheets.iter().map(|sheet| self.stocks[sheet.stock].area - sheet.filled).sum();
        let draw =
            |count: usize, below: usize| (0..count).map(|_| engine.random_below(below)).collect::<Result<Vec<_>>>();
        let mut best = (-1e-9 * spare_area, None);
        for _ in 0..DRAWS {
            let mut closed = draw(1 + engine.random_below(2)?, sheets.len())?;
            closed.sort_unstable();
            closed.dedup();
            let opened = draw(1 + engine.random_below(closed.len() + 1)?, self.stocks.len())?;
            let kept = (0..sheets.len()).filter(|sheet| !closed.contains(sheet)).map(|sheet| sheets[sheet].stock);
            let after: Vec<usize> = kept.chain(opened.iter().copied()).collect();
            let in_stock = opened
                .iter()
                .all(|stock| after.iter().filter(|&used| used == stock).count() <= self.stocks[*stock].quantity);
            let change = |of: fn(&marquetry_sdk::Stock) -> f64| {
                opened.iter().map(|&stock| of(&self.stocks[stock])).sum::<f64>()
                    / closed.iter().map(|&sheet| of(&self.stocks[sheets[sheet].stock])).sum::<f64>()
            };
            let closed_area: f64 = closed.iter().map(|&sheet| self.stocks[sheets[sheet].stock].area).sum();
            let room = spare_area + closed_area * (change(|stock| stock.area) - 1.0);
            if in_stock && change(|stock| stock.cost) < 1.0 - 1e-9 && room >= best.0 {
                best = (room, Some((closed, opened)));
            }
        }
        Ok(best.1)
    }
}
