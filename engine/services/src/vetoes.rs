//! Rules that can only be asked, and finding their edges by asking.

use crate::{Item, Nest};
use marquetry_geometry::{Bounds, Point, Vector};
use std::cell::RefCell;
use std::rc::Rc;

/// The pipeline's vetoes, as a search sees them.
pub trait Vetoes {
    /// Whether there is nothing to ask at present.
    fn is_idle(&self) -> bool;

    /// The first of the parts that the rules seem to tie this one to.
    fn kin(&self, part: usize) -> Option<usize>;

    /// The candidates are poses of one part on one sheet, each about to join the nest.
    fn judge(&self, nest: &Rc<RefCell<Nest>>, candidates: &[Item]) -> Verdict;
}

pub struct Verdict {
    /// How far each candidate is from being allowed: 0 if it is, and infinite if no rule says how far.
    pub distances: Vec<f64>,
    /// If no rule looked at the nest, the answers depend on the poses alone.
    pub read_nest: bool,
}

/// Gives the distances of a [`Verdict`].
pub(crate) type Ask<'a> = dyn FnMut(&[Item]) -> Vec<f64> + 'a;

pub(crate) const SIDES: [Vector; 4] =
    [Vector::new(-1.0, 0.0), Vector::new(0.0, -1.0), Vector::new(1.0, 0.0), Vector::new(0.0, 1.0)];

/// Walks down a penalty by Newton's method, from an item that is `distance` from being allowed.
pub(crate) fn follow_penalty(
    mut item: Item,
    mut distance: f64,
    room: Bounds,
    touch: f64,
    ask: &mut Ask,
) -> Option<Item> {
    const STEPS: usize = 6;
    for _ in 0..STEPS {
        if !distance.is_finite() {
            return None;
        }
        let nudge = (distance / 100.0).max(touch / 100.0);
        let beside = ask(&SIDES.map(|side| Item { at: item.at + side * nudge, ..item }));
        let slope = Vector::new(beside[2] - beside[0], beside[3] - beside[1]) * (0.5 / nudge);
        if !slope.length().is_normal() {
            return None;
        }
        // A little past the edge, so that rounding leaves the item on the right side of it.
        let way = distance / slope.length() + touch / 2.0;
        item.at = room.clamp(item.at - slope * (way / slope.length()));
        distance = ask(&[item])[0];
        if distance == 0.0 {
            return Some(item);
        }
    }
    None
}

/// Moves each allowed item towards its refused point by bisection, until the two are `precision` apart.
pub(crate) fn close_in(pairs: &mut [(Item, Point)], precision: f64, ask: &mut Ask) {
    const MOST_STEPS: usize = 40;
    for _ in 0..MOST_STEPS {
        let mut open: Vec<_> =
            pairs.iter_mut().filter(|(item, refused)| item.at.distance(*refused) > precision).collect();
        if open.is_empty() {
            return;
        }
        let middles: Vec<Item> =
            open.iter().map(|(item, refused)| Item { at: item.at.towards(*refused, 0.5), ..*item }).collect();
        for ((pair, distance), middle) in open.iter_mut().zip(ask(&middles)).zip(&middles) {
            if distance == 0.0 {
                pair.0 = *middle;
            } else {
                pair.1 = middle.at;
            }
        }
    }
}

/// How closely the surroundings of a refused pose are searched.
#[derive(Clone, Copy)]
pub(crate) struct Sounding {
    pub first_step: f64,
    /// Of each step over the one before.
    pub growth: f64,
    pub batches: usize,
    pub batch_size: usize,
    pub precision: f64,
}

