//! The moves of one item, divided into subsets, and the best move of a subset.

use crate::state::{Obstacle, State, around, meet};
use marquetry_compaction::{Edge, Figure, Item};
use marquetry_sdk::{Bounds, Point, Result};
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

/// How much a unit further left counts where moves are otherwise equal. Without it no move would gain anything while
/// two items share the end.
const TIE_BREAK: f64 = 1e-4;

#[derive(Clone, Copy)]
pub enum Neighbourhood {
    /// Points so far apart; a subset is a band across the stock, as wide as the item.
    Grid(f64),
    /// A subset is the boundary of one other item's no-fit polygon.
    NoFit,
}

#[derive(Clone, Copy)]
pub struct Subset {
    pub figure: usize,
    /// The band, or the other item.
    index: usize,
}

/// How the mixed phase chooses.
pub struct Loosening<'a> {
    pub random: &'a mut Xoshiro256PlusPlus,
    /// The chance that each position is overlooked, so that the best one does not always win.
    pub oversight: f64,
    /// By item, what a unit of overlap with it costs.
    pub weights: &'a [f64],
}

/// The search for the cheapest position of one figure.
struct Scan<'a, 'b> {
    figure: &'a Figure,
    /// The position beyond which the figure adds length.
    brink: f64,
    slack: f64,
    /// Where the item lies now, if in this figure.
    present: Option<Point>,
    loosening: Option<Loosening<'b>>,
    lowest: f64,
    best: Option<Point>,
}

impl Neighbourhood {
    pub fn subsets(self, state: &State, item: usize, figures: &[usize]) -> Vec<Subset> {
        let end = state.end();
        let of_figure = |&figure: &usize| {
            let Figure { bounds, room, .. } = &state.board.figures[figure];
            let (count, own) = match self {
                Self::Grid(_) => (((end - bounds.left - room.bounds.left) / bounds.width()) as usize + 1, None),
                Self::NoFit => (state.items.len(), Some(item)),
            };
            (0..count).filter(move |&index| Some(index) != own).map(move |index| Subset { figure, index })
        };
        figures.iter().flat_map(of_figure).collect()
    }

    /// The item after the subset's best move. Without `loosening`, only a move that lowers the cost counts.
    pub fn best_move(
        self,
        state: &mut State,
        index: usize,
        subset: Subset,
        loosening: Option<Loosening>,
    ) -> Result<Option<Item>> {
        let (item, end) = (state.items[index], state.end_without(index));
        let window = match self {
            Self::Grid(_) => {
                let Figure { bounds, room, .. } = &state.board.figures[subset.figure];
                let left = room.bounds.left + subset.index as f64 * bounds.width();
                Bounds { left, right: left + bounds.width(), ..room.bounds }
            }
            Self::NoFit => state.reach(subset.index, subset.figure),
        };
        let mut obstacles = state.obstacles(index, subset.figure, window)?;
        let (figure, right) = (&state.board.figures[subset.figure], state.board.bounds(&item).right);
        let present_cost = state.overlap_of(index) + (right - end).max(0.0) + TIE_BREAK * (right - end);
        let lowest = if let Some(loosening) = &loosening {
            obstacles.iter_mut().for_each(|obstacle| obstacle.weight = loosening.weights[obstacle.item]);
            f64::INFINITY
        } else {
            present_cost - state.board.stock.tolerance
        };
        let (brink, slack) = (end - figure.bounds.right, state.board.touch());
        let present = (item.figure == subset.figure).then_some(item.at);
        let mut scan = Scan { figure, brink, slack, present, loosening, lowest, best: None };
        match self {
            Self::Grid(step) => scan.grid(window, step, &obstacles),
            Self::NoFit => scan.boundary(subset.index, &obstacles),
        }
        Ok(scan.best.map(|at| Item { figure: subset.figure, at, ..item }))
    }
}

