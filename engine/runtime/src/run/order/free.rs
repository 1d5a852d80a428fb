//! Stock that costs nothing is used first. But where it holds all parts, every layout costs the same, and a search would
//! be content with any. It is then asked for the least area instead.

use super::Order;
use super::attempt::Task;
use super::limit::Limit;
use crate::Result;
use marquetry_model::{Job, Objective, Stock};

fn is_free(stock: &Stock) -> bool {
    stock.cost == Some(0.0)
}

/// Whether there is more than one piece of it, and nothing else to pay for.
pub(super) fn is_plentiful(job: &Job) -> bool {
    let free = job.stock.iter().filter(|stock| is_free(stock));
    let pieces: u64 = free.map(|stock| u64::from(stock.quantity.unwrap_or(u32::MAX))).sum();
    pieces > 1 && job.objective() == Objective::MinCost && job.setup_cost() == 0.0
}

impl Order<'_, '_> {
    pub(super) fn needs_only_free_stock(&self, share: usize) -> bool {
        let share = &self.shares[share];
        let pays_nothing = share.sheets.iter().all(|sheet| is_free(&self.job.stock[sheet.stock]));
        pays_nothing && !share.is_short() && is_plentiful(self.job)
    }

    pub(super) fn save_free_stock(&mut self, index: usize, limit: Limit) -> Result<()> {
        let mut stock = self.stock_left_for(index);
        stock.retain(|&(stock, _)| is_free(&self.job.stock[stock]));
        let share = &self.shares[index];
        let task = Task { ignores_prices: true, ..Task::new(share.demand.clone(), share.sheets.clone(), stock) };
        let Some(found) = self.attempt(index, task, limit)? else { return Ok(()) };
        let share = &mut self.shares[index];
        share.is_settled = share.adopt(self.job, found.sheets) && found.is_optimal;
        share.bound = Some(0.0);
        self.publish();
        Ok(())
    }
}
