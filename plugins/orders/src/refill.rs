//! `refill`: the parts of the emptiest sheet go into a pool, and each other sheet in turn takes what it can from there.
//!
//! A sheet may give parts back for more valuable ones, so the pool keeps changing as it shrinks. Its work is linear in
//! the sheets, and each thread has a sheet of its own.

use crate::order::Order;
use crate::pattern::{Counts, Pattern};
use marquetry_sdk::{Description, Engine, Objective, Options, Result, Strategy};

marquetry_sdk::options! {
    pub struct Refill {
        /// With fewer sheets than this, the step does nothing.
        sheets: usize = 3, 2..=1_000_000;
        /// How many times each sheet is refilled. Each pass is longer than the one before.
        passes: usize = 5, 1..=1000;
        /// A part is worth its area to this power, so that small ones are kept for the gaps.
        worth_power: f64 = 1.1, 0.5..=3.0;
    }
}

/// The least share of the budget for one sub-job. A larger order has only its emptiest sheets refilled.
const LEAST_SHARE: f64 = 0.002;
/// So few parts are better searched all together.
const FEW_PARTS: usize = 12;
/// A sheet that is this full can take no more.
const FULL: f64 = 0.9999;
/// Packing the pool gets the time of this many sheets: between passes, and at the end.
const TAIL_SHEETS: [f64; 2] = [0.7, 0.8];

struct State<'a> {
    order: &'a Order<'a>,
    patterns: Vec<Pattern>,
    /// The parts that are on none of them.
    pool: Counts,
    /// The sheets on which the pool lay when it was last packed.
    tail: Vec<Pattern>,
}

impl Strategy for Refill {
    fn describe() -> Description {
        let help = "Empties the last sheet: the inner strategy fills each other sheet further with its parts.";
        crate::describe("refill", help).options::<Self>()
    }

    fn new(engine: &Engine) -> Result<Self> {
        crate::require_inner(engine)?;
        Self::read(engine)
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        if engine.objective()? == Objective::MinLength {
            return Ok(());
        }
        let order = Order::read(engine, self.worth_power)?;
        let Some(start) = order.start()?.filter(|start| start.sheets >= self.sheets && start.placed > FEW_PARTS) else {
            return Ok(());
        };
        let tied: Counts = order.demand.iter().filter(|&(part, _)| order.is_tied[part]).collect();
        if 2 * tied.copies() > order.demand.copies() {
            return Ok(());
        }
        let mut state = State::from_best(&order)?;
        let threads = engine.thread_count()? as f64;
        let sheets = (state.patterns.iter().map(weight).sum::<f64>() / threads).max(1.0);
        // Among few sheets, a search of all together can still gain, so some of the budget is left to the next step.
        let own_end = 1.0 - 2.0 / (start.sheets as f64).powi(2);
        let passes_end = own_end * (1.0 - TAIL_SHEETS[1] / (sheets + 3.0));
        for pass in 1..=self.passes {
            let end = passes_end * (pass as f64 / self.passes as f64).powf(1.5);
            let for_tail = order.share_until(end)? * TAIL_SHEETS[0] / (sheets + 2.0);
            state.refill_all(end - for_tail)?;
            if state.pool.is_empty() || !engine.spend(0)? {
                break;
            }
            let share = if pass == self.passes { order.share_until(own_end)? } else { for_tail };
            // A rule that no sub-job sees is better left to a search of the whole.
            if !state.offer_with_pool(share)? {
                break;
            }
        }
        Ok(())
    }
}

/// How much of the time a pattern deserves.
fn weight(pattern: &Pattern) -> f64 {
    (pattern.copies as f64).powf(0.7)
}

impl<'a> State<'a> {
    fn from_best(order: &'a Order) -> Result<Self> {
        let patterns = order.best_patterns()?;
        let mut pool = Counts::default();
        for (part, count) in order.left_by(&patterns).iter() {
            let mut has_a_place = count < order.demand.of(part);
            for stock in order.stocks.iter().filter(|stock| stock.quantity > 0) {
                has_a_place = has_a_place || order.engine.fits(part, stock.index)?;
            }
            pool.extend(has_a_place.then_some((part, count)));
        }
        let mut state = Self { order, pool, patterns, tail: Vec::new() };
        if state.pool.is_empty() {
            state.empty_a_sheet();
        }
        Ok(state)
    }

    /// Takes the sheet that costs most for what it holds.
    fn empty_a_sheet(&mut self) {
        let price = |pattern: &Pattern| self.order.stocks[pattern.stock].cost / pattern.counts.sum(&self.order.worths);
        let unlocked = (0..self.patterns.len()).filter(|&index| !self.patterns[index].has_locks);
        if let Some(index) = unlocked.max_by(|&a, &b| price(&self.patterns[a]).total_cmp(&price(&self.patterns[b]))) {
            self.pool.add(&self.patterns[index].counts, 1);
            self.tail.insert(0, self.patterns[index].cut(1));
            self.patterns[index].copies -= 1;
            self.patterns.retain(|pattern| pattern.copies > 0);
        }
    }

