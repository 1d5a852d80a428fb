//! Moving overlapping parts apart by guided local search, in its plainest form.

use marquetry_sdk::{Engine, Overlap, Result};

/// Sweeps without a gain of this share, after which an attempt is given up.
const PATIENCE: usize = 80;
const LEAST_GAIN: f64 = 0.02;
/// All items are moved at once, at a new low of the overlap, at most once in this many sweeps.
const RELAX_AFTER: usize = 15;

pub struct Separator<'a> {
    pub engine: &'a Engine,
    pub overlap: Overlap,
}

impl<'a> Separator<'a> {
    pub fn new(engine: &'a Engine) -> Result<Self> {
        Ok(Self { engine, overlap: engine.new_overlap()? })
    }

    /// True once nothing overlaps. Each attempt after the first begins by swapping two items of a sheet in trouble.
    pub fn separate(&self, attempts: usize) -> Result<bool> {
        for _ in 0..attempts {
            if self.attempt()? {
                return Ok(true);
            }
            let troubled = self.overlap.overlapping()?;
            if troubled.is_empty() || !self.engine.spend(0)? {
                break;
            }
            self.swap_with_a_neighbour(troubled[self.engine.random_below(troubled.len())?])?;
        }
        Ok(false)
    }

    /// With an item of another part on its sheet.
    pub fn swap_with_a_neighbour(&self, item: usize) -> Result<bool> {
        let items = self.overlap.items()?;
        let is_other =
            |other: &usize| items[*other].sheet == items[item].sheet && items[*other].part != items[item].part;
        let others: Vec<usize> = (0..items.len()).filter(is_other).collect();
        Ok(!others.is_empty() && self.overlap.swap(item, others[self.engine.random_below(others.len())?])?)
    }

    fn attempt(&self) -> Result<bool> {
        let overlap = &self.overlap;
        let mut least = f64::INFINITY;
        let mut idle = 0;
        let mut since_relaxing = 0;
        overlap.reset_weights()?;
        while idle < PATIENCE {
            overlap.sweep()?;
            let total = overlap.total()?;
            let goes_on = self.engine.spend(1)?;
            if total == 0.0 || !goes_on {
                return Ok(total == 0.0);
            }
            since_relaxing += 1;
            if total < least && since_relaxing >= RELAX_AFTER {
                since_relaxing = 0;
                if overlap.relax(200, 0.5, false)? == 0.0 {
                    return Ok(true);
                }
            }
            idle = if total < least * (1.0 - LEAST_GAIN) { 0 } else { idle + 1 };
            least = least.min(total);
            overlap.reweigh(1.1, 1.6, 0.97)?;
        }
        Ok(false)
    }
}
