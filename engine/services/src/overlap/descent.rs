//! Refining a pose by cutting planes: each exact evaluation adds walls, and the next point is the cheapest corner that
//! they make. Moves so end on vertices, where parts touch exactly.

use super::images::NO_IMAGE;
use super::{Overlap, drop_items};
use crate::Item;
use crate::lookup::NoFits;
use marquetry_geometry::{Bounds, DepthPolygon, DepthQuestions, Penetration, Point, Rotation, Walk, Wall};

/// Walls say less the further one goes, so distance has a small price: this share of the first wall's weight.
const TRAVEL: f64 = 0.02;

/// An overlap with `other`, or with the stock if that is the item itself.
#[derive(Clone, Copy)]
pub(super) struct Hit {
    pub other: u32,
    pub penetration: Penetration,
}

/// The cheapest pose so far in a move. Its overlaps are in `best_hits`.
#[derive(Clone, Copy)]
pub(super) struct Best {
    pub cost: f64,
    pub item: Item,
}

/// How deep an item lies in others, by their indices.
struct Neighbours<'a> {
    item: Item,
    items: &'a [Item],
    no_fits: NoFits<'a>,
    /// That of the polygon which was last asked for.
    rotation: Rotation,
    hits: &'a mut Vec<Hit>,
}

impl DepthQuestions for Neighbours<'_> {
    #[inline(always)]
    fn question(&mut self, other: u32) -> (&DepthPolygon, Point) {
        let fixed = &self.items[other as usize];
        let no_fit = self.no_fits.get(fixed.variant, self.item.variant);
        self.rotation = no_fit.rotation;
        (&no_fit.polygon, no_fit.rotation.inverse().apply(self.item.at - fixed.at).to_point())
    }

    #[inline(always)]
    fn answer(&mut self, other: u32, Penetration { depth, exit }: Penetration, is_deep: bool) {
        self.hits.push(Hit { other, penetration: Penetration { depth, exit: self.rotation.apply(exit) } });
        self.hits.truncate(self.hits.len() - usize::from(!is_deep));
    }
}

impl Overlap {
    /// Fills `hits` with the overlaps that item `index` would have as `item`.
    #[inline]
    pub(super) fn find_hits(&mut self, index: usize, item: &Item) {
        let (lookup, sheet, touch) = (&*self.lookup, &self.sheets[item.sheet as usize], self.problem.touch);
        self.hits.clear();
        sheet.index.meeting(lookup.box_of(item), &mut self.neighbours);
        let image = self.image_of(index);
        drop_items(&mut self.neighbours, [index as u32, image]);
        let neighbours = Neighbours {
            item: *item,
            items: &self.items,
            no_fits: lookup.no_fits(),
            rotation: Rotation::NONE,
            hits: &mut self.hits,
        };
        DepthPolygon::penetrations(self.problem.kernel, neighbours, &mut self.neighbours, touch);
        if sheet.has_obstacles
            && let Some(penetration) = lookup.trespass(item.variant, sheet.stock, item.at, touch)
        {
            self.hits.push(Hit { other: index as u32, penetration });
        }
        if image != NO_IMAGE {
            self.find_own_image(index, item);
        }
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
        let size = self.problem.parts[self.part_of(&item)].size;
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
            let fresh = self.hits.len().min(Wall::MOST);
            if self.walls.len() + fresh > Wall::MOST {
                self.walls.drain(..self.walls.len() + fresh - Wall::MOST);
            }
            for hit in &self.hits[..fresh] {
                let Penetration { depth, exit } = hit.penetration;
                self.walls.push(Wall { exit, reach: exit.dot(item.at.to_vector()) + depth, weight: self.weight(hit) });
            }
            let walk = Walk {
                walls: &self.walls,
                fresh,
                at: item.at,
                room,
                home: lowest.1,
                travel: TRAVEL * self.walls[0].weight,
                farthest: size,
                touch: self.problem.touch,
                jump: self.tuning.jump * self.problem.mean_size,
            };
            // Walls that are still unknown only add to the cost, so a corner has to promise to beat the best pose.
            let to_beat = lowest.0.min(best.cost * self.tuning.promise);
            let corner = match lattice {
                None => walk.cheapest_corner(self.problem.kernel, to_beat),
                Some(lattice) => walk.cheapest_near_corner(to_beat, |point| lattice.around(point)),
            };
            let Some(corner) = corner else { break };
            item.at = corner;
            self.find_hits(index, &item);
        }
    }
}
