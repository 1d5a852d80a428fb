//! The declared grids and groups, prepared for searching.

use crate::{Item, Problem, VariantId};
use marquetry_geometry::{Bounds, Penetration, Point, Transform, Vector};
use marquetry_model::{Grid, Nearness, Rules};
use rustc_hash::FxHashMap;

/// A *bond* is a group, or a set of grids that lie alike. Groups come first, under their index in the rules.
pub(crate) struct Ties {
    /// By part and stock: the index of the grid in the rules, and the bond of its set.
    grids: FxHashMap<(usize, usize), (usize, Option<usize>)>,
    /// By part.
    groups: Vec<Vec<usize>>,
    pub bond_count: usize,
    pub is_empty: bool,
}

/// The positions that a grid leaves to the centre of one variant.
#[derive(Clone, Copy)]
pub(crate) struct Lattice {
    origin: Point,
    repeat: Vector,
    within: f64,
}

impl Ties {
    pub fn new(rules: &Rules, part_count: usize) -> Self {
        let mut groups = vec![Vec::new(); part_count];
        for (index, group) in rules.groups.iter().enumerate() {
            group.parts.iter().for_each(|&part| groups[part].push(index));
        }
        let mut sets = FxHashMap::default();
        let mut grids = FxHashMap::default();
        for (index, grid) in rules.grids.iter().enumerate() {
            let next = rules.groups.len() + sets.len();
            let bond = grid.set.as_ref().map(|set| *sets.entry(set).or_insert(next));
            grids.insert((grid.part, grid.stock), (index, bond));
        }
        let is_empty = grids.is_empty() && rules.groups.is_empty();
        Self { grids, groups, bond_count: rules.groups.len() + sets.len(), is_empty }
    }

    pub fn groups_of(&self, part: usize) -> &[usize] {
        &self.groups[part]
    }

    pub fn set_of(&self, part: usize, stock: usize) -> Option<usize> {
        self.grids.get(&(part, stock))?.1
    }

    pub fn bonds_of(&self, part: usize, stock: usize) -> impl Iterator<Item = usize> {
        self.groups[part].iter().copied().chain(self.set_of(part, stock))
    }
}

impl Problem {
    pub(crate) fn grid(&self, part: usize, stock: usize) -> Option<&Grid> {
        self.ties.grids.get(&(part, stock)).map(|&(index, _)| &self.rules.grids[index])
    }

    /// From a variant's centre to its point on the grid.
    fn to_grid_point(&self, id: VariantId, grid: &Grid) -> Vector {
        let variant = self.variant(id);
        let turn = Transform { mirror: variant.mirror, rotation: variant.rotation, shift: variant.to_origin };
        turn.apply(grid.point).to_vector()
    }

    /// `member_of` gives another item of a set, with its stock. The first of a set is free to lie anywhere.
    pub(crate) fn lattice(
        &self,
        variant: VariantId,
        stock: usize,
        member_of: impl FnOnce(usize) -> Option<(Item, usize)>,
    ) -> Option<Lattice> {
        let &(index, set) = self.ties.grids.get(&(self.variant(variant).part, stock))?;
        let grid = &self.rules.grids[index];
        let (origin, within) = match set {
            None => (grid.origin, grid.within),
            // Allowances would add up from member to member, so none is used.
            Some(set) => {
                let (member, its_stock) = member_of(set)?;
                let its_grid = self.grid(self.variant(member.variant).part, its_stock)?;
                (member.at + self.to_grid_point(member.variant, its_grid), 0.0)
            }
        };
        Some(Lattice { origin: origin - self.to_grid_point(variant, grid), repeat: grid.repeat, within })
    }

    /// How far an item is from where its group wants it, as seen from another member.
    #[inline]
    pub(crate) fn straying(&self, group: usize, item: &Item, member: &Item) -> Option<Penetration> {
        if item.sheet != member.sheet {
            return Some(Penetration { depth: self.mean_size, exit: Vector::default() });
        }
        let way = self.rules.groups[group].nearness.way_to(self.bounds(item), self.bounds(member));
        let strays = way.length_squared() > self.touch * self.touch;
        strays.then(|| Penetration { depth: way.length(), exit: way * way.length().recip() })
    }

    /// A box around the positions at which a variant is near enough to a member of its group.
    pub(crate) fn near_member(&self, group: usize, variant: VariantId, member: &Item) -> Option<Bounds> {
        let own = self.variant(variant).bounds;
        let other = self.bounds(member);
        match self.rules.groups[group].nearness {
            Nearness::Anywhere => None,
            Nearness::Span(span) => {
                let left = other.max.x - span - own.min.x;
                Some(Bounds::new(left, f64::NEG_INFINITY, other.min.x + span - own.max.x, f64::INFINITY))
            }
            Nearness::Reach(reach) => Some(Bounds::around([other.centre() - own.centre().to_vector()]).grown(reach)),
        }
    }
}

impl Lattice {
    /// The smallest box around its positions in `room`, if it has any. They may lie `slack` outside.
    pub fn within(self, room: Bounds, slack: f64) -> Option<Bounds> {
        let ends = |origin: f64, repeat: f64, least: f64, most: f64| {
            if repeat == 0.0 {
                return Some((least, most));
            }
            let reach = self.within + slack;
            let first = origin + ((least - reach - origin) / repeat).ceil() * repeat;
            let last = origin + ((most + reach - origin) / repeat).floor() * repeat;
            (first <= last).then(|| ((first - self.within).clamp(least, most), (last + self.within).clamp(least, most)))
        };
        let (left, right) = ends(self.origin.x, self.repeat.x, room.min.x, room.max.x)?;
        let (bottom, top) = ends(self.origin.y, self.repeat.y, room.min.y, room.max.y)?;
        Some(Bounds::new(left, bottom, right, top))
    }

    /// The positions that belong to the grid point nearest to `at`.
    pub fn cell(self, at: Point) -> Bounds {
        self.cell_by(at, [f64::round; 2])
    }

    fn cell_by(self, at: Point, roundings: [fn(f64) -> f64; 2]) -> Bounds {
        let ends = |at: f64, origin: f64, repeat: f64, round: fn(f64) -> f64| {
            if repeat == 0.0 {
                return (f64::NEG_INFINITY, f64::INFINITY);
            }
            let middle = origin + round((at - origin) / repeat) * repeat;
            (middle - self.within, middle + self.within)
        };
        let (left, right) = ends(at.x, self.origin.x, self.repeat.x, roundings[0]);
        let (bottom, top) = ends(at.y, self.origin.y, self.repeat.y, roundings[1]);
        Bounds::new(left, bottom, right, top)
    }

    pub fn nearest(self, at: Point) -> Point {
        self.cell(at).clamp(at)
    }

    /// Its nearest positions below and above `at` along each axis.
    pub fn around(self, at: Point) -> [Point; 4] {
        let [down, up]: [fn(f64) -> f64; 2] = [f64::floor, f64::ceil];
        [[down, down], [down, up], [up, down], [up, up]].map(|roundings| self.cell_by(at, roundings).clamp(at))
    }
}
