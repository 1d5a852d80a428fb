//! Refining a pose by cutting planes: each exact evaluation adds walls, and the next point is the cheapest corner that
//! they make. Moves so end on vertices, where parts touch exactly.

use super::Overlap;
use crate::Item;
use marquetry_geometry::{Bounds, Penetration, Point, Vector};

/// Corners are sought among this many of the latest walls; their number is cubed in the work.
const MOST_WALLS: usize = 16;

/// The item is clear of `other` where `exit · position >= reach`.
#[derive(Clone, Copy)]
pub(super) struct Wall {
    pub other: u32,
    pub depth: f64,
    exit: Vector,
    reach: f64,
    weight: f64,
}

impl Overlap {
    /// The weighted overlap that item `index` would have as `item`. Leaves the walls that it is behind in `hits`.
    #[inline]
    pub(super) fn cost(&mut self, index: usize, item: &Item) -> f64 {
        let (lookup, sheet) = (&*self.lookup, &self.sheets[item.sheet as usize]);
        let (touch, jump) = (self.problem.touch, self.tuning.jump * self.problem.mean_size);
        let mut cost = 0.0;
        self.hits.clear();
        let mut hit = |other: u32, Penetration { depth, exit }| {
            let weight = f64::from(self.weights.in_focus(other) * self.factors[other as usize]);
            cost += weight * (depth + jump);
            self.hits.push(Wall { other, depth, exit, reach: exit.dot(item.at.to_vector()) + depth, weight });
        };
        sheet.index.meeting(lookup.box_of(item), &mut self.neighbours);
        for &other in self.neighbours.iter().filter(|&&other| other as usize != index) {
            if let Some(found) = lookup.penetration(&self.items[other as usize], item.variant, item.at, touch) {
                hit(other, found);
            }
        }
        if sheet.has_obstacles
            && let Some(found) = lookup.trespass(item.variant, sheet.stock, item.at, touch)
        {
            hit(index as u32, found);
        }
        cost
    }

    /// The cheapest pose found from `item` within `room`, and its cost.
    pub(super) fn descend(&mut self, index: usize, mut item: Item, room: Bounds) -> (f64, Item) {
        let mut best = (self.cost(index, &item), item);
        self.walls.clear();
        for _ in 0..self.tuning.steps {
            if best.0 == 0.0 {
                break;
            }
            let fresh = self.hits.len().min(MOST_WALLS);
            self.walls.drain(..(self.walls.len() + fresh).saturating_sub(MOST_WALLS));
            self.walls.extend_from_slice(&self.hits[..fresh]);
            let Some(corner) = self.cheapest_corner(fresh, &item, best, room) else { break };
            item.at = corner;
            let cost = self.cost(index, &item);
            if cost < best.0 {
                best = (cost, item);
            }
        }
        best
    }

    /// The cheapest point, if the walls predict it to beat `best`, where one of the last `fresh` walls is nearest to
    /// the item, or meets another wall or the room's edge.
    #[inline]
    fn cheapest_corner(&self, fresh: usize, item: &Item, best: (f64, Item), room: Bounds) -> Option<Point> {
        let (walls, problem) = (&self.walls[..], &*self.problem);
        let (touch, jump) = (problem.touch, self.tuning.jump * problem.mean_size);
        let farthest = problem.parts[problem.variant(item.variant).part].size;
        // Walls say less the further one goes, so distance has a small price.
        let travel = walls[0].weight * 0.02;
        let mut cheapest = (best.0, None);
        let mut consider = |point: Point| {
            let point = room.clamp(point);
            let distance = point.distance(best.1.at);
            let behind = |wall: &Wall| {
                let depth = wall.reach - wall.exit.dot(point.to_vector());
                f64::from(depth > touch) * wall.weight * (depth + jump)
            };
            let cost = travel * distance + walls.iter().map(behind).sum::<f64>();
            if (cost < cheapest.0) & (distance > touch) & (distance < farthest) {
                cheapest = (cost, Some(point));
            }
        };
        for (rank, wall) in walls.iter().enumerate().skip(walls.len() - fresh) {
            let foot = item.at + wall.exit * wall.depth;
            consider(foot);
            let along = Vector::new(-wall.exit.y, wall.exit.x);
            let mut meet = |exit: Vector, reach: f64| {
                let slope = exit.dot(along);
                if slope.abs() > 1e-3 {
                    consider(foot + along * ((reach - exit.dot(foot.to_vector())) / slope));
                }
            };
            walls[..rank].iter().for_each(|other| meet(other.exit, other.reach));
            for corner in [room.min, room.max] {
                if (corner.x - foot.x).abs() < 4.0 * wall.depth {
                    meet(Vector::new(1.0, 0.0), corner.x);
                }
                if (corner.y - foot.y).abs() < 4.0 * wall.depth {
                    meet(Vector::new(0.0, 1.0), corner.y);
                }
            }
        }
        cheapest.1
    }
}
