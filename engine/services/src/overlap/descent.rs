//! Refining a pose by cutting planes: each exact evaluation adds walls, and the next point is the cheapest corner that
//! they make. Moves so end on vertices, where parts touch exactly.

use super::Overlap;
use crate::Item;
use marquetry_geometry::{Bounds, Penetration, Point, Vector};

/// Corners are sought among this many of the latest walls; their number is cubed in the work.
const MOST_WALLS: usize = 16;

/// An overlap with `other`, or with the stock if that is the item itself.
#[derive(Clone, Copy)]
pub(super) struct Hit {
    pub other: u32,
    pub penetration: Penetration,
}

/// The item is clear of something where `exit · position >= reach`.
#[derive(Clone, Copy)]
pub(super) struct Wall {
    depth: f64,
    exit: Vector,
    reach: f64,
    weight: f64,
}

/// The cheapest pose so far in a move. Its overlaps are in `best_hits`.
#[derive(Clone, Copy)]
pub(super) struct Best {
    pub cost: f64,
    pub item: Item,
}

impl Overlap {
    /// Fills `hits` with the overlaps that item `index` would have as `item`.
    #[inline]
    pub(super) fn find_hits(&mut self, index: usize, item: &Item) {
        let (lookup, sheet, touch) = (&*self.lookup, &self.sheets[item.sheet as usize], self.problem.touch);
        self.hits.clear();
        sheet.index.meeting(lookup.box_of(item), &mut self.neighbours);
        let mut no_fits = lookup.no_fits();
        for &other in self.neighbours.iter().filter(|&&other| other as usize != index) {
            let fixed = &self.items[other as usize];
            if let Some(penetration) = no_fits.get(fixed.variant, item.variant).penetration(item.at - fixed.at, touch) {
                self.hits.push(Hit { other, penetration });
            }
        }
        if sheet.has_obstacles
            && let Some(penetration) = lookup.trespass(item.variant, sheet.stock, item.at, touch)
        {
            self.hits.push(Hit { other: index as u32, penetration });
        }
        drop(no_fits);
        if !self.problem.ties.is_empty {
            self.find_strays(index, item);
        }
        let penetration = self.barrier_depth(item);
        if penetration.depth > touch {
            self.hits.push(Hit { other: index as u32, penetration });
        }
    }

    #[inline]
    fn weight(&self, hit: &Hit) -> f64 {
        f64::from(self.weights.in_focus(hit.other) * self.factors[hit.other as usize])
    }

    /// The weighted sum of `hits`, for the item in focus.
    #[inline]
    pub(super) fn cost(&self) -> f64 {
        let jump = self.tuning.jump * self.problem.mean_size;
        self.hits.iter().map(|hit| self.weight(hit) * (hit.penetration.depth + jump)).sum()
    }

    /// Walks from `item`, whose overlaps are in `hits`, within `room`, and improves `best` where it can.
    pub(super) fn descend(&mut self, index: usize, mut item: Item, room: Bounds, best: &mut Best) {
        let mut lowest = (f64::INFINITY, item.at);
        let lattice = self.lattice(index, item.variant, item.sheet as usize);
        self.walls.clear();
        for step in 0.. {
            let cost = self.cost();
            if cost < lowest.0 {
                lowest = (cost, item.at);
            }
            if cost < best.cost {
                *best = Best { cost, item };
                self.best_hits.clone_from(&self.hits);
            }
            if cost == 0.0 || step == self.tuning.steps {
                break;
            }
            let fresh = self.hits.len().min(MOST_WALLS);
            if self.walls.len() + fresh > MOST_WALLS {
                self.walls.drain(..self.walls.len() + fresh - MOST_WALLS);
            }
            for hit in &self.hits[..fresh] {
                let (Penetration { depth, exit }, weight) = (hit.penetration, self.weight(hit));
                self.walls.push(Wall { depth, exit, reach: exit.dot(item.at.to_vector()) + depth, weight });
            }
            // Walls that are still unknown only add to the cost, so a corner has to promise to beat the best pose.
            let to_beat = (lowest.0.min(best.cost * self.tuning.promise), lowest.1);
            let corner = match lattice {
                None => self.cheapest_corner(fresh, &item, to_beat, room, |point| [point]),
                Some(lattice) => self.cheapest_corner(fresh, &item, to_beat, room, |point| lattice.around(point)),
            };
            let Some(corner) = corner else { break };
            item.at = corner;
            self.find_hits(index, &item);
        }
    }

    /// The cheapest point, if the walls predict it to beat `best`, where one of the last `fresh` walls is nearest to
    /// the item, or meets another wall or the room's edge. `instead` gives the points that the item may take for one.
    #[inline]
    fn cheapest_corner<const COUNT: usize>(
        &self,
        fresh: usize,
        item: &Item,
        best: (f64, Point),
        room: Bounds,
        instead: impl Fn(Point) -> [Point; COUNT],
    ) -> Option<Point> {
        let (walls, problem) = (&self.walls[..], &*self.problem);
        let (touch, jump) = (problem.touch, self.tuning.jump * problem.mean_size);
        let farthest = problem.parts[problem.variant(item.variant).part].size;
        // Walls say less the further one goes, so distance has a small price.
        let travel = walls[0].weight * 0.02;
        let mut cheapest = (best.0, None);
        let mut weigh = |point: Point| {
            let point = room.clamp(point);
            let distance = point.distance(best.1);
            let behind = |wall: &Wall| {
                let depth = wall.reach - wall.exit.dot(point.to_vector());
                f64::from(depth > touch) * wall.weight * (depth + jump)
            };
            let cost = travel * distance + walls.iter().map(behind).sum::<f64>();
            if (cost < cheapest.0) & (distance > touch) & (distance < farthest) {
                cheapest = (cost, Some(point));
            }
        };
        let mut consider = |point: Point| instead(point).into_iter().for_each(&mut weigh);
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
