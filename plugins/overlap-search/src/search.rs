//! One worker's state, and the guided local search that every phase uses.

use crate::Settings;
use marquetry_sdk::{Engine, Overlap, Part, Result, Snapshot, Stock};
use std::cell::Cell;

pub struct Search<'a> {
    pub engine: &'a Engine,
    pub settings: &'a Settings,
    pub overlap: Overlap,
    pub parts: Vec<Part>,
    pub stocks: Vec<Stock>,
    /// The parts that have an orientation on some stock.
    pub placeable: Vec<usize>,
    /// The square root of a part's hull area, on average over all copies.
    pub mean_size: f64,
    /// Whether some part may take a whole range of angles.
    pub turns_freely: bool,
    /// A limit on the roll below which no layout of all parts exists.
    pub shortest: f64,
    pub moves: Cell<usize>,
}

/// The state in which an attempt came nearest, and the strain that moving all items at once would leave in it.
pub struct Miss {
    pub strain: f64,
    pub state: Snapshot,
}

impl<'a> Search<'a> {
    pub fn new(engine: &'a Engine, settings: &'a Settings) -> Result<Self> {
        let overlap = engine.new_overlap()?;
        for (name, value) in [
            ("detail", settings.detail),
            ("jump", settings.jump),
            ("size_power", settings.size_power),
            ("cells", settings.cells),
            ("window", settings.window as f64),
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
        let (parts, stocks, mut placeable) = (engine.parts()?, engine.stocks()?, Vec::new());
        let mut turns_freely = false;
        for part in parts.iter().filter(|part| part.quantity > 0) {
            for stock in stocks.iter().filter(|stock| stock.quantity > 0) {
                if !engine.turns(part.index, stock.index)?.is_empty() {
                    placeable.push(part.index);
                    turns_freely |= engine.turns_freely(part.index, stock.index)?;
                    break;
                }
            }
        }
        let copies: usize = parts.iter().map(|part| part.quantity).sum();
        let sizes: f64 = parts.iter().map(|part| part.hull_area.sqrt() * part.quantity as f64).sum();
        let (mean_size, shortest) = (sizes / copies.max(1) as f64, f64::NEG_INFINITY);
        Ok(Self {
            engine,
            settings,
            overlap,
            parts,
            stocks,
            placeable,
            mean_size,
            turns_freely,
            shortest,
            moves: Cell::new(0),
        })
    }

    /// As the first step of a pipeline, it makes its own layout to start from.
    pub fn ensure_start(&self) -> Result<()> {
        if self.engine.best_figures()?.is_some() {
            return Ok(());
        }
        let nest = self.engine.new_nest(self.settings.detail)?;
        for part in self.largest_first(self.placeable.clone()) {
            if self.engine.is_out_of_time()? {
                nest.close_behind(2.0 * self.parts[part].hull_area.sqrt())?;
            }
            while nest.place_best(part)?.is_some() {}
        }
        self.engine.offer(&nest.to_layout()?).map(drop)
    }

    pub fn largest_first(&self, mut parts: Vec<usize>) -> Vec<usize> {
        parts.sort_by(|&a, &b| self.parts[b].area.total_cmp(&self.parts[a].area));
        parts
    }

    /// Whether budget is left, and less than the share `until` of it is used.
    pub fn goes_on(&self, iterations: usize, until: f64) -> Result<bool> {
        Ok(self.engine.spend(iterations)? && (until >= 1.0 || self.engine.progress()? < until))
    }

    /// Moves parts until nothing overlaps, which gives `None`. Pairs that keep overlapping grow heavier, and so are
    /// driven apart.
    pub fn separate(&self, patience: usize, until: f64) -> Result<Option<Miss>> {
        let (overlap, settings) = (&self.overlap, self.settings);
        let (mut nearest, mut least) = (None::<Miss>, f64::INFINITY);
        let (mut idle, mut since_relaxing) = (0, 0);
        overlap.reset_weights()?;
        loop {
            let moved = overlap.sweep()?;
            self.moves.update(|moves| moves + moved);
            let (total, goes_on) = (overlap.total()?, self.goes_on(1, until)?);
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
                    nearest = Some(Miss { strain, state: overlap.snapshot()? });
                }
            }
            if gives_up {
                return Ok(nearest);
            }
            least = least.min(total);
            overlap.reweigh(settings.least_growth, settings.most_growth, settings.decay)?;
        }
    }

    /// Swaps two large parts of different shapes.
    pub fn kick(&self) -> Result<()> {
        const ATTEMPTS: usize = 20;
        let count = self.overlap.item_count()?;
        let large = || -> Result<(usize, &Part)> {
            let draw = || {
                self.engine.random_below(count).and_then(|item| Ok((item, &self.parts[self.overlap.item(item)?.part])))
            };
            (1..self.settings.swap_tournament).try_fold(draw()?, |largest, _| {
                draw().map(|other| if other.1.hull_area > largest.1.hull_area { other } else { largest })
            })
        };
        for _ in 0..ATTEMPTS.min(count * count) {
            let (first, second) = (large()?, large()?);
            if first.1.twin != second.1.twin && self.overlap.swap(first.0, second.0)? {
                break;
            }
        }
        Ok(())
    }
}
