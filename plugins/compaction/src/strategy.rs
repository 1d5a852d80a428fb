//! Compaction as a step of its own.

use crate::{Board, Item, Programme};
use marquetry_sdk::{Description, Engine, Layout, Options, Result, Strategy, Trait};
use std::collections::hash_map::{Entry, HashMap};

marquetry_sdk::options! {
    struct Settings {
        /// The farthest that a part moves along each axis in one hop, as a share of the narrowest part's width.
        bound: f64 = 0.5, 0.001..=100.0;
        /// How much the parts' mean position along the stock counts beside its length.
        gravity: f64 = 0.01, 0.0..=100.0;
        /// A sheet is done after so many hops in a row that gain nothing.
        patience: usize = 4, 1..=1000;
        /// The share of area by which outlines may grow when they are simplified.
        detail: f64 = 0.0, 0.0..=0.2;
    }
}

pub struct Compaction {
    settings: Settings,
    /// By stock.
    boards: HashMap<usize, Board>,
}

impl Strategy for Compaction {
    fn describe() -> Description {
        let help = "Slides all parts of each sheet together by linear programming; an iteration is one short hop \
                    (Bennell and Dowsland, 2001).";
        Description::new("compaction", help).options::<Settings>().traits(Trait::PLACEMENT)
    }

    fn new(engine: &Engine) -> Result<Self> {
        Ok(Self { settings: Settings::read(engine)?, boards: HashMap::new() })
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        let Some(layout) = engine.best()? else {
            return engine.log("no earlier step has left a layout to compact");
        };
        let layout = layout.copy()?;
        // The emptiest sheet first, since its offcut is the one that counts.
        let mut sheets: Vec<_> = layout.sheets()?.into_iter().enumerate().collect();
        sheets.sort_by(|a, b| a.1.filled.total_cmp(&b.1.filled));
        for (index, sheet) in sheets {
            let board = match self.boards.entry(sheet.stock) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(Board::new(engine, sheet.stock, self.settings.detail)?),
            };
            let Some(items) = board.items(&layout.placements(index)?)? else { break };
            let stages = self.settings.compact(engine, board, items)?;
            keep_last_sound(engine, board, &stages, &layout, index)?;
        }
        engine.offer(&layout).map(drop)
    }
}

impl Settings {
    /// The items as they came, and then at ever later stages, of which the last is the shortest.
    fn compact(&self, engine: &Engine, board: &mut Board, mut items: Vec<Item>) -> Result<Vec<Vec<Item>>> {
        let programme = Programme { bound: self.bound * board.narrowest(&items), gravity: self.gravity };
        let (mut stages, mut lowest) = (vec![items.clone()], programme.measure(board, &items));
        let (mut round, mut stalled) = (0, 0);
        while stalled < self.patience {
            programme.hop(board, &mut items, 0.0, round)?;
            let measure = programme.measure(board, &items);
            stalled = if measure < lowest - board.stock.tolerance { 0 } else { stalled + 1 };
            lowest = lowest.min(measure);
            if stalled == 0 {
                // One stage for each doubling of the hops is enough to fall back on.
                if stages.len() > (round + 1).ilog2() as usize + 1 {
                    stages.pop();
                }
                stages.push(items.clone());
            }
            round += 1;
            if !engine.spend(1)? {
                break;
            }
        }
        Ok(stages)
    }
}

/// The programme knows only the declared constraints, so one that vetoes or judges whole layouts may refuse a stage.
fn keep_last_sound(engine: &Engine, board: &Board, stages: &[Vec<Item>], layout: &Layout, sheet: usize) -> Result<()> {
    for stage in stages[1..].iter().rev() {
        board.write(stage, layout, sheet)?;
        if layout.faults()?.is_empty() {
            return Ok(());
        }
        engine.log(&format!("sheet {} was refused as compacted; going back to an earlier stage", sheet + 1))?;
    }
    board.write(&stages[0], layout, sheet)
}
