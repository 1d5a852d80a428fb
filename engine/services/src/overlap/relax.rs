//! Moving all items at once: overlaps push like springs, along their contact normals, until the forces balance.

use super::Overlap;
use crate::Item;
use crate::minimiser::Minimiser;
use marquetry_geometry::{Bounds, Penetration, Point, Vector};

/// Of a large layout, about this many items around the overlaps give way.
const MOST_LOOSE: usize = 160;
/// Items further apart than this share of the mean size are taken not to meet.
const SKIN: f64 = 0.15;
const FIXED: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Relaxer {
    minimiser: Minimiser,
    loose: Vec<Loose>,
    /// Per item: its place among those.
    places: Vec<u32>,
    springs: Vec<Spring>,
}

/// An item that gives way.
#[derive(Clone, Copy)]
struct Loose {
    index: u32,
    room: Bounds,
    /// The place of the item whose shift it takes: its own, but a set of grids moves as one.
    leader: u32,
}

/// A loose item and a neighbour; or the item twice, for its stock.
struct Spring {
    items: [u32; 2],
    /// Those of their leaders.
    places: [u32; 2],
    /// The two are apart as long as their offset stays within `free` of this one.
    seen: Vector,
    free: f64,
}

impl Overlap {
    /// Returns the strain that is left: the root of the summed squares of the depths, as a share of the mean size.
    /// It gives up once the items would have to move further than `reach` of that size. They move only if that ends
    /// every overlap, or if `keep` is set.
    pub fn relax(&mut self, steps: usize, reach: f64, keep: bool, is_over: &dyn Fn() -> bool) -> f64 {
        let mut relaxer = std::mem::take(&mut self.relaxer);
        self.loosen(&mut relaxer);
        let Relaxer { minimiser, loose, springs, .. } = &mut relaxer;
        let (size, deepest) = (self.problem.mean_size, std::cell::Cell::new(0.0));
        let mut energy = |shifts: &[f64], gradient: &mut [f64]| {
            let (sum, most) = self.strain(loose, springs, shifts, gradient);
            deepest.set(most);
            sum
        };
        minimiser.start(2 * loose.len(), &mut energy);
        let is_clear = || deepest.get() < 0.4 * self.problem.touch;
        for step in 1..=steps {
            // Were the walls straight, no position free of overlap could be nearer than this.
            let least_way = 2.0 * minimiser.value / minimiser.slope();
            let gives_up = least_way > reach * size || (step % 16 == 0 && is_over());
            if is_clear() || gives_up || !minimiser.step(SKIN * size, &mut energy) {
                break;
            }
        }
        let mut strain = (2.0 * minimiser.value).sqrt() / size;
        if keep || is_clear() {
            let shifted = |&Loose { index, room, leader }: &Loose| {
                let item = self.items[index as usize];
                let [x, y] = minimiser.point.as_chunks().0[leader as usize];
                (index as usize, Item { at: room.clamp(item.at + Vector::new(x, y)), ..item })
            };
            let moved: Vec<_> = loose.iter().map(shifted).collect();
            let was_clear = is_clear();
            self.shift_all(&moved);
            self.realign(&moved);
            self.audit();
            strain = if was_clear { self.total() } else { strain };
        }
        self.relaxer = relaxer;
        strain
    }

    /// An edge that has held back one item of a set has put it out of step with the others.
    fn realign(&mut self, moved: &[(usize, Item)]) {
        for &(index, item) in moved.iter().filter(|_| !self.problem.ties.is_empty).collect::<Vec<_>>() {
            if let Some(aligned) =
                self.brought_in(index, item).filter(|aligned| aligned.at.distance(item.at) > self.problem.touch)
            {
                self.shift(index, aligned);
            }
        }
    }

    /// Lets an item give way, with the rest of its set, unless a lock or a grid holds it.
    fn admit(&self, index: usize, loose: &mut Vec<Loose>, places: &mut [u32]) {
        let item = &self.items[index];
        let set = self.problem.ties.set_of(self.part_of(item), self.stock(item.sheet as usize));
        let alone = [index as u32];
        let members = set.map_or(&alone[..], |set| &self.bonds[set]);
        if places[index] != FIXED || members.iter().any(|&member| self.items[member as usize].locked) {
            return;
        }
        let leader = loose.len() as u32;
        for &member in members {
            let item = &self.items[member as usize];
            let Some(mut room) = self.room(item.variant, item.sheet as usize) else { continue };
            if let Some(lattice) = self.lattice(index, item.variant, item.sheet as usize).filter(|_| set.is_none()) {
                room = room.intersection(lattice.cell(item.at));
                if room.is_empty() || room.longer_side() <= self.problem.touch {
                    continue;
                }
            }
            places[member as usize] = loose.len() as u32;
            loose.push(Loose { index: member, room, leader });
        }
    }

