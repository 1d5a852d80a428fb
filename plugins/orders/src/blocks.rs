//! `blocks`: a long roll is nested in blocks that are laid end to end. So the work per part does not grow with the order,
//! and a block that recurs is nested once.

use crate::division::{Block, Demand, Least, divide};
use crate::order::Order;
use marquetry_sdk::{Description, Engine, Layout, Objective, Options, Pose, Result, Strategy};

marquetry_sdk::options! {
    pub struct Blocks {
        /// A block has at least this many parts, unless it is one whole set of the order.
        block: usize = 60, 2..=1_000_000;
        /// The share of the step's budget after which the blocks are joined. Zero turns blocks off.
        blocks_until: f64 = 1.0, 0.0..=1.0;
    }
}

/// The share of the budget for a first try of each way to divide the order, and for a second try of the best two.
const TRIAL: f64 = 0.02;
const SECOND_TRIAL: f64 = 0.06;
/// The same for the one try of a short order.
const SHORT_TRIAL: f64 = 0.015;
/// A block is at least this many mean part sizes long, and this many times its longest part.
const LEAST_SIZES: f64 = 8.0;
const LEAST_LENGTHS: f64 = 2.0;
/// Blocks that are this many times as long as the best layout after their second try will not catch up with it.
const HOPELESS: f64 = 1.06;
/// What a block still gains after its trial, as a share of its length, for each doubling of its parts up to `LEAST_MIX`.
const GAIN_PER_DOUBLING: f64 = 0.025;
/// Blocks of whole sets are tried in this many sizes: one set, and the smallest multiples with so many parts.
const SET_SIZES: usize = 3;
const LEAST_MIX: usize = 20;
/// A set of so few parts is solved in its trial.
const FEW_PARTS: usize = 6;
/// An order of fewer blocks than this is short.
const MANY_BLOCKS: usize = 3;

/// One way to divide the order, with the best layout of each block.
struct Division {
    blocks: Vec<(Block, Option<Layout>)>,
    length: f64,
}

impl Strategy for Blocks {
    fn describe() -> Description {
        let help =
            "Divides an order for a plain roll into blocks, which the inner strategy nests, and lays them end to end.";
        crate::describe("blocks", help).options::<Self>()
    }

    fn new(engine: &Engine) -> Result<Self> {
        crate::require_inner(engine)?;
        Self::read(engine)
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        if engine.objective()? != Objective::MinLength {
            return Ok(());
        }
        let order = Order::read(engine, 1.0)?;
        if order.start()?.is_none() {
            return Ok(());
        }
        let is_locked = order.best_patterns()?.iter().any(|roll| roll.has_locks);
        if self.blocks_until == 0.0 || is_locked || !engine.is_uniform(0)? {
            return Ok(());
        }
        let fair_mixes = self.fair_mixes(&order)?;
        if fair_mixes.block_count() >= MANY_BLOCKS {
            self.nest_long(&order, fair_mixes)
        } else {
            self.nest_short(&order)
        }
    }
}

impl Blocks {
    /// The fair mixes compete with blocks of whole sets, and the best division gets the rest of the budget.
    fn nest_long(&self, order: &Order, fair_mixes: Division) -> Result<()> {
        let common = order.demand.common_divisor();
        let is_small = |&sets: &usize| common.is_multiple_of(sets) && order.demand.copies() / sets < self.block;
        let is_a_mix = |&sets: &usize| sets == common || order.demand.copies() / sets >= LEAST_MIX;
        let set_counts = (2..=common).rev().filter(is_small).filter(is_a_mix).take(SET_SIZES);
        let mut divisions: Vec<Division> = set_counts.map(|sets| Division::in_sets(order, sets)).collect();
        divisions.push(fair_mixes);
        for division in &mut divisions {
            division.nest(order, TRIAL * self.blocks_until)?;
            if !division.offer(order)? {
                return Ok(());
            }
        }
        divisions.sort_by(|a, b| a.promise().total_cmp(&b.promise()));
        divisions.truncate(2);
        for division in &mut divisions {
            division.nest_afresh(order, SECOND_TRIAL * self.blocks_until)?;
        }
        let longest = order.engine.best_figures()?.map_or(f64::INFINITY, |best| HOPELESS * best.length);
        let promising = divisions.into_iter().filter(|division| division.length <= longest);
        if let Some(mut leader) = promising.min_by(|a, b| a.promise().total_cmp(&b.promise())) {
            leader.nest_afresh(order, order.share_until(self.blocks_until)?)?;
        }
        Ok(())
    }

    /// A short order can be searched as a whole, so its sets have to beat a trial of that. A layout that loses is not
    /// offered, since the search of the whole does better from a loose start.
    fn nest_short(&self, order: &Order) -> Result<()> {
        let sets = order.demand.common_divisor();
        if sets < 2 {
            return Ok(());
        }
        let mut in_sets = Division::in_sets(order, sets);
        in_sets.nest(order, SHORT_TRIAL * self.blocks_until)?;
        let mut whole = Division::in_sets(order, 1);
        whole.nest(order, SHORT_TRIAL * self.blocks_until)?;
        let leads = in_sets.length < whole.length;
        if leads && sets >= MANY_BLOCKS {
            in_sets.nest(order, order.share_until(self.blocks_until)? / 3.0)?;
        }
        if leads || order.demand.copies() / sets <= FEW_PARTS {
            in_sets.offer(order)?;
        }
        Ok(())
    }

