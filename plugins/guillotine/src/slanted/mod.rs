//! Cuts from edge to edge at any angle, as in glass. A part counts as its convex hull.

mod convex;
mod cut_list;
mod lines;
mod separation;
#[cfg(test)]
mod tests;

use crate::saw::{Jam, Obstacle};
use convex::Convex;
use cut_list::CutList;
use lines::Lines;
use marquetry_sdk::{Engine, Layout, Placement, Result, Shape, Stock};
use separation::Blade;

pub struct SlantedSaw {
    kerf: f64,
    /// By part, as drawn.
    hulls: Vec<Convex>,
    /// By sheet: the placements of the last veto, and their lines. A nest mostly grows by one part between two vetoes.
    seen: Vec<(Vec<Placement>, Lines)>,
}

impl SlantedSaw {
    pub fn new(engine: &Engine) -> Result<Self> {
        let hull = |part: usize| Ok(Convex::new(engine.part_shape(part)?.hull()?.ring(0)?));
        let hulls = (0..engine.parts()?.len()).map(hull).collect::<Result<_>>()?;
        Ok(Self { kerf: engine.spacing()?, hulls, seen: Vec::new() })
    }

    fn blade(&self, stock: &Stock) -> Blade {
        Blade { kerf: self.kerf, tolerance: stock.tolerance }
    }

    fn hulls_of(&self, placements: &[Placement]) -> Vec<Convex> {
        placements.iter().map(|placement| self.hulls[placement.part].moved(placement.pose)).collect()
    }

    /// For each candidate for one sheet, whether the saw could still free everything if it joined `placed`.
    pub fn admits(&mut self, stock: &Stock, placed: Vec<Placement>, candidates: &[Placement]) -> Vec<bool> {
        // Stricter than the judge, so that rounding never makes it admit what the judge refuses.
        let blade = Blade { tolerance: stock.tolerance / 2.0, ..self.blade(stock) };
        let sheet = candidates[0].sheet;
        if self.seen.len() <= sheet {
            self.seen.resize_with(sheet + 1, Default::default);
        }
        let hull = |placement: &Placement| self.hulls[placement.part].moved(placement.pose);
        let (seen, lines) = &mut self.seen[sheet];
        if lines.blade() != blade {
            seen.clear();
            *lines = Lines::new(blade);
        }
        let known = seen.iter().zip(&placed).take_while(|(seen, placement)| seen == placement).count();
        lines.truncate(known);
        placed[known..].iter().for_each(|placement| lines.add(hull(placement)));
        *seen = placed;
        candidates.iter().map(|candidate| lines.can_free(&hull(candidate))).collect()
    }

    pub fn jam(&self, stock: &Stock, placements: &[Placement]) -> Option<Jam> {
        let members = self.blade(stock).inseparable(&self.hulls_of(placements))?;
        Some(Jam { obstacle: Obstacle::Interlocked, members })
    }

    /// Adds the cuts to a sheet, and returns the outlines of the waste that is at least `least_width` wide.
    pub fn add_cuts(
        &self,
        engine: &Engine,
        layout: &Layout,
        sheet: usize,
        stock: &Stock,
        least_width: f64,
    ) -> Result<Vec<Shape>> {
        let parts = self.hulls_of(&layout.placements(sheet)?);
        let plan = CutList::plan(self.blade(stock), stock.bounds, engine.margin()?, &parts);
        let Some(CutList { cuts, waste }) = plan else { return Ok(Vec::new()) };
        cuts.into_iter().try_for_each(|cut| layout.add_cut(sheet, cut))?;
        let wide = waste.iter().filter(|piece| piece.usable_width() >= least_width.max(10.0 * stock.tolerance));
        wide.map(|piece| engine.enclosed(piece.corners())).collect()
    }
}
