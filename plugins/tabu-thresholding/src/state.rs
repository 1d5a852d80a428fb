//! The overlapping layout and its cost.

use crate::slabs::Slabs;
use marquetry_compaction::{Board, Item};
use marquetry_sdk::{Bounds, Engine, Point, Result};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Another item, as the positions at which a moving one overlaps it.
pub struct Obstacle {
    pub item: usize,
    pub slabs: Rc<Slabs>,
    pub at: Point,
    /// Of the polygon, where it lies.
    pub bounds: Bounds,
    pub weight: f64,
}

impl Obstacle {
    #[inline]
    pub fn overlap(&self, point: Point) -> f64 {
        let Bounds { left, bottom, right, top } = self.bounds;
        if point.x <= left || point.x >= right || point.y <= bottom || point.y >= top {
            return 0.0;
        }
        self.slabs.depth(Point { x: point.x - self.at.x, y: point.y - self.at.y })
    }
}

pub fn meet(a: Bounds, b: Bounds) -> bool {
    a.left <= b.right && b.left <= a.right && a.bottom <= b.top && b.bottom <= a.top
}

pub fn around(a: Point, b: Point) -> Bounds {
    Bounds { left: a.x.min(b.x), bottom: a.y.min(b.y), right: a.x.max(b.x), top: a.y.max(b.y) }
}

fn shifted(bounds: Bounds, by: Point) -> Bounds {
    Bounds {
        left: bounds.left + by.x,
        bottom: bounds.bottom + by.y,
        right: bounds.right + by.x,
        top: bounds.top + by.y,
    }
}

pub struct State {
    pub board: Board,
    pub items: Vec<Item>,
    /// For each item, the others that it overlaps and by how much.
    overlaps: Vec<Vec<(usize, f64)>>,
    slabs: FxHashMap<(usize, usize), Rc<Slabs>>,
    /// The overlaps can no longer be trusted.
    pub misses_obstacles: bool,
    engine: Engine,
}

impl State {
    pub fn new(engine: &Engine, board: Board) -> Self {
        let (slabs, engine) = (FxHashMap::default(), engine.clone());
        Self { board, items: Vec::new(), overlaps: Vec::new(), slabs, misses_obstacles: false, engine }
    }

    pub fn reset(&mut self, items: Vec<Item>) -> Result<()> {
        (self.overlaps, self.items) = (vec![Vec::new(); items.len()], items);
        (0..self.items.len()).try_for_each(|index| self.put(index, self.items[index]))
    }

    pub fn put(&mut self, index: usize, item: Item) -> Result<()> {
        self.items[index] = item;
        for (other, _) in std::mem::take(&mut self.overlaps[index]) {
            self.overlaps[other].retain(|overlap| overlap.0 != index);
        }
        for obstacle in self.obstacles(index, item.figure, around(item.at, item.at))? {
            let overlap = obstacle.overlap(item.at);
            if overlap > 0.0 && !(item.locked && self.items[obstacle.item].locked) {
                self.overlaps[index].push((obstacle.item, overlap));
                self.overlaps[obstacle.item].push((index, overlap));
            }
        }
        Ok(())
    }

    /// Bounds that hold the positions at which a figure comes too near to an item's true shape.
    pub fn reach(&self, item: usize, figure: usize) -> Bounds {
        let (fixed, moving, gap) =
            (self.board.bounds(&self.items[item]), self.board.figures[figure].bounds, self.board.gap);
        Bounds {
            left: fixed.left - moving.right - gap,
            bottom: fixed.bottom - moving.top - gap,
            right: fixed.right - moving.left + gap,
            top: fixed.top - moving.bottom + gap,
        }
    }

    /// What the item `moving` can meet, as `figure`, at the positions within `window`. Once the budget has ended no
    /// more polygons are built, and the answer falls short.
    pub fn obstacles(&mut self, moving: usize, figure: usize, window: Bounds) -> Result<Vec<Obstacle>> {
        let mut obstacles = Vec::new();
        for item in 0..self.items.len() {
            if item == moving || !meet(self.reach(item, figure), window) {
                continue;
            }
            let Item { figure: fixed, at, .. } = self.items[item];
            let slabs = match self.slabs.get(&(fixed, figure)) {
                Some(known) => known.clone(),
                None if !self.engine.spend(0)? => {
                    self.misses_obstacles = true;
                    continue;
                }
                None => {
                    let slabs = Rc::new(Slabs::new(self.board.no_fit(fixed, figure)?, self.board.touch()));
                    self.slabs.entry((fixed, figure)).or_insert(slabs).clone()
                }
            };
            obstacles.push(Obstacle { item, at, bounds: shifted(slabs.outline.bounds, at), slabs, weight: 1.0 });
        }
        Ok(obstacles)
    }

    pub fn overlap_of(&self, item: usize) -> f64 {
        self.overlaps[item].iter().map(|overlap| overlap.1).sum()
    }

    pub fn total_overlap(&self) -> f64 {
        (0..self.items.len()).map(|item| self.overlap_of(item)).sum::<f64>() / 2.0
    }

    pub fn end(&self) -> f64 {
        self.board.end(&self.items)
    }

    pub fn end_without(&self, item: usize) -> f64 {
        self.board.end(self.items[..item].iter().chain(&self.items[item + 1..]))
    }

    /// The items that add to the cost: those that overlap, and the last of those that can move.
    pub fn contributors(&self) -> Vec<usize> {
        let end = self.board.end(self.items.iter().filter(|item| !item.locked)) - self.board.stock.tolerance;
        let contributes = |&index: &usize| {
            let item = &self.items[index];
            !item.locked && (!self.overlaps[index].is_empty() || self.board.bounds(item).right >= end)
        };
        (0..self.items.len()).filter(contributes).collect()
    }
}
