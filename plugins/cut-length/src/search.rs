//! `share-edges`: takes a few neighbours off a sheet, and puts each back where it shares the most.
//!
//! Parts stay on their sheet.

use crate::DEFAULT_CUTTING_COST;
use crate::edges::{Edges, Placed};
use crate::prices::Prices;
use marquetry_sdk::{
    Bounds, Description, Engine, Layout, Nest, Objective, Options, Placement, Pose, Result, Strategy, Trait, Turn,
};
use std::rc::Rc;

/// How many changes are tried on one sheet before the result is offered.
const CHANGES_PER_VISIT: usize = 60;
/// The loss that a change may typically bring, as a share of what it costs to cut one part.
const TEMPERATURE: f64 = 0.015;
/// Of equal places the one further left and down wins. This is the pull's price, beside that of as long a cut.
const PULL: f64 = 0.02;
/// How many flush poses are tested for room, the most promising first.
const MOST_FLUSH_POSES: usize = 40;

marquetry_sdk::options! {
    pub struct ShareEdges {
        /// As that of the objective `cut-length`, which has the last word on each layout.
        cutting_cost: f64 = DEFAULT_CUTTING_COST, 0.0..=1000.0;
        /// The most parts that one change takes off.
        neighbours: usize = 12, 1..=1000;
        /// The most area that simplification adds to a part, as a share.
        detail: f64 = 0.002, 0.0..=1.0;
    }
}

/// The work on one sheet.
struct Visit<'a> {
    engine: &'a Engine,
    edges: &'a Edges,
    stock: usize,
    cut_price: f64,
    /// Of a unit of the sheet's used length.
    length_price: f64,
}

/// A nest of one sheet, and its parts in the nest's order.
struct Arrangement {
    nest: Nest,
    parts: Vec<Rc<Placed>>,
    /// Beside that of the arrangement which the visit began with.
    cost: f64,
}

impl Strategy for ShareEdges {
    fn describe() -> Description {
        let help = "Takes a few neighbours off a sheet, and puts each back where it shares the most of its edges. \
                    An iteration is one part put back.";
        Description::new("share-edges", help)
            .options::<Self>()
            .objectives([Objective::MinLength, Objective::MinCost])
            .traits(Trait::PLACEMENT)
            .traits([Trait::EveryWorker])
    }

    fn new(engine: &Engine) -> Result<Self> {
        Self::read(engine)
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        let edges = Edges::new(engine)?;
        let prices = Prices::new(engine, &edges, self.cutting_cost)?;
        let mut turn = engine.worker()?;
        while engine.spend(1)? {
            let Some(layout) = engine.best()? else { break };
            let sheets = layout.sheets()?;
            let Some(index) = turn.checked_rem(sheets.len()) else { break };
            turn += 1;
            let visit = Visit {
                engine,
                edges: &edges,
                stock: sheets[index].stock,
                cut_price: prices.cut * sheets[index].copies as f64,
                length_price: prices.of_length(&sheets, index),
            };
            let alone = engine.new_layout()?;
            alone.copy_sheet(&layout, index, 1)?;
            if let Some(better) = self.improve(&visit, alone.to_nest(self.detail)?)? {
                offer_in_place_of(engine, &layout, index, &better)?;
            }
        }
        Ok(())
    }
}

impl ShareEdges {
    /// A layout of the one sheet, if a better one is found.
    fn improve(&self, visit: &Visit, nest: Nest) -> Result<Option<Layout>> {
        let engine = visit.engine;
        let parts: Vec<_> = nest.placements(0)?.iter().map(|own| Rc::new(visit.edges.placed(own))).collect();
        let perimeters = parts.iter().map(|own| visit.edges.perimeters[own.placement.part]);
        let temperature = TEMPERATURE * visit.cut_price * perimeters.sum::<f64>() / parts.len() as f64;
        let mut current = Arrangement { nest, parts, cost: 0.0 };
        let mut best = None;
        let mut least = -1e-9;
        for _ in 0..CHANGES_PER_VISIT {
            let count = 1 + engine.random_below(self.neighbours)?;
            let changed = visit.change(&current, count)?;
            let allowed = current.cost - temperature * (1.0 - engine.random()?).ln();
            current = changed.filter(|changed| changed.cost <= allowed).unwrap_or(current);
            if current.cost < least {
                least = current.cost;
                best = Some(current.nest.to_layout()?);
            }
            if !engine.spend(0)? {
                break;
            }
        }
        Ok(best)
    }
}

/// Another worker may have improved another sheet meanwhile, and that is kept.
fn offer_in_place_of(engine: &Engine, visited: &Layout, index: usize, better: &Layout) -> Result<()> {
    let Some(latest) = engine.best()? else { return Ok(()) };
    let sheets = latest.sheets()?;
    let is_untouched = index < sheets.len() && latest.placements(index)? == visited.placements(index)?;
    let base = if is_untouched { &latest } else { visited };
    let layout = engine.new_layout()?;
    for (other, sheet) in base.sheets()?.iter().enumerate() {
        let (source, place) = if other == index { (better, 0) } else { (base, other) };
        layout.copy_sheet(source, place, sheet.copies)?;
    }
    engine.offer(&layout).map(drop)
}