    fn fair_mixes(&self, order: &Order) -> Result<Division> {
        let parts = order.engine.parts()?;
        let sizes: Vec<f64> = parts.iter().map(|part| part.hull_area.sqrt()).collect();
        let mean_size = order.demand.sum(&sizes) / order.demand.copies().max(1) as f64;
        let mut length = LEAST_SIZES * mean_size;
        if let Some(best) = order.engine.best()?.filter(|best| best.sheets().is_ok_and(|sheets| !sheets.is_empty())) {
            length =
                best.placements(0)?.iter().map(|placed| LEAST_LENGTHS * placed.bounds.width()).fold(length, f64::max);
        }
        let demand = |(part, copies): (usize, usize)| Demand { part, area: order.areas[part], copies };
        let mut demands: Vec<Demand> = order.demand.iter().map(demand).collect();
        demands.sort_by(|a, b| b.area.total_cmp(&a.area));
        Ok(Division::new(divide(demands, Least { copies: self.block, area: length * order.stocks[0].bounds.height() })))
    }
}

impl Division {
    fn new(blocks: Vec<Block>) -> Self {
        Self { blocks: blocks.into_iter().map(|block| (block, None)).collect(), length: f64::INFINITY }
    }

    fn in_sets(order: &Order, sets: usize) -> Self {
        let parts = order.demand.iter().flat_map(|(part, count)| std::iter::repeat_n(part, count / sets)).collect();
        Self::new(vec![Block { parts, repeats: sets }])
    }

    /// The length that it may reach: blocks of a few parts are solved in their trial, while larger ones still gain.
    fn promise(&self) -> f64 {
        let largest = self.blocks.iter().map(|(block, _)| block.parts.len()).max().unwrap_or(1);
        self.length * (1.0 - GAIN_PER_DOUBLING * (largest.min(LEAST_MIX) as f64).log2())
    }

    fn block_count(&self) -> usize {
        self.blocks.iter().map(|(block, _)| block.repeats).sum()
    }

    /// Nests and offers it. A lone block starts anew, since the search does better from a loose start.
    fn nest_afresh(&mut self, order: &Order, share: f64) -> Result<()> {
        if let [(_, layout)] = &mut self.blocks[..] {
            *layout = None;
        }
        self.nest(order, share)?;
        self.offer(order).map(drop)
    }

    /// Improves every block within a share of the budget.
    fn nest(&mut self, order: &Order, share: f64) -> Result<()> {
        let engine = order.engine;
        let end = engine.progress()? + share;
        let weight = |(block, _): &(Block, Option<Layout>)| block.parts.len() as f64 * (block.repeats as f64).sqrt();
        let threads = engine.thread_count()?;
        // With few blocks, all threads work on each.
        let side_by_side = if self.blocks.len() < 2 * threads { 1 } else { threads };
        let mut weight_left: f64 = self.blocks.chunks(side_by_side).map(|round| weight(&round[0])).sum();
        for round in self.blocks.chunks_mut(side_by_side) {
            if engine.is_out_of_time()? {
                break;
            }
            let share = order.share_until(end)? * (weight(&round[0]) / weight_left).min(1.0);
            weight_left -= weight(&round[0]);
            let mut sub_jobs = Vec::new();
            for (block, layout) in &*round {
                let sub_job =
                    order.sub_job(Objective::MinLength, &block.parts.iter().map(|&part| (part, 1)).collect())?;
                sub_job.add_stock(0, 1)?;
                layout.iter().try_for_each(|layout| sub_job.start_from(layout))?;
                sub_job.submit(share)?;
                sub_jobs.push(sub_job);
            }
            for ((_, layout), sub_job) in round.iter_mut().zip(sub_jobs) {
                *layout = sub_job.result()?.or(layout.take());
            }
        }
        let gap = engine.spacing()? - 2.0 * engine.margin()?;
        self.length = -gap;
        for (block, layout) in &self.blocks {
            let figures =
                layout.as_ref().map(Layout::figures).transpose()?.filter(|figures| figures.placed == block.parts.len());
            self.length += block.repeats as f64 * figures.map_or(f64::INFINITY, |figures| figures.length + gap);
        }
        Ok(())
    }

    /// Offers the blocks end to end, if that is shorter than the best layout. False if it breaks a rule.
    fn offer(&self, order: &Order) -> Result<bool> {
        if order.engine.best_figures()?.is_some_and(|best| best.unplaced == 0 && best.length <= self.length) {
            return Ok(true);
        }
        self.end_to_end(order.engine)?.map_or(Ok(true), |whole| order.offer(&whole))
    }

    /// `None` while a block has no layout.
    fn end_to_end(&self, engine: &Engine) -> Result<Option<Layout>> {
        let whole = engine.new_layout()?;
        let roll = whole.add_sheet(0, 1)?;
        let gap = engine.spacing()? - 2.0 * engine.margin()?;
        let mut shift = 0.0;
        for (block, layout) in &self.blocks {
            let Some(layout) = layout else { return Ok(None) };
            let placements = layout.placements(0)?;
            let length = layout.figures()?.length;
            for _ in 0..block.repeats {
                for placement in &placements {
                    whole.add(roll, placement.part, Pose { x: placement.pose.x + shift, ..placement.pose })?;
                }
                shift += length + gap;
            }
        }
        Ok(Some(whole))
    }
}
