//! Asking the vetoes about items where they lie.

use super::Overlap;
use super::descent::Hit;
use crate::Item;
use marquetry_geometry::{Penetration, Vector};
use rustc_hash::FxHashMap;

/// Of the audits that could show an item only its kin, one in this many shows it all.
const FULL_AUDITS: u64 = 16;
/// The depth of a refusal that shows no way out, as a share of the mean size.
const BLIND_DEPTH: f64 = 0.3;

impl Overlap {
    /// A rule such as "to the right of all so far" passes a layout only if each item meets just those before it.
    pub(super) fn learn_order(&mut self) {
        self.refusals.wake();
        if !self.refusals.is_on || self.refusals.by_order.is_some() || self.items.is_empty() {
            return;
        }
        let only_kin = self.refusals.shows_only_kin;
        let mut passes = |&(by_order, only_kin): &(bool, bool)| {
            self.refusals.show(by_order, only_kin);
            (0..self.items.len()).all(|index| self.distance(index, self.items[index]) == 0.0)
        };
        // If the layout passes in no way, it is one that has yet to be mended.
        let ways = [(false, only_kin), (false, false), (true, false)];
        let (by_order, only_kin) = ways.into_iter().skip(usize::from(!only_kin)).find(&mut passes).unwrap_or(ways[0]);
        self.refusals.show(by_order, only_kin);
    }

    /// If nothing overlaps, asks about every item, so that a total of zero means that all are allowed.
    pub fn audit(&mut self) {
        if self.refusals.vetoes.is_none() || self.overlapping().next().is_some() {
            return;
        }
        self.refusals.wake();
        if self.refusals.is_on && !self.refusals.is_audited {
            let has_passed = self.review_all();
            if has_passed && self.refusals.shows_only_kin {
                if self.refusals.audits.is_multiple_of(FULL_AUDITS) {
                    self.refusals.shows_only_kin = false;
                    self.refusals.note_change();
                    self.refusals.shows_only_kin = self.review_all();
                }
                self.refusals.audits += 1;
            }
            self.refusals.is_audited = true;
        }
    }

    /// True if no item is refused. Those whose rules read the nest join it one by one, the likeliest first, so that
    /// the blame falls on the few that stray.
    fn review_all(&mut self) -> bool {
        let is_related = |&index: &usize| self.reads_nest(&self.items[index]) && !self.items[index].locked;
        let (mut related, mut doubted): (Vec<usize>, Vec<usize>) = (0..self.items.len()).partition(is_related);
        if self.refusals.by_order != Some(true) {
            let remoteness = self.remoteness();
            related.sort_by(|&a, &b| remoteness[a].total_cmp(&remoteness[b]));
        }
        self.refusals.forget_outcasts();
        self.refusals.outcasts.extend(&related);
        for index in related {
            let is_allowed = self.distance(index, self.items[index]) == 0.0;
            self.refusals.cast_out(index, !is_allowed);
            doubted.extend((!is_allowed).then_some(index));
        }
        doubted.into_iter().filter(|&index| self.review(index)).count() == 0
    }

    /// By item: how far it lies from the middle of its kin, as if the sheets lay far apart in a row.
    fn remoteness(&self) -> Vec<f64> {
        let stride = 4.0
            * self.sheets.iter().map(|sheet| self.problem.stock_bounds(sheet.stock).longer_side()).fold(0.0, f64::max);
        let place = |item: &Item| item.at.to_vector() + Vector::new(stride * f64::from(item.sheet), 0.0);
        let mut sums: FxHashMap<usize, (Vector, f64)> = FxHashMap::default();
        for (item, kin) in self.items.iter().filter_map(|item| Some((item, self.kin_of(item)?))) {
            let (sum, count) = sums.entry(kin).or_default();
            *sum = *sum + place(item);
            *count += 1.0;
        }
        let from_middle = |item: &Item| {
            let (sum, count) = sums[&self.kin_of(item)?];
            Some((place(item) - sum * count.recip()).length())
        };
        self.items.iter().map(|item| from_middle(item).unwrap_or(0.0)).collect()
    }

    /// Asks about an item where it lies, and records the answer among its overlaps. True if it is refused.
    pub(super) fn review(&mut self, index: usize) -> bool {
        let item = self.items[index];
        if item.locked {
            return false;
        }
        let distance = self.distance(index, item);
        self.refusals.cast_out(index, distance > 0.0 && self.reads_nest(&item));
        if distance == 0.0 {
            self.barriers.forget_around(&item, self.problem.touch);
            if self.is_self_hit(index) {
                self.shift(index, item);
            }
            return false;
        }
        let way_out = self.followed(index, item, distance).map(|allowed| allowed.at - item.at);
        if way_out.is_none() && !self.is_barred(&item) {
            self.sound_out(index, item);
        }
        self.find_hits(index, &item);
        if way_out.is_some() || !self.is_barred(&item) {
            let blind = Penetration { depth: BLIND_DEPTH * self.problem.mean_size, exit: Vector::default() };
            let along = |way: Vector| Penetration { depth: way.length(), exit: way * way.length().recip() };
            let penetration = way_out.filter(|way| way.length() > 0.0).map_or(blind, along);
            self.hits.push(Hit { other: index as u32, penetration });
        }
        self.shift_to_hits(index, item);
        true
    }

    pub(super) fn is_self_hit(&self, index: usize) -> bool {
        self.overlaps[index].iter().any(|overlap| overlap.0.other as usize == index)
    }
}