impl Arrangement {
    fn end(&self) -> f64 {
        self.parts.iter().map(|own| own.placement.bounds.right).reduce(f64::max).unwrap_or(0.0)
    }

    fn others(&self) -> impl Iterator<Item = &Placed> {
        self.parts.iter().map(Rc::as_ref)
    }
}

impl Visit<'_> {
    /// `None` if a part finds no room again.
    fn change(&self, from: &Arrangement, count: usize) -> Result<Option<Arrangement>> {
        let mut changed = Arrangement { nest: from.nest.copy()?, parts: from.parts.clone(), cost: from.cost };
        let mut taken = self.take_off(&mut changed, count)?;
        let Some(gap) = taken.iter().map(|own| own.bounds).reduce(Bounds::union) else { return Ok(None) };
        // The larger parts go first, but not strictly.
        let mut sizes = Vec::new();
        for own in taken.drain(..) {
            sizes.push((own.bounds.width() * own.bounds.height() * (0.3 + self.engine.random()?), own.part));
        }
        sizes.sort_by(|a, b| b.0.total_cmp(&a.0));
        // Parts at the end are put back either into the length that they had, or as far left as pays.
        let free_end = if self.engine.random()? < 0.5 { from.end() } else { changed.end() };
        for (_, part) in sizes {
            let best = self.best_place(&changed, part, gap, free_end.max(changed.end()))?;
            let is_budget_left = self.engine.spend(1)?;
            let Some(placement) = best.filter(|_| is_budget_left) else { return Ok(None) };
            changed.nest.place(placement)?;
            let placed = self.edges.placed(&placement);
            changed.cost -= self.cut_price * self.edges.shared(&placed, changed.others());
            changed.parts.push(Rc::new(placed));
        }
        changed.cost += self.length_price * (changed.end() - from.end());
        Ok(Some(changed))
    }

    /// The parts nearest to one that is drawn at random.
    fn take_off(&self, arrangement: &mut Arrangement, count: usize) -> Result<Vec<Placement>> {
        let parts = &arrangement.parts;
        let mut loose: Vec<usize> = (0..parts.len()).filter(|&index| !parts[index].placement.locked).collect();
        let Some(&drawn) = loose.get(self.engine.random_below(loose.len().max(1))?) else { return Ok(Vec::new()) };
        let distance =
            |index: usize| parts[index].placement.bounds.centre().distance(parts[drawn].placement.bounds.centre());
        loose.sort_by(|&a, &b| distance(a).total_cmp(&distance(b)));
        loose.truncate(count);
        loose.sort_unstable();
        let mut taken = Vec::new();
        for index in loose.into_iter().rev() {
            arrangement.nest.remove(0, index)?;
            let own = arrangement.parts.remove(index);
            arrangement.cost += self.cut_price * self.edges.shared(&own, arrangement.others());
            taken.push(own.placement);
        }
        Ok(taken)
    }

    /// Among the corners of the part's feasible region, and the poses flush with a part around `gap`.
    fn best_place(
        &self,
        arrangement: &Arrangement,
        part: usize,
        gap: Bounds,
        free_end: f64,
    ) -> Result<Option<Placement>> {
        let rated = |placement: Placement| {
            let Bounds { left, bottom, right, .. } = placement.bounds;
            let shared = self.edges.shared(&self.edges.placed(&placement), arrangement.others());
            let growth = (right - free_end).max(0.0);
            (self.cut_price * (PULL * (left + 0.5 * bottom) - shared) + self.length_price * growth, placement)
        };
        let corners = arrangement.nest.candidates(part, 0)?;
        let best = corners.iter().copied().map(rated).min_by(|a, b| a.0.total_cmp(&b.0));
        let Some((least, corner)) = best else { return Ok(None) };
        let mut flush = Vec::new();
        for turn in self.engine.turns(part, self.stock)? {
            // A turn without a corner has no room anywhere.
            let Some(model) = corners.iter().find(|corner| is_turned(corner.pose, turn)) else { continue };
            for neighbour in arrangement.others().filter(|other| self.edges.may_touch(gap, other.placement.bounds)) {
                let poses = self.edges.flush_poses(part, turn, neighbour).into_iter();
                flush.extend(poses.map(|pose| rated(shifted(model, pose))).filter(|(cost, _)| *cost < least));
            }
        }
        flush.sort_by(|a, b| a.0.total_cmp(&b.0));
        flush.dedup_by(|a, b| a.1.pose == b.1.pose);
        for (_, wanted) in flush.into_iter().take(MOST_FLUSH_POSES) {
            if let Some(placement) = arrangement.nest.candidate_at(part, 0, wanted.pose)? {
                return Ok(Some(placement));
            }
        }
        Ok(Some(corner))
    }
}

fn is_turned(pose: Pose, turn: Turn) -> bool {
    pose.mirror == turn.mirror && (pose.rotation - turn.rotation).abs() < 1e-9
}

/// The placement at another pose of the same turn.
fn shifted(placement: &Placement, pose: Pose) -> Placement {
    let Bounds { left, bottom, right, top } = placement.bounds;
    let x = pose.x - placement.pose.x;
    let y = pose.y - placement.pose.y;
    let bounds = Bounds { left: left + x, bottom: bottom + y, right: right + x, top: top + y };
    Placement { pose, bounds, ..*placement }
}
