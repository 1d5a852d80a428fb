//! Fills one sheet after another, and repeats each as often as the parts last.

use crate::Settings;
use crate::kinds::Kind;
use crate::laying::{Room, best_spots};
use crate::patterns::{self, Lattice};
use crate::vector::{Vector, edges};
use marquetry_sdk::{Bounds, Engine, Layout, Nest, Pose, Result, Stock, Turn};

/// How many of the cheapest stocks are tried for each sheet.
const STOCKS_TRIED: usize = 3;
/// Outlines are shrunk by this share of the tolerance, so that exact fits survive rounding.
const SLACK: f64 = 0.1;
/// Lattices are taken to be at least this dense, to limit how much of a long sheet is looked at.
const LEAST_DENSITY: f64 = 0.3;

/// One sheet in the making.
struct Draft {
    stock: Stock,
    /// Kinds and their poses.
    placed: Vec<(usize, Pose)>,
    /// By kind.
    counts: Vec<usize>,
    /// The same sheet for the engine, with the first copies of each kind standing in for the real ones.
    layout: Layout,
    nest: Nest,
}

pub struct Planner<'a> {
    engine: &'a Engine,
    settings: &'a Settings,
    kinds: &'a [Kind],
    /// The cheapest per area first.
    stocks: Vec<Stock>,
    /// By kind and turns, which may differ from stock to stock.
    lattices: Vec<(usize, Vec<Turn>, Vec<Lattice>)>,
}

impl<'a> Planner<'a> {
    pub fn new(engine: &'a Engine, settings: &'a Settings, kinds: &'a [Kind]) -> Result<Self> {
        let mut stocks = engine.stocks()?;
        stocks.sort_by(|a, b| (a.cost / a.area).total_cmp(&(b.cost / b.area)));
        Ok(Self { engine, settings, kinds, stocks, lattices: Vec::new() })
    }

    /// A layout with the kinds placed in this order on every sheet.
    pub fn plan(&mut self, order: &[usize]) -> Result<Layout> {
        let mut left: Vec<usize> = self.kinds.iter().map(Kind::quantity).collect();
        let mut stocks = self.stocks.clone();
        let mut dealer = Dealer { layout: self.engine.new_layout()?, dealt: vec![0; left.len()] };
        while left.iter().any(|&copies| copies > 0) && self.engine.spend(0)? {
            let Some((index, draft)) = self.cheapest_sheet(order, &left, &mut stocks)? else { break };
            let lasting = left.iter().zip(&draft.counts).filter_map(|(left, &count)| left.checked_div(count));
            let copies = lasting.fold(stocks[index].quantity, usize::min);
            stocks[index].quantity -= copies;
            left.iter_mut().zip(&draft.counts).for_each(|(left, count)| *left -= copies * count);
            dealer.deal(self.kinds, &draft, copies)?;
        }
        Ok(dealer.layout)
    }

