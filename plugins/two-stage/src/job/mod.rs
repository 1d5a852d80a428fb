//! Between the engine's job and layouts, and the saw's orders and plans.

mod flaws;

use crate::order::Plan;
use crate::panel::{Order, Panel, Piece, Rect};
use crate::{Length, mending};
use marquetry_sdk::{Bounds, Engine, Error, Layout, Objective, Part, Placement, Point, Result, Stock, Turn};
use std::cell::Cell;
use std::collections::BTreeMap;

/// The most orientations of a part that are tried, and how much larger than the least their rectangles may be.
const MOST_TURNS: usize = 4;
const LARGEST_BOX: f64 = 1.1;

/// The options of the `guillotine` constraint.
#[derive(Clone, Debug)]
pub struct SawRules {
    /// `usize::MAX` for any number.
    pub stages: usize,
    first_axes: Vec<usize>,
    trimming: bool,
    /// Whether cuts may also run at a slant.
    pub slants: bool,
}

pub struct Translation {
    pub order: Order,
    /// Whether every sawable layout of the job is a plan of the order, so that the order's bounds hold for the job.
    pub is_faithful: bool,
    /// Whether a rule that the order knows nothing of has refused one of its plans.
    pub was_refused: Cell<bool>,
    /// Whether the strategy has a use for the budget that the search leaves then.
    pub can_mend: Cell<bool>,
    /// The progress at which the searches on rectangles leave the rest of the budget to another.
    pub until: f64,
    /// By part: the most distance that it keeps from any other beyond the kerf. It is added to its right and its top.
    paddings: Vec<f64>,
    /// By panel.
    sources: Vec<Source>,
    grid: Grid,
}

/// Where a panel comes from.
#[derive(Clone)]
struct Source {
    stock: usize,
    /// The point of the stock that is the panel's origin.
    origin: Point,
    /// By piece: its turn, and its bounds when so turned.
    turns: Vec<(Turn, Bounds)>,
    locked: Vec<Placement>,
}

#[derive(Clone, Copy)]
struct Grid {
    /// Steps per unit of the job: a power of ten, so that decimal sizes stay exact.
    scale: f64,
    kerf: f64,
    margin: f64,
}

impl SawRules {
    /// A saw that trims, and may cut first in either direction.
    pub fn with_stages(stages: usize) -> Self {
        Self { stages, first_axes: vec![1, 0], trimming: true, slants: false }
    }

    pub fn read(engine: &Engine) -> Result<Self> {
        let option = |name| {
            let missing = "it cuts for a saw, so the pipeline needs `- use: guillotine` among its `constraints`";
            engine.constraint_option("guillotine", name)?.ok_or_else(|| Error::new(missing))
        };
        let first_axes = match option("first_cut")?.as_str() {
            "horizontal" => vec![1],
            "vertical" => vec![0],
            _ => vec![1, 0],
        };
        // The constraint itself refuses what is neither `any` nor a count.
        let stages = option("stages")?.parse().map_or(usize::MAX, |stages: usize| stages.max(1));
        let slants = option("angles")? == "any";
        let stages = if slants { usize::MAX } else { stages };
        Ok(Self { stages, first_axes, trimming: option("trimming")? == "true", slants })
    }
}

impl Grid {
    fn steps(self, distance: f64) -> Length {
        (distance * self.scale).round() as Length
    }

    fn distance(self, steps: Length) -> f64 {
        steps as f64 / self.scale
    }

    /// The room that a part with these bounds takes.
    fn size(self, bounds: Bounds) -> [Length; 2] {
        [bounds.width(), bounds.height()].map(|side| self.steps(side + self.kerf).max(1))
    }

    fn corner(self, origin: Point, x: f64, y: f64) -> [Length; 2] {
        [self.steps(x - origin.x), self.steps(y - origin.y)]
    }
}

