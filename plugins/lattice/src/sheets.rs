//! Fills one sheet after another, and repeats each as often as the parts last.

use crate::Settings;
use crate::draft::{Dealer, Draft};
use crate::edges::edges;
use crate::kinds::Kind;
use crate::laying::{Laying, Room};
use crate::patterns::{self, Lattice};
use marquetry_sdk::{Bounds, Engine, Layout, Point, Pose, Result, Stock, Turn};

/// How many of the cheapest stocks are tried for each sheet.
const STOCKS_TRIED: usize = 3;
/// Outlines are shrunk by this share of the tolerance, so that exact fits survive rounding.
const SLACK: f64 = 0.1;
/// Lattices are compared on at most this many copies.
const LARGEST_SAMPLE: usize = 4000;
/// Lattices are taken to be at least this dense, to limit how much of a long sheet is looked at.
const LEAST_DENSITY: f64 = 0.3;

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
            dealer.deal(&draft, copies)?;
        }
        Ok(dealer.layout)
    }

    /// The sheet that costs least for the area placed on it, and its index in `stocks`.
    fn cheapest_sheet(
        &mut self,
        order: &[usize],
        left: &[usize],
        stocks: &mut [Stock],
    ) -> Result<Option<(usize, Draft<'a>)>> {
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

    fn fill(&mut self, order: &[usize], left: &[usize], stock: Stock) -> Result<Draft<'a>> {
        let mut draft = Draft::new(self.engine, self.kinds, self.settings.detail, stock)?;
        for &kind in order.iter().filter(|&&kind| left[kind] > 0) {
            let spots = self.lattice_poses(&draft, kind, left[kind])?;
            let mut whole = draft.with(kind, &spots)?;
            whole.top_up(kind, left[kind])?;
            // A lattice that takes every copy ends raggedly, and its last copies may fit into the gaps at its sides.
            let kept = spots.len().saturating_sub(2 * spots.len().isqrt());
            if spots.len() == left[kind] && self.engine.spend(0)? {
                let mut trimmed = draft.with(kind, &spots[..kept])?;
                trimmed.top_up(kind, left[kind])?;
                if trimmed.counts == whole.counts && trimmed.end()? < whole.end()? - stock.tolerance {
                    whole = trimmed;
                }
            }
            draft = whole;
        }
        Ok(draft)
    }

    /// From left to right; none for a kind with few copies.
    fn lattice_poses(&mut self, draft: &Draft, kind: usize, wanted: usize) -> Result<Vec<Pose>> {
        if !self.settings.repeats(&self.kinds[kind]) {
            return Ok(Vec::new());
        }
        let turns = self.engine.turns(self.kinds[kind].part.index, draft.stock.index)?;
        let sample = wanted.min(LARGEST_SAMPLE);
        let (rooms, near) = (self.rooms(draft, kind, &turns, wanted)?, self.rooms(draft, kind, &turns, sample)?);
        if near.len() < turns.len() || near.iter().all(|room| room.edges.is_empty()) {
            return Ok(Vec::new());
        }
        let best = Laying::best(self.engine, self.lattices(kind, &turns)?, &near, sample)?;
        let spots = best.map_or(Vec::new(), |laying| laying.spots(&rooms, wanted));
        Ok(spots.iter().map(|spot| turns[spot.turn].at(spot.position.x, spot.position.y)).collect())
    }

    /// By turn; fewer if the budget runs out.
    fn rooms(&self, draft: &Draft, kind: usize, turns: &[Turn], wanted: usize) -> Result<Vec<Room>> {
        let (part, stock) = (self.kinds[kind].part, draft.stock.bounds);
        let (shape, margin) = (self.engine.part_shape(part.index)?, self.engine.margin()?);
        let size = part.bounds.width().hypot(part.bounds.height()) + self.engine.spacing()?;
        let footprint = (part.hull_area.sqrt() + self.engine.spacing()?).powi(2) / LEAST_DENSITY;
        let start = draft.end()? + margin;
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
            let least = edges.iter().map(|edge| edge[0]).reduce(|a, b| Point { x: a.x.min(b.x), y: a.y.min(b.y) });
            let inset = Point { x: 1.0, y: 1.0 } * (SLACK * SLACK * draft.stock.tolerance);
            let (Point { x, y }, own) = (least.unwrap_or_default() + inset, shape.moved(turn.at(0.0, 0.0))?.bounds()?);
            // The region has a little slack at the stock's edge, which parts need not use.
            let corner =
                Point { x: x.max(stock.left + margin - own.left), y: y.max(stock.bottom + margin - own.bottom) };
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