impl Sounding {
    /// A box around a refused item in which all seems to be refused. It is endless where it reaches the room's edge.
    pub fn refused_box(self, item: Item, room: Bounds, ask: &mut Ask) -> Bounds {
        let mut reaches = self.reaches(item, room, ask);
        let to_box = |[left, bottom, right, top]: [f64; 4]| {
            Bounds::new(item.at.x - left, item.at.y - bottom, item.at.x + right, item.at.y + top)
        };
        // The rays have seen only a cross. A quarter that proves to hold an allowed pose is cut down.
        const TRIALS: usize = 4;
        const QUARTERS: [[usize; 2]; 4] = [[0, 1], [2, 1], [2, 3], [0, 3]];
        for _ in 0..TRIALS {
            let corners = to_box(reaches).corners().map(|corner| room.clamp(corner));
            let verdicts = ask(&corners.map(|corner| Item { at: item.at.towards(corner, 0.7), ..item }));
            if !verdicts.contains(&0.0) {
                break;
            }
            for quarter in (0..4).filter(|&quarter| verdicts[quarter] == 0.0) {
                let way = corners[quarter] - item.at;
                let [across, up] = QUARTERS[quarter];
                let (side, length) = if way.x.abs() > way.y.abs() { (across, way.x.abs()) } else { (up, way.y.abs()) };
                reaches[side] = (length / 2.0).max(self.precision);
            }
        }
        to_box(reaches)
    }

    /// How far the refusal goes towards each of [`SIDES`].
    fn reaches(self, item: Item, room: Bounds, ask: &mut Ask) -> [f64; 4] {
        let Point { x, y } = item.at;
        let to_edges = [x - room.min.x, y - room.min.y, room.max.x - x, room.max.y - y].map(|way| way.max(0.0));
        let along = |side: usize, way: f64| Item { at: item.at + SIDES[side] * way, ..item };
        let mut refused = [0.0; 4];
        let mut allowed: [Option<f64>; 4] = [None; 4];
        let mut step = self.first_step;
        let mut way = 0.0;
        for _ in 0..self.batches {
            let mut probes = Vec::new();
            for _ in 0..self.batch_size {
                let open = (0..4).filter(|&side| allowed[side].is_none() && way < to_edges[side]);
                probes.extend(open.map(|side| (side, (way + step).min(to_edges[side]))));
                way += step;
                step *= self.growth;
            }
            if probes.is_empty() {
                break;
            }
            let verdicts = ask(&probes.iter().map(|&(side, way)| along(side, way)).collect::<Vec<_>>());
            for ((side, way), verdict) in probes.into_iter().zip(verdicts) {
                match allowed[side] {
                    None if verdict == 0.0 => allowed[side] = Some(way),
                    None => refused[side] = way,
                    Some(_) => {}
                }
            }
        }
        let pair = |side: usize| (along(side, allowed[side].unwrap_or(refused[side])), along(side, refused[side]).at);
        let mut pairs = [0, 1, 2, 3].map(pair);
        close_in(&mut pairs, self.precision, ask);
        std::array::from_fn(|side| {
            let is_endless = allowed[side].is_none() && refused[side] >= to_edges[side];
            if is_endless { f64::INFINITY } else { pairs[side].0.at.distance(item.at) }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ROOM: Bounds = Bounds::new(0.0, 0.0, 100.0, 50.0);

    fn item(x: f64, y: f64) -> Item {
        Item::new(0, 0, Point::new(x, y))
    }

    #[test]
    fn a_refused_band_is_found_to_its_edges() {
        let sounding = Sounding { first_step: 1.0, growth: 1.0, batches: 8, batch_size: 8, precision: 1e-6 };
        let verdict = |item: &Item| if (30.25..41.5).contains(&item.at.x) { f64::INFINITY } else { 0.0 };
        let found = sounding.refused_box(item(33.0, 20.0), ROOM, &mut |items| items.iter().map(verdict).collect());
        assert!((found.min.x - 30.25).abs() < 2e-6 && (found.max.x - 41.5).abs() < 2e-6, "{found:?}");
        assert_eq!([found.min.y, found.max.y], [f64::NEG_INFINITY, f64::INFINITY]);
    }

    #[test]
    fn a_penalty_leads_to_a_spot_that_no_ray_would_hit() {
        let spot = Point::new(61.3, 17.9);
        let penalty = |item: &Item| (item.at.distance(spot) - 0.01).max(0.0);
        let start = item(5.0, 40.0);
        let found =
            follow_penalty(start, penalty(&start), ROOM, 1e-5, &mut |items| items.iter().map(penalty).collect());
        assert!(found.unwrap().at.distance(spot) <= 0.01);
    }
}
