use super::frontier::Frontier;
use super::region::Region;
use crate::lookup::Lookup;
use crate::{Item, Problem, VariantId};
use marquetry_geometry::{Bounds, BoxIndex, Point, Shape};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;

/// The items on one sheet, and for each variant that has been asked about, the boundary of where it could go.
#[derive(Clone)]
pub(super) struct NestSheet {
    pub stock: usize,
    pub items: Vec<Item>,
    pub used: Bounds,
    /// The stock's bounds, less what is closed.
    area: Bounds,
    index: BoxIndex,
    frontiers: RefCell<FxHashMap<VariantId, Rc<Frontier>>>,
    regions: RefCell<FxHashMap<VariantId, Rc<Region>>>,
    neighbours: RefCell<Vec<u32>>,
}

impl NestSheet {
    pub fn new(problem: &Problem, stock: usize) -> Self {
        let (area, index) = (problem.stock_bounds(stock), problem.new_index(stock));
        let (frontiers, regions, neighbours) = Default::default();
        Self { stock, items: Vec::new(), used: Bounds::EMPTY, area, index, frontiers, regions, neighbours }
    }

    /// Roughly: an item is also a box in the index.
    pub fn bytes(&self) -> usize {
        let frontiers: usize = self.frontiers.borrow().values().map(|frontier| frontier.bytes()).sum();
        size_of::<Self>() + 2 * size_of_val(&*self.items) + frontiers
    }

    pub fn room(&self, lookup: &Lookup, variant: VariantId) -> Option<Bounds> {
        lookup.problem.room(lookup.problem.variant(variant).bounds, self.area)
    }

    pub fn push(&mut self, lookup: &Lookup, item: Item) {
        self.index.set(self.items.len() as u32, None, lookup.box_of(&item));
        self.used = self.used.union(lookup.problem.bounds(&item));
        self.items.push(item);
    }

    pub fn remove(&mut self, lookup: &Lookup, index: usize) -> Item {
        let mut items = std::mem::take(&mut self.items);
        let removed = items.remove(index);
        *self = Self { area: self.area, ..Self::new(&lookup.problem, self.stock) };
        items.into_iter().for_each(|item| self.push(lookup, item));
        removed
    }

    pub fn close_before(&mut self, x: f64) {
        if x > self.area.min.x {
            self.area.min.x = x;
            self.frontiers.get_mut().clear();
            self.regions.get_mut().clear();
        }
    }

    pub fn corners(&self, lookup: &Lookup, variant: VariantId) -> Vec<Point> {
        let Some(room) = self.room(lookup, variant) else { return Vec::new() };
        let mut frontiers = self.frontiers.borrow_mut();
        let frontier =
            frontiers.entry(variant).or_insert_with(|| Rc::new(Frontier::new(lookup, variant, self.stock, room)));
        if frontier.is_behind(self) {
            Rc::make_mut(frontier).catch_up(lookup, self);
        }
        let mut corners = frontier.corners(lookup.problem.touch);
        if lookup.problem.job.stock[self.stock].is_roll() {
            // A roll's far end is no edge.
            corners.retain(|corner| corner.x < room.max.x - lookup.problem.touch);
        }
        corners
    }

    pub fn feasible_region(&self, lookup: &Lookup, variant: VariantId) -> Shape {
        let Some(room) = self.room(lookup, variant) else { return Shape::default() };
        let mut regions = self.regions.borrow_mut();
        let region = regions.entry(variant).or_insert_with(|| Rc::new(Region::new(lookup, variant, self.stock, room)));
        if region.is_behind(self) {
            Rc::make_mut(region).catch_up(lookup, self);
        }
        region.shape()
    }

    pub fn is_legal(&self, lookup: &Lookup, item: &Item) -> bool {
        let slack = 2.0 * lookup.problem.touch;
        self.room(lookup, item.variant).is_some_and(|room| room.grown(slack).contains(item.at))
            && self.is_clear(lookup, item.variant, item.at, self.items.len(), slack)
    }

    /// Whether the variant is at most `slack` deep in the stock's obstacles and in each of the first `count` items.
    pub fn is_clear(&self, lookup: &Lookup, variant: VariantId, at: Point, count: usize, slack: f64) -> bool {
        let window = lookup.reach(variant).shifted(at.to_vector());
        let blocks =
            |index: usize| index < count && lookup.penetration(&self.items[index], variant, at, slack).is_some();
        !self.any_near(window, blocks) && lookup.trespass(variant, self.stock, at, slack).is_none()
    }

    /// Whether `test` holds for the index of any item whose box meets the window.
    pub fn any_near(&self, window: Bounds, mut test: impl FnMut(usize) -> bool) -> bool {
        let mut neighbours = self.neighbours.borrow_mut();
        self.index.meeting(window, &mut neighbours);
        neighbours.iter().any(|&index| test(index as usize))
    }
}
