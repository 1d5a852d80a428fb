//! Finding a place away from the corners, for a part that the rules refuse at every corner.

use super::Nest;
use crate::Item;
use crate::vetoes::{Ask, SIDES, close_in, follow_penalty};
use marquetry_geometry::{Bounds, Point, Vector};

/// Rays start from about this many corners.
const SEEDS: usize = 6;
/// The first probe on a ray, as a share of the part's size, and the factor from each to the next.
const FIRST_STEP: f64 = 0.05;
const GROWTH: f64 = 1.7;
/// Where no ray finds a place and no other sheet will, this many points are tried all over.
const SCATTERED: usize = 4096;
const MOST_FOUND: usize = 12;
/// Steps that spread points evenly over a square: the inverse of the plastic number, and its square.
const EVEN_STEPS: [f64; 2] = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2];

impl Nest {
    /// Allowed and legal poses of a part, as near to the given corners as the rules let them be.
    pub(super) fn probe(&self, corners: &[Item], ask: &mut Ask) -> Vec<Item> {
        let Some(rightmost) = corners.iter().max_by(|a, b| a.at.x.total_cmp(&b.at.x)) else { return Vec::new() };
        let sheet = rightmost.sheet as usize;
        let seeds: Vec<Item> =
            corners.iter().step_by(corners.len().div_ceil(SEEDS)).chain([rightmost]).copied().collect();
        let mut judge = |items: &[Item]| self.distances_if_legal(items, ask);
        let mut found = self.first_allowed(seeds.iter().flat_map(|seed| self.rays(*seed)).collect(), &mut judge);
        let is_last_hope = self.items(sheet).is_empty() || self.problem().job.stock[self.stock(sheet)].is_roll();
        if found.is_empty() && is_last_hope && self.is_thorough {
            let scattered = seeds.iter().flat_map(|seed| self.scattered(*seed, SCATTERED / seeds.len()));
            found = self.first_allowed(scattered.collect(), &mut judge);
        }
        close_in(&mut found, self.problem().touch, &mut judge);
        found.into_iter().map(|(item, _)| item).collect()
    }

    fn distances_if_legal(&self, items: &[Item], ask: &mut Ask) -> Vec<f64> {
        let legal: Vec<usize> = (0..items.len()).filter(|&index| self.is_legal(&items[index])).collect();
        let mut distances = vec![f64::INFINITY; items.len()];
        if !legal.is_empty() {
            let verdicts = ask(&legal.iter().map(|&index| items[index]).collect::<Vec<_>>());
            legal.into_iter().zip(verdicts).for_each(|(index, verdict)| distances[index] = verdict);
        }
        distances
    }

    fn room_of(&self, item: &Item) -> Bounds {
        let room = self.sheets[item.sheet as usize].room(&self.lookup, item.variant);
        room.unwrap_or(Bounds::around([item.at]))
    }

    /// The leftmost few of the first allowed pose on each ray, each with the point before it.
    fn first_allowed(&self, rays: Vec<(Point, Vec<Item>)>, judge: &mut Ask) -> Vec<(Item, Point)> {
        let probes: Vec<Item> = rays.iter().flat_map(|(_, ray)| ray).copied().collect();
        let distances = judge(&probes);
        let mut found = Vec::new();
        let mut rest = &distances[..];
        for (start, ray) in &rays {
            let own = rest.split_off(..ray.len()).unwrap_or_default();
            let first = own.iter().position(|&distance| distance == 0.0);
            found.extend(first.map(|step| (ray[step], if step == 0 { *start } else { ray[step - 1].at })));
        }
        let mut penalised: Vec<_> = probes.iter().zip(distances).filter(|(_, way)| way.is_normal()).collect();
        penalised.sort_by(|a, b| a.0.at.x.total_cmp(&b.0.at.x));
        for &(&item, distance) in penalised.iter().step_by(penalised.len().div_ceil(2 * MOST_FOUND).max(1)) {
            let reached = follow_penalty(item, distance, self.room_of(&item), self.problem().touch, judge);
            found.extend(reached.map(|item| (item, item.at)));
        }
        found.sort_by(|a, b| a.1.x.total_cmp(&b.1.x));
        found.truncate(MOST_FOUND);
        found
    }

    fn on_grid(&self, seed: Item, at: Point) -> Item {
        Item { at: self.lattice(&seed).map_or(at, |lattice| lattice.nearest(at)), ..seed }
    }

    fn rays(&self, seed: Item) -> impl Iterator<Item = (Point, Vec<Item>)> {
        let room = self.room_of(&seed);
        let size = self.problem().parts[self.problem().variant(seed.variant).part].size;
        SIDES.into_iter().chain([Vector::new(1.0, 1.0), Vector::new(1.0, -1.0)]).map(move |direction| {
            let ways = std::iter::successors(Some(FIRST_STEP * size), |way| Some(way * GROWTH));
            let ways = ways.take_while(|&way| way < GROWTH * room.longer_side());
            let mut ray: Vec<Item> =
                ways.map(|way| self.on_grid(seed, room.clamp(seed.at + direction * way))).collect();
            ray.dedup();
            (seed.at, ray)
        })
    }

    /// Rays of one point each. On a roll they end a few parts past the used length.
    fn scattered(&self, seed: Item, count: usize) -> impl Iterator<Item = (Point, Vec<Item>)> {
        let mut room = self.room_of(&seed);
        let sheet = seed.sheet as usize;
        if self.problem().job.stock[self.stock(sheet)].is_roll() {
            let length = self.problem().variant(seed.variant).bounds.width();
            room.min.x = seed.at.x;
            room.max.x = room.max.x.min(self.used_bounds(sheet).max.x.max(seed.at.x) + 2.0 * length);
        }
        // Each seed goes on from another point of the sequence.
        let first = (seed.at.x + seed.at.y).abs() % 1.0 + f64::from(seed.variant) / 7.0;
        (0..count).map(move |index| {
            let [across, up] = EVEN_STEPS.map(|step| (first + index as f64 * step).fract());
            let item = self.on_grid(seed, room.min + Vector::new(across * room.width(), up * room.height()));
            (item.at, vec![item])
        })
    }
}
