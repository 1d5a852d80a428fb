//! The nest's outlines and no-fit polygons, for searches that find positions of their own.

use super::{Nest, NestSheet};
use crate::{Item, VariantId};
use marquetry_geometry::{Ring, Vector};
use std::rc::Rc;

impl Nest {
    /// The no-fit polygon of two variants, moved by `shift`: the offsets between their centres at which they overlap.
    pub fn no_fit_rings(&self, fixed: VariantId, moving: VariantId, shift: Vector) -> Vec<Ring> {
        self.lookup.refresh();
        let no_fit = self.lookup.no_fit(fixed, moving);
        let moved = |ring: &[_]| {
            let offsets = ring[1..].iter().copied().map(marquetry_geometry::Point::to_vector);
            offsets.map(|offset| (no_fit.rotation.apply(offset) + shift).to_point()).collect()
        };
        no_fit.polygon.rings().map(moved).collect()
    }

    /// The offsets at which a vertex of one outline lies on a vertex of the other, and they do not overlap.
    pub(crate) fn vertex_meetings(&self, fixed: VariantId, moving: VariantId) -> Vec<Vector> {
        let problem = self.problem();
        let [own, other] = [fixed, moving].map(|id| {
            let variant = problem.variant(id);
            let points = self.lookup.detail.outline(problem, variant.part, variant.mirror).shape.points();
            points.map(|point| variant.rotation.apply(point.to_vector())).collect::<Vec<_>>()
        });
        let no_fit = self.lookup.no_fit(fixed, moving);
        let offsets = own.iter().flat_map(|&own| other.iter().map(move |&other| own - other));
        offsets.filter(|&offset| no_fit.penetration(offset, problem.touch).is_none()).collect()
    }

    /// Whether the item overlaps no other, on the stock or off it.
    pub(crate) fn is_clear_of_items(&self, item: &Item) -> bool {
        let (sheet, touch) = (&self.sheets[item.sheet as usize], self.problem().touch);
        let blocks =
            |index: usize| self.lookup.penetration(&sheet.items[index], item.variant, item.at, touch).is_some();
        !sheet.any_near(self.lookup.box_of(item), blocks)
    }

    /// Opens a sheet whether or not the stock has run out.
    pub fn open_spare_sheet(&mut self, stock: usize) -> usize {
        self.sheets.push(Rc::new(NestSheet::new(&self.lookup.problem, stock)));
        self.sheets.len() - 1
    }

    /// About how much memory it holds, if it shares none.
    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.placed) + self.sheets.iter().map(|sheet| sheet.bytes()).sum::<usize>()
    }
}
