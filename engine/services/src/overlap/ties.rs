//! Keeping an overlap's items on their grids and with their groups.
//!
//! An item is always on its grid. It may stray from its group, which counts like an overlap with the other member.

use super::Overlap;
use super::descent::Hit;
use crate::ties::Lattice;
use crate::{Item, VariantId};
use marquetry_geometry::{Bounds, Point};

/// In place of the index of an item that is yet to be added.
pub(super) const NEWCOMER: usize = usize::MAX;

impl Overlap {
    pub(super) fn part_of(&self, item: &Item) -> usize {
        self.problem.variant(item.variant).part
    }

    pub(super) fn join_bonds(&mut self, index: usize) {
        if !self.bonds.is_empty() {
            let item = &self.items[index];
            for bond in self.problem.ties.bonds_of(self.part_of(item), self.stock(item.sheet as usize)) {
                self.bonds[bond].push(index as u32);
            }
        }
    }

    pub(super) fn leave_bonds(&mut self, index: usize, item: &Item) {
        if !self.bonds.is_empty() {
            for bond in self.problem.ties.bonds_of(self.part_of(item), self.stock(item.sheet as usize)) {
                self.bonds[bond].retain(|&member| member as usize != index);
            }
        }
    }

    /// The other members of the part's groups, each with its group.
    fn mates(&self, index: usize, part: usize) -> impl Iterator<Item = (usize, usize)> {
        let members = move |&group: &usize| self.bonds[group].iter().map(move |&member| (group, member as usize));
        self.problem.ties.groups_of(part).iter().flat_map(members).filter(move |&(_, member)| member != index)
    }

    /// The sheet that the rest of its group lies on.
    pub(super) fn home_sheet(&self, index: usize, part: usize) -> Option<usize> {
        self.mates(index, part).next().map(|(_, member)| self.items[member].sheet as usize)
    }

    /// Adds to `hits` the members of its groups that item `index` would be too far from.
    pub(super) fn find_strays(&mut self, index: usize, item: &Item) {
        let mut hits = std::mem::take(&mut self.hits);
        for (group, member) in self.mates(index, self.part_of(item)) {
            let straying = self.problem.straying(group, item, &self.items[member]);
            hits.extend(straying.map(|penetration| Hit { other: member as u32, penetration }));
        }
        self.hits = hits;
    }

    /// What is worth surveying of an area, for the sake of the item's groups.
    pub(super) fn near_mates(&self, index: usize, variant: VariantId, area: Bounds) -> Bounds {
        let mates = self.mates(index, self.problem.variant(variant).part);
        let wanted = mates.filter_map(|(group, member)| self.problem.near_member(group, variant, &self.items[member]));
        Some(wanted.fold(area, Bounds::intersection)).filter(|near| !near.is_empty()).unwrap_or(area)
    }

    #[inline(always)]
    pub(super) fn lattice(&self, index: usize, variant: VariantId, sheet: usize) -> Option<Lattice> {
        if self.problem.ties.is_empty { None } else { self.tied_lattice(index, variant, sheet) }
    }

    fn tied_lattice(&self, index: usize, variant: VariantId, sheet: usize) -> Option<Lattice> {
        self.problem.lattice(variant, self.stock(sheet), |set| {
            let member = self.items[*self.bonds[set].iter().find(|&&member| member as usize != index)? as usize];
            Some((member, self.stock(member.sheet as usize)))
        })
    }

    /// Where the centre of item `index` may lie as this variant, as far as the sheet's bounds and the grid's go.
    #[inline]
    pub(super) fn room_for(&self, index: usize, variant: VariantId, sheet: usize) -> Option<Bounds> {
        let room = self.room(variant, sheet)?;
        self.lattice(index, variant, sheet).map_or(Some(room), |lattice| lattice.within(room, self.problem.touch))
    }

    /// The position nearest to the item's that is on its grid, and in what [`Overlap::room_for`] gave.
    #[inline]
    pub(super) fn snapped(&self, index: usize, item: Item, room: Bounds) -> Item {
        let lattice = self.lattice(index, item.variant, item.sheet as usize);
        let on_grid = |at: Point| lattice.map_or(at, |lattice| room.clamp(lattice.nearest(at)));
        Item { at: on_grid(room.clamp(item.at)), ..item }
    }

    /// The same, unless the item has no room.
    pub(super) fn brought_in(&self, index: usize, item: Item) -> Option<Item> {
        Some(self.snapped(index, item, self.room_for(index, item.variant, item.sheet as usize)?))
    }
}
