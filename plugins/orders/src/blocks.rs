//! `blocks`: a long roll is nested in blocks that are laid end to end. So the work per part does not grow with the order,
//! and a block that recurs is nested once.

use crate::division::{Block, Demand, Least, divide};
use crate::order::Order;
use crate::pattern::Counts;
use marquetry_sdk::{Description, Engine, Layout, Objective, Options, Pose, Result, Strategy};

marquetry_sdk::options! {
    pub struct Blocks {
        /// A block has at least this many parts, unless it is one whole set of the order.
        block: usize = 60, 2..=1_000_000;
        /// The share of the step's budget after which the blocks are joined. Zero turns blocks off.
        blocks_until: f64 = 1.0, 0.0..=1.0;
    }
}

/// The share of the budget for a first try of each way to divide the order.
const TRIAL: f64 = 0.04;
/// A block is at least this many mean part sizes long, and this many times its longest part.
const LEAST_SIZES: f64 = 8.0;
const LEAST_LENGTHS: f64 = 2.0;
/// Blocks that are this many times as long as the best layout after their first try will not catch up with it.
const HOPELESS: f64 = 1.02;
/// In an order of fewer blocks than this, the search across their joints needs most of the time.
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
        let mut divisions = Vec::new();
        let fair_mixes = self.fair_mixes(&order)?;
        let is_large = fair_mixes.block_count() >= MANY_BLOCKS;
        let sets = order.demand.common_divisor();
        if sets > 1 && !(is_large && order.demand.copies() / sets >= self.block) {
            let one_set = order.demand.divided_by(sets);
            let parts = one_set.iter().flat_map(|(part, count)| std::iter::repeat_n(part, count)).collect();
            divisions.push(Division::new(vec![Block { parts, repeats: sets }]));
        }
        divisions.extend(is_large.then_some(fair_mixes));
        for division in &mut divisions {
            let share = if division.block_count() >= MANY_BLOCKS { TRIAL } else { TRIAL / 2.0 };
            if !division.nest(&order, share * self.blocks_until)? {
                return Ok(());
            }
        }
        divisions.retain(|division| division.block_count() >= MANY_BLOCKS);
        let Some(mut leader) = divisions.into_iter().min_by(|a, b| a.length.total_cmp(&b.length)) else {
            return Ok(());
        };
        if !is_large {
            // The order can be searched as a whole, so that is the rival.
            Division::new(vec![whole(&order.demand)]).nest(&order, TRIAL * self.blocks_until)?;
        }
        let allowed = if is_large { HOPELESS } else { 1.0 + 1e-9 };
        if engine.best_figures()?.is_none_or(|best| leader.length <= allowed * best.length) {
            leader.nest(&order, order.share_until(self.blocks_until)? * if is_large { 1.0 } else { 0.6 })?;
        }
        Ok(())
    }
}

fn whole(demand: &Counts) -> Block {
    Block { parts: demand.iter().flat_map(|(part, count)| std::iter::repeat_n(part, count)).collect(), repeats: 1 }
}

impl Blocks {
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

    fn block_count(&self) -> usize {
        self.blocks.iter().map(|(block, _)| block.repeats).sum()
    }

    /// Improves every block within a share of the budget, and offers them end to end. False if that breaks a rule.
    fn nest(&mut self, order: &Order, share: f64) -> Result<bool> {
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
        let Some(whole) = self.end_to_end(engine)? else { return Ok(true) };
        self.length = whole.figures()?.length;
        order.offer(&whole)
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
