//! The guided local search that moves items until none overlaps.

use crate::{Facts, Settings};
use marquetry_sdk::{Engine, Layout, Overlap, Part, Result, Snapshot};
use std::cell::Cell;

/// How many pairs are drawn to find two items that can trade places.
const SWAP_ATTEMPTS: usize = 20;

/// One worker's overlap, with what it takes to search on it.
pub struct Separator<'a> {
    pub engine: &'a Engine,
    pub settings: &'a Settings,
    pub facts: &'a Facts,
    pub overlap: Overlap,
    moves: Cell<usize>,
}

/// The state in which a failed attempt came nearest.
pub struct NearMiss {
    /// What moving all items at once would leave of their overlaps.
    pub strain: f64,
    pub state: Snapshot,
}

impl<'a> Separator<'a> {
    pub fn new(engine: &'a Engine, settings: &'a Settings, facts: &'a Facts) -> Result<Self> {
        let overlap = engine.new_overlap()?;
        // A survey needs a polygon for each shape in its window, which it can seldom use again among very many.
        let shapes = facts.placeable.iter().filter(|&&part| facts.parts[part].twin == part).count();
        let window = settings.window as f64 * (settings.many_shapes as f64 / shapes as f64).powi(2).min(1.0);
        for (name, value) in [
            ("detail", settings.detail),
            ("jump", settings.jump),
            ("size_power", settings.size_power),
            ("cells", settings.cells),
            ("window", window.max(settings.window.min(400) as f64)),
            ("candidates", settings.candidates as f64),
            ("turn_rate", settings.turn_rate),
            ("length_power", settings.length_power),
            ("hopeless", settings.hopeless),
            ("promise", settings.promise),
            ("steps", settings.steps as f64),
            ("survey_rate", settings.survey_rate),
        ] {
            overlap.tune(name, value)?;
        }
        Ok(Self { engine, settings, facts, overlap, moves: Cell::new(0) })
    }

    pub fn moves(&self) -> usize {
        self.moves.get()
    }

    /// Whether budget is left, and less than the share `until` of it is used.
    pub fn goes_on(&self, until: f64) -> Result<bool> {
        crate::goes_on(self.engine, 0, until)
    }

    /// Moves items until nothing overlaps, which gives `None`. Pairs that keep overlapping grow heavier, and so are
    /// driven apart. It gives up after `patience` sweeps without progress, or at the share `until` of the budget.
    pub fn separate(&self, patience: usize, until: f64) -> Result<Option<NearMiss>> {
        let Self { overlap, settings, .. } = self;
        let mut nearest: Option<NearMiss> = None;
        let mut least = f64::INFINITY;
        let mut idle = 0;
        let mut since_relaxing = 0;
        overlap.reset_weights()?;
        loop {
            let moved = overlap.sweep()?;
            self.moves.update(|moves| moves + moved);
            let total = overlap.total()?;
            let goes_on = crate::goes_on(self.engine, 1, until)?;
            if total == 0.0 {
                return Ok(None);
            }
            idle = if total < least * (1.0 - settings.least_progress) { 0 } else { idle + 1 };
            since_relaxing += 1;
            let gives_up = idle >= patience || !goes_on;
            if (total < least && since_relaxing >= settings.relax_after) || (gives_up && nearest.is_none()) {
                since_relaxing = 0;
                let strain = overlap.relax(settings.relax_steps, settings.relax_reach, false)?;
                if strain == 0.0 {
                    return Ok(None);
                } else if nearest.as_ref().is_none_or(|miss| strain < miss.strain) {
                    nearest = Some(NearMiss { strain, state: overlap.snapshot()? });
                }
            }
            if gives_up {
                return Ok(nearest);
            }
            least = least.min(total);
            overlap.reweigh(settings.least_growth, settings.most_growth, settings.decay)?;
        }
    }

    /// Lets two large items of different shapes trade places.
    pub fn swap_large_items(&self) -> Result<()> {
        let count = self.overlap.item_count()?;
        for _ in 0..SWAP_ATTEMPTS.min(count * count) {
            let (first, first_part) = self.draw_large_item(count)?;
            let (second, second_part) = self.draw_large_item(count)?;
            if first_part.twin != second_part.twin && self.overlap.swap(first, second)? {
                break;
            }
        }
        Ok(())
    }

    /// The largest of a few random ones.
    fn draw_large_item(&self, count: usize) -> Result<(usize, &Part)> {
        let draw = || -> Result<(usize, &Part)> {
            let item = self.engine.random_below(count)?;
            Ok((item, &self.facts.parts[self.overlap.item(item)?.part]))
        };
        let mut largest = draw()?;
        for _ in 1..self.settings.swap_tournament {
            let other = draw()?;
            if other.1.hull_area > largest.1.hull_area {
                largest = other;
            }
        }
        Ok(largest)
    }

    /// A near miss with its few deep overlaps spread into many shallow ones.
    pub fn spread(&self, miss: &NearMiss) -> Result<Layout> {
        self.overlap.restore(&miss.state)?;
        self.overlap.relax(self.settings.relax_steps, self.settings.relax_reach, true)?;
        self.overlap.to_layout()
    }

    /// Ends a layout's shallow overlaps by sliding and turning alone. False if that fails on some sheet.
    pub fn ease_apart(&self, layout: &Layout, except_sheet: Option<usize>) -> Result<bool> {
        for (index, sheet) in layout.sheets()?.iter().enumerate() {
            let is_due = Some(index) != except_sheet && sheet.filled > 0.0;
            if is_due && !layout.press(index, self.settings.fine_detail, 0.0, f64::INFINITY)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