impl Translation {
    pub fn read(engine: &Engine, rules: &SawRules) -> Result<Self> {
        let (parts, stocks, kerf) = (engine.parts()?, engine.stocks()?, engine.spacing()?);
        let outlines = parts.iter().map(|part| engine.part_shape(part.index)?.ring(0)).collect::<Result<Vec<_>>>()?;
        let in_a_row: f64 =
            parts.iter().map(|part| part.quantity as f64 * (part.bounds.width() + part.bounds.height() + kerf)).sum();
        let extent = |stock: &Stock| match stock.is_roll {
            true => engine
                .stock_shape(stock.index)?
                .bounds()
                .map(|bounds| Bounds { right: bounds.right + in_a_row, ..stock.bounds }),
            false => Ok(stock.bounds),
        };
        let extents = stocks.iter().map(extent).collect::<Result<Vec<Bounds>>>()?;
        let tolerance = stocks.iter().map(|stock| stock.tolerance).fold(f64::INFINITY, f64::min);
        let longest = extents.iter().map(|bounds| bounds.width().max(bounds.height()) + kerf).fold(0.0, f64::max);
        let scale = 10_f64.powi((1e5 / tolerance).min(1e18 / longest).log10().floor() as i32);
        let grid = Grid { scale, kerf, margin: engine.margin()? };

        let by_value = engine.objective()? == Objective::MaxValue;
        let order = Order {
            panels: Vec::new(),
            demand: parts.iter().map(|part| part.quantity as u32).collect(),
            worth: parts.iter().map(|part| if by_value { part.value } else { part.area }).collect(),
            is_roll: stocks.iter().any(|stock| stock.is_roll),
            first_axes: rules.first_axes.clone(),
            trimming: rules.trimming,
            slack: grid.steps(tolerance / 2.0).max(1),
        };
        let paddings = parts.iter().map(|part| engine.most_extra_distance(part.index)).collect::<Result<Vec<_>>>()?;
        let is_faithful = !rules.slants && paddings.iter().all(|&padding| padding == 0.0);
        let (was_refused, can_mend) = Default::default();
        let mut translation = Self {
            order,
            is_faithful,
            was_refused,
            can_mend,
            until: f64::INFINITY,
            paddings,
            sources: Vec::new(),
            grid,
        };
        for (stock, extent) in stocks.iter().zip(extents) {
            translation.add_stock(engine, stock, extent, &parts, &outlines)?;
        }
        if let Some(start) = engine.best()? {
            translation.add_locked(&start)?;
        }
        translation.drop_unusable();
        Ok(translation)
    }

    fn add_stock(
        &mut self,
        engine: &Engine,
        stock: &Stock,
        extent: Bounds,
        parts: &[Part],
        outlines: &[Vec<Point>],
    ) -> Result<()> {
        let grid = self.grid;
        let origin = Point { x: extent.left + grid.margin, y: extent.bottom + grid.margin };
        // The slack lets thirds add up to a whole.
        let usable = |side: f64| grid.steps((side - 2.0 * grid.margin + grid.kerf).max(0.0)) + self.order.slack / 2;
        // No part needs its padding at the panel's edge.
        let least_padding = self.paddings.iter().copied().reduce(f64::min).unwrap_or(0.0);
        let size = [extent.width(), extent.height()].map(|side| usable(side + least_padding));
        let vetoes = mending::Probe::new(engine, stock, grid.margin)?;
        let cost = if stock.is_roll { 1.0 } else { stock.cost };
        let mut flaws = flaws::Flaws::new(engine, stock, grid, origin)?;
        let (mut pieces, mut source) =
            (Vec::new(), Source { stock: stock.index, origin, turns: Vec::new(), locked: Vec::new() });
        for (part, outline) in parts.iter().zip(outlines) {
            let turns = engine.turns(part.index, stock.index)?;
            // Other angles may be passed over for their larger rectangles, and a range of angles is only sampled.
            self.is_faithful &= turns.iter().all(|turn| turn.rotation % 90.0 == 0.0);
            self.is_faithful &= part.quantity == 0 || !engine.turns_freely(part.index, stock.index)?;
            // A turn can stand in only for one that may lie in the same places.
            let mut by_flaws: BTreeMap<usize, Vec<(Turn, Bounds)>> = BTreeMap::new();
            for (turn, bounds) in turns.into_iter().map(|turn| (turn, turned_bounds(outline, turn))) {
                let is_barred = vetoes.as_ref().map_or(Ok(false), |vetoes| vetoes.bars(part.index, turn, bounds))?;
                self.is_faithful &= !is_barred;
                let bounds = self.padded(part.index, bounds);
                if !is_barred && (0..2).all(|axis| grid.size(bounds)[axis] <= size[axis]) {
                    by_flaws.entry(flaws.list_for(part.index, turn)?).or_default().push((turn, bounds));
                }
            }
            for (flaws, boxes) in by_flaws {
                for (turn, bounds) in tightest(boxes, grid) {
                    pieces.push(Piece { part: part.index, size: grid.size(bounds), flaws });
                    source.turns.push((turn, bounds));
                }
            }
        }
        let quantity = stock.quantity.min(u32::MAX as usize) as u32;
        self.order.panels.push(Panel { size, cost, quantity, pieces, flaws: flaws.into_lists(), locked: Vec::new() });
        self.sources.push(source);
        Ok(())
    }

    fn padded(&self, part: usize, bounds: Bounds) -> Bounds {
        Bounds { right: bounds.right + self.paddings[part], top: bounds.top + self.paddings[part], ..bounds }
    }