impl Scan<'_, '_> {
    fn grid(&mut self, window: Bounds, step: f64, obstacles: &[Obstacle]) {
        let room = self.figure.room.bounds;
        let [first, last] = [window.left, window.right].map(|x| ((x - room.left) / step).ceil() as usize);
        let mut near = Vec::new();
        for row in 0..=((room.height() + self.slack) / step) as usize {
            let y = room.bottom + row as f64 * step;
            near.clear();
            near.extend(obstacles.iter().filter(|other| other.bounds.bottom < y && y < other.bounds.top));
            (first..last).for_each(|column| self.consider(Point { x: room.left + column as f64 * step, y }, &near));
        }
    }

    /// Along each edge the cost is linear between corners, crossings and the heights of other polygons' corners.
    fn boundary(&mut self, anchor: usize, obstacles: &[Obstacle]) {
        let Some(anchor) = obstacles.iter().find(|obstacle| obstacle.item == anchor) else { return };
        let (room, mut near) = (&self.figure.room, Vec::new());
        for edge in &anchor.slabs.outline.edges {
            let seen_from = |origin: Point| {
                [edge.from, edge.to]
                    .map(|end| Point { x: end.x + anchor.at.x - origin.x, y: end.y + anchor.at.y - origin.y })
            };
            let [from, to] = seen_from(Point::default());
            let span = around(from, to);
            if !meet(span, self.widened_room()) || span.left - self.brink > self.lowest.max(0.0) {
                continue;
            }
            near.clear();
            near.extend(obstacles.iter().filter(|other| other.item != anchor.item && meet(other.bounds, span)));
            let brink =
                (span.left < self.brink && self.brink < span.right).then(|| (self.brink - from.x) / (to.x - from.x));
            let mut consider = |share: f64| {
                self.consider(
                    Point { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) },
                    &near,
                );
            };
            [0.0].into_iter().chain(brink).for_each(&mut consider);
            room.edges.iter().filter_map(|wall| crossing(wall, [from, to])).for_each(&mut consider);
            for other in &near {
                let ends @ [start, end] = seen_from(other.at);
                other.slabs.outline.edges.iter().filter_map(|wall| crossing(wall, ends)).for_each(&mut consider);
                let between = other.slabs.heights.iter().filter(|&&y| y > start.y.min(end.y) && y < start.y.max(end.y));
                between.for_each(|y| consider((y - start.y) / (end.y - start.y)));
            }
        }
    }

    fn widened_room(&self) -> Bounds {
        let (Bounds { left, bottom, right, top }, slack) = (self.figure.room.bounds, self.slack);
        Bounds { left: left - slack, bottom: bottom - slack, right: right + slack, top: top + slack }
    }

    #[inline]
    fn consider(&mut self, point: Point, obstacles: &[&Obstacle]) {
        if !meet(around(point, point), self.widened_room()) {
            return;
        }
        let mut cost = (point.x - self.brink).max(0.0) + TIE_BREAK * (point.x - self.brink);
        for obstacle in obstacles {
            if cost >= self.lowest {
                return;
            }
            cost += obstacle.weight * obstacle.overlap(point);
        }
        if cost < self.lowest && self.admits(point) {
            (self.lowest, self.best) = (cost, Some(point));
        }
    }

    fn admits(&mut self, point: Point) -> bool {
        let stays = self.present.is_some_and(|at| (at.x - point.x).abs() + (at.y - point.y).abs() < 100.0 * self.slack);
        let overlooked = self.loosening.as_mut().is_some_and(|mixed| mixed.random.random_bool(mixed.oversight));
        !stays && !overlooked && self.figure.room.allows(point, self.slack)
    }
}

/// The share of the way between two points at which an edge is crossed.
#[inline]
fn crossing(edge: &Edge, [from, to]: [Point; 2]) -> Option<f64> {
    let (before, after) = (edge.clearance(from), edge.clearance(to));
    if (before > 0.0) == (after > 0.0) {
        return None;
    }
    let side = |end: Point| (to.x - from.x) * (end.y - from.y) - (to.y - from.y) * (end.x - from.x);
    (side(edge.from) * side(edge.to) <= 0.0).then(|| before / (before - after))
}
