//! Keeping a nest's items on their grids and with their groups.

use super::Nest;
use crate::Item;
use crate::ties::Lattice;

impl Nest {
    pub(super) fn lattice(&self, item: &Item) -> Option<Lattice> {
        let member_of = |set: usize| self.bonds[set].first().map(|&member| (member, self.stock(member.sheet as usize)));
        self.problem().lattice(item.variant, self.stock(item.sheet as usize), member_of)
    }

    pub(super) fn keeps_ties(&self, item: &Item) -> bool {
        let problem = self.problem();
        if problem.ties.is_empty {
            return true;
        }
        let is_near = |&group: &usize| {
            self.bonds[group].iter().chain([item]).all(|member| problem.straying(group, item, member).is_none())
        };
        self.lattice(item).is_none_or(|lattice| lattice.nearest(item.at).distance(item.at) <= problem.touch)
            && problem.ties.groups_of(problem.variant(item.variant).part).iter().all(is_near)
    }

    /// The legal poses that take the place of a variant's corners on one sheet: on a grid, its points around each.
    pub(super) fn tied_near(&self, corners: impl Iterator<Item = Item>) -> Vec<Item> {
        let mut items: Vec<Item> = corners.collect();
        let Some(&first) = items.first() else { return items };
        let room = self.sheets[first.sheet as usize].room(&self.lookup, first.variant);
        if let Some((lattice, room)) = self.lattice(&first).zip(room) {
            let Some(room) = lattice.within(room, self.problem().touch) else { return Vec::new() };
            let mut points: Vec<_> =
                items.iter().flat_map(|item| lattice.around(item.at)).map(|at| room.clamp(at)).collect();
            points.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
            points.dedup();
            items = points.into_iter().map(|at| Item { at, ..first }).collect();
        }
        items.retain(|item| self.is_legal(item));
        items
    }
}
