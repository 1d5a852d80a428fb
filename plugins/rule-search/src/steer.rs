//! `steer`: improves a layout for an objective that it can only ask.
//!
//! It does not know what the objective wants, so it has several kinds of change, and makes most of those that pay.

use crate::separator::Separator;
use marquetry_sdk::{Bounds, Description, Engine, Layout, Options, Point, Result, Stock, Strategy, Trait};

/// How quickly the record of a kind of change follows its latest results.
const LEARNING: f64 = 0.15;
/// Even a kind that never pays keeps this much weight.
const LEAST_WEIGHT: f64 = 0.02;
/// The least and the most of a sheet's used extent that a slice takes.
const THINNEST: f64 = 0.003;
const THICKEST: f64 = 0.08;
/// A roll that is sliced from another side may grow by this many times the share that it loses.
const GIVE: f64 = 2.0;

marquetry_sdk::options! {
    pub struct Steer {
        /// The most area that simplification adds to a part, as a share.
        detail: f64 = 0.002, 0.0..=1.0;
        /// How many places are ranked for a part that is moved.
        candidates: usize = 24, 1..=10_000;
        /// How many times the parts are separated after a slice before it is given up.
        attempts: usize = 4, 1..=1000;
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Bottom,
    Right,
    Top,
}

#[derive(Clone, Copy)]
enum Change {
    /// Takes material from one side of what a sheet uses. The other sides stay as they are, or else are opened.
    Slice {
        side: Side,
        opens_the_rest: bool,
    },
    /// Puts one part at the best ranked of some corners.
    Move,
    Swap,
}

struct Arm {
    change: Change,
    /// The share of its recent tries that gained.
    record: f64,
    thickness: f64,
}

impl Strategy for Steer {
    fn describe() -> Description {
        let help = "Follows the pipeline's own objective: slices sheets from any side, and moves and swaps parts, \
                    as far as the rank gains. An iteration is one sweep over the overlapping parts, or one ranking.";
        Description::new("steer", help).options::<Self>().traits(Trait::PLACEMENT).traits([Trait::EveryWorker])
    }

    fn new(engine: &Engine) -> Result<Self> {
        Self::read(engine)
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        let separator = Separator::new(engine)?;
        separator.overlap.tune("detail", self.detail)?;
        let slices = [Side::Left, Side::Bottom, Side::Right, Side::Top]
            .into_iter()
            .flat_map(|side| [false, true].map(|opens_the_rest| Change::Slice { side, opens_the_rest }));
        let changes = slices.chain([Change::Move, Change::Swap]);
        let mut arms: Vec<Arm> = changes.map(|change| Arm { change, record: 0.5, thickness: THICKEST / 4.0 }).collect();
        let Some(mut current) = engine.best()? else { return Ok(()) };
        while engine.spend(1)? {
            // Among equals the walk goes on from its own layout, so that it can cross a plateau.
            if let Some(best) = engine.best()?
                && best.beats(&current)?
            {
                current = best;
            }
            let arm = draw(engine, &mut arms)?;
            let changed = match arm.change {
                Change::Slice { side, opens_the_rest } => {
                    self.slice(&separator, &current, side, opens_the_rest, arm.thickness)?
                }
                Change::Move => self.move_one(engine, &current)?,
                Change::Swap => swap(&separator, &current)?,
            };
            let mut has_gained = false;
            if let Some(changed) = changed {
                has_gained = engine.offer(&changed)?;
                if has_gained || (!current.beats(&changed)? && changed.faults()?.is_empty()) {
                    current = changed;
                }
            }
            arm.record += LEARNING * (f64::from(has_gained) - arm.record);
            arm.thickness = (arm.thickness * if has_gained { 1.5 } else { 0.6 }).clamp(THINNEST, THICKEST);
        }
        Ok(())
    }
}

fn draw<'a>(engine: &Engine, arms: &'a mut [Arm]) -> Result<&'a mut Arm> {
    let weight = |arm: &Arm| LEAST_WEIGHT + arm.record;
    let mut left = engine.random()? * arms.iter().map(weight).sum::<f64>();
    let drawn = arms.iter().position(|arm| {
        left -= weight(arm);
        left < 0.0
    });
    Ok(&mut arms[drawn.unwrap_or(0)])
}