    /// Makes each sheet with locked placements a panel of its own, which is paid for already.
    fn add_locked(&mut self, start: &Layout) -> Result<()> {
        for (index, sheet) in start.sheets()?.into_iter().enumerate() {
            let locked: Vec<Placement> =
                start.placements(index)?.into_iter().filter(|placement| placement.locked).collect();
            if locked.is_empty() {
                continue;
            }
            let (copies, source, stock) =
                (sheet.copies as u32, self.sources[sheet.stock].clone(), &mut self.order.panels[sheet.stock]);
            stock.quantity = stock.quantity.saturating_sub(copies);
            let mut panel = Panel { cost: 0.0, quantity: copies, ..stock.clone() };
            for placement in &locked {
                let corner = self.grid.corner(source.origin, placement.bounds.left, placement.bounds.bottom);
                panel.locked.push(Rect::at(corner, self.grid.size(self.padded(placement.part, placement.bounds))));
                self.order.demand[placement.part] = self.order.demand[placement.part].saturating_sub(copies);
            }
            if self.order.is_roll {
                panel.size[0] += panel.locked_end();
            }
            self.order.panels.push(panel);
            self.sources.push(Source { locked, ..source });
            self.is_faithful = false;
        }
        Ok(())
    }

    /// Drops the panels that can take nothing, and the demand for parts that fit nowhere.
    fn drop_unusable(&mut self) {
        let order = &mut self.order;
        let all = order.panels.drain(..).zip(self.sources.drain(..));
        let usable =
            all.filter(|(panel, _)| panel.quantity > 0 && !(panel.pieces.is_empty() && panel.locked.is_empty()));
        (order.panels, self.sources) = usable.unzip();
        for (part, area) in order.areas().into_iter().enumerate() {
            if area == 0.0 || order.worth[part] == 0.0 {
                order.demand[part] = 0;
            }
        }
    }

    /// The used length of a roll whose parts end at `end` on the grid.
    pub fn roll_length(&self, end: Length) -> f64 {
        self.grid.distance(end) - self.grid.kerf + 2.0 * self.grid.margin
    }

    pub fn layout(&self, engine: &Engine, plan: &Plan) -> Result<Layout> {
        let layout = engine.new_layout()?;
        let cut = plan.batches.iter().map(|batch| (batch.pattern.panel, batch.copies, &batch.pattern.spots[..]));
        let unused = plan.stock.iter().enumerate().map(|(panel, &copies)| (panel, copies, &[][..]));
        let locked_only = unused.filter(|&(panel, copies, _)| copies > 0 && !self.sources[panel].locked.is_empty());
        let mut sheets: Vec<_> = cut.chain(locked_only).collect();
        // Panels with locked parts keep their order; of the others the fullest come first, and the offcut last.
        let covered = |spots: &[crate::panel::Spot]| spots.iter().map(|spot| spot.rect.area()).sum::<f64>();
        let place = |panel: usize| if self.sources[panel].locked.is_empty() { usize::MAX } else { panel };
        sheets.sort_by(|a, b| place(a.0).cmp(&place(b.0)).then(covered(b.2).total_cmp(&covered(a.2))));
        for (panel, copies, spots) in sheets {
            let source = &self.sources[panel];
            let sheet = layout.add_sheet(source.stock, copies as usize)?;
            source.locked.iter().try_for_each(|placement| layout.add(sheet, placement.part, placement.pose))?;
            for spot in spots {
                let ((turn, bounds), [x, y]) =
                    (source.turns[spot.piece], spot.rect.min.map(|steps| self.grid.distance(steps)));
                let pose = turn.at(source.origin.x + x - bounds.left, source.origin.y + y - bounds.bottom);
                layout.add(sheet, self.order.panels[panel].pieces[spot.piece].part, pose)?;
            }
        }
        Ok(layout)
    }
}

fn turned_bounds(outline: &[Point], turn: Turn) -> Bounds {
    let points = outline.iter().map(|&point| turn.at(0.0, 0.0).apply(point));
    points
        .map(|Point { x, y }| Bounds { left: x, bottom: y, right: x, top: y })
        .reduce(Bounds::union)
        .unwrap_or_default()
}

/// The few turns with the smallest rectangles, none of which fits inside another.
fn tightest(mut boxes: Vec<(Turn, Bounds)>, grid: Grid) -> Vec<(Turn, Bounds)> {
    let area = |bounds: Bounds| crate::panel::area(grid.size(bounds));
    boxes.sort_by(|a, b| area(a.1).total_cmp(&area(b.1)));
    let mut kept: Vec<(Turn, Bounds)> = Vec::new();
    for (turn, bounds) in boxes {
        let inside =
            |&(_, other): &(Turn, Bounds)| (0..2).all(|axis| grid.size(other)[axis] <= grid.size(bounds)[axis]);
        let is_small = kept.first().is_none_or(|&(_, least)| area(bounds) <= LARGEST_BOX * area(least));
        if kept.len() < MOST_TURNS && is_small && !kept.iter().any(inside) {
            kept.push((turn, bounds));
        }
    }
    kept
}
