//! A long roll is nested in blocks that are laid end to end. So the work per part does not grow with the order, and a
//! block that recurs is nested once.

use crate::division::{Block, Demand, Least, divide};
use crate::line::{Line, Until};
use crate::search::Search;
use crate::topics;
use marquetry_sdk::{Layout, Pose, Result};

/// The shares of the blocks' budget at which all have been worked on, and are laid end to end.
const PASSES: [f64; 4] = [0.05, 0.2, 0.5, 1.0];
/// A block is at least this many mean part sizes long, and this many times its longest part.
const LEAST_SIZES: f64 = 8.0;
const LEAST_LENGTHS: f64 = 2.0;
/// Blocks that use this many times the material of the start after two passes will not catch up with it.
const HOPELESS: f64 = 1.03;
/// For each block's first layout.
const ROUGH_DETAIL: f64 = 0.05;

impl Search<'_> {
    /// Hands the result to `whole`. False if the job is not of this kind.
    pub fn nest_in_blocks(&self, whole: &Line, start: &Layout) -> Result<bool> {
        let (engine, blocks) = (self.engine, self.blocks(start)?);
        if blocks.iter().map(|block| block.repeats).sum::<usize>() < 3 {
            return Ok(false);
        }
        let (worker, workers) = (engine.worker()?, engine.worker_count()?);
        // With few blocks the workers share each.
        let is_own = |number: &usize| blocks.len() < 2 * workers || number % workers == worker;
        let line_of = |number: usize| (number, self.new_line(topics::of_block(number)[0], false));
        let mut lines: Vec<(usize, Line)> = (0..blocks.len()).filter(is_own).map(line_of).collect();
        let weight = |number: usize| blocks[number].parts.len() as f64 * (blocks[number].repeats as f64).sqrt();
        for (pass, end) in PASSES.into_iter().enumerate() {
            let mut weight_left: f64 = lines.iter().map(|(number, _)| weight(*number)).sum();
            for (number, line) in &mut lines {
                if engine.shared_score(line.topic)?.is_none() && !self.start_block(&blocks[*number], line)? {
                    return Ok(true);
                }
                let now = engine.progress()?;
                let share = weight(*number) / weight_left;
                self.advance(line, Until::progress(now + (end * self.settings.blocks_until - now) * share))?;
                weight_left -= weight(*number);
                if let Some(pressed) = self.harvest(line)? {
                    engine.share(topics::of_block(*number)[1], &pressed, pressed.figures()?.score)?;
                }
            }
            let Some(pressed) = self.end_to_end(&blocks, 1)? else { continue };
            engine.offer(&pressed)?;
            if pass > 0 && pressed.figures()?.score > HOPELESS * start.figures()?.score {
                break;
            }
        }
        self.end_to_end(&blocks, 0)?.map_or(Ok(()), |layout| self.record(whole, &layout))?;
        Ok(true)
    }

    /// Of the parts in `start`; none unless one stretch of the stock is like any other.
    fn blocks(&self, start: &Layout) -> Result<Vec<Block>> {
        let (engine, roll) = (self.engine, &self.stocks[0]);
        if !roll.is_roll || !engine.is_uniform(roll.index)? || self.settings.blocks_until == 0.0 {
            return Ok(Vec::new());
        }
        let mut order: Vec<_> =
            self.parts.iter().map(|part| Demand { part: part.index, area: part.area, copies: 0 }).collect();
        let mut length = LEAST_SIZES * self.mean_size;
        for placement in start.placements(0)? {
            if placement.locked {
                return Ok(Vec::new());
            }
            order[placement.part].copies += 1;
            length = length.max(LEAST_LENGTHS * placement.bounds.width());
        }
        order.sort_by(|a, b| b.area.total_cmp(&a.area));
        Ok(divide(order, Least { copies: self.settings.block, area: length * roll.bounds.height() }))
    }

    fn start_block(&self, block: &Block, line: &Line) -> Result<bool> {
        for detail in [ROUGH_DETAIL.max(self.settings.detail), self.settings.detail] {
            let (nest, mut placed) = (self.engine.new_nest(detail)?, 0);
            while placed < block.parts.len() && self.goes_on(0, 1.0)? && nest.place_best(block.parts[placed])?.is_some()
            {
                placed += 1;
            }
            if placed == block.parts.len() {
                return self.record(line, &nest.to_layout()?).map(|()| true);
            }
        }
        Ok(false)
    }

    /// Of the blocks on coarse outlines (`kind` 0) or pressed (1). `None` while a block has no layout.
    fn end_to_end(&self, blocks: &[Block], kind: usize) -> Result<Option<Layout>> {
        let (engine, whole) = (self.engine, self.engine.new_layout()?);
        if engine.is_out_of_time()? {
            return Ok(None);
        }
        let (roll, mut shift) = (whole.add_sheet(0, 1)?, 0.0);
        for (number, block) in blocks.iter().enumerate() {
            let Some(layout) = engine.shared_layout(topics::of_block(number)[kind])? else { return Ok(None) };
            let (placements, length) = (layout.placements(0)?, self.end_of(&layout)? - 2.0 * engine.margin()?);
            for _ in 0..block.repeats {
                for placement in &placements {
                    whole.add(roll, placement.part, Pose { x: placement.pose.x + shift, ..placement.pose })?;
                }
                shift += length + engine.spacing()?;
            }
        }
        Ok(Some(whole))
    }
}