    /// Refills each pattern once, the emptiest first, by the share `end` of the budget.
    fn refill_all(&mut self, end: f64) -> Result<()> {
        let Order { engine, .. } = self.order;
        let threads = engine.thread_count()?;
        let mut waiting: Vec<Pattern> =
            self.patterns.extract_if(.., |pattern| self.order.fill(pattern) < FULL).collect();
        // Patterns that are solved side by side should deserve the same time.
        waiting.sort_by(|a, b| b.copies.cmp(&a.copies).then(self.order.fill(a).total_cmp(&self.order.fill(b))));
        while !waiting.is_empty() && engine.spend(0)? && engine.progress()? < end {
            let time_left: f64 = waiting.chunks(threads).map(|round| weight(&round[0])).sum();
            let share = self.order.share_until(end)? * weight(&waiting[0]) / time_left;
            let round: Vec<Pattern> = waiting.drain(..threads.min(waiting.len())).collect();
            self.refill(round, share.max(LEAST_SHARE))?;
            if self.pool.is_empty() {
                break;
            }
        }
        self.patterns.extend(waiting);
        if self.pool.is_empty() && self.order.offer(&Pattern::layout_of(engine, &self.patterns)?)? {
            self.tail.clear();
            self.empty_a_sheet();
            if !self.pool.is_empty() && engine.spend(1)? && engine.progress()? < end {
                return self.refill_all(end);
            }
        }
        Ok(())
    }

    /// Solves the patterns side by side, each with its own portion of the pool.
    fn refill(&mut self, round: Vec<Pattern>, share: f64) -> Result<()> {
        let order = self.order;
        let mut sub_jobs = Vec::new();
        for (pattern, portion) in round.iter().zip(self.deal_pool(round.len())?) {
            let mut parts = portion.divided_by(self.copies_to_serve(pattern, &portion)?);
            parts.add(&pattern.counts, 1);
            let sub_job = order.filling(pattern.stock, &parts)?;
            sub_job.start_from(&pattern.layout)?;
            sub_job.submit(share)?;
            sub_jobs.push((sub_job, portion));
        }
        for (mut old, (sub_job, portion)) in round.into_iter().zip(sub_jobs) {
            let is_fuller =
                |new: &Pattern| new.counts.sum(&order.worths) > old.counts.sum(&order.worths) * (1.0 + 1e-9);
            if let Some(new) = order.patterns_from(&sub_job)?.pop().filter(is_fuller) {
                let mut taken = new.counts.clone();
                taken.remove(&old.counts, 1);
                let copies = portion.times(&taken).min(old.copies);
                self.pool.add(&old.counts, copies);
                self.pool.remove(&new.counts, copies);
                old.copies -= copies;
                self.patterns.push(new.cut(copies));
            }
            self.patterns.extend((old.copies > 0).then_some(old));
        }
        Ok(())
    }

    /// Deals out the copies in turn, from a random hand for each part. Tied parts stay behind.
    fn deal_pool(&self, hands: usize) -> Result<Vec<Counts>> {
        let mut portions = vec![Counts::default(); hands];
        for (part, count) in self.pool.iter().filter(|&(part, _)| !self.order.is_tied[part]) {
            let first = self.order.engine.random_below(hands)?;
            for (hand, portion) in portions.iter_mut().enumerate() {
                portion.extend([(part, (count + (first + hand) % hands) / hands)]);
            }
        }
        Ok(portions)
    }

    /// How many of a pattern's copies the portion can serve, and still leave each a fair choice of its parts.
    fn copies_to_serve(&self, pattern: &Pattern, portion: &Counts) -> Result<usize> {
        if self.order.engine.setup_cost()? > 0.0 {
            return Ok(pattern.copies);
        }
        let kinds = portion.iter().count();
        let serves = |copies: &usize| 3 * portion.iter().filter(|(_, count)| count >= copies).count() >= kinds;
        Ok((1..=pattern.copies).take_while(serves).last().unwrap_or(1))
    }

    /// Packs the pool on the stock that is left, and offers the whole. False if that breaks a rule.
    fn offer_with_pool(&mut self, share: f64) -> Result<bool> {
        let order = self.order;
        let stock = order.stock_left_by(&self.patterns);
        if !self.tail.is_empty() {
            let sub_job = order.packing(&stock, &self.pool)?;
            sub_job.start_from(&Pattern::layout_of(order.engine, &self.tail)?)?;
            sub_job.submit(share)?;
            self.tail = order.patterns_from(&sub_job)?;
        }
        let whole = Pattern::layout_of(order.engine, self.patterns.iter().chain(&self.tail))?;
        order.offer(&whole)
    }
}
