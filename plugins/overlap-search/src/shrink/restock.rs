//! Trading sheets for cheaper ones.

use crate::Separator;
use marquetry_sdk::{Result, Sheet, Stock};

/// Random trades that are drawn; the one that leaves the most room is tried.
const DRAWS: usize = 12;

struct Trade {
    /// Sheets, in rising order.
    closed: Vec<usize>,
    /// Stock.
    opened: Vec<usize>,
}

/// Replaces one or two of the overlap's sheets with up to three that cost less, and adds their parts again where they
/// overlap least. False if no such trade was found that leaves enough area.
pub fn trade(separator: &Separator) -> Result<bool> {
    let Separator { overlap, facts, .. } = separator;
    let Some(Trade { closed, opened }) = draw_trade(separator)? else { return Ok(false) };
    let items = overlap.items()?;
    let homeless: Vec<_> = items.iter().filter(|item| closed.contains(&item.sheet)).collect();
    if homeless.iter().any(|item| item.locked) {
        return Ok(false);
    }
    closed.iter().rev().try_for_each(|&sheet| overlap.close_sheet(sheet))?;
    for stock in opened {
        if overlap.open_sheet(stock)?.is_none() {
            return Ok(false);
        }
    }
    for part in facts.largest_first(homeless.iter().map(|item| item.part).collect()) {
        if !separator.goes_on(1.0)? || overlap.add(part)?.is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}

fn draw_trade(separator: &Separator) -> Result<Option<Trade>> {
    let Separator { engine, overlap, facts, .. } = separator;
    let sheets = overlap.sheets()?;
    let spare_area: f64 = sheets.iter().map(|sheet| facts.stocks[sheet.stock].area - sheet.filled).sum();
    let mut most_room = -1e-9 * spare_area;
    let mut best = None;
    for _ in 0..DRAWS {
        let mut closed =
            (0..1 + engine.random_below(2)?).map(|_| engine.random_below(sheets.len())).collect::<Result<Vec<_>>>()?;
        closed.sort_unstable();
        closed.dedup();
        let opened = (0..1 + engine.random_below(closed.len() + 1)?).map(|_| facts.random_stock(engine));
        let trade = Trade { closed, opened: opened.collect::<Result<_>>()? };
        let [old_area, new_area] = trade.sums(&sheets, &facts.stocks, |stock| stock.area);
        let [old_cost, new_cost] = trade.sums(&sheets, &facts.stocks, |stock| stock.cost);
        let room = spare_area + new_area - old_area;
        if new_cost < old_cost * (1.0 - 1e-9) && room >= most_room && trade.is_in_stock(&sheets, &facts.stocks) {
            most_room = room;
            best = Some(trade);
        }
    }
    Ok(best)
}

impl Trade {
    /// An amount over the sheets that it closes, and over those that it opens.
    fn sums(&self, sheets: &[Sheet], stocks: &[Stock], amount: fn(&Stock) -> f64) -> [f64; 2] {
        let closed = self.closed.iter().map(|&sheet| amount(&stocks[sheets[sheet].stock]));
        [closed.sum(), self.opened.iter().map(|&stock| amount(&stocks[stock])).sum()]
    }

    fn is_in_stock(&self, sheets: &[Sheet], stocks: &[Stock]) -> bool {
        let kept = (0..sheets.len()).filter(|sheet| !self.closed.contains(sheet)).map(|sheet| sheets[sheet].stock);
        let used: Vec<usize> = kept.chain(self.opened.iter().copied()).collect();
        self.opened.iter().all(|&stock| used.iter().filter(|&&other| other == stock).count() <= stocks[stock].quantity)
    }
}
