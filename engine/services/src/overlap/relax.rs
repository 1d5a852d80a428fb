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
    /// The items that give way, with their rooms.
    loose: Vec<(u32, Bounds)>,
    /// Per item: its place among those.
    places: Vec<u32>,
    springs: Vec<Spring>,
}

/// A loose item and a neighbour; or the item twice, for its stock.
struct Spring {
    items: [u32; 2],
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
            let shifted = |(&(index, room), shift): (&(u32, Bounds), &[f64; 2])| {
                let item = self.items[index as usize];
                (index as usize, Item { at: room.clamp(item.at + Vector::new(shift[0], shift[1])), ..item })
            };
            let moved: Vec<_> = loose.iter().zip(minimiser.point.as_chunks().0).map(shifted).collect();
            let was_clear = is_clear();
            self.shift_all(&moved);
            strain = if was_clear { self.total() } else { strain };
        }
        self.relaxer = relaxer;
        strain
    }

    /// Finds the loose items, nearest to the overlaps first, and their springs.
    fn loosen(&mut self, Relaxer { loose, places, springs, .. }: &mut Relaxer) {
        loose.drain(..).for_each(|(index, _)| places[index as usize] = FIXED);
        places.resize(self.items.len(), FIXED);
        springs.clear();
        let mut neighbours = std::mem::take(&mut self.neighbours);
        let admit = |index: usize, loose: &mut Vec<(u32, Bounds)>, places: &mut [u32]| {
            let item = &self.items[index];
            if let Some(room) = self.room(item.variant, item.sheet as usize).filter(|_| !item.locked) {
                places[index] = loose.len() as u32;
                loose.push((index as u32, room));
            }
        };
        self.overlapping().for_each(|index| admit(index, loose, places));
        let (most, mut place) = (MOST_LOOSE.max(8 * loose.len()), 0);
        while let Some(&(index, _)) = loose.get(place as usize) {
            let item = &self.items[index as usize];
            let sheet = &self.sheets[item.sheet as usize];
            sheet.index.meeting(self.lookup.box_of(item).grown(SKIN * self.problem.mean_size), &mut neighbours);
            for &other in neighbours.iter().filter(|&&other| other != index || sheet.has_obstacles) {
                if places[other as usize] == FIXED && loose.len() < most {
                    admit(other as usize, loose, places);
                }
                let others = if other == index { FIXED } else { places[other as usize] };
                if others > place {
                    springs.push(Spring {
                        items: [index, other],
                        places: [place, others],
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
    fn strain(
        &self,
        loose: &[(u32, Bounds)],
        springs: &mut [Spring],
        shifts: &[f64],
        gradient: &mut [f64],
    ) -> (f64, f64) {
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
        for (place, &(index, room)) in loose.iter().enumerate() {
            let at = self.items[index as usize].at + shift(place as u32);
            if !room.contains(at) {
                push([place as u32, FIXED], room.clamp(at) - at, 2.0 * self.factors[index as usize]);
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
                self.lookup.signed_trespass(item.variant, stock, offset.to_point(), touch)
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