    /// The sheet that costs least for the area placed on it, and its index in `stocks`.
    fn cheapest_sheet(
        &mut self,
        order: &[usize],
        left: &[usize],
        stocks: &mut [Stock],
    ) -> Result<Option<(usize, Draft)>> {
        let mut drafts = Vec::new();
        for (index, stock) in stocks.iter_mut().enumerate().filter(|(_, stock)| stock.quantity > 0) {
            let draft = self.fill(order, left, *stock)?;
            if draft.placed.is_empty() {
                stock.quantity = 0;
                continue;
            }
            let area: f64 = draft.placed.iter().map(|&(kind, _)| self.kinds[kind].part.area).sum();
            drafts.push((stock.cost / area, index, draft));
            if drafts.len() == STOCKS_TRIED {
                break;
            }
        }
        Ok(drafts.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, index, draft)| (index, draft)))
    }

    fn fill(&mut self, order: &[usize], left: &[usize], stock: Stock) -> Result<Draft> {
        let (layout, nest) = (self.engine.new_layout()?, self.engine.new_nest(self.settings.detail)?);
        layout.add_sheet(stock.index, 1)?;
        if nest.sheets()?.is_empty() {
            nest.open_sheet(stock.index)?;
        }
        let mut draft = Draft { stock, placed: Vec::new(), counts: vec![0; left.len()], layout, nest };
        for &kind in order.iter().filter(|&&kind| left[kind] > 0) {
            if self.settings.repeats(&self.kinds[kind]) && self.engine.spend(0)? {
                self.lay_lattice(&mut draft, kind, left[kind])?;
            }
            while draft.counts[kind] < left[kind] && self.engine.spend(0)? {
                let part = self.kinds[kind].part_of(draft.counts[kind]);
                let Some(placement) = draft.nest.choose(&draft.nest.candidates(part, 0)?)? else { break };
                draft.nest.place(placement)?;
                self.add(&mut draft, kind, placement.pose)?;
            }
        }
        Ok(draft)
    }

    fn add(&self, draft: &mut Draft, kind: usize, pose: Pose) -> Result<()> {
        draft.layout.add(0, self.kinds[kind].part_of(draft.counts[kind]), pose)?;
        draft.placed.push((kind, pose));
        draft.counts[kind] += 1;
        Ok(())
    }

    fn lay_lattice(&mut self, draft: &mut Draft, kind: usize, wanted: usize) -> Result<()> {
        let turns = self.engine.turns(self.kinds[kind].part.index, draft.stock.index)?;
        let rooms = self.rooms(draft, kind, &turns, wanted)?;
        if rooms.len() < turns.len() || rooms.iter().all(|room| room.edges.is_empty()) {
            return Ok(());
        }
        for spot in best_spots(self.engine, self.lattices(kind, &turns)?, &rooms, wanted)? {
            self.add(draft, kind, turns[spot.turn].at(spot.position.x, spot.position.y))?;
        }
        if !draft.placed.is_empty() {
            draft.nest = draft.layout.to_nest(self.settings.detail)?;
        }
        Ok(())
    }

    /// By turn; fewer if the budget runs out.
    fn rooms(&self, draft: &Draft, kind: usize, turns: &[Turn], wanted: usize) -> Result<Vec<Room>> {
        let (part, stock) = (self.kinds[kind].part, draft.stock.bounds);
        let (shape, margin) = (self.engine.part_shape(part.index)?, self.engine.margin()?);
        let size = part.bounds.width().hypot(part.bounds.height()) + self.engine.spacing()?;
        let footprint = (part.hull_area.sqrt() + self.engine.spacing()?).powi(2) / LEAST_DENSITY;
        let start = draft.nest.used_bounds(0)?.map_or(stock.left + margin, |used| used.right);
        let length = wanted as f64 * footprint / (stock.height() - 2.0 * margin) + 2.0 * size;
        let mut rooms = Vec::new();
        for &turn in turns {
            if !self.engine.spend(0)? {
                break;
            }
            let mut region = draft.nest.feasible_region(part.index, 0, turn)?;
            if region.ring_count()? > 0 {
                let (bounds, outside) = (region.bounds()?, draft.stock.tolerance);
                let right = start + length - turn.at(0.0, 0.0).apply(part.bounds.centre()).x;
                if bounds.left < right && right < bounds.right {
                    let (bottom, top) = (bounds.bottom - outside, bounds.top + outside);
                    region = region.intersection(&self.engine.rectangle(Bounds { right, bottom, top, ..bounds })?)?;
                }
            }
            let edges = edges(&region)?;
            let least = edges.iter().map(|edge| edge[0]).reduce(|a, b| Vector { x: a.x.min(b.x), y: a.y.min(b.y) });
            let inset = Vector { x: 1.0, y: 1.0 } * (SLACK * SLACK * draft.stock.tolerance);
            let (Vector { x, y }, own) = (least.unwrap_or_default() + inset, shape.moved(turn.at(0.0, 0.0))?.bounds()?);
            // The region has a little slack at the stock's edge, which parts need not use.
            let corner =
                Vector { x: x.max(stock.left + margin - own.left), y: y.max(stock.bottom + margin - own.bottom) };
            rooms.push(Room { corner, edges });
        }
        Ok(rooms)
    }

    fn lattices(&mut self, kind: usize, turns: &[Turn]) -> Result<&[Lattice]> {
        let known = self.lattices.iter().position(|(own, theirs, _)| *own == kind && theirs == turns);
        if known.is_none() {
            let (engine, part) = (self.engine, self.kinds[kind].part.index);
            let tolerance = self.stocks.iter().map(|stock| stock.tolerance).fold(f64::INFINITY, f64::min);
            let growth = (engine.spacing()? + engine.extra_distance(part, part)?) / 2.0 - SLACK * tolerance;
            let outline = engine.part_shape(part)?.offset(growth)?.simplified_outward(self.settings.detail)?;
            self.lattices.push((kind, turns.to_vec(), patterns::find(engine, &outline, turns)?));
        }
        Ok(&self.lattices[known.unwrap_or(self.lattices.len() - 1)].2)
    }
}

/// Writes drafts into a layout, handing out the copies of each kind in order.
struct Dealer {
    layout: Layout,
    dealt: Vec<usize>,
}

impl Dealer {
    /// Copies of a draft stay one sheet for as long as they hold the same parts.
    fn deal(&mut self, kinds: &[Kind], draft: &Draft, copies: usize) -> Result<()> {
        let mut runs: Vec<(Vec<usize>, usize)> = Vec::new();
        for _ in 0..copies {
            let next = |&(kind, _): &(usize, Pose)| {
                self.dealt[kind] += 1;
                kinds[kind].part_of(self.dealt[kind] - 1)
            };
            let parts: Vec<usize> = draft.placed.iter().map(next).collect();
            match runs.last_mut() {
                Some((same, count)) if *same == parts => *count += 1,
                _ => runs.push((parts, 1)),
            }
        }
        for (parts, count) in runs {
            let sheet = self.layout.add_sheet(draft.stock.index, count)?;
            parts.iter().zip(&draft.placed).try_for_each(|(&part, &(_, pose))| self.layout.add(sheet, part, pose))?;
        }
        Ok(())
    }
}