    /// Finds the loose items, nearest to the overlaps first, and their springs.
    fn loosen(&mut self, Relaxer { loose, places, springs, .. }: &mut Relaxer) {
        loose.drain(..).for_each(|Loose { index, .. }| places[index as usize] = FIXED);
        places.resize(self.items.len(), FIXED);
        springs.clear();
        let mut neighbours = std::mem::take(&mut self.neighbours);
        self.overlapping().for_each(|index| self.admit(index, loose, places));
        let (most, mut place) = (MOST_LOOSE.max(8 * loose.len()), 0);
        while let Some(&Loose { index, leader, .. }) = loose.get(place as usize) {
            let item = &self.items[index as usize];
            let sheet = &self.sheets[item.sheet as usize];
            sheet.index.meeting(self.lookup.box_of(item).grown(SKIN * self.problem.mean_size), &mut neighbours);
            let has_obstacles = sheet.has_obstacles || !self.barriers.is_empty();
            for &other in neighbours.iter().filter(|&&other| other != index || has_obstacles) {
                if places[other as usize] == FIXED && loose.len() < most {
                    self.admit(other as usize, loose, places);
                }
                let others = if other == index { FIXED } else { places[other as usize] };
                if others > place {
                    springs.push(Spring {
                        items: [index, other],
                        places: [leader, loose.get(others as usize).map_or(FIXED, |other| other.leader)],
                        seen: Vector::default(),
                        free: 0.0,
                    });
                }
            }
            place += 1;
        }
        self.neighbours = neighbours;
    }

    /// The energy with the loose items shifted, and the greatest depth.
    fn strain(&self, loose: &[Loose], springs: &mut [Spring], shifts: &[f64], gradient: &mut [f64]) -> (f64, f64) {
        let (shifts, gradient) = (shifts.as_chunks::<2>().0, gradient.as_chunks_mut::<2>().0);
        let shift = |place: u32| shifts.get(place as usize).map_or(Vector::default(), |&[x, y]| Vector::new(x, y));
        let (mut sum, mut deepest) = (0.0, 0.0_f64);
        let mut push = |places: [u32; 2], way: Vector, stiffness: f32| {
            let force = way * f64::from(stiffness);
            for (place, sign) in places.into_iter().zip([-1.0, 1.0]) {
                if let Some([x, y]) = gradient.get_mut(place as usize) {
                    (*x, *y) = (*x + sign * force.x, *y + sign * force.y);
                }
            }
            sum += force.dot(way) / 2.0;
            deepest = deepest.max(way.length_squared());
        };
        for &Loose { index, room, leader } in loose {
            let at = self.items[index as usize].at + shift(leader);
            if !room.contains(at) {
                push([leader, FIXED], room.clamp(at) - at, 2.0 * self.factors[index as usize]);
            }
        }
        let (mut no_fits, touch) = (self.lookup.no_fits(), self.problem.touch);
        for spring in springs {
            let [index, other] = spring.items.map(|index| index as usize);
            let (item, fixed) = (&self.items[index], &self.items[other]);
            let origin = if index == other { Point::ORIGIN } else { fixed.at + shift(spring.places[1]) };
            let offset = item.at + shift(spring.places[0]) - origin;
            if (offset - spring.seen).length_squared() < spring.free * spring.free {
                continue;
            }
            let found = if index == other {
                let stock = self.sheets[item.sheet as usize].stock;
                let in_stock = self.lookup.signed_trespass(item.variant, stock, offset.to_point(), touch);
                let barred = self.barrier_depth(&Item { at: offset.to_point(), ..*item });
                if barred.depth > in_stock.depth { barred } else { in_stock }
            } else {
                let bounds = self.lookup.no_fit_bounds(fixed.variant, item.variant);
                match bounds.clamp(offset.to_point()).distance(offset.to_point()) {
                    0.0 => no_fits.get(fixed.variant, item.variant).signed_penetration(offset, touch),
                    gap => Penetration { depth: -gap, exit: Vector::default() },
                }
            };
            (spring.seen, spring.free) = (offset, (-found.depth).max(0.0));
            if found.depth > 0.0 {
                push(spring.places, found.exit * found.depth, self.factors[index] * self.factors[other]);
            }
        }
        (sum, deepest.sqrt())
    }
}