fn swap(separator: &Separator, layout: &Layout) -> Result<Option<Layout>> {
    let Separator { engine, overlap } = separator;
    overlap.load(layout)?;
    let count = overlap.item_count()?;
    let is_swapped = count > 1 && separator.swap_with_a_neighbour(engine.random_below(count)?)?;
    (is_swapped && separator.separate(1)?).then(|| overlap.to_layout()).transpose()
}

impl Steer {
    fn slice(
        &self,
        separator: &Separator,
        layout: &Layout,
        side: Side,
        opens_the_rest: bool,
        share: f64,
    ) -> Result<Option<Layout>> {
        let Separator { engine, overlap } = separator;
        overlap.load(layout)?;
        let sheets = overlap.sheets()?;
        let emptiest = (0..sheets.len()).min_by(|&a, &b| sheets[a].filled.total_cmp(&sheets[b].filled));
        let Some(emptiest) = emptiest else { return Ok(None) };
        let sheet = if engine.random()? < 0.75 { emptiest } else { engine.random_below(sheets.len())? };
        let on_sheet = overlap.items()?.into_iter().filter(|item| item.sheet == sheet);
        let Some(parts) = on_sheet.map(|item| item.bounds).reduce(Bounds::union) else { return Ok(None) };
        let margin = engine.margin()?;
        let used = Bounds {
            left: parts.left - margin,
            bottom: parts.bottom - margin,
            right: parts.right + margin,
            top: parts.top + margin,
        };
        let stock = engine.stocks()?[sheets[sheet].stock];
        let mut area = if opens_the_rest { opened(used, &stock, share) } else { used };
        let mut whole = area;
        match side {
            Side::Left => (whole.left, area.left) = (used.left, used.left + share * used.width()),
            Side::Bottom => (whole.bottom, area.bottom) = (used.bottom, used.bottom + share * used.height()),
            Side::Right => (whole.right, area.right) = (used.right, used.right - share * used.width()),
            Side::Top => (whole.top, area.top) = (used.top, used.top - share * used.height()),
        }
        let seam =
            Point { x: used.left + used.width() * engine.random()?, y: used.bottom + used.height() * engine.random()? };
        let is_sliced = overlap.confine(sheet, whole)? && overlap.slice(sheet, area, seam)?;
        (is_sliced && separator.separate(self.attempts)?).then(|| overlap.to_layout()).transpose()
    }

    fn move_one(&self, engine: &Engine, layout: &Layout) -> Result<Option<Layout>> {
        let nest = layout.to_nest(self.detail)?;
        let sheet_count = nest.sheets()?.len();
        let sheet = engine.random_below(sheet_count)?;
        let placements = nest.placements(sheet)?;
        let index = engine.random_below(placements.len().max(1))?;
        let Some(moved) = placements.get(index).filter(|moved| !moved.locked) else { return Ok(None) };
        nest.remove(sheet, index)?;
        let target = if engine.random()? < 0.75 { sheet } else { engine.random_below(sheet_count)? };
        let mut candidates = nest.candidates(moved.part, target)?;
        let rest = nest.to_layout()?;
        let mut best: Option<Layout> = None;
        for _ in 0..self.candidates.min(candidates.len()) {
            let candidate = candidates.swap_remove(engine.random_below(candidates.len())?);
            let trial = rest.copy()?;
            trial.add(target, candidate.part, candidate.pose)?;
            if candidate.pose != moved.pose && best.as_ref().map_or(Ok(true), |best| trial.beats(best))? {
                best = Some(trial);
            }
            if !engine.spend(1)? {
                break;
            }
        }
        Ok(best)
    }
}

/// All of a sheet; of a roll, a little more than is used.
fn opened(used: Bounds, stock: &Stock, share: f64) -> Bounds {
    let right = if stock.is_roll { used.right + GIVE * share * used.width() } else { stock.bounds.right };
    Bounds { right, ..stock.bounds }
}
