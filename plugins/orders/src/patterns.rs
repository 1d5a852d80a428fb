//! `patterns`: fills one sheet with a fair share of the order, and cuts it as often as the parts last; then the next.
//!
//! The time then goes to a few sheets, each of which counts many times.

use crate::order::Order;
use crate::pattern::{Counts, Pattern};
use marquetry_sdk::{Description, Engine, Options, Result, Strategy};

marquetry_sdk::options! {
    pub struct Patterns {
        /// A sheet chooses among at least this many times the parts that it is expected to hold.
        choice: f64 = 1.45, 1.0..=10.0;
        /// A part is worth its area to this power, so that small ones are kept for the gaps.
        worth_power: f64 = 1.1, 0.5..=3.0;
        /// The step ends if its first, quick layout has this much less utilisation than the best.
        give_up: f64 = 0.02, 0.0..=1.0;
        /// Do nothing unless the job has a `setup_cost`.
        only_for_setups: bool = false;
    }
}

/// The shares of the budget at which a layout is complete.
const PASSES: [f64; 3] = [0.08, 0.28, 1.0];
/// A pattern is cut as often as this share of the order's area can keep up with. So it is no pick of the numerous parts.
const FAIR_SHARE: f64 = 0.75;
/// The last parts are packed together once they fill no more sheets than this.
const TAIL_SHEETS: f64 = 1.6;
/// To save setups, a sheet may hold as little as this share of what it could.
const LEAST_FILL: f64 = 0.25;
/// Fewer copies of the first pattern save too little time, unless setups cost.
const LEAST_REPEATS: usize = 5;
/// With more patterns than this, each would get too little time.
const MOST_PATTERNS: f64 = 60.0;

struct Planner<'a> {
    order: Order<'a>,
    choice: f64,
    setup_cost: f64,
    /// The share of a sheet that a good pattern covers.
    usual_fill: f64,
    /// Patterns to start from.
    known: Vec<Pattern>,
    /// Those with locked parts, which stay as they are.
    fixed: Vec<Pattern>,
}

impl Strategy for Patterns {
    fn describe() -> Description {
        let help =
            "For orders with many copies of each part: the inner strategy fills a few sheets, each cut many times.";
        crate::describe("patterns", help).options::<Self>()
    }

    fn new(engine: &Engine) -> Result<Self> {
        crate::require_inner(engine)?;
        Self::read(engine)
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        let Some((order, before)) = Order::of_repeatable_sheets(engine, self.worth_power, self.only_for_setups)? else {
            return Ok(());
        };
        let known = order.best_patterns()?;
        let fixed = known.iter().filter(|pattern| pattern.has_locks).cloned().collect();
        let mut planner = Planner {
            order,
            choice: self.choice,
            setup_cost: engine.setup_cost()?,
            usual_fill: before.utilisation,
            known,
            fixed,
        };
        if !planner.would_repeat(before.sheets) {
            return Ok(());
        }
        for end in PASSES {
            let patterns = planner.plan(end)?;
            let layout = Pattern::layout_of(engine, &patterns)?;
            let figures = layout.figures()?;
            if !planner.order.offer(&layout)?
                || figures.score > before.score + self.give_up / before.utilisation.powi(2)
            {
                break;
            }
            planner.usual_fill = planner.usual_fill.max(figures.utilisation);
            planner.correct_worths(&patterns)?;
            planner.known = patterns;
        }
        Ok(())
    }
}

