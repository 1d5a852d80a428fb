//! `renest`: nests a few sheets anew, each thread its own, and keeps what is cheaper or leaves a larger offcut.
//!
//! Unlike `refill`, it can trade sheets for other stock, and move parts that a rule ties together.

use crate::order::Order;
use crate::pattern::{Counts, Pattern};
use marquetry_sdk::{Description, Engine, Objective, Options, Result, Strategy};

marquetry_sdk::options! {
    pub struct Renest {
        /// The most sheets in one sub-job. With no more than this in all, the step does nothing.
        group: usize = 3, 1..=100;
        /// About how many times each sheet is nested anew.
        passes: usize = 4, 1..=1000;
        /// Also run on one kind of stock and without tied parts, where `refill` does better.
        always: bool = false;
    }
}

/// The least share of the budget for one sub-job.
const LEAST_SHARE: f64 = 0.005;

impl Strategy for Renest {
    fn describe() -> Description {
        let help =
            "Has the inner strategy nest a few sheets anew at a time. For mixed stock, and parts that belong together.";
        crate::describe("renest", help).options::<Self>()
    }

    fn new(engine: &Engine) -> Result<Self> {
        crate::require_inner(engine)?;
        Self::read(engine)
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        if engine.objective()? != Objective::MinCost {
            return Ok(());
        }
        let order = Order::read(engine, 1.0)?;
        let Some(sheets) = order.start()?.map(|start| start.sheets).filter(|&sheets| sheets > self.group) else {
            return Ok(());
        };
        if !self.always && order.stocks.len() == 1 && !order.is_tied.contains(&true) {
            return Ok(());
        }
        let groups = engine.thread_count()?.min(sheets / self.group);
        let share = ((groups * self.group) as f64 / (self.passes * sheets) as f64).max(LEAST_SHARE);
        let mut patterns = order.best_patterns()?;
        while engine.spend(1)? {
            self.renest(&order, &mut patterns, groups, share)?;
            if !order.offer(&Pattern::layout_of(engine, &patterns)?)? {
                patterns = order.best_patterns()?;
            }
        }
        Ok(())
    }
}

impl Renest {
    fn renest(&self, order: &Order, patterns: &mut Vec<Pattern>, groups: usize, share: f64) -> Result<()> {
        let engine = order.engine;
        let mut spare_stock = order.stock_left_by(&*patterns);
        let mut rounds = Vec::new();
        for group in 0..groups {
            let sheets = self.take_group(order, patterns, group == 0)?;
            let mut parts = Counts::default();
            let mut stock = vec![0; spare_stock.len()];
            for sheet in &sheets {
                parts.add(&sheet.counts, 1);
                stock[sheet.stock] += 1;
            }
            for (own, spare) in stock.iter_mut().zip(&mut spare_stock) {
                let lent = (*spare).min(self.group);
                *own += lent;
                *spare -= lent;
            }
            let sub_job = order.packing(&stock, &parts)?;
            let start = Pattern::layout_of(engine, &sheets)?;
            sub_job.start_from(&start)?;
            sub_job.submit(share)?;
            rounds.push((sub_job, start, sheets));
        }
        for (sub_job, start, sheets) in rounds {
            match sub_job.result()? {
                Some(layout) if layout.beats(&start)? => patterns.extend(Pattern::all_of(engine, &layout)?),
                _ => patterns.extend(sheets),
            }
        }
        Ok(())
    }

    /// Takes random sheets out of the patterns. The first is the emptiest of all, or else the emptier of two.
    fn take_group(&self, order: &Order, patterns: &mut Vec<Pattern>, with_emptiest: bool) -> Result<Vec<Pattern>> {
        let mut sheets = Vec::new();
        let size = self.group.min(2 + order.engine.random_below(self.group)?);
        while sheets.len() < size && !patterns.is_empty() {
            let draw = || order.engine.random_below(patterns.len());
            let candidates = match sheets.len() {
                0 if with_emptiest => (0..patterns.len()).collect(),
                0 => vec![draw()?, draw()?],
                _ => vec![draw()?],
            };
            let emptiest =
                candidates.into_iter().min_by(|&a, &b| order.fill(&patterns[a]).total_cmp(&order.fill(&patterns[b])));
            let pattern = &mut patterns[emptiest.unwrap_or(0)];
            sheets.push(pattern.cut(1));
            pattern.copies -= 1;
            patterns.retain(|pattern| pattern.copies > 0);
        }
        Ok(sheets)
    }
}