impl Planner<'_> {
    /// Whether a plan would repeat its patterns, and not have too many.
    fn would_repeat(&self, sheets: usize) -> bool {
        let left = self.order.left_by(&self.fixed);
        let stock = self.order.stock_left_by(&self.fixed);
        let Some(first) = self.cheapest_stock(&left, &stock) else { return false };
        let repeats = self.repeats(&left, first, stock[first]);
        repeats >= if self.setup_cost > 0.0 { 2 } else { LEAST_REPEATS }
            && (sheets as f64 / repeats as f64) < MOST_PATTERNS
    }

    /// The whole order, by the share `end` of the budget.
    fn plan(&self, end: f64) -> Result<Vec<Pattern>> {
        let order = &self.order;
        let mut patterns = self.fixed.clone();
        loop {
            let left = order.left_by(&patterns);
            let stock = order.stock_left_by(&patterns);
            let Some(next) = self.cheapest_stock(&left, &stock) else { return Ok(patterns) };
            let sheets = left.sum(&order.areas) / self.capacity(next);
            let repeats = self.repeats(&left, next, stock[next]);
            if (sheets > TAIL_SHEETS || repeats > 1) && order.engine.spend(0)? {
                let share = order.share_until(end)? * (repeats as f64 / (sheets + 0.5)).min(0.9);
                if let Some(pattern) = self.fill_a_sheet(next, &left.divided_by(repeats), share)? {
                    patterns.push(pattern.cut(left.times(&pattern.counts).min(stock[next])));
                    continue;
                }
            }
            let tail = order.packing(&stock, &left)?;
            tail.submit(order.share_until(end)?)?;
            patterns.extend(order.patterns_from(&tail)?);
            return Ok(patterns);
        }
    }

    /// Shares each sheet's material among its parts, by their worth, and moves each worth towards that share. So the parts
    /// that were left to the poor last sheets are taken sooner next time.
    fn correct_worths(&mut self, patterns: &[Pattern]) -> Result<()> {
        let mut taken = vec![0.0; self.order.worths.len()];
        let mut counted = Counts::default();
        for pattern in patterns {
            let stock = self.order.stocks[pattern.stock];
            let used = (pattern.layout.figures()?.length / stock.bounds.width()).min(1.0);
            let per_worth = stock.area * used / pattern.counts.sum(&self.order.worths);
            pattern.counts.iter().for_each(|(part, count)| taken[part] += per_worth * (count * pattern.copies) as f64);
            counted.add(&pattern.counts, pattern.copies);
        }
        let mean = taken.iter().sum::<f64>() / counted.copies() as f64;
        for (part, count) in counted.iter() {
            self.order.worths[part] *= taken[part] / count as f64 / mean;
        }
        Ok(())
    }

    /// The area of parts that a sheet is expected to hold.
    fn capacity(&self, stock: usize) -> f64 {
        self.usual_fill * self.order.stocks[stock].area
    }

    /// Of the stock that is left and that has taken one of these parts before, the cheapest per area.
    fn cheapest_stock(&self, left: &Counts, stock: &[usize]) -> Option<usize> {
        let is_useful =
            |pattern: &&Pattern| stock[pattern.stock] > 0 && pattern.counts.iter().any(|(part, _)| left.of(part) > 0);
        let price = |stock: &usize| self.order.stocks[*stock].cost / self.order.stocks[*stock].area;
        self.known.iter().filter(is_useful).map(|pattern| pattern.stock).min_by(|a, b| price(a).total_cmp(&price(b)))
    }

    /// The most copies of a pattern for which the parts leave each sheet enough to choose from. Where setups cost,
    /// it is the number with the least cost for the area that is cut, even if that leaves the sheets half empty.
    fn repeats(&self, left: &Counts, stock: usize, pieces: usize) -> usize {
        let all = left.sum(&self.order.areas);
        let capacity = self.capacity(stock);
        let each = |repeats: usize| {
            left.iter().map(|(part, count)| (count / repeats) as f64 * self.order.areas[part]).sum::<f64>()
        };
        if self.setup_cost > 0.0 {
            let price = |&repeats: &usize| {
                (self.order.stocks[stock].cost + self.setup_cost / repeats as f64) / each(repeats).min(capacity)
            };
            let most = (all / (LEAST_FILL * capacity)).ceil() as usize;
            return (1..=most.min(pieces)).min_by(|a, b| price(a).total_cmp(&price(b))).unwrap_or(1);
        }
        let wanted = self.choice * capacity;
        let suits = |&repeats: &usize| each(repeats) >= wanted && each(repeats) * repeats as f64 >= FAIR_SHARE * all;
        (2..=((all / wanted) as usize).min(pieces)).rev().find(suits).unwrap_or(1)
    }

    /// It starts from the known pattern of which most is to be had.
    fn fill_a_sheet(&self, stock: usize, parts: &Counts, share: f64) -> Result<Option<Pattern>> {
        let order = &self.order;
        let kept = |pattern: &Pattern| -> f64 {
            pattern.counts.iter().map(|(part, count)| count.min(parts.of(part)) as f64 * order.worths[part]).sum()
        };
        let sub_job = order.filling(stock, parts)?;
        let starts = self.known.iter().filter(|pattern| pattern.stock == stock && !pattern.has_locks);
        if let Some(start) = starts.max_by(|a, b| kept(a).total_cmp(&kept(b))) {
            sub_job.start_from(&start.layout)?;
        }
        sub_job.submit(share)?;
        Ok(order.patterns_from(&sub_job)?.pop())
    }
}
